import type { Place } from '../text.js';
import type { HcsNode } from './tree.js';

export interface HcsNumber {
  type: 'number';
  /** Unsigned: a negative number is its two's complement. */
  value: bigint;
  /** The stored width. Drivers can read a number as this wide or wider, never narrower. */
  bits: 8 | 16 | 32 | 64;
  /** As it was written. */
  text: string;
  place: Place;
}

export interface HcsString {
  type: 'string';
  /** One character for each byte. */
  value: string;
  place: Place;
}

export type Scalar = HcsNumber | HcsString;

/** Never changed, since all trees that include a file share its values. */
export type Value =
  | Scalar
  | { type: 'array'; items: Scalar[]; place: Place }
  | { type: 'reference'; target: string; node?: HcsNode; place: Place }
  | { type: 'delete'; place: Place };

export function numberOf(value: bigint, text: string, place: Place): HcsNumber {
  const bits = value <= 0xffn ? 8 : value <= 0xffffn ? 16 : value <= 0xffffffffn ? 32 : 64;
  return { type: 'number', value, bits, text, place };
}
