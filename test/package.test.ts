import os from 'node:os';
import path from 'node:path';
import fs from 'fs-extra';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CHECKOUT, planPreset, run, scratch, snapshot, written } from './helpers.js';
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

const SET = ['release=7.0', 'buses.i2c=1,3'];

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
  await terminal.answer('Start from', 'Down', 'Down', 'Down', 'Down', 'Enter');
  const names = ['SoC', 'Board', 'Product'].flatMap((part) => [`${part} vendor`, `${part} name`]);
  for (const question of ['Root of', 'OpenHarmony release', ...names, 'What next?'])
    await terminal.answer(question, 'Enter');
  await terminal.shows('exit status 0');
  expect(snapshot(cwd)).toEqual(snapshot(written(planPreset('yangfan'))));
});

test('the package exports load, plan and write, and nothing else', () => {
  const out = scratch();
  const program = `import * as api from 'generator-hdf';
const { written } = api.write(api.plan(api.load({ preset: 'yangfan' })), process.argv[1]);
try { api.load({ preset: 'yangfan', set: ['release=1'] }); } catch ({ name, problems }) {
  console.log(Object.keys(api).join(), written, name, problems[0].key);
}`;
  const { output } = run(process.execPath, ['--input-type=module', '-e', program, out], { cwd: home });
  expect(output).toBe('load,plan,write true InputError release\n');
  expect(snapshot(out)).toEqual(snapshot(written(planPreset('yangfan'))));
});
