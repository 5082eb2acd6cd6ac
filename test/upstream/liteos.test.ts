import fs from 'fs-extra';
import { afterAll, describe, expect, test } from 'vitest';
import { write } from '../../lib/writer.js';
import { findTool, need, planPreset, put, read, run, smallShowcase, written } from '../helpers.js';
import { checkouts, findGn, findHcGen, LoaderTree } from './checkout.js';

const KERNEL = 'kernel/liteos_a';
const KHDF = 'drivers/hdf_core/adapter/khdf/liteos';
const NEEDED = [
  KERNEL,
  KHDF,
  'drivers/liteos',
  'base/hiviewdfx/hilog_lite',
  ...['musl', 'FreeBSD', 'NuttX', 'lwip', 'FatFs'].map((name) => `third_party/${name}`),
];

// The kernel's own, as far as they change what compiles.
const FLAGS = `--target=arm-none-eabi -mcpu=cortex-a7 -mfloat-abi=softfp -nostdinc -std=c99 -fms-extensions -fno-builtin
  -Wall -Werror -Wpointer-arith -Wno-address-of-packed-member -D__LITEOS__ -D__LITEOS_A__ -fsyntax-only`.split(/\s+/);

const under = (top, names) => names.split(/\s+/).map((name) => `${top}/${name}`);

// What the kernel's public config gives every module. The build's own gn is needed to derive it.
const INCLUDES = [
  ...under(
    KERNEL,
    `arch/arm/include arch/arm/arm/include arch/arm/arm/src/include kernel/include kernel/base/include kernel/common
    kernel/extended/power kernel/extended/cpup kernel/extended/liteipc kernel/extended/plimit kernel/extended/hilog compat/posix/include bsd bsd/compat/linuxkpi/include bsd/kern fs/include
    fs/rootfs fs/vfs/include drivers/block/disk/include drivers/char/mem/include
    drivers/char/random/include lib/libscrew/include shell/full/include security/cap security/vid
    net/lwip-2.1/porting/include net/telnet/include`,
  ),
  ...under('third_party', 'bounds_checking_function/include lwip/src/include FatFs/source FreeBSD/sys/dev/evdev'),
  ...under('base/hiviewdfx/hilog_lite/interfaces/native', 'kits kits/hilog'),
  ...under(KHDF, 'osal/include platform/include model/storage/include model/storage/include/mmc'),
  ...under('drivers/hdf_core/interfaces/inner_api', 'core utils osal/shared host/shared'),
  ...under(
    'drivers/hdf_core/framework',
    `include include/osal include/utils include/platform utils/include core/host/include core/manager/include
    core/shared/include core/common/include/host core/common/include/manager model/storage/include
    model/storage/include/mmc model/input/driver model/input/driver/input_bus_ops support/platform/include`,
  ),
  ...under(
    'drivers/hdf_core/framework/support/platform/include',
    'fwk adc dac gpio hdmi i2c i3c mipi pwm rtc spi uart watchdog',
  ),
];

describe.for(checkouts())('OpenHarmony $release', ({ root: checkout, release }) => {
  let tree;
  afterAll(() => tree && fs.removeSync(tree.root));
  const needRepositories = (context, ...folders) => {
    const absent = folders.filter((folder) => !fs.existsSync(`${checkout}/${folder}`));
    if (absent.length > 0) context.skip(`not checked out: ${absent.join(', ')}`);
  };

  /** Writes a port beside the kernel's Kconfig files, and has Kconfiglib resolve its configuration as the build does. */
  function configure(context, plan) {
    needRepositories(context, ...NEEDED);
    const genconfig = findTool('genconfig') ?? context.skip("Kconfiglib's genconfig is not on the PATH");
    const root = written(plan);
    const kconfigs = run('find', [KERNEL, KHDF, 'drivers/liteos', '-name', 'Kconfig*'], { cwd: checkout }).stdout;
    put(
      root,
      Object.fromEntries(
        kconfigs
          .trim()
          .split('\n')
          .map((file) => [file, read(checkout, file)]),
      ),
    );
    const wanted = plan.files.find(({ path }) => path.includes('/kernel_configs/'));
    const env = {
      ...process.env,
      CONFIG_: 'LOSCFG_',
      KCONFIG_CONFIG: `${root}/${wanted.path}`,
      DEVICE_PATH: `${root}/${plan.folders.board}/liteos_a`,
      srctree: `${root}/${KERNEL}`,
    };
    const result = run(genconfig, ['--header-path', 'config.h', '--config-out', 'resolved'], { cwd: root, env });
    expect(result.status, result.output).toBe(0);
    return { root, wanted: wanted.content };
  }

  describe.for([
    ['bearpi-micro', () => planPreset('bearpi-micro', `release=${release}`)],
    ['every kind', () => smallShowcase(`release=${release}`)],
  ])('%s', ([, planIt]) => {
    test('the preloader and the loader accept it, and pass its arguments to the kernel', (context) => {
      need(context, 'python3');
      if (!findGn(checkout)) context.skip('gn is neither in prebuilts nor on the PATH');
      needRepositories(context, 'productdefine/common', KERNEL, 'base/startup/init', 'base/hiviewdfx/hilog_lite');
      tree ??= new LoaderTree(checkout);
      const plan = planIt();
      write(plan, tree.root);
      const [product, board] = Object.values(plan.folders).map((folder) => folder.split('/').at(-1));
      const { status, output } = tree.load(product);
      expect(status, output).toBe(0);
      const targets = read(tree.root, `out/${board}/${product}/build_configs/required_parts_targets.json`);
      for (const part of [`product_${product}`, `device_${board}`, 'liteos_a'])
        expect(targets).toContain(`/${part}:${part}`);
      const args = read(tree.root, `out/preloader/${product}/build_gnargs.prop`).match(/^\w+/gm);
      const declared = read(checkout, `${KERNEL}/BUILD.gn`) + read(checkout, 'base/startup/init/begetd.gni');
      expect(args).toContain('liteos_skip_make');
      for (const name of args) expect(declared).toContain(`  ${name} = false`);
    });

    test("every line of its configuration holds under the kernel's Kconfig", (context) => {
      const { root, wanted } = configure(context, planIt());
      const resolved = read(root, 'resolved').split('\n');
      expect(resolved).toEqual(expect.arrayContaining(wanted.match(/^LOSCFG_.*/gm)));
      for (const symbol of wanted.match(/(?<=^# )LOSCFG_\w+/gm)) expect(resolved).not.toContain(`${symbol}=y`);
    });

    test("its kernel sources compile against LiteOS-A's headers", (context) => {
      const clang = need(context, 'clang');
      const plan = planIt();
      const { root } = configure(context, plan);
      const targets = plan.files.filter(({ content }) => /^(hdf_driver|kernel_module)\(.*\n(?! {2}hcs)/m.test(content));
      expect(targets.length).toBeGreaterThan(1);
      for (const { path, content } of targets) {
        const list = (name) =>
          new RegExp(`\\b${name} =\\s*\\[(.*?)\\]`, 's').exec(content)?.[1].match(/[^"\s,]+/g) ?? [];
        const own = list('include_dirs').map((each) =>
          each.replace('$HDF_FRAMEWORKS_PATH', `${checkout}/drivers/hdf_core/framework`),
        );
        const folders = [
          ...own,
          `${root}/${plan.folders.board}/liteos_a/board`,
          ...INCLUDES.map((each) => `${checkout}/${each}`),
        ];
        const args = [
          ...FLAGS,
          ...[
            '-imacros',
            `${root}/config.h`,
            '-isystem',
            `${checkout}/third_party/musl/porting/liteos_a/kernel/include`,
          ],
          ...['-isystem', run(clang, ['-print-file-name=include']).stdout.trim()],
          ...['-idirafter', `${checkout}/third_party/NuttX/include`],
          ...folders.map((folder) => `-I${folder}`),
          ...content.match(/[\w-]+\.c(?=")/g),
        ];
        expect(run(clang, args, { cwd: `${root}/${path}`.replace(/\/BUILD\.gn$/, '') }), path).toMatchObject({
          status: 0,
          output: '',
        });
      }
    });

    test('hc-gen compiles its HCS, and prints nothing', (context) => {
      const hcGen = findHcGen(checkout) ?? context.skip('hc-gen is neither built in the checkout nor on the PATH');
      const plan = planIt();
      const cwd = `${written(plan)}/${plan.folders.product}/hdf_config`;
      expect(run(hcGen, ['-b', '-i', '-a', '-o', 'hex', 'hdf.hcs'], { cwd })).toMatchObject({ status: 0, output: '' });
    });
  });

  test("the product's HALs compile against init's headers", (context) => {
    needRepositories(context, 'base/startup/init');
    const plan = planPreset('bearpi-micro', `release=${release}`);
    const sources = plan.files.map(({ path }) => path).filter((path) => /\/hals\/.*\.c$/.test(path));
    const args = [
      '-fsyntax-only',
      '-Wall',
      '-Wextra',
      '-Wmissing-prototypes',
      '-Werror',
      `-I${checkout}/base/startup/init/interfaces/hals`,
    ];
    expect(run(need(context, 'gcc'), [...args, ...sources], { cwd: written(plan) })).toMatchObject({
      status: 0,
      output: '',
    });
  });
});
