import path from 'node:path';
import type { Step } from '../../lib/checklist.js';
import type { Contribution } from '../../lib/contribution.js';
import type { KeyProblem } from '../../lib/errors.js';
import { atLeast } from '../../lib/releases.js';
import { DESCRIPTION } from '../../lib/tree.js';
import type { Port } from './port.js';

// `anchor` is the line of the architecture's vmlinux.lds.S that HDF's driver table may go before.
const ARCHES = {
  arm: { name: 'arm', triple: 'arm-linux-gnueabi', defconfig: 'multi_v7_defconfig', anchor: 'INIT_DATA_SECTION(' },
  arm64: { name: 'arm64', triple: 'aarch64-linux-gnu', defconfig: 'defconfig', anchor: '.exit.data' },
  riscv64: { name: 'riscv', triple: 'riscv64-linux-gnu', defconfig: 'defconfig', anchor: 'INIT_DATA_SECTION(' },
};

/** The GN action and the scripts that build the kernel. */
export function kernelBuild(port: Port): Contribution {
  const { board, description, release } = port;
  const { source, defconfig, dtb } = description.kernel;
  const arch = ARCHES[description.cpu.arch];
  const data = {
    arch,
    version: port.kernel,
    // A vendor kernel gets the patch and config layers of the release's kernel from the same major version.
    layers: atLeast(port.kernel, '6.0') && release.kernels.includes('6.6') ? '6.6' : '5.10',
    source: source ?? `kernel/linux/linux-${port.kernel}`,
    isVendorKernel: source !== undefined,
    defconfig: defconfig ?? arch.defconfig,
    image: port.image,
    dtb,
    dtbName: dtb && path.posix.basename(dtb),
    ramdisk: description.boot.ramdisk,
    soc: port.soc,
    serialPorts: serialPorts(port),
  };
  const files = ['BUILD.gn', 'build_kernel.sh', 'prepare_source.sh', 'check_config.sh'];
  return {
    files: files.map((name) => board.file(`kernel/${name}`, `board/kernel/${name}`, data)),
    problems: versionProblems(port),
    warnings: source !== undefined && description.kernel.version === undefined ? [versionWarning(port)] : [],
    steps: kernelSteps(port),
  };
}

// Sixteen covers every UART of most SoCs, so the ports that the description does not name keep their numbers too.
function serialPorts({ description: { boot, buses } }: Port): number {
  const console = /^ttyS(\d+)/.exec(boot.console ?? '')?.[1];
  const ports = [Number(console ?? 0), ...(buses.uart?.tty === 'ttyS' ? buses.uart.ports : [])];
  return Math.max(16, ...ports.map((port) => port + 1));
}

function versionProblems({ description, release, kernel }: Port): KeyProblem[] {
  if (description.kernel.source !== undefined || release.kernels.includes(kernel)) return [];
  return [
    {
      path: ['kernel', 'version'],
      message: `OpenHarmony ${description.release} does not ship Linux ${kernel}`,
      help: `Use ${release.kernels.join(' or ')}, or name your own kernel in kernel.source.`,
    },
  ];
}

function versionWarning({ kernel }: Port): KeyProblem {
  return {
    path: ['kernel', 'source'],
    message: `taken to be Linux ${kernel}, the release's default`,
    help: 'Set kernel.version to its version: the symbols and the adapters depend on it.',
  };
}

function kernelSteps({ board, soc, product, description, images, image }: Port): Step[] {
  const script = `${board.path}/kernel/build_kernel.sh --product ${product.path}`;
  const { dtb } = description.kernel;
  return [
    {
      stage: 'build',
      title: 'The kernel configuration holds',
      file: `${soc.path}/kernel/configs/soc.config`,
      edit: "build in the SoC's clock, pin, serial and storage drivers",
      verify: `${script} --config-only`,
      on: 'host',
      expect: '`every requested symbol is set`.',
      failure:
        'Each symbol that it names has a parent that is off, or does not exist in this kernel. Search for it with `/` in `make menuconfig`, and add what it depends on.',
    },
    {
      stage: 'build',
      title: 'The kernel and its device tree build',
      ...(dtb === undefined
        ? {
            file: `${product.path}/${DESCRIPTION}`,
            edit: "set `kernel.dtb`, unless the boot loader's own device tree describes the board",
          }
        : {
            file: `${board.path}/kernel/dts/${path.posix.basename(dtb, '.dtb')}.dts`,
            edit: 'create it, with the files that it includes, unless the kernel has it already',
          }),
      verify: script,
      on: 'host',
      expect: `\`${image}\`${dtb ? ` and \`${path.posix.basename(dtb)}\`` : ''} in \`${images}\`.`,
      failure: `The kernel lacks code for this SoC. Put patches in \`${soc.path}/kernel/patches\` or \`${board.path}/kernel/patches\`; they apply in the order of their names.`,
    },
  ];
}
