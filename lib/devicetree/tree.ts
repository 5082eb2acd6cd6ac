import { fromRaw } from '../text.js';

/** Far above the largest tree in Linux, which has under 300 KiB and ten levels. */
export const LIMITS = { bytes: 16 * 2 ** 20, depth: 64, nodes: 50_000 };

/** A node that another refers to, with the cells that follow its phandle. */
export interface Specifier {
  node: DtNode;
  cells: number[];
}

/** A node of a device tree. A property of the wrong shape reads as absent or short, and never throws. */
export class DtNode {
  /** One character for each byte: a buffer for each of thousands would be slow to make. */
  readonly properties = new Map<string, string>();
  readonly children: DtNode[] = [];
  readonly path: string;
  /** The name without its unit address. */
  readonly stem: string;
  private readonly named = new Map<string, DtNode>();
  private compatibles: string[] | undefined;
  private isOn: boolean | undefined;

  constructor(
    readonly name: string,
    readonly parent: DtNode | undefined,
  ) {
    this.path = parent ? `${parent.parent ? parent.path : ''}/${name}` : '/';
    this.stem = name.replace(/@.*/s, '');
    parent?.children.push(this);
    // A whole name counts before a stem, and an earlier node before a later one.
    if (parent && parent.named.get(name)?.name !== name) parent.named.set(name, this);
    if (parent && !parent.named.has(this.stem)) parent.named.set(this.stem, this);
  }

  get compatible(): string[] {
    return (this.compatibles ??= this.strings('compatible'));
  }

  /** Whether Linux would use it: neither it nor a node above it is disabled. */
  get isEnabled(): boolean {
    return (this.isOn ??=
      ['okay', 'ok', undefined].includes(this.string('status')) && (this.parent?.isEnabled ?? true));
  }

  has(name: string): boolean {
    return this.properties.has(name);
  }

  /** Whether any of its compatible strings matches. */
  is(pattern: RegExp): boolean {
    return this.compatible.some((each) => pattern.test(each));
  }

  strings(name: string): string[] {
    const text = fromRaw(this.properties.get(name) ?? '');
    return text.endsWith('\0') ? text.slice(0, -1).split('\0') : [];
  }

  string(name: string): string | undefined {
    return this.strings(name)[0];
  }

  cells(name: string): number[] {
    const raw = this.properties.get(name) ?? '';
    const cells: number[] = [];
    for (let at = 0, cell = 0; at < raw.length; at++) {
      cell = (cell << 8) | raw.charCodeAt(at);
      if (at % 4 === 3) cells.push(cell >>> 0);
    }
    return cells;
  }

  cell(name: string): number | undefined {
    return this.cells(name)[0];
  }

  child(name: string): DtNode | undefined {
    return this.named.get(name);
  }

  /** It and all below it, in the order of the tree. */
  descendants(found: DtNode[] = []): DtNode[] {
    found.push(this);
    for (const each of this.children) each.descendants(found);
    return found;
  }
}

/** A whole tree, with the means to follow its references. */
export class DeviceTree {
  readonly nodes: DtNode[];
  readonly enabled: DtNode[];
  private readonly phandles = new Map<number, DtNode>();
  private readonly aliases = new Map<DtNode, string[]>();

  /** Unless it `isOrdered`, its nodes are by address and not as in the source. */
  constructor(
    readonly root: DtNode,
    readonly isOrdered = true,
  ) {
    this.nodes = root.descendants();
    this.enabled = this.nodes.filter(({ isEnabled }) => isEnabled);
    for (const node of this.nodes) {
      const phandle = node.cell('phandle') ?? node.cell('linux,phandle');
      if (phandle !== undefined) this.phandles.set(phandle, node);
    }
    const aliases = root.child('aliases');
    for (const name of aliases?.properties.keys() ?? []) {
      const node = this.at(aliases?.string(name) ?? '');
      if (node && !this.aliases.get(node)?.push(name)) this.aliases.set(node, [name]);
    }
  }

  /** The node at a path, which may start with an alias. */
  at(path: string): DtNode | undefined {
    const [first = '', ...names] = path.split('/');
    const alias = first === '' ? undefined : this.root.child('aliases')?.string(first);
    const start =
      first === '' ? (path === '' ? undefined : this.root) : alias?.startsWith('/') ? this.at(alias) : undefined;
    return names.filter(Boolean).reduce((node, name) => node?.child(name), start);
  }

  /** The N of a node's alias `<stem>N`. */
  aliasOf(node: DtNode, stem: string): number | undefined {
    return numbers(this.aliases.get(node) ?? [], stem)[0];
  }

  /** The highest N of any alias `<stem>N`, or -1. */
  highestAlias(stem: string): number {
    return numbers([...this.aliases.values()].flat(), stem).reduce((highest, id) => Math.max(highest, id), -1);
  }

  /** The nodes of a list of bare phandles. */
  targets(node: DtNode, name: string): DtNode[] {
    return node.cells(name).flatMap((phandle) => this.phandles.get(phandle) ?? []);
  }

  target(node: DtNode, name: string): DtNode | undefined {
    return this.phandles.get(node.cell(name) ?? -1);
  }

  /** A list such as `gpios`, whose targets say under `count` how many cells follow. An empty entry is undefined. */
  specifiers(node: DtNode, name: string, count: string): (Specifier | undefined)[] {
    const cells = node.cells(name);
    const found: (Specifier | undefined)[] = [];
    for (let at = 0; at < cells.length; at++) {
      const target = this.phandles.get(cells[at] ?? 0);
      if (!target && cells[at] !== 0) break;
      const length = target?.cell(count) ?? 0;
      found.push(target && { node: target, cells: cells.slice(at + 1, at + 1 + length) });
      at += length;
    }
    return found;
  }

  /** A node's first interrupt. */
  interrupt(node: DtNode): Specifier | undefined {
    if (node.has('interrupts-extended')) return this.specifiers(node, 'interrupts-extended', '#interrupt-cells')[0];
    let holder: DtNode | undefined = node;
    while (holder && !holder.has('interrupt-parent')) holder = holder.parent;
    const parent = node.has('interrupts') ? holder && this.target(holder, 'interrupt-parent') : undefined;
    return parent && { node: parent, cells: node.cells('interrupts').slice(0, parent.cell('#interrupt-cells')) };
  }
}

function numbers(aliases: readonly string[], stem: string): number[] {
  return aliases.flatMap((name) =>
    name.startsWith(stem) && /^\d{1,6}$/.test(name.slice(stem.length)) ? [Number(name.slice(stem.length))] : [],
  );
}
