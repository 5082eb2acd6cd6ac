import type { Contribution } from '../../../lib/contribution.js';
import {
  contradictions,
  enable,
  liteOsChip,
  parseLine,
  type SymbolRequest,
  withParents,
} from '../../../lib/kconfig.js';
import type { Port } from '../port.js';

const PURPOSES: Record<string, string> = {
  board: 'The kernel knows four chips, all Cortex-A7. For any other, the QEMU one adds no code of its own.',
  shell: "The shell, with dmesg, and HDF's log in it.",
  storage: 'The root file system, on an eMMC.',
  unused: 'On by default, but each needs code that this board lacks.',
  hdf: 'The HDF core.',
  buses: "The cores of the buses that the SoC's own drivers run.",
  custom: 'The lines of liteos.config in the description.',
};
const DEVICES = 'The drivers of the devices.';

function basics({ board, soc, description }: Port): SymbolRequest[] {
  return [
    ...enable('board', [], `PLATFORM_${liteOsChip(soc.name)}`),
    { concern: 'board', symbol: 'BOARD_CONFIG_PATH', value: `"${board.path}/liteos_a/board"`, path: [] },
    {
      concern: 'board',
      symbol: 'TEE_ENABLE',
      value: description.liteos.nonSecure ? 'y' : 'n',
      path: ['liteos', 'nonSecure'],
    },
    ...enable('hdf', [], 'DRIVERS_HDF_PLATFORM'),
  ];
}

// What a line of the user's may overrule.
const DEFAULTS: SymbolRequest[] = [
  ...enable('shell', [], 'SHELL_DMESG', 'BOARD_LOG_RELAY'),
  // The kernel's FAT code does not compile without virtual partitions.
  ...enable('storage', [], 'STORAGE_EMMC', 'FS_FAT_VIRTUAL_PARTITION'),
  ...['DRIVERS_RANDOM', 'DRIVERS_USB', 'FS_JFFS', 'HRTIMER_ENABLE'].map((symbol) => ({
    concern: 'unused',
    symbol,
    value: 'n',
    path: [],
  })),
];

/** The kernel's configuration, from what the whole port and the user's own lines ask for. */
export function liteOsConfig(port: Port, wanted: SymbolRequest[]): Contribution {
  const { config, nonSecure } = port.description.liteos;
  const custom = config.map((line, index) => ({
    ...parseLine(line),
    concern: 'custom',
    path: ['liteos', 'config', index],
  }));
  const isOverruled = (request: SymbolRequest) =>
    withParents([request], 'liteos').some(({ symbol, value }) =>
      custom.some((own) => own.symbol === symbol && own.value !== value),
    );
  const defaults = DEFAULTS.filter((request) => !isOverruled(request));
  const requests = withParents([...basics(port), ...defaults, ...wanted, ...custom], 'liteos');
  // Kconfiglib warns of a symbol that is set twice.
  const once = requests.filter(({ symbol }, index) => requests.findIndex((each) => each.symbol === symbol) === index);
  const purposeOf = ({ concern }: SymbolRequest) => PURPOSES[concern] ?? DEVICES;
  const groups = [...new Set(once.map(purposeOf))].map((purpose) => ({
    purpose,
    requests: once.filter((request) => purposeOf(request) === purpose),
  }));
  // The kernel's build chooses the file by this name.
  const name = `kernel_configs/debug${nonSecure ? '_tee' : ''}.config`;
  return {
    files: [port.product.kernelFile(name, 'liteos/product/kernel_configs/debug.config', { groups })],
    problems: contradictions(requests, 'LOSCFG'),
  };
}
