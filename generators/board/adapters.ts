import { ADAPTERS_FOLDER } from '../../lib/adapters.js';
import type { Bus, Contribution } from '../../lib/contribution.js';
import { platformSymbol } from '../../lib/platform.js';
import { atLeast } from '../../lib/releases.js';
import type { Port } from './port.js';

/** An object of upstream's. `object` is spelt as in the Makefile of `folder`, since Kbuild's variables are named so. */
interface UpstreamObject {
  folder: string;
  object: string;
}

/** What the board builds in place of one of upstream's objects. */
interface Replacement extends UpstreamObject {
  bus: Bus['name'];
  /** The symbol under which upstream builds that object. */
  symbol: string;
  includes: string[];
}

const replacement = (bus: Bus['name'], object: string): Replacement => ({
  bus,
  folder: `platform/${bus}`,
  object,
  symbol: platformSymbol(bus),
  includes: ['fwk', bus].map((each) => `framework/support/platform/include/${each}`),
});

/** Upstream's adapters that fail to compile on some kernel, or open files, or sleep under a spinlock. */
export const REPLACED: readonly Replacement[] = [
  replacement('adc', './adc_iio_adapter'),
  replacement('pwm', 'pwm_adapter'),
  // Only the placeholders: the adapter that calls them is sound.
  { bus: 'sdio', folder: 'model/storage', object: './mmc_adapter', symbol: 'DRIVERS_HDF_STORAGE', includes: [] },
  replacement('spi', 'spi_adapter'),
  replacement('uart', 'uart_adapter'),
  replacement('watchdog', 'watchdog_adapter'),
];

/** Upstream's adapters that need only a header put before them, from the version of Linux in `since`. */
export const SHIMMED: readonly (UpstreamObject & { header: string; since: string })[] = [
  { folder: 'network/src', object: 'net_device_adapter', header: 'network_shim.h', since: '5.17' },
  { folder: 'model/storage', object: './sdio_adapter', header: 'sdio_shim.h', since: '5.19' },
];

const NEWEST_KERNEL = '6.6';

/**
 * The board's own adapters for the buses that it declares, and the shims for upstream's. The shims are there whether or
 * not a device needs them, since the folder is the same for every product.
 */
export function boardAdapters({ board, buses, kernel }: Port): Contribution {
  const isDeclared = ({ bus }: Replacement) => buses.some(({ name, isNative }) => name === bus && !isNative);
  const own = REPLACED.filter(isDeclared).map((each) => ({ ...each, source: `board_${each.bus}.c` }));
  const shims = SHIMMED.filter(({ since }) => atLeast(kernel, since));
  const data = {
    name: ADAPTERS_FOLDER,
    own,
    shims,
    // A bus's core can do without its adapter, but the storage model does not link without the placeholders.
    dropped: REPLACED.filter((each) => each.bus !== 'sdio' || isDeclared(each)),
    includes: [...new Set(own.flatMap(({ includes }) => includes))],
  };
  const names = [
    ...['Kconfig', 'Makefile', 'hdf.mk'],
    ...(own.length > 0 ? ['board_adapters.h', 'board_adapters.c'] : []),
    ...own.map(({ source }) => source),
    ...shims.map(({ header }) => header),
  ];
  return {
    files: names.map((name) => board.kernelFile(`drivers/${ADAPTERS_FOLDER}/${name}`, `board/adapters/${name}`, data)),
    warnings:
      own.length === 0 || atLeast(NEWEST_KERNEL, kernel)
        ? []
        : [
            {
              path: ['kernel', 'version'],
              message: `the board's adapters (${own.map(({ bus }) => bus).join(', ')}) are written for Linux 5.10 to ${NEWEST_KERNEL}, and may not compile on ${kernel}`,
              help: `Adapt them in ${board.path}/drivers/${ADAPTERS_FOLDER}. Generating again keeps your edits.`,
            },
          ],
  };
}
