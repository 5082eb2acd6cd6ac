import type { Bus } from '../../../lib/contribution.js';
import { type Fact, rowFor, stated } from '../../../lib/devicetree/facts.js';
import { ADC_CHANNELS, PWM_OUTPUTS, RTCS } from '../../../lib/devicetree/families.js';
import type { Hardware } from '../../../lib/devicetree/hardware.js';
import { type Numbered, numbered } from '../../../lib/devicetree/linux.js';
import type { DtNode } from '../../../lib/devicetree/tree.js';
import { commonest } from '../../../lib/lists.js';
import { busLabel, PLATFORM_BUSES } from '../../../lib/platform.js';

/** One entry of a bus's list. */
interface Controller extends Numbered {
  /** Its keys, if it is not a bare number. */
  keys?: Record<string, number | undefined>;
  omitted?: string;
  question?: string;
}

/** The keys of `buses`, and the nodes that they stand for. */
export function busesOf(board: Hardware, console: DtNode | undefined): { facts: Fact[]; nodes: DtNode[] } {
  const { tree } = board;
  const having = (stems: RegExp) => tree.enabled.filter((node) => stems.test(node.stem) && node.compatible.length > 0);
  const gpio = tree.enabled.filter((node) => node.has('gpio-controller'));
  const watchdogs = having(/watchdog|^wdt|^wdog|^wd_timer$|^toprgu$/);
  const named = having(/rtc(-lp)?\d*$|^real-time-clock$/).filter((node) => !node.is(/clock|clk|regulator/));
  const rtc = [...new Set([...named, ...tree.enabled.filter((node) => node.is(RTCS))])];
  // Only ports that could be listed have a say in which tty is.
  const tty = commonest(board.uarts.flatMap((each) => (whyNoPort(each, each.tty, console) ? [] : (each.tty ?? []))));
  const lists: [Bus['name'], string, Controller[]][] = [
    ['i2c', 'i2c', board.i2c],
    [
      'spi',
      'spi',
      board.spi.map((each) => ({ ...each, keys: { bus: each.id, chipSelects: chipSelects(board, each.node) } })),
    ],
    ['uart', 'uart.ports', board.uarts.map((each) => ({ ...each, omitted: whyNoPort(each, tty, console) }))],
    ['adc', 'adc', adcs(board)],
    ['pwm', 'pwm', pwms(board)],
    [
      'watchdog',
      'watchdog',
      numbered(tree, watchdogs, 'watchdog', { first: 0 }).map((each) => ({
        ...each,
        isFixed: each.isFixed || watchdogs.length === 1,
      })),
    ],
    ['sdio', 'sdio', board.mmc.filter(({ node }) => board.cardOn(node) === 'sdio')],
  ];
  const flag = (key: string, [node]: DtNode[]): Fact[] => (node ? [stated(`buses.${key}`, true, node)] : []);
  const port = board.uarts.find((each) => each.tty === tty && !whyNoPort(each, tty, console));
  const listed = lists.map(([bus, key, controllers]) => list(bus, `buses.${key}`, controllers));
  return {
    facts: [
      ...(gpio.length > 0
        ? flag('gpio', gpio)
        : [{ key: 'buses.gpio', value: false, from: 'no node is a GPIO controller' }]),
      ...listed.slice(0, 2).flat(),
      ...(port && tty ? [stated('buses.uart.tty', tty, port.node, 'compatible')] : []),
      ...listed.slice(2).flat(),
      ...flag('rtc', rtc).map((fact) => ({
        ...fact,
        question:
          rtc.length > 1 ? 'The board has several clocks, and HDF takes `rtc0`: check which that is.' : undefined,
      })),
    ],
    nodes: [...gpio, ...rtc, ...lists.flatMap(([, , controllers]) => controllers.map(({ node }) => node))],
  };
}

function list(bus: Bus['name'], key: string, controllers: Controller[]): Fact[] {
  const { lastId = 255 } = PLATFORM_BUSES[bus];
  const loose = `Check the ${busLabel(bus)} numbers on the board: those that no alias fixes are in the order of the tree, which Linux need not keep.`;
  return controllers
    .toSorted((a, b) => a.id - b.id)
    .flatMap(({ node, id, isFixed, keys, ...own }, index) => {
      const isBeyond = id > lastId && own.omitted === undefined;
      const omitted = isBeyond ? `HDF opens only ${busLabel(bus)} 0 to ${lastId}` : own.omitted;
      const beyond = `\`${node.path}\` is left out, since ${omitted ?? ''}: give it a lower alias if a driver needs it.`;
      const question = isBeyond
        ? beyond
        : [isFixed || omitted ? [] : loose, own.question ?? []].flat().join(' ') || undefined;
      const from = `${node.path}${isFixed ? '' : ', as probed'}`;
      return Object.entries(keys ?? { '': id }).map(([name, value]) => ({
        key: [key, index, name].filter((each) => each !== '').join('.'),
        value,
        from,
        omitted,
        question,
      }));
    });
}

function chipSelects({ tree }: Hardware, node: DtNode): number {
  const used = node.children.flatMap((each) => (each.isEnabled ? each.cells('reg').slice(0, 1) : []));
  const stated = [
    node.cell('num-cs'),
    node.cell('num-chipselects'),
    node.cell('ti,spi-num-cs'),
    tree.specifiers(node, 'cs-gpios', '#gpio-cells').length,
  ];
  return Math.min(Math.max(1, ...stated.map((count) => count ?? 0), ...used.map((select) => select + 1)), 255);
}

function whyNoPort(
  { node, tty, lacksAlias }: Hardware['uarts'][number],
  chosen: string | undefined,
  console: DtNode | undefined,
): string | undefined {
  const client = node.children.find((each) => each.isEnabled && each.compatible.length > 0);
  if (node === console) return 'it is the console';
  if (lacksAlias) return 'its driver makes no tty without a `serialN` alias';
  if (client) return `Linux gives it to ${client.name}, and makes no tty`;
  if (tty === undefined) return `the tty of ${node.compatible[0] ?? ''} is not known`;
  return tty === chosen ? undefined : `it is a ${tty}, and HDF's ports all have one name`;
}

// IIO numbers sensors and converters together.
function adcs({ tree }: Hardware): Controller[] {
  const isAdc = (node: DtNode) =>
    rowFor(ADC_CHANNELS, node) ??
    (/adc/.test(node.stem) && node.has('#io-channel-cells') && node.compatible.length > 0);
  return tree.enabled.filter(isAdc).map((node, id) => {
    const channels = rowFor(ADC_CHANNELS, node)?.[1];
    const question = channels
      ? undefined
      : `\`${node.path}\` is left out of \`buses.adc\`: count its \`in_voltageN_raw\` files.`;
    return {
      node,
      id,
      isFixed: false,
      keys: { device: id, channels },
      omitted: channels ? undefined : 'its channels are not known',
      question,
    };
  });
}

// Outputs are numbered across controllers, so those after one of unknown size cannot be known either.
function pwms({ tree }: Hardware): Controller[] {
  const users = tree.enabled.flatMap((user) =>
    tree.specifiers(user, 'pwms', '#pwm-cells').flatMap((each) => (each ? [{ user, ...each }] : [])),
  );
  let next = 0;
  let isKnown = true;
  return tree.enabled
    .filter((node) => node.has('#pwm-cells') && !node.has('gpio-controller'))
    .flatMap((node): Controller[] => {
      const outputs = rowFor(PWM_OUTPUTS, node)?.[1];
      isKnown &&= outputs !== undefined;
      const question = 'Some PWM outputs are left out, since their numbers are not known: see `/sys/kernel/debug/pwm`.';
      if (!isKnown)
        return [
          { node, id: next, isFixed: false, keys: { '': undefined }, omitted: 'its numbers are not known', question },
        ];
      return Array.from({ length: outputs ?? 0 }, (_, output) => {
        const user = users.find((each) => each.node === node && (outputs === 1 || each.cells[0] === output))?.user;
        const id = next++;
        return {
          node,
          id,
          isFixed: false,
          question:
            user && `Linux's driver for \`${user.path}\` holds PWM ${id}, and would compete with an HDF driver for it.`,
        };
      });
    });
}
