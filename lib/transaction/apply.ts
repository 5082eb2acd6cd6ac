import fs from 'node:fs';
import path from 'node:path';
import { fileError, InputError } from '../errors.js';
import { appendToJournal, digestOf, type Entry, readJournal, sparesOf } from './journal.js';
import { takenOver } from './lock.js';
import { findObstacle } from './obstacle.js';
import { isPortPath, leavesPort, missingFolders } from './places.js';
import { settle } from './repair.js';
import { abandon, type Run } from './runs.js';
import type { Steps } from './steps.js';
import type { Edit } from './transaction.js';

// A turn of the event loop takes about as long as an edit.
const EDITS_PER_STEP = 16;

/** Refuses an edit that no run may make, whoever asks for it. */
export function vet(root: string, { path: file, before, after, encoding }: Edit): void {
  const refuse = (message: string, help: string) => new InputError({ file, message, help });
  if (!isPortPath(file))
    throw refuse("is not a path inside a port's folders", 'Only files below vendor/*/* and device/*/* are changed.');
  const obstacle = findObstacle(root, file);
  if (obstacle) throw refuse(obstacle.message, obstacle.help);
  if (before !== undefined && after === undefined && fs.existsSync(path.join(root, file)) && leavesPort(root, file))
    throw refuse("lies behind a link that leads out of the port's folder", 'Delete it, then run the command again.');
  if (encoding && /[\u0100-\uffff]/.test(after ?? ''))
    throw refuse('is not UTF-8, and cannot hold the new text', 'Convert it to UTF-8, then run the command again.');
}

/** Makes all of the edits or none. The caller holds the lock as `run`, and `beat` is its heartbeat. */
export function* apply(run: Run, edits: Edit[], beat: () => void): Steps<void> {
  const { root, id, file: journal } = run;
  const entries = edits.map((edit) => entryOf(root, edit));
  let place = root;
  function* forEachEdit(action: (root: string, edit: Edit, spares: Spares) => void): Steps<void> {
    for (const [index, edit] of edits.entries()) {
      if (index % EDITS_PER_STEP === 0) yield 0;
      beat();
      place = path.join(root, edit.path);
      const { staged, backup } = sparesOf(id, index, edit.path);
      action(root, edit, { staged: path.join(root, staged), backup: path.join(root, backup) });
    }
    place = root;
  }
  try {
    appendToJournal(journal, entries);
    // Whatever needs much space is done before the first file is replaced.
    yield* forEachEdit(stage);
    appendToJournal(journal, 'staged');
    yield* forEachEdit(install);
    yield 0;
    appendToJournal(journal, 'committed');
  } catch (error) {
    rollBack(run, fileError(error, 'write', place));
  }
  try {
    settle(run, { entries, isStaged: true, isCommitted: true });
  } catch {
    // Every edit is made. What is left are hidden backups, which the next run removes.
    abandon(run);
  }
}

type Spares = ReturnType<typeof sparesOf>;

function entryOf(root: string, { path: file, before, after, encoding }: Edit): Entry {
  if (after === undefined) return { path: file, action: 'remove', folders: 0 };
  const digest = digestOf(Buffer.from(after, encoding));
  const folders = missingFolders(path.dirname(path.join(root, file))).length;
  return { path: file, action: before === undefined ? 'create' : 'update', digest, folders };
}

function stage(root: string, edit: Edit, { staged, backup }: Spares): void {
  if (edit.after === undefined) return;
  const target = path.join(root, edit.path);
  if (edit.before === undefined) {
    if (!fs.existsSync(path.dirname(target))) fs.mkdirSync(path.dirname(target), { recursive: true });
  } else requireUnchanged(root, edit);
  const options = { encoding: edit.encoding ?? 'utf8', mode: edit.executable ? 0o777 : 0o666, flag: 'wx' } as const;
  fs.writeFileSync(staged, edit.after, options);
  if (edit.before === undefined) return;

  const { mode, atime, mtime } = fs.statSync(target);
  const fresh = fs.statSync(staged).mode;
  const wanted = mode | (edit.executable ? fresh & 0o111 : 0);
  if (wanted !== fresh) fs.chmodSync(staged, wanted);
  try {
    fs.linkSync(target, backup);
  } catch {
    // Not every file system has hard links, and Linux refuses one to another user's file.
    fs.copyFileSync(target, backup, fs.constants.COPYFILE_EXCL);
    fs.utimesSync(backup, atime, mtime);
  }
}

function install(root: string, edit: Edit, { staged, backup }: Spares): void {
  const target = path.join(root, edit.path);
  requireUnchanged(root, edit);
  if (edit.after === undefined) fs.renameSync(target, backup);
  else fs.renameSync(staged, target);
}

// The lock keeps out other runs, but not an editor.
function requireUnchanged(root: string, { path: file, before, encoding }: Edit): void {
  const target = path.join(root, file);
  const exists = fs.lstatSync(target, { throwIfNoEntry: false }) !== undefined;
  if (!exists && before === undefined) return;
  const bytes = exists && before !== undefined && !findObstacle(root, file) ? fs.readFileSync(target) : undefined;
  if (bytes?.equals(Buffer.from(before ?? '', encoding))) return;
  throw new InputError(
    bytes && bytes.toString() === before
      ? { file, message: 'is not valid UTF-8', help: 'Convert it to UTF-8, then run the command again.' }
      : { file, message: 'was changed by something else during this run', help: 'Run the command again.' },
  );
}

/** Undoes the run and throws `cause`. It goes by the journal, as a repair would, so it returns if that says committed. */
function rollBack(run: Run, cause: unknown): void {
  let journal;
  try {
    journal = readJournal(run.file);
    if (journal?.isCommitted) return;
    if (journal) settle(run, journal);
  } catch (error) {
    abandon(run);
    const problems = [cause, error].flatMap((each) => (each instanceof InputError ? each.problems : []));
    throw new InputError(...problems, {
      file: run.root,
      message: 'the run was stopped part-way, and could not be undone',
      help: 'Run the command again: it repairs the tree first.',
    });
  }
  throw journal ? cause : takenOver(run);
}
