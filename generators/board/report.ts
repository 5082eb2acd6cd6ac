import path from 'node:path';
import type { Change, Status } from '../../lib/changes.js';
import { CHECKLIST } from '../../lib/checklist.js';
import type { Problem } from '../../lib/errors.js';
import { stopsWrite } from '../../lib/merge/change.js';
import { asPatch } from '../../lib/patch.js';
import type { Plan } from '../../lib/plan.js';
import { RECORD } from '../../lib/record.js';
import { decode } from '../../lib/text.js';
import { DESCRIPTION, SCHEMA } from '../../lib/tree.js';
import { altersDisk, type Outcome } from '../../lib/writer.js';
import { paint, sayProblems } from './messages.js';
import { type Move, moveAsText } from './move.js';
import type { Terminal } from './terminal.js';

/** What a run was asked to do with its plan. */
export type Mode = 'write' | 'dry-run' | 'check';

/** A finished run. */
export interface Run {
  plan: Plan;
  root: string;
  mode: Mode;
  outcome: Outcome;
  /** Set if the release changes. */
  move?: Move;
  /** What is left for the user to do. */
  steps?: string[];
}

/** The conflicts of a run, as problems. If some stopped it, they alone. */
export function conflicts({ changes, written }: Outcome): Problem[] {
  const found = changes.some(stopsWrite) ? changes.filter(stopsWrite) : changes;
  return found.flatMap(({ path: file, status, markers, note }) => {
    if (status !== 'conflict' || !note) return [];
    if (written || markers !== 'new') return [{ file, ...note }];
    return [{ file, message: note.message, help: 'A real run marks each place in the file, for you to settle.' }];
  });
}

const isRecord = ({ path: file }: Change) => [RECORD, SCHEMA].includes(path.posix.basename(file));

/** Whether a port is behind its description. Records and the schema may change with no effect on what is built. */
export function isBehind({ changes }: Outcome): boolean {
  return changes.some((change) => altersDisk(change) && !isRecord(change));
}

/** The result of a run for `--json`. */
export function asJson({ plan, root, mode, outcome, move, steps }: Run): object {
  return {
    root,
    folders: plan.folders,
    written: outcome.written,
    files: outcome.changes.map((change) => ({
      path: change.path,
      status: change.status,
      diff: mode === 'dry-run' && altersDisk(change) ? decode(asPatch(change).toString('latin1')) : undefined,
    })),
    release: move,
    steps,
    warnings: outcome.warnings,
    errors: conflicts(outcome),
  };
}

function summary({ plan, root, mode, outcome }: Run): string {
  const { product } = plan.folders;
  const altered = outcome.changes.filter(altersDisk);
  const count = (status: Status) => altered.filter((change) => change.status === status).length;
  const totals = (['create', 'update', 'merge', 'remove', 'conflict'] as const)
    .filter(count)
    .map((status) => `${count(status)} ${status === 'conflict' ? 'in conflict' : `${status}d`}`)
    .join(', ');
  if (outcome.changes.some(stopsWrite)) return 'Nothing was written.';
  if (mode === 'check' && isBehind(outcome)) return `${product} is out of date. Run the same command without --check.`;
  if (mode === 'check' || altered.length === 0)
    return conflicts(outcome).length > 0 ? `${product} has conflicts to settle.` : `${product} is up to date.`;
  return mode === 'dry-run'
    ? `Dry run, nothing was written. Files that would be: ${totals}.`
    : `\nFiles under ${root}: ${totals}.`;
}

/** Prints the result of a run for a person. */
export function report(terminal: Terminal, run: Run): void {
  const { plan, root, mode, outcome, move, steps = [] } = run;
  const altered = outcome.changes.filter(altersDisk);
  const isStopped = outcome.changes.some(stopsWrite);
  if (mode === 'dry-run') {
    // A run that is stopped writes nothing, so it has no patch.
    if (altered.length > 0 && !isStopped) terminal.print(Buffer.concat(altered.map(asPatch)).subarray(0, -1));
  } else if (outcome.written || mode === 'check') {
    const lines = outcome.changes
      .filter((change) => change.status !== 'unchanged' && !(mode === 'check' && isRecord(change)))
      .map(({ status, path: file }) => `${paint(terminal, status, status.padStart(8))}  ${file}`);
    if (lines.length > 0) terminal.print(lines.join('\n'));
  }
  if (move && !isStopped) terminal.say(moveAsText(move));
  sayProblems(terminal, 'warning', outcome.warnings);
  sayProblems(terminal, 'error', conflicts(outcome));
  terminal.say(summary(run));
  if (steps.length > 0 && !isStopped) {
    const numbered = steps.map((step, index) => `  ${index + 1}. ${step.replaceAll('\n', '\n     ')}`);
    terminal.say(['\nLeft to do by hand:', ...numbered].join('\n'));
  }

  const checklist = `${plan.folders.product}/${CHECKLIST}`;
  const own = altered.find(
    (change) => change.path === checklist && (change.after ?? '').length > (change.before ?? '').length,
  );
  if (!outcome.written || !own) return;
  if (!plan.files.some((file) => path.posix.basename(file.path) === DESCRIPTION)) {
    terminal.say(`\n${checklist} has the steps that bring the devices up.`);
  } else if (own.status === 'create') {
    terminal.say(`
Next, in ${root}:
  1. Work through ${checklist}. "hdf status" lists what is left.
  2. With the rest of OpenHarmony ${plan.release} there, build:
     ./build.sh --product-name ${path.posix.basename(plan.folders.product)}${plan.system === 'small' ? '' : ' --build-target images --build-target boot_linux'}
  3. To change the port, edit ${plan.folders.product}/hdf-board.yaml and run "hdf generate".`);
  }
}
