import type { Graft } from '../../../lib/graft/graft.js';
import type { Instruction } from '../../../lib/graft/regraft.js';

/** How some of the devices' contributions get into a hand-written port. */
export interface Wiring {
  grafts?: Graft[];
  instructions?: Instruction[];
  /** What the port has already, so that the devices cannot have it. */
  clashes?: { message: string; help: string }[];
}

/** The remedy for a clash over a name that may or may not follow from the device's own. */
export const RENAME_OR_REPLACE =
  "If that follows from the device's name, choose another. Otherwise a port can have only one: remove the port's own first.";

/** Several as one, in order. */
export function joined(all: readonly Wiring[]): Required<Wiring> {
  return {
    grafts: all.flatMap(({ grafts = [] }) => grafts),
    instructions: all.flatMap(({ instructions = [] }) => instructions),
    clashes: all.flatMap(({ clashes = [] }) => clashes),
  };
}
