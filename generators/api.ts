import { Source } from '../lib/description/source.js';
import type { Plan } from '../lib/plan.js';
import { describe, planPort, withOverrides } from './board/plan.js';
import { presetFile } from './board/presets.js';

export { write, type Outcome } from '../lib/writer.js';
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
  const read = Source.read('preset' in options ? presetFile(options.preset) : options.from);
  const source = withOverrides(read, options);
  describe(source);
  return { [SOURCE]: source };
}

/** Makes the whole port in memory. Throws an `InputError` if settings contradict each other. */
export function plan(description: Loaded): Plan {
  return planPort(description[SOURCE]);
}
