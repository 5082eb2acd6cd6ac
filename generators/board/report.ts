import path from 'node:path';
import { styleText } from 'node:util';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { Change, Status } from '../../lib/changes.js';
import { CHECKLIST } from '../../lib/checklist.js';
import { formatProblem, type Problem } from '../../lib/errors.js';
import type { Plan } from '../../lib/plan.js';
import { altersDisk, type Outcome } from '../../lib/writer.js';
import type { Terminal } from './terminal.js';

/** What a run was asked to do with its plan. */
export type Mode = 'write' | 'dry-run' | 'check';

/** A finished run. */
export interface Run {
  plan: Plan;
  root: string;
  mode: Mode;
  outcome: Outcome;
}

const COLOURS = {
  create: 'green',
  update: 'cyan',
  remove: 'red',
  unchanged: 'gray',
  kept: 'gray',
  conflict: 'red',
  warning: 'yellow',
  error: 'red',
} as const;

function paint(terminal: Terminal, word: keyof typeof COLOURS, text: string = word): string {
  return terminal.colour ? styleText(COLOURS[word], text) : text;
}

/** Prints problems to standard error. */
export function sayProblems(terminal: Terminal, severity: 'warning' | 'error', problems: readonly Problem[]): void {
  for (const problem of problems) terminal.say(`${paint(terminal, severity)}: ${formatProblem(problem)}`);
}

/** The conflicts of a run, as problems. */
export function conflicts({ changes }: Outcome): Problem[] {
  return changes.flatMap(({ path: file, status, note }) => (status === 'conflict' && note ? [{ file, ...note }] : []));
}

function diff({ path: file, before, after }: Change): string {
  const name = (side: string, text?: string) => (text === undefined ? '/dev/null' : `${side}/${file}`);
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(
    name('a', before),
    name('b', after),
    before ?? '',
    after ?? '',
    undefined,
    undefined,
    options,
  );
}

/** The result of a run for `--json`. */
export function asJson({ plan, root, mode, outcome }: Run): object {
  return {
    root,
    folders: plan.folders,
    written: outcome.written,
    files: outcome.changes.map((change) => ({
      path: change.path,
      status: change.status,
      diff: mode === 'dry-run' && altersDisk(change) ? diff(change) : undefined,
    })),
    warnings: outcome.warnings,
    errors: conflicts(outcome),
  };
}

/** Prints the result of a run for a person. */
export function report(terminal: Terminal, { plan, root, mode, outcome }: Run): void {
  const altered = outcome.changes.filter(altersDisk);
  const refused = conflicts(outcome);
  if (mode === 'dry-run') {
    if (altered.length > 0) terminal.print(altered.map(diff).join('').replace(/\n$/, ''));
  } else if (outcome.written || mode === 'check') {
    for (const { status, path: file } of outcome.changes) {
      if (status !== 'unchanged') terminal.print(`${paint(terminal, status, status.padStart(8))}  ${file}`);
    }
  }
  sayProblems(terminal, 'warning', outcome.warnings);
  sayProblems(terminal, 'error', refused);

  const count = (status: Status) => altered.filter((change) => change.status === status).length;
  const totals = (['create', 'update', 'remove'] as const).filter(count).map((status) => `${count(status)} ${status}d`);
  if (refused.length > 0) terminal.say('Nothing was written.');
  else if (altered.length === 0) terminal.say(`${plan.folders.product} is up to date.`);
  else if (mode === 'check')
    terminal.say(`${plan.folders.product} is out of date. Run the same command without --check.`);
  else if (mode === 'dry-run') terminal.say(`Dry run, nothing was written. Files that would be: ${totals.join(', ')}.`);
  else terminal.say(`\nFiles under ${root}: ${totals.join(', ')}.`);

  const checklist = `${plan.folders.product}/${CHECKLIST}`;
  if (outcome.written && altered.some((change) => change.path === checklist && change.status === 'create')) {
    terminal.say(`
Next, in ${root}:
  1. Work through ${checklist}. "hdf status" lists what is left.
  2. With the rest of OpenHarmony ${plan.release} there, build:
     ./build.sh --product-name ${path.posix.basename(plan.folders.product)}${plan.system === 'small' ? '' : ' --build-target images --build-target boot_linux'}
  3. To change the port, edit ${plan.folders.product}/hdf-board.yaml and run "hdf generate".`);
  }
}
