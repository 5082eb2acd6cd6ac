import { type Bus, type Contribution, defineKind, type DeviceNode } from '../../lib/contribution.js';
import type { KeyPath } from '../../lib/errors.js';
import { hex, snake } from '../../lib/names.js';
import { busLabel, busService, managerNode, PLATFORM_BUSES, PLATFORM_HOST } from '../../lib/platform.js';
import { BUSES } from './buses.js';
import { busCore } from './cores.js';
import { namesOf, ownDriver, sharedDriver } from './driver.js';
import { clashes, ownFaults } from './problems.js';
import { type Controller, type Instance, settings } from './settings.js';
import { stepsOf } from './steps.js';

// After the manager, and after Linux's adapter, so that a clash with Linux's GPIO lines is ours to report.
const AFTER_MANAGER = 6;

/** What HDF opens by one number, with an HCS node of its own: an instance, or one output of a PWM. */
interface Unit extends Instance {
  channel?: number;
  match: string;
  path: KeyPath;
}

function unitsOf({ bus, instances }: Controller, path: KeyPath): Unit[] {
  return instances.flatMap((instance, index) => {
    const count = instance.count ?? (BUSES[bus].counts ? 1 : undefined);
    const unit = (id: number) => ({
      ...instance,
      id,
      count,
      match: `soc_${snake(bus)}_${id}`,
      path: [...path, 'instances', index],
    });
    if (bus !== 'pwm') return [unit(instance.id)];
    return Array.from({ length: count ?? 1 }, (_, channel) => ({
      ...unit(instance.id + channel),
      channel,
      irq: channel === 0 ? instance.irq : undefined,
    }));
  });
}

function nodeOf(device: Controller, { id, match, channel }: Unit): DeviceNode {
  const { bus } = device;
  const { stem, module } = namesOf(device);
  const { priority, mode } = PLATFORM_BUSES[bus];
  const serviceName = mode === 'unified' ? undefined : busService(bus, id);
  return {
    host: PLATFORM_HOST,
    device: `soc_${stem}`,
    policy: serviceName ? 2 : 0,
    // A PWM's first output reserves the registers of all.
    priority: priority + (mode === 'unified' ? AFTER_MANAGER : 0) + (channel ? 1 : 0),
    moduleName: module,
    serviceName,
    deviceMatchAttr: match,
    buses: [busLabel(bus, bus === 'gpio' ? undefined : id)],
  };
}

export const controller = defineKind({
  name: 'controller',
  summary:
    "A driver skeleton for the SoC's own GPIO, I2C, SPI, UART or other controllers, with no Linux driver under it.",
  example: { name: 'spi', bus: 'spi', instances: [{ id: 7, base: 0x10000000, size: 0x1000 }] },
  settings,

  provides: (device, path): Bus[] =>
    unitsOf(device, path).map(({ id, count, channel, path }) => ({
      name: device.bus,
      id,
      count: channel === undefined ? count : undefined,
      isNative: true,
      path,
    })),

  contribute(device, port, path): Contribution[] {
    const { bus } = device;
    const { stem, module } = namesOf(device);
    const units = unitsOf(device, path);
    const { chip, driver } = ownDriver(device, port, path);
    const { counts, attributes = [] } = BUSES[bus];
    const config = { stem, units, counts, attributes };
    return [
      ...ownFaults(device, port, path),
      ...busCore(bus, port, path),
      ...sharedDriver(port, path),
      ...driver,
      port.kernelHcs(`platform/soc_${stem}_config.hcs`, 'controller/soc_bus_config.hcs', config).hcs,
      {
        nodes: units.map((unit) => nodeOf(device, unit)),
        resources: units.map(({ id, count = 1, base }) => ({
          name: bus === 'gpio' ? `GPIO ${id} to ${id + count - 1}` : busLabel(bus, id),
          use: `\`${module}\`, at ${hex(BigInt(base), 8)}`,
        })),
        steps: stepsOf(
          device,
          units.map(({ id }) => id),
          chip,
          port,
        ),
      },
    ];
  },

  combine(devices, port): Contribution[] {
    // A bus that `buses` declares has its manager from there.
    const unmanaged = [...new Set(devices.map(({ device }) => device.bus))].filter(
      (bus) =>
        PLATFORM_BUSES[bus].mode === 'unified' && !port.buses.some(({ name, isNative }) => name === bus && !isNative),
    );
    return [{ nodes: unmanaged.map(managerNode) }, ...clashes(devices, port)];
  },
});
