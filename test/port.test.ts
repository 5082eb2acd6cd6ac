import { describe, expect, test } from 'vitest';
import { KINDS } from '../generators/kinds.js';
import {
  BOARD,
  contents,
  filesOf,
  planOf,
  planPreset,
  planText,
  PRESETS,
  problemsOf,
  PRODUCT,
  SOC,
} from './helpers.js';

const config = (...args) => JSON.parse(filesOf(...args)[`${PRODUCT}/config.json`]);
const components = (...args) =>
  Object.fromEntries(
    config(...args).subsystems.flatMap(({ subsystem, components }) =>
      components.map((c) => [`${subsystem}:${c.component}`, c]),
    ),
  );
const settings = (fragment) => fragment.split('\n').filter((line) => /^(# )?CONFIG_/.test(line));
const flat = (text) => text.replace(/\s+/g, ' ');
const VENDOR_6_1 = ['kernel.source=kernel/linux/bsp', 'kernel.version=6.1'];

describe.for(PRESETS)('the %s preset', (name) => {
  const plan = planPreset(name);

  test('stays in its three folders, in tidy text', () => {
    for (const { path, content, executable } of plan.files) {
      expect(
        Object.values(plan.folders).some((folder) => path.startsWith(`${folder}/`)),
        path,
      ).toBe(true);
      expect(content, path).toMatch(/[^\n]\n$/);
      expect(content, path).not.toMatch(/\r|[ \t]$|\n\n\n|undefined|\[object|<%/m);
      expect(executable, path).toBe(path.endsWith('.sh'));
      if (!/\.(json|build|cfg|md|yaml)$/.test(path))
        expect(content, path).toMatch(/^(#!.*\n)?(#|\/\*) SPDX-License-Identifier: /);
    }
  });

  test('has a checklist whose steps are distinct, and name files that exist', () => {
    const checklist = contents(plan)[`${plan.folders.product}/PORTING.md`];
    const steps = [
      ...checklist.matchAll(
        /^- \[ \] (.+)\n {2}- Edit `(.+?)`: .+\n {2}- Verify.*`.+`\n {2}- Expect: .+\n {2}- If it fails: .+/gm,
      ),
    ];
    expect(new Set(steps.map(([, title]) => title)).size).toBe(checklist.match(/^- \[/gm).length);
    const missing = steps
      .map(([, , file]) => file)
      .filter((file) => !(file in contents(plan)) && !file.endsWith('.dts'));
    expect(missing).toEqual([]);
  });
});

test('yangfan has these files', () => {
  expect(Object.keys(contents(planPreset('yangfan')))).toMatchSnapshot();
});

test('showcase has every kind', () => {
  const description = contents(planPreset('showcase'))['vendor/example/showcase/hdf-board.yaml'];
  for (const { name } of KINDS) expect(description).toContain(`kind: ${name}\n`);
});

describe('product', () => {
  test('yangfan is a 32-bit userland on an arm64 kernel, under the part names that the loader requires', () => {
    const files = contents(planPreset('yangfan'));
    expect(JSON.parse(files['vendor/isoftstone/yangfan/config.json'])).toMatchObject({
      product_name: 'yangfan',
      device_build_path: 'device/board/isoftstone/yangfan',
      target_cpu: 'arm',
      version: '3.0',
      enable_ramdisk: true,
      build_selinux: true,
      inherit: ['productdefine/common/inherit/rich.json', 'productdefine/common/inherit/chipset_common.json'],
    });
    expect(JSON.parse(files['vendor/isoftstone/yangfan/ohos.build']).subsystem).toBe('product_yangfan');
    expect(JSON.parse(files['device/board/isoftstone/yangfan/bundle.json']).component.name).toBe('device_yangfan');
    expect(files['device/board/isoftstone/yangfan/kernel/build_kernel.sh']).toContain('KERNEL_ARCH=arm64\n');
    expect(files['device/board/isoftstone/yangfan/kernel/configs/system.config']).toContain('CONFIG_COMPAT=y');
  });

  test.for([
    ['4.1', '5.10', []],
    ['5.0', '5.10', []],
    ['5.1', '6.6', []],
    ['6.0', '6.6', []],
    ['6.1', '6.6', ['hdf:drivers_tools', 'hdf:drivers_adapter']],
    ['7.0', '6.6', ['hdf:drivers_tools', 'hdf:drivers_devhost']],
  ])('release %s has Linux %s and the tools %j', ([release, kernel, tools]) => {
    expect(
      Object.keys(components(`release: ${release}`)).filter(
        (name) => /tools|_adapter$|devhost/.test(name) && name.startsWith('hdf'),
      ),
    ).toEqual(tools);
    expect(filesOf(`release: ${release}`)[`${BOARD}/kernel/build_kernel.sh`]).toContain(
      `=kernel/linux/linux-${kernel}\n`,
    );
  });

  test('on 5.0, init is named again to drop the feature that rich.json wrongly gives it', () => {
    expect(components('release: 5.0')['startup:init']).toEqual({ component: 'init', features: [] });
    expect(components('release: 5.1')).not.toHaveProperty('startup:init');
  });

  test("the user's features join the port's own, and a dropped component takes its hosts with it", () => {
    const set = `product.components=[
      { subsystem: hdf, name: drivers_peripheral_display, features: { drivers_peripheral_display_vdi_default: false, n: 007 } },
      { subsystem: hdf, name: drivers_peripheral_pin_auth, exclude: true }]`;
    expect(components('', set)).toMatchObject({
      'hdf:drivers_peripheral_display': {
        features: [
          'drivers_peripheral_display_community = true',
          'drivers_peripheral_display_vdi_default = false',
          'n = 007',
        ],
      },
      'hdf:drivers_peripheral_pin_auth': { exclude: 'true' },
    });
    expect(filesOf()[`${PRODUCT}/hdf_config/uhdf/device_info.hcs`]).toContain('pin_auth_host');
    expect(filesOf('', set)[`${PRODUCT}/hdf_config/uhdf/device_info.hcs`]).not.toContain('pin_auth_host');
  });

  test("without chipset_common there are none of upstream's user-mode hosts", () => {
    const set = 'product.inherit=standard_system,vendor/lark/common.json';
    expect(config('', set).inherit).toEqual([
      'productdefine/common/base/standard_system.json',
      'vendor/lark/common.json',
    ]);
    expect(filesOf('', set)[`${PRODUCT}/hdf_config/uhdf/device_info.hcs`]).not.toContain(':: host');
  });

  test.for([
    [['release=4.1', 'product.inherit=phone'], 'OpenHarmony 4.1 has no list "phone"'],
    [
      ['product.components=[{ subsystem: hdf, name: drivers_tools, exclude: true }]'],
      'the port needs drivers_tools, in subsystem hdf',
    ],
    [[`product.params.persist.a=${'帆'.repeat(40)}`], 'is over 95 bytes as UTF-8'],
  ])('%j is refused', ([set, message]) => {
    expect(problemsOf(() => planOf('', ...set))).toMatchObject([{ message }]);
  });
});

describe('sharing', () => {
  const under = (files, folder) =>
    Object.fromEntries(Object.entries(files).filter(([path]) => path.startsWith(folder)));

  test("a board's files do not depend on the product, and devices only add to them", () => {
    const other = filesOf(
      'devices: [{ kind: led, name: a, gpio: 1 }, { kind: hck, name: b }]',
      'product={ vendor: x, name: y, selinux: false, inherit: [tv] }',
    );
    expect(other).toMatchObject(under(filesOf(), 'device/'));
  });

  test("a SoC's files do not depend on the board", () => {
    const other = filesOf(
      'cpu: { userland: arm }\nkernel: { uvc: true }',
      'board={ vendor: x, name: y }',
      'product.name=z',
    );
    expect(under(other, SOC)).toEqual(under(filesOf(), SOC));
  });
});

describe('boot', () => {
  const append = (files) => /^ {4}append (.*)$/m.exec(files[`${BOARD}/boot/extlinux.conf`])[1].split(' ');

  test('the command line has what init needs, and the cfg files are named for hardware=', () => {
    const files = filesOf('boot: { hardware: hw9, device: fe2e0000.mmc, console: "ttyS2,1500000", cmdline: quiet }');
    expect(append(files)).toEqual([
      'console=ttyS2,1500000',
      'hardware=hw9',
      'default_boot_device=fe2e0000.mmc',
      'ohos.required_mount.system=/dev/block/platform/fe2e0000.mmc/by-name/system@/usr@ext4@ro,barrier=1@wait,required',
      'ohos.required_mount.vendor=/dev/block/platform/fe2e0000.mmc/by-name/vendor@/vendor@ext4@ro,barrier=1@wait,required',
      'quiet',
    ]);
    expect(Object.keys(files).filter((path) => path.includes('hw9'))).toEqual(
      ['fstab.hw9', 'init.hw9.cfg', 'init.hw9.usb.cfg'].map((name) => `${BOARD}/cfg/${name}`),
    );
    expect(files[`${BOARD}/cfg/fstab.hw9`]).toContain('/dev/block/platform/fe2e0000.mmc/by-name/userdata /data f2fs ');
    expect(files[`${BOARD}/boot/extlinux.conf`]).not.toContain('TODO');
  });

  test('a kernel argument keeps its commas', () => {
    expect(append(filesOf('', 'boot.cmdline=isolcpus=2,3 quiet')).slice(-2)).toEqual(['isolcpus=2,3', 'quiet']);
  });

  test('a controller with "@" in its path stays out of the required mounts', () => {
    expect(append(filesOf('boot: { device: soc@0/30b40000.mmc }')).slice(1, 3)).toEqual([
      'default_boot_device=soc@0/30b40000.mmc',
      'ohos.required_mount.system=/dev/block/by-name/system@/usr@ext4@ro,barrier=1@wait,required',
    ]);
  });

  test.for([true, false])('with ramdisk %s, configfs is mounted once before the USB gadget is made', (ramdisk) => {
    const files = filesOf(`boot: { ramdisk: ${ramdisk}, usb: { controller: udc, vendorId: 0x1234 } }`);
    const [first] = JSON.parse(files[`${BOARD}/cfg/init.rk3588.usb.cfg`]).jobs[0].cmds;
    expect(first).toBe(ramdisk ? 'mkdir /config/usb_gadget/g1 0770 shell shell' : 'mount configfs none /config');
  });

  test('an unknown boot device is marked, not borrowed', () => {
    const files = filesOf();
    expect(files[`${BOARD}/boot/extlinux.conf`]).toContain('TODO(port): set boot.device');
    expect(append(files).join(' ')).not.toMatch(/default_boot_device|console|platform/);
  });

  test.for([
    ['{}', 'root=PARTLABEL=system'],
    ['{ system: /dev/block/vdb }', 'root=/dev/vdb'],
    ['{ system: /dev/block/by-name/system_a }', 'root=PARTLABEL=system_a'],
  ])('without a ramdisk, partitions %s give %s', ([partitions, root]) => {
    const files = filesOf(`boot: { ramdisk: false, partitions: ${partitions} }`);
    expect(append(files)).toContain(root);
    expect(files[`${BOARD}/boot/extlinux.conf`]).not.toContain('initrd');
  });
});

describe('config fragments', () => {
  const fragment = (name, ...args) => settings(filesOf(...args)[`${BOARD}/kernel/${name}.config`]);

  test('UVC comes with the parents of its kernel version', () => {
    const both = [
      'MEDIA_SUPPORT',
      'MEDIA_CAMERA_SUPPORT',
      'VIDEO_DEV',
      'MEDIA_CONTROLLER',
      'I2C',
      'VIDEO_V4L2_SUBDEV_API',
      'USB_SUPPORT',
      'USB',
      'MEDIA_USB_SUPPORT',
      'USB_VIDEO_CLASS',
    ];
    const lines = (extra) => [...both, extra].map((symbol) => `CONFIG_${symbol}=y`).sort();
    expect(fragment('configs/v4l2', 'kernel: { uvc: true }').sort()).toEqual(lines('VIDEO_CAMERA_SENSOR'));
    expect(fragment('configs/v4l2', 'kernel: { uvc: true, version: 5.10 }').sort()).toEqual(lines('VIDEO_V4L2'));
  });

  test("the user's lines keep their values, and get parents too", () => {
    const lines = `kernel: { config: ['CONFIG_A="x \\"y\\""', CONFIG_B=n, '# CONFIG_C is not set', CONFIG_D=0x10, CONFIG_USB=y] }`;
    expect(fragment('configs/custom', lines)).toEqual([
      'CONFIG_A="x \\"y\\""',
      '# CONFIG_B is not set',
      '# CONFIG_C is not set',
      'CONFIG_D=0x10',
      'CONFIG_USB_SUPPORT=y',
      'CONFIG_USB=y',
    ]);
  });

  test.for([
    [
      'uvc: true, config: [CONFIG_USB=n]',
      'CONFIG_USB=n contradicts CONFIG_USB=y (for CONFIG_USB_VIDEO_CLASS), which kernel.uvc needs',
    ],
    ['config: [CONFIG_X=1, CONFIG_X=2]', 'CONFIG_X=2 contradicts CONFIG_X=1, which kernel.config.0 needs'],
    [
      'config: [CONFIG_DRIVERS_HDF_TEST=y]',
      'CONFIG_DRIVERS_HDF_TEST=y contradicts CONFIG_DRIVERS_HDF_TEST=n, which every port needs',
    ],
    [
      'config: [CONFIG_AUDIT=n]',
      'CONFIG_AUDIT=n contradicts CONFIG_AUDIT=y (for CONFIG_SECURITY_SELINUX), which product.selinux needs',
    ],
  ])('%s is a contradiction', ([keys, message]) => {
    expect(problemsOf(() => planOf(`kernel: { ${keys} }`))).toMatchObject([{ line: 4, message }]);
  });

  test('SELinux is started as well as built, by our list of modules or by one of the user that has it', () => {
    const selinux = (...args) => filesOf(...args)[`${PRODUCT}/kernel/configs/selinux.config`];
    expect(selinux()).toMatch(/^CONFIG_LSM=".*,selinux,.*"$/m);
    expect(selinux('', 'kernel.config=CONFIG_LSM="selinux"')).not.toContain('CONFIG_LSM');
    expect(problemsOf(() => planOf('', 'kernel.config=CONFIG_LSM="yama"'))[0].message).toContain(
      'product.selinux needs',
    );
    expect(selinux('', 'product.selinux=false')).toBeUndefined();
  });

  test("the quota format of userdata's image is built in", () => {
    expect(fragment('configs/system')).toEqual(expect.arrayContaining(['CONFIG_QUOTA=y', 'CONFIG_QFMT_V2=y']));
  });

  test('a module is warned of', () => {
    expect(planOf('kernel: { config: [CONFIG_CAN=m] }').warnings).toMatchObject([{ key: 'kernel.config.0' }]);
  });

  test('an unused adapter that would not compile is switched off after the base layer', () => {
    const off = (...buses) => buses.map((bus) => `# CONFIG_DRIVERS_HDF_PLATFORM_${bus} is not set`);
    expect(fragment('overrides/adapters', '', ...VENDOR_6_1)).toEqual(off('UART', 'SPI'));
    expect(fragment('overrides/adapters')).toEqual(off('PWM'));
    expect(filesOf('release: 5.0')).not.toHaveProperty([`${BOARD}/kernel/overrides/adapters.config`]);
  });
});

describe('buses', () => {
  const ALL =
    'buses: { i2c: [1], spi: [{ bus: 2, chipSelects: 3 }], uart: { tty: ttyAMA, ports: [4] }, adc: [{ device: 1, channels: 2 }], pwm: [5], rtc: true, watchdog: [1], sdio: [2] }';
  const files = filesOf(ALL);
  const hcs = (file) => flat(files[`${PRODUCT}/hdf_config/khdf/${file}.hcs`]);

  test.for([
    ['spi', 'SPI_2', 'busNum = 2; numCs = 3;'],
    ['uart', 'UART_4', 'num = 4; driver_name = "ttyAMA";'],
    ['pwm', 'PWM_5', 'num = 5;'],
    ['watchdog', 'WATCHDOG_1', 'id = 1;'],
    ['sdio', 'MMC_2', 'hostId = 2; devType = 2;'],
  ])('%s has the service and the attributes that its adapter looks for', ([bus, service, attributes]) => {
    const node = `moduleName = "HDF_PLATFORM_${bus.toUpperCase()}"; serviceName = "HDF_PLATFORM_${service}"; deviceMatchAttr = "(.+?)";`;
    const [, match] = new RegExp(node).exec(hcs('device_info/device_info'));
    expect(hcs(`platform/${bus}_config`)).toContain(`match_attr = "${match}"; ${attributes}`);
    expect(hcs('hdf')).toContain(`#include "platform/${bus}_config.hcs"`);
  });

  test.for(['gpio', 'i2c', 'adc'])('the %s manager starts before its adapter', (bus) => {
    const priority = (module) =>
      Number(new RegExp(`priority = (\\d+); moduleName = "${module}"`).exec(hcs('device_info/device_info'))[1]);
    expect(priority(`HDF_PLATFORM_${bus.toUpperCase()}_MANAGER`)).toBeLessThan(priority(`linux_${bus}_adapter`));
  });

  test('each ADC channel is an IIO file', () => {
    expect(hcs('platform/adc_config')).toContain(
      'driver_channel1_name = "/sys/bus/iio/devices/iio:device1/in_voltage1_raw"; scanMode',
    );
  });

  test.for([
    [['release=4.1'], []],
    [['release=6.1', 'kernel.version=5.10'], []],
    [['release=6.1'], ['pwm', 'sdio', 'watchdog']],
    [['release=7.0'], []],
    [
      ['release=7.0', ...VENDOR_6_1],
      ['sdio', 'spi', 'uart', 'watchdog'],
    ],
    [
      ['release=4.1', 'cpu.arch=riscv64'],
      ['uart', 'watchdog'],
    ],
  ])('with %j, the adapters that do not compile are %j', ([set, buses]) => {
    const warned = planOf(ALL, ...set).warnings.filter(({ message }) => message.includes('does not compile'));
    expect(warned.map(({ key }) => key).sort()).toEqual(buses.map((bus) => `buses.${bus}`));
  });

  test('giving the console to HDF is warned of', () => {
    expect(planOf('buses: { uart: { ports: [1, 2] } }', 'boot.console=ttyS2,115200').warnings).toMatchObject([
      { key: 'buses.uart.ports.1' },
    ]);
  });

  test('the checklist has each bus in its table and its diagram', () => {
    const checklist = files[`${PRODUCT}/PORTING.md`];
    expect(checklist).toContain('| UART 4 | `ttyAMA4` | `HDF_PLATFORM_UART_4` |');
    const [driver, bus] = [/(\w+)\["HDF_PLATFORM_UART_4"\]/, /(\w+)\{\{"UART 4"\}\}/].map(
      (id) => id.exec(checklist)[1],
    );
    expect(checklist).toContain(`    ${driver} --- ${bus}\n`);
  });
});

describe('hck', () => {
  const hck = (keys) => `devices: [{ kind: hck, name: mmc, ${keys} }]`;

  test('hooks get _lhck names, the registration that was asked for, and a line for the call site', () => {
    const files = filesOf(
      hck('hooks: [{ name: a_lhck, parameters: [struct card*c, int n] }, { name: b, data: true }]'),
    );
    const folder = `${BOARD}/drivers/hck_mmc`;
    const header = flat(files[`${folder}/include/linux/hck/lite_hck_mmc.h`]);
    expect(header).toContain('DECLARE_HCK_LITE_HOOK(a_lhck, TP_PROTO(struct card *c, int n), TP_ARGS(c, n));');
    expect(files[`${folder}/mmc_handlers.c`]).toContain('REGISTER_HCK_LITE_HOOK(a_lhck, AHandler);');
    expect(files[`${folder}/mmc_handlers.c`]).toContain('REGISTER_HCK_LITE_DATA_HOOK(b_lhck, BHandler, &g_bState);');
    expect(files[`${PRODUCT}/PORTING.md`]).toContain('`CALL_HCK_LITE_HOOK(a_lhck, c, n);`');
    expect(settings(files[`${PRODUCT}/kernel/configs/hck.config`])).toEqual([
      'CONFIG_HCK=y',
      'CONFIG_HCK_VENDOR_HOOKS=y',
      'CONFIG_BOARD_HCK_MMC=y',
    ]);
  });

  test.for([
    '[]',
    '[void]',
    '[void v]',
    '[unsigned int]',
    '[float f]',
    '[int funcs]',
    '[int a, long a]',
    '["int a); evil("]',
    '[struct s]',
  ])('the parameters %s would not compile', (parameters) => {
    expect(problemsOf(() => planOf(hck(`hooks: [{ name: a, parameters: ${parameters} }]`)))).toMatchObject([
      { key: expect.stringContaining('devices.0.hooks.0.parameters') },
    ]);
  });

  test('two modules cannot define one hook', () => {
    const devices = 'devices: [{ kind: hck, name: a }, { kind: hck, name: b, hooks: [{ name: a_lhck }] }]';
    expect(problemsOf(() => planOf(devices))).toMatchObject([{ key: 'devices.1.hooks.0.name' }]);
  });
});

describe('led', () => {
  test('a pin in the spelling of the SoC reaches the HCS and the checklist', () => {
    const files = contents(
      planText(`format: 1
release: "6.1"
system: standard
product: { vendor: acme, name: widget }
board: { vendor: acme, name: falcon }
soc: { vendor: rockchip, name: rk3399 }
devices:
  - { kind: led, name: status, gpio: GPIO0_B5 }`),
    );
    expect(files['vendor/acme/widget/hdf_config/khdf/led/status_config.hcs']).toContain('gpio = 13;');
    expect(files['vendor/acme/widget/PORTING.md']).toContain('| GPIO0_B5 | `gpio-13` | LED `status` |');
  });

  test.for([
    ['gpio: 13', [], 'GPIO0_B5 is taken by devices.0.gpio'],
    ['gpio: 1, service: hdf_led_a', [], 'the service hdf_led_a is taken by devices.0.name'],
    ['gpio: 1', ['devices.a=', 'buses.gpio=false'], 'needs GPIO, which is switched off'],
  ])('a second LED with %s %j is refused', ([keys, set, message]) => {
    const devices = `devices: [{ kind: led, name: a, gpio: GPIO0_B5 }, { kind: led, name: b, ${keys} }]`;
    expect(problemsOf(() => planOf(devices, ...set))).toMatchObject([{ message }]);
  });
});
