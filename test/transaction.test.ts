import fs from 'fs-extra';
import { describe, expect, test, vi } from 'vitest';
import { digest } from '../lib/record.js';
import { transact } from '../lib/transaction/transaction.js';
import { BOARD, problemsOf, PRODUCT, put, read, scratch, snapshot } from './helpers.js';
import {
  change,
  changedTree,
  CREATED,
  during,
  EDITS,
  idle,
  REMOVED,
  runFiles,
  sampleCalls,
  sampleTree,
  UPDATED,
} from './transaction/sample.js';

const fault = (code) => Object.assign(new Error(code), { code });
const messageOf = (action) => problemsOf(action)[0].message;

/** Fails the calls that `picks` picks, half-way through. */
const failing = (picks) => (call) => {
  if (!picks(call)) return call.whole();
  call.half();
  throw fault('ENOSPC');
};

function link(root, name, target) {
  fs.ensureDirSync(`${root}/${name}`);
  fs.removeSync(`${root}/${name}`);
  fs.symlinkSync(target, `${root}/${name}`);
}

describe('a write', () => {
  test('creates, updates and removes, and leaves nothing else', () => {
    const expected = scratch({ [CREATED]: 'created\n', [UPDATED]: 'new\n', [`${PRODUCT}/pack.sh`]: '#!/bin/sh\n' });
    fs.chmodSync(`${expected}/${PRODUCT}/pack.sh`, 0o755);
    expect(snapshot(changedTree())).toEqual(snapshot(expected));
  });

  test('keeps the mode of a file that it replaces, which is never absent', () => {
    const root = sampleTree();
    fs.chmodSync(`${root}/${UPDATED}`, 0o440);
    const seen = new Set();
    during(
      ({ whole }) => seen.add(read(root, UPDATED)) && whole(),
      () => change(root),
    );
    expect([...seen]).toEqual(['old\n', 'new\n']);
    expect(fs.statSync(`${root}/${UPDATED}`).mode & 0o777).toBe(0o440);
  });

  test('keeps bytes that are not UTF-8, or refuses', () => {
    const root = scratch({ [UPDATED]: Buffer.from([0xb5]) });
    expect(messageOf(() => change(root, [{ path: UPDATED, before: '\ufffd', after: '' }]))).toBe('is not valid UTF-8');
    const edit = { path: UPDATED, before: '\xb5', encoding: 'latin1' };
    expect(messageOf(() => change(root, [{ ...edit, after: '\u4e2d' }]))).toContain('cannot hold the new text');
    change(root, [{ ...edit, after: '\xb5\xff' }]);
    expect([...fs.readFileSync(`${root}/${UPDATED}`)]).toEqual([0xb5, 0xff]);
  });

  test('removes the folders that it empties, but not the root', () => {
    const root = scratch({ [REMOVED]: '' });
    change(root, [{ path: REMOVED, before: '' }]);
    expect(fs.readdirSync(root)).toEqual([]);
  });

  test('with nothing to do, dry, or refused, needs no write access', () => {
    const root = sampleTree();
    const writes = vi.fn();
    const refuse = () => transact(root, () => JSON.parse('{'));
    expect(during(writes, () => idle(root))).toBe('done');
    expect(during(writes, () => idle(`${root}/absent`))).toBe('done');
    expect(during(writes, () => change(root, EDITS, { dryRun: true }))).toBe('done');
    expect(during(writes, refuse)).toBeInstanceOf(SyntaxError);
    expect(writes).not.toHaveBeenCalled();
  });

  test.for([
    [CREATED, 'mine'],
    [UPDATED, 'mine'],
    [REMOVED, 'mine'],
    [UPDATED, undefined],
  ])('gives way to an editor that leaves %s as %s meanwhile', ([file, text]) => {
    const save = (root) => (text ? put(root, { [file]: text }) : fs.removeSync(`${root}/${file}`));
    const [root, expected] = [sampleTree(), sampleTree()];
    save(expected);
    const saveOnceStaged = ({ args, whole }) => {
      if (args[1] === 'staged\n') save(root);
      return whole();
    };
    expect(during(saveOnceStaged, () => change(root)).problems).toMatchObject([
      { file, message: 'was changed by something else during this run' },
    ]);
    expect(snapshot(root)).toEqual(snapshot(expected));
  });
});

describe('a failure', () => {
  test.for(['with', 'without'])('of any one call, %s hard links, leaves all or nothing', (links) => {
    const [before, after] = [snapshot(sampleTree()), snapshot(changedTree())];
    let refusals = 0;
    for (let at = 0, isReached = true; isReached; at++) {
      const root = sampleTree();
      fs.utimesSync(`${root}/${UPDATED}`, 1000, 1000);
      isReached = false;
      const picks = ({ index, name }) =>
        (index === at && (isReached = true)) || (links !== 'with' && name === 'linkSync');
      const outcome = during(failing(picks), () => change(root));
      if (outcome === 'done') {
        expect(snapshot(root)).toMatchObject(after);
        idle(root);
        expect(snapshot(root)).toEqual(after);
      } else {
        refusals++;
        expect(outcome.problems).toMatchObject([{ message: 'cannot write: the disk is full' }]);
        expect(snapshot(root)).toEqual(before);
        expect(fs.statSync(`${root}/${UPDATED}`).mtimeMs).toBe(1_000_000);
      }
    }
    expect(refusals).toBeGreaterThan(15);
  });

  test('of a first run leaves no root behind', () => {
    const parent = scratch();
    let at = 0;
    const attempt = () => change(`${parent}/new/tree`, [EDITS[0]]);
    for (
      ;
      during(
        failing(({ index }) => index === at),
        attempt,
      ) !== 'done';
      at++
    )
      expect(snapshot(parent)).toEqual({});
    expect(at).toBeGreaterThan(10);
  });

  test.for(['one', 'every'])('of %s later call too is repaired by the next run', (which) => {
    const before = snapshot(sampleTree());
    const { commit } = sampleCalls();
    let unfinished = 0;
    for (let at = 0; at <= commit; at++) {
      const root = sampleTree();
      const picks = ({ index }) => (which === 'one' ? index === commit || index === commit + at + 1 : index >= at);
      const { message } = during(failing(picks), () => change(root));
      expect(message).toContain('the disk is full');
      if (message.includes('it repairs the tree first')) {
        unfinished++;
        expect(runFiles(root)).toHaveLength(1);
      }
      idle(root);
      expect(snapshot(root)).toEqual(before);
    }
    expect(unfinished).toBeGreaterThan(5);
  });
});

describe('paths', () => {
  test.for([
    'build/a/b/c',
    'vendor/a/file',
    '/vendor/a/b/c',
    'vendor/a/b/../../../c',
    'vendor/a/b/./c',
    'vendor/a/b//c',
    'vendor/a/b/c/',
    'vendor/a/b/..\\c',
    'vendor/a/b/c\0',
    'vendor/a/b/.git/config',
  ])('%j is refused, even in a dry run', (path) => {
    const root = scratch();
    for (const dryRun of [true, false])
      expect(messageOf(() => change(root, [EDITS[0], { path, after: '' }], { dryRun }))).toContain('is not a path');
    expect(snapshot(root)).toEqual({});
  });

  test.for([
    ['vendor', '', 'a link that leads out of the tree'],
    [BOARD, '', 'a link that leads out of the tree'],
    [UPDATED, 'file', 'is not a regular file'],
  ])('nothing is written through a link at %s', ([name, target, message]) => {
    const [root, outside] = [scratch(), scratch({ file: 'old\n' })];
    link(root, name, `${outside}/${target}`);
    expect(messageOf(() => change(root))).toContain(message);
    expect(snapshot(outside)).toEqual({ file: '- old\n' });
  });

  test('a port may be behind a link within the tree, which stays', () => {
    const root = scratch();
    fs.mkdirSync(`${root}/store`);
    link(root, BOARD, `${root}/store`);
    const before = snapshot(root);
    change(root, [EDITS[0]]);
    expect(read(root, 'store/drivers/led/led.c')).toBe('created\n');
    change(root, [{ path: CREATED, before: 'created\n' }]);
    expect(snapshot(root)).toEqual(before);
  });

  test("nothing is removed through a link that leaves the port's folder", () => {
    const root = scratch({ 'build/a': 'a' });
    link(root, `${PRODUCT}/link`, `${root}/build`);
    expect(messageOf(() => change(root, [{ path: `${PRODUCT}/link/a`, before: 'a' }]))).toContain("out of the port's");
    expect(read(root, 'build/a')).toBe('a');
  });
});

describe('a stored journal', () => {
  const ID = '0123456789ab';
  const RUN = `.hdf-run-${ID}`;
  const BACKUP = `.hdf-${ID}-0.old`;
  const created = (path, text) => ({ path, action: 'create', digest: digest(text), folders: 0 });
  const journal = (entry, marks = 'staged\n') => `${JSON.stringify({ format: 1, entries: [entry] })}\n${marks}`;

  test('has a file removed only if the run got to write it, and it is as written', () => {
    const survives = (text) => {
      const root = scratch({ [UPDATED]: 'a', [RUN]: text });
      idle(root);
      expect(runFiles(root)).toEqual([]);
      return fs.existsSync(`${root}/${UPDATED}`);
    };
    const whole = journal(created(UPDATED, 'a'));
    expect(survives(whole)).toBe(false);
    expect(survives(journal(created(UPDATED, 'b')))).toBe(true);
    for (let length = 0; length < whole.length; length++) expect(survives(whole.slice(0, length))).toBe(true);
  });

  test.for(['update', 'remove'])('cannot have a file replaced by the backup of a forged %s', (action) => {
    const entry = { ...created(UPDATED, 'b'), action };
    const root = scratch({ [UPDATED]: 'a', [`${PRODUCT}/${BACKUP}`]: 'forged', [RUN]: journal(entry) });
    idle(root);
    expect(snapshot(root)).toEqual(snapshot(scratch({ [UPDATED]: 'a' })));
  });

  test.for([
    journal(created('build/a', 'a')),
    journal(created(`${PRODUCT}/../../../build/a`, 'a')),
    journal({ ...created(UPDATED, 'a'), folders: 4 }),
    '{ "format": 2, "entries": [] }\n',
    'text\n',
  ])('of %j is refused', (text) => {
    const root = scratch({ 'build/a': 'a', [RUN]: text });
    const before = snapshot(root);
    expect(problemsOf(() => change(root, [EDITS[0]]))).toMatchObject([
      { file: `${root}/${RUN}`, message: expect.stringContaining('is damaged') },
    ]);
    expect(snapshot(root)).toEqual(before);
  });

  test.for([
    ['create', 'staged\n'],
    ['update', 'staged\n'],
    ['remove', 'staged\ncommitted\n'],
  ])('cannot reach out of the tree through a link, for a forged %s', ([action, marks]) => {
    for (const file of ['a', 'empty/a']) {
      const outside = scratch({ a: 'a', [BACKUP]: 'b' });
      fs.mkdirSync(`${outside}/empty`);
      const before = snapshot(outside);
      const entry = { ...created(`${PRODUCT}/link/${file}`, 'a'), action, folders: 2 };
      const root = scratch({ [RUN]: journal(entry, marks) });
      link(root, `${PRODUCT}/link`, outside);
      idle(root);
      expect(snapshot(outside)).toEqual(before);
    }
  });

  test("cannot have a file or folder removed through a link that leaves the port's folder", () => {
    for (const file of ['a', 'empty/a']) {
      const entry = { ...created(`${PRODUCT}/link/${file}`, 'a'), folders: 1 };
      const root = scratch({ 'build/a': 'a', [RUN]: journal(entry) });
      fs.mkdirSync(`${root}/build/empty`);
      link(root, `${PRODUCT}/link`, `${root}/build`);
      idle(root);
      expect(fs.readdirSync(`${root}/build`)).toEqual(['a', 'empty']);
    }
  });

  test('is not read through a link, and a link is no backup', () => {
    const outside = scratch({ journal: journal(created(UPDATED, 'a')) });
    const root = scratch({ [UPDATED]: 'a', [RUN]: journal({ ...created(UPDATED, 'a'), action: 'update' }) });
    link(root, '.hdf-run-ba9876543210', `${outside}/journal`);
    link(root, `${PRODUCT}/${BACKUP}`, `${outside}/journal`);
    expect(change(root, [EDITS[0]])).toBe('done');
    expect(read(root, UPDATED)).toBe('a');
    expect(fs.readdirSync(outside)).toEqual(['journal']);
  });
});
