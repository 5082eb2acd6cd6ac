import fs from 'node:fs';
import path from 'node:path';
import { fileError } from '../errors.js';
import { digestOf, type Entry, type Journal, readJournal, sparesOf } from './journal.js';
import { findObstacle } from './obstacle.js';
import { isFileInTree, leavesPort, removeEmpty } from './places.js';
import { disown, type Run } from './runs.js';

/** Settles a dead run and removes its file. The caller holds the lock. */
export function repair(dead: Run): void {
  try {
    // A contender that gave way looks dead once its file is gone.
    if (!fs.existsSync(dead.file)) return;
    const run = disown(dead);
    const journal = readJournal(run.file);
    if (journal) settle(run, journal);
    fs.unlinkSync(run.file);
  } catch (error) {
    throw fileError(error, 'write', dead.root);
  }
}

/**
 * Clears up after a run that committed, and rolls back any other.
 * Each step goes by what is on the disk, so this can be killed and done again.
 */
export function settle(run: Run, { entries, isStaged, isCommitted }: Journal): void {
  const { root } = run;
  const failures: unknown[] = [];
  // One file that fails must not keep the others from being put back.
  const forEachEntry = (action: (entry: Entry, index: number) => void) => {
    for (const [index, entry] of [...entries.entries()].reverse()) {
      try {
        action(entry, index);
      } catch (error) {
        failures.push(fileError(error, 'write', path.join(root, entry.path)));
      }
    }
  };
  forEachEntry((entry, index) => {
    if (!isCommitted) restore(run, entry, index, isStaged);
    const { staged, backup } = sparesOf(run.id, index, entry.path);
    // In this order, because a backup without its staged file says that the target was replaced.
    for (const spare of [backup, staged]) if (isFileInTree(root, spare)) fs.unlinkSync(path.join(root, spare));
  });
  forEachEntry(({ path: file, action, folders }) => {
    const emptied = action === 'remove' ? file.split('/').length - 1 : 0;
    const count = isCommitted ? emptied : folders;
    if (count > 0 && !findObstacle(root, file) && mayDelete(run, file))
      removeEmpty(path.dirname(path.join(root, file)), count);
  });
  if (failures.length > 0) throw failures[0];
}

// A target that is not as the run left it was edited, deleted or made by the user since, and stays.
function restore(run: Run, entry: Entry, index: number, isStaged: boolean): void {
  const { root, id } = run;
  const { staged, backup } = sparesOf(id, index, entry.path);
  const target = path.join(root, entry.path);
  if (findObstacle(root, entry.path) || isFileInTree(root, staged)) return;
  const isAsWritten = () => fs.existsSync(target) && digestOf(fs.readFileSync(target)) === entry.digest;
  if (entry.action === 'create') {
    if (isStaged && isAsWritten() && mayDelete(run, entry.path)) fs.unlinkSync(target);
  } else if (isFileInTree(root, backup) && (entry.action === 'update' ? isAsWritten() : !fs.existsSync(target))) {
    fs.renameSync(path.join(root, backup), target);
  }
}

// Only a run itself knows that it made something behind a link out of the port's folder. A stored file is not believed.
function mayDelete({ root, owner }: Run, file: string): boolean {
  return owner !== undefined || !leavesPort(root, file);
}
