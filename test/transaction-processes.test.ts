import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import fs from 'fs-extra';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { thisProcess } from '../lib/transaction/process.js';
import { transact, transactInterruptibly } from '../lib/transaction/transaction.js';
import { CHECKOUT, HDF, hdf, problemsOf, put, read, scratch, snapshot } from './helpers.js';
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

const CHILD = `${CHECKOUT}/test/transaction/child.js`;
const PRELOAD = `${CHECKOUT}/test/transaction/preload.js`;
const hasProc = process.platform === 'linux';

function start(args, env = {}) {
  const child = spawn(process.execPath, args, {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => child.kill('SIGKILL'));
  const outcome = Promise.all([text(child.stdout), once(child, 'exit')]).then(([out, [, signal]]) => signal ?? out);
  return { child, outcome };
}

/** Starts a run that gets a signal at its write call number `at`. */
const signalled = (root, signal, at, edits = EDITS) =>
  start(['--import', PRELOAD, CHILD, root, JSON.stringify(edits)], { SIGNAL: signal, AT: at });

async function killedAt(at) {
  const root = sampleTree();
  expect(await signalled(root, 'SIGKILL', at).outcome).toBe('SIGKILL');
  return root;
}

/** Makes the clock that measures a wait run a thousand times as fast. */
function hurry() {
  const now = performance.now.bind(performance);
  const origin = now();
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => origin + (now() - origin) * 1000);
  onTestFinished(() => spy.mockRestore());
}

describe('after a kill', () => {
  test('at any call, the next run leaves all or nothing', async () => {
    const [before, after] = [snapshot(sampleTree()), snapshot(changedTree())];
    const { calls, commit } = sampleCalls();
    expect(commit).toBeGreaterThan(15);
    for (const [at, root] of (await Promise.all(calls.map(({ index }) => killedAt(index)))).entries()) {
      idle(root);
      expect(snapshot(root), `${calls[at].name}, call ${at}`).toEqual(at > commit ? after : before);
    }
  });

  test('of a first run, "hdf generate" says why the description is gone', async () => {
    const root = scratch();
    const args = ['--import', PRELOAD, HDF, 'generate', '--preset', 'minimal', '--out', root];
    // In steps shorter than the renames that follow the description's.
    for (let at = 70; !fs.existsSync(`${root}/vendor/acme/falcon/hdf-board.yaml`); at += 4) {
      fs.emptyDirSync(root);
      expect(await start(args, { SIGNAL: 'SIGKILL', AT: at }).outcome).toBe('SIGKILL');
    }
    expect(hdf(root, 'generate')).toMatchObject({ status: 2, stderr: expect.stringMatching(/undone\n.*--preset/) });
    expect(snapshot(root)).toEqual({});
  });

  test('and another at any call of the repair, the next run still repairs', async () => {
    const killed = await killedAt(sampleCalls().commit);
    const before = snapshot(sampleTree());
    let at = 0;
    for (let outcome; outcome !== 'done'; at++) {
      const root = scratch();
      fs.copySync(killed, root);
      outcome = await signalled(root, 'SIGKILL', at, []).outcome;
      expect(['SIGKILL', 'done']).toContain(outcome);
      idle(root);
      expect(snapshot(root)).toEqual(before);
    }
    expect(at).toBeGreaterThan(8);
  });

  test('the next run decides from the repaired tree, and writes', async () => {
    const root = await killedAt(sampleCalls().commit);
    expect(transact(root, () => ({ edits: EDITS, result: read(root, UPDATED) }))).toBe('old\n');
    expect(snapshot(root)).toEqual(snapshot(changedTree()));
  });

  test.for(['before', 'after'])('%s the files were replaced, edits made since are kept', async (when) => {
    const { calls, commit } = sampleCalls();
    const at = when === 'after' ? commit : calls.findIndex(({ name }) => name === 'renameSync');
    const [root, expected] = [await killedAt(at), sampleTree()];
    for (const each of [root, expected]) put(each, { [CREATED]: 'mine', [UPDATED]: 'mine', [REMOVED]: 'mine' });
    idle(root);
    expect(snapshot(root)).toEqual(snapshot(expected));
  });

  test('a dry run refuses a half-written tree, reads a whole one, and repairs neither', async () => {
    const { commit } = sampleCalls();
    const roots = await Promise.all([commit, commit + 1, 1].map(killedAt));
    const before = roots.map(snapshot);
    expect(problemsOf(() => idle(roots[0], { dryRun: true }))[0].help).toContain('without --dry-run or --check');
    for (const root of roots.slice(1)) expect(idle(root, { dryRun: true })).toBe('done');
    expect(roots.map(snapshot)).toEqual(before);
  });
});

describe('a signal, sent again at every later call,', () => {
  test.for([
    ['SIGINT', 0],
    ['SIGINT', 0.4],
    ['SIGTERM', 0.6],
    ['SIGHUP', 0.8],
    ['SIGINT', 1],
  ])('%s at %d of the way to the commit undoes the run', async ([signal, share]) => {
    const root = sampleTree();
    // The call before the commit opens the journal for it.
    const at = Math.round((sampleCalls().commit - 2) * share);
    expect(await signalled(root, signal, at).outcome).toBe(`Interrupted ${signal}`);
    expect(snapshot(root)).toEqual(snapshot(sampleTree()));
  });

  test('lets a run that has committed finish', async () => {
    const root = sampleTree();
    expect(await signalled(root, 'SIGINT', sampleCalls().commit).outcome).toBe('done');
    expect(snapshot(root)).toEqual(snapshot(changedTree()));
  });
});

describe('runs at once', () => {
  const FAR = 'f'.repeat(12);
  const fileOf = ({ place, pid, start }) => `.hdf-run-0123456789ab-${place}-${pid}-${start}`;

  test('lose no update', async () => {
    const root = `${scratch()}/new`;
    const runs = Array.from({ length: 5 }, () => start([CHILD, root, 'count', '40', CREATED, UPDATED]).outcome);
    expect(await Promise.all(runs)).toEqual(['', '', '', '', '']);
    expect(snapshot(root)).toEqual(snapshot(scratch({ [CREATED]: '200', [UPDATED]: '200' })));
  });

  test.for([true, false])('wait for a live run, with dryRun %s, and give up in the end', async (dryRun) => {
    const root = sampleTree();
    const { child, outcome } = signalled(root, 'SIGSTOP', sampleCalls().commit);
    await vi.waitUntil(() => !fs.existsSync(`${root}/${REMOVED}`), { timeout: 30_000 });
    const waiting = transactInterruptibly(root, () => ({ edits: [], result: read(root, UPDATED) }), { dryRun });
    expect(await Promise.race([waiting, setTimeout(100, 'waits')])).toBe('waits');
    child.kill('SIGKILL');
    await outcome;
    expect(await waiting.catch(({ message }) => message)).toContain(dryRun ? 'stopped part-way' : 'old\n');

    const held = scratch({ [fileOf(thisProcess())]: '' });
    hurry();
    expect(problemsOf(() => idle(held, { dryRun }))[0].message).toContain('another run is writing to this tree');
    expect(runFiles(held)).toEqual([fileOf(thisProcess())]);
  });

  test.for([true, false])('decide again if another ran meanwhile, with dryRun %s', async (dryRun) => {
    for (const conclude of [(result) => ({ edits: [], result }), (text) => JSON.parse(text)]) {
      const root = sampleTree();
      // File times move in steps of some milliseconds.
      await setTimeout(20);
      const decide = () => {
        if (read(root, UPDATED) === 'new\n') return { edits: [], result: 'fresh' };
        change(root);
        return conclude('stale');
      };
      expect(transact(root, decide, { dryRun })).toBe('fresh');
    }
  });

  test.runIf(hasProc)('do not wait for a process whose number is in use again', () => {
    const root = scratch({ [fileOf({ ...thisProcess(), start: '1' })]: '' });
    idle(root);
    expect(runFiles(root)).toEqual([]);
  });

  test.runIf(hasProc)('do not wait for a zombie', async () => {
    const root = sampleTree();
    signalled(root, 'SIGKILL', sampleCalls().commit);
    // Until this returns to the event loop, the child is not reaped.
    const deadline = Date.now() + 30_000;
    while (fs.existsSync(`${root}/${REMOVED}`) && Date.now() < deadline);
    expect(runFiles(root)).toHaveLength(1);
    idle(root);
    expect(snapshot(root)).toEqual(snapshot(sampleTree()));
  });

  test('wait for a run of another host until it has been silent, then repair it', async () => {
    const root = await killedAt(sampleCalls().commit);
    const [name] = runFiles(root);
    const file = `${root}/${name.replace(thisProcess().place, FAR)}`;
    fs.renameSync(`${root}/${name}`, file);
    const waiting = transactInterruptibly(root, () => ({ edits: [], result: 'done' }));
    expect(await Promise.race([waiting, setTimeout(100, 'waits')])).toBe('waits');
    fs.utimesSync(file, new Date(), new Date(Date.now() - 31_000));
    expect(await waiting).toBe('done');
    expect(snapshot(root)).toEqual(snapshot(sampleTree()));
  });

  test('a slow run keeps its file fresh', () => {
    const root = sampleTree();
    const clock = vi.spyOn(Date, 'now');
    onTestFinished(() => clock.mockRestore());
    const ages = [];
    const dawdle = ({ name, whole }) => {
      if (name === 'renameSync') {
        ages.push(Date.now() - fs.statSync(`${root}/${runFiles(root)[0]}`).mtimeMs);
        clock.mockReturnValue(Date.now() + 60_000);
      }
      return whole();
    };
    expect(during(dawdle, () => change(root))).toBe('done');
    expect(ages.map((age) => age < 30_000)).toEqual(EDITS.map(() => true));
  });

  test('a run that was taken for dead does not undo the work of its successor', () => {
    const { calls, commit } = sampleCalls();
    for (const at of [calls.findIndex(({ name }) => name === 'renameSync'), commit - 1]) {
      const root = sampleTree();
      const overtake = ({ index, whole }) => {
        if (index === at) {
          const [name] = runFiles(root);
          const file = `${root}/${name.replace(thisProcess().place, FAR)}`;
          fs.renameSync(`${root}/${name}`, file);
          fs.utimesSync(file, 0, 0);
          change(root);
        }
        return whole();
      };
      expect(during(overtake, () => change(root)).message).toContain('another took it for dead');
      expect(snapshot(root)).toEqual(snapshot(changedTree()));
    }
  });
});
