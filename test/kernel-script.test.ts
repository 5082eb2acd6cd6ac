import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { BOARD, need, planOf, PRODUCT, put, read, run, snapshot, SOC, written } from './helpers.js';

// The script's own logic, on a kernel of a few files with a real Kconfig. docs/verification.md has the real kernel.

const SOURCE = 'kernel/linux/linux-6.6';
const COPY = 'out/kernel/src_tmp/linux-6.6';
const CONFIG = 'out/kernel/OBJ/linux-6.6/.config';
const LAYERS = 'kernel/linux/config/linux-6.6';

const bool = (symbol, parent) => `config ${symbol}\n\tbool "${symbol}"\n${parent ? `\tdepends on ${parent}\n` : ''}`;
const patchAdding = (file, line) => `--- /dev/null\n+++ b/${file}\n@@ -0,0 +1 @@\n+${line}\n`;

function tree(context, extra = '', files = {}) {
  for (const tool of ['make', 'patch']) need(context, tool);
  const plan = planOf(extra);
  const root = written(plan);
  const wanted = plan.files
    .filter(({ path }) => path.endsWith('.config') && !path.endsWith('custom.config'))
    .flatMap(({ content }) => [...content.matchAll(/^(?:# )?CONFIG_(\w+)/gm)].map(([, symbol]) => symbol))
    .filter((symbol) => !symbol.includes('BOARD_') && symbol !== 'LSM');
  const symbols = [...new Set([...wanted, 'PARENT', 'FORCED', 'STANDARD', 'SECURITY_SELINUX_DEVELOP'])];
  const linkerScript = 'SECTIONS\n{\n\tINIT_DATA_SECTION(16)\n\t.exit.data : { }\n}\n';
  put(root, {
    [`${SOURCE}/Makefile`]: `VERSION = 6
PATCHLEVEL = 6
olddefconfig:
\tcd $(O) && srctree=$(CURDIR) ${need(context, 'kconfig-conf')} --olddefconfig Kconfig
Image zImage:
\tmkdir -p $(O)/arch/$(ARCH)/boot && echo $(ARCH) $(PRODUCT_PATH) >$(O)/arch/$(ARCH)/boot/$@
%.dtb:
\tinstall -D arch/$(ARCH)/boot/dts/$*.dts $(O)/arch/$(ARCH)/boot/dts/$@
`,
    [`${SOURCE}/Kconfig`]: `${symbols.map((symbol) => bool(symbol)).join('')}${bool('CHILD', 'PARENT')}config LSM\n\tstring "LSM"\nsource "drivers/Kconfig"\n`,
    [`${SOURCE}/drivers/Kconfig`]: '',
    [`${SOURCE}/drivers/Makefile`]: '',
    [`${SOURCE}/scripts/kconfig/merge_config.sh`]: `exec ${need(context, 'kconfig-merge')} "$@"\n`,
    ...Object.fromEntries(
      [
        ['arm', 'multi_v7_defconfig'],
        ['arm64', 'defconfig'],
        ['riscv', 'defconfig'],
      ].flatMap(([arch, defconfig]) => [
        [`${SOURCE}/arch/${arch}/kernel/vmlinux.lds.S`, linkerScript],
        [`${SOURCE}/arch/${arch}/configs/${defconfig}`, '# CONFIG_STANDARD is not set\n'],
      ]),
    ),
    [`${LAYERS}/type/standard_defconfig`]: 'CONFIG_STANDARD=y\nCONFIG_SECURITY_SELINUX_DEVELOP=y\n',
    [`${LAYERS}/base_defconfig`]: 'CONFIG_FORCED=y\nCONFIG_DRIVERS_HDF_PLATFORM_PWM=y\n',
    'drivers/hdf_core/adapter/khdf/linux/patch_hdf.sh':
      'cd "$2" && patch -p1 -i "$3/$4_patch/hdf.patch" && mkdir -p drivers/hdf/khdf && touch drivers/hdf/khdf/Kconfig\n',
    'third_party/bounds_checking_function/README': '',
    'third_party/FreeBSD/sys/dev/evdev/README': '',
    ...files,
  });
  const build = (...args) =>
    run(`${root}/${BOARD}/kernel/build_kernel.sh`, ['--product', PRODUCT, ...args], { cwd: root });
  return { root, build };
}

describe('build_kernel.sh', () => {
  test.for([
    ['arm', 'arm', 'zImage'],
    ['arm64', 'arm64', 'Image'],
    ['riscv64', 'riscv', 'Image'],
  ])('builds for %s in a copy that has the driver table', ([cpu, arch, image], context) => {
    const { root, build } = tree(context, `cpu: { arch: ${cpu} }`);
    const before = snapshot(`${root}/kernel`);
    expect(build()).toMatchObject({ status: 0 });
    expect(read(root, `out/w2/packages/phone/images/${image}`)).toBe(`${arch} ${PRODUCT}\n`);
    expect(read(root, `${COPY}/arch/${arch}/kernel/vmlinux.lds.S`).match(/_hdf_drivers_start/g)).toHaveLength(1);
    expect(snapshot(`${root}/kernel`)).toEqual(before);
  });

  test('merges the layers: defconfig, standard, fragments, base, overrides', (context) => {
    const { root, build } = tree(context, 'kernel: { config: [CONFIG_CHILD=y] }', {
      [`${SOC}/kernel/configs/more.config`]: 'CONFIG_PARENT=y\n',
      [`${BOARD}/kernel/overrides/own.config`]: '# CONFIG_DRIVERS_HDF_PLATFORM_PWM is not set\n',
    });
    expect(build('--config-only', '--variant', 'user').stdout).toContain('every requested symbol is set');
    expect(read(root, CONFIG).split('\n')).toEqual(
      expect.arrayContaining([
        'CONFIG_STANDARD=y',
        'CONFIG_CHILD=y',
        'CONFIG_FORCED=y',
        '# CONFIG_DRIVERS_HDF_PLATFORM_PWM is not set',
        '# CONFIG_SECURITY_SELINUX_DEVELOP is not set',
      ]),
    );
    expect(fs.existsSync(`${root}/out/w2`)).toBe(false);
  });

  test('with no defconfig, starts from the standard layer', (context) => {
    const { root, build } = tree(context, 'kernel: { defconfig: none }', {
      [`${SOURCE}/arch/arm64/configs/defconfig`]: 'CONFIG_PARENT=y\n',
    });
    expect(build('--config-only')).toMatchObject({ status: 0 });
    expect(read(root, CONFIG).split('\n')).toEqual(
      expect.arrayContaining(['CONFIG_STANDARD=y', '# CONFIG_PARENT is not set']),
    );
  });

  test('fails before building, naming each symbol that did not survive', (context) => {
    const { root, build } = tree(
      context,
      'kernel: { config: [CONFIG_CHILD=y, CONFIG_ABSENT=y, CONFIG_FORCED=n, CONFIG_GONE=n] }',
    );
    const { status, stderr } = build();
    expect(status).toBe(1);
    expect(stderr.match(/custom\.config:.*/g)).toEqual([
      'custom.config:5: asked for CONFIG_CHILD=y, but it is off',
      'custom.config:6: asked for CONFIG_ABSENT=y, but it is off',
      'custom.config:7: asked for CONFIG_FORCED=n, but it is y',
    ]);
    expect(fs.existsSync(`${root}/out/w2`)).toBe(false);
  });

  test("applies upstream's patch, then the SoC's and the board's, and links in drivers and device trees", (context) => {
    const { root, build } = tree(
      context,
      'kernel: { dtb: rockchip/w2.dtb }\ndevices: [{ kind: hck, name: a }, { kind: led, name: b, gpio: 1 }]',
      {
        'kernel/linux/patches/linux-6.6/rk3568_patch/hdf.patch': patchAdding('from-upstream', 'hdf'),
        'kernel/linux/common_modules/xpm/apply_xpm.sh': 'echo "$4" >"$2/from-module"\n',
        [`${SOC}/kernel/patches/9.patch`]: patchAdding('order', 'soc'),
        [`${BOARD}/kernel/patches/1.patch`]: '--- a/order\n+++ b/order\n@@ -1 +1,2 @@\n soc\n+board\n',
        [`${BOARD}/kernel/dts/w2.dts`]: 'tree',
        [`${SOC}/drivers/liteos_only/Kconfig`]: bool('LITEOS_ONLY'),
      },
    );
    expect(build()).toMatchObject({ status: 0 });
    expect(['from-upstream', 'from-module', 'order'].map((file) => read(root, `${COPY}/${file}`))).toEqual([
      'hdf\n',
      'linux-6.6\n',
      'soc\nboard\n',
    ]);
    expect(read(root, CONFIG)).toMatch(/^CONFIG_BOARD_HCK_A=y\nCONFIG_DRIVERS_HDF_BOARD_LED=y$/m);
    expect(read(root, `${COPY}/drivers/hdf_port/Makefile`)).toBe('obj-y += hck_a/\nobj-y += led/\n');
    expect(read(root, `${COPY}/include/linux/hck/lite_hck_a.h`)).toContain('DECLARE_HCK_LITE_HOOK');
    expect(read(root, 'out/w2/packages/phone/images/w2.dtb')).toBe('tree');
  });

  test('keeps its copy until something in it changes, and tells ninja what it read', (context) => {
    const { root, build } = tree(context);
    expect(build().stdout).toContain('preparing');
    expect(build('--images', 'images', '--depfile', 'kernel.d').stdout).not.toContain('preparing');
    const [target, ...inputs] = read(root, 'kernel.d').trim().split(' ');
    expect(target).toBe('images/Image:');
    expect(inputs).toEqual(
      expect.arrayContaining([`${SOURCE}/Kconfig`, `${BOARD}/kernel`, `${PRODUCT}/hdf_config/khdf/hdf.hcs`]),
    );
    for (const change of [{ [`${SOURCE}/new`]: '' }, { [`${BOARD}/kernel/patches/1.patch`]: patchAdding('a', 'b') }]) {
      put(root, change);
      expect(build()).toMatchObject({ status: 0, stdout: expect.stringContaining('preparing') });
    }
  });

  test.for([
    [
      { [`${BOARD}/kernel/patches/1.patch`]: '--- a/Kconfig\n+++ b/Kconfig\n@@ -1 +1 @@\n-no\n+such\n' },
      '1.patch does not apply',
    ],
    [{ [`${SOURCE}/Makefile`]: 'VERSION = 6\nPATCHLEVEL = 1\n' }, 'is Linux 6.1, and this port is for 6.6'],
    [{ [`${SOURCE}/arch/arm64/kernel/vmlinux.lds.S`]: '' }, 'Change LINKER_ANCHOR'],
    [
      Object.fromEntries(
        [SOC, BOARD].flatMap((top) => ['Kconfig', 'Makefile'].map((file) => [`${top}/drivers/x/${file}`, ''])),
      ),
      'both have drivers/x',
    ],
  ])('says what is wrong, on every run (%#)', ([files, message], context) => {
    const { build } = tree(context, '', files);
    for (const result of [build(), build()])
      expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });
});
