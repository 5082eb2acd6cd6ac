import path from 'node:path';
import type { BoardPart } from '../../lib/contribution.js';
import type { Folder, PlannedFile } from '../../lib/folder.js';
import type { Port } from './port.js';

/** The `bundle.json` of the board's own part. */
export function boardBundle(port: Port): PlannedFile {
  const { board } = port;
  // A part must declare what its programs name in external_deps, and one that calls a driver needs hdf_core.
  return wholeFolder(port, board, `Board support for the ${board.vendor} ${board.name}`, ['hdf_core']);
}

/** The `bundle.json` of the SoC's part. */
export function socBundle(port: Port): PlannedFile {
  const { soc } = port;
  return wholeFolder(port, soc, `Support for the ${soc.vendor} ${soc.name} SoC`, []);
}

function wholeFolder(port: Port, owner: Folder, summary: string, uses: string[]): PlannedFile {
  return bundle(port, owner, { folder: '.', summary, uses, targets: [`${owner.name}_group`] });
}

/** See `PortContext.boardPart`. */
export function boardPart(port: Port, part: BoardPart): ReturnType<Port['boardPart']> {
  const { board } = port;
  const name = part.name ?? `${board.part}_${path.posix.basename(part.folder)}`;
  return { name, part: { files: [bundle(port, board, part, name)], components: [{ subsystem: board.part, name }] } };
}

function bundle({ description }: Port, owner: Folder, part: BoardPart, name = owner.part): PlannedFile {
  const folder = path.posix.join(owner.path, part.folder);
  const label = (target: string) => `//${folder}:${target}`;
  return owner.json(path.posix.join(part.folder, 'bundle.json'), {
    name: `@ohos/${name}`,
    description: part.summary,
    version: '1.0.0',
    license: description.license.spdx,
    publishAs: 'code-segment',
    segment: { destPath: folder },
    dirs: {},
    scripts: {},
    component: {
      name,
      subsystem: owner.part,
      syscap: [],
      features: [],
      adapted_system_type: [description.system],
      deps: { components: part.uses, third_party: [] },
      build: {
        sub_component: part.targets.map(label),
        inner_kits: (part.kits ?? []).map((kit) => ({
          name: `//${folder}/${kit}`,
          header: { header_base: `//${folder}`, header_files: [] },
        })),
        test: (part.tests ?? []).map(label),
      },
    },
  });
}
