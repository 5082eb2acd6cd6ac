import type { Place } from '../text.js';

/** The ways in which HCS can be wrong as a language. Each is also a rule of `hdf check`. */
export type FaultKind =
  | 'hcs-syntax'
  | 'hcs-bom'
  | 'hcs-dropped-content'
  | 'hcs-joined-digits'
  | 'hcs-bad-number'
  | 'hcs-open-comment'
  | 'hcs-include'
  | 'hcs-duplicate'
  | 'hcs-lost-template'
  | 'hcs-target'
  | 'hcs-overwrite'
  | 'hcs-module'
  | 'hcs-limit';

/** Something that hc-gen refuses, or reads otherwise than it was meant. */
export interface Fault {
  kind: FaultKind;
  place: Place;
  message: string;
  help: string;
  /** `refused`: there is no tree to show. `misread`: there is one, and it is wrong. `doubtful`: it may be meant. */
  effect: 'refused' | 'misread' | 'doubtful';
}

/** A fault after which there is no tree to show. */
export function refusal(kind: FaultKind, place: Place, message: string, help: string): Fault {
  return { kind, place, message, help, effect: 'refused' };
}

/** The first faults of a long list. A refusal is never left out for the lesser faults before it. */
export function capped(faults: Fault[]): Fault[] {
  const first = faults.find(({ effect }) => effect === 'refused');
  return faults.filter((fault, index) => index < LIMITS.faults || fault === first);
}

/** Thrown inside the library when nothing more can be read. */
export class Stop extends Error {
  readonly fault: Fault;

  constructor(...fault: Parameters<typeof refusal>) {
    super(fault[2]);
    this.fault = refusal(...fault);
  }
}

/** Far above real use, where the largest tree has some 40 files, 200 KB and 8 levels. */
export const LIMITS = {
  /** Of one file, and of all that one entry file includes. */
  bytes: 16 * 2 ** 20,
  nesting: 200,
  includeDepth: 100,
  includes: 10_000,
  /** Nodes and attributes that merging, copying and inheriting may make. */
  members: 1_000_000,
  /** Reported for one file, or for one tree's resolution. */
  faults: 100,
};
