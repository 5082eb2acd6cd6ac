import { asFinding, type CheckOptions, checkPath, type Finding } from '../lib/check/check.js';
import type { Source } from '../lib/description/source.js';
import type { Plan } from '../lib/plan.js';
import { readDescription } from './board/locate.js';
import { describe, planPort } from './board/plan.js';
import { presetFile } from './board/presets.js';

export { write, type Outcome } from '../lib/writer.js';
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

/** Checks a tree, a repository, a product or an HCS entry file. Throws an `InputError` if there is none at `path`. */
export function check(path: string, options?: CheckOptions): Finding[] {
  return checkPath(path, options).map(asFinding);
}
