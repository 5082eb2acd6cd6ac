import path from 'node:path';
import { hasCore } from '../../lib/adapters.js';
import type { Bus, Contribution, PortContext } from '../../lib/contribution.js';
import type { KeyPath } from '../../lib/errors.js';
import { enable } from '../../lib/kconfig.js';
import { snake, upper } from '../../lib/names.js';
import { busLabel, platformSymbol } from '../../lib/platform.js';
import { BUSES } from './buses.js';

/** A core that a port may have to build into Linux itself. */
interface Core {
  /** The symbol under which upstream builds it, together with an adapter. Without one it never does. */
  builtBy?: string;
  /** From `drivers/hdf` in the kernel. */
  sources: string[];
  needs?: string[];
}

const inFolder = (folder: string, stems: string) => stems.split(' ').map((stem) => `${folder}/${stem}.c`);
const platform = (folder: string, stems: string) => inFolder(`framework/support/platform/src/${folder}`, stems);

// Upstream's adapters of GPIO, I2C, ADC and RTC compile on every kernel, so those cores come from upstream's symbols.
export const CORES: Partial<Record<Bus['name'], Core>> = {
  i3c: { sources: platform('i3c', 'i3c_core i3c_if') },
  dac: { sources: platform('dac', 'dac_core dac_if') },
  spi: { builtBy: platformSymbol('spi'), sources: platform('spi', 'spi_core spi_if') },
  uart: { builtBy: platformSymbol('uart'), sources: platform('uart', 'uart_core uart_if uart_service') },
  pwm: { builtBy: platformSymbol('pwm'), sources: platform('pwm', 'pwm_core pwm_if') },
  watchdog: { builtBy: platformSymbol('watchdog'), sources: platform('watchdog', 'watchdog_core watchdog_if') },
  'mipi-csi': { builtBy: platformSymbol('mipi-csi'), sources: platform('mipi', 'mipi_csi_core mipi_csi_if') },
  hdmi: {
    sources: platform(
      'hdmi',
      'cec common core ddc dfm dispatch edid event frl hdcp hdr if infoframe ncts scdc'.replace(/\w+/g, 'hdmi_$&'),
    ),
  },
  sdio: {
    builtBy: 'DRIVERS_HDF_STORAGE',
    sources: [
      ...inFolder(
        'framework/model/storage/src/mmc',
        'mmc_block mmc_core mmc_dispatch mmc_emmc mmc_if mmc_protocol mmc_sdio sdio_if',
      ),
      'khdf/model/storage/mmc_block_linux.c',
    ],
    // It builds nothing, but without it the platform has no list of MMC hosts.
    needs: ['DRIVERS_HDF_PLATFORM_MMC'],
  },
};

// The cores look services up through HDF's own headers.
const INNER_INCLUDES = ['core/host', 'core/manager', 'core/shared', 'utils'].map((each) => `framework/${each}/include`);

/** The include folders of a bus's core. */
export function coreIncludes(bus: Bus['name']): string[] {
  return ['framework/support/platform/include/fwk', path.posix.dirname(BUSES[bus].header)];
}

/** Gets the core of a bus into the port's kernel, without an adapter that the port has no use for. */
export function busCore(bus: Bus['name'], port: PortContext, at: KeyPath): Contribution[] {
  const symbol = platformSymbol(bus);
  const core = CORES[bus];
  if (!core || port.system === 'small' || hasCore(bus, port)) return [{ symbols: enable('drivers', at, symbol) }];
  if (bus === 'hdmi' && port.arch === 'arm') {
    const message = "HDF's HDMI core divides 64-bit numbers, which does not link in a 32-bit Linux";
    return [{ problems: [{ path: [...at, 'bus'], message, help: "Use Linux's DRM driver for this transmitter." }] }];
  }

  // Kbuild cannot reach hdf_core's sources from a linked folder, so each is included by a file of the port's.
  const name = `controller_core_${snake(bus)}`;
  const { builtBy, sources, needs = ['DRIVERS_HDF_PLATFORM'] } = core;
  const files = sources.map((source) => {
    const file = path.posix.basename(source);
    const data = { source, builtBy, file };
    return port.soc.kernelFile(`drivers/${name}/${file}`, 'controller/core.c', data);
  });
  const driver = {
    owner: port.soc,
    name,
    // Where Linux lacks the symbol, the port defines it as LiteOS-A does: upstream's sources test for it.
    symbol: builtBy ? `DRIVERS_HDF_SOC_CORE_${upper(bus)}` : symbol,
    // The platform lists HDMI's devices only under it.
    isTestedUpstream: bus === 'hdmi',
    prompt: `HDF's ${busLabel(bus)} core, without a Linux adapter`,
    needs,
    sources: sources.map((source) => path.posix.basename(source)),
    includes: [...coreIncludes(bus), ...INNER_INCLUDES],
  };
  return [{ files }, port.kernelDriver(driver, at)];
}
