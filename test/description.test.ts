import Ajv from 'ajv';
import fc from 'fast-check';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { planPort } from '../generators/board/plan.js';
import { presetFile } from '../generators/board/presets.js';
import { listSettings } from '../generators/board/reference.js';
import { descriptionShape } from '../generators/board/shape.js';
import { printDescription, printSummary } from '../lib/description/print.js';
import { Source } from '../lib/description/source.js';
import { pinName, pinNumber } from '../lib/pins.js';
import {
  BOARD,
  contents,
  filesOf,
  NAMES,
  planOf,
  planPreset,
  planText,
  PRESETS,
  problemsOf,
  PRODUCT,
  scratch,
} from './helpers.js';

const stored = (plan) => contents(plan)[`${plan.folders.product}/hdf-board.yaml`];

describe('reading', () => {
  test('unquoted versions mean what was typed', () => {
    const saved = parse(stored(planOf('release: 6.0\nkernel: { version: 5.10 }')));
    expect([saved.release, saved.kernel.version]).toEqual(['6.0', '5.10']);
  });

  test('JSON, key order, spelled-out defaults and empty keys give the same port', () => {
    const json = JSON.stringify(
      { buses: { i2c: [1] }, release: '6.1', ...parse(NAMES), cpu: { arch: 'ARM64' }, boot: null },
      null,
      '\t',
    );
    expect(contents(planText(json))).toEqual(filesOf('buses: { i2c: [0x1], gpio: yes }\ndevices:'));
  });

  test.for([
    ['a byte-order mark', Buffer.from(`\uFEFF${NAMES}`)],
    ['CRLF', Buffer.from(NAMES.replaceAll('\n', '\r\n'))],
    ['UTF-16', Buffer.from(`\uFEFF${NAMES}`, 'utf16le')],
  ])('a file with %s gives the same port', ([, bytes]) => {
    expect(contents(planPort(Source.read(`${scratch({ 'b.yaml': bytes })}/b.yaml`)))).toEqual(filesOf());
  });

  test('a file in another encoding is refused, not misread', () => {
    const file = `${scratch({ 'b.yaml': Buffer.from(`${NAMES}license: { holder: Müller }`, 'latin1') })}/b.yaml`;
    expect(problemsOf(() => Source.read(file))).toEqual([
      { file, line: 4, message: 'not UTF-8, UTF-16 or GBK text', help: 'Save the file as UTF-8.' },
    ]);
  });

  test.for(PRESETS)('the stored description of %s gives the same port again', (name) => {
    const plan = planPreset(name);
    expect(contents(planText(stored(plan)))).toEqual(contents(plan));
  });

  test.for(PRESETS)('%s and its stored description are valid by the JSON Schema', (name) => {
    const valid = new Ajv({ allowUnionTypes: true }).compile(descriptionShape);
    expect(valid(parse(fs.readFileSync(presetFile(name), 'utf8'))), JSON.stringify(valid.errors)).toBe(true);
    expect(valid(parse(stored(planPreset(name)))), JSON.stringify(valid.errors)).toBe(true);
    expect(valid({ ...parse(NAMES), cpu: { arch: 'mips' } })).toBe(false);
  });
});

describe('bad input', () => {
  // Each case is line 4 of its file.
  test.for([
    ['devices: [{ Kind: led, name: a, gpio: 1 }]', 'devices.0.Kind', 'unknown key', 'Did you mean "kind"?'],
    ['devices: [{ knid: led, name: a, gpio: 1 }]', 'devices.0.knid', 'unknown key', 'Did you mean "kind"?'],
    ['devices: [{ king: led, name: a, gpio: 1 }]', 'devices.0.king', 'unknown key', 'Did you mean "kind"?'],
    ['devices: [{ kind: , name: a }]', 'devices.0.kind', 'a value is required', 'led'],
    ['devices: [{ name: a, pin: 1 }]', 'devices.0.kind', 'a value is required', 'led'],
    ['kernal: {}', 'kernal', 'unknown key', 'Did you mean "kernel"?'],
    ['release: 5.2', 'release', '"5.2" is not allowed', '4.1, 5.0, 5.1, 6.0, 6.1, 7.0'],
    ['format: 2', 'format', '2 is not allowed', 'upgrade generator-hdf'],
    ['cpu: arm64', 'cpu', '"arm64" is not allowed', 'a mapping with the keys arch'],
    ['cpu: { arch: arm, userland: arm64 }', 'cpu.userland', 'do not run', 'Use arm,'],
    ['buses: { i2c: [16] }', 'buses.i2c.0', '16 is not allowed', 'from 0 to 15'],
    ['buses: { i2c: [1, 1] }', 'buses.i2c.1', '1 is listed twice', 'remove one'],
    ['buses: { rtc: maybe }', 'buses.rtc', '"maybe" is not allowed', 'true or false'],
    ['buses: { uart: { ports: [] } }', 'buses.uart.ports', 'an empty list', 'at least one'],
    ['kernel: { version: 6.1 }', 'kernel.version', 'does not ship Linux 6.1', 'kernel.source'],
    ['kernel: { source: ../linux }', 'kernel.source', 'not allowed', 'no ".."'],
    ['kernel: { config: [USB=y] }', 'kernel.config.0', 'not allowed', 'CONFIG_NAME=value'],
    ['boot: { cmdline: quiet hardware=x }', 'boot.cmdline', 'written for you', 'boot.hardware'],
    ['boot: { usb: { controller: a } }', 'boot.usb.vendorId', 'required', '0x1234'],
    ['boot: { console: ttyS2,1500000 }', 'boot.1500000', 'unknown key', 'put quotes around'],
    ['license: { holder: "a */ b" }', 'license.holder', 'not allowed', 'comments'],
    ['devices: [{ kind: lde, name: a }]', 'devices.0.kind', '"lde" is not allowed', 'Did you mean "led"?'],
    ['devices: [{ name: a }]', 'devices.0.kind', 'required', 'audio, camera'],
    ['devices: [{ kind: led, name: a, gpoi: 1 }]', 'devices.0.gpoi', 'unknown key', 'Did you mean "gpio"?'],
    ['devices: [{ kind: led, name: a, gpio: PH4 }]', 'devices.0.gpio', 'not a pin', 'GPIO1_C4'],
    ['devices: [{ kind: hck, name: a-b }, { kind: hck, name: a_b }]', 'devices.1.name', 'listed twice', 'remove one'],
  ])('%s', ([line, key, message, help]) => {
    expect(problemsOf(() => planOf(line))).toEqual([
      {
        file: 'board.yaml',
        line: 4,
        column: expect.any(Number),
        key,
        message: expect.stringContaining(message),
        help: expect.stringContaining(help),
      },
    ]);
  });

  test.for([
    ['cpu:\n\tarch: arm', 5, 'Indent with spaces.'],
    ['soc: {}', 4, 'Keep one of the two keys.'],
    ['---\na: b', 4, 'one description per file'],
  ])('the syntax error in %j has its line', ([text, line, help]) => {
    expect(problemsOf(() => planOf(text))).toMatchObject([{ line, help: expect.stringContaining(help) }]);
  });

  test.for(['', '# nothing', '[]', 'words'])('%j is no description', (text) => {
    expect(problemsOf(() => planText(text))).toMatchObject([
      { help: expect.stringContaining('a mapping with the keys') },
    ]);
  });

  test.for(['../up', 'a/b', 'Upper', 'a b', '$(x)', 'x'.repeat(33)])('%j is no folder name', (name) => {
    expect(problemsOf(() => planOf('', `board.vendor=${name}`))).toMatchObject([{ key: 'board.vendor' }]);
  });

  test('all mistakes come together, in the order of the file', () => {
    const problems = problemsOf(() => planOf('boot: { ramdisk: 3 }\nrelease: 9\ncpu: { arc: arm }'));
    expect(problems.map(({ line, key }) => `${line} ${key}`)).toEqual(['4 boot.ramdisk', '5 release', '6 cpu.arc']);
  });

  test('a command line that the kernel would cut off is refused', () => {
    const long = `boot.cmdline=a=${'x'.repeat(900)}`;
    expect(problemsOf(() => planOf('cpu: { arch: arm }', long))[0].message).toContain('this kernel keeps 1023');
    expect(filesOf('', long)[`${BOARD}/boot/extlinux.conf`]).toContain('x'.repeat(900));
  });

  test('a key set inside a list that should be a mapping replaces the list', () => {
    expect(stored(planOf('boot: [1]', 'boot.console=ttyS1'))).toContain('console: ttyS1');
  });

  test('a mangled description or override is accepted or refused, and never crashes', { timeout: 600_000 }, () => {
    const text = fs.readFileSync(presetFile('showcase'), 'utf8');
    const junk = fc.constantFrom(
      '',
      '~',
      '[',
      '[]',
      '{}',
      '[[1]]',
      '{a: b}',
      ': ',
      '&a ',
      '*a',
      '!!int ',
      '\n',
      '- ',
      '__proto__',
      '-1',
      '? ',
      '"',
    );
    const keys = [
      ...listSettings(descriptionShape).map(({ key }) => key.replace('.N', '.0')),
      'devices.0',
      'devices.3.kind',
      'boot',
      'constructor',
      'product.params.__proto__',
    ];
    const mangled = fc
      .tuple(fc.nat(text.length), fc.nat(30), junk)
      .map(([at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut));
    const overrides = fc.array(
      fc.tuple(fc.constantFrom(...keys), junk).map((pair) => pair.join('=')),
      { maxLength: 2 },
    );
    fc.assert(
      fc.property(fc.oneof(mangled, fc.constant(text)), overrides, (description, set) => {
        try {
          expect(planText(description, ...set).files.length).toBeGreaterThan(30);
        } catch (error) {
          if (error.name !== 'InputError') throw error;
          for (const { message, help } of error.problems) expect([message, help]).not.toContain('');
        }
      }),
      { seed: 1, numRuns: 1500 },
    );
  });
});

test('a long list is stored with one entry to a line, and stays on one line in the summary', () => {
  const init = Array.from({ length: 20 }, (_, index) => `${index}=0x7f`);
  expect(printDescription({ init, rates: [8000, 48000] }, {}, 'A')).toContain('  - 19=0x7f\nrates: [ 8000, 48000 ]\n');
  expect(printSummary({ init }, {})).toBe(`init: [ ${init.join(', ')} ]\n`);
});

describe('--set', () => {
  const after = (extra, ...set) => parse(stored(planOf(extra, ...set)));

  test('takes scalars, lists, flow collections and keys with dots', () => {
    const saved = after(
      '',
      'release=7.0',
      'buses.i2c=0, 7',
      'buses.spi=[{ bus: 1 }]',
      'boot.console=ttyS0,115200',
      'kernel.config=CONFIG_LIST="a,b",CONFIG_CAN=y',
      'product.params.const.product.model=Mk 2',
    );
    expect(saved).toMatchObject({
      release: '7.0',
      buses: { i2c: [0, 7], spi: [{ bus: 1, chipSelects: 1 }] },
      boot: { console: 'ttyS0,115200' },
      kernel: { config: ['CONFIG_LIST="a,b"', 'CONFIG_CAN=y'] },
      product: { params: { 'const.product.model': 'Mk 2' } },
    });
  });

  test('finds a device by name, adds one by number, and removes with an empty value', () => {
    const devices = 'devices: [{ kind: led, name: a, gpio: 1 }, { kind: hck, name: b }]';
    expect(after(devices, 'devices.a.gpio=5', 'devices.2={ kind: hck, name: c }', 'devices.b=').devices).toMatchObject([
      { name: 'a', gpio: 5 },
      { name: 'c' },
    ]);
  });

  test('changes an alias without changing its anchor', () => {
    const plan = planText('product: &p { vendor: a, name: b }\nboard: *p\nsoc: { vendor: c, name: d }', 'board.name=e');
    expect(plan.folders).toMatchObject({ product: 'vendor/a/b', board: 'device/board/a/e' });
  });

  test.for([
    ['release', 'not of the form key=value'],
    ['kernel.ucv=true', 'unknown key'],
    ['release.x=1', 'unknown key'],
    ['devices.ghost.gpio=1', 'has no entry "ghost"'],
    ['buses.i2c=1,x', '"x" is not allowed'],
  ])('%s is blamed, not the file', ([assignment, message]) => {
    expect(problemsOf(() => planOf('', assignment))).toMatchObject([{ file: `--set ${assignment}`, message }]);
  });
});

describe('pins', () => {
  test.for([
    ['rockchip', 'GPIO1_C4', 52],
    ['rockchip', 'GPIO4_C6', 150],
    ['allwinner', 'PH4', 228],
    ['nxp', 'GPIO1_IO09', 9],
    ['st', 'PA13', 13],
    ['st', 'PB0', 16],
  ])('%s %s is line %d', ([vendor, name, line]) => {
    expect([
      pinNumber({ vendor, name: 'any' }, name),
      pinNumber({ vendor, name: 'any' }, name.toLowerCase()),
      pinName({ vendor, name: 'any' }, line),
    ]).toEqual([line, line, name]);
  });

  test.for([
    ['rockchip', 'GPIO1_C8'],
    ['allwinner', 'PH32'],
    ['nxp', 'GPIO0_IO01'],
    ['st', 'PA16'],
    ['acme', 'PA1'],
  ])('%s has no %s', ([vendor, name]) => {
    expect(pinNumber({ vendor, name: 'any' }, name)).toBeUndefined();
  });
});

test('free text reaches the header and the parameters as it was', () => {
  const files = filesOf(
    'license: { holder: "2026 软通 & <Söhne> $(x) \'q\'" }',
    'product.params.const.product.name=扬帆 #1 <a>',
  );
  expect(files[`${BOARD}/BUILD.gn`]).toContain("\n# Copyright (c) 2026 软通 & <Söhne> $(x) 'q'\n");
  expect(files[`${PRODUCT}/etc/param/product_kiosk.para`]).toContain('\nconst.product.name=扬帆 #1 <a>\n');
});
