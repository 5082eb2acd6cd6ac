import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { init } from '../generators/board/command.js';
import { formatProblem } from '../lib/errors.js';
import {
  BOARD,
  HDF,
  NAMES,
  planOf,
  planPreset,
  PRESETS,
  PRODUCT,
  put,
  read,
  scratch,
  snapshot,
  written,
} from './helpers.js';
import { openTerminal } from './pty.js';

/** Runs `hdf init`. Each [question, answer] is used once, in order; every other question takes its default. */
async function interview(options, ...script) {
  const said = [];
  const ask = async (question) => {
    for (;;) {
      const answer = script[0] && question.message.startsWith(script[0][0]) ? script.shift()[1] : undefined;
      if (question.type === 'confirm') return answer ?? question.default;
      if (question.type === 'select') {
        said.push(`${question.message} [${question.choices.map(({ name }) => name).join('|')}]`);
        return answer === undefined
          ? question.default
          : question.choices.find(({ name }) => name.startsWith(answer)).value;
      }
      const verdict = question.validate(answer ?? question.default ?? '');
      if (verdict === true) return answer ?? question.default ?? '';
      if (answer === undefined) throw new Error(`"${question.message}" has no answer: ${verdict}`);
      said.push(verdict);
    }
  };
  const say = (text) => said.push(text);
  const status = await init({ interactive: true, colour: false, ask, print: say, say }, options);
  expect(script).toEqual([]);
  return { status, said: said.join('\n') };
}

test.for(PRESETS)('taking every default of %s writes the bytes of the preset', async (name) => {
  const out = scratch();
  const linux = planPreset(name).system === 'standard' ? ['components', 'boot'] : [];
  const visits = [...linux, 'CPU', 'buses', 'devices', 'licence'].map((section) => [
    'What next?',
    `Change the ${section}`,
  ]);
  await interview({ out }, ['Start from', name], ...visits);
  expect(snapshot(out)).toEqual(snapshot(written(planPreset(name))));
});

test('answers from nothing are checked as they come, and give the bytes of the same description in a file', async () => {
  const out = scratch();
  const { status, said } = await interview(
    { out },
    ['OpenHarmony release', '7.0'],
    ['SoC vendor', 'rockchip'],
    ['SoC name', 'rk3588'],
    ['Board vendor', 'Wren Ltd'],
    ['Board vendor', 'wren'],
    ['Board name', 'w2'],
    ['Product vendor', 'lark'],
    ['Product name', 'kiosk'],
    ['Build the USB camera', true],
    ['Your own config', 'CONFIG_USB=n'],
    ['Your own config', '[oops'],
    ['Your own config', 'CONFIG_CAN=y'],
    ['I2C buses', '0, 7'],
    ['SPI buses', 'Add'],
    ['SPI bus number', '1'],
    ['Use UARTs', true],
    ['UART ports', '3'],
    ['Devices', 'Add led'],
    ['Name', 'a'],
    ['Pin', 'PH4'],
    ['Pin', 'GPIO0_B5'],
    ['Devices', 'Add hck'],
    ['Name', 'a'],
    ['Name', 'b'],
    ['Devices', 'Remove b'],
  );
  expect(status).toBe(0);
  for (const objection of [
    '"Wren Ltd" is not allowed',
    'CONFIG_USB=n contradicts',
    'not valid YAML',
    '"PH4" is not a pin',
    'a is listed twice',
  ]) {
    expect(said).toContain(objection);
  }
  expect(said).toContain('Userland architecture [the default|arm|arm64]');
  const same = `release: 7.0
kernel: { uvc: true, config: [CONFIG_CAN=y] }
buses: { i2c: [0, 7], spi: [{ bus: 1 }], uart: { ports: [3] } }
devices: [{ kind: led, name: a, gpio: GPIO0_B5 }]`;
  expect(snapshot(out)).toEqual(snapshot(written(planOf(same))));
});

test("choosing a small system drops Linux's keys, and offers only what LiteOS-A can have", async () => {
  const out = scratch();
  const { said } = await interview(
    { out, preset: 'minimal', set: ['boot.console=ttyS0'] },
    ['System type', 'small'],
    ['What next?', 'Change the CPU'],
    ['Give the place of the RAM', true],
    ['First address', '0x80001000'],
    ['First address', '0x80000000'],
    ['Size of', '0x8000000'],
    ['What next?', 'Change the devices'],
  );
  expect(said).toContain('boot does not apply to this system');
  expect(said).toContain('Use a multiple of 0x100000');
  expect(said).toContain('Add led');
  expect(said).not.toMatch(/Add audio|Change the boot/);
  const same = planPreset('minimal', 'system=small', 'liteos.memory={ base: 0x80000000, size: 0x8000000 }');
  expect(snapshot(out)).toEqual(snapshot(written(same)));
});

test("the product is named after its board, and the release is the tree's", async () => {
  const out = scratch({ 'build/version.gni': 'api_version = "20"' });
  await interview({ out }, ['Board vendor', 'wren'], ['Board name', 'w2']);
  expect(read(out, 'vendor/wren/w2/hdf-board.yaml')).toContain('release: "6.0"');
});

test('the review offers no writing while answers contradict, and quitting writes nothing', async () => {
  const out = scratch();
  const { status, said } = await interview({ out, preset: 'showcase' }, ['SoC vendor', 'st'], ['What next?', 'Quit']);
  expect(said).toContain('"GPIO0_B5" is not a pin');
  expect(said).not.toContain('Write the port');
  expect([status, snapshot(out)]).toEqual([1, {}]);
});

test("starting from a port keeps its description's comments", async () => {
  const out = written(planOf());
  put(out, { [`${PRODUCT}/hdf-board.yaml`]: `# my notes\n${NAMES}` });
  await interview(
    { out },
    ['Start from', 'the port in'],
    ['What next?', 'Change the boot'],
    ['Serial console', 'ttyS2'],
  );
  expect(read(out, `${PRODUCT}/hdf-board.yaml`)).toBe(`# my notes\n${NAMES}boot:\n  console: ttyS2\n`);
  expect(read(out, `${BOARD}/boot/extlinux.conf`)).toContain('console=ttyS2');
});

test('in a real terminal, a wrong answer is refused and the port is written after the review', async (context) => {
  const root = scratch();
  const terminal = openTerminal(context, root, `'${process.execPath}' '${HDF}' init`);
  await terminal.answer('Start from', 'Down', 'Down', 'Enter');
  await terminal.answer('Root of the OpenHarmony tree', 'Enter');
  for (const question of ['OpenHarmony release', 'System type', 'SoC vendor', 'SoC name', 'Board vendor'])
    await terminal.answer(question, 'Enter');
  await terminal.answer('Board name', 'kernel', 'Enter');
  await terminal.shows('the build keeps this folder');
  await terminal.answer('Board name', 'C-u', 'w2', 'Enter');
  for (const question of ['Product vendor', 'Product name']) await terminal.answer(question, 'Enter');
  await terminal.shows('device/board/acme/w2');
  expect(fs.readdirSync(root)).toEqual([]);
  await terminal.answer('What next?', 'Enter');
  await terminal.shows('exit status 0');
  expect(snapshot(root)).toEqual(snapshot(written(planPreset('minimal', 'board.name=w2', 'product.name=w2'))));
});

test('a problem in text that is in no file is printed without a line', () => {
  expect(formatProblem({ line: 4, column: 3, key: 'buses.pwm', message: 'is off', help: 'Set it.' })).toBe(
    'buses.pwm: is off\n  Set it.',
  );
});

test('Ctrl-C ends the interview quietly', async (context) => {
  const terminal = openTerminal(context, scratch(), `'${process.execPath}' '${HDF}' init`);
  await terminal.answer('Start from', 'C-c');
  expect(await terminal.shows('exit status 1')).toMatch(/Nothing was written\.\nexit status 1/);
});

test('an entry that no answer can complete can be left, and the other answers stay', async () => {
  const out = scratch();
  const wlan = '{ kind: wlan, name: wifi, route: hdf, hdf: { bus: usb, vendorId: 0x1, deviceId: 0x2 } }';
  const from = `${scratch({ 'b.yaml': `${NAMES}buses: { gpio: false }\ndevices: [${wlan}]` })}/b.yaml`;
  const { status, said } = await interview(
    { out, from },
    ['What next?', 'Change the devices'],
    ['Devices', 'Add wlan'],
    ['Name', 'second'],
    ['Devices', 'Add led'],
    ['Name', 'lamp'],
    ['Pin', '3'],
    ['Pin', '-'],
  );
  expect(said).toContain('To go back, type "-".');
  expect(status).toBe(0);
  expect(read(out, `${PRODUCT}/hdf-board.yaml`).match(/kind: \w+/g)).toEqual(['kind: wlan']);
});
