import { describe, expect, test } from 'vitest';
import { COMPONENT_NAMES, CONTROL_NAMES, SWITCH_NAMES } from '../generators/audio/names.js';
import {
  BOARD,
  CHECKOUT,
  contents,
  filesOf,
  flat,
  planOf,
  planPreset,
  problemsOf,
  PRODUCT,
  read,
  SOC,
} from './helpers.js';

const I2C = 'i2c: { bus: 1, address: 0x11 }';
const cards = (...each) =>
  `buses: { i2c: [1] }\ndevices:\n${each.map((keys, n) => `  - { kind: audio, name: c${n}, ${keys} }\n`).join('')}`;
const hcsOf = (files, name = 'c0') => files[`${PRODUCT}/hdf_config/khdf/audio/${name}_config.hcs`];

/** The numbers of one HCS array. */
const array = (hcs, name) =>
  new RegExp(`\\b${name} = \\[(.*?)\\];`, 's')
    .exec(hcs)?.[1]
    .replace(/\/\*.*?\*\//g, '')
    .match(/\w+/g)
    .map(Number);

/** Each kernel node as its attributes. */
const nodesOf = (files) =>
  [...files[`${PRODUCT}/hdf_config/khdf/device_info/device_info.hcs`].matchAll(/:: deviceNode \{(.*?)\}/gs)].map(
    ([, body]) => Object.fromEntries([...body.matchAll(/(\w+) = "?(\w+)/g)].map(([, key, value]) => [key, value])),
  );

describe('tables', () => {
  test('names become indexes, and fields nine numbers with the mask of their highest value', () => {
    const hcs = hcsOf(
      filesOf(
        cards(`${I2C}, reset: [0=0x80], init: [0x01=0x7f, 2 = 010], controls: [
          { name: capture mute, register: 0x26, shift: 5 },
          { name: Main Playback Volume, register: 0x33, rightRegister: 0x34, max: 0xc0, invert: true },
          { name: PGA3 Setting, register: 1, min: 2, max: 4 }]`),
      ),
    );
    expect(array(hcs, 'resetSeqConfig')).toEqual([0, 0x80]);
    expect(array(hcs, 'initSeqConfig')).toEqual([1, 0x7f, 2, 10]);
    expect(array(hcs, 'controlsConfig')).toEqual([3, 2, 0, 1, 0, 2, 0, 1, 54, 2, 0, 1, 7, 2, 0, 1]);
    expect(array(hcs, 'ctrlParamsSeqConfig').slice(0, 27)).toEqual([
      ...[0x26, 0x26, 5, 5, 0, 1, 1, 0, 0],
      ...[0x33, 0x34, 0, 0, 0, 0xc0, 0xff, 1, 0],
      ...[1, 1, 0, 0, 2, 4, 7, 0, 0],
    ]);
  });

  test("hwInfo has a row for each direction, with upstream's bits for the rates", () => {
    const hwInfo = (keys) => array(hcsOf(filesOf(cards(keys))), 'hwInfo');
    expect(hwInfo('playback: false, capture: true, formats: [s32, s8], rates: [12000, 11025], channels: 1')).toEqual([
      2, 0x9, 0x6, 11025, 12000, 1, 1, 0, 0, 0, 0, 0,
    ]);
    expect(hwInfo('capture: true')).toHaveLength(24);
  });

  test("a mixer's switches stand together, whatever the order of the routes", () => {
    const route = (to, name, shift) =>
      `{ from: DAC1, to: ${to}, switch: { name: ${name}, register: 9, shift: ${shift} } }`;
    const hcs = hcsOf(
      filesOf(
        cards(`${I2C}, sapm: {
          components: [{ name: DAC1, type: dac, register: 8, shift: 3, invert: true },
            { name: Line Mix, type: mixer }, { name: DAC Mix, type: mixer }],
          routes: [${route('DAC Mix', 'DAC1 Switch', 0)}, ${route('Line Mix', 'DAC2 Switch', 1)}, ${route('DAC Mix', 'DAC3 Switch', 2)}] }`),
      ),
    );
    expect(array(hcs, 'sapmComponent')).toEqual([
      ...[11, 32, 8, 1, 3, 1, 0, 0],
      ...[6, 13, 0xffff, 1, 0, 0, 1, 1],
      ...[6, 48, 0xffff, 1, 0, 0, 2, 2],
    ]);
    expect(array(hcs, 'sapmConfig').filter((_, place) => place % 4 === 0)).toEqual([17, 16, 18]);
    expect(array(hcs, 'ctrlSapmParamsSeqConfig').filter((_, place) => place % 9 === 2)).toEqual([1, 0, 2]);
    expect(hcs).toContain('"DAC1", "Line Mix", "DAC2 Switch",');
  });

  test('what upstream needs to start a card is there without controls or switches, and no array is empty', () => {
    const hcs = hcsOf(filesOf(cards('sapm: { components: [{ name: DAC1, type: dac }] }')));
    expect(['controlsConfig', 'ctrlParamsSeqConfig', 'sapmConfig'].map((name) => array(hcs, name).length)).toEqual([
      4, 9, 4,
    ]);
    expect(flat(hcs)).not.toContain('[ ]');
  });

  test('the manual lists every name', () => {
    const page = flat(read(CHECKOUT, 'docs/audio.md'));
    const all = [...CONTROL_NAMES, ...COMPONENT_NAMES, ...SWITCH_NAMES];
    expect(all.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });
});

describe('cards', () => {
  const THREE = cards(
    'shares: c1, amplifier: { gpio: 3 }',
    `dai: a.i2s, dsp: x, codec: k-1, ${I2C}`,
    'dai: b.i2s, codec: k_1',
  );

  test('each link names a service that starts before the card, from a driver that the port builds', () => {
    const files = filesOf(THREE);
    const nodes = nodesOf(files);
    const code = Object.entries(files).flatMap(([path, text]) => (path.endsWith('.c') ? [text] : []));
    for (const [index, name] of ['c0', 'c1', 'c2'].entries()) {
      const card = nodes.find(({ deviceMatchAttr }) => deviceMatchAttr === `audio_${name}_card`);
      expect(card).toMatchObject({
        moduleName: 'HDF_AUDIO',
        serviceName: `hdf_audio_codec_primary_dev${index}`,
        priority: `6${index}`,
      });
      const links = /card \{.*?\}/s
        .exec(hcsOf(files, name))[0]
        .matchAll(/(?:codec|cpuDai|platform|dsp)Name = "(\w+)"/g);
      const parts = [...links].map(([, service]) => nodes.find(({ serviceName }) => serviceName === service));
      expect(parts).toHaveLength(name === 'c1' ? 4 : 3);
      for (const { priority, moduleName } of parts) {
        expect(Number(priority)).toBeLessThan(Number(card.priority));
        expect(code.filter((text) => text.includes(`.moduleName = "${moduleName}"`))).toHaveLength(1);
      }
    }
    const services = nodes.flatMap(({ serviceName }) => serviceName ?? []);
    expect(new Set(services).size).toBe(services.length);
  });

  test('a sharing card has no DAI or DMA of its own, and cards with one chip have one driver and one step', () => {
    const files = filesOf(THREE);
    expect(hcsOf(files)).toMatch(/cpuDaiName = "dai_service_1";\s+platformName = "dma_service_1"/);
    expect(nodesOf(files).filter(({ moduleName }) => moduleName === 'SOC_I2S_DMA')).toHaveLength(2);
    const folders = Object.keys(files).filter((path) => /drivers\/\w+\/Kconfig$/.test(path));
    expect(folders).toEqual([
      ...['codec', 'codec_k_1', 'dsp_x'].map((name) => `${BOARD}/drivers/${name}/Kconfig`),
      `${SOC}/drivers/i2s/Kconfig`,
    ]);
    expect(files[`${PRODUCT}/PORTING.md`].match(/The codec `k_1` carries sound/g)).toHaveLength(1);
  });

  test('every use case has a control to write in each direction, as user mode requires', () => {
    const paths = JSON.parse(contents(planPreset('showcase'))['vendor/example/showcase/hals/audio/audio_paths.json']);
    const [main, smartPa] = [0, 1].map((n) => paths[`hdf_audio_codec_primary_dev${n}`][0]);
    expect(Object.keys(main)).toHaveLength(5);
    expect(main['voice-call']).toEqual([
      {
        Speaker: [{ name: 'Speaker1 Switch', value: 1 }],
        Headphones: [{ name: 'Headphone1 Switch', value: 0 }],
        MIC: [{ name: 'Internally Codec Enable', value: 1 }],
      },
    ]);
    expect(smartPa['deep-buffer-playback']).toEqual([{ Speaker: [{ name: 'External Codec Enable', value: 1 }] }]);
  });

  test('a card without a controller generates, with a warning', () => {
    expect(planOf(cards('capture: true')).warnings).toMatchObject([{ key: 'devices.0.dai' }]);
  });

  test('the stored description keeps addresses in hexadecimal', () => {
    expect(filesOf(cards('i2c: { bus: 1, address: 17 }'))[`${PRODUCT}/hdf-board.yaml`]).toContain('address: 0x11');
  });
});

describe('mistakes', () => {
  const sapm = (routes, type = 'pga') =>
    `${I2C}, sapm: { components: [{ name: DAC1, type: dac }, { name: LPGA, type: ${type} }], routes: [${routes}] }`;
  const SWITCHED = '{ from: DAC1, to: LPGA, switch: { name: Mic Switch, register: 1 } }';
  const MUTE = `${I2C}, controls: [{ name: Playback Mute, register: 1 }]`;

  test.for([
    [['shares: nobody'], '0.shares', 'no card "nobody"'],
    [['shares: c0'], '0.shares', 'no card "c0"'],
    [['dai: a', 'shares: c0', 'shares: c1'], '2.shares', 'no card "c1" has a controller of its own'],
    [['dai: a', 'shares: c0, dai: b'], '1.dai', 'shares a controller'],
    [['dai: a', 'dai: a'], '1.dai', 'the I2S controller a is taken'],
    [[I2C, I2C], '1.i2c.address', 'I2C 1 address 0x11 is taken by devices.0.i2c.address'],
    [['i2c: { bus: 2, address: 0x11 }'], '0.i2c.bus', 'I2C 2 is not a declared bus'],
    [['i2c: { bus: 1, address: 0xd0 }'], '0.i2c.address', '0xd0 is not allowed'],
    [Array(9).fill('channels: 1'), '8', 'serves 8 cards'],
    [['playback: false'], '0.playback', 'neither plays nor records'],
    [['rates: [88200]'], '0.rates.0', '88200 is not allowed'],
    [['init: [1=2]'], '0.init.0', 'no bus for its registers'],
    [[`${I2C}, init: [0x100=1]`], '0.init.0', 'the address 0x100 does not fit in 8 bits'],
    [[`${I2C}, reset: [1=256]`], '0.reset.0', '0x100 does not fit in 8 bits'],
    [[`${I2C}, init: [${Array(251).fill('1=1')}]`], '0.init', 'this list is not allowed'],
    [[`${I2C}, controls: [{ name: Mic Volume, register: 1, shift: 6, max: 4 }]`], '0.controls.0.register', '0x1c0'],
    [[`${I2C}, controls: [{ name: Mic Volume, register: 1, min: 1 }]`], '0.controls.0.min', 'not below max'],
    [
      [`${I2C}, controls: [{ name: Mic Volume, register: 1, min: 1, max: 3, invert: true }]`],
      '0.controls.0.min',
      'at 0',
    ],
    [[`${I2C}, controls: [{ name: External Codec Enable, register: 1 }]`], '0.controls.0.name', 'not allowed'],
    [[sapm('{ from: DAC1, to: SPK1 }')], '0.sapm.routes.0.to', 'no component "SPK1"'],
    [[sapm('{ from: DAC1, to: DAC1 }')], '0.sapm.routes.0.to', 'loop'],
    [[sapm('{ from: DAC1, to: LPGA }, { from: LPGA, to: DAC1 }')], '0.sapm.routes.1.to', 'loop'],
    [[sapm(SWITCHED)], '0.sapm.routes.0.switch', 'not a mixer'],
    [[sapm(`${SWITCHED}, ${SWITCHED}`, 'mixer')], '0.sapm.routes.1.switch', 'another route'],
    [[sapm('{ from: DAC1, to: LPGA }', 'mixer')], '0.sapm.components.1.type', 'without a switch'],
    [['paths: { speaker: [Mic Switch] }'], '0.paths.speaker.0', 'no control or switch "Mic Switch"'],
    [[`${MUTE}, paths: { mic: [Playback Mute] }`], '0.paths.mic.0', 'capture is off'],
    [[`${MUTE}, paths: { speaker: [Playback Mute], headphones: [Playback Mute] }`], '0.paths.headphones.0', 'then off'],
    [['i2c: { bus: 1, address: 011 }'], '0.i2c.address', '"011" is not allowed'],
    [['playback: false, capture: true, amplifier: { gpio: 1 }'], '0.amplifier', 'does not play'],
  ])('%j is refused at %s', ([each, key, message]) => {
    expect(problemsOf(() => planOf(cards(...each)))).toMatchObject([
      { key: `devices.${key}`, message: expect.stringContaining(message), line: expect.any(Number) },
    ]);
  });

  test('a misspelt control is answered with the right name', () => {
    const controls = `${I2C}, controls: [{ name: Master Playback Volume, register: 1 }]`;
    expect(problemsOf(() => planOf(cards(controls)))[0].help).toContain('"Main Playback Volume"');
  });

  test("another device cannot have one of audio's services", () => {
    const led = '  - { kind: led, name: l, gpio: 1, service: dma_service_0 }';
    expect(problemsOf(() => planOf(cards('dai: a') + led))[0].message).toContain('dma_service_0 is taken');
  });
});
