import { atLeast } from '../../lib/releases.js';
import type { Port } from './port.js';
import type { Description } from './settings.js';

/** A key of `buses`. */
export type BusName = keyof Description['buses'];

const SET_FS_REMOVED = { arm: '5.15', arm64: '5.11', riscv64: '5.10' };

/** Why upstream's adapter for this bus does not compile on the port's release and kernel, if that is known. */
export function compileFault(bus: BusName, { release, kernel, description }: Port): string | undefined {
  const setFs = ['set_fs()', SET_FS_REMOVED[description.cpu.arch]] as const;
  const removed: Partial<Record<BusName, readonly [api: string, since: string]>> = {
    spi: ['spi_transfer.delay_usecs', '5.13'],
    uart: setFs,
    watchdog: setFs,
    pwm: ['pwm_request()', '6.4'],
    sdio: ['mmc_sw_reset() on a host', '5.19'],
  };
  const [api, since] = removed[bus] ?? [];
  if (api === undefined || since === undefined || !atLeast(kernel, since)) return undefined;
  if (atLeast(kernel, '6.6') && release.adaptersFor66.includes(bus)) return undefined;
  return `it uses ${api}, which Linux dropped in ${since}`;
}

/** What an adapter that compiles is known not to do, as a sentence for the checklist. */
export function runtimeLimit(bus: BusName, { kernel }: Port): string | undefined {
  if (bus === 'sdio')
    return "`SdioRescan` in upstream's `mmc_adapter.c` is a placeholder: a card that is powered late needs yours.";
  if (!atLeast(kernel, '6.6')) return undefined;
  if (bus === 'uart') return "On this kernel upstream's adapter opens the port, but `UartWrite` fails with -EFAULT.";
  return bus === 'pwm'
    ? 'On this kernel `PwmOpen` works only if the kernel has `pwm_request()` back and the adapter calls it.'
    : undefined;
}
