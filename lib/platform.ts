import type { Bus, DeviceNode, Host } from './contribution.js';
import { upper } from './names.js';

/** The host of bus managers, adapters and controllers. It starts before the hosts of the drivers that use them. */
export const PLATFORM_HOST: Host = { mode: 'khdf', name: 'platform_host', priority: 50 };

/** How HDF offers a bus, whoever runs its controllers. */
interface PlatformBus {
  /** In `platform_host`: that of the manager, or else of each controller. */
  priority: number;
  /** One manager for all controllers, a service for each, a service for the only one, or no service. */
  mode: 'unified' | 'independent' | 'single' | 'none';
  /** The highest number that upstream opens, where it has a limit. */
  lastId?: number;
}

export const PLATFORM_BUSES: Record<Bus['name'], PlatformBus> = {
  gpio: { priority: 10, mode: 'unified' },
  i2c: { priority: 50, mode: 'unified', lastId: 15 },
  i3c: { priority: 50, mode: 'unified', lastId: 19 },
  spi: { priority: 60, mode: 'independent' },
  uart: { priority: 40, mode: 'independent' },
  adc: { priority: 60, mode: 'unified', lastId: 14 },
  dac: { priority: 60, mode: 'unified', lastId: 14 },
  pwm: { priority: 80, mode: 'independent' },
  rtc: { priority: 30, mode: 'single', lastId: 0 },
  watchdog: { priority: 20, mode: 'independent', lastId: 7 },
  sdio: { priority: 70, mode: 'independent', lastId: 2 },
  hdmi: { priority: 90, mode: 'independent' },
  'mipi-csi': { priority: 90, mode: 'none', lastId: 1 },
};

/** A bus or one of its controllers, as messages and the checklist's diagram name it. */
export function busLabel(bus: Bus['name'], id?: number): string {
  const title = upper(bus).replace('_', ' ');
  return id === undefined || bus === 'rtc' ? title : `${title} ${id}`;
}

/** The controller of that number, if the port has it. */
export function findBus(buses: readonly Bus[], name: Bus['name'], id: number): Bus | undefined {
  return buses.find((bus) => bus.name === name && bus.id === id);
}

/** The numbers of a bus's controllers. */
export function busIds(buses: readonly Bus[], name: Bus['name']): number[] {
  return buses.filter((bus) => bus.name === name).map(({ id }) => id);
}

/** The symbol under which upstream builds a bus's core, and on Linux its adapter too. */
export function platformSymbol(bus: Bus['name']): string {
  return `DRIVERS_HDF_PLATFORM_${upper(bus)}`;
}

/** The service through which a controller is opened, if there is one. */
export function busService(bus: Bus['name'], id = 0): string | undefined {
  const stem = `HDF_PLATFORM_${bus === 'sdio' ? 'MMC' : upper(bus)}`;
  // The I3C manager sets no service, so HDF would unload it for failing to publish one.
  const unified = bus === 'i3c' ? undefined : `${stem}_MANAGER`;
  return { unified, independent: `${stem}_${id}`, single: stem, none: undefined }[PLATFORM_BUSES[bus].mode];
}

/** The manager of a unified bus. A port has one, however many drivers serve the bus. */
export function managerNode(bus: Bus['name']): DeviceNode {
  const serviceName = busService(bus);
  return {
    host: PLATFORM_HOST,
    device: bus,
    policy: serviceName ? 2 : 0,
    priority: PLATFORM_BUSES[bus].priority,
    moduleName: `HDF_PLATFORM_${upper(bus)}_MANAGER`,
    serviceName,
  };
}
