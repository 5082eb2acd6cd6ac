import { asFinding, type CheckOptions, checkPath, type Finding } from '../lib/check/check.js';
import type { Source } from '../lib/description/source.js';
import type { Plan } from '../lib/plan.js';
import { type Outcome, write as writePlan } from '../lib/writer.js';
import { planStored, readDescription } from './board/locate.js';
import { describe, planPort } from './board/plan.js';
import { presetFile } from './board/presets.js';

export type { Outcome } from '../lib/writer.js';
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
  return writePlan(port, root, { dryRun: options.dryRun, planner: planStored });
}

/** Checks a tree, a repository, a product or an HCS entry file. Throws an `InputError` if there is none at `path`. */
export function check(path: string, options?: CheckOptions): Finding[] {
  return checkPath(path, options).map(asFinding);
}
