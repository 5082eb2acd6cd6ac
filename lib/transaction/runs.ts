import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { errorCode, fileError } from '../errors.js';
import { type Identity, isRunning, thisProcess } from './process.js';

/** A run that writes to a tree, known by its file at the root. That file is both its lock and its journal. */
export interface Run {
  root: string;
  id: string;
  file: string;
  /** Absent once the run is known to be over. */
  owner?: Identity;
}

/** A run whose process cannot be seen from here counts as dead when its file has not changed for this long. */
export const SILENCE_MS = 30_000;

// The owner is in the name so that it appears with the file, and so that locking works on a full disk.
const NAME = /^\.hdf-run-([0-9a-f]{12})(?:-([0-9a-f]{12})-([1-9]\d{0,8})-(\d+))?$/;

/** The runs that this process gave up, in case it could not say so on the disk. */
const abandoned = new Set<string>();

/** A run of this process, whose file is yet to be made. */
export function newRun(root: string): Run {
  const id = randomBytes(6).toString('hex');
  const owner = thisProcess();
  return { root, id, owner, file: path.join(root, `.hdf-run-${id}-${owner.place}-${owner.pid}-${owner.start}`) };
}

/** What is at the root of a tree: the runs, live or dead, and whether there is nothing else. */
export function survey(root: string): { runs: Run[]; isBare: boolean } {
  let found: fs.Dirent[] = [];
  try {
    found = fs.readdirSync(root, { withFileTypes: true });
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'ENOTDIR') throw fileError(error, 'read', root);
  }
  const runs = found.flatMap((each): Run[] => {
    const [, id, place, pid, start = '0'] = NAME.exec(each.name) ?? [];
    // No run makes a link or a folder, so whatever has such a name is not followed.
    if (id === undefined || !each.isFile()) return [];
    const owner = place === undefined ? undefined : { place, pid: Number(pid), start };
    return [{ root, id, owner, file: path.join(root, each.name) }];
  });
  return { runs, isBare: runs.length === found.length };
}

/** True for a run that may still write. */
export function isLive({ id, file, owner }: Run): boolean {
  if (!owner || abandoned.has(id)) return false;
  const isRecent = () => {
    const stats = fs.lstatSync(file, { throwIfNoEntry: false });
    return stats !== undefined && Math.abs(Date.now() - stats.mtimeMs) < SILENCE_MS;
  };
  return isRunning(owner) ?? isRecent();
}

/** Takes a run's file from its owner, who can then neither add to it nor commit. */
export function disown({ root, id, file }: Run): Run {
  const ownerless = path.join(root, `.hdf-run-${id}`);
  if (file !== ownerless) fs.renameSync(file, ownerless);
  return { root, id, file: ownerless };
}

/** Leaves a run of this process for the next one to repair, even if the process lives on. */
export function abandon(run: Run): void {
  abandoned.add(run.id);
  try {
    disown(run);
  } catch {
    // Other processes then take it for dead when this one ends.
  }
}

/** Removes the file of a run of this process, unless it was abandoned. */
export function end(run: Run): void {
  if (abandoned.has(run.id)) return;
  try {
    fs.unlinkSync(run.file);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') abandon(run);
  }
}
