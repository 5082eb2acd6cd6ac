import path from 'node:path';
import { override } from '../../lib/description/override.js';
import { InputError } from '../../lib/errors.js';
import { cancelled, defaultRoot, type ExitStatus, finish, type Flag, FLAGS, type Options } from './command.js';
import { Interview } from './interview.js';
import { descriptionAt, readDescription } from './locate.js';
import { describe, planPort } from './plan.js';
import { descriptionShape } from './settings.js';
import { whyNot } from './systems.js';
import type { Terminal } from './terminal.js';

/** The flags of `yo hdf:<kind>`. */
export const ADD_FLAGS: Flag[] = [
  {
    name: 'product',
    value: 'dir',
    help: "the product's folder, vendor/<vendor>/<name> (default: the port you are in)",
  },
  { name: 'set', value: 'key=value', help: 'set a key of the device; can be repeated' },
  ...FLAGS.filter(({ name }) => name === 'dry-run' || name === 'json'),
];

/** Adds a device to the description of a generated port, keeping its comments, and regenerates the port. */
export async function addDevice(
  terminal: Terminal,
  device: { kind: string; name?: string },
  options: Options,
): Promise<ExitStatus> {
  const { product, set = [], json } = options;
  if (product === '') throw new InputError({ message: '--product has no value', help: 'Give one, or leave it out.' });
  const file = descriptionAt(product ?? '.', 'Give its folder with --product. To start a port, run "yo hdf:board".');
  const root = defaultRoot(file);
  const stored = readDescription(file);
  const { system, devices } = describe(stored);
  const message = whyNot(system, device.kind);
  if (message !== undefined) throw new InputError({ file, message, help: 'Use another kind, or a standard system.' });
  const place = ['devices', devices.length];
  const asks = terminal.interactive && set.length === 0 && !json;
  if (device.name === undefined && !asks) {
    throw new InputError({ message: 'the device has no name', help: `Give one: yo hdf:${device.kind} NAME` });
  }
  if (set.some((assignment) => /^\s*kind\s*=/.test(assignment))) {
    throw new InputError({ message: 'the kind cannot be set', help: 'For another kind, run "yo hdf:<that kind>".' });
  }
  const given = set.reduce(
    (source, assignment) => override(source, descriptionShape, assignment, place),
    stored.with(place, device, `hdf:${device.kind}`),
  );
  const source = asks ? await new Interview(given, terminal).run([place], path.resolve(root)) : given;
  return source ? finish(terminal, root, options, () => ({ plan: planPort(source) })) : cancelled(terminal);
}
