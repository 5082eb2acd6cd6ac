import fs from 'node:fs';
import path from 'node:path';
import { type Change, compare, type CompareOptions, type Comparison } from './changes.js';
import type { Problem } from './errors.js';
import { altersDisk, stopsWrite } from './merge/change.js';
import type { Plan } from './plan.js';
import { type Edit, transact } from './transaction/transaction.js';
import { DESCRIPTION, productsWith, releaseOf, requireFolder } from './tree.js';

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
  const comparison = compare(plan, root, options);
  const { files, records, origin } = comparison;
  const changes = [...files, ...(options.changes ?? []), ...records];
  const notes = changes.flatMap(({ path: file, status, note }) =>
    note && status !== 'conflict' ? [{ file, ...note }] : [],
  );
  const warnings = [...plan.warnings, ...treeWarnings(plan, root), ...leftBehind(plan, root, comparison), ...notes];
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

function leftBehind({ folders, source }: Plan, root: string, { origin, others }: Comparison): Problem[] {
  if (!origin) {
    // A description that is given another name starts a new product, which its user may take for a renamed one.
    const from = source.file && path.resolve(source.file);
    const file = [...others.keys()].find((product) => path.resolve(root, product, DESCRIPTION) === from);
    if (file === undefined) return [];
    const help = `To take them along, put this folder or a copy in place of ${folders.product}, and run the command there.`;
    return [{ file, message: `stays as it is, and ${folders.product} starts without its edits`, help }];
  }
  return (['board', 'soc'] as const).flatMap((key) => {
    const file = origin[key];
    // The advice is to delete, so a record that names any other folder is not believed.
    if (!file || !new RegExp(`^device/${key}(/[^/.][^/]*){2}$`).test(file)) return [];
    if (file === folders[key] || !fs.existsSync(path.join(root, file))) return [];
    const user = [...others].find(([, other]) => other?.[key] === file)?.[0];
    const rest = user ? `. ${user} still uses it.` : ', and delete it if no other product uses it.';
    const help = `Carry your edits over to ${folders[key]}${rest}`;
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
