import type { DeviceNode } from '../check/hosts.js';
import type { Bus } from '../contribution.js';
import { descendants, type HcsNode, number } from '../hcs/tree.js';

const NUMBERED = { SPI: 'spi', UART: 'uart', PWM: 'pwm', WATCHDOG: 'watchdog', MMC: 'sdio' } as const;

/**
 * The controllers that a port's nodes bring up. I2C has one node for all of them, so its numbers are those that the
 * configuration names, and `i2c`, which the user has given.
 */
export function busesOf(nodes: readonly DeviceNode[], i2c: readonly number[]): Bus[] {
  const bus = (name: Bus['name'], id = 0, count?: number): Bus => ({
    name,
    id,
    count,
    isNative: false,
    path: [`the port's ${name} node`],
  });
  const loaded = nodes.filter(({ preload }) => preload !== 2);
  // A SoC's driver is often named for its chip, as pl061 is, and then only its device is named for the bus.
  const drivers = (name: string) =>
    loaded.filter(({ module, node }) => `${module} ${node.parent?.name ?? ''}`.toLowerCase().includes(name));
  const below = (name: string): HcsNode[] => drivers(name).flatMap(({ config }) => (config ? descendants(config) : []));
  const named = below('i2c').flatMap((node) => number(node, 'bus') ?? []);
  const all = [
    ...(drivers('gpio').length > 0 ? [bus('gpio')] : []),
    ...(drivers('i2c').length > 0 ? [...named, ...i2c].map((id) => bus('i2c', id)) : []),
    ...(loaded.some(({ service }) => service === 'HDF_PLATFORM_RTC') ? [bus('rtc')] : []),
    ...below('adc').flatMap((node) => {
      const id = number(node, 'deviceNum');
      return id === undefined ? [] : [bus('adc', id, number(node, 'channelNum'))];
    }),
    ...loaded.flatMap(({ service, module, config }) =>
      Object.entries(NUMBERED).flatMap(([stem, name]) => {
        const id = new RegExp(String.raw`^HDF_PLATFORM_${stem}_(\d+)$`).exec(service)?.[1];
        const isOtherCard = name === 'sdio' && !module.includes('SDIO') && number(config, 'devType') !== 2;
        return id === undefined || isOtherCard ? [] : [bus(name, Number(id), number(config, 'numCs'))];
      }),
    ),
  ];
  return [...new Map(all.map((each) => [`${each.name} ${each.id}`, each])).values()].sort((a, b) => a.id - b.id);
}
