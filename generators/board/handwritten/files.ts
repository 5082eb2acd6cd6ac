import path from 'node:path';
import * as z from 'zod';
import type { Contribution } from '../../../lib/contribution.js';
import type { PlannedFile } from '../../../lib/folder.js';
import type { Graft } from '../../../lib/graft/graft.js';
import type { Survey } from '../../../lib/handwritten/survey.js';
import { inTree } from '../../../lib/handwritten/trees.js';
import type { Port } from '../port.js';
import { joined, RENAME_OR_REPLACE, type Wiring } from './wiring.js';

/** Settles each of our files whose place one of the port's own has. A JSON table takes our keys. */
export function wireFiles({ folder }: Survey, taken: readonly PlannedFile[]): Wiring {
  const own = (file: PlannedFile) => path.posix.relative(folder, file.path);
  return joined(
    taken.map((file): Wiring => {
      if (file.path.endsWith('.json') && !file.path.endsWith('/bundle.json')) {
        const members = Object.entries(z.record(z.string(), z.json()).parse(JSON.parse(file.content)));
        return {
          grafts: members.map(([key, value]): Graft => ({ type: 'json', file: own(file), at: [], key, value })),
        };
      }
      const help = RENAME_OR_REPLACE;
      return { clashes: [{ message: `the port has its own ${file.path}`, help }] };
    }),
  );
}

/** Installs the devices' system parameters from a file of their own. */
export function paramFiles({ board }: Port, needed: Required<Contribution>['params']): Contribution {
  if (needed.length === 0) return {};
  const params = Object.fromEntries(needed.map(({ name, value }) => [name, value]));
  return {
    files: [
      board.file('etc/BUILD.gn', 'product/etc/BUILD.gn', { source: 'hdf_devices.para', group: 'device_etc' }),
      board.file('etc/hdf_devices.para', 'product/etc/param/product.para', { params }),
    ],
    targets: [`//${board.path}/etc:device_etc`],
  };
}

/** Of two values for a parameter init takes either, so the port's own must go. */
export function wireParams(port: Survey, needed: Required<Contribution>['params']): Wiring {
  const { workspace } = port.context;
  const { folder, boardFolder } = port.product;
  const files = (needed.length > 0 ? [folder, boardFolder] : [])
    .flatMap((each) => workspace.files(each))
    .flatMap((each) =>
      each.endsWith('.para') && !each.endsWith('/hdf_devices.para') ? (workspace.read(each) ?? []) : [],
    );
  const instructions = files.flatMap((file) =>
    [...file.raw.matchAll(/^[ \t]*([\w.]+)[ \t]*=[ \t]*(.*?)[ \t\r]*$/gm)].flatMap(
      ({ 0: line, 1: key, 2: held, index }) =>
        needed.some(({ name, value }) => name === key && String(value) !== held)
          ? [
              {
                text: `Delete this line at ${inTree(port, file.at(index))}, which contradicts a device:`,
                lines: [line.trim()],
              },
            ]
          : [],
    ),
  );
  return { instructions };
}
