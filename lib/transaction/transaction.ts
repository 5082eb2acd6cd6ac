import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../errors.js';
import { apply, vet } from './apply.js';
import { readJournal } from './journal.js';
import { heartbeat, waitForOthers, withLock } from './lock.js';
import { isLive, type Run, survey } from './runs.js';
import { runInterruptibly, runThrough, type Steps } from './steps.js';

export { Interrupted } from './steps.js';

/** What happens to one file. Without `before` it is created, and without `after` removed. */
export interface Edit {
  /** From the root of the tree. */
  path: string;
  before?: string;
  after?: string;
  /** Set if the file is not UTF-8. Both texts then hold one character for each byte. */
  encoding?: 'latin1';
  executable?: boolean;
}

/** Reads the tree and says what to change in it. It may be called more than once, and must write nothing. */
export type Decide<T> = () => { edits: Edit[]; result: T };

interface Options {
  dryRun?: boolean;
  /** Set if there will be edits unless the run is refused. It then decides only once, under the lock. */
  willEdit?: boolean;
}

/** Makes all of the edits or none, and returns the result that came with them. A dry run makes none. */
export function transact<T>(root: string, decide: Decide<T>, options: Options = {}): T {
  return runThrough(stepsOf(path.resolve(root), decide, options));
}

/** The same for a front end: Ctrl-C undoes what was done, and throws an error named `Interrupted`. */
export function transactInterruptibly<T>(root: string, decide: Decide<T>, options: Options = {}): Promise<T> {
  return runInterruptibly(stepsOf(path.resolve(root), decide, options));
}

function stepsOf<T>(root: string, decide: Decide<T>, { dryRun, willEdit = false }: Options): Steps<T> {
  const decideAndVet = () => {
    const { edits, result } = decide();
    const real = edits.filter(({ before, after }) => before !== undefined || after !== undefined);
    for (const edit of real) vet(root, edit);
    return { edits: real, result };
  };
  return dryRun ? preview(root, decideAndVet) : write(root, decideAndVet, willEdit);
}

function* write<T>(root: string, decide: Decide<T>, willEdit: boolean): Steps<T> {
  // Locking changes the root, which a run with nothing to do must not.
  const stamp = stampOf(root);
  const { runs, isBare } = survey(root);
  const isUndisturbed = () => survey(root).runs.length === 0 && stampOf(root) === stamp;
  const first = runs.length === 0 && !willEdit ? decideUnlocked(decide, isUndisturbed) : undefined;
  if (first?.edits.length === 0) return first.result;

  return yield* withLock(root, function* (run) {
    const beat = heartbeat(run);
    // Only a tree that was empty and still is can be known not to have changed.
    const { edits, result } = first && isBare && survey(root).isBare ? first : decide();
    beat();
    if (edits.length > 0) yield* apply(run, edits, beat);
    return result;
  });
}

function* preview<T>(root: string, decide: Decide<T>): Steps<T> {
  const since = performance.now();
  const isWriting = (run: Run) => isLive(run) || isHalfDone(run);
  for (let attempt = 1; ; attempt++) {
    yield* waitForOthers(root, since);
    const stamp = stampOf(root);
    const broken = survey(root).runs.find((run) => !isLive(run) && isHalfDone(run));
    if (broken) {
      throw new InputError({
        file: broken.file,
        message: 'an earlier run was stopped part-way, and a run that writes nothing cannot repair the tree',
        help: 'Run the command without --dry-run or --check: it repairs the tree first.',
      });
    }
    // Other programs may keep changing the root, so its stamp counts only a few times.
    const isUndisturbed = () => !survey(root).runs.some(isWriting) && (attempt > 5 || stampOf(root) === stamp);
    const decision = decideUnlocked(decide, isUndisturbed);
    if (decision) return decision.result;
    yield 0;
  }
}

/** The decision, or undefined if it may come from a half-written tree. An error is then not believed either. */
function decideUnlocked<T>(decide: Decide<T>, isUndisturbed: () => boolean): ReturnType<Decide<T>> | undefined {
  let decision;
  try {
    decision = decide();
  } catch (error) {
    if (isUndisturbed()) throw error;
    return undefined;
  }
  return isUndisturbed() ? decision : undefined;
}

function isHalfDone(run: Run): boolean {
  const journal = readJournal(run.file);
  return journal !== undefined && journal.entries.length > 0 && !journal.isCommitted;
}

// A run's file comes and goes at the root, so this shows even a run that began and ended in between.
function stampOf(root: string): bigint | undefined {
  return fs.existsSync(root) ? fs.statSync(root, { bigint: true, throwIfNoEntry: false })?.ctimeNs : undefined;
}
