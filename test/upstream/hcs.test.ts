import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { UPSTREAM_DRIVERS } from '../../lib/check/modules.js';
import { Workspace } from '../../lib/check/workspace.js';
import { HcsReader } from '../../lib/hcs/reader.js';
import { print } from '../../lib/hcs/syntax.js';
import { RELEASES } from '../../lib/releases.js';
import { hcsFile, mutated } from '../hcs/arbitrary.js';
import { planPreset, PRESETS, put, run, scratch, written } from '../helpers.js';
import { checkouts, findHcGen } from './checkout.js';
import { HEADER, toHcb } from './hcb.js';

describe.for(checkouts())('OpenHarmony $release', ({ root, release }) => {
  /** Expects our tree to be hc-gen's to the byte, or both to refuse. Gives whether there was a tree. */
  function compare(context, entry, out) {
    const hcGen = findHcGen(root) ?? context.skip('hc-gen was not found');
    const { root: tree, faults } = new HcsReader(RELEASES[release].hcsEscapes).resolve(entry);
    // It exits 0 after some errors, and where it hangs it takes all memory.
    const script = 'ulimit -v 300000; exec "$0" -o "$1/tree" "$2"';
    const { status, stdout } = spawnSync('sh', ['-c', script, hcGen, out, entry], { timeout: 5000 });
    const isCompiled = status === 0 && stdout.length === 0;
    const refusals = faults.filter(({ effect }) => effect === 'refused');
    // In these hc-gen writes something, and nothing tells that it is wrong.
    if (refusals.some(({ kind, message }) => kind === 'hcs-dropped-content' || message.includes('corrupt')))
      return false;
    expect(refusals.length === 0, `${entry}: ${refusals[0]?.message ?? stdout}`).toBe(isCompiled);
    if (isCompiled) expect(toHcb(tree).equals(fs.readFileSync(`${out}/tree.hcb`).subarray(HEADER)), entry).toBe(true);
    return isCompiled;
  }

  test('every HCS file of the checkout and the presets prints back, and resolves as in hc-gen', (context) => {
    const folders = [
      ...['vendor', 'device', 'drivers'].map((top) => `${root}/${top}`),
      ...PRESETS.map((name) => written(planPreset(name))),
    ];
    const files = folders
      .flatMap((folder) => new Workspace(folder).files(folder))
      .filter((file) => file.endsWith('.hcs'));
    const reader = new HcsReader();
    expect(files.filter((file) => !print(reader.document(file)).equals(fs.readFileSync(file)))).toEqual([]);
    // Printing copies what it was not given, so the statements are counted too.
    const count = ({ members = [] }) => members.reduce((sum, member) => sum + count(member), 1);
    const ends = (raw) => raw.replace(/"(\\.|[^"\\])*"|\/\/.*|\/\*[^]*?\*\//g, '').match(/[;}]/g).length;
    const sound = files.map((file) => reader.document(file)).filter(({ root, faults }) => root && faults.length === 0);
    expect(sound.length).toBeGreaterThan(files.length / 2);
    expect(sound.filter(({ root, file }) => count(root) !== ends(file.raw)).map(({ file }) => file.path)).toEqual([]);
    const out = scratch();
    const compiled = files.filter((file) => file.endsWith('/hdf.hcs') && compare(context, file, out));
    expect(compiled.length).toBeGreaterThanOrEqual(PRESETS.length);
  });

  test("the table of kernel drivers has all of upstream's", (context) => {
    const core = ['framework/model', 'framework/support', 'adapter/khdf/linux', 'adapter/platform'];
    const folders = [
      ...core.map((folder) => `hdf_core/${folder}`),
      'peripheral/sensor/chipset',
      'peripheral/vibrator/chipset',
    ];
    if (!folders.every((folder) => fs.existsSync(`${root}/drivers/${folder}`)))
      context.skip('drivers are not checked out');
    const found = run('grep', ['-rhoP', '--include=*.c', '\\.moduleName = "\\K\\w+', ...folders], {
      cwd: `${root}/drivers`,
    });
    // The rest are the names of a table in the platform framework, and no driver entries.
    const names = found.stdout.match(/^(?!PLATFORM_MODULE_)\w+/gm);
    expect(names.filter((name) => !UPSTREAM_DRIVERS.has(name))).toEqual([]);
  });

  test.for([
    ['random trees of two files', fc.tuple(hcsFile('#include', '"b.hcs"'), hcsFile())],
    ['mutated files', fc.tuple(mutated(hcsFile()), fc.constant(''))],
  ])('%s resolve as in hc-gen', ([, files], context) => {
    const folder = scratch();
    const outcomes = fc.sample(files, { seed: 4, numRuns: 500 }).map(([entry, other]) => {
      put(folder, { 'hdf.hcs': entry, 'b.hcs': other });
      return compare(context, `${folder}/hdf.hcs`, folder);
    });
    expect(new Set(outcomes)).toEqual(new Set([true, false]));
  });
});
