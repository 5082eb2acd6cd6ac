import type { Bus, Contribution, Placed, PortContext } from '../../lib/contribution.js';
import { type KeyPath, type KeyProblem, REQUIRED } from '../../lib/errors.js';
import { hex } from '../../lib/names.js';
import { busLabel, PLATFORM_BUSES } from '../../lib/platform.js';
import { BUSES } from './buses.js';
import { type Controller, type Instance, LAST_LINE, type settings } from './settings.js';

// As far as `buses` counts controllers and chip selects.
const LAST_NUMBER = 255;
// A device of device_info.hcs numbers its nodes in a byte.
const MOST_NODES = 255;
// Linux gives a chip without a fixed base lines from 511 or 2047 down, and from version 6.2 on from 512 up.
const FIRST_SAFE_LINE = 2048;
const FIRST_SHARED_INTERRUPT = 32;

/** An instance with its bus and its key. */
interface Located extends Instance {
  bus: Bus['name'];
  path: KeyPath;
}

const locate = ({ bus, instances }: Controller, path: KeyPath): Located[] =>
  instances.map((instance, index) => ({ ...instance, bus, path: [...path, 'instances', index] }));

/** How many numbers an instance takes on its bus. */
const span = (bus: Bus['name'], count = 1) => (bus === 'gpio' || bus === 'pwm' ? count : 1);

const overlap = (a: number, aSize: number, b: number, bSize: number) => a < b + bSize && b < a + aSize;

/** What is wrong with one device, whatever the others are. */
export function ownFaults(device: Controller, port: PortContext, path: KeyPath): Contribution[] {
  const all = locate(device, path);
  const nodes = device.bus === 'pwm' ? all.reduce((sum, { count = 1 }) => sum + count, 0) : all.length;
  const tooMany = {
    path: [...path, 'instances'],
    message: `${nodes} outputs are more than the ${MOST_NODES} nodes that HDF numbers in a device`,
    help: 'Leave out those that the board does not use.',
  };
  return [
    { problems: nodes > MOST_NODES ? [tooMany] : [] },
    ...all.flatMap((each) => [
      { problems: [...numberFaults(each), ...liteOsFaults(each, port)] },
      addressFaults(each, port),
      besideLinux(each, port),
    ]),
  ];
}

function numberFaults({ bus, id, count, path }: Located): KeyProblem[] {
  const { counts } = BUSES[bus];
  const title = busLabel(bus);
  const at = (key: string, message: string, help: string) => [{ path: [...path, key], message, help }];
  if (count !== undefined && !counts) return at('count', `${title} has nothing to count`, 'Remove it.');
  if (count === undefined && bus === 'gpio') return at('count', REQUIRED, 'Give the number of its lines.');
  if (count !== undefined && bus !== 'gpio' && count > LAST_NUMBER)
    return at('count', `${count} ${counts ?? ''} are too many`, `Give at most ${LAST_NUMBER}.`);
  const last = PLATFORM_BUSES[bus].lastId ?? (bus === 'gpio' ? LAST_LINE : LAST_NUMBER);
  const end = id + span(bus, count) - 1;
  if (end <= last) return [];
  if (bus === 'rtc') return at('id', 'HDF has one RTC', 'Use 0, and only one instance.');
  return at('id', `there is no ${busLabel(bus, end)}`, `Keep its numbers within 0 to ${last}.`);
}

function addressFaults({ base: typed, size, irq, path }: Located, { system, arch, liteos }: PortContext): Contribution {
  const base = BigInt(typed);
  const end = base + BigInt(size);
  const peripherals = liteos?.peripherals;
  const problems: KeyProblem[] = [];
  const warnings: KeyProblem[] = [];
  const atBase = [...path, 'base'];
  if (base % 4n !== 0n) {
    const help = 'Give the address of its first register.';
    problems.push({ path: atBase, message: `${hex(base)} is not a multiple of 4`, help });
  }
  if (end > 2n ** 64n) {
    problems.push({ path: atBase, message: 'these registers reach beyond 64 bits', help: 'Check base and size.' });
  } else if (end > 2 ** 32) {
    const message = 'these registers reach above 4 GiB';
    if (system === 'small')
      problems.push({ path: atBase, message, help: 'LiteOS-A has 32-bit addresses. Check base and size.' });
    else if (arch === 'arm')
      warnings.push({ path: atBase, message, help: 'A 32-bit kernel maps them only with CONFIG_ARM_LPAE=y.' });
  } else if (peripherals && (base < peripherals.base || end > peripherals.base + peripherals.size)) {
    const help = 'Check base and size, or widen that range: LiteOS-A maps nothing else.';
    problems.push({ path: atBase, message: 'these registers are outside liteos.peripherals', help });
  }
  if (irq !== undefined && irq < FIRST_SHARED_INTERRUPT && arch !== 'riscv64')
    problems.push({
      path: [...path, 'irq'],
      message: `interrupt ${irq} of a GIC is private to a core`,
      help: `For a device tree's GIC_SPI ${irq}, write ${irq + FIRST_SHARED_INTERRUPT}.`,
    });
  return { problems, warnings };
}

function liteOsFaults({ bus, id, base, irq, path }: Located, { liteos = {} }: PortContext): KeyProblem[] {
  const { gic, console } = liteos;
  const at = (key: string, message: string) => [{ path: [...path, key], message, help: 'Correct one of the two.' }];
  if (gic && irq !== undefined && irq >= gic.interrupts)
    return at('irq', `liteos.gic has only ${gic.interrupts} interrupts`);
  if (!console) return [];
  if (bus !== 'uart' || id !== console.uart)
    return irq === console.irq ? at('irq', `interrupt ${irq} is taken by liteos.console`) : [];
  if (base !== console.base) return at('base', `liteos.console has UART ${id} at ${hex(console.base, 8)}`);
  return irq === undefined || irq === console.irq
    ? []
    : at('irq', `liteos.console gives UART ${id} interrupt ${console.irq}`);
}

function besideLinux({ bus, id, count, path }: Located, { buses, existing }: PortContext): Contribution {
  const adapted = buses.filter(({ name, isNative }) => name === bus && !isNative);
  const at = [...path, 'id'];
  if (bus === 'gpio') {
    const message = 'Linux may number its own lines in this range, and then this controller does not load';
    const help = `Start at ${FIRST_SAFE_LINE} or above${existing ? '' : ', or set buses.gpio to false'}.`;
    return { warnings: adapted.length > 0 && id < FIRST_SAFE_LINE ? [{ path: at, message, help }] : [] };
  }
  const taken = adapted.find((other) => overlap(id, span(bus, count), other.id, 1));
  if (!taken) return {};
  const key = taken.path.join('.');
  const help =
    bus === 'rtc' ? `HDF has one RTC: set ${key} to false.` : `Use another number, or take it out of ${key}.`;
  return { problems: [{ path: at, message: `${busLabel(bus, taken.id)} is taken by ${key}`, help }] };
}

/** For each controller whose range meets another's, that other. Of the two, the later one is the key. */
function meetings(all: Located[], rangeOf: (each: Located) => [start: number | string | undefined, size: number]) {
  const ranges = all.flatMap((each, index) => {
    const [start, size] = rangeOf(each);
    return start === undefined ? [] : [{ each, index, start: BigInt(start), end: BigInt(start) + BigInt(size) }];
  });
  const found = new Map<Located, Located>();
  let furthest: (typeof ranges)[number] | undefined;
  for (const range of ranges.sort((a, b) => Number(a.start - b.start))) {
    if (furthest && range.start < furthest.end) {
      const [earlier, later] = furthest.index < range.index ? [furthest, range] : [range, furthest];
      if (!found.has(later.each)) found.set(later.each, earlier.each);
    }
    if (!furthest || range.end > furthest.end) furthest = range;
  }
  return found;
}

/** The numbers, registers and interrupts that two controllers both have. The later one takes the blame. */
export function clashes(devices: Placed<typeof settings>[], { system }: PortContext): Contribution[] {
  const all = devices.flatMap(({ device, path }) => locate(device, path));
  // Each bus has numbers of its own, so they are laid far apart.
  const start = ({ bus, id }: Located) => Object.keys(BUSES).indexOf(bus) * 2 ** 20 + id;
  const met = {
    id: meetings(all, (each) => [start(each), span(each.bus, each.count)]),
    irq: meetings(all, ({ irq }) => [irq, 1]),
    base: meetings(all, ({ base, size }) => [base, size]),
  };
  return all.flatMap((each) => {
    const { bus, id, count, irq } = each;
    const clash = (key: keyof typeof met, what: string, help: string): KeyProblem[] => {
      const other = met[key].get(each);
      return other ? [{ path: [...each.path, key], message: `${what} ${other.path.join('.')}`, help }] : [];
    };
    const numbers = clash(
      'id',
      span(bus, count) > 1 ? `its ${BUSES[bus].counts ?? ''} overlap those of` : `${busLabel(bus, id)} is taken by`,
      bus === 'rtc' ? 'HDF has one RTC: remove one of the two.' : 'Change one of the two.',
    );
    const interrupt = clash(
      'irq',
      `interrupt ${irq ?? ''} is taken by`,
      'If they do share it, give it to one, and serve both from that handler.',
    );
    const registers = clash(
      'base',
      'its registers overlap those of',
      'Check base and size. Describe banks or channels that share registers as one instance, with their count.',
    );
    // Linux gives a range of registers to one driver. LiteOS-A keeps no such account.
    return [
      { problems: [...numbers, ...interrupt] },
      system === 'small' ? { warnings: registers } : { problems: registers },
    ];
  });
}
