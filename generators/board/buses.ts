import type { Bus, Contribution, DeviceNode } from '../../lib/contribution.js';
import { enable } from '../../lib/kconfig.js';
import {
  busLabel,
  busService,
  managerNode,
  PLATFORM_BUSES,
  PLATFORM_HOST,
  platformSymbol,
} from '../../lib/platform.js';
import { DESCRIPTION } from '../../lib/tree.js';
import { boardAdapters } from './adapters.js';
import type { Port } from './port.js';
import type { Description } from './settings.js';

type Buses = Description['buses'];

/** One controller of a bus. */
interface Controller {
  /** Absent where HDF knows only one. */
  id?: number;
  linux: string;
  /** Its chip selects or channels. */
  count?: number;
  /** What the adapter reads from the controller's HCS node. */
  config?: Record<string, number | string>;
}

interface LinuxBus {
  name: keyof Buses;
  controllers(buses: Buses): Controller[];
  /** A command that shows whether Linux has the controllers. */
  verify: string;
  failure: string;
}

const NOT_PROBED = 'The controller is disabled in the device tree, or its Linux driver is not built in.';
const RENUMBERED = `${NOT_PROBED} Under another number, give it an alias in the device tree.`;

const BUSES: LinuxBus[] = [
  {
    name: 'gpio',
    controllers: ({ gpio }) => (gpio ? [{ linux: 'gpiochip' }] : []),
    verify: 'grep gpiochip /sys/kernel/debug/gpio',
    failure: `${NOT_PROBED} HDF uses the ranges shown here: if the first does not start at 0, give pins as numbers from them.`,
  },
  {
    name: 'watchdog',
    controllers: ({ watchdog }) => watchdog.map((id) => ({ id, linux: `watchdog${id}`, config: { id } })),
    verify: 'ls /dev/watchdog*',
    failure: `${NOT_PROBED} init's \`watchdog_service\` holds the first watchdog open, so HDF cannot start, feed or stop that one while it runs.`,
  },
  {
    name: 'rtc',
    controllers: ({ rtc }) => (rtc ? [{ linux: 'rtc0' }] : []),
    verify: 'ls /sys/class/rtc',
    failure: `${NOT_PROBED} For another clock than the first, set \`CONFIG_RTC_SYSTOHC_DEVICE\`.`,
  },
  {
    name: 'uart',
    controllers: ({ uart }) =>
      uart?.ports.map((id) => ({ id, linux: `${uart.tty}${id}`, config: { num: id, driver_name: uart.tty } })) ?? [],
    verify: 'ls -d /sys/class/tty/*/device',
    failure: RENUMBERED,
  },
  {
    name: 'i2c',
    controllers: ({ i2c }) => i2c.map((id) => ({ id, linux: `i2c-${id}` })),
    verify: 'ls /sys/bus/i2c/devices',
    failure: RENUMBERED,
  },
  {
    name: 'spi',
    controllers: ({ spi }) =>
      spi.map(({ bus, chipSelects }) => ({
        id: bus,
        linux: `spi${bus}`,
        count: chipSelects,
        config: { busNum: bus, numCs: chipSelects },
      })),
    verify: 'ls /sys/class/spi_master /sys/bus/spi/devices',
    failure: `${RENUMBERED} The adapter also needs a child node there for each chip select.`,
  },
  {
    name: 'adc',
    controllers: ({ adc }) =>
      adc.map(({ device, channels }) => ({
        id: device,
        linux: `iio:device${device}`,
        count: channels,
        config: { deviceNum: device, channelNum: channels },
      })),
    verify: 'ls /sys/bus/iio/devices/*/in_voltage*_raw',
    failure: `${NOT_PROBED} IIO numbers devices as they probe, so a sensor may have taken this number.`,
  },
  {
    name: 'sdio',
    // Device type 2 is MMC_DEV_SDIO.
    controllers: ({ sdio }) => sdio.map((id) => ({ id, linux: `mmc${id}`, config: { hostId: id, devType: 2 } })),
    verify: 'ls /sys/bus/sdio/devices',
    failure: `${RENUMBERED} A card that gets its power from a driver is listed only after that driver's \`SdioOpen\`.`,
  },
  {
    name: 'pwm',
    controllers: ({ pwm }) => pwm.map((id) => ({ id, linux: `pwm-${id}`, config: { num: id } })),
    verify: 'cat /sys/kernel/debug/pwm',
    failure: `${NOT_PROBED} Outputs are counted across chips as they probe, and one that is \`requested\` is not free for HDF.`,
  },
];

/** The controllers that `buses` declares. */
export function linuxBuses(buses: Buses): Bus[] {
  return BUSES.flatMap((bus) =>
    bus
      .controllers(buses)
      .map(({ id = 0, count }) => ({ name: bus.name, id, count, isNative: false, path: ['buses', bus.name] })),
  );
}

/** The declared buses, through adapters to Linux's drivers. */
export function platformBuses(port: Port): Contribution[] {
  return [
    ...BUSES.map((bus) => {
      const controllers = bus.controllers(port.description.buses);
      return controllers.length > 0 ? declare(bus, controllers, port) : undeclared(bus);
    }),
    boardAdapters(port),
    serialPorts(port),
    unreachableWatchdogs(port),
  ];
}

// Upstream's base layer builds these two adapters into every kernel, but not the subsystems that they call.
function undeclared({ name }: LinuxBus): Contribution {
  return name === 'gpio' || name === 'i2c' ? { symbols: enable('hdf', [], platformSymbol(name)) } : {};
}

function declare(bus: LinuxBus, controllers: Controller[], port: Port): Contribution {
  const title = busLabel(bus.name);
  const { priority, mode } = PLATFORM_BUSES[bus.name];
  const unified = mode === 'unified';
  const label = ({ id }: Controller) => busLabel(bus.name, id);
  const adapter = `linux_${bus.name}_adapter`;
  const service = ({ id }: Controller) => busService(bus.name, id) ?? '';
  const match = ({ id = 0, config }: Controller) => config && (unified ? adapter : `${adapter}_${id}`);
  const configured = controllers.filter(({ config }) => config);
  const file = `platform/${bus.name}_config.hcs`;

  const shared = { host: PLATFORM_HOST, device: bus.name, priority };
  const nodes: DeviceNode[] = unified
    ? [
        managerNode(bus.name),
        // After its manager, with which it registers.
        {
          ...shared,
          policy: 0,
          priority: priority + 5,
          moduleName: adapter,
          deviceMatchAttr: configured.map(match)[0],
          buses: controllers.map(label),
        },
      ]
    : controllers.map((each) => ({
        ...shared,
        policy: 1,
        moduleName: `HDF_PLATFORM_${title}`,
        serviceName: service(each),
        deviceMatchAttr: match(each),
        buses: [label(each)],
      }));
  const hcs = port.product.file(`hdf_config/khdf/${file}`, 'product/hdf_config/khdf/platform/bus_config.hcs', {
    bus: { name: bus.name, unified },
    adapter,
    controllers: configured.map((each) => ({ ...each, match: match(each) })),
  });
  return {
    symbols: enable('buses', ['buses', bus.name], platformSymbol(bus.name)),
    nodes,
    ...(configured.length > 0 && { files: [hcs], includes: [{ mode: 'khdf', file }] }),
    resources: controllers.map((each) => ({ name: label(each), linux: each.linux, use: `\`${service(each)}\`` })),
    steps: [
      {
        stage: 'buses',
        title: `Linux has the ${title} controllers`,
        file: `${port.product.path}/${DESCRIPTION}`,
        edit: `make \`buses.${bus.name}\` agree with the device tree`,
        verify: bus.verify,
        on: 'board',
        expect: `Entries for ${controllers.map(({ linux }) => `\`${linux}\``).join(', ')}.`,
        failure: bus.failure,
      },
    ],
  };
}

function unreachableWatchdogs({ description: { buses } }: Port): Contribution {
  const { lastId = Infinity } = PLATFORM_BUSES.watchdog;
  return {
    warnings: buses.watchdog.flatMap((id, index) => {
      const message = `WatchdogOpen refuses numbers above ${lastId}`;
      const help = 'Give this watchdog a lower number, with an alias in the device tree.';
      return id > lastId ? [{ path: ['buses', 'watchdog', index], message, help }] : [];
    }),
  };
}

// The claims keep a modem off these ttys.
function serialPorts({ description: { buses, boot } }: Port): Contribution {
  const claims = (buses.uart?.ports ?? []).map((port, index) => ({
    what: `/dev/${buses.uart?.tty ?? ''}${port}`,
    path: ['buses', 'uart', 'ports', index],
  }));
  if (boot.console === undefined) return { claims };
  const console = { what: `/dev/${boot.console.replace(/,.*/, '')}`, path: ['boot', 'console'] };
  const shared = claims.find(({ what }) => what === console.what);
  const help = 'Leave it out: HDF cannot open a port that the shell has open, nor the shell one that HDF has.';
  return shared
    ? { claims, warnings: [{ path: shared.path, message: 'this port is the console', help }] }
    : { claims: [...claims, console] };
}
