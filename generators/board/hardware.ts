import type { Contribution } from '../../lib/contribution.js';
import { boardBundle, socBundle } from './bundles.js';
import { imageSizes } from './linux/disk.js';
import type { Port } from './port.js';

/** The board's and the SoC's parts. Nothing in them depends on the product or its devices, so both can be shared. */
export function hardwareParts(port: Port): Contribution {
  const { board, soc, userland } = port;
  const { cpu, boot } = port.description;
  const runs = userland === cpu.arch || (userland === 'arm' && cpu.arch === 'arm64');
  return {
    files: [
      board.notice(),
      soc.notice(),
      boardBundle(port),
      board.file('BUILD.gn', 'board/BUILD.gn', { sizes: imageSizes(boot) }),
      board.file('config.gni', 'board/config.gni', { userland, core: cpu.core ?? 'cortex-a53' }),
      socBundle(port),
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
