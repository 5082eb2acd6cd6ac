import { asFinding, type CheckOptions, checkPath, type Finding } from '../lib/check/check.js';
import type { Source } from '../lib/description/source.js';
import type { Problem } from '../lib/errors.js';
import type { Change } from '../lib/merge/change.js';
import type { Plan } from '../lib/plan.js';
import { decode } from '../lib/text.js';
import { write as writePlan } from '../lib/writer.js';
import { planStored, readDescription } from './board/locate.js';
import { describe, planPort } from './board/plan.js';
import { presetFile } from './board/presets.js';

export type { CheckOptions, Finding } from '../lib/check/check.js';
export type { Plan } from '../lib/plan.js';
export type { Problem } from '../lib/errors.js';

/** Where a description comes from, and any `key=value` overrides as `--set` takes them. */
export type LoadOptions = ({ preset: string } | { from: string }) & { set?: readonly string[] };

const SOURCE = Symbol('source');

/** A description whose keys and values are valid. It is only for passing to `plan`. */
export interface Loaded {
  readonly [SOURCE]: Source;
}

/** What a write did, or would do. */
export interface Outcome {
  /** False for a dry run, and when a conflict that cannot be marked in its file stopped the write. */
  written: boolean;
  changes: Pick<Change, 'path' | 'status' | 'before' | 'after' | 'executable' | 'note'>[];
  warnings: Problem[];
}

/** Reads and validates a description. Bad input throws an error named `InputError`, which lists its `problems`. */
export function load(options: LoadOptions): Loaded {
  const source = readDescription('preset' in options ? presetFile(options.preset) : options.from, options);
  describe(source);
  return { [SOURCE]: source };
}

/** Makes the whole port in memory. Throws an `InputError` if settings contradict each other. */
export function plan(description: Loaded): Plan {
  return planPort(description[SOURCE]);
}

/** Writes a port under `root`, merging it with the edits that are there: all of it, or none of it. */
export function write(port: Plan, root: string, options: { dryRun?: boolean } = {}): Outcome {
  const { written, changes, warnings } = writePlan(port, root, { dryRun: options.dryRun, planner: planStored });
  return { written, changes: changes.map(published), warnings };
}

// The other members are the writer's own, and must stay free to change.
function published({ path, status, before, after, executable, note, encoding }: Change): Outcome['changes'][number] {
  const readable = (text?: string) => (text && encoding ? decode(text) : text);
  return { path, status, before: readable(before), after: readable(after), executable, note };
}

/** Checks a tree, a repository, a product or an HCS entry file. Throws an `InputError` if there is none at `path`. */
export function check(path: string, options?: CheckOptions): Finding[] {
  return checkPath(path, options).map(asFinding);
}
