import type { Placed } from '../../lib/contribution.js';
import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { snake } from '../../lib/names.js';
import type { Release } from '../../lib/releases.js';
import { GESTURES, SERVICES } from './releases.js';
import type { settings } from './settings.js';

type Motion = Placed<typeof settings>;

/** A gesture of the product, be it upstream's or its own. */
export interface Gesture {
  name: string;
  type: number;
  /** Its detector, from the library's folder. */
  source: string;
}

/** The gestures of a device, in the order of their numbers. */
export function gesturesOf({ gestures, custom }: Motion['device']): Gesture[] {
  return [...gestures.map((name) => ({ name, type: GESTURES.indexOf(name) })), ...custom]
    .map((gesture) => ({ ...gesture, source: `detectors/${snake(gesture.name)}_detector.cpp` }))
    .sort((one, other) => one.type - other.type);
}

/** Why the release's service could not serve the gestures, or the library not be built. */
export function gestureProblems(motion: Motion, release: Release): KeyProblem[] {
  const { device, path } = motion;
  if (device.gestures.length + device.custom.length === 0) {
    const help = 'Name a gesture, such as pick-up, or remove the device.';
    return [{ path: [...path, 'gestures'], message: 'there is no gesture to detect', help }];
  }
  return [...standardProblems(motion, release), ...customProblems(motion, release)];
}

function standardProblems({ device, path }: Motion, release: Release): KeyProblem[] {
  return device.gestures.flatMap((name, index) => {
    const at = [...path, 'gestures', index];
    if (GESTURES.indexOf(name) < SERVICES[release.name].gestures) return [];
    return [{ path: at, message: `${release.name} has no gesture ${name}`, help: 'Remove it, or use 5.0 or later.' }];
  });
}

function customProblems({ device: { custom }, path }: Motion, release: Release): KeyProblem[] {
  if (custom.length > 0 && !SERVICES[release.name].takesCustomTypes) {
    const message = `the motion service of ${release.name} refuses numbers that it does not know`;
    return [{ path: [...path, 'custom'], message, help: 'Remove these gestures, or use 5.0 or later.' }];
  }
  return custom.flatMap(({ name, type }, index) => {
    const at = (key: string): KeyPath => [...path, 'custom', index, key];
    if (GESTURES.some((each) => each === name)) {
      const help = 'List it under gestures, or choose another name.';
      return [{ path: at('name'), message: `${name} is one of upstream's gestures`, help }];
    }
    const owner = custom.slice(0, index).find((each) => each.type === type);
    return owner
      ? [{ path: at('type'), message: `${owner.name} has the number ${type}`, help: 'Choose another.' }]
      : [];
  });
}
