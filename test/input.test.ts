import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { planPort } from '../generators/board/plan.js';
import { presetFile } from '../generators/board/presets.js';
import { LIMITS } from '../lib/description/limits.js';
import { Source } from '../lib/description/source.js';
import { add, regenerate, remove } from './devices.js';
import {
  contents,
  HDF,
  hdf,
  NAMES,
  planOf,
  planText,
  PRESETS,
  problemsOf,
  PRODUCT,
  read,
  run,
  scratch,
  written,
} from './helpers.js';

const STORED = `${PRODUCT}/hdf-board.yaml`;
const GBK = { 软: '\xc8\xed', 通: '\xcd\xa8' };
const ENCODINGS = Object.entries({
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16LE without a mark': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  GBK: (text) =>
    Buffer.from(
      text.replace(/[软通]/g, (each) => GBK[each]),
      'latin1',
    ),
});
const YAML = `# 软通\n${NAMES}license: { holder: 软通 }\n`;
const JSONC = `// 软通
{
\t"$schema": "./.hdf-schema.json", /* a "block",
\tof two lines */
\t"product": { "vendor": "lark", "name": "kiosk", }, // it's ours
\t"board": { "vendor": "wren", "name": "w2" },
\t"soc": { "vendor": "rockchip", "name": "rk3588" },
\t"license": { "holder": "软通" }, // last
}
`;
const withDevices = (list) => JSONC.replace('\t"license"', `\t"devices": ${list},\n\t"license"`);
const planBytes = (bytes) => planPort(Source.read(`${scratch({ '我的 板/b 1.yaml': bytes })}/我的 板/b 1.yaml`));
const linesOf = (action) => problemsOf(action).map(({ line, message }) => `${line} ${message}`);
const matching = (...patterns) => patterns.map((each) => expect.stringMatching(each));

describe('the same port', () => {
  test.for(ENCODINGS)('in %s, with CRLF, from a path with spaces and Chinese', ([, encode]) => {
    for (const text of [YAML, JSONC])
      expect(planBytes(encode(text.replaceAll('\n', '\r\n'))).files).toEqual(planText(YAML).files);
  });

  test('a comment mark inside a JSON string is text', () => {
    const plan = planText(JSONC.replace('"board"', '"steps": ["see a//b /* c */ # d"], "board"'));
    expect(parse(contents(plan)[STORED]).steps).toEqual(['see a//b /* c */ # d']);
  });

  test.for(PRESETS)('%s with its kinds, choices, chips, steps and pins in the other case', (name) => {
    const text = fs.readFileSync(presetFile(name), 'utf8');
    const keys =
      /\b(kind|system|arch|userland|core|chip|codec|route|bus|format|trigger|powerOn|init|enable|sizes|formats|mounting|gestures): (\[.*\]|[\w-]+)/g;
    const changed = text
      .replace(keys, (_, key, value) => `${key}: ${value.toUpperCase()}`)
      .replace(/GPIO\d_\w+|PL061_\d|\bP[A-Z]\d+\b|Main Playback Volume|Speaker Mix/g, (each) => each.toLowerCase())
      .replace(/(?<=^soc:.*vendor: )\w+/m, (each) => each.toUpperCase());
    expect(changed).not.toBe(text);
    expect(planText(changed).files).toEqual(planText(text).files);
  });

  test('any case through --set and hdf add', async () => {
    const [loud, quiet] = [written(planOf()), written(planOf('', ' system = STANDARD', 'cpu . arch=Arm64'))];
    const settings = (pin, truth) => [
      { name: 'a', type: 'GPIO', value: pin },
      { name: 'b', type: 'Bool', value: truth },
    ];
    await add(`${loud}/${PRODUCT}`, { kind: ' DRIVER', name: 'a', settings: settings('gpio0_b5', 'TRUE') });
    await add(`${quiet}/${PRODUCT}`, { kind: 'driver', name: 'a', settings: settings('GPIO0_B5', 'true') });
    const [a, b] = [loud, quiet].map((root) => planPort(Source.read(`${root}/${STORED}`)).files);
    expect(a).toEqual(b);
    expect(a).not.toEqual(planOf().files);
  });

  test.for([' ', '\u00a0', '\u3000'])('with stray %j', (space) => {
    const text = `boot_:_\n__"_console_":_'_ttyS2,_1500000_'_# c\nbuses:_{_i2c:_[_1_,_2_]_}_\nkernel:\n__config:\n__-_CONFIG_CAN_=_y\n_`;
    const tidy = "boot: { console: 'ttyS2,1500000' }\nbuses: { i2c: [1, 2] }\nkernel: { config: [CONFIG_CAN=y] }";
    expect(planOf(text.replaceAll('_', space).replace(/CONFIG./, 'CONFIG_')).files).toEqual(planOf(tidy).files);
  });

  test('free text keeps its own spaces and punctuation, also when read back', () => {
    const holder = '软通\u3000#1：「a」，\u00a0“b”';
    const files = contents(planOf(`# 注意：，“”\nlicense:\n\u3000holder: ${holder}\n`));
    expect(files[`${PRODUCT}/hdf_config/khdf/hdf.hcs`]).toContain(`(c) ${holder} */`);
    expect(contents(planText(files[STORED]))).toEqual(files);
  });
});

describe('numbers', () => {
  const controller = (base) =>
    `devices: [{ kind: controller, name: a, bus: i2c, instances: [{ id: 8, base: ${base}, size: 4 }] }]`;

  test('an unquoted mode is octal', () => {
    const files = contents(planOf('devices: [{ kind: driver, name: a, permission: 0664 }]'));
    expect(files[`${PRODUCT}/hdf_config/khdf/device_info/device_info.hcs`]).toContain('permission = 0664;');
  });

  test.for([
    ['0x20000000000004', '0x20000000000004'],
    ['9007199254740996', '0x20000000000004'],
    ['0X7FFFFFFFFFFFFFF4', '0x7ffffffffffffff4'],
    ['0xfffffffffffffffc', '-4 /* 0xfffffffffffffffc */'],
  ])('the address %s is exact', ([typed, hcs]) => {
    const files = contents(planOf(controller(typed)));
    expect(Object.values(files).join()).toContain(`regBase = ${hcs};`);
    expect(contents(planText(files[STORED]))).toEqual(files);
  });

  test.for([
    [controller('0x10000000000000000'), '"0x10000000000000000" is not allowed'],
    [controller('0xffffffffffffffff'), '0xffffffffffffffff is not a multiple of 4'],
    ['buses: { i2c: [9007199254740993] }', '"9007199254740993" is not allowed'],
  ])('%s is refused as it was typed', ([text, message]) => {
    expect(problemsOf(() => planOf(text))[0].message).toBe(message);
  });
});

describe('mistakes', () => {
  test.for([
    ['release：6.1\nsystem: standard', 4, '：'],
    ['boot:\n  console：ttyS2', 5, '：'],
    ['boot: { console：ttyS2 }', 4, '：'],
    ['cpu: { arch: arm， userland: arm }', 4, '，'],
    ['buses: { i2c: [0，1] }', 4, '，'],
    ['buses:\n  i2c: 【0】', 5, '【'],
    ['release: “6.1”', 4, '“'],
    ['release: 「6.1」', 4, '「'],
    ['“release”: 6.1', 4, '“'],
    ['＃ note\nrelease: 6.1', 4, '＃'],
    ['devices:\n  － kind: led\n    name: a', 5, '－'],
    ['devices: [{ kind: led, name: a, gpio: GPIO0＿B5 }]', 4, '＿'],
  ])('%j names the mark and its line', ([text, line, mark]) => {
    expect(linesOf(() => planOf(text))).toContainEqual(expect.stringMatching(`^${line} .*${mark} is a full-width`));
  });

  test('free text that is wrong for another reason is not blamed on its punctuation', () => {
    expect(linesOf(() => planOf('license: { holder: 软，*/ }'))).toEqual(['4 "软，*/" is not allowed']);
  });

  test('JSON keeps its line numbers', () => {
    expect(linesOf(() => planText(JSONC.replace('"w2"', '"w 2"')))).toEqual(['6 "w 2" is not allowed']);
    expect(linesOf(() => planText(JSONC.replace('"w2" },', '"w2" }，')))).toEqual(matching(/^6 ，/));
  });

  test('tabs, marks and duplicates come together', () => {
    const text = 'cpu:\n\tarch: arm\nboot:\n\tramdisk: true\nrelease：6.1\ncpu: {}';
    expect(linesOf(() => planOf(text))).toEqual(matching(/^5 a tab/, /^7 a tab/, /^8 ：/, /^9 duplicate.*line 4/));
  });

  test('duplicates, wrong values and clashes come together', () => {
    const text = `soc: {}
boot: { ramdisk: 3 }
devices:
  - { kind: led, name: a, gpoi: 1 }
  - { kind: led, name: b, gpio: 2 }
  - { kind: led, name: c, gpio: 2, name: d }
  - { kind: sensor, name: e, type: accelerometer, i2c: { bus: 4, address: 0x10 } }`;
    expect(linesOf(() => planOf(text))).toEqual(
      matching(
        /^4 duplicate/,
        /^5 "3"/,
        /^7 unknown/,
        /^9 duplicate/,
        /^9 .*taken by devices\.1\.gpio/,
        /^10 .*not a declared/,
      ),
    );
  });

  test.for([
    'buses: { i2c: [4, x] }\ndevices:',
    'busses: { i2c: [4] }\ndevices:',
    'devices:\n  - { kind: controller, name: c, bus: i2c, instances: [{ id: 4, base: x, size: 4 }] }',
  ])('what follows from the mistake in %j is not reported', (text) => {
    const sensor = '\n  - { kind: sensor, name: e, type: accelerometer, i2c: { bus: 4, address: 0x10 } }';
    expect(problemsOf(() => planOf(text + sensor))).toHaveLength(1);
  });
});

describe('limits', () => {
  const bomb = Array.from({ length: 30 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`).join('\n');

  test.for([
    ['size', `# ${'x'.repeat(LIMITS.bytes)}`, 'larger than 2 MiB'],
    ['flow nesting', `a: ${'['.repeat(1e5)}`, 'levels deep'],
    ['block nesting', `a:\n${'- '.repeat(1e5)}`, 'levels deep'],
    ['alias growth', `a0: &a0 x\n${bomb}`, 'values, with each alias'],
    ['aliased text', `a: &a ${'x'.repeat(9000)}\nb: [${'*a, '.repeat(300)}]`, 'MiB, with each alias'],
    ['values', `a: [${'a,'.repeat(1e6)}]`, 'more than 200000 values'],
    ['one value', `a: ${'x'.repeat(20_000)}`, '10000 characters'],
    ['an alias of itself', 'a: &a [*a]', 'no anchor'],
  ])('%s', ([, text, cause]) => {
    const { status, stderr } = hdf(scratch({ 'b.yaml': NAMES + text }), 'generate', '--from', 'b.yaml');
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  });

  test.for(['hdf generate --from /dev/zero', 'hdf generate --from <(yes)'])('%s ends', (command) => {
    const script = `hdf() { '${process.execPath}' '${HDF}' "$@"; }\n${command}`;
    const { status, stderr } = run('bash', ['-c', script], { cwd: scratch(), timeout: 20_000 });
    expect([status, stderr]).toEqual([2, expect.stringContaining('larger than 2 MiB')]);
  });

  test.for(['['.repeat(1e5), 'x'.repeat(20_000), 'x'.repeat(3e6)])('--set has them too, case %#', (value) => {
    const [{ file, message }] = problemsOf(() => planOf('', `steps=${value}`));
    expect([file.length < 100, message]).toEqual([true, expect.stringContaining('beyond the limits')]);
  });

  test('2,000 devices that share an alias are within them', () => {
    const leds = Array.from(
      { length: 2000 },
      (_, at) => `  - { kind: led, name: l${at}, gpio: ${at}, activeLow: *low }`,
    );
    const plan = planOf(`kernel: { uvc: &low true }\ndevices:\n${leds.join('\n')}`);
    expect(plan.files.find(({ path }) => path === STORED).content).toContain('name: l1999');
  });

  test('mistakes beyond the first thousand are counted', () => {
    const problems = problemsOf(() => planOf(`buses: { i2c: [${'[], '.repeat(1500)}] }`));
    expect([problems.length, problems.at(-1).message]).toEqual([1001, 'and 500 more mistakes']);
  });
});

describe('a stored description', () => {
  const LED = { kind: 'led', name: 'status', gpio: 77 };
  const hck = '{ "kind": "hck", "name": "a" }';
  const TEXTS = [
    YAML,
    JSONC,
    withDevices('[]'),
    withDevices(`[\n\t\t${hck}, // one\n\t]`),
    withDevices(`[\n\t\t${hck} /* one */\n\t]`),
  ];

  test.for(ENCODINGS)('in %s is restored by add and remove, and keeps its comments under --set', async ([, encode]) => {
    for (const text of TEXTS.map((each) => each.replaceAll('\n', '\r\n'))) {
      const root = scratch({ [STORED]: encode(text) });
      const [product, file] = [`${root}/${PRODUCT}`, `${root}/${STORED}`];
      expect(await add(product, LED)).toMatchObject({ status: 0 });
      expect(Source.read(file).data().devices.at(-1).name).toBe('status');
      await remove(product, 'status');
      expect(fs.readFileSync(file)).toEqual(encode(text));
      await regenerate(product, { set: ['license.holder=通软'] });
      expect(fs.readFileSync(file)).toEqual(encode(text.replace(/(?<=holder.*)软通/, '通软')));
    }
  });

  test.for([
    ['buses:\n  i2c: [0, 1] # a\n', 'buses.i2c=2', 'buses:\n  i2c: [ 2 ] # a\n'],
    ['buses:\n  i2c:\n    - 0 # a\n', 'buses.i2c=2', 'buses:\n  i2c:\n    # a\n    - 2\n'],
    ['kernel: # a\n  # b\n', 'kernel.dtb=x.dtb', 'kernel:\n  # a\n  # b\n  dtb: x.dtb\n'],
    ['# a\nrelease: 6.0 # b\n# c\nformat: 1\n', 'release=', '# a\n# b\n# c\nformat: 1\n'],
    ['kernel:\n  uvc: true\n  dtb: x.dtb # a\n', 'kernel.dtb=', 'kernel:\n  uvc: true\n  # a\n'],
  ])('keeps the comments of what is replaced or removed in %j', ([before, assignment, after]) => {
    expect(planText(NAMES + before, assignment).source.editedText).toBe(NAMES + after);
  });

  test('loses an entry of an alias, and not of its anchor', () => {
    const { editedText } = planText(`${NAMES}buses: { i2c: &b [0, 1], pwm: *b }`, 'buses.pwm.0=').source;
    expect(parse(editedText).buses).toEqual({ i2c: [0, 1], pwm: [1] });
  });

  test('in JSON stays JSON when keys come and go', () => {
    const { editedText } = planText(JSONC, 'release=7.0', 'license=', 'buses.i2c=1').source;
    expect(editedText.match(/\/\/.*|\/\*/g)).toEqual(JSONC.match(/\/\/.*|\/\*/g));
    expect(editedText).toContain('\n\t"release": "7.0",\n\t"buses": {"i2c":[1]},\n');
    expect(editedText).not.toContain('license');
  });

  test("in JSON gets each value in its setting's type", () => {
    const set = ['license.holder=true', 'buses.i2c=0x1', 'buses.rtc=yes', 'system=STANDARD', 'release=6.0'];
    const { editedText } = planText(JSON.stringify(parse(NAMES)), ...set).source;
    expect(JSON.parse(editedText)).toEqual({
      ...parse(NAMES),
      license: { holder: 'true' },
      buses: { i2c: [1], rtc: true },
      system: 'standard',
      release: '6.0',
    });
  });

  test('in JSON stays JSON when a key has spaces around it', () => {
    const text = JSONC.replace('"license"', '" license "');
    expect(planText(text, 'license.holder=x').source.editedText).toBe(text.replace('"软通"', '"x"'));
  });

  test('with carriage returns for line endings is restored by add and remove', async () => {
    const text = `${YAML}buses: {i2c: [0]}\n`.replaceAll('\n', '\r');
    const root = scratch({ [STORED]: text });
    await add(`${root}/${PRODUCT}`, LED);
    expect(read(root, STORED)).toMatch(/^[^\n]*name: status[^\n]*$/);
    await remove(`${root}/${PRODUCT}`, 'status');
    expect(read(root, STORED)).toBe(text);
  });

  test('in GBK becomes UTF-8, with a warning, for a character that GBK lacks', async () => {
    const root = scratch({ [STORED]: ENCODINGS.at(-1)[1](YAML) });
    const { warnings } = await regenerate(`${root}/${PRODUCT}`, { set: ['license.holder=😀'] });
    expect(warnings).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining('converted to UTF-8') }),
    );
    expect(read(root, STORED)).toBe(YAML.replace('holder: 软通', 'holder: 😀'));
  });
});
