import { expect, test } from 'vitest';
import { BOARD, filesOf, planOf, problemsOf, PRODUCT, settings } from './helpers.js';

const ALL = `{ i2c: [1], spi: [{ bus: 0, chipSelects: 2 }], uart: { tty: ttyS, ports: [3] },
  adc: [{ device: 0, channels: 2 }], pwm: [0], rtc: true, watchdog: [0], sdio: [2] }`;
const port = (keys = '', buses = ALL, others = '') =>
  `buses: ${buses}\ndevices: [${others}{ kind: selftest, name: t, ${keys} }]\n`;
const EVERYTHING = `gpio: [{ input: 1, output: 2 }, { input: GPIO0_A3, expect: high }],
  i2c: [{ bus: 1, address: 0x50, send: [0x0f], expect: [0x33] }], spi: [{ bus: 0, chipSelect: 1, send: [0xa5] }],
  uart: [{ port: 3 }], adc: [{ device: 0, channel: 1, min: 1, max: 2 }], rtc: { set: true, alarm: true },
  watchdog: [{ id: 0 }], sdio: [{ host: 2, vendorId: 1, deviceId: 2 }]`;

/** Each node of the HCS as its attributes. */
const checksOf = (files) =>
  [...files[`${PRODUCT}/hdf_config/khdf/selftest/t_config.hcs`].matchAll(/check_\d+ \{(.*?)\}/gs)].map(([, body]) =>
    Object.fromEntries([...body.matchAll(/(\w+) = "?(.*?)"?;/gs)].map(([, key, value]) => [key, value])),
  );
const driverOf = (files) => Object.entries(files).filter(([file]) => file.startsWith(`${BOARD}/drivers/selftest/`));

test('with only a name, nothing is written, driven or started, and the rest is called skipped', () => {
  const checks = checksOf(filesOf(port()));
  expect(new Set(checks.flatMap((check) => check.test ?? []))).toEqual(
    new Set(['rtc_time', 'uart_open', 'i2c_open', 'spi_open', 'adc_read']),
  );
  expect(checks.filter((check) => check.skip).map(({ label }) => label)).toEqual([
    ...['gpio', 'watchdog 0 time-out and feed', 'rtc set', 'rtc alarm', 'uart 3 loopback', 'i2c 1 read'],
    ...['spi 0.0 transfer', 'spi 0.1 transfer', 'sdio 2', 'pwm 0'],
  ]);
});

test('every check names a test of the driver, with the numbers that it needs', () => {
  const files = filesOf(port(EVERYTHING));
  const rows = driverOf(files).flatMap(([, text]) => [...text.matchAll(/\{ "(\w+)", \w+, \{ (.*?) \} \}/g)]);
  const needs = new Map(rows.map(([, name, list]) => [name, list.match(/(?<=")\w+/g) ?? []]));
  const checks = checksOf(files).filter((check) => check.test);
  expect(new Set(checks.map((check) => check.test))).toEqual(new Set(needs.keys()));
  for (const check of checks) expect(Object.keys(check)).toEqual(expect.arrayContaining(needs.get(check.test)));
  expect(checks).toContainEqual({ label: 'gpio 3 level', test: 'gpio_level', input: '3', level: '1' });
  expect(checks.find((check) => check.test === 'spi_transfer')).toMatchObject({ chipSelect: '1', expect: '[0xa5]' });
});

test("no check is warned of, since the board's adapters have none of upstream's faults", () => {
  expect(planOf(port(EVERYTHING)).warnings).toEqual([]);
});

test("on LiteOS-A each ADC channel is read, and the console's UART is left alone", () => {
  const small = (keys) => `system: small\nliteos: { console: { uart: 3, base: 0x1000, irq: 40 } }\n${port(keys)}`;
  const hcs = filesOf(small(''))[`${PRODUCT}/hdf_config/selftest/t_config.hcs`];
  expect(hcs).toMatch(/"uart 3";\s+skip = "it is the console"/);
  expect(hcs.match(/adc_read|spi_open|uart_open/g)).toEqual(['spi_open', 'spi_open', 'adc_read', 'adc_read']);
  expect(problemsOf(() => planOf(small('uart: [{ port: 3 }]')))).toMatchObject([{ key: 'devices.0.uart.0.port' }]);
});

test("the board's files are the same for any buses, and symbols choose among them", () => {
  const few = filesOf(port('', '{ gpio: false, i2c: [1] }'));
  expect(driverOf(few)).toEqual(driverOf(filesOf(port(EVERYTHING))));
  expect(settings(few[`${PRODUCT}/kernel/configs/drivers.config`])).toEqual([
    'CONFIG_DRIVERS_HDF_BOARD_SELFTEST=y',
    'CONFIG_DRIVERS_HDF_BOARD_SELFTEST_I2C=y',
  ]);
  expect(few[`${PRODUCT}/hdf_config/khdf/device_info/device_info.hcs`]).toMatch(/preload = 2;[^}]*BOARD_SELFTEST/);
});

test("another device's pin can be read, and not driven", () => {
  const withLed = (keys) => port(keys, '{}', '{ kind: led, name: l, gpio: 5 }, ');
  expect(checksOf(filesOf(withLed('gpio: [{ input: 5, expect: low }]')))).toMatchObject([{ input: '5', level: '0' }]);
  expect(problemsOf(() => planOf(withLed('gpio: [{ input: 4, output: 5 }]')))).toMatchObject([
    { key: 'devices.1.gpio.0.output' },
  ]);
});

test.for([
  ['gpio.0', 'exactly one', 'gpio: [{ input: 1 }]'],
  ['gpio.0.input', 'not a pin', 'gpio: [{ input: PA1, expect: low }]'],
  ['i2c.0.bus', 'not a declared bus', 'i2c: [{ bus: 2, address: 0x50 }]'],
  ['spi.0.chipSelect', 'no chip select 2', 'spi: [{ bus: 0, chipSelect: 2, send: [1] }]'],
  ['spi.0.send', 'connected to nothing', 'spi: [{ bus: 0, send: [0xff, 0xff] }]'],
  ['spi.0.expect', 'cannot come back', 'spi: [{ bus: 0, send: [1], expect: [1, 2] }]'],
  ['uart.0.port', 'no uart 4', 'uart: [{ port: 4 }]'],
  ['adc.0.channel', 'no channel 2', 'adc: [{ device: 0, channel: 2, min: 0, max: 1 }]'],
  ['adc.0.min', 'above max', 'adc: [{ device: 0, channel: 0, min: 2, max: 1 }]'],
  ['watchdog.0.id', 'no watchdog 1', 'watchdog: [{ id: 1 }]'],
  ['sdio.0.host', 'no sdio 0', 'sdio: [{ host: 0, vendorId: 1, deviceId: 2 }]'],
  ['rtc.set', 'no rtc', 'rtc: { set: true }', '{}'],
  ['', 'no bus to test', '', '{ gpio: false }'],
])('%s is refused: %s', ([key, text, keys, buses]) => {
  expect(problemsOf(() => planOf(port(keys, buses)))).toMatchObject([
    { key: `devices.0${key && '.'}${key}`, message: expect.stringContaining(text) },
  ]);
});
