import { hasUpstreamAdapter } from '../../lib/adapters.js';
import type { Bus, PortContext } from '../../lib/contribution.js';
import { hex } from '../../lib/names.js';
import type { Selftest } from './settings.js';

/** One line of a self-test's report, and one node of its HCS. */
export interface Check {
  label: string;
  /** `test` names a function of the driver, and the rest are its arguments. Or `skip` says why there is none. */
  attributes: Record<string, number | string | number[] | undefined>;
}

/** A `gpio` entry, with its pins as numbers. */
export interface Wire {
  input: number;
  output?: number;
  expect?: 'low' | 'high';
}

type Wanted = Omit<Selftest, 'gpio'> & { gpio: Wire[] };

const run = (label: string, test: string, values: Check['attributes'] = {}): Check => ({
  label,
  attributes: { test, ...values },
});
const skip = (label: string, reason: string): Check => ({ label, attributes: { skip: reason } });
const orSkip = (checks: Check[], label: string, key: string) =>
  checks.length > 0 ? checks : [skip(label, `not asked for under ${key}`)];
const upTo = (count = 1) => Array.from({ length: count }, (_, index) => index);

/** The checks of one controller, for each bus that the driver has a source file for. */
export const CHECKS: Partial<Record<Bus['name'], (bus: Bus, wanted: Wanted, port: PortContext) => Check[]>> = {
  gpio: ({ id, count = Infinity }, { gpio }) =>
    orSkip(
      gpio
        .filter(({ input }) => input >= id && input < id + count)
        .map(({ input, output, expect }) =>
          output === undefined
            ? run(`gpio ${input} level`, 'gpio_level', { input, level: expect === 'high' ? 1 : 0 })
            : run(`gpio ${output} to ${input}`, 'gpio_wire', { input, output }),
        ),
      count === Infinity ? 'gpio' : `gpio ${id} to ${id + count - 1}`,
      'gpio',
    ),

  i2c: ({ id }, { i2c }) => [
    run(`i2c ${id} open`, 'i2c_open', { bus: id }),
    ...orSkip(
      i2c.filter(({ bus }) => bus === id).map((each) => run(`i2c ${id} read ${hex(each.address)}`, 'i2c_read', each)),
      `i2c ${id} read`,
      'i2c',
    ),
  ],

  // Not configured unasked: upstream's adapter would clear the dual and quad modes of a chip that a Linux driver has.
  spi: (bus, { spi }, port) =>
    upTo(bus.count).flatMap((chipSelect) => {
      const name = `spi ${bus.id}.${chipSelect}`;
      const transfers = spi
        .filter((each) => each.bus === bus.id && each.chipSelect === chipSelect)
        .map((each) => run(`${name} transfer`, 'spi_transfer', { ...each, expect: each.expect ?? each.send }));
      if (transfers.length === 0 && chipSelect > 0 && hasUpstreamAdapter(bus, port))
        return [skip(name, 'the Linux adapter opens only chip select 0')];
      return [
        run(`${name} open`, 'spi_open', { bus: bus.id, chipSelect }),
        ...orSkip(transfers, `${name} transfer`, 'spi'),
      ];
    }),

  uart: ({ id }, { uart }, { liteos }) =>
    id === liteos?.console?.uart
      ? [skip(`uart ${id}`, 'it is the console')]
      : [
          run(`uart ${id} open`, 'uart_open', { port: id }),
          ...orSkip(
            uart.filter(({ port }) => port === id).map((each) => run(`uart ${id} loopback`, 'uart_loopback', each)),
            `uart ${id} loopback`,
            'uart',
          ),
        ],

  // Not read unasked through upstream's adapter, which sleeps under the core's spinlock.
  adc: (bus, { adc }, port) =>
    upTo(bus.count).flatMap((channel) => {
      const name = `adc ${bus.id}.${channel}`;
      const ranges = adc
        .filter((each) => each.device === bus.id && each.channel === channel)
        .map((each) => run(`${name} range`, 'adc_read', each));
      return ranges.length > 0 || hasUpstreamAdapter(bus, port)
        ? orSkip(ranges, name, 'adc')
        : [run(`${name} read`, 'adc_read', { device: bus.id, channel })];
    }),

  rtc: (_, { rtc }) => [
    run('rtc time', 'rtc_time'),
    ...(['set', 'alarm'] as const).flatMap((key) =>
      orSkip(rtc[key] ? [run(`rtc ${key}`, `rtc_${key}`)] : [], `rtc ${key}`, `rtc.${key}`),
    ),
  ],

  // Not even opened unasked: in upstream's adapter that starts the watchdog, and closing does not stop it.
  watchdog: ({ id }, { watchdog }) =>
    orSkip(
      watchdog
        .filter((each) => each.id === id)
        .map((each) => run(`watchdog ${id} time-out and feed`, 'watchdog_feed', each)),
      `watchdog ${id} time-out and feed`,
      'watchdog',
    ),

  sdio: ({ id }, { sdio }) =>
    orSkip(
      sdio
        .filter(({ host }) => host === id)
        .map((each) => run(`sdio ${id} function ${each.function}`, 'sdio_enable', each)),
      `sdio ${id}`,
      'sdio',
    ),
};

/** Every check of a self-test, in the order of the port's buses. */
export function checksOf(wanted: Wanted, port: PortContext): Check[] {
  const all = port.buses.flatMap(
    (bus) => CHECKS[bus.name]?.(bus, wanted, port) ?? [skip(`${bus.name} ${bus.id}`, 'there is no test for this bus')],
  );
  // Linux's GPIO stands for every line, so a native controller's would be tested twice.
  return [...new Map(all.map((check) => [JSON.stringify(check), check])).values()];
}
