import type { Contribution, Kind } from '../../lib/contribution.js';
import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import type { PlannedFile } from '../../lib/folder.js';
import { KINDS } from '../kinds.js';
import type { Port } from './port.js';

/** What the description's devices contribute. `portFor` may show a kind another port. */
export function deviceParts(port: Port, portFor: (kind: Kind) => Port = () => port): Contribution[] {
  const placed = port.description.devices.map((device, index) => ({ device, path: ['devices', index] }));
  return [
    ...placed.flatMap(({ device, path }) => {
      const kind = KINDS.find(({ name }) => name === device.kind);
      return kind?.contribute(device, portFor(kind), path) ?? [];
    }),
    ...KINDS.flatMap((kind) => {
      const own = placed.filter(({ device }) => device.kind === kind.name);
      return own.length > 0 ? (kind.combine?.(own, portFor(kind)) ?? []) : [];
    }),
  ];
}

/** A problem for each thing that is claimed twice. */
export function doubleClaims(claims: Required<Contribution>['claims']): KeyProblem[] {
  const owners = new Map<string, KeyPath>();
  return claims.flatMap(({ what, path }) => {
    const owner = owners.get(what);
    if (owner) return [{ path, message: `${what} is taken by ${owner.join('.')}`, help: 'Change one of the two.' }];
    owners.set(what, path);
    return [];
  });
}

/** Each file once, in the order of their paths. */
export function onePerPath(files: PlannedFile[]): PlannedFile[] {
  const byPath = new Map<string, PlannedFile>();
  for (const file of files) {
    if ((byPath.get(file.path) ?? file).content !== file.content) throw new Error(`${file.path} was planned twice.`);
    byPath.set(file.path, file);
  }
  return [...byPath.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}
