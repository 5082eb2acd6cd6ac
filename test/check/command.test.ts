import fc from 'fast-check';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { check } from '../../generators/api.js';
import { RELEASE_NAMES } from '../../lib/releases.js';
import { mutated } from '../hcs/arbitrary.js';
import { hdf, mistakesIn, planPreset, PRESETS, put, scratch, written } from '../helpers.js';
import { BOARD, KHDF, PRODUCT, SAMPLE, samplePort, verdicts } from './sample.js';

const DECIMAL = ['device_info.hcs', '0644', '644'];
const MISSING = ['w2/BUILD.gn', 'init.f1.cfg', 'init.f2.cfg'];
const UNMATCHED = ['device_info.hcs', 'lamp_config', 'lamp_cfg'];

test.for(PRESETS.flatMap((name) => RELEASE_NAMES.map((release) => [name, release])))(
  '%s on %s has no error and no warning',
  ([name, release]) => {
    expect(mistakesIn(planPreset(name, `release=${release}`))).toEqual([]);
  },
);

test.for([
  ['hdf_config/khdf/device_info/device_info.hcs', '"BOARD_LED"', '"BOARD_LAMP"', 'warning unknown-module'],
  ['hdf_config/khdf/led/status_config.hcs', 'board_led_status', 'status', 'warning unmatched-config'],
  ['hdf_config/khdf/audio/smartpa_config.hcs', '0x34', '0x1a', 'warning duplicate-address'],
  ['hdf_config/khdf/led/status_config.hcs', 'gpio = 13', 'gpio = 20', 'warning duplicate-pin'],
  ['kernel/configs/drivers.config', 'CONFIG_DRIVERS_HDF_BOARD_LED=y', '', 'warning kernel-symbol'],
  ['ohos.build', '"subsystem": "product_showcase"', '"subsystem": "product_example"', 'error part-name'],
])('a hand edit of a generated %s is found', ([name, text, replacement, verdict]) => {
  const product = `${written(planPreset('showcase'))}/vendor/example/showcase`;
  put(product, { [name]: fs.readFileSync(`${product}/${name}`, 'utf8').replace(text, replacement) });
  expect(verdicts(product, { ignore: ['not-checked', 'missing-file'] })).toEqual([verdict]);
});

describe('output', () => {
  test('text has the place, a code frame and the remedy, and errors give status 1', () => {
    const { status, stdout, stderr } = hdf(samplePort(['lamp.hcs', 'delay = 8', '/* 延时 */\tdelay = 09']), 'check');
    expect(stdout.split('\n')).toEqual([
      `${KHDF}/lamp.hcs:11:26: error: a leading 0 makes 09 octal, and hc-gen stops at the 8 or 9: drivers get 0 [hcs-bad-number]`,
      '   11 |         /* 延时 */\tdelay = 09;',
      '      |                   \t        ^^',
      '  For decimal, write 9. For hexadecimal, start with 0x.',
      '',
      '',
    ]);
    expect([status, stderr]).toEqual([1, '1 error, 0 warnings, 0 notes\n']);
  });

  test('JSON has the fixed keys, and warnings give status 0', () => {
    const { status, stdout } = hdf(samplePort(UNMATCHED), 'check', PRODUCT, '--format', 'json');
    const [finding] = JSON.parse(stdout).findings;
    expect(Object.keys(finding)).toEqual(['rule', 'severity', 'file', 'line', 'column', 'message', 'help']);
    expect([status, finding.file, finding.help]).toEqual([0, `${KHDF}/device_info.hcs`, 'Did you mean "lamp_config"?']);
  });

  test('SARIF points each result at its rule and its place', () => {
    const root = samplePort(MISSING, [`${BOARD}/旧 a.cfg`, undefined, '{ "jobs": }']);
    const { version, runs } = JSON.parse(hdf(root, 'check', '--format', 'sarif').stdout);
    const [{ tool, results }] = runs;
    expect(version).toBe('2.1.0');
    expect(
      results.map(({ ruleIndex, level, locations: [{ physicalLocation: place }] }) => [
        tool.driver.rules[ruleIndex].id,
        level,
        place.artifactLocation.uri,
        place.region.startLine,
      ]),
    ).toEqual([
      ['missing-file', 'error', `${BOARD}/BUILD.gn`, 8],
      ['json-syntax', 'warning', `${BOARD}/%E6%97%A7%20a.cfg`, 1],
    ]);
  });

  test.for([
    ['check nowhere', 'no such file'],
    ['check productdefine', 'no product, part or HCS'],
    ['check --ignore hcs-bmo', 'Did you mean "hcs-bom"?'],
    ['check --release 3.2', '4.1, 5.0'],
    ['check --format xml', 'text, json, sarif'],
    ['hcs vendor', 'it is a folder'],
    [`hcs ${KHDF}/lamp.hcs`, 'no "module"'],
    [`hcs ${KHDF}/hdf.hcs --explain lamp.brigthness`, 'Did you mean "brightness"?'],
  ])('"hdf %s" is refused', ([line, words]) => {
    expect(hdf(samplePort(), ...line.split(' '))).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(words),
    });
  });
});

describe('silencing', () => {
  test.for([
    ['permission = 644; // hdf-ignore device-permission', []],
    ['/* hdf-ignore hcs-bom, device-permission: the vendor says so */\npermission = 644;', []],
    ['// hdf-ignore-file device-permission\n\n\npermission = 644;', []],
    ['// hdf-ignore device-permission\n\npermission = 644;', ['error device-permission']],
    ['preload = 0; // hdf-ignore device-permission\npermission = 644;', ['error device-permission']],
    ['permission = 644; // hdf-ignore device-range', ['error device-permission']],
  ])('%j', ([text, expected]) => {
    expect(verdicts(samplePort(['device_info.hcs', 'permission = 0644;', text]))).toEqual(expected);
  });

  test('in GN, and by rule', () => {
    const root = samplePort(DECIMAL, UNMATCHED, [
      'w2/BUILD.gn',
      'init.f1.cfg"',
      'late.cfg"  # hdf-ignore missing-file',
    ]);
    const { status, stdout } = hdf(
      root,
      'check',
      '--ignore',
      'device-permission,unmatched-config',
      '--ignore',
      'json-syntax',
    );
    expect([status, stdout]).toEqual([0, '']);
  });
});

describe('what a path covers', () => {
  test.for([
    ['.', ['missing-file', 'device-permission']],
    [PRODUCT, ['missing-file', 'device-permission']],
    ['vendor', ['device-permission']],
    ['device/board', ['missing-file']],
    [BOARD, ['missing-file']],
    [`${KHDF}/hdf.hcs`, ['device-permission']],
    [`${KHDF}/device_info.hcs`, ['device-permission']],
    [`${KHDF}/lamp.hcs`, []],
    [`${PRODUCT}/config.json`, []],
    ['device/soc/finch', []],
  ])('%s', ([path, rules]) => {
    expect(check(`${samplePort(DECIMAL, MISSING)}/${path}`).map(({ rule }) => rule)).toEqual(rules);
  });

  function alone(repository, ...edits) {
    const clone = `${scratch()}/any name`;
    fs.copySync(`${samplePort(...edits)}/${repository}`, clone);
    return check(clone);
  }

  test('a vendor repository alone has its own mistakes, and one note for each subject', () => {
    const findings = alone('vendor/lark', DECIMAL, ['uhdf/BUILD.gn', 'hdf.hcs', 'all.hcs']);
    expect(
      findings.map(({ severity, rule, message }) =>
        severity === 'note' ? message.replace(' were not all checked,', '') : rule,
      ),
    ).toEqual([
      'device-permission',
      'missing-file',
      'boards for lack of device/board/wren',
      'inherit lists for lack of productdefine/common',
      'components for lack of the release',
      "kernel symbols for lack of the kernel's configuration",
      'kernel modules for lack of device/board/wren',
      'HCS trees for lack of device/soc/finch',
    ]);
  });

  test('a board repository alone has its labels followed', () => {
    expect(alone('device/board/wren', MISSING)).toMatchObject([{ rule: 'missing-file' }]);
  });

  test('so has one whose labels use the name of the board, and its subsystem is compared with its part', () => {
    const variable = ['bundle.json', 'wren/w2:', 'wren/${device_name}:'];
    const subsystem = ['bundle.json', '"subsystem": "device_w2"', '"subsystem": "wren"'];
    expect(alone('device/board/wren', MISSING, variable, subsystem)).toMatchObject([
      { rule: 'missing-file' },
      { rule: 'part-name', severity: 'warning' },
    ]);
  });

  test('a product alone has its own labels followed, and no others', () => {
    const labels = ['ohos.build', 'uhdf:hdf_config"', 'uhdf:none", "//vendor/lark/sibling:all"'];
    expect(alone(PRODUCT, labels).filter(({ severity }) => severity !== 'note')).toMatchObject([
      { rule: 'missing-label' },
    ]);
  });

  test('links to repositories and to folders are followed, but not round a circle', () => {
    const root = samplePort(MISSING, UNMATCHED);
    fs.symlinkSync('..', `${root}/${BOARD}/up`);
    for (const folder of [`${BOARD}/drivers`, 'device/board/wren']) {
      const elsewhere = `${scratch()}/moved`;
      fs.moveSync(`${root}/${folder}`, elsewhere);
      fs.symlinkSync(elsewhere, `${root}/${folder}`);
    }
    expect(verdicts(root)).toEqual(['error missing-file', 'warning unmatched-config']);
    expect(verdicts(`${root}/${BOARD}`)).toEqual(['error missing-file']);
  });

  test('an empty repository is an absent one', () => {
    const root = samplePort();
    for (const repository of ['device/board/wren', 'device/soc/finch']) fs.emptyDirSync(`${root}/${repository}`);
    expect(new Set(verdicts(root))).toEqual(new Set(['note not-checked']));
  });

  test('a lone entry file has the drivers beside it', () => {
    const hcs = SAMPLE[`${KHDF}/device_info.hcs`].replace('root {', 'root { module = "m";');
    const folder = scratch({ 'uhdf/a/b/main.hcs': hcs, 'uhdf/a/b/lamp.c': SAMPLE[`${BOARD}/drivers/lamp.c`] });
    const messages = check(`${folder}/uhdf/a/b/main.hcs`).map(({ rule, message }) => `${rule} ${message}`);
    expect(messages).toContainEqual(expect.stringMatching(/^unmatched-config .*WREN_LAMP/));
    expect(messages.join()).not.toContain('module-name');
  });

  test("a kernel tree's Makefile needs its entry file", () => {
    const root = samplePort([`${KHDF}/hdf.hcs`], [`${KHDF}/Makefile`, undefined, 'HCS := hdf.hcs\n']);
    expect(verdicts(root)).toEqual(['error missing-file']);
  });

  test("a SoC's entry file is a fragment, which a board completes", () => {
    const root = samplePort(['device/soc/finch/f1/hdf.hcs', undefined, 'root { a :: of_the_board { x = 09; } }']);
    expect(verdicts(`${root}/device/soc`)).toEqual(['error hcs-bad-number']);
  });

  test('an include that miscounts its way to a repository which is there is an error', () => {
    expect(verdicts(samplePort(['khdf/hdf.hcs', '../', '']))).toEqual(['error hcs-include']);
  });

  test('build output is not walked', () => {
    const files = ['out', 'prebuilts', '.repo', `${PRODUCT}/out`].map((folder) => [
      `${folder}/hdf.hcs`,
      undefined,
      '}',
    ]);
    expect(check(samplePort(...files))).toEqual([]);
  });

  test('--release overrules the tree', () => {
    expect(verdicts(samplePort(), { release: '6.0' })).toEqual(['error release-component', 'error release-component']);
  });
});

test('a port with any one file mutated gives findings, and never an exception', () => {
  const root = samplePort();
  const edit = fc
    .constantFrom(...Object.keys(SAMPLE))
    .chain((file) => fc.tuple(fc.constant(file), mutated(fc.constant(Buffer.from(SAMPLE[file])))));
  const seen = new Set();
  const property = fc.property(edit, ([file, bytes]) => {
    put(root, { [file]: bytes });
    for (const { rule } of check(root)) seen.add(rule);
    put(root, { [file]: SAMPLE[file] });
  });
  fc.assert(property, { seed: 4, numRuns: 600 });
  expect([...seen]).toEqual(expect.arrayContaining(['hcs-syntax', 'json-syntax']));
});

describe('hdf hcs', () => {
  const FILES = {
    'hdf.hcs':
      '#include "a.hcs"\nroot {\n  template t { x = 0x20; }\n  n :: t { big = -2; r = &root.o; s = "\\"中"; }\n}',
    'a.hcs': 'root { module = "m"; template t { x = 1; } o { y = [1 2]; } }',
  };

  test('prints HCS, with a warning for what hc-gen misreads', () => {
    const { status, stdout, stderr } = hdf(scratch(FILES), 'hcs', 'hdf.hcs');
    expect(stdout).toBe(
      'root {\n    module = "m";\n    o {\n        y = [12];\n    }\n    n {\n        big = -2;\n        r = &root.o;\n        s = "\\"中";\n        x = 0x20;\n    }\n}\n',
    );
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^a.hcs:1:53: warning: .*\[hcs-joined-digits\]/)]);
  });

  test('prints JSON with exact integers', () => {
    const { stdout } = hdf(scratch(FILES), 'hcs', 'hdf.hcs', '--format', 'json');
    expect(stdout).toContain('"big": 18446744073709551614,');
    expect(JSON.parse(stdout)).toMatchObject({ n: { r: { $ref: 'root.o' }, s: '"中', x: 32 } });
  });

  test('explains a value', () => {
    const cwd = scratch(FILES);
    expect(hdf(cwd, 'hcs', 'hdf.hcs', '--explain', 'root.n.x').stdout.split('\n')).toEqual([
      'root.n.x = 0x20',
      '  a.hcs:1:35: set to 1',
      '  hdf.hcs:3:16: replaced with 0x20',
      '  hdf.hcs:4:3: inherited from root.t',
      '',
    ]);
    const { value, steps } = JSON.parse(hdf(cwd, 'hcs', 'hdf.hcs', '--explain', 'n.x', '--format', 'json').stdout);
    expect([value, steps.at(-1)]).toEqual([
      32,
      { file: 'hdf.hcs', line: 4, column: 3, message: 'inherited from root.t' },
    ]);
  });
});
