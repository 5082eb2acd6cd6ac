import fs from 'node:fs';
import path from 'node:path';
import type { Source } from '../../lib/description/source.js';
import { InputError, type KeyPath, suggest } from '../../lib/errors.js';
import { ADDITIONS } from '../../lib/handwritten/additions.js';
import { RELEASE_NAMES } from '../../lib/releases.js';
import { handWrittenAround } from '../../lib/tree.js';
import { defaultRoot, type Work } from './command.js';
import type { Options } from './flags.js';
import { HandWritten } from './handwritten/work.js';
import type { Subject } from './interview.js';
import { descriptionAt, readDescription } from './locate.js';
import { describe, planPort } from './plan.js';
import { whyNot } from './systems.js';

/** A port's list of devices, as it is on the disk at one moment. */
export interface DeviceList {
  devices: readonly { name: string }[];
  /** A description that holds the list. */
  source(): Source;
  /** Why the port cannot have a device of this kind, if it cannot. */
  whyNot(kind: string): string | undefined;
  /** The work for `source` with one device more. */
  add(source: Source): Work;
  remove(index: number): Work;
  /** How an interview judges the answers at `place`, if not as a whole port. */
  subject?(place: KeyPath): Subject;
}

/** The port that a device is added to or removed from. */
export interface Target {
  root: string;
  /** The file that lists its devices. */
  file: string;
  isHandWritten: boolean;
  read(): DeviceList;
}

/** The port that `--product` names, or else the one that the user is in. */
export function findTarget({ product, release }: Options): Target {
  if (product === '') throw new InputError({ message: '--product has no value', help: 'Give one, or leave it out.' });
  if (product !== undefined && !fs.existsSync(product))
    throw new InputError({
      file: product,
      message: 'no such folder',
      help: "Name the product's folder, vendor/<vendor>/<product>.",
    });
  const own = handWrittenAround(product ?? '.');
  if (own) {
    const known = RELEASE_NAMES.find((name) => name === release);
    if (release !== undefined && !known)
      throw new InputError({ message: `unknown release "${release}"`, help: suggest(release, RELEASE_NAMES) });
    const file = path.join(own.root, own.folder, ADDITIONS);
    return { root: own.root, file, isHandWritten: true, read: () => new HandWritten(own.root, own.folder, known) };
  }
  const file = descriptionAt(
    product ?? '.',
    'Give --product vendor/<vendor>/<product>: a folder with an hdf-board.yaml, or a hand-written one with a config.json.',
  );
  if (release !== undefined) {
    const help = `To move it, run "hdf generate --set release=${release}".`;
    throw new InputError({ file, message: '--release is for hand-written ports, and this one states its own', help });
  }
  return { root: defaultRoot(file), file, isHandWritten: false, read: () => generated(file) };
}

function generated(file: string): DeviceList {
  const stored = readDescription(file);
  const { system, devices } = describe(stored);
  const add = (source: Source) => ({ plan: planPort(source) });
  return {
    devices,
    source: () => stored,
    whyNot: (kind) => whyNot(system, kind),
    add,
    remove: (index) => add(stored.with(['devices', index], undefined, file)),
  };
}
