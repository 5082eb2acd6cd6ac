import { describe, expect, test } from 'vitest';
import { RELEASE_NAMES } from '../lib/releases.js';
import {
  BOARD,
  contents,
  filesOf,
  flat,
  hdf,
  NAMES,
  need,
  planOf,
  planPreset,
  PRODUCT,
  read,
  run,
  scratch,
  settings,
  SOC,
} from './helpers.js';

const labelsOf = (files) => JSON.parse(files[`${PRODUCT}/ohos.build`]).parts.product_kiosk.module_list;

/** What gn finds that one of the product's targets installs, as `folder <- source`. */
function installed(context, files, target, variant = 'root') {
  const label = `//${PRODUCT}/${target}`;
  expect(labelsOf(files)).toContain(label);
  const cwd = scratch({
    ...files,
    '.gn': `buildconfig = "//build/config.gn"\nroot = "${label.split(':')[0]}"\n`,
    'build/config.gn': 'set_default_toolchain("//build:tools")\n',
    'build/BUILD.gn': 'toolchain("tools") {\n tool("stamp") {\n command = "true"\n }\n}\n',
    'build/ohos.gni': `build_variant = "${variant}"
chipset_base_dir = "vendor"
template("ohos_prebuilt_etc") {
  forward_variables_from(invoker, "*")
  assert(part_name == "product_kiosk" && subsystem_name == part_name)
  if (!defined(install_images)) { install_images = [ "system" ] }
  group(target_name) {
    metadata = { installs = [ "/\${install_images[0]}/etc/$relative_install_dir <- " + rebase_path(source, "//") ] }
  }
}`,
  });
  const gn = need(context, 'gn');
  expect(run(gn, ['gen', 'out'], { cwd })).toMatchObject({ status: 0 });
  return run(gn, ['meta', 'out', label, '--data=installs'], { cwd }).stdout.match(/^\/\w+\/etc.*/gm) ?? [];
}

describe('applications', () => {
  const TARGET = 'etc/app:app_lists';
  const lists = (folder) =>
    ['install_list', 'install_list_capability', 'install_list_permissions', 'uninstall_list'].map(
      (list) => `/system/etc/app <- ${folder}/${list}.json`,
    );

  test("the lists are installed where the bundle manager reads them, from rk3568's or from the user's", (context) => {
    expect(installed(context, filesOf(), TARGET)).toEqual(lists('vendor/hihope/rk3568/preinstall-config'));
    expect(installed(context, filesOf('', 'product.appLists=vendor/common/apps'), TARGET)).toEqual(
      lists('vendor/common/apps'),
    );
    expect(filesOf()[`${PRODUCT}/PORTING.md`]).toContain('The applications are installed');
  });

  test.for([
    'product.appLists=none',
    'product.inherit=standard_system,chipset_common',
    'product.components=[{ subsystem: bundlemanager, name: bundle_framework, exclude: true }]',
  ])('with %s there are no lists', (set) => {
    const files = filesOf('', set);
    expect([...labelsOf(files), ...Object.keys(files)].filter((name) => name.includes('etc/app'))).toEqual([]);
  });
});

describe('hdc', () => {
  const TARGET = 'etc/hdc:hdc';
  const TCP = 'product.hdcTcpPort=5555';
  const USB = 'boot.usb={ controller: udc, vendorId: 0x1234 }';
  const params = (...set) => filesOf('', ...set)[`${PRODUCT}/etc/hdc/development.para`].match(/^\w.*/gm) ?? [];

  test('developer mode is on, and the network is off, by default', (context) => {
    expect(params()).toEqual(['const.security.developermode.state=true']);
    expect(installed(context, filesOf(), TARGET)).toEqual([`/vendor/etc/param <- ${PRODUCT}/etc/hdc/development.para`]);
  });

  test('a "user" build gets neither', (context) => {
    const files = filesOf('', TCP);
    expect(installed(context, files, TARGET)).toHaveLength(2);
    expect(installed(context, files, TARGET, 'user')).toEqual([]);
    const others = Object.entries(files).filter(([file]) => /\.(para|cfg)$/.test(file) && !file.includes('/hdc/'));
    expect(others.filter(([, text]) => /developermode|persist\.hdc|start hdcd/.test(text))).toEqual([]);
  });

  test('a port for TCP keeps USB working', () => {
    expect(params(TCP).slice(1)).toEqual([
      'persist.hdc.mode=tcp',
      'persist.hdc.mode.tcp=enable',
      'persist.hdc.port=5555',
    ]);
    expect(params(TCP, USB)).toContain('persist.hdc.mode=all');
  });

  test('a parameter that the user sets is in their file alone', () => {
    expect(params('product.params={ const.security.developermode.state: "false" }')).toEqual([]);
  });

  test('the gadget has a serial number on a board for which init knows none', () => {
    const { cmds } = JSON.parse(filesOf('', USB)[`${BOARD}/cfg/init.rk3588.usb.cfg`]).jobs[0];
    expect(cmds.flatMap((line) => /serialnumber (.*)/.exec(line)?.[1] ?? [])).toEqual(['w2', '${ohos.boot.sn}']);
  });

  test('without a gadget there is no empty list of jobs, which init complains of', () => {
    expect(JSON.parse(filesOf()[`${BOARD}/cfg/init.rk3588.usb.cfg`])).toEqual({});
  });

  test.for([
    ['5.0', ['usb_pnp_manager', 'usb_interface_service']],
    ['5.1', ['usb_pnp_manager', 'usb_interface_service', 'usb_device_interface_service', 'usb_port_interface_service']],
  ])("on %s, usb_host has the release's services", ([release, services]) => {
    const hosts = filesOf('', `release=${release}`)[`${PRODUCT}/hdf_config/uhdf/device_info.hcs`].split(':: host');
    const usb = hosts.find((host) => host.includes('"usb_host"'));
    expect(usb.match(/(?<=serviceName = ")\w+/g)).toEqual(services);
  });
});

describe('sleep', () => {
  const FOLDER = `${PRODUCT}/etc/power_config`;
  function timeouts(...set) {
    const files = filesOf('', ...set);
    const values = files[`${FOLDER}/power_mode_config.xml`].match(/(?<=<switch id="101" value=")-?\d+/g);
    const { timeout, powerkey } = JSON.parse(files[`${FOLDER}/power_suspend.json`]);
    return { screenOff: [...new Set(values)], timeout, powerkey };
  }

  test('by default the screen stays on in every mode, and nothing suspends the board', (context) => {
    const nothing = { action: 0, delayMs: 0 };
    expect(timeouts()).toEqual({ screenOff: ['2147483647'], timeout: nothing, powerkey: nothing });
    expect(installed(context, filesOf(), 'etc/power_config:power_config')).toEqual(
      ['power_mode_config.xml', 'power_suspend.json'].map((file) => `/vendor/etc/power_config <- ${FOLDER}/${file}`),
    );
  });

  test('a suspend time-out without one for the screen gets a warning', () => {
    const keys = (timeouts) => planOf('', `product.timeouts=${timeouts}`).warnings.map(({ key }) => key);
    expect(keys('{ suspend: 60 }')).toContain('product.timeouts.suspend');
    expect(keys('{ screenOff: 30, suspend: 60 }')).not.toContain('product.timeouts.suspend');
  });

  test('the time-outs reach the power service in milliseconds', () => {
    expect(timeouts('product.timeouts={ screenOff: 60, suspend: 300 }')).toEqual({
      screenOff: ['60000'],
      timeout: { action: 1, delayMs: 300_000 },
      powerkey: { action: 1, delayMs: 0 },
    });
  });

  test.for([
    [[], true],
    [['kernel.config=CONFIG_PM_WAKELOCKS=n'], false],
    [['kernel.config=CONFIG_SUSPEND=n'], false],
    [['cpu.arch=riscv64', 'release=5.0'], false],
  ])('with %j, wake locks: %s', ([set, hasWakeLocks]) => {
    const symbols = settings(filesOf('', ...set)[`${BOARD}/kernel/configs/system.config`]);
    expect(symbols.includes('CONFIG_PM_WAKELOCKS=y')).toBe(hasWakeLocks);
  });
});

test.for(RELEASE_NAMES)(
  'on %s, each client belongs to a part that lists it, and the product has that part',
  (release) => {
    const files = contents(planPreset('showcase', `release=${release}`));
    const { subsystems } = JSON.parse(files['vendor/example/showcase/config.json']);
    const listed = subsystems.flatMap(({ components }) => components.map(({ component }) => component));
    const clients = Object.keys(files).flatMap(
      (file) => /^(.*\/drivers\/\w+\/client)\/BUILD\.gn$/.exec(file)?.[1] ?? [],
    );
    expect(clients).toContain('device/board/example/showboard/drivers/led/client');
    for (const folder of clients) {
      const [, target, part] = /executable\("(\w+)"\).* part_name = "(\w+)"/.exec(flat(files[`${folder}/BUILD.gn`]));
      const { name, build } = JSON.parse(files[`${folder}/bundle.json`]).component;
      expect([name, build.sub_component, listed.includes(part)]).toEqual([part, [`//${folder}:${target}`], true]);
    }
  },
);

test('each folder has the notice without which the build has work in every run', () => {
  const files = filesOf('license: { holder: Lark Ltd }');
  for (const folder of [PRODUCT, BOARD, SOC]) expect(files[`${folder}/NOTICE`]).toContain('Copyright (c) Lark Ltd\n');
});

test("a notice of the user's own stays, and does not stop a run", () => {
  const notice = `${SOC}/NOTICE`;
  const root = scratch({ 'board.yaml': NAMES, [notice]: 'Our own.\n' });
  const generate = (...more) => hdf(root, 'generate', '--from', 'board.yaml', '--out', '.', ...more).status;
  expect([generate(), generate('--check'), read(root, notice)]).toEqual([0, 0, 'Our own.\n']);
  expect(read(root, `${BOARD}/NOTICE`)).toContain('Copyright (c) wren');
});
