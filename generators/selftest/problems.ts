import { hasUpstreamAdapter } from '../../lib/adapters.js';
import type { Bus, PortContext } from '../../lib/contribution.js';
import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { busIds, findBus } from '../../lib/platform.js';
import type { Selftest } from './settings.js';

const remedy = ({ existing }: PortContext, key: string) =>
  `${existing ? "Add its driver's node to the port's HCS" : `Declare one under ${key}`}, or add a device of kind controller.`;

/** Entries that name no declared bus, or whose check could not fail or could not pass. */
export function problemsOf(test: Selftest, port: PortContext, path: KeyPath): KeyProblem[] {
  const at = (...key: KeyPath) => [...path, ...key];
  const rtcKeys = (['set', 'alarm'] as const).filter((key) => test.rtc[key]);
  const problems = [
    ...test.gpio.flatMap((entry, index) => wireProblems(entry, at('gpio', index))),
    // The chips are other devices' to claim.
    ...test.i2c.flatMap((chip, index) => port.claimI2c(chip, at('i2c', index), '').problems ?? []),
    ...test.spi.flatMap((entry, index) => [
      ...(port.claimSpi(entry, at('spi', index), '').problems ?? []),
      ...replyProblems(entry, at('spi', index)),
    ]),
    ...test.uart.flatMap((entry, index) => uartProblems(entry.port, port, at('uart', index, 'port'))),
    ...test.adc.flatMap((entry, index) => adcProblems(entry, port, at('adc', index))),
    ...rtcKeys.flatMap((key) => busProblems(port, 'rtc', undefined, at('rtc', key))),
    ...test.watchdog.flatMap(({ id }, index) => busProblems(port, 'watchdog', id, at('watchdog', index, 'id'))),
    ...test.sdio.flatMap(({ host }, index) => busProblems(port, 'sdio', host, at('sdio', index, 'host'))),
  ];
  if (problems.length > 0 || port.buses.length > 0) return problems;
  return [{ path, message: 'the port has no bus to test', help: remedy(port, 'buses') }];
}

/** Entries that meet a fault of upstream's Linux adapters, which a hand-written port has. */
export function warningsOf({ spi, adc, watchdog }: Selftest, port: PortContext, path: KeyPath): KeyProblem[] {
  const sleeps = (name: 'adc' | 'watchdog', id: number, index: number): KeyProblem[] =>
    port.buses
      .filter((bus) => bus.name === name && bus.id === id && hasUpstreamAdapter(bus, port))
      .map(() => ({
        path: [...path, name, index],
        message: `upstream's ${name} core calls the Linux adapter under a spinlock, and the adapter can sleep`,
        help: 'Expect a BUG line from a Linux driver that waits, such as one on I2C. Do not run this check in the field.',
      }));
  return [
    ...spi.flatMap((entry, index) => port.claimSpi(entry, [...path, 'spi', index], '').warnings ?? []),
    ...adc.flatMap(({ device }, index) => sleeps('adc', device, index)),
    ...watchdog.flatMap(({ id }, index) => sleeps('watchdog', id, index)),
  ];
}

function uartProblems(id: number, port: PortContext, path: KeyPath): KeyProblem[] {
  if (id !== port.liteos?.console?.uart) return busProblems(port, 'uart', id, path);
  return [{ path, message: 'this port is the console, which the kernel keeps open', help: 'Use another port.' }];
}

function busProblems(port: PortContext, name: Bus['name'], id: number | undefined, path: KeyPath): KeyProblem[] {
  const ids = busIds(port.buses, name);
  if (ids.some((each) => id === undefined || each === id)) return [];
  const help = ids.length > 0 ? `Use one of ${ids.join(', ')}, or declare it.` : remedy(port, `buses.${name}`);
  return [{ path, message: `the port has no ${name}${id === undefined ? '' : ` ${id}`}`, help }];
}

function wireProblems({ expect, output }: Selftest['gpio'][number], path: KeyPath): KeyProblem[] {
  if ((expect === undefined) !== (output === undefined)) return [];
  const help = 'Give the level that the pin has as expect, or the pin that drives it as output.';
  return [{ path, message: 'needs exactly one of expect and output', help }];
}

function replyProblems({ send, expect }: Selftest['spi'][number], path: KeyPath): KeyProblem[] {
  const reply = expect ?? send;
  const at = [...path, expect ? 'expect' : 'send'];
  if (reply.length > send.length) {
    const help = 'SPI receives one byte for each that it sends. Add filler bytes to send.';
    return [{ path: at, message: `${reply.length} bytes cannot come back for ${send.length}`, help }];
  }
  if (![0, 0xff].some((idle) => reply.every((byte) => byte === idle))) return [];
  const help = 'Expect at least one byte with both high and low bits.';
  return [{ path: at, message: 'a MISO line that is connected to nothing would pass', help }];
}

function adcProblems(entry: Selftest['adc'][number], port: PortContext, path: KeyPath): KeyProblem[] {
  const { device, channel, min, max } = entry;
  const bus = findBus(port.buses, 'adc', device);
  if (!bus) return busProblems(port, 'adc', device, [...path, 'device']);
  const { count = 1 } = bus;
  if (channel >= count) {
    const help = `Use a number below ${count}.`;
    return [{ path: [...path, 'channel'], message: `ADC ${device} has no channel ${channel}`, help }];
  }
  return min > max ? [{ path: [...path, 'min'], message: `${min} is above max`, help: 'Swap the two.' }] : [];
}
