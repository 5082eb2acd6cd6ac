import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { check } from '../../generators/api.js';
import { HcsReader } from '../../lib/hcs/reader.js';
import { asJson } from '../../lib/hcs/view.js';
import { add, deviceOf, DEVICES, remove } from '../devices.js';
import { flat, HDF, hdf, need, planOf, PRODUCT, put, read, run, snapshot, written } from '../helpers.js';
import { bytes, edit, rewrite } from '../regenerating.js';
import { DEFCONFIG, handWritten, handWrittenFiles, HOSTS, liteOsFiles, PORT, USER_HOSTS } from './sample.js';

const LED = deviceOf('led');
const OTHER_LED = { ...LED, name: 'alarm', gpio: 78 };
const DRIVER = `${PORT}/board/drivers/led/led_driver.c`;

const resolved = (root, mode) =>
  JSON.parse(asJson(new HcsReader().resolve(`${root}/${PORT}/hdf_config/${mode}/hdf.hcs`).root));
const nodesOf = (host) =>
  Object.values(host).flatMap((device) => (typeof device === 'object' ? Object.values(device) : []));
const errorsOf = (root) => check(root).flatMap(({ severity, rule }) => (severity === 'error' ? [rule] : []));
const raw = (root) =>
  Object.keys(snapshot(root)).map((file) => [file, fs.statSync(`${root}/${file}`).isFile() && bytes(root, file)]);

async function refused(root, device, options) {
  const before = snapshot(root);
  const { status, errors } = await add(`${root}/${PORT}`, device, options);
  expect(status).toBe(2);
  expect(snapshot(root)).toEqual(before);
  return errors.map(({ message }) => message).join('\n');
}

describe('add, then remove', () => {
  test.for(DEVICES)('$kind changes no old node, brings no error, and leaves no trace', async (device) => {
    const { root, product } = handWritten();
    const [before, errors, trees] = [
      snapshot(root),
      errorsOf(root),
      ['khdf', 'uhdf'].map((mode) => resolved(root, mode)),
    ];
    expect(await add(product, device)).toMatchObject({ status: 0, written: true });
    expect(['khdf', 'uhdf'].map((mode) => resolved(root, mode))).toMatchObject(trees);
    // The symbols are for the user to set.
    expect(errorsOf(root).filter((rule) => rule !== 'kernel-symbol')).toEqual(errors);
    const outside = (files) => Object.entries(files).filter(([file]) => !file.startsWith(PORT));
    expect(outside(snapshot(root))).toEqual(outside(before));
    expect(await remove(product, device.name)).toMatchObject({ status: 0, steps: [], warnings: [] });
    expect(snapshot(root)).toEqual(before);
  });

  const isHcs = (file) => file.endsWith('.hcs');
  const isJson = (file) => /\.(json|build)$/.test(file);
  test.for([
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    [
      'tabs',
      (text, file) =>
        text.replace(isJson(file) ? /^( {2})+/gm : /^( {4})+/gm, (blanks) =>
          '\t'.repeat(blanks.length / (isJson(file) ? 2 : 4)),
        ),
    ],
    ['no final newline', (text) => text.trimEnd()],
    ['trailing blanks and empty lines', (text) => text.replaceAll('\n', ' \n\n')],
    ['comments in GBK', (text, file) => (isHcs(file) ? text.replaceAll('}\n', '} /* \xc9\xe8\xb1\xb8 */\n') : text)],
    ['a BOM in config.json', (text, file) => (file.endsWith('config.json') ? `\xef\xbb\xbf${text}` : text)],
    ['one line each', (text, file) => (isJson(file) || file.endsWith('info.hcs') ? flat(text) : text)],
  ])('several kinds, removed in the order of adding, restore a port with %s', async ([, restyle]) => {
    const { root, product } = handWritten(restyle);
    const [before, tree] = [raw(root), resolved(root, 'khdf')];
    const devices = DEVICES.filter(({ kind }) =>
      ['led', 'sensor', 'audio', 'hdi', 'modem', 'controller'].includes(kind),
    );
    for (const device of devices) expect(await add(product, device)).toMatchObject({ status: 0 });
    expect(resolved(root, 'khdf')).toMatchObject({ ...tree, led_status_config: { gpio: 77 } });
    expect(JSON.parse(read(root, `${PORT}/ohos.build`)).parts.product_tern.module_list).toHaveLength(2);
    for (const { name } of devices) expect(await remove(product, name)).toMatchObject({ status: 0, steps: [] });
    expect(raw(root)).toEqual(before);
  });

  test('a second device shares the driver and the host, which go with the last', async () => {
    const { root, product } = handWritten();
    await add(product, LED);
    const one = snapshot(root);
    await add(product, OTHER_LED);
    expect(nodesOf(resolved(root, 'khdf').device_info.led)).toHaveLength(2);
    await remove(product, OTHER_LED.name);
    expect(snapshot(root)).toEqual(one);
  });

  test('works in a copy of the port', async () => {
    const { root, product } = handWritten();
    const before = snapshot(product);
    await add(product, LED);
    fs.copySync(product, `${root}/vendor/heron/copy`);
    expect(await remove(`${root}/vendor/heron/copy`, LED.name)).toMatchObject({ status: 0, warnings: [] });
    expect(snapshot(`${root}/vendor/heron/copy`)).toEqual(before);
  });

  test('--dry-run prints the patch of a real run', (context) => {
    const [dry, real] = [1, 2].map(
      () => handWritten((text, file) => (file === HOSTS ? `/* \xc9\xe8 */\r\n${text}` : text)).root,
    );
    const args = ['add', 'led', 'a', '--set', 'gpio=GPIO1_A0'];
    const { stdout } = run(process.execPath, [HDF, ...args, '--dry-run'], {
      cwd: `${dry}/${PORT}`,
      encoding: 'buffer',
    });
    expect(raw(dry)).toEqual(raw(real));
    expect(hdf(real, ...args, '--product', PORT).status).toBe(0);
    expect(run(need(context, 'patch'), ['-p1'], { cwd: dry, input: stdout }).status).toBe(0);
    expect(raw(dry)).toEqual(raw(real));
  });
});

describe('what is written', () => {
  test("a node has the file's indent, line ending, spacing and naming", async () => {
    const restyle = (text) =>
      text
        .replaceAll('    ', '\t')
        .replace(/\n(?=\t*\w+ :: host)/g, '\n\n')
        .replaceAll('\n', '\r\n');
    const { root, product } = handWritten(restyle);
    await add(product, LED);
    await add(product, deviceOf('hdi'));
    expect(bytes(root, HOSTS)).toContain(
      '\t\t}\r\n\r\n\t\tled :: host {\r\n\t\t\thostName = "led_host";\r\n\t\t\tpriority = 100;\r\n\t\t\tdevice_status :: device {\r\n\t\t\t\tdevice0 ::',
    );
    expect(bytes(root, USER_HOSTS)).toContain('\t\t\tscanner_device :: device {\r\n');
    expect(bytes(root, `${PORT}/hdf_config/khdf/hdf.hcs`)).toContain(
      '// the key\r\n#include "led/status_config.hcs"\r\n\r\nroot',
    );
    for (const [file, text] of raw(root)) if (file in handWrittenFiles()) expect(text).not.toMatch(/[^\r]\n/);
  });

  test("a node has its own values whatever the port's template gives", async () => {
    const { root, product } = handWritten((text) =>
      text.replace('preload = 0', 'preload = 1').replace(/\bdeviceNode\b/g, 'leaf'),
    );
    await add(product, LED);
    expect(resolved(root, 'khdf').device_info.led.device_status.device0).toMatchObject({
      preload: 0,
      permission: 0o660,
    });
  });

  test('both Makefiles build the driver, since Kbuild reads only one, and it needs no Kconfig', async () => {
    const { root, product } = handWritten();
    await add(product, LED);
    expect(read(root, `${PORT}/hdf_config/khdf/Makefile`)).toMatch(
      /\(HCS_OBJ\)\nobj-\S+ \+= \.\.\/\.\.\/board\/drivers\/led\/\n$/,
    );
    expect(read(root, `${PORT}/hdf_config/khdf/hdf_test/Makefile`)).toContain(' += ../../../board/drivers/led/\n');
    expect(read(root, `${PORT}/board/drivers/led/Makefile`)).toContain('obj-y += led_driver.o');
    expect(fs.existsSync(`${product}/board/drivers/led/Kconfig`)).toBe(false);
  });

  test('the self-test leaves out a bus that has a node and is not built', async () => {
    const { product } = handWritten();
    await add(product, deviceOf('selftest'));
    expect(read(product, 'board/drivers/selftest/Makefile')).toContain(
      'ccflags-$(CONFIG_DRIVERS_HDF_PLATFORM_GPIO) += -DCONFIG_DRIVERS_HDF_BOARD_SELFTEST_GPIO\n',
    );
  });

  test("a sound card leaves the port's own hals/audio alone", async () => {
    const { product } = handWritten();
    put(product, { 'hals/audio/BUILD.gn': 'group("hdf_audio_config") {\n}\n' });
    await add(product, deviceOf('audio'));
    expect(read(product, 'ohos.build')).toContain('/board/hals/audio:hdf_audio_config');
  });

  test('a part goes into an ohos.build that misnames its subsystem, and otherwise into a bundle.json', async () => {
    const [odd, proper] = [handWritten(), handWritten((text) => text.replace('product_heron', 'product_tern'))];
    for (const { product } of [odd, proper]) await add(product, LED);
    const bundle = 'board/drivers/led/client/bundle.json';
    expect([odd, proper].map(({ product }) => fs.existsSync(`${product}/${bundle}`))).toEqual([false, true]);
    expect(JSON.parse(read(odd.product, 'ohos.build')).parts.product_tern_led_ctl.part_deps).toEqual({
      components: ['hdf_core'],
    });
    for (const { product } of [odd, proper])
      expect(JSON.parse(read(product, 'config.json')).subsystems.at(-1)).toEqual({
        subsystem: 'product_tern',
        components: [{ component: 'product_tern_led_ctl', features: [] }],
      });
  });

  test("a chip joins the port's host, manager and type driver, and starts after them", async () => {
    const { root, product } = handWritten();
    await add(product, deviceOf('sensor', { type: 'temperature' }));
    expect(
      nodesOf(resolved(root, 'khdf').device_info.sensor).map(({ moduleName, priority }) => [moduleName, priority]),
    ).toEqual([
      ['HDF_SENSOR_MGR_AP', 100],
      ['HDF_SENSOR_TEMPERATURE', 150],
      ['BOARD_SENSOR_TEMPERATURE_ACCEL', 160],
    ]);
  });

  test("an HCS file gets another name than one of the port's", async () => {
    const { root, product } = handWritten();
    await add(product, deviceOf('touch'));
    expect(read(root, `${PORT}/hdf_config/khdf/hdf.hcs`)).toContain('"input/board_input_config.hcs"');
  });

  test("a sound card is numbered after the port's, and joins its table of paths", async () => {
    const { root, product } = handWritten((text) => text.replace('"own_name"', '"codec_service_1"'));
    put(product, {
      'hals/audio/audio_paths.json': '{\n    "theirs": []\n}\n',
      'hals/audio/BUILD.gn': 'etc("p") {\n  source = "audio_paths.json"\n}\ngroup("hdf_audio_config") {\n}\n',
    });
    const before = snapshot(root);
    await add(product, deviceOf('audio'));
    expect(Object.keys(JSON.parse(read(product, 'hals/audio/audio_paths.json')))).toEqual([
      'theirs',
      'hdf_audio_codec_primary_dev2',
    ]);
    await remove(product, 'main');
    expect(snapshot(root)).toEqual(before);
  });

  test('an inherited component is named again only for a new feature, and then keeps its own', async () => {
    const { root, product } = handWritten((text) => text.replace('"board":', '"inherit": ["list.json"], "board":'));
    const components = ['drivers_interface_sensor', 'drivers_peripheral_sensor'].map((component) => ({
      component,
      features: ['a = true'],
    }));
    put(root, { 'list.json': JSON.stringify({ subsystems: [{ subsystem: 'hdf', components }] }) });
    await add(product, deviceOf('sensor'));
    expect(JSON.parse(read(product, 'config.json')).subsystems[0].components.slice(1)).toEqual([
      {
        component: 'drivers_peripheral_sensor',
        features: ['a = true', 'drivers_peripheral_sensor_feature_model = true'],
      },
    ]);
  });

  test("on LiteOS-A the product's group builds the driver", async (context) => {
    const { root, product } = handWritten(undefined, liteOsFiles());
    const before = snapshot(root);
    for (const device of [LED, deviceOf('selftest')]) expect(await add(product, device)).toMatchObject({ status: 0 });
    expect(read(product, 'hdf_config/BUILD.gn')).toContain('config" ]\n  deps += [ "../board/drivers/led" ]\n');
    expect(read(product, 'board/drivers/selftest/BUILD.gn')).toContain('"LOSCFG_DRIVERS_HDF_BOARD_SELFTEST_GPIO"');
    const files = Object.keys(snapshot(product)).filter((file) => file.endsWith('.gn'));
    expect(run(need(context, 'gn'), ['format', '--dry-run', ...files], { cwd: product })).toMatchObject({
      status: 0,
      output: '',
    });
    expect(await refused(root, deviceOf('camera'))).toContain('a small system cannot have');
    for (const name of [LED.name, 'buses']) await remove(product, name);
    expect(snapshot(root)).toEqual(before);
  });

  test('hdf status before any add says why there is no checklist', () => {
    const { status, stderr } = hdf(handWritten().root, 'status', '--product', PORT);
    expect([status, stderr]).toEqual([2, expect.stringContaining('was written by hand')]);
  });

  test('hdf status lists the steps and the marks', async () => {
    const { product } = handWritten();
    await add(product, deviceOf('driver'));
    const { steps, marks } = JSON.parse(hdf(product, 'status', '--json').stdout);
    expect([steps.length > 0, marks.length > 0]).toEqual([true, true]);
    expect(new Set(marks.map(({ file, line }) => file + line)).size).toBe(marks.length);
  });
});

describe('what is left to the user', () => {
  const stepsOf = async (device, restyle) => (await add(handWritten(restyle).product, device)).steps.join('\n');

  test('the symbols that the defconfig lacks', async () => {
    expect(await stepsOf(deviceOf('sensor'))).toBe(`Set in ${DEFCONFIG}:\n    CONFIG_DRIVERS_HDF_SENSOR_ACCEL=y`);
    expect(await stepsOf(LED)).toBe('');
  });

  test("a Kconfig only for the core that upstream's sources test for", async () => {
    const instances = [{ id: 0, base: 4096, size: 4096 }];
    const as64 = (text) => text.replace('"arm"', '"arm64"');
    // With I3C's symbol, a kernel that has DRIVERS_HDF_TEST does not link.
    expect(await stepsOf({ kind: 'controller', name: 'c', bus: 'i3c', instances })).toBe('');
    expect(await stepsOf({ kind: 'controller', name: 'c', bus: 'hdmi', instances }, as64)).toMatch(
      /source ".*hdmi\/Kconfig"[^]*PLATFORM_HDMI=y/,
    );
  });

  test("a change to a node, a component or a parameter of the port's", async () => {
    const onRequest = (text) => text.replace('priority = 150;', 'preload = 2;');
    expect(await stepsOf(deviceOf('sensor', { type: 'temperature' }), onRequest)).toMatch(
      /device_info.hcs:\d+, set:\n +preload = 0;/,
    );
    expect(await stepsOf({ kind: 'wlan', name: 'w' })).toContain('"wifi_feature_non_hdf_driver = true"');
    const { product } = handWritten();
    put(product, { 'etc/own.para': 'a=b\nconst.telephony.slotCount=0\n' });
    const { steps } = await add(product, deviceOf('modem'));
    expect(steps.join('\n')).toMatch(
      /riladapter_host needs more[^]*caps = \["NET_ADMIN"\];[^]*own.para:2,.*\n +const.telephony.slotCount=0/,
    );
  });

  test("an edit of a file outside the product's folder", async () => {
    const { root, product } = handWritten();
    fs.moveSync(`${root}/${PORT}/hdf_config/khdf/device_info`, `${root}/device/soc/x/y`);
    fs.symlinkSync(`${root}/device/soc/x/y`, `${root}/${PORT}/hdf_config/khdf/device_info`);
    const before = snapshot(`${root}/device`);
    expect((await add(product, LED)).steps.join('\n')).toMatch(
      /Add to device\/soc\/x\/y\/device_info.hcs, in root.device_info:\n +led :: host \{/,
    );
    expect(snapshot(`${root}/device`)).toEqual(before);
    expect(read(product, 'PORTING.md')).toContain('led :: host {');

    // Once pasted, the nodes count as ours.
    const twin = handWritten();
    await add(twin.product, LED);
    put(root, { [HOSTS]: read(twin.root, HOSTS) });
    const { steps } = await add(product, OTHER_LED);
    expect(steps).toEqual([expect.stringContaining('device_alarm :: device')]);
    expect((await remove(product, LED.name)).steps[0]).toMatch(/^Take out of .*\n +device_status/);
  });
});

describe('edits', () => {
  test('remove keeps an edited source and says so, and adding again takes it up', async () => {
    const { root, product } = handWritten();
    await add(product, LED);
    edit(root, DRIVER);
    expect((await remove(product, LED.name)).warnings).toMatchObject([
      { file: DRIVER, message: expect.stringContaining('edited') },
    ]);
    expect(fs.readdirSync(`${product}/board/drivers/led`)).toEqual(['led_driver.c']);
    expect(await add(product, OTHER_LED)).toMatchObject({ status: 0 });
    expect(read(root, DRIVER)).toContain('# mine');
  });

  test('an edited node outlives other adds, and remove says what is left', async () => {
    const { root, product } = handWritten();
    await add(product, LED);
    rewrite(root, HOSTS, (text) => text.replace('"BOARD_LED";', '"BOARD_LED"; // mine'));
    await add(product, deviceOf('driver'));
    expect((await remove(product, LED.name)).steps.join('\n')).toMatch(/It was edited:\n +device_status :: device/);
    expect(read(root, HOSTS)).toContain('// mine');
  });

  test.for([
    ['hdf_config/khdf/Makefile', (text) => text.replace(/obj-\S+(.*led)/, 'obj-y$1')],
    ['hdf_config/khdf/hdf.hcs', (text) => `<<<<<<< HEAD\n${text}`],
    ['config.json', (text) => text.replace(/\}\n$/, ',}')],
    ['hdf_config/khdf/device_info/device_info.hcs', (text) => text.replace('led ::', 'leds ::')],
  ])('remove says what it could not find in a rewritten %s', async ([file, change]) => {
    const { product } = handWritten();
    await add(product, LED);
    rewrite(product, file, change);
    expect((await remove(product, LED.name)).steps[0]).toContain(`Take out of ${PORT}/${file}`);
  });

  test('an edited node that must change is given its new values, and stays ours', async () => {
    const { root, product } = handWritten();
    for (const name of ['one', 'two']) await add(product, { kind: 'audio', name });
    rewrite(root, HOSTS, (text) => text.replace('"audio_two_card";', '$& // mine'));
    expect((await remove(product, 'one')).steps).toEqual([
      expect.stringMatching(/does not work until[^]*card_two[^]*primary_dev0/),
    ]);
    expect((await remove(product, 'two')).steps[0]).toContain('device_card_two');
  });

  test("the user's lines around ours stay where they are", async () => {
    const { root, product } = handWritten();
    const theirs = (text) => text.replace(/ {4}\}\n\}\n$/, '        late :: host { hostName = "late"; }\n$&');
    const expected = theirs(bytes(root, HOSTS));
    await add(product, LED);
    rewrite(root, HOSTS, theirs);
    await remove(product, LED.name);
    expect(bytes(root, HOSTS)).toBe(expected);
  });

  test('a pin that was changed by hand in an added device is taken', async () => {
    const { root, product } = handWritten();
    await add(product, LED);
    rewrite(root, `${PORT}/hdf_config/khdf/led/status_config.hcs`, (text) => text.replace('= 77', '= 78'));
    expect(await refused(root, OTHER_LED)).toContain('GPIO 78');
  });

  test('a record cannot have a file outside the product edited', async () => {
    const { root, product } = handWritten();
    await add(product, LED);
    const record = JSON.parse(read(product, '.hdf-added.json'));
    record.grafts.push({ type: 'statement', file: `../../../${DEFCONFIG}`, lines: ['CONFIG_DRIVERS_HDF=y'] });
    put(product, { '.hdf-added.json': JSON.stringify(record) });
    expect(await remove(product, LED.name)).toMatchObject({ status: 0 });
    expect(read(root, DEFCONFIG)).toBe(handWrittenFiles()[DEFCONFIG]);
  });
});

describe('refusals', () => {
  test.for([
    [{ ...LED, gpio: 'GPIO0_B6' }, `GPIO0_B6 is taken, at ${PORT}/hdf_config/khdf/input/input_config.hcs:5`],
    [{ ...LED, name: 'key' }, `the service hdf_led_key is taken, at ${HOSTS}:`],
    [{ kind: 'hdi', name: 'lamp' }, 'the module liblamp_driver.z.so is taken'],
    [deviceOf('sensor', { i2c: '', spi: { bus: 0 } }), 'SPI 0 is not a declared bus'],
    [{ ...LED, gpoi: 1 }, 'unknown key'],
    [{ kind: 'lde', name: 'a' }, 'unknown kind'],
  ])('%j', async ([device, message]) => {
    expect(await refused(handWritten().root, device)).toContain(message);
  });

  test.for([
    ['a node of our module', (text) => text.replace('HDF_KEY', 'BOARD_LED'), 'the module BOARD_LED is taken'],
    [
      'a node of our name',
      (text) => text.replace('input_config {', 'led_status_config {'),
      "would change the port's root.led_status_config",
    ],
    ['our match_attr', (text) => text.replaceAll('key0', 'board_led_status'), 'board_led_status'],
    ['HCS that does not compile', (text) => text.replace('gpioNum = 14;', 'gpioNum = ;'), 'expected a value'],
    [
      'a vibrator on our pin',
      (text) => text.replace('HDF_KEY', 'HDF_LINEAR_VIBRATOR').replace('gpioNum = 14;', 'busType = 1; busNum = 77;'),
      'is taken',
    ],
    ['no GPIO', (text) => text.replace(/gpio(?!Num)/gi, 'x'), 'the port has no node for it'],
    ['LiteOS-M', (text) => text.replace('"standard"', '"mini"'), 'LiteOS-M'],
  ])('a port with %s', async ([, restyle, message]) => {
    expect(await refused(handWritten(restyle).root, LED)).toContain(message);
  });

  test('a module that a source of the board has, though no node names it', async () => {
    const { root } = handWritten();
    put(root, {
      'device/board/heron/tern/own.c': 'struct HdfDriverEntry e = {\n.moduleName = "BOARD_LED" };\nHDF_INIT(e);\n',
    });
    expect(await refused(root, LED)).toContain('the module BOARD_LED is taken, at device/board/heron/tern/own.c:2');
  });

  test("a name twice, and the removal of one of the port's own drivers", async () => {
    const { root, product } = handWritten();
    await add(product, LED);
    expect(await refused(root, { ...OTHER_LED, name: LED.name })).toContain('status');
    expect((await remove(product, 'key')).errors[0].help).toContain('removed by hand');
  });

  test('a generated port that lost its description is not taken for hand-written', async () => {
    const root = written(planOf());
    fs.removeSync(`${root}/${PRODUCT}/hdf-board.yaml`);
    expect((await add(`${root}/${PRODUCT}`, LED)).errors[0].message).toBe('is missing from a generated port');
  });
});

test("the release is the flag's, the tree's, the recorded one, or a guess that is said", async () => {
  const releaseOf = async (prepare, options) => {
    const { root, product } = handWritten();
    prepare(root);
    const { warnings } = await add(product, LED, options);
    expect((await add(product, OTHER_LED, options)).warnings).toEqual([]);
    return [JSON.parse(read(product, '.hdf-added.json')).release, warnings.length];
  };
  const bare = (root) => fs.removeSync(`${root}/build`);
  const withSign = (root) => bare(root) ?? rewrite(root, USER_HOSTS, (text) => text.replace('own_host', 'wpa_host'));
  expect(await releaseOf(() => undefined)).toEqual(['6.1', 0]);
  expect(await releaseOf(bare, { release: '7.0' })).toEqual(['7.0', 0]);
  expect(await releaseOf(bare)).toEqual(['4.1', 1]);
  expect(await releaseOf(withSign)).toEqual(['5.0', 1]);
  expect(await releaseOf((root) => put(root, { 'build/version.gni': 'api_version = "12"' }))).toEqual(['5.0', 1]);
});
