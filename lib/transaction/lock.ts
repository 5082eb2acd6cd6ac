import fs from 'node:fs';
import { errorCode, fileError, InputError } from '../errors.js';
import { missingFolders, removeEmpty } from './places.js';
import { isRunning } from './process.js';
import { repair } from './repair.js';
import { end, isLive, newRun, type Run, SILENCE_MS, survey } from './runs.js';
import type { Steps } from './steps.js';

const PATIENCE_MS = 10_000;
const HEARTBEAT_MS = 1000;

/** Waits until no run in the tree is live. `since` is when the caller began to wait, by `performance.now`. */
export function* waitForOthers(root: string, since: number): Steps<void> {
  for (;;) {
    const other = survey(root).runs.find(isLive);
    if (!other?.owner) return;
    // A run that cannot be seen may have been killed, which only its silence will show.
    const isSeen = isRunning(other.owner) !== undefined;
    if (performance.now() - since > PATIENCE_MS + (isSeen ? 0 : SILENCE_MS)) {
      const where = isSeen ? '' : ', perhaps of another host or container';
      throw new InputError({
        file: other.file,
        message: `another run is writing to this tree (process ${other.owner.pid}${where})`,
        help: 'Let it finish or end it, then run the command again.',
      });
    }
    yield pause();
  }
}

/** Repairs the tree and does `work`, while no other run writes. A root that was made and stays empty is removed. */
export function* withLock<T>(root: string, work: (run: Run) => Steps<T>): Steps<T> {
  const since = performance.now();
  let made = 0;
  try {
    for (;;) {
      yield* waitForOthers(root, since);
      made = Math.max(made, missingFolders(root).length);
      const run = newRun(root);
      try {
        if (announce(run) && clearWay(run)) return yield* work(run);
      } finally {
        end(run);
      }
      yield pause();
    }
  } finally {
    try {
      removeEmpty(root, made);
    } catch {
      // An empty folder is not worth hiding the run's own outcome for.
    }
  }
}

/** A function to call between steps. It shows other hosts that the run lives, and throws if one has taken over. */
export function heartbeat(run: Run): () => void {
  let last = Date.now();
  return () => {
    if (Math.abs(Date.now() - last) < HEARTBEAT_MS) return;
    last = Date.now();
    try {
      fs.lutimesSync(run.file, new Date(last), new Date(last));
    } catch (error) {
      throw errorCode(error) === 'ENOENT' ? takenOver(run) : fileError(error, 'write', run.file);
    }
  };
}

/** The error of a run whose file is gone. */
export function takenOver({ root }: Run): InputError {
  return new InputError({
    file: root,
    message: 'this run was held up for so long that another took it for dead, and undid it',
    help: 'Run the command again.',
  });
}

function announce({ root, file }: Run): boolean {
  let hasRoot = false;
  try {
    if (!fs.existsSync(root)) fs.mkdirSync(root, { recursive: true });
    hasRoot = true;
    fs.writeFileSync(file, '', { flag: 'wx' });
    return true;
  } catch (error) {
    // A failed first run has just removed the root that it made.
    if (hasRoot && errorCode(error) === 'ENOENT' && !fs.existsSync(root)) return false;
    throw fileError(error, 'write', root);
  }
}

// Each contender shows itself before it looks, so of any two at least one sees the other.
function clearWay({ root, id }: Run): boolean {
  for (;;) {
    const others = survey(root).runs.filter((other) => other.id !== id);
    if (others.length === 0) return true;
    if (others.some(isLive)) return false;
    others.forEach(repair);
  }
}

// Random, so that contenders that saw each other do not meet again.
function pause(): number {
  return 5 + Math.random() * 45;
}
