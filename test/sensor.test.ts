import { describe, expect, test } from 'vitest';
import { describe as parse } from '../generators/board/plan.js';
import { resolvePort } from '../generators/board/port.js';
import { sensor } from '../generators/sensor/kind.js';
import { conversion } from '../generators/sensor/samples.js';
import { TYPES } from '../generators/sensor/types.js';
import { gather } from '../lib/contribution.js';
import { Source } from '../lib/description/source.js';
import { BOARD, NAMES, CHECKOUT, filesOf, flat, mistakesIn, planOf, problemsOf, PRODUCT, read } from './helpers.js';

const I2C = 'i2c: { bus: 1, address: 0x68 }';
const WIDE = 'i2c: { bus: 1, address: 0x68, registerBytes: 2 }';
const SPI = 'spi: { bus: 0, chipSelect: 1 }';
const ID = 'id: { register: 0, value: 0xd1 }';
const ACCEL = `type: accelerometer, chip: bmi160, ${I2C}`;
const sensors = (...each) =>
  `buses: { i2c: [1], spi: [{ bus: 0, chipSelects: 2 }] }\ndevices:\n${each.map((keys, n) => `  - { kind: sensor, name: s${n}, ${keys} }\n`).join('')}`;
const HCS = `${PRODUCT}/hdf_config/khdf/sensor/s0_config.hcs`;
const hcsOf = (keys) => flat(filesOf(sensors(keys))[HCS].replace(/\/\*.*?\*\//gs, ''));
const rows = (hcs, name) => new RegExp(`${name}SeqConfig = \\[(.*?)\\];`).exec(hcs)[1].match(/\w+/g).map(Number);
const todos = (files) =>
  Object.keys(files).filter((file) => /\.(c|h|hcs)$/.test(file) && files[file].includes('TODO(port)'));
const modules = (files, file = 'khdf/device_info/device_info.hcs') =>
  [...files[`${PRODUCT}/hdf_config/${file}`].matchAll(/priority = (\d+);\s+moduleName = "(.*sensor.*)"/gi)].map(
    ([, priority, module]) => `${priority} ${module}`,
  );

function smallFiles(each) {
  const description = parse(Source.parse(NAMES + sensors(...each), 'board.yaml'));
  const placed = description.devices.map((device, index) => ({ device, path: ['devices', index] }));
  const files = gather(sensor.combine(placed, resolvePort({ ...description, system: 'small' })), 'files');
  return Object.fromEntries(files.map(({ path, content }) => [path, content]));
}

describe('sequences', () => {
  test('steps become rows, and a wait the delay of the row before it', () => {
    const steps = 'wait 2, 0x7e=0xb6, wait 5 ms, 0x40=8 mask 0x0f, check 3=0x10 mask 0x30, wait 4095, wait 1';
    // prettier-ignore
    expect(rows(hcsOf(`${ACCEL}, init: [${steps}]`), 'init')).toEqual([
      0, 0, 0, 0, 2, 0, 0, 0, 0, 0,
      0x7e, 0xb6, 0xff, 1, 5, 2, 0, 0, 0, 0,
      0x40, 8, 0x0f, 1, 0, 4, 1, 0, 0, 0,
      3, 0x10, 0x30, 1, 4095, 3, 0, 0, 0, 0,
      0, 0, 0, 0, 1, 0, 0, 0, 0, 0,
    ]);
  });

  test.for([
    [I2C, 'send 0x10', [0x10, 0, 0xff, 0]],
    [I2C, 'send 0x00 0x24', [0, 0x24, 0xff, 1]],
    [I2C, 'send 0x01 0xc8 0x10', [0x01c8, 0x10, 0xff, 1]],
    [WIDE, '0x0120=1', [0x120, 1, 0xff, 1]],
    [SPI, '0xf4=0x27', [0x74, 0x27, 0xff, 1]],
    [SPI, 'send 0xf4 0x27', [0xf4, 0x27, 0xff, 1]],
    ['spi: { bus: 0, readBits: 0, writeBits: 0x80 }', '0x10=1', [0x90, 1, 0xff, 1]],
  ])('with %s, %s', ([bus, step, row]) => {
    expect(rows(hcsOf(`type: light, ${bus}, enable: [${step}]`), 'enable').slice(0, 4)).toEqual(row);
  });

  test('ten steps fit, each with a wait', () => {
    expect(rows(hcsOf(`${ACCEL}, init: [${'1=1, wait 1, '.repeat(10)}]`), 'init')).toHaveLength(100);
  });
});

describe('samples', () => {
  test.for([
    ['accelerometer', 'scale: 1/16384', 'multiplier = 15625; divisor = 256; offset = 0;', 2],
    ['gyroscope', 'scale: 1/16.4', 'multiplier = 2500; divisor = 41;', 1998],
    ['temperature', 'format: u16be, scale: 175/65535, offset: -45', 'divisor = 13107; offset = 0xfffffe3e;', 130],
    ['barometer', 'format: s24le, scale: 1/4096', 'valueBytes = 3; isSigned = true; isBigEndian = false;', 2048],
    ['proximity', 'format: u8, threshold: 40', 'threshold = 40;', 5],
  ])('%s with %s', ([type, data, expected, range]) => {
    const hcs = hcsOf(`type: ${type}, ${I2C}, data: { register: 0x12, ${data} }`);
    expect(hcs).toContain(expected);
    expect(hcs).toContain(`maxRange = ${range};`);
  });

  test.for([
    [[], [1, 2, 3]],
    [
      ['-y', 'x', 'z'],
      [-2, 1, 3],
    ],
    [
      ['z', '-x', '+y'],
      [3, -1, 2],
    ],
  ])('mounted as %j, the chip’s 1, 2, 3 become %j', ([mounting, expected]) => {
    const row = conversion(mounting);
    const turned = [];
    for (const axis of [0, 1, 2]) turned[row[3 + axis]] = (row[axis] ? -1 : 1) * (axis + 1);
    expect(turned).toEqual(expected);
  });
});

describe('the port', () => {
  test('with data nothing is left to write; without, one function', () => {
    expect(todos(filesOf(sensors(`${ACCEL}, data: { register: 0x12 }`)))).toEqual([]);
    const files = filesOf(sensors(ACCEL));
    expect(todos(files)).toEqual([`${BOARD}/drivers/sensor_accel_bmi160/accel_bmi160.c`]);
    expect(files[`${PRODUCT}/PORTING.md`]).toMatch(/Add `id`.*Add the steps that wake the chip/);
  });

  test('one chip is two sensors, which start in order after their types and one manager', () => {
    const files = filesOf(sensors(`${ACCEL}, ${ID}`, `type: gyroscope, chip: bmi160, ${I2C}`, 'type: gravity'));
    expect(modules(files)).toEqual([
      '100 HDF_SENSOR_MGR_AP',
      '110 HDF_SENSOR_ACCEL',
      '120 BOARD_SENSOR_ACCEL_BMI160',
      '110 HDF_SENSOR_GYRO',
      '121 BOARD_SENSOR_GYRO_BMI160',
      '122 HDF_SENSOR_GRAVITY',
    ]);
    expect(modules(files, 'uhdf/device_info.hcs')).toEqual(['100 libsensor_driver.z.so']);
  });

  test("only an I2C chip with an id is shown to upstream's probe", () => {
    expect(hcsOf(`${ACCEL}, ${ID}`)).not.toContain('chipConfig');
    for (const keys of [ACCEL, `type: barometer, ${SPI}, ${ID}`])
      expect(hcsOf(keys)).toContain('sensorBusConfig { busType = 255; regBigEndian = 0; } chipConfig {');
  });

  test('the board’s files do not depend on a product’s values', () => {
    const [one, other] = [
      `${ACCEL}, ${ID}`,
      `type: accelerometer, chip: bmi160, ${SPI}, mounting: [y, -x, z], init: [1=1]`,
    ].map((keys) => Object.entries(filesOf(sensors(keys))).filter(([file]) => file.startsWith(`${BOARD}/drivers`)));
    expect(one).toEqual(other);
  });

  test.for(['standard', 'small'])('every type has short lines and symbols in a %s system', (system) => {
    const own = { hall: 'hall: { gpio: 3 }', gravity: '', ppg: `${I2C}, ppg: { gpio: 4 }` };
    const all = Object.keys(TYPES).map((type) => `type: ${type}, chip: ${'c'.repeat(23)}, ${own[type] ?? I2C}`);
    // A small system's buses come from controllers, so its drivers are planned alone.
    const files = system === 'small' ? smallFiles(all) : filesOf(sensors(...all));
    const lines = Object.entries(files).flatMap(([file, text]) =>
      /sensor.*\.(c|h|hcs)$/.test(file) ? text.split('\n') : [],
    );
    expect(lines.filter((line) => line.length > 120)).toEqual([]);
    const symbols = Object.values(files).flatMap((text) => text.match(/(?<=^config )\w+/gm) ?? []);
    expect(Math.max(...symbols.map(({ length }) => length))).toBe(60);
    expect(symbols.includes('DRIVERS_HDF_SENSOR_HUMIDITY')).toBe(system === 'small');
  });

  test('a chip on SPI can have any chip select, on any kernel', () => {
    const plan = planOf(sensors(`type: light, ${SPI}`), 'kernel={ source: k, version: 6.1 }');
    expect(plan.warnings.map(({ key }) => key)).not.toContain('devices.0.spi.chipSelect');
  });

  test('the manual has every type', () => {
    const manual = read(CHECKOUT, 'docs/sensor.md');
    expect(Object.keys(TYPES).filter((type) => !manual.includes(`| \`${type}\``))).toEqual([]);
  });
});

test.for([
  [['type: gas, ' + I2C], '0.type', 'no release builds'],
  [['type: light'], '0.i2c', 'on no bus'],
  [[`${ACCEL}, ${SPI}`], '0.spi', 'on I2C too'],
  [['type: light, i2c: { bus: 2, address: 0x23 }'], '0.i2c.bus', 'not a declared bus'],
  [['type: light, spi: { bus: 0, chipSelect: 2 }'], '0.spi.chipSelect', 'no chip select 2'],
  [[ACCEL, `type: accelerometer, ${SPI}`], '1.type', 'serves one accelerometer'],
  [[ACCEL, `type: gyroscope, ${I2C}`], '1.i2c.address', 'taken by the chip of "s0"'],
  [
    [`type: light, chip: a, ${SPI}`, 'type: proximity, chip: a, spi: { bus: 0, chipSelect: 1, mode: 3 }'],
    '1.spi',
    'another mode',
  ],
  [['type: gravity'], '0.type', 'from an accelerometer'],
  [['type: hall'], '0.hall', 'when a pin changes'],
  [[`type: hall, hall: { gpio: 3 }, ${I2C}`], '0.i2c', 'no registers'],
  [['type: hall, hall: { gpio: 3, secondGpio: 3 }'], '0.hall.secondGpio', 'is taken'],
  [[`${ACCEL}, ppg: { gpio: 3 }`], '0.ppg', 'for the type ppg'],
  [[`type: light, chip: ${'c'.repeat(24)}, ${I2C}`], '0.chip', 'not allowed'],
  [[`${ACCEL}, maxPeriod: 2148`], '0.maxPeriod', 'not allowed'],
  [[`${ACCEL}, minPeriod: 2000`], '0.minPeriod', 'above maxPeriod'],
  [[`${ACCEL}, mounting: [x, -x, z]`], '0.mounting', 'each of x, y and z'],
  [[`type: light, ${I2C}, mounting: [x, y, z]`], '0.mounting', 'no axes'],
  [[`${ACCEL}, id: { register: 0x100, value: 1 }`], '0.id.register', 'too wide'],
  [[`${ACCEL}, id: { register: 0, value: 0x100 }`], '0.id.value', 'not allowed'],
  [[`type: light, ${SPI}, id: { register: 0, value: 0xff }`], '0.id.value', 'no chip reads the same'],
  [[`${ACCEL}, init: [${'1=1, '.repeat(11)}]`], '0.init', 'has 11 steps'],
  [[`${ACCEL}, init: ['1=1 */']`], '0.init.0', 'not allowed'],
  [[`${ACCEL}, init: [010=1]`], '0.init.0', 'not allowed'],
  [[`${ACCEL}, init: [wait 4096]`], '0.init.0', 'more than 4095'],
  [[`${ACCEL}, init: [1=0x100]`], '0.init.0', 'to one byte'],
  [[`${ACCEL}, init: [1=0x18 mask 0x0f]`], '0.init.0', 'outside the mask'],
  [[`${ACCEL}, init: [check 1=0 mask 0]`], '0.init.0', 'no bits'],
  [[`${ACCEL}, init: [send 0x2400]`], '0.init.0', 'takes bytes'],
  [[`${ACCEL}, init: [send 0 1 2]`], '0.init.0', 'drops the first'],
  [[`type: light, ${SPI}, enable: [check 1=1]`], '0.enable.0', 'checks a zero'],
  [[`type: light, ${SPI}, disable: [1=1 mask 1]`], '0.disable.0', 'clears the bits'],
  [[`type: light, ${WIDE}, init: [0x0010=1]`], '0.init.0', 'below 0x100'],
  [[`type: light, ${WIDE}, init: [0x0110=1 mask 1]`], '0.init.0', 'one-byte address'],
  [[`${ACCEL}, data: { register: 1, scale: 1/0 }`], '0.data.scale', 'zero'],
  [[`${ACCEL}, data: { register: 1, scale: 3000 }`], '0.data.scale', '31 bits'],
  [[`${ACCEL}, data: { register: 1, offset: -3000 }`], '0.data.offset', '31 bits'],
  [[`${ACCEL}, data: { register: 1, shift: 16 }`], '0.data.shift', 'leaves nothing'],
  [[`${ACCEL}, data: { register: 1, threshold: 1 }`], '0.data.threshold', 'type proximity'],
  [[`type: proximity, ${I2C}, data: { register: 1, format: u8, threshold: 256 }`], '0.data.threshold', 'so high'],
])('%j is refused at %s', ([devices, key, message]) => {
  expect(problemsOf(() => planOf(sensors(...devices)))).toMatchObject([
    { key: `devices.${key}`, message: expect.stringContaining(message) },
  ]);
});

test.for([
  [`type: light, ${I2C}`, 'extendAlsRegConfig', 'extendRegConfig', 'no node "extendAlsRegConfig"'],
  ['type: hall, hall: { gpio: 3 }', 'delayedTime', 'delay', 'no attribute "delayedTime"'],
  [`type: light, ${SPI}`, 'bitsPerWord', 'bits', 'no attribute "bitsPerWord"'],
  [ACCEL, '1000000000', '3000000000', 'signed 32-bit'],
  [`${ACCEL}, ${ID}`, '0xd1', '0x01d1', 'reads one byte'],
  [`${ACCEL}, init: [1=1]`, 'SeqConfig = [', `SeqConfig = [${'0, '.repeat(100)}`, 'before OpenHarmony 7.0'],
])('hdf check finds a hand edit of %s: %s', ([keys, from, to, message]) => {
  const plan = planOf(sensors(keys));
  const files = plan.files.map((file) =>
    file.path === HCS ? { ...file, content: file.content.replace(from, to) } : file,
  );
  expect(mistakesIn({ ...plan, files })).toMatchObject([
    { rule: 'sensor-config', message: expect.stringContaining(message) },
  ]);
});

test("a sensor can be on a native SPI bus, even on a kernel where upstream's SPI adapter does not compile", () => {
  const devices = `devices:
  - { kind: controller, name: spi, bus: spi, instances: [{ id: 0, base: 0x10000000, size: 0x1000, count: 2 }] }
  - { kind: sensor, name: a, type: barometer, spi: { bus: 0, chipSelect: 1 } }`;
  expect(planOf(devices).warnings).toEqual([]);
  expect(planOf(devices, 'kernel={ source: kernel/linux/own, version: 6.1 }').warnings).toEqual([]);
});
