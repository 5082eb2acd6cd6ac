import fc from 'fast-check';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { init } from '../../generators/board/command.js';
import { importFile } from '../../generators/board/import/command.js';
import { importTree } from '../../generators/board/import/draft.js';
import { parseBlob } from '../../lib/devicetree/blob.js';
import { readDeviceTree } from '../../lib/devicetree/read.js';
import { HDF, hdf, need, planText, problemsOf, put, read, run, scratch } from '../helpers.js';
import { boardSource, compiled, WHOLE, writeFolder } from './sample.js';

const SOURCE = boardSource(WHOLE);
const withoutName = (text) => text.slice(text.indexOf('\nboot:'), text.indexOf('\nsteps:'));

describe('the forms of input', () => {
  function kernelTree(context) {
    for (const tool of ['cpp', 'dtc']) need(context, tool);
    return scratch({
      'include/dt-bindings/lark.h': '#define LED 16\n',
      'arch/arm64/boot/dts/lark/soc.dtsi': SOURCE.replace('&gpio0 16', '&gpio0 LED'),
      'arch/arm64/boot/dts/lark/kite.dts': '#include <dt-bindings/lark.h>\n#include "soc.dtsi"\n',
    });
  }

  test('a source in a kernel tree gives what its blob does, and its own path', (context) => {
    const { text } = importFile(`${kernelTree(context)}/arch/arm64/boot/dts/lark/kite.dts`);
    expect(withoutName(text)).toBe(withoutName(importFile(compiled(context, SOURCE)).text));
    expect(text).toContain('dtb: lark/kite.dtb');
  });

  test('a source outside one needs --include', (context) => {
    const kernel = kernelTree(context);
    const cwd = scratch({ 'my board/板.dts': '#include <dt-bindings/lark.h>\n#include <lark/soc.dtsi>\n' });
    expect(hdf(cwd, 'import', 'my board/板.dts')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/lark\.h[^]*--include/),
    });
    expect(hdf(cwd, 'import', 'my board/板.dts', '--include', kernel).stdout).toContain('gpio: GPIO0_C0');
  });

  test('a missing tool is named, with its package', () => {
    const cwd = scratch({ 'a.dts': SOURCE });
    const without = () => run(process.execPath, [HDF, 'import', 'a.dts'], { cwd, env: { PATH: cwd } });
    expect(without()).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('needs cpp, which is not on the PATH'),
    });
    fs.writeFileSync(`${cwd}/cpp`, '#!/bin/sh\n', { mode: 0o755 });
    expect(without().stderr).toContain('device-tree-compiler');
  });

  test('a copy of /proc/device-tree gives the same buses and devices', (context) => {
    const [blob, folder] = [compiled(context, SOURCE), scratch()];
    writeFolder(readDeviceTree(blob).root, folder);
    const { text } = importFile(folder);
    expect(withoutName(text)).toBe(withoutName(importFile(blob).text));
    expect(text).toContain('`kernel.dtb` is left out');
  });

  test.for([
    ['absent.dtb', 'no such file'],
    ['notes.txt', 'not a device tree'],
    ['empty.dtb', 'does not start with 0xd00dfeed'],
    ['part.dtsi', 'only a part'],
    ['broken.dts', 'dtc fails: Error: '],
    ['overlay.dts', 'an overlay'],
    ['.', 'not a copy of /proc/device-tree'],
  ])('%s is refused', ([file, message], context) => {
    need(context, 'dtc');
    const overlay = '/dts-v1/;\n/plugin/;\n&i2c { a; };\n';
    const cwd = scratch({
      'notes.txt': 'x',
      'empty.dtb': '',
      'part.dtsi': '',
      'broken.dts': '/dts-v1/; / { a',
      'overlay.dts': overlay,
    });
    expect(hdf(cwd, 'import', file, '--out', 'new/b.yaml')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(fs.existsSync(`${cwd}/new`)).toBe(false);
  });
});

describe('a damaged blob', () => {
  /** Imports bytes. They may be refused, but only as bad input, and what is not refused must generate. */
  function outcome(bytes) {
    const started = performance.now();
    let text;
    try {
      text = importTree(parseBlob(bytes, 'a.dtb'), 'a.dtb').text;
    } catch (error) {
      expect(error.problems, error.stack).toMatchObject([{ file: 'a.dtb' }]);
    }
    if (text !== undefined) planText(text);
    expect(performance.now() - started).toBeLessThan(5000);
    return text === undefined ? 'refused' : 'imported';
  }

  test('that is cut anywhere is refused, even if its header is mended to fit', (context) => {
    const bytes = fs.readFileSync(compiled(context, SOURCE));
    for (let length = 0; length < bytes.length; length++) {
      const cut = Buffer.from(bytes.subarray(0, length));
      expect(problemsOf(() => parseBlob(cut, 'a.dtb'))[0].message).toContain('not a whole device tree');
      if (length < 8) continue;
      cut.writeUInt32BE(length, 4);
      expect(problemsOf(() => parseBlob(cut, 'a.dtb'))).toHaveLength(1);
    }
  });

  test('with bytes or words changed is refused, or gives a description that generates', (context) => {
    const bytes = fs.readFileSync(compiled(context, SOURCE));
    const word = fc.oneof(fc.nat(40), fc.constantFrom(0x7fffffff, 0xffffffff, 0xfffffffc), fc.nat(0xffffffff));
    const place = fc.oneof(
      { weight: 1, arbitrary: fc.nat(39) },
      { weight: 9, arbitrary: fc.noBias(fc.nat(bytes.length - 5)) },
    );
    const seen = new Set();
    const property = fc.property(
      fc.array(fc.tuple(place, word, fc.boolean()), { minLength: 1, maxLength: 3 }),
      (changes) => {
        const mutant = Buffer.from(bytes);
        for (const [at, value, isByte] of changes) {
          if (isByte) mutant[at] = value;
          else mutant.writeUInt32BE(value, at & ~3);
        }
        seen.add(outcome(mutant));
      },
    );
    fc.assert(property, { seed: 8, numRuns: 1000 });
    expect([...seen].sort()).toEqual(['imported', 'refused']);
  });

  test('that nests without end is refused', () => {
    const nodes = Buffer.concat(Array(100_000).fill(Buffer.from([0, 0, 0, 1, 97, 0, 0, 0])));
    const header = Buffer.alloc(40);
    [0xd00dfeed, 40 + nodes.length, 40, 40, 40, 17, 16, 0, 0, nodes.length].forEach((each, at) =>
      header.writeUInt32BE(each, at * 4),
    );
    expect(problemsOf(() => parseBlob(Buffer.concat([header, nodes]), 'a.dtb'))[0].message).toContain('64 levels');
  });
});

describe('hdf import', () => {
  test("writes a new description for the tree's release, which generates, and never replaces one", (context) => {
    const [blob, cwd] = [
      compiled(context, SOURCE),
      scratch({ 'build/ohos.gni': '', 'build/version.gni': 'api_version = "11"' }),
    ];
    expect(hdf(cwd, 'import', blob, '--out', 'boards/kite.yaml')).toMatchObject({
      status: 0,
      stdout: '',
      stderr: expect.stringContaining('1 audio, 1 camera, 1 wlan, 1 touch, 3 sensor, 1 led'),
    });
    expect(read(cwd, 'boards/kite.yaml')).toContain('release: 4.1');
    expect(hdf(cwd, 'generate', '--from', 'boards/kite.yaml').status).toBe(0);
    expect(hdf(cwd, 'status').stdout).toContain('`id` is left out');
    put(cwd, { 'boards/kite.yaml': 'mine' });
    expect(hdf(cwd, 'import', blob, '--out', 'boards/kite.yaml')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('exists already'),
    });
    expect(read(cwd, 'boards/kite.yaml')).toBe('mine');
    expect(hdf(cwd, 'generate', '--from', blob).stderr).toContain('hdf import');
  });

  test('--json has the description, the devices, the steps and the unused nodes', (context) => {
    const blob = compiled(context, SOURCE);
    expect(JSON.parse(hdf(scratch(), 'import', blob, '--json').stdout)).toEqual({
      description: importFile(blob).text,
      devices: expect.arrayContaining([{ kind: 'led', name: 'red-status', node: '/leds/a' }]),
      steps: expect.arrayContaining([expect.stringContaining('`gpio-leds`')]),
      unused: expect.arrayContaining(['/soc/i2c@7000/eeprom@50']),
    });
  });

  test('the interview starts from a device tree, and stores its comments', async (context) => {
    const [blob, out] = [compiled(context, SOURCE), scratch()];
    const objections = [];
    const ask = async ({ message, choices, validate, default: fallback }) => {
      if (message === 'Start from') return choices.findIndex(({ name }) => name.startsWith('a device tree'));
      if (!message.startsWith('The .dtb')) return message === 'Product name' ? 'kiosk' : fallback;
      objections.push(validate('absent.dtb'), validate(blob));
      return blob;
    };
    const terminal = { interactive: true, colour: false, ask, print: () => undefined, say: () => undefined };
    expect(await init(terminal, { out })).toBe(0);
    expect(objections).toEqual([expect.stringContaining('no such file'), true]);
    expect(read(out, 'vendor/lark/kiosk/hdf-board.yaml')).toMatch(/# route: hdf[^]*Linux's 14/);
    expect(hdf(out, 'generate', '--check').status).toBe(0);
  });
});
