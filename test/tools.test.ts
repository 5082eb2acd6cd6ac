import fc from 'fast-check';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import {
  BOARD,
  need,
  planOf,
  planPreset,
  PRESETS,
  put,
  read,
  run,
  scratch,
  smallShowcase,
  written,
} from './helpers.js';

const VARIANTS = [
  ...PRESETS.map((name) => [name]),
  [
    'showcase',
    'cpu.arch=riscv64',
    'boot.ramdisk=false',
    'kernel.source=kernel/linux/bsp',
    'kernel.defconfig=a/b_defconfig',
  ],
  ['minimal', 'product.hdcTcpPort=5555', 'boot.sizes={ system: 3072, vendor: 500, userdata: 8192 }'],
  ['qemu-virt', 'boot.partitions={ system: /dev/block/vda, vendor: /dev/block/vdb, userdata: /dev/block/vdc }'],
];

function expectFormatted(gn, plan) {
  const files = plan.files.filter(({ path }) => /\.gni?$/.test(path));
  expect(files.length).toBeGreaterThan(5);
  for (const { content } of files) expect(run(gn, ['format', '--stdin'], { input: content }).output).toBe(content);
}

const PLANS = [
  ...VARIANTS.map((variant) => [variant.join(' '), planPreset(...variant)]),
  ['every kind on LiteOS-A', smallShowcase()],
];

test.for(PLANS)('the GN of %s is as gn format leaves it', ([, plan], context) => {
  expectFormatted(need(context, 'gn'), plan);
});

test.for(PLANS.filter(([, plan]) => plan.system === 'standard'))(
  'the scripts of %s pass shellcheck',
  ([, plan], context) => {
    const scripts = plan.files.filter(({ executable }) => executable).map(({ path }) => path);
    expect(run(need(context, 'shellcheck'), scripts, { cwd: written(plan) })).toMatchObject({ status: 0, output: '' });
  },
);

test.for([1, 12, 20, 26, 32])("a small system's GN stays formatted with names of %i letters", (length, context) => {
  const name = 'n'.repeat(length);
  const names = ['product', 'board'].map((key) => `${key}={ vendor: ${name}, name: ${name} }`);
  expectFormatted(need(context, 'gn'), planPreset('bearpi-micro', ...names, `soc.name=${name}`));
});

test('GN stays formatted at every length of name', (context) => {
  const gn = need(context, 'gn');
  const name = (most) => fc.integer({ min: 1, max: most }).map((length) => 'n'.repeat(length));
  fc.assert(
    fc.property(name(32), name(90), name(90), name(100), (short, hardware, dtb, holder) => {
      const names = ['product', 'board', 'soc'].map((key) => `${key}={ vendor: ${short}, name: ${short} }`);
      expectFormatted(
        gn,
        planPreset(
          'showcase',
          ...names,
          'devices.status.gpio=1',
          `boot.hardware=${hardware}`,
          `kernel.dtb=${dtb}.dtb`,
          `license.holder=${holder.replace(/(.{9})..(?=.)/g, '$1 n')}`,
        ),
      );
    }),
    { seed: 1, numRuns: 40 },
  );
});

describe('pack_boot.sh', () => {
  const IMAGES = 'out/w2/packages/phone/images';
  const inputs = { Image: 'kernel'.repeat(100_000), 'w2.dtb': 'tree', 'ramdisk.img': 'ramdisk' };

  function pack(context, files, env = {}) {
    need(context, 'genext2fs');
    const root = written(planOf('kernel: { dtb: rockchip/w2.dtb }'));
    put(`${root}/${IMAGES}`, files);
    const result = run(`${root}/${BOARD}/boot/pack_boot.sh`, [], { env: { ...process.env, ...env } });
    return { ...result, root, image: `${root}/${IMAGES}/boot_linux.img` };
  }

  test('makes a sound image that holds extlinux.conf and every file that it names', (context) => {
    const { status, root, image } = pack(context, inputs);
    expect(status).toBe(0);
    expect(fs.statSync(image).size).toBe(64 * 1024 * 1024);
    expect(run(need(context, 'e2fsck'), ['-fn', image]).status).toBe(0);
    const cat = (file) => run(need(context, 'debugfs'), ['-R', `cat ${file}`, image]).stdout;
    const conf = cat('/extlinux/extlinux.conf');
    expect(conf).toBe(read(root, `${BOARD}/boot/extlinux.conf`));
    expect([...conf.matchAll(/^ +(?:kernel|fdt|initrd) (.*)/gm)].map(([, file]) => cat(file))).toEqual(
      Object.values(inputs),
    );
  });

  test.for([
    [{ Image: 'kernel', 'w2.dtb': 'tree' }, {}, 'ramdisk.img is missing'],
    [{ ...inputs, Image: 'k'.repeat(2_000_000) }, { BOOT_SIZE_MIB: '1' }, 'raise boot.sizes.boot'],
  ])('leaves no image when it fails (%#)', ([files, env, message], context) => {
    const { status, stderr, image } = pack(context, files, env);
    expect([status, fs.existsSync(image)]).toEqual([1, false]);
    expect(stderr).toContain(message);
  });
});

test('with HCK off, a hook header needs nothing of HCK and its macros compile to nothing', (context) => {
  const root = written(planOf('devices: [{ kind: hck, name: a, hooks: [{ name: b, parameters: [struct card *c] }] }]'));
  const folder = scratch({
    'site.c': `#include <linux/hck/lite_hck_a.h>
int main(int argc, char **argv) {
  (void)argv;
  if (argc) CALL_HCK_LITE_HOOK(b_lhck, nothing); else REGISTER_HCK_LITE_HOOK(b_lhck, nothing);
  REGISTER_HCK_LITE_DATA_HOOK(b_lhck, nothing, nothing);
}`,
  });
  const args = ['-Wall', '-Wextra', '-Werror', `-I${root}/${BOARD}/drivers/hck_a/include`, 'site.c'];
  expect(run(need(context, 'gcc'), args, { cwd: folder })).toMatchObject({ status: 0, output: '' });
});
