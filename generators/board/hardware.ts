import path from 'node:path';
import type { BoardPart, Contribution } from '../../lib/contribution.js';
import type { Folder, PlannedFile } from '../../lib/folder.js';
import type { Port } from './port.js';

/** The board's and the SoC's parts. Nothing in them depends on the product or its devices, so both can be shared. */
export function hardwareParts(port: Port): Contribution {
  const { board, soc, userland } = port;
  const { cpu } = port.description;
  const runs = userland === cpu.arch || (userland === 'arm' && cpu.arch === 'arm64');
  const whole = (owner: Folder, summary: string, uses: string[]) =>
    bundle(port, owner, { folder: '.', summary, uses, targets: [`${owner.name}_group`] });
  return {
    files: [
      // A part must declare what its programs name in external_deps, and a driver's client needs hdf_core.
      whole(board, `Board support for the ${board.vendor} ${board.name}`, ['hdf_core']),
      board.file('BUILD.gn', 'board/BUILD.gn'),
      board.file('config.gni', 'board/config.gni', { userland, core: cpu.core ?? 'cortex-a53' }),
      whole(soc, `Support for the ${soc.vendor} ${soc.name} SoC`, []),
      soc.file('BUILD.gn', 'soc/BUILD.gn'),
      soc.kernelFile('kernel/configs/soc.config', 'soc/kernel/configs/soc.config'),
    ],
    problems: runs
      ? []
      : [
          {
            path: ['cpu', 'userland'],
            message: `${userland} programs do not run on a kernel for ${cpu.arch}`,
            help: `Use ${cpu.arch === 'arm64' ? 'arm64 or arm' : cpu.arch}, or change cpu.arch.`,
          },
        ],
  };
}

/** See `PortContext.boardPart`. */
export function boardPart(port: Port, part: BoardPart): ReturnType<Port['boardPart']> {
  const { board } = port;
  const name = part.name ?? `${board.part}_${path.posix.basename(part.folder)}`;
  return { name, part: { files: [bundle(port, board, part, name)], components: [{ subsystem: board.part, name }] } };
}

/** The `bundle.json` of a part. */
export function bundle({ description }: Port, owner: Folder, part: BoardPart, name = owner.part): PlannedFile {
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
