import { hex } from '../names.js';
import { pinName, type Soc } from '../pins.js';
import { PLATFORM_BUSES } from '../platform.js';
import { type Card, cardOn } from './cards.js';
import { type Fact, rowFor, stated, unknown } from './facts.js';
import { ALIASLESS_TTYS, TTYS } from './families.js';
import { lineOf } from './gpio.js';
import { type Numbered, numbered } from './linux.js';
import type { DeviceTree, DtNode, Specifier } from './tree.js';

export type { Card };

/** A pin's fact, and the flags of its specifier. */
export interface Pin {
  fact: Fact;
  flags: number;
}

const I2C = /^(i2c|twi)\d*($|[-_])/;
const SPI = /^(ec|q|l?p)?spi\d*($|[-_]\d|[-_]gpio)/;

const LATER =
  "The pins have Linux 6.1's numbers, which a later kernel may choose at boot: compare them with `/sys/kernel/debug/gpio`.";

const isController = (node: DtNode, stems: RegExp) => stems.test(node.stem) && node.compatible.length > 0;
// Some chips are named for the bus that they are on. A bridge to another bus has addresses of its own.
const isChip = (node: DtNode) =>
  !node.has('#address-cells') && [I2C, SPI].some((stems) => node.parent && isController(node.parent, stems));
// A multiplexer's node is named for the bus too, but only its children are buses.
const isMux = (node: DtNode) => node.is(/mux|arb|pca954|pca984/) || /mux|switch/.test(node.stem);

/** A board's device tree as kinds see it: with its buses and pins numbered as Linux numbers them. */
export class Hardware {
  readonly i2c: Numbered[];
  readonly spi: Numbered[];
  readonly mmc: Numbered[];
  /** Without a `tty`, the driver is not known. One that `lacksAlias` gets no tty from its driver. */
  readonly uarts: (Numbered & { tty: string | undefined; lacksAlias: boolean })[];
  /** The enabled nodes that sit on an I2C or SPI bus, directly or behind a multiplexer. */
  readonly chips: DtNode[];
  private readonly buses = new Map<DtNode | undefined, { name: 'i2c' | 'spi'; bus: Numbered }>();

  constructor(
    readonly tree: DeviceTree,
    readonly soc: Soc,
  ) {
    const all = (stems: RegExp) => tree.enabled.filter((node) => isController(node, stems));
    // The buses of a multiplexer have no compatible, and an alias numbers them as it does any other.
    const isBranch = (node: DtNode) =>
      tree.aliasOf(node, 'i2c') !== undefined && (node.compatible.length === 0 || node.is(/^i2c-demux/));
    const isBus = (node: DtNode, stems: RegExp) => isController(node, stems) && !isMux(node) && !isChip(node);
    this.i2c = numbered(
      tree,
      tree.enabled.filter((node) => isBus(node, I2C) || isBranch(node)),
      'i2c',
    );
    this.spi = numbered(
      tree,
      tree.enabled.filter((node) => isBus(node, SPI) && !node.has('spi-slave')),
      'spi',
      // This one driver takes its number from a property, before any alias.
      { own: (node) => (node.is(/^fsl,.*-dspi$/) ? node.cell('bus-num') : undefined) },
    );
    for (const name of ['spi', 'i2c'] as const) for (const bus of this[name]) this.buses.set(bus.node, { name, bus });
    this.chips = tree.enabled.filter(
      (node) =>
        node.has('reg') &&
        node.compatible.length > 0 &&
        (this.busOf(node) !== undefined || /^i2c/.test(node.parent?.stem ?? '')),
    );
    this.mmc = numbered(tree, all(/^(e?mmc|e?sdhci?|usdhc|sd|dwmmc|mshc|sdio-host|mvsdio|sdio|mmcsd)\d?$/), 'mmc');
    const serial = tree.enabled
      .filter((node) => node.has('reg') || node.has('mboxes'))
      .filter((node) => isController(node, /^(serial|u[s]?art)\d*$/));
    const ttyOf = (node: DtNode) => rowFor(TTYS, node)?.[1];
    this.uarts = [...new Set(serial.map(ttyOf))].flatMap((tty) => {
      const own = serial.filter((node) => ttyOf(node) === tty);
      const ruleOf = (node: DtNode) => rowFor(ALIASLESS_TTYS, node)?.[1];
      const [first = 0] = own.map(ruleOf).filter((rule) => typeof rule === 'number');
      const hsuart = (node: DtNode) => tree.aliasOf(node, 'serial') ?? tree.aliasOf(node, 'hsuart');
      return numbered(tree, own, 'serial', { first, own: hsuart }).map((each) => ({
        ...each,
        tty,
        lacksAlias: !each.isFixed && ruleOf(each.node) === 'none',
      }));
    });
  }

  /** What is on a storage controller. */
  cardOn(node: DtNode): Card {
    return cardOn(this.tree, node);
  }

  /** The pin of the first of these properties that a node has. The `-gpio` of old bindings counts too. */
  pin(key: string, node: DtNode, properties: readonly string[], index = 0): Pin | undefined {
    const name = properties.flatMap((each) => [each, each.replace(/s$/, '')]).find((each) => node.has(each));
    const specifier = name === undefined ? undefined : this.tree.specifiers(node, name, '#gpio-cells')[index];
    return specifier && this.describe(key, specifier, node, name);
  }

  /** The pin of a node's interrupt. Its flags are the trigger. */
  interrupt(key: string, node: DtNode): Pin | undefined {
    const specifier = this.tree.interrupt(node);
    return specifier && this.describe(key, specifier, node, 'interrupts');
  }

  /** A pin under `gpio`, with its `activeLow`. */
  switchPin(prefix: string, node: DtNode, properties: readonly string[], index = 0): Fact[] {
    const pin = this.pin(`${prefix}gpio`, node, properties, index);
    if (!pin) return [];
    const level = { ...stated(`${prefix}activeLow`, true, node), omitted: pin.fact.omitted && 'as the pin is' };
    return pin.flags & 1 ? [pin.fact, level] : [pin.fact];
  }

  /** The bus that a chip is directly on. */
  busOf({ parent }: DtNode): { name: 'i2c' | 'spi'; bus: Numbered } | undefined {
    // Some controllers keep their chips in a node of their own.
    return this.buses.get(parent) ?? (parent?.name === 'i2c-bus' ? this.buses.get(parent.parent) : undefined);
  }

  /** `i2c.bus` and `i2c.address` of a chip. */
  onI2c(node: DtNode): Fact[] {
    const on = this.busOf(node);
    const address = stated('i2c.address', hex(node.cell('reg') ?? 0), node, 'reg');
    if (on?.name !== 'i2c')
      return [
        unknown(
          'i2c.bus',
          'it is behind a multiplexer, whose buses Linux numbers at boot',
          'Give its bus an `i2cN` alias.',
        ),
        address,
      ];
    const isOpened = on.bus.id <= (PLATFORM_BUSES.i2c.lastId ?? 0);
    return [
      isOpened
        ? stated('i2c.bus', on.bus.id, on.bus.node)
        : unknown('i2c.bus', `HDF cannot open I2C ${on.bus.id}`, 'Give the bus a lower alias.'),
      address,
    ];
  }

  private describe(key: string, specifier: Specifier, node: DtNode, property?: string): Pin {
    const line = lineOf(this.tree, specifier);
    const flags = 'flags' in line ? line.flags : specifier.cells.length > 1 ? (specifier.cells.at(-1) ?? 0) : 0;
    if ('unknown' in line)
      return { fact: unknown(key, line.unknown, "Find the line's number in `/sys/kernel/debug/gpio`."), flags };
    const name = line.family.isUnnamed ? undefined : pinName(this.soc, line.number);
    const question = line.family.isDynamicLater && LATER;
    const fact = { ...stated(key, name ?? line.number, node, property), question };
    return { fact: name ? { ...fact, from: `Linux's ${line.number}; ${fact.from ?? ''}` } : fact, flags };
  }
}
