import { addDevice, removeDevice } from '../generators/board/add.js';
import { generate } from '../generators/board/command.js';
import { guarded } from '../generators/board/exit.js';
import { KINDS } from '../generators/kinds.js';

/** One device of each kind. They need I2C 1, and pins that upstream's ports leave free. */
export const DEVICES = KINDS.map(({ name, example }) => ({ kind: name, ...example }));

export const deviceOf = (kind, keys = {}) => ({ ...DEVICES.find((each) => each.kind === kind), ...keys });

/** A device's keys as --set takes them. */
export const assignments = (keys) =>
  Object.entries(keys).map(([key, value]) => `${key}=${typeof value === 'object' ? JSON.stringify(value) : value}`);

/** Runs a command in this process, and gives its status with what it prints as JSON. */
async function command(run, options) {
  let printed;
  const terminal = { interactive: false, colour: false, print: (text) => (printed = text), say: () => undefined };
  const status = await guarded(terminal, { json: true }, () => run(terminal, { ...options, json: true }));
  return { status, ...JSON.parse(printed) };
}

export const add = (product, { kind, name, ...keys }, options = {}) =>
  command((terminal, all) => addDevice(terminal, { kind, name }, all), { product, set: assignments(keys), ...options });

export const remove = (product, name, options = {}) =>
  command((terminal, all) => removeDevice(terminal, name, all), { product, ...options });

export const regenerate = (product, options = {}) => command(generate, { out: product, ...options });
