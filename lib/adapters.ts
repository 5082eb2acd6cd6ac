import type { Bus, PortContext } from './contribution.js';
import type { KeyPath, KeyProblem } from './errors.js';
import { atLeast } from './releases.js';

/** One of upstream's adapters between HDF and a Linux subsystem. */
export type Adapter = 'gpio' | 'i2c' | 'spi' | 'uart' | 'adc' | 'pwm' | 'rtc' | 'watchdog' | 'sdio' | 'network';

/** Under a generated board's `drivers/`: its own adapters. With its hyphen, no device's folder can have this name. */
export const ADAPTERS_FOLDER = 'linux-adapters';

/** The buses that upstream's base layer builds into every kernel. */
const IN_BASE_LAYER: readonly Adapter[] = ['gpio', 'i2c', 'spi', 'uart', 'pwm'];

const SET_FS_REMOVED = { arm: '5.15', arm64: '5.11', riscv64: '5.10' };

/** Why upstream's adapter does not compile in a hand-written port. A generated one replaces or mends it. */
function compileFault(adapter: Adapter, { release, kernel, arch, existing }: PortContext): string | undefined {
  if (!existing) return undefined;
  const setFs = ['set_fs()', SET_FS_REMOVED[arch]] as const;
  const removed: Partial<Record<Adapter, readonly [api: string, since: string]>> = {
    spi: ['spi_transfer.delay_usecs', '5.13'],
    uart: setFs,
    watchdog: setFs,
    pwm: ['pwm_request()', '6.4'],
    sdio: ['mmc_sw_reset() on a host', '5.19'],
    network: ['netif_rx_ni()', '5.18'],
  };
  const [api, since] = removed[adapter] ?? [];
  if (api === undefined || since === undefined || !atLeast(kernel, since)) return undefined;
  // The network adapter's mend has no version test, so it holds below 6.6 too.
  const isMended = release.adaptersFor66.includes(adapter) && (adapter === 'network' || atLeast(kernel, '6.6'));
  return isMended ? undefined : `it uses ${api}, which Linux dropped in ${since}`;
}

/** That fault as a warning for the key which asks for the adapter. */
export function compileWarning(adapter: Adapter, port: PortContext, path: KeyPath, help: string): KeyProblem[] {
  const fault = compileFault(adapter, port);
  const subject = `OpenHarmony ${port.release.name}'s ${path.includes(adapter) ? '' : `${adapter} `}adapter`;
  return fault ? [{ path, message: `${subject} does not compile on plain Linux ${port.kernel}: ${fault}`, help }] : [];
}

/** Whether a controller is Linux's, and so is reached through an adapter. */
export function isAdapted({ isNative }: Bus, { system }: PortContext): boolean {
  return system === 'standard' && !isNative;
}

/** Whether a controller is reached through upstream's own adapter, faults and all, as it is in a hand-written port. */
export function hasUpstreamAdapter(bus: Bus, port: PortContext): boolean {
  return port.existing !== undefined && isAdapted(bus, port);
}

/** Whether the port's Linux has the core of a bus before any device asks for it. */
export function hasCore(bus: Bus['name'], port: PortContext): boolean {
  const isDeclared = port.buses.some(({ name, isNative }) => name === bus && !isNative);
  return isDeclared || IN_BASE_LAYER.some((adapter) => adapter === bus && !compileFault(adapter, port));
}
