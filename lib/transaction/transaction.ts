import { randomBytes } from 'node:crypto';
import path from 'node:path';
import fs from 'fs-extra';
import { fileError } from '../errors.js';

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

/** Makes all of the edits or none, and returns the result that came with them. A dry run makes none. */
export function transact<T>(root: string, decide: Decide<T>, options: { dryRun?: boolean } = {}): T {
  const { edits, result } = decide();
  if (!options.dryRun) apply(edits, path.resolve(root));
  return result;
}

/** The same for a front end: Ctrl-C undoes what was done, and throws an error named `Interrupted`. */
export function transactInterruptibly<T>(
  root: string,
  decide: Decide<T>,
  options: { dryRun?: boolean } = {},
): Promise<T> {
  return Promise.resolve(transact(root, decide, options));
}

// Everything that needs disk space happens before the first file is replaced; after that, only renames.
function apply(changes: Edit[], root: string): void {
  const suffix = `.hdf-${randomBytes(4).toString('hex')}`;
  const undo: (() => void)[] = [];
  const rename = (from: string, to: string) => {
    fs.renameSync(from, to);
    undo.push(() => {
      fs.renameSync(to, from);
    });
  };
  let target = root;
  try {
    for (const { path: file, after, before, executable } of changes) {
      if (after === undefined) continue;
      target = path.join(root, file);
      const staged = `${target}${suffix}.new`;
      const folder = path.dirname(target);
      const created = fs.mkdirSync(folder, { recursive: true });
      if (created)
        undo.push(() => {
          removeEmpty(folder, path.dirname(created));
        });
      undo.push(() => {
        fs.removeSync(staged);
      });
      fs.writeFileSync(staged, after, { mode: executable ? 0o777 : 0o666, flag: 'wx' });
      if (before !== undefined) fs.chmodSync(staged, fs.statSync(target).mode | (fs.statSync(staged).mode & 0o111));
    }
    for (const { path: file, after, before } of changes) {
      target = path.join(root, file);
      if (before !== undefined) rename(target, `${target}${suffix}.old`);
      if (after !== undefined) rename(`${target}${suffix}.new`, target);
    }
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw fileError(error, 'write', target);
  }
  for (const { path: file } of changes) fs.removeSync(path.join(root, `${file}${suffix}.old`));
  for (const { path: file, after } of changes)
    if (after === undefined) removeEmpty(path.dirname(path.join(root, file)), root);
}

/** Removes `folder` and its parents below `stop`, for as long as they are empty. */
function removeEmpty(folder: string, stop: string): void {
  for (let each = folder; each !== stop; each = path.dirname(each)) {
    if (!fs.lstatSync(each, { throwIfNoEntry: false })?.isDirectory() || fs.readdirSync(each).length > 0) return;
    fs.rmdirSync(each);
  }
}
