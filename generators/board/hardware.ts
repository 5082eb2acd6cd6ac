import type { Contribution } from '../../lib/contribution.js';
import type { Folder, PlannedFile } from '../../lib/folder.js';
import type { Port } from './port.js';

/** The board's and the SoC's parts. Nothing in them depends on the product or its devices, so both can be shared. */
export function hardwareParts(port: Port): Contribution {
  const { board, soc, userland } = port;
  const { cpu } = port.description;
  const runs = userland === cpu.arch || (userland === 'arm' && cpu.arch === 'arm64');
  return {
    files: [
      // A part must declare what its programs name in external_deps, and a driver's client needs hdf_core.
      bundle(port, board, `Board support for the ${board.vendor} ${board.name}`, ['hdf_core']),
      board.file('BUILD.gn', 'board/BUILD.gn'),
      board.file('config.gni', 'board/config.gni', { userland, core: cpu.core ?? 'cortex-a53' }),
      bundle(port, soc, `Support for the ${soc.vendor} ${soc.name} SoC`, []),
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

function bundle({ description }: Port, folder: Folder, summary: string, components: string[]): PlannedFile {
  return folder.json('bundle.json', {
    name: `@ohos/${folder.part}`,
    description: summary,
    version: '1.0.0',
    license: description.license.spdx,
    publishAs: 'code-segment',
    segment: { destPath: folder.path },
    dirs: {},
    scripts: {},
    component: {
      name: folder.part,
      subsystem: folder.part,
      syscap: [],
      features: [],
      adapted_system_type: [description.system],
      deps: { components, third_party: [] },
      build: { sub_component: [`//${folder.path}:${folder.name}_group`], inner_kits: [], test: [] },
    },
  });
}
