import { hash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod';
import { errorCode, fileError, InputError } from '../errors.js';
import { isPortPath } from './places.js';

const FORMAT = 1;

// Made on demand: only a repair reads a journal.
function journalSchema() {
  const entry = z
    .object({
      path: z.string().refine(isPortPath),
      action: z.enum(['create', 'update', 'remove']),
      /** Of the bytes that the run writes. */
      digest: z.string().optional(),
      /** How many of the folders above the file the run makes. */
      folders: z.int().nonnegative(),
    })
    .refine(({ folders, path: file }) => folders < file.split('/').length);
  return z.object({ format: z.literal(FORMAT), entries: z.array(entry) });
}

/** What a run does to one file. */
export type Entry = z.infer<ReturnType<typeof journalSchema>>['entries'][number];

/** `staged`: every new file is written beside its target. `committed`: every one is in place. */
export type Mark = 'staged' | 'committed';

/** A line of JSON that is written before the tree is touched, then a line for each mark that is reached. */
export interface Journal {
  entries: Entry[];
  isStaged: boolean;
  isCommitted: boolean;
}

/** SHA-256 in hex. */
export function digestOf(bytes: Buffer): string {
  return hash('sha256', bytes);
}

/** Where an entry's new and old content wait: beside it, to be on its file system, under names that no build reads. */
export function sparesOf(id: string, index: number, file: string): { staged: string; backup: string } {
  const stem = `${path.posix.dirname(file)}/.hdf-${id}-${index}`;
  return { staged: `${stem}.new`, backup: `${stem}.old` };
}

/** Adds the entries or a mark to a journal. It never makes the file, so a run that lost its lock fails here. */
export function appendToJournal(file: string, line: Entry[] | Mark): void {
  const text = typeof line === 'string' ? line : JSON.stringify({ format: FORMAT, entries: line });
  const { O_WRONLY, O_APPEND, O_NOFOLLOW } = fs.constants;
  const descriptor = fs.openSync(file, O_WRONLY | O_APPEND | O_NOFOLLOW);
  try {
    fs.writeFileSync(descriptor, `${text}\n`);
    flush(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

// Only the journal is flushed: to flush each file too would cost more than the rest of the write.
function flush(descriptor: number): void {
  try {
    fs.fsyncSync(descriptor);
  } catch (error) {
    // Some file systems cannot flush at all.
    if (errorCode(error) !== 'EINVAL' && errorCode(error) !== 'ENOTSUP') throw error;
  }
}

/** A journal, or undefined if the file is gone. A line that was cut short was never acted on, and does not count. */
export function readJournal(file: string): Journal | undefined {
  let text;
  try {
    text = fs.readFileSync(file, 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw fileError(error, 'read', file);
  }
  const [plan, ...marks] = text.split('\n').slice(0, -1);
  try {
    const entries = plan === undefined ? [] : journalSchema().parse(JSON.parse(plan)).entries;
    return { entries, isStaged: marks[0] === 'staged', isCommitted: marks[1] === 'committed' };
  } catch {
    throw new InputError({
      file,
      message: 'this journal of an unfinished run is damaged, or was written by a newer generator-hdf',
      help: 'Upgrade generator-hdf. Or delete the file, and compare the port with version control.',
    });
  }
}
