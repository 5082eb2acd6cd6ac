import { hex } from '../names.js';
import { pinName, type Soc } from '../pins.js';
import { PLATFORM_BUSES } from '../platform.js';
import { type Fact, rowFor, stated, unknown } from './facts.js';
import { TTYS } from './families.js';
import { lineOf } from './gpio.js';
import { type Numbered, numbered } from './linux.js';
import type { DeviceTree, DtNode, Specifier } from './tree.js';

/** What a storage controller has on it. */
export type Card = 'emmc' | 'sd' | 'sdio';

/** A pin's fact, and the flags of its specifier. */
export interface Pin {
  fact: Fact;
  flags: number;
}

const isController = (node: DtNode, stems: RegExp) => stems.test(node.stem) && node.compatible.length > 0;
// A multiplexer's node is named for the bus too, but only its children are buses.
const isMux = (node: DtNode) => node.is(/mux|arb|pca954|pca984/) || /mux|switch/.test(node.stem);

/** A board's device tree as kinds see it: with its buses and pins numbered as Linux numbers them. */
export class Hardware {
  readonly i2c: Numbered[];
  readonly spi: Numbered[];
  readonly mmc: Numbered[];
  /** Without a `tty`, the driver is not known. */
  readonly uarts: (Numbered & { tty: string | undefined })[];

  constructor(
    readonly tree: DeviceTree,
    readonly soc: Soc,
  ) {
    const all = (stems: RegExp) => tree.enabled.filter((node) => isController(node, stems));
    this.i2c = numbered(
      tree,
      all(/^(i2c|twi)\d*($|[-_])/).filter((node) => !isMux(node)),
      'i2c',
    );
    this.spi = numbered(
      tree,
      all(/^(ec|q|l?p)?spi\d*($|[-_]\d|[-_]gpio)/).filter((node) => !isMux(node) && !node.has('spi-slave')),
      'spi',
    );
    this.mmc = numbered(tree, all(/^(e?mmc|e?sdhci?|usdhc|sd|dwmmc|mshc|sdio-host|mvsdio|sdio|mmcsd)\d?$/), 'mmc');
    const serial = tree.enabled
      .filter((node) => node.has('reg') || node.has('mboxes'))
      .filter((node) => isController(node, /^(serial|u[s]?art)\d*$/));
    const ttyOf = (node: DtNode) => rowFor(TTYS, node)?.[1];
    this.uarts = [...new Set(serial.map(ttyOf))].flatMap((tty) => {
      const own = serial.filter((node) => ttyOf(node) === tty);
      const alias = own.some((node) => tree.aliasOf(node, 'hsuart') !== undefined) ? 'hsuart' : 'serial';
      return numbered(tree, own, alias, true).map((each) => ({ ...each, tty }));
    });
  }

  /** The enabled nodes that sit on an I2C or SPI bus, directly or behind a multiplexer. */
  get chips(): DtNode[] {
    return this.tree.enabled.filter(
      (node) =>
        node.has('reg') &&
        node.compatible.length > 0 &&
        (this.busOf(node) !== undefined || /^i2c/.test(node.parent?.stem ?? '')),
    );
  }

  /** What is on a storage controller. */
  cardOn(node: DtNode): Card {
    const hasChip = node.children.some(
      (each) => each.isEnabled && (each.cell('reg') ?? 0) > 0 && !/^(slot|card)/.test(each.stem),
    );
    const isReset = this.tree.target(node, 'mmc-pwrseq')?.is(/^mmc-pwrseq-(?!emmc)/) === true;
    const isEmmc =
      node.cell('bus-width') === 8 || [...node.properties.keys()].some((name) => /^mmc-(hs|ddr)/.test(name));
    const isFixed = node.has('non-removable') || node.has('ti,non-removable');
    if (
      !node.has('no-sdio') &&
      (hasChip ||
        (!isEmmc &&
          (isReset ||
            (isFixed && (node.has('cap-sdio-irq') || node.has('keep-power-in-suspend') || node.has('no-mmc'))))))
    )
      return 'sdio';
    return (isEmmc && !node.has('cd-gpios')) || isFixed ? 'emmc' : 'sd';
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
    const controller = parent?.name === 'i2c-bus' ? parent.parent : parent;
    for (const name of ['i2c', 'spi'] as const) {
      const bus = this[name].find(({ node }) => node === controller);
      if (bus) return { name, bus };
    }
    return undefined;
  }

  /** `i2c.bus` and `i2c.address` of a chip. */
  onI2c(node: DtNode): Fact[] {
    const on = this.busOf(node);
    const address = stated('i2c.address', hex(node.cell('reg') ?? 0), node, 'reg');
    if (on?.name !== 'i2c')
      return [unknown('i2c.bus', 'it is behind a multiplexer, whose buses Linux numbers at boot'), address];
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
    const name = line.isNamed ? pinName(this.soc, line.number) : undefined;
    const fact = stated(key, name ?? line.number, node, property);
    return { fact: name ? { ...fact, from: `Linux's ${line.number}; ${fact.from ?? ''}` } : fact, flags };
  }
}
