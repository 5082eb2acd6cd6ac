import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { BOARD, need, PRODUCT, put, read, run, snapshot, SOC } from './helpers.js';
import { bool, CONFIG, COPY, LAYERS, patchAdding, SOURCE, tree } from './kernel-tree.js';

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
    expect(read(root, `${COPY}/drivers/hdf_port/Makefile`)).toBe(
      'obj-y += hck_a/\nobj-y += led/\nobj-y += linux-adapters/\n',
    );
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

describe('what HDF needs on Linux 6', () => {
  test("linker flags in HDF's Makefiles are no error, and stdarg.h is found", (context) => {
    const { root, build } = tree(context, '', {
      [`${SOURCE}/include/linux/stdarg.h`]: 'typedef __builtin_va_list va_list;\n',
    });
    expect(build('--config-only')).toMatchObject({ status: 0 });
    const cwd = `${root}/${COPY}`;
    const input = 'include drivers/hdf/Makefile\nflags:;@echo $(subdir-ccflags-y)\n';
    const flags = run('make', ['-s', '-f', '-', `srctree=${cwd}`, 'flags'], { cwd, input }).stdout.match(/\S+/g);
    expect(flags).toContain('-Wno-unused-command-line-argument');
    const args = ['-nostdinc', '-Iinclude', ...flags, '-fsyntax-only', '-x', 'c', '-'];
    const compiled = run(need(context, 'gcc'), args, { cwd, input: '#include <stdarg.h>\nva_list list;' });
    expect(compiled).toMatchObject({ status: 0, output: '' });
    expect(read(root, `${COPY}/bounds_checking_function/include/securec.h`)).toBe('#include <linux/stdarg.h>\n');
  });

  test.for([
    ['void *holder', 'dev'],
    ['fmode_t mode', 'FMODE_READ | FMODE_WRITE'],
  ])('hyperhold gives blkdev_put() what it takes, which is %s', ([parameter, argument], context) => {
    const file = 'drivers/hyperhold/hp_device.c';
    const { root, build } = tree(context, '', {
      [`${SOURCE}/include/linux/blkdev.h`]: `void blkdev_put(struct block_device *bdev, ${parameter});\n`,
      [`${SOURCE}/${file}`]: 'blkdev_put(dev->bdev, FMODE_READ | FMODE_WRITE);\n',
    });
    expect(build('--config-only')).toMatchObject({ status: 0 });
    expect(read(root, `${COPY}/${file}`)).toBe(`blkdev_put(dev->bdev, ${argument});\n`);
  });

  test("a kernel without linux/stdarg.h keeps the compiler's", (context) => {
    const { root, build } = tree(context);
    expect(build('--config-only')).toMatchObject({ status: 0 });
    expect(read(root, `${COPY}/drivers/hdf/Makefile`)).not.toContain('compat');
    expect(read(root, `${COPY}/bounds_checking_function/include/securec.h`)).toBe('#include <stdarg.h>\n');
  });
});

describe('symbols', () => {
  test.for([
    ['boot: { console: ttyS4 }', '', 16],
    ['boot: { console: "ttyS20,115200" }', '', 21],
    ['buses: { uart: { ports: [17] } }', '', 18],
    ['', 'CONFIG_SERIAL_8250_NR_UARTS=32\nCONFIG_SERIAL_8250_RUNTIME_UARTS=32\n', 32],
    ['kernel: { config: [CONFIG_SERIAL_8250_NR_UARTS=2, CONFIG_SERIAL_8250_RUNTIME_UARTS=2] }', '', 2],
  ])('with %j and a defconfig of %j, the 8250 driver has %i ports', ([extra, defconfig, ports], context) => {
    const { root, build } = tree(context, extra, { [`${SOURCE}/arch/arm64/configs/defconfig`]: defconfig });
    expect(build('--config-only')).toMatchObject({ status: 0 });
    expect(read(root, CONFIG).match(/(?<=_UARTS=)\d+/g)).toEqual([`${ports}`, `${ports}`]);
  });

  test('one of the base layer that is dropped is named, until an override accepts that', (context) => {
    const base = { [`${LAYERS}/base_defconfig`]: 'CONFIG_FORCED=y\nCONFIG_CHILD=y\nCONFIG_SECURITY_XPM=y\n' };
    const { root, build } = tree(context, '', base);
    const dropped = () => /they were dropped: (.*?)\./.exec(build('--config-only').stderr)?.[1];
    expect(dropped()).toBe('CONFIG_CHILD CONFIG_SECURITY_XPM');
    put(root, { [`${BOARD}/kernel/overrides/own.config`]: '# CONFIG_SECURITY_XPM is not set\nCONFIG_PARENT=y\n' });
    expect(dropped()).toBeUndefined();
  });

  test('a kernel without ashmem is told where to get it', (context) => {
    const { root, build } = tree(context);
    const remedy = new RegExp(`lacks CONFIG_ASHMEM.*\n.*a patch in ${BOARD}/kernel/patches: take ashmem.c`);
    expect(build('--config-only')).toMatchObject({ status: 0, stderr: expect.stringMatching(remedy) });
    put(root, { [`${SOURCE}/drivers/Kconfig`]: bool('ASHMEM') });
    expect(build('--config-only').stderr).not.toMatch(/ashmem/i);
  });
});

describe('the edit loop', () => {
  const MADE = 'the kernel is made';
  const IMAGE = 'out/w2/packages/phone/images/Image';
  const timeOf = (root, file) => fs.statSync(`${root}/${file}`, { bigint: true }).mtimeNs;

  test('the folder of the depfile is made, which ninja does not do', (context) => {
    const { root, build } = tree(context);
    expect(build('--depfile', 'gen/board/kernel.d')).toMatchObject({ status: 0 });
    expect(read(root, 'gen/board/kernel.d')).toContain(`${SOURCE}/Kconfig`);
  });

  test('with nothing changed, make does not run, and the image keeps its time', (context) => {
    const { root, build } = tree(context);
    expect(build().stdout).toContain(MADE);
    const before = timeOf(root, IMAGE);
    expect(build()).toMatchObject({ status: 0, stdout: expect.not.stringContaining(MADE) });
    expect(timeOf(root, IMAGE)).toBe(before);
    fs.removeSync(`${root}/${IMAGE}`);
    expect(build().stdout).not.toContain(MADE);
    expect(read(root, IMAGE)).toBe(`arm64 ${PRODUCT}\n`);
  });

  test("an edit to a driver's client does not run make", (context) => {
    const { root, build } = tree(context, 'devices: [{ kind: led, name: a, gpio: 1 }]');
    build('--depfile', 'kernel.d');
    expect(read(root, 'kernel.d').match(/led_(ctl|driver)\.c/g)).toEqual(['led_driver.c']);
    fs.appendFileSync(`${root}/${BOARD}/drivers/led/client/led_ctl.c`, '\n');
    expect(build()).toMatchObject({ status: 0, stdout: expect.not.stringContaining(MADE) });
  });

  test('an edit to HCS, a driver, a fragment or HDF runs make, in the copy as it stands', (context) => {
    const { root, build } = tree(context, 'devices: [{ kind: led, name: a, gpio: 1 }]');
    build();
    for (const file of [
      `${PRODUCT}/hdf_config/khdf/led/a_config.hcs`,
      `${BOARD}/drivers/led/Makefile`,
      `${SOC}/kernel/configs/soc.config`,
      'drivers/hdf_core/adapter/khdf/linux/patch_hdf.sh',
    ]) {
      put(root, { [file]: `${read(root, file)}\n` });
      const { stdout } = build();
      expect([stdout.includes(MADE), stdout.includes('preparing')], file).toEqual([true, false]);
    }
    expect(build('--variant', 'user').stdout).toContain(MADE);
  });

  test('a new patch gives a new time only to the files that it changes', (context) => {
    need(context, 'rsync');
    const { root, build } = tree(context);
    build();
    const untouched = [`${COPY}/drivers/Makefile`, `${COPY}/arch/arm64/kernel/vmlinux.lds.S`];
    const before = untouched.map((file) => timeOf(root, file));
    put(root, { [`${BOARD}/kernel/patches/1.patch`]: patchAdding('added', 'text') });
    expect(build()).toMatchObject({ status: 0, stdout: expect.stringContaining(MADE) });
    expect([read(root, `${COPY}/added`), ...untouched.map((file) => timeOf(root, file))]).toEqual([
      'text\n',
      ...before,
    ]);
    fs.removeSync(`${root}/${BOARD}/kernel/patches/1.patch`);
    build();
    expect(fs.existsSync(`${root}/${COPY}/added`)).toBe(false);
  });
});
