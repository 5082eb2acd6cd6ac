import fs from 'fs-extra';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { planPort, withOverrides } from '../generators/board/plan.js';
import { Source } from '../lib/description/source.js';
import { digest } from '../lib/record.js';
import { altersDisk, write } from '../lib/writer.js';
import {
  BOARD,
  NAMES,
  planOf,
  planPreset,
  problemsOf,
  PRODUCT,
  put,
  read,
  scratch,
  snapshot,
  written,
} from './helpers.js';

const LED = 'devices: [{ kind: led, name: a, gpio: 1 }]';
const EXTLINUX = `${BOARD}/boot/extlinux.conf`;
const DESCRIPTION = `${PRODUCT}/hdf-board.yaml`;
const RECORD = `${PRODUCT}/.hdf-generated.json`;

const withStatus = (outcome, status) =>
  outcome.changes.filter((change) => change.status === status).map(({ path }) => path);
const edit = (root, file) => fs.appendFileSync(`${root}/${file}`, '# mine\n');
const inPlace = (root, ...set) => write(planPort(withOverrides(Source.read(`${root}/${DESCRIPTION}`), { set })), root);

/** Writes, expects one conflict, and checks that the tree is as it was. */
function conflictOf(plan, root) {
  const before = snapshot(root);
  const outcome = write(plan, root);
  expect(outcome.written).toBe(false);
  expect(snapshot(root)).toEqual(before);
  const { path, note } = outcome.changes.find(({ status }) => status === 'conflict');
  return `${path}: ${note.message}`;
}

describe('regenerating', () => {
  test('a second run touches nothing', () => {
    const root = written(planOf(LED));
    const inodes = () =>
      Object.keys(snapshot(root)).map((file) => fs.statSync(`${root}/${file}`, { bigint: true }).ctimeNs);
    const before = inodes();
    expect(new Set(write(planOf(LED), root).changes.map(({ status }) => status))).toEqual(new Set(['unchanged']));
    expect(inodes()).toEqual(before);
  });

  test('a changed description leaves what a fresh run would, with no stale file or folder', () => {
    const root = written(planOf(`${LED}\nbuses: { pwm: [0] }`));
    write(planOf('release: 4.1\nboot: { hardware: other }'), root);
    expect(snapshot(root)).toEqual(snapshot(written(planOf('release: 4.1\nboot: { hardware: other }'))));
  });

  test('an edit is kept while its file needs no change, and stops the run when it does', () => {
    const root = written(planOf());
    edit(root, EXTLINUX);
    expect(withStatus(write(planOf(LED), root), 'kept')).toEqual([EXTLINUX]);
    expect(read(root, EXTLINUX)).toContain('# mine');
    expect(conflictOf(planOf('boot: { console: ttyS0 }'), root)).toBe(
      `${EXTLINUX}: was edited, and the description now changes it too`,
    );
  });

  test('an edited file that is no longer generated is kept, and reported', () => {
    const root = written(planOf(LED));
    edit(root, `${BOARD}/drivers/led/Makefile`);
    expect(write(planOf(), root).warnings).toMatchObject([{ file: `${BOARD}/drivers/led/Makefile` }]);
    expect(fs.readdirSync(`${root}/${BOARD}/drivers/led`)).toEqual(['Makefile']);
  });

  test('ticks in the checklist survive a change of it', () => {
    const root = written(planOf());
    const checklist = `${PRODUCT}/PORTING.md`;
    put(root, { [checklist]: read(root, checklist).replace('- [ ] **hdc', '- [x] **hdc') });
    expect(withStatus(write(planOf(), root), 'unchanged')).toContain(checklist);
    write(planOf(LED), root);
    expect(read(root, checklist)).toContain('The LED `a`');
    expect(read(root, checklist).match(/^- \[x\].*/gm)).toEqual(['- [x] **hdc connects**']);
  });

  test('a script gets its run bit back', () => {
    const root = written(planOf());
    fs.chmodSync(`${root}/${BOARD}/boot/pack_boot.sh`, 0o644);
    write(planOf(), root);
    expect(snapshot(root)).toEqual(snapshot(written(planOf())));
  });
});

describe('the stored description', () => {
  const own = `# my notes\n${NAMES}`;

  test('is never rewritten by generating from it, and --set keeps its comments', () => {
    const root = scratch({ [DESCRIPTION]: own });
    expect(inPlace(root).written).toBe(true);
    expect(read(root, DESCRIPTION)).toBe(own);
    inPlace(root, 'buses.rtc=true');
    expect(read(root, DESCRIPTION)).toBe(`${own}buses:\n  rtc: true\n`);
  });

  test('once edited, is not replaced from elsewhere', () => {
    const root = written(planOf());
    put(root, { [DESCRIPTION]: read(root, DESCRIPTION).replace('rtc: false', 'rtc: true') });
    expect(conflictOf(planOf(), root)).toContain(`${DESCRIPTION}: holds a description with edits`);
    inPlace(root);
    expect(conflictOf(planOf(), root)).toContain(`${DESCRIPTION}: holds a description with edits`);
  });
});

describe('a shared board', () => {
  const second = (extra, ...set) => planOf(extra, 'product.name=second', ...set);

  test('takes a second product, edits and all', () => {
    const root = written(planOf(LED));
    edit(root, EXTLINUX);
    const before = snapshot(`${root}/device`);
    expect(write(second(''), root).written).toBe(true);
    expect(snapshot(`${root}/device`)).toEqual(before);
  });

  test('keeps a driver until the last product drops it', () => {
    const root = written(planOf(LED));
    write(second(LED), root);
    write(planOf(), root);
    expect(fs.existsSync(`${root}/${BOARD}/drivers/led/led_driver.c`)).toBe(true);
    write(second(''), root);
    expect(fs.existsSync(`${root}/${BOARD}/drivers`)).toBe(false);
  });

  test('refuses a new product that disagrees on the hardware', () => {
    expect(conflictOf(second('boot: { console: ttyS0 }'), written(planOf()))).toContain(`is shared with ${PRODUCT}`);
  });

  test('warns of a change that reaches the other product, which must then follow it', () => {
    const root = written(planOf());
    write(second(''), root);
    expect(write(planOf('boot: { console: ttyS0 }'), root).warnings).toMatchObject([
      { file: EXTLINUX, message: expect.stringContaining('vendor/lark/second') },
    ]);
    expect(conflictOf(second(''), root)).toContain(`${EXTLINUX}: is shared with ${PRODUCT}`);
    expect(write(second('boot: { console: ttyS0 }'), root)).toMatchObject({ written: true, warnings: [] });
  });
});

test('two boards with every kind share a tree and their SoC, and have no part or other file in common', () => {
  const plans = [[], ['product.name=other', 'board.name=otherboard']].map((set) => planPreset('showcase', ...set));
  const root = written(plans[0]);
  expect(write(plans[1], root).written).toBe(true);
  for (const plan of plans) expect(write(plan, root, { dryRun: true }).changes.filter(altersDisk)).toEqual([]);
  const own = plans.flatMap(({ files, folders }) => files.filter(({ path }) => !path.startsWith(folders.soc)));
  const parts = own.filter(({ path }) => path.endsWith('bundle.json')).map(({ content }) => JSON.parse(content).name);
  expect(new Set(parts).size).toBe(12);
  expect(new Set(own.map(({ path }) => path)).size).toBe(own.length);
});

describe('safety', () => {
  test.for([
    [`${PRODUCT}/config.json`, 'was not written by this generator'],
    [`${PRODUCT}/config.json/inside`, 'is not a regular file'],
    ['device', 'needs a folder where the file device is'],
  ])('a foreign %s stops the whole write', ([file, message]) => {
    expect(conflictOf(planOf(), scratch({ [file]: 'theirs' }))).toContain(message);
  });

  test.for([
    ['vendor', '', 'a link that leads out of the tree'],
    ['vendor', 'absent', 'a link that leads nowhere'],
    [`${PRODUCT}/config.json`, 'absent', 'is not a regular file'],
  ])('nothing is written through a link at %s to %j', ([link, target, message]) => {
    const [root, outside] = [scratch(), scratch()];
    fs.ensureDirSync(`${root}/${link}`);
    fs.rmdirSync(`${root}/${link}`);
    fs.symlinkSync(`${outside}/${target}`, `${root}/${link}`);
    expect(conflictOf(planOf(), root)).toContain(message);
    expect(snapshot(outside)).toEqual({});
  });

  test("a record cannot have a file outside the port's folders removed", () => {
    const root = written(planOf());
    const { files } = JSON.parse(read(root, RECORD));
    const forged = { ...files, 'build/a': digest('a'), [`${PRODUCT}/../../../build/a`]: digest('a') };
    put(root, { 'build/a': 'a', [RECORD]: JSON.stringify({ format: 1, files: forged }) });
    expect(write(planOf(), root).written).toBe(true);
    expect(read(root, 'build/a')).toBe('a');
  });

  test.for(['<<<<<<<', '{ "format": 2, "files": {} }'])('a record of %s is refused', (record) => {
    expect(problemsOf(() => write(planOf(), scratch({ [RECORD]: record })))[0].help).toContain('Upgrade generator-hdf');
  });

  test.for(['writeFileSync', 'renameSync'])('a failure of any one %s leaves the tree as it was', (call) => {
    const root = written(planOf(LED));
    const before = snapshot(root);
    const next = planOf('devices: [{ kind: hck, name: b }]');
    const real = fs[call];
    let countdown;
    const spy = vi.spyOn(fs, call).mockImplementation((...args) => {
      if (countdown-- === 0) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
      return real(...args);
    });
    onTestFinished(() => spy.mockRestore());
    let failures = 0;
    for (; ; failures++) {
      countdown = failures;
      try {
        write(next, root);
        break;
      } catch (error) {
        expect(error.message).toContain('cannot write: the disk is full');
        expect(snapshot(root)).toEqual(before);
      }
    }
    expect(failures).toBeGreaterThan(10);
  });

  test('a tree of another release, or with a product of the same name, is warned of', () => {
    const root = scratch({
      'build/version.gni': 'declare_args() {\n  api_version = "11"\n}\n',
      'vendor/other/kiosk/config.json': '{}',
    });
    expect(write(planOf(), root).warnings.map(({ message }) => message)).toEqual([
      'the port is for 6.1, but this tree is OpenHarmony 4.1',
      'vendor/other/kiosk has the same name',
    ]);
  });
});
