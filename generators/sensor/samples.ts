import type { Sensor } from './settings.js';
import { TYPES } from './types.js';

/** The most that the driver's multiplier, divisor and offset, and a reported value, can be. */
export const LARGEST = 2 ** 31 - 1;

/** What a proximity sensor with a threshold reports when nothing is near, as upstream's own does. */
export const FAR = 5;

/** `data` in the whole numbers that the driver works with: count * multiplier / divisor + offset. */
export function sampleFormat(data: NonNullable<Sensor['data']>, type: Sensor['type']) {
  const perUnit = TYPES[type].reported[1];
  const [above = '', below = '1'] = data.scale.split('/');
  const [[a, b], [c, d]] = [fraction(above), fraction(below)];
  const [multiplier, divisor] = [a * d * BigInt(perUnit), b * c];
  const common = greatestDivisor(multiplier, divisor) || 1n;
  return {
    register: data.register,
    bytes: parseInt(data.format.slice(1), 10) / 8,
    isSigned: data.format.startsWith('s'),
    isBigEndian: data.format.endsWith('be'),
    shift: data.shift,
    multiplier: Number(multiplier / common),
    divisor: Number(divisor / common),
    offset: Math.round(Number(data.offset) * perUnit),
    threshold: data.threshold,
  };
}

/** How far from zero a count can be. */
export function largestCount({ bytes, shift, isSigned }: ReturnType<typeof sampleFormat>): number {
  return isSigned ? 2 ** (bytes * 8 - shift - 1) : 2 ** (bytes * 8 - shift) - 1;
}

/** The largest value, in the type's unit. 0 if that is unknown. */
export function rangeOf({ range, data, type }: Sensor): number {
  if (range !== undefined) return range;
  if (type === 'hall') return 1;
  if (!data) return 0;
  if (data.threshold !== undefined) return FAR;
  const format = sampleFormat(data, type);
  const largest = Math.min((largestCount(format) * format.multiplier) / format.divisor + format.offset, LARGEST);
  return Math.max(Math.round(largest / TYPES[type].reported[1]), 0);
}

/** A row of `convert`: whether each of the chip's axes is reversed, then the device's axis that each becomes. */
export function conversion(mounting: readonly string[]): number[] {
  const axes = mounting.length > 0 ? mounting : ['x', 'y', 'z'];
  const places = ['x', 'y', 'z'].map((axis) => axes.findIndex((each) => each.endsWith(axis)));
  return [...places.map((place) => (axes[place]?.startsWith('-') ? 1 : 0)), ...places];
}

function fraction(decimal: string): [bigint, bigint] {
  const [units = '', places = ''] = decimal.trim().split('.');
  return [BigInt(units + places), 10n ** BigInt(places.length)];
}

function greatestDivisor(a: bigint, b: bigint): bigint {
  return b === 0n ? a : greatestDivisor(b, a % b);
}
