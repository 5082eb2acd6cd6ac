import { describe, expect, test } from 'vitest';
import { check } from '../generators/api.js';
import { describe as descriptionOf } from '../generators/board/plan.js';
import { resolvePort } from '../generators/board/port.js';
import { touch } from '../generators/touch/kind.js';
import { rowsOf } from '../generators/touch/sequences.js';
import { gather } from '../lib/contribution.js';
import { Source } from '../lib/description/source.js';
import {
  BOARD,
  contents,
  filesOf,
  NAMES,
  planOf,
  planPreset,
  problemsOf,
  PRODUCT,
  put,
  read,
  settings,
  written,
} from './helpers.js';

const BASE = {
  chip: 'gt911',
  i2c: { bus: 1, address: 0x5d },
  pins: { interrupt: 12, reset: 13 },
  width: 800,
  height: 480,
};
const device = (keys) => JSON.stringify({ kind: 'touch', name: 'p', ...BASE, ...keys });
const panel = (keys = {}) => `buses: { i2c: [1] }\ndevices: [${device(keys)}]\n`;
const HCS = `${PRODUCT}/hdf_config/khdf/input/input_config.hcs`;
const INFO = `${PRODUCT}/hdf_config/khdf/device_info/device_info.hcs`;
const OTHER = 'soc.vendor=acme';
const TURNED = { invertX: true, invertY: true };

const numbers = (hcs, name) =>
  new RegExp(`\\b${name} = (.*?);`, 's')
    .exec(hcs.replace(/\/\*.*?\*\//gs, ''))[1]
    .match(/\w+/g)
    .map(Number);
const moduleOf = (files) => /"(\w+_TOUCH_\w+)"/.exec(files[INFO])[1];
const fragment = (files) => settings(files[`${PRODUCT}/kernel/configs/touch.config`]);

/** A small system, with stand-ins for the controllers that its devices would provide. */
function smallPort(text) {
  const port = resolvePort(
    descriptionOf(Source.parse(`${NAMES}system: small\n${text.replace(/^buses.*/, '')}`, 'a.yaml')),
  );
  port.buses.push({ name: 'gpio', id: 0, count: 32, isNative: true }, { name: 'i2c', id: 1, isNative: true });
  return port;
}

describe('the driver', () => {
  test.for([
    ['HDF_TOUCH_GT911', TURNED, []],
    ['HDF_TOUCH_GT911', { swapAxes: true }, [OTHER]],
    ['BOARD_TOUCH_GT911', TURNED, ['release=5.0']],
    ['BOARD_TOUCH_GT911', TURNED, [OTHER]],
    ['BOARD_TOUCH_GT911', {}, []],
    ['BOARD_TOUCH_GT911', { swapAxes: true }, ['soc.vendor=unisoc']],
    ['BOARD_TOUCH_GT911', { ...TURNED, driver: 'board' }, []],
    ['BOARD_TOUCH_GT911', { ...TURNED, powerOn: ['reset high'], powerOff: ['wait 1ms'] }, []],
    ['HDF_TOUCH_FT5406', { ...TURNED, chip: 'ft5406' }, [OTHER]],
    ['BOARD_TOUCH_FT5406', { ...TURNED, chip: 'ft5406' }, []],
    ['EDT_TOUCH_FT5X06', { chip: 'ft5x06' }, [OTHER]],
    ['BOARD_TOUCH_FT6336', { chip: 'ft6336' }, [OTHER]],
  ])('is %s for %j with %j, and has nothing left to write', ([module, keys, set]) => {
    const files = filesOf(panel(keys), ...set);
    const sources = Object.keys(files).filter((file) => /touch.*\.c$/.test(file));
    expect(moduleOf(files)).toBe(module);
    expect(sources).toHaveLength(module.startsWith('BOARD') ? 2 : 0);
    for (const file of sources) expect(files[file]).not.toContain('TODO');
  });

  test('is a skeleton for an unknown chip, and the same for every product', () => {
    const [a, b] = [{}, { swapAxes: true, width: 100 }].map((keys) => filesOf(panel({ chip: 'constructor', ...keys })));
    expect(a[`${BOARD}/drivers/touch_constructor/touch_chip.c`].match(/TODO\(port\)/g)).toHaveLength(2);
    const board = (files) => Object.entries(files).filter(([file]) => file.startsWith(BOARD));
    expect(board(a)).toEqual(board(b));
    expect(b[HCS]).toContain('swapAxes = true;');
  });

  test("upstream's, when insisted on, takes the chipVersion for the axes and warns of its flaw", () => {
    const plan = planOf(panel({ ...TURNED, swapAxes: true, driver: 'upstream' }));
    expect(numbers(contents(plan)[HCS], 'chipVersion')).toEqual([2]);
    expect(plan.warnings).toMatchObject([{ message: expect.stringContaining('the same id') }]);
  });
});

describe('power sequences', () => {
  test('a wait joins the row before it, and the first has a row that does nothing', () => {
    const rows = rowsOf(['wait 3ms', 'reset low', 'wait 010 ms', 'wait 5ms', 'interrupt high', 'interrupt input']);
    expect(rows.map(({ cells }) => cells.join())).toEqual(['1,2,2,3', '3,0,1,15', '4,1,1,0', '4,2,0,0']);
  });

  test.for([
    [0x5d, 0],
    [0x14, 1],
  ])('a GT911 at %i leaves reset with its interrupt pin at %i', ([address, level]) => {
    const hcs = filesOf(panel({ i2c: { bus: 1, address } }))[HCS];
    expect(numbers(hcs, 'powerOnSeq')).toEqual([4, level, 1, 0, 3, 0, 1, 10, 3, 1, 1, 10, 4, 0, 1, 50, 4, 2, 0, 0]);
    expect(numbers(hcs, 'powerOffSeq')).toEqual([3, 0, 1, 10]);
  });

  test('without a reset pin none is driven, and no sequence is empty', () => {
    const hcs = filesOf(panel({ pins: { interrupt: 12 } }), OTHER)[HCS];
    expect(numbers(hcs, 'powerOnSeq')).toEqual([4, 2, 0, 0]);
    expect(numbers(hcs, 'powerOffSeq')).toEqual([1, 2, 2, 0]);
  });
});

test("Yangfan has its real port's values, and Linux's driver off", () => {
  const files = contents(planPreset('yangfan'));
  const product = 'vendor/isoftstone/yangfan';
  const hcs = files[`${product}/hdf_config/khdf/input/input_config.hcs`];
  const names = ['busNum', 'rstGpio', 'intGpio', 'dataGpio', 'clkGpio', 'deviceAddr', 'irqFlag', 'chipVersion'];
  expect(names.flatMap((name) => numbers(hcs, name))).toEqual([7, 150, 52, 71, 72, 0x5d, 2, 0]);
  expect(settings(files[`${product}/kernel/configs/touch.config`])).toEqual(
    expect.arrayContaining(['CONFIG_DRIVERS_HDF_TP_5P5_GT911=y', '# CONFIG_TOUCHSCREEN_GT9XX is not set']),
  );
});

test('where the core would write pin-mux registers on Linux, it is built not to', () => {
  const files = filesOf(panel({ replaces: ['TOUCHSCREEN_X'] }), OTHER);
  expect(fragment(files)).toEqual(
    expect.arrayContaining(['CONFIG_ARCH_NXP_TOUCH=y', 'CONFIG_INPUT_UINPUT=y', '# CONFIG_TOUCHSCREEN_X is not set']),
  );
  expect(numbers(files[HCS], 'rstRegCfg')).toEqual([0, 0]);
  expect(fragment(filesOf(panel()))).not.toContain('CONFIG_ARCH_NXP_TOUCH=y');
});

test.for([
  [[], ['CONFIG_ARCH_ROCKCHIP=y', '# CONFIG_ARCH_MESON is not set', '# CONFIG_ARCH_SPRD is not set']],
  [['soc.vendor=rk'], ['# CONFIG_ARCH_MESON is not set', '# CONFIG_ARCH_SPRD is not set']],
  [['soc={ vendor: khadas, name: a311d }'], ['# CONFIG_ARCH_ROCKCHIP is not set', '# CONFIG_ARCH_SPRD is not set']],
  [
    ['soc={ vendor: unisoc, name: x1 }', 'cpu.arch=arm'],
    ['# CONFIG_ARCH_ROCKCHIP is not set', '# CONFIG_ARCH_MESON is not set'],
  ],
  [
    [OTHER, 'soc.name=x1'],
    ['# CONFIG_ARCH_ROCKCHIP is not set', '# CONFIG_ARCH_MESON is not set', '# CONFIG_ARCH_SPRD is not set'],
  ],
  [['kernel.config=CONFIG_ARCH_MESON=y'], ['CONFIG_ARCH_ROCKCHIP=y', '# CONFIG_ARCH_SPRD is not set']],
])("with %j, the core is built with this SoC's code alone, unless the user says otherwise", ([set, expected]) => {
  expect(fragment(filesOf(panel(), ...set)).filter((line) => /ARCH_(?!NXP)/.test(line))).toEqual(expected);
});

const MUX = { interrupt: '0x1000=0x1', reset: '0x1004=0x1', sda: '0x1008=0x2', scl: '0x100c=0x2' };

test("on LiteOS-A the pin-mux pairs are the user's, and a GT911 keeps its own configuration", () => {
  const port = smallPort(panel({ swapAxes: true, pinMux: MUX }));
  const all = touch.contribute(port.description.devices[0], port, []);
  const hcs = gather(all, 'files').find(({ path }) => path.endsWith('.hcs')).content;
  expect(gather(all, 'problems')).toEqual([]);
  expect(['intRegCfg', 'rstRegCfg', 'i2cDataIomux', 'i2cClkIomux'].flatMap((name) => numbers(hcs, name))).toEqual([
    0x1000, 1, 0x1004, 1, 0x1008, 2, 0x100c, 2,
  ]);
  expect(gather(all, 'nodes').at(-1).moduleName).toBe('BOARD_TOUCH_GT911');
  expect(gather(all, 'symbols').filter(({ symbol }) => !symbol.startsWith('DRIVERS_HDF'))).toEqual([]);
});

test.for([
  ['devices.0.driver', 'cannot give invertX here', { invertX: true, driver: 'upstream' }],
  ['devices.0.driver', 'SetAbility', { chip: 'ft6336', driver: 'upstream' }],
  ['devices.0.driver', 'no driver', { chip: 'other', driver: 'upstream' }],
  ['devices.0.i2c.address', 'does not answer at 0x38', { i2c: { bus: 1, address: 0x38 } }],
  ['devices.0.i2c.bus', 'not a declared bus', { i2c: { bus: 2, address: 0x5d } }],
  ['devices.0.pins.reset', 'Rockchip', { pins: { interrupt: 12 } }],
  ['devices.0.pins.reset', 'is taken', { pins: { interrupt: 12, reset: 12 } }],
  ['devices.0.powerOn.1', 'no reset pin', { pins: { interrupt: 12 }, powerOn: ['wait 1ms', 'reset low'] }, OTHER],
  ['devices.0.powerOn.0', 'vcc on', { powerOn: ['vcc on'] }],
  ['devices.0.pinMux', 'never be written', { pinMux: MUX }],
  ['devices.0.pinMux.sda', '0x0=0x1', { pinMux: { ...MUX, sda: '0x0=0x1' } }],
  ['devices.0.pinMux', 'four registers', {}, 'system=small'],
  ['devices.0.replaces.0', 'CONFIG_X', { replaces: ['CONFIG_X'] }],
  ['devices.0', 'Amlogic', {}, 'soc.vendor=amlogic'],
])('%s is refused: %s', ([key, text, keys, ...set]) => {
  expect(problemsOf(() => planOf(panel(keys), ...set))).toContainEqual(
    expect.objectContaining({ key, message: expect.stringContaining(text) }),
  );
});

test('a second panel is refused', () => {
  const second = device({ name: 'q', i2c: { bus: 1, address: 0x14 }, pins: { interrupt: 1, reset: 2 } });
  const text = `buses: { i2c: [1] }\ndevices: [${device({})}, ${second}]\n`;
  expect(problemsOf(() => planOf(text))).toMatchObject([
    { key: 'devices.1', message: expect.stringContaining('id 1') },
  ]);
});

test.for([
  ['starts before HDF_TOUCH', INFO, 'priority = 130', 'priority = 110'],
  ['no SetAbility', INFO, 'HDF_TOUCH_GT911', 'HDF_TOUCH_FT6336'],
  ['whole rows', HCS, '4, 2, 0, 0', '4, 2, 0'],
])('hdf check finds "%s"', ([text, file, from, to]) => {
  const root = written(planOf(panel(TURNED)));
  put(root, { [file]: read(root, file).replace(from, to) });
  expect(check(root).filter(({ rule }) => rule === 'touch-config')).toMatchObject([
    { message: expect.stringContaining(text) },
  ]);
});
