import { describe, expect, test } from 'vitest';
import { BOARD, contents, filesOf, flat, planOf, problemsOf, PRODUCT } from './helpers.js';

const devices = (...each) => `devices:\n${each.map((keys) => `  - { ${keys} }\n`).join('')}`;
const driver = (name, keys = '') => `kind: driver, name: ${name}, ${keys}`;
const fan = (keys) => devices(driver('fan', keys));
const FOLDER = `${BOARD}/drivers/misc_fan`;
const HCS = `${PRODUCT}/hdf_config/khdf/misc/misc_fan_config.hcs`;
const deviceInfo = (files) => flat(files[`${PRODUCT}/hdf_config/khdf/device_info/device_info.hcs`]);
const under = (files, folder) => Object.fromEntries(Object.entries(files).filter(([file]) => file.startsWith(folder)));
const refusals = (...args) => problemsOf(() => planOf(...args)).map(({ key, message }) => `${key}: ${message}`);

describe('loading', () => {
  test('a name is enough for a published driver and its client', () => {
    const files = filesOf(fan());
    expect(deviceInfo(files)).toContain(
      'hostName = "misc_host"; priority = 100; device_misc_fan :: device { device0 :: deviceNode { policy = 2; priority = 100; moduleName = "BOARD_MISC_FAN"; serviceName = "fan_service"; }',
    );
    expect(files[HCS]).toBeUndefined();
    expect(files[`${PRODUCT}/PORTING.md`]).toContain('/vendor/bin/misc_fan_ctl fan_service');
  });

  test('each key reaches the device node, with the permission in octal', () => {
    const files = filesOf(fan('host: my_host, priority: 7, preload: 2, permission: 0664, service: cooler'));
    expect(deviceInfo(files)).toMatch(/"my_host".*priority = 7; preload = 2; permission = 0664; .* "cooler"/);
    // It is not there until it is requested.
    expect(files[`${PRODUCT}/PORTING.md`]).not.toMatch(/`dev_mgr`.*`cooler`/);
  });

  test.for([0, 1])('policy %i has no client', (policy) => {
    const files = filesOf(fan(`policy: ${policy}`));
    expect(under(files, `${FOLDER}/client`)).toEqual({});
    expect(deviceInfo(files).includes('fan_service')).toBe(policy === 1);
  });

  test("another kind's host keeps its priority, whichever comes first", () => {
    const [audio, guest] = ['kind: audio, name: card', driver('fan', 'host: audio_host')];
    for (const text of [devices(audio, guest), devices(guest, audio)])
      expect(deviceInfo(filesOf(text))).toContain('"audio_host"; priority = 110;');
    expect(deviceInfo(filesOf(fan('host: platform_host')))).toContain('"platform_host"; priority = 50;');
  });

  test("a driver named for another kind has none of that kind's files", () => {
    const files = filesOf(devices('kind: led, name: status, gpio: 3', driver('led'), driver('codec')));
    expect(deviceInfo(files)).toMatch(/"BOARD_LED".*"BOARD_MISC_LED"/);
  });

  test.for([
    ['permission: 0664', 'permission', 'Linux ignores'],
    ['preload: 1', 'preload', 'loads at boot'],
    ['preload: 2, policy: 1', 'preload', 'nothing in this port requests'],
    ['host: platform_host, priority: 5, settings: [{ name: a, type: gpio, value: 3 }]', 'priority', 'before the GPIO'],
  ])('%s gets a warning', ([keys, key, message]) => {
    expect(planOf(fan(keys)).warnings).toMatchObject([
      { key: `devices.0.${key}`, message: expect.stringContaining(message) },
    ]);
  });

  test('a small system heeds the permission, and builds with GN', () => {
    const plan = planOf(fan('permission: 0664'), 'system=small');
    expect(plan.warnings.filter(({ key }) => key?.startsWith('devices'))).toEqual([]);
    expect(plan.files.find(({ path }) => path === `${FOLDER}/BUILD.gn`).content).toContain('misc_fan_handlers.c');
  });
});

describe('settings', () => {
  test.for([
    ['value: 0XFF', '0xff'],
    ['type: int8, value: -0x80', '-128'],
    ['type: int64, value: -9223372036854775808', '-9223372036854775808'],
    ['type: uint64, value: 9223372036854775807', '9223372036854775807'],
    ['type: uint64, value: 0xfffffffffffffffe', '-2 /* 0xfffffffffffffffe */'],
    ['type: bool, values: [yes, False]', '[true, false]'],
    ['type: gpio, values: [GPIO1_C4]', '[52 /* GPIO1_C4 */]'],
    ['type: string, value: 010', '"010"'],
    [`type: string, values: ['', 'a "b" */ 风']`, '["", "a \\"b\\" */ 风"]'],
  ])('%s is %s in HCS', ([keys, hcs]) => {
    expect(filesOf(fan(`settings: [{ name: my-value, ${keys} }]`))[HCS]).toContain(` myValue = ${hcs};`);
  });

  test('what a string can hold follows the release', () => {
    const text = (value) => fan(`settings: [{ name: a, type: string, value: '${value}' }]`);
    expect(filesOf(text('a\\'), 'release=4.1')[HCS]).toContain('a = "a\\";');
    expect(refusals(text('a"'), 'release=4.1')).toEqual([expect.stringContaining('cannot hold a double quote')]);
    expect(refusals(text('a\\'))).toEqual([expect.stringContaining('cannot hold a backslash')]);
  });

  test.for([
    ['6.1', 'say "a", '],
    ['4.1', 'a, b\\'],
  ])('in %s a long list is broken between its strings, never inside one', ([release, text]) => {
    const values = Array(40).fill(`'${text}x${release === '4.1' ? '\\' : ''}'`);
    const hcs = filesOf(fan(`settings: [{ name: a, type: string, values: [${values}] }]`), `release=${release}`)[HCS];
    const lines = hcs.split('\n').filter((line) => line.includes('x'));
    expect(lines.filter((line) => line.length > 120 || !/x\\?",?$/.test(line))).toEqual([]);
    expect(lines.length).toBeGreaterThan(2);
  });

  test("the board's files are the same whatever a product sets", () => {
    const port = (keys, values) =>
      filesOf(
        devices(
          driver('fan', `${keys}, settings: [{ name: a, values: ${values} }]`),
          driver('b', 'uses: [fan], preload: 2'),
        ),
      );
    const [one, other] = [port('preload: 2', '[1]'), port('host: x_host, priority: 1, service: z', '[2, 3]')];
    expect(under(other, `${BOARD}/drivers`)).toEqual(under(one, `${BOARD}/drivers`));
    expect(other[HCS.replace('fan', 'b')]).toContain('fanService = "z";');
  });
});

describe('sources', () => {
  const name = (letter, length) => letter.repeat(length);
  const fields = `[{ name: ${name('a', 24)}, type: uint64, maxLength: 100 }, { name: ${name('b', 24)}, type: string, maxLength: 1000 }, { name: ${name('c', 24)}, type: bool }]`;
  const longest = devices(
    driver(
      name('d', 32),
      `uses: [${name('u', 32)}], settings: [{ name: ${name('s', 24)}, type: string, values: [a] }],
      commands: [{ name: ${name('m', 24)}, inputs: ${fields}, outputs: ${fields} }, { name: ${name('n', 24)}, outputs: ${fields} }],
      events: [{ name: ${name('e', 24)}, fields: ${fields} }]`,
    ),
    driver(name('u', 32)),
  );

  test('the longest names keep within 120 columns, and only the handlers have marks', () => {
    const sources = Object.entries(contents(planOf(longest))).filter(([file]) => /misc_.*\.[ch]$/.test(file));
    expect(sources.flatMap(([, text]) => text.split('\n')).filter((line) => line.length > 120)).toEqual([]);
    const marked = sources.filter(([, text]) => text.includes('TODO')).map(([file]) => file.split('_').at(-1));
    expect(marked).toEqual(['handlers.c', 'handlers.c']);
  });

  test("the client's sbuf holds the largest reply, padding and lengths included", () => {
    const outputs = '[{ name: a, type: uint8 }, { name: b, type: int64 }, { name: c, type: string, maxLength: 300 }]';
    const files = filesOf(fan(`commands: [{ name: get, outputs: ${outputs} }]`));
    expect(files[`${FOLDER}/client/misc_fan_ctl.c`]).toContain(`#define REPLY_SIZE ${4 + 8 + 4 + 304}\n`);
    expect(files[`${FOLDER}/misc_fan_protocol.h`]).toContain(`size_t size = ${4 + 8 + 4};`);
  });
});

describe('refusals', () => {
  const setting = (keys) => `settings: [{ ${keys} }]`;
  const inputs = (fields) => `commands: [{ name: go, inputs: [${fields}] }]`;
  test.for([
    ['policy: 0, commands: [{ name: go }]', 'commands: with policy 0'],
    ['policy: 0, service: x', 'service: with policy 0'],
    ['policy: 0, preload: 2', 'preload: with policy 0'],
    ['policy: 1, events: [{ name: gone }]', 'events: with policy 1'],
    ['policy: 1, permission: 0660', 'permission: with policy 1'],
    ['permission: 664', 'permission: "664" is not allowed'],
    ['host: root', 'host: "root" is not allowed'],
    ['service: dev_mgr', "service: the service dev_mgr is named like one of OpenHarmony's own"],
    [setting('name: a'), 'settings.0: a has no value'],
    [setting('name: a, value: 1, values: [1]'), 'settings.0: a has both'],
    [setting('name: a, value: -1'), 'settings.0.value: "-1" is no uint32'],
    [setting('name: a, value: 010'), 'settings.0.value: "010" is no uint32'],
    [setting('name: a, type: int8, values: [127, 128]'), 'settings.0.values.1: "128" is no int8'],
    [setting('name: a, type: uint64, value: 0x10000000000000000'), 'is no uint64'],
    [setting('name: a, type: bool, value: 2'), 'is no bool'],
    [setting('name: a, type: gpio, value: 70000'), 'is not a pin'],
    [setting('name: a, type: gpio, values: [52, GPIO1_C4]'), 'values.1: GPIO1_C4 is taken'],
    [setting('name: a, type: string, value: "a\\nb"'), 'settings.0.value: "a\\nb" is not allowed'],
    [setting('name: root, value: 1'), 'root is a keyword of HCS'],
    [setting('name: current, value: 1'), 'current is a macro'],
    ['settings: [{ name: a, values: [1] }, { name: a-count, value: 1 }]', 'aCount is the length of the list a'],
    [inputs('{ name: errno }'), 'inputs.0.name: errno is a macro'],
    [inputs('{ name: default }'), 'default is a keyword'],
    [inputs('{ name: myRate }, { name: my_rate }'), 'inputs.1.name: myrate is listed twice'],
    [inputs('{ name: a, type: bool, maxLength: 2 }'), 'a bool cannot be a list'],
    [inputs('{ name: a, maxLength: 4096 }'), 'inputs: these take up to 16388 bytes'],
    ['commands: [{ name: h-z }]', 'its method HZ is all capitals'],
    ['uses: [pump]', 'uses.0: no device of kind driver is named pump'],
    ['uses: [fan]', 'cannot use itself'],
  ])('%s', ([keys, message]) => {
    expect(refusals(fan(keys))).toEqual([expect.stringContaining(message)]);
  });

  test.for([
    [driver('a', 'service: hdf_led_b'), 'kind: led, name: b, gpio: 3', 'the service hdf_led_b is taken'],
    [driver('a1'), driver('a-1'), 'has the C name MiscA1Start too'],
    [driver('a', 'events: [{ name: start }]'), driver('a-send'), 'has the C name MiscASendStart too'],
    [driver('a', 'uses: [b]'), driver('b', 'uses: [a]'), 'b uses a in turn'],
    [driver('a', 'uses: [b]'), driver('b', 'policy: 0'), 'b publishes no service'],
    [driver('a', 'uses: [b]'), driver('b', 'host: b_host'), 'only of the services in its own host'],
    [driver('a', 'uses: [b]'), driver('b', 'host: platform_host, preload: 2'), 'only of the services in its own host'],
    [driver('a', 'uses: [b], settings: [{ name: b-service, value: 1 }]'), driver('b'), 'the name of the service of b'],
  ])('%s beside %s', ([one, other, message]) => {
    expect(refusals(devices(one, other))[0]).toContain(message);
  });

  test('a driver of another host can be used if it is sure to have started', () => {
    const files = filesOf(
      devices(
        driver('fan', 'uses: [a]'),
        driver('a', 'host: platform_host'),
        driver('b', 'host: b_host, preload: 2, uses: [fan]'),
      ),
    );
    expect(files[`${FOLDER}/Makefile`]).toContain('hdf_port/misc_a');
  });
});
