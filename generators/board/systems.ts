import { valueAt } from '../../lib/description/shape.js';
import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { KINDS } from '../kinds.js';
import type { Description } from './settings.js';

type System = Description['system'];

// The keys that mean nothing to a system, each with what takes its place.
const FOREIGN: Record<System, Record<string, string>> = {
  standard: { liteos: 'Remove it, or set system to small.' },
  small: {
    'product.inherit': 'Remove it, and list what the product needs in product.components.',
    'product.selinux': 'Remove it.',
    'product.appLists': 'Remove it.',
    'product.hdcTcpPort': 'Remove it.',
    'product.timeouts': 'Remove it.',
    cpu: 'Remove it: LiteOS-A runs on a Cortex-A7 and nothing else.',
    kernel: 'Remove it. Your own config lines go in liteos.config.',
    boot: 'Remove it. The console is liteos.console.',
  },
};

const CORTEX_A7: Record<string, string> = { arch: 'arm', userland: 'arm', core: 'cortex-a7' };

/** The keys that this system has no use for. */
export function foreignKeys(system: System): KeyPath[] {
  return Object.keys(FOREIGN[system]).map((key) => key.split('.'));
}

/** Why this system cannot have a device of this kind, if it cannot. */
export function whyNot(system: System, kind: string): string | undefined {
  const reason = system === 'small' ? KINDS.find(({ name }) => name === kind)?.linuxOnly : undefined;
  return reason && `a small system cannot have kind ${kind}: ${reason}`;
}

/** The keys and devices that a description has and its system cannot. `typed` is the description before defaults. */
export function systemProblems(description: Description, typed: unknown): KeyProblem[] {
  const { system, devices, cpu } = description;
  const given = (path: KeyPath) => (valueAt(typed, path) ?? undefined) !== undefined;
  const isCortexA7 = Object.entries(cpu).every(([key, value]) => !given(['cpu', key]) || value === CORTEX_A7[key]);
  const keys = Object.entries(FOREIGN[system])
    .map(([key, help]) => ({ path: key.split('.'), message: `does not apply to a ${system} system`, help }))
    .filter(({ path }) => given(path) && !(path[0] === 'cpu' && isCortexA7));
  const kinds = devices.flatMap(({ kind }, index) => {
    const message = whyNot(system, kind);
    const help = 'Remove the device, or set system to standard.';
    return message === undefined ? [] : [{ path: ['devices', index, 'kind'], message, help }];
  });
  return [...keys, ...kinds];
}

/** The description as it is stored: without the defaults of the other system. */
export function ownKeys(description: Description): object {
  const isOwn = (...path: string[]) => !(path.join('.') in FOREIGN[description.system]);
  const keep = (mapping: object, ...path: string[]) =>
    Object.fromEntries(Object.entries(mapping).filter(([key]) => isOwn(...path, key)));
  return { ...keep(description), product: keep(description.product, 'product') };
}
