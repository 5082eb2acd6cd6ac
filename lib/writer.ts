import path from 'node:path';
import { type Change, compare } from './changes.js';
import type { Problem } from './errors.js';
import type { Plan } from './plan.js';
import { transact } from './transaction/transaction.js';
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
  return transact(root, () => ({
    edits: written ? changes.filter(altersDisk) : [],
    result: { written, changes, warnings },
  }));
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
