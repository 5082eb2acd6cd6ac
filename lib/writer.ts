import path from 'node:path';
import fs from 'fs-extra';
import { type Change, compare, type CompareOptions } from './changes.js';
import type { Problem } from './errors.js';
import { altersDisk, stopsWrite } from './merge/change.js';
import type { Plan } from './plan.js';
import type { Origin } from './record.js';
import { type Edit, transact } from './transaction/transaction.js';
import { productsWith, releaseOf, requireFolder } from './tree.js';

export { altersDisk };

/** What a write did, or would do. */
export interface Outcome {
  /** False for a dry run, and when a conflict that cannot be marked in its file stopped the write. */
  written: boolean;
  changes: Change[];
  warnings: Problem[];
}

/** How to write a plan. */
export interface WriteOptions extends CompareOptions {
  dryRun?: boolean;
  /** Changes to files that are not the plan's. They are written with it, or not at all. */
  changes?: readonly Change[];
}

/** What writing a plan comes to. */
export interface Decision {
  edits: Edit[];
  outcome: Outcome;
  /** The release that the port was last generated for. */
  lastRelease: string | undefined;
}

/** Decides what to write for a plan, inside a transaction. */
export function decideWrite(plan: Plan, root: string, options: WriteOptions = {}): Decision {
  const { files, records, origin } = compare(plan, root, options);
  const changes = [...files, ...(options.changes ?? []), ...records];
  const notes = changes.flatMap(({ path: file, status, note }) =>
    note && status !== 'conflict' ? [{ file, ...note }] : [],
  );
  const warnings = [...plan.warnings, ...treeWarnings(plan, root), ...leftBehind(plan, root, origin), ...notes];
  const written = !options.dryRun && !changes.some(stopsWrite);
  return {
    edits: written ? changes.filter(altersDisk) : [],
    outcome: { written, changes, warnings },
    lastRelease: origin?.release,
  };
}

/** Writes a plan under `root`, merging it with the user's edits: all of it, or none of it. */
export function write(plan: Plan, root: string, options: WriteOptions = {}): Outcome {
  requireFolder(root);
  const decide = () => {
    const { edits, outcome } = decideWrite(plan, root, options);
    return { edits, result: outcome };
  };
  return transact(root, decide, { dryRun: options.dryRun });
}

function leftBehind({ folders }: Plan, root: string, origin: Origin | undefined): Problem[] {
  return (['board', 'soc'] as const).flatMap((key) => {
    const file = origin?.[key];
    if (!file || file === folders[key] || !fs.existsSync(path.join(root, file))) return [];
    const help = `Carry your edits over to ${folders[key]}, and delete it if no other product uses it.`;
    return [{ file, message: 'is no longer a folder of this port, and was left as it is', help }];
  });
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
