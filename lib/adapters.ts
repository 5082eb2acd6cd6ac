import type { Bus, PortContext } from './contribution.js';
import type { KeyPath, KeyProblem } from './errors.js';
import { atLeast } from './releases.js';

/** One of upstream's adapters between HDF and a Linux subsystem. */
export type Adapter = 'gpio' | 'i2c' | 'spi' | 'uart' | 'adc' | 'pwm' | 'rtc' | 'watchdog' | 'sdio' | 'network';

/** The adapters that upstream's base layer builds into every kernel. A port turns off those that do not compile. */
export const IN_BASE_LAYER: readonly Adapter[] = ['gpio', 'i2c', 'spi', 'uart', 'pwm'];

const SET_FS_REMOVED = { arm: '5.15', arm64: '5.11', riscv64: '5.10' };

/** Why upstream's adapter does not compile on the port's release and kernel, if that is known. */
export function compileFault(adapter: Adapter, { release, kernel, arch }: PortContext): string | undefined {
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

/** Whether a controller is Linux's, and so is reached through upstream's adapter. */
export function isAdapted({ isNative }: Bus, { system }: PortContext): boolean {
  return system === 'standard' && !isNative;
}

/** Whether the port's Linux has upstream's adapter for a bus, and so the bus's core, before any device asks for it. */
export function hasAdapter(bus: Bus['name'], port: PortContext): boolean {
  const isDeclared = port.buses.some(({ name, isNative }) => name === bus && !isNative);
  return isDeclared || IN_BASE_LAYER.some((adapter) => adapter === bus && !compileFault(adapter, port));
}

/** What an adapter that compiles is known not to do, as a sentence for the checklist. */
export function runtimeLimit(bus: Adapter, { kernel }: PortContext): string | undefined {
  if (bus === 'sdio')
    return "`SdioRescan` in upstream's `mmc_adapter.c` is a placeholder: a card that is powered late needs yours.";
  if (!atLeast(kernel, '6.6')) return undefined;
  if (bus === 'uart') return "On this kernel upstream's adapter opens the port, but `UartWrite` fails with -EFAULT.";
  return bus === 'pwm'
    ? 'On this kernel `PwmOpen` works only if the kernel has `pwm_request()` back and the adapter calls it.'
    : undefined;
}
