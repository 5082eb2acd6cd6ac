import { describe, expect, test } from 'vitest';
import { DEVICES } from './devices.js';
import { BOARD, contents, filesOf, planOf, planPreset, PRESETS, problemsOf, PRODUCT, SOC } from './helpers.js';

const config = (...args) => JSON.parse(filesOf(...args)[`${PRODUCT}/config.json`]);
const components = (...args) =>
  Object.fromEntries(
    config(...args).subsystems.flatMap(({ subsystem, components }) =>
      components.map((c) => [`${subsystem}:${c.component}`, c]),
    ),
  );

describe.for([
  ...PRESETS.map((name) => [`the ${name} preset`, planPreset(name)]),
  ["a port with each kind's example", planOf(`buses: { i2c: [1] }\ndevices: ${JSON.stringify(DEVICES)}`)],
])('%s', ([, plan]) => {
  test('stays in its three folders, in tidy text', () => {
    for (const { path, content, executable } of plan.files) {
      expect(
        Object.values(plan.folders).some((folder) => path.startsWith(`${folder}/`)),
        path,
      ).toBe(true);
      expect(content, path).toMatch(/[^\n]\n$/);
      expect(content, path).not.toMatch(/\r|[ \t]$|\n\n\n|undefined|\[object|<%/m);
      if (executable) expect(content, path).not.toMatch(/.{121}/);
      expect(executable, path).toBe(path.endsWith('.sh'));
      if (!/(\.(json|build|cfg|md|yaml)|\/NOTICE)$/.test(path))
        expect(content, path).toMatch(/^(#!.*\n)?(#|\/\*|<!--) SPDX-License-Identifier: /);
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
      .filter((file) => !(file in contents(plan)) && !/(\.dts|\/firmware)$/.test(file));
    expect(missing).toEqual([]);
  });
});

test('the checklist asks for what goes into the images before it builds them', () => {
  const checklist = contents(planPreset('showcase'))['vendor/example/showcase/PORTING.md'];
  const [before] = checklist.split('**The kernel and its device tree build**');
  expect(before).toMatch(/The firmware of .* is in the tree/);
  expect(before).toContain('Each new host has an account');
  expect(before).not.toContain('The images build');
});

test('yangfan has these files', () => {
  expect(Object.keys(contents(planPreset('yangfan')))).toMatchSnapshot();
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
    // The user's own list is not there, so this port would not pass the check.
    const file = (name) => planOf('', set).files.find(({ path }) => path === `${PRODUCT}/${name}`).content;
    expect(JSON.parse(file('config.json')).inherit).toEqual([
      'productdefine/common/base/standard_system.json',
      'vendor/lark/common.json',
    ]);
    expect(file('hdf_config/uhdf/device_info.hcs')).not.toContain(':: host');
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
    expect(append(files)).toEqual(expect.arrayContaining([root, 'devtmpfs.mount=0']));
    expect(files[`${BOARD}/boot/extlinux.conf`]).not.toContain('initrd');
  });
});
