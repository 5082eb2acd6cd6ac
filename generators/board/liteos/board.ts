import type { Contribution } from '../../../lib/contribution.js';
import type { KeyProblem } from '../../../lib/errors.js';
import { findBus } from '../../../lib/platform.js';
import { DESCRIPTION } from '../../../lib/tree.js';
import { boardBundle } from '../bundles.js';
import type { Port } from '../port.js';
import { gicWindow, memoryProblems } from './memory.js';

const NEEDED = ['memory', 'peripherals', 'gic', 'timerHz', 'console'] as const;
const GLUE = [
  'BUILD.gn',
  'target_config.h',
  'memory_map.c',
  'early_console.c',
  'log_relay.h',
  'log_relay.c',
  'system_init.c',
];

/** The board's and the SoC's folders: what the kernel builds with, and what starts the system. */
export function liteOsHardware(port: Port): Contribution {
  const { board, soc, description } = port;
  const { liteos } = description;
  const missing = NEEDED.filter((key) => liteos[key] === undefined).map((key) => `liteos.${key}`);
  const given = Object.fromEntries(NEEDED.map((key) => [key, liteos[key]]));
  const data = { ...given, nonSecure: liteos.nonSecure, gicWindow: liteos.gic && gicWindow(liteos.gic), missing, soc };
  const kernelFiles = ['BUILD.gn', 'drivers/Kconfig', ...GLUE.map((name) => `board/${name}`)];
  return {
    files: [
      boardBundle(port),
      board.file('BUILD.gn', 'liteos/board/BUILD.gn'),
      board.file('liteos_a/config.gni', 'liteos/board/liteos_a/config.gni'),
      ...kernelFiles.map((name) => board.kernelFile(`liteos_a/${name}`, `liteos/board/liteos_a/${name}`, data)),
      soc.kernelFile('liteos_a/BUILD.gn', 'liteos/soc/liteos_a/BUILD.gn'),
    ],
    problems: memoryProblems(liteos),
    warnings: consoleWarnings(port),
    steps: steps(port, missing),
  };
}

function consoleWarnings({ buses, description }: Port): KeyProblem[] {
  const uart = description.liteos.console?.uart;
  if (uart === undefined || findBus(buses, 'uart', uart)) return [];
  return [
    {
      path: ['liteos', 'console', 'uart'],
      message: `no driver runs UART ${uart}, so the board will have a log but no shell`,
      help: 'Add a device of kind controller for it, or list it in buses.uart if the SoC has a driver.',
    },
  ];
}

function steps({ board, soc, product, description }: Port, missing: string[]): Contribution['steps'] {
  const out = `out/${board.name}/${product.name}`;
  const { memory } = description.liteos;
  const start = memory ? `0x${memory.base.toString(16)}` : 'the start of the RAM';
  return [
    {
      stage: 'build',
      title: 'The kernel and the file systems build',
      file: `${product.path}/${DESCRIPTION}`,
      edit:
        missing.length > 0
          ? `give ${missing.map((key) => `\`${key}\``).join(', ')}, from the SoC's manual`
          : "check `liteos` against the SoC's manual",
      verify: `./build.sh --product-name ${product.name}`,
      on: 'host',
      expect: `\`OHOS_Image.bin\`, \`rootfs_vfat.img\` and \`userfs_vfat.img\` in \`${out}\`.`,
      failure: `The first error is in \`${out}/error.log\`. The build needs \`genconfig\` from Kconfiglib, \`mkfs.vfat\` and \`mcopy\`.`,
    },
    {
      stage: 'boot',
      title: 'The kernel prints its banner',
      file: `${board.path}/liteos_a/board/early_console.c`,
      edit: `write \`EarlyPutChar\`; then have the boot loader put \`OHOS_Image.bin\` at ${start}`,
      verify: `go ${memory ? start : 'ADDRESS'}`,
      on: 'board',
      expect: "At U-Boot's prompt, with its caches off: `Welcome`, then `main core booting up`.",
      failure:
        'Silence is a wrong console or RAM address, or a wrong `liteos.nonSecure`. A log that stops after the banner means that no tick arrives: check `liteos.gic`, and that key again.',
    },
    {
      stage: 'boot',
      title: 'The root file system mounts, and the shell starts',
      file: `${soc.path}/liteos_a/BUILD.gn`,
      edit: "add the SoC's eMMC host driver, and its node to `device_info.hcs`. Write the two images to the eMMC, and U-Boot's environment at `LOSCFG_BOOTENV_ADDR` (in KiB, 512 by default), with `root=emmc fstype=vfat rootaddr=... rootsize=...` in `bootargs`",
      verify: 'ls /bin',
      on: 'board',
      expect: '`init` and `shell`, among others.',
      failure:
        "`Get EMMC disk failed` means that no host driver found the card. `UART ... does not open`, or a log that ends there, means that the console's driver is not finished.",
    },
  ];
}
