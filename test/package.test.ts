import os from 'node:os';
import path from 'node:path';
import fs from 'fs-extra';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { assignments, DEVICES } from './devices.js';
import { handWrittenFiles, PORT } from './handwritten/sample.js';
import { CHECKOUT, planPreset, put, read, run, scratch, snapshot, written } from './helpers.js';
import { openTerminal } from './pty.js';

// The packed tarball, installed outside the checkout beside the real yo.

const home = fs.mkdtempSync(path.join(os.tmpdir(), 'hdf-install-'));
const env = {
  ...process.env,
  HOME: home,
  XDG_CONFIG_HOME: home,
  NO_UPDATE_NOTIFIER: '1',
  PATH: `${home}/node_modules/.bin${path.delimiter}${process.env.PATH}`,
};

// Started as root, yo becomes another user.
function openFolder() {
  const folder = scratch();
  fs.chmodSync(folder, 0o777);
  return folder;
}

beforeAll(() => {
  fs.chmodSync(home, 0o777);
  // Packed from a copy without scripts, since "prepare" would rebuild dist under the other tests.
  const copy = `${home}/copy`;
  fs.copySync(CHECKOUT, copy, { filter: (file) => !['node_modules', '.git'].includes(path.relative(CHECKOUT, file)) });
  fs.writeJsonSync(`${copy}/package.json`, { ...fs.readJsonSync(`${copy}/package.json`), scripts: {} });
  const tarball = run('npm', ['pack', '--silent', '--pack-destination', home], { cwd: copy }).stdout.trim();
  fs.removeSync(copy);
  const args = [
    'install',
    '--prefix',
    home,
    '--prefer-offline',
    '--ignore-scripts',
    '--no-audit',
    `./${tarball}`,
    'yo@7.0.1',
  ];
  expect(run('npm', args, { cwd: home })).toMatchObject({ status: 0 });
});
afterAll(() => fs.removeSync(home));

const SET = ['release=7.0', 'buses.i2c=1,3,7'];

test.for(['yo hdf:board', 'hdf generate', 'hdf init'])('%s --preset writes the same bytes, asking nothing', (line) => {
  const cwd = openFolder();
  const [command, name] = line.split(' ');
  const args = [name, '--preset', 'yangfan', ...SET.flatMap((each) => ['--set', each])];
  expect(run(command, args, { cwd, env })).toMatchObject({ status: 0 });
  expect(snapshot(cwd)).toEqual(snapshot(written(planPreset('yangfan', ...SET))));
});

test.for([
  ['--preset minimal --dry-run', 0, '+++ b/vendor/acme/falcon/config.json'],
  ['--preset minimal --check --force', 1, 'out of date'],
  ['--prset minimal', 2, 'Did you mean "preset"?'],
  ['minimal', 2, 'unexpected argument'],
  ['--from absent.yaml', 2, 'no such file'],
  ['--json', 2, '"errors"'],
  ['--help', 0, 'yo hdf:board --preset yangfan'],
])('yo hdf:board %s exits %d and writes nothing', ([line, status, message]) => {
  const cwd = openFolder();
  const result = run('yo', ['hdf:board', ...line.split(' ')], { cwd, env });
  expect(result).toMatchObject({ status, output: expect.stringContaining(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
  expect(fs.readdirSync(cwd)).toEqual([]);
});

test("yo's interview in a real terminal writes the same bytes", async (context) => {
  const cwd = openFolder();
  const terminal = openTerminal(context, cwd, `'${home}/node_modules/.bin/yo' hdf:board`, env);
  await terminal.answer('Start from', ...Array(5).fill('Down'), 'Enter');
  const names = ['SoC', 'Board', 'Product'].flatMap((part) => [`${part} vendor`, `${part} name`]);
  for (const question of ['Root of', 'OpenHarmony release', 'System type', ...names, 'What next?'])
    await terminal.answer(question, 'Enter');
  await terminal.shows('exit status 0');
  expect(snapshot(cwd)).toEqual(snapshot(written(planPreset('yangfan'))));
});

describe('yo hdf:<kind>', () => {
  const STORED = 'vendor/acme/falcon/hdf-board.yaml';
  const COMMENT = '# Ask the lab before changing this.\n';
  const yo = (cwd, ...args) => run('yo', args, { cwd, env });
  function port() {
    const cwd = openFolder();
    expect(yo(cwd, 'hdf:board', '--preset', 'minimal', '--set', 'buses.i2c=1').status).toBe(0);
    fs.appendFileSync(`${cwd}/${STORED}`, COMMENT);
    return cwd;
  }
  const generated = (root) => {
    const files = Object.entries(snapshot(root));
    return Object.fromEntries(files.filter(([name]) => !/hdf-(board|generated)/.test(name)));
  };
  const expected = (devices) => generated(written(planPreset('minimal', 'buses.i2c=1', `devices=${devices}`)));

  test('adds each kind to a port as the description would, keeping its comments', () => {
    const cwd = port();
    for (const { kind, name, ...keys } of DEVICES) {
      const set = assignments(keys).flatMap((each) => ['--set', each]);
      expect(yo(cwd, `hdf:${kind}`, name, '--product', path.dirname(STORED), ...set)).toMatchObject({ status: 0 });
    }
    expect(generated(cwd)).toEqual(expected(JSON.stringify(DEVICES)));
    expect(read(cwd, STORED)).toContain(COMMENT);
  });

  test('adds to a hand-written port, asking in a real terminal', async (context) => {
    const cwd = openFolder();
    put(cwd, handWrittenFiles());
    run('chmod', ['-R', 'a+rwX', cwd]);
    const terminal = openTerminal(context, `${cwd}/${PORT}`, `'${home}/node_modules/.bin/yo' hdf:led status`, env);
    await terminal.answer('Name', 'Enter');
    await terminal.answer('Pin', '14', 'Enter');
    await terminal.shows('is taken');
    await terminal.answer('Pin', 'BSpace', '5', 'Enter');
    await terminal.answer('Is ', 'Enter');
    await terminal.answer('What next', 'Enter');
    await terminal.shows('has the steps');
    expect(read(cwd, `${PORT}/hdf_config/khdf/led/status_config.hcs`)).toContain('gpio = 15;');
  });

  test('changes nothing on a dry run or on bad input', () => {
    const cwd = port();
    const before = snapshot(cwd);
    for (const [line, status, message] of [
      ['hdf:camera webcam --dry-run', 0, '+  - kind: camera'],
      ['hdf:camera --dry-run webcam', 0, '+    name: webcam'],
      ['hdf:board --dry-run stray', 2, 'unexpected argument "stray"'],
      ['hdf:camera webcam --set kind=led', 2, 'the kind cannot be set'],
      ['hdf:camera', 2, 'the device has no name'],
      ['hdf:modem lte', 2, 'devices.0.tty: a value is required'],
      ['hdf:audio main --set captur=true', 2, 'Did you mean "capture"?'],
      ['hdf:audio main --preset minimal', 2, 'unknown flag --preset'],
      ['hdf:audio main --product /', 2, 'there is no generated port'],
      ['hdf:wlan --help', 0, '--product'],
    ])
      expect(yo(cwd, ...line.split(' ')), line).toMatchObject({ status, output: expect.stringContaining(message) });
    expect(snapshot(cwd)).toEqual(before);
  });

  test('refuses a Linux-only kind in a small system, before any question', () => {
    const cwd = openFolder();
    expect(yo(cwd, 'hdf:board', '--preset', 'bearpi-micro').status).toBe(0);
    expect(yo(cwd, 'hdf:camera', '--product', 'vendor/bearpi/bearpi_micro')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('a small system cannot have kind camera'),
    });
  });

  test("in a real terminal asks for the device alone, and not for another route's settings", async (context) => {
    const cwd = port();
    const terminal = openTerminal(context, cwd, `'${home}/node_modules/.bin/yo' hdf:wlan`, env);
    await terminal.answer('Name', 'wifi', 'Enter');
    await terminal.answer('Driver', 'Enter');
    await terminal.answer("The driver's kernel symbols", 'ATH9K', 'Enter');
    for (const question of ['Firmware files', 'Build the firmware', 'What next?'])
      await terminal.answer(question, 'Enter');
    await terminal.shows('exit status 0');
    expect(generated(cwd)).toEqual(expected('[{ kind: wlan, name: wifi, symbols: [ATH9K] }]'));
  });
});

test('the package exports check, load, plan and write, and nothing else', () => {
  const out = scratch();
  const program = `import * as api from 'generator-hdf';
const { written } = api.write(api.plan(api.load({ preset: 'yangfan' })), process.argv[1]);
try { api.load({ preset: 'yangfan', set: ['release=1'] }); } catch ({ name, problems }) {
  console.log(Object.keys(api).join(), written, name, problems[0].key);
}`;
  const { output } = run(process.execPath, ['--input-type=module', '-e', program, out], { cwd: home });
  expect(output).toBe('check,load,plan,write true InputError release\n');
  expect(snapshot(out)).toEqual(snapshot(written(planPreset('yangfan'))));
});
