import { randomBytes } from 'node:crypto';
import path from 'node:path';
import fs from 'fs-extra';
import { type Change, compare } from './changes.js';
import { fileError, type Problem } from './errors.js';
import type { Plan } from './plan.js';
import { productsWith, releaseOf, requireFolder } from './tree.js';

/** What a write did, or would do. */
export interface Outcome {
  /** False for a dry run, and when a conflict stopped the write. */
  written: boolean;
  changes: Change[];
  warnings: Problem[];
}

/** True for a change that alters the disk. */
export function altersDisk({ status }: Change): boolean {
  return status === 'create' || status === 'update' || status === 'remove';
}

/** Writes a plan under `root`: all of it, or on a conflict or a failure none of it. */
export function write(plan: Plan, root: string, options: { dryRun?: boolean } = {}): Outcome {
  requireFolder(root);
  const changes = compare(plan, root);
  const notes = changes.flatMap(({ path: file, status, note }) =>
    note && status !== 'conflict' ? [{ file, ...note }] : [],
  );
  const warnings = [...plan.warnings, ...treeWarnings(plan, root), ...notes];
  const written = !options.dryRun && changes.every(({ status }) => status !== 'conflict');
  if (written) apply(changes.filter(altersDisk), path.resolve(root));
  return { written, changes, warnings };
}

function treeWarnings(plan: Plan, root: string): Problem[] {
  const warnings: Problem[] = [];
  const actual = releaseOf(root);
  if (actual && actual !== plan.release) {
    const message = `the port is for ${plan.release}, but this tree is OpenHarmony ${actual}`;
    warnings.push({ key: 'release', message, help: `Generate again with --set release=${actual}.` });
  }
  const [, vendor = '', name = ''] = plan.folders.product.split('/');
  for (const other of productsWith(root, 'config.json')) {
    if (other === plan.folders.product || path.posix.basename(other) !== name) continue;
    const help = `Choose another name, or build with --product-name ${name}@${vendor}.`;
    warnings.push({ key: 'product.name', message: `${other} has the same name`, help });
  }
  return warnings;
}

// Everything that needs disk space happens before the first file is replaced; after that, only renames.
function apply(changes: Change[], root: string): void {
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
  for (const { path: file, status } of changes)
    if (status === 'remove') removeEmpty(path.dirname(path.join(root, file)), root);
}

/** Removes `folder` and its parents below `stop`, for as long as they are empty. */
function removeEmpty(folder: string, stop: string): void {
  for (let each = folder; each !== stop; each = path.dirname(each)) {
    if (!fs.lstatSync(each, { throwIfNoEntry: false })?.isDirectory() || fs.readdirSync(each).length > 0) return;
    fs.rmdirSync(each);
  }
}
