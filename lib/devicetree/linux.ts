import type { DeviceTree, DtNode } from './tree.js';

const join = (cells: number[]) => cells.reduce((sum, cell) => (sum << 32n) | BigInt(cell), 0n);
const cellCount = (node: DtNode | undefined, name: string, fallback: number): number =>
  node ? Math.min(node.cell(name) ?? cellCount(node.parent, name, fallback), 4) : fallback;

/** The CPU's address of a node's first registers, if the buses above it map them. */
function addressOf(node: DtNode): bigint | undefined {
  const size = cellCount(node.parent, '#address-cells', 1);
  if (node.cells('reg').length <= size || cellCount(node.parent, '#size-cells', 1) === 0) return undefined;
  let address: bigint | undefined = join(node.cells('reg').slice(0, size));
  for (let bus = node.parent; bus?.parent && address !== undefined; bus = bus.parent)
    address = throughBus(bus, address);
  return address;
}

function throughBus(bus: DtNode, address: bigint): bigint | undefined {
  const ranges = bus.cells('ranges');
  if (ranges.length === 0) return bus.has('ranges') ? address : undefined;
  const [inner, outer, size] = [
    cellCount(bus, '#address-cells', 1),
    cellCount(bus.parent, '#address-cells', 1),
    cellCount(bus, '#size-cells', 1),
  ];
  for (let at = 0; size > 0 && at < ranges.length; at += inner + outer + size) {
    const part = (from: number, count: number) => join(ranges.slice(at + from, at + from + count));
    const offset = address - part(0, inner);
    if (offset >= 0n && offset < part(inner + outer, size)) return part(inner, outer) + offset;
  }
  return undefined;
}

/** The name of a node's platform device, such as `fe330000.mmc`. */
export function deviceName(node: DtNode): string {
  const address = addressOf(node);
  if (address !== undefined) return `${address.toString(16)}.${node.stem}`;
  return node.parent?.parent ? `${deviceName(node.parent)}:${node.name}` : node.name;
}

/** Its path below `/sys/devices/platform`. */
export function devicePath(node: DtNode): string {
  return node.parent?.parent ? `${devicePath(node.parent)}/${deviceName(node)}` : deviceName(node);
}

/** A controller with its number. One without an alias gets it as it probes, mostly in the order of the tree. */
export interface Numbered {
  node: DtNode;
  id: number;
  isFixed: boolean;
}

/** Where a driver departs from the usual numbering. */
export interface Numbering {
  /** The lowest number for a controller without an alias. The usual one is above the highest alias. */
  first?: number;
  /** A number that it takes before the alias. */
  own?: (node: DtNode) => number | undefined;
}

/** Numbers controllers by their aliases, and the others with the numbers that are free. */
export function numbered(
  tree: DeviceTree,
  nodes: readonly DtNode[],
  alias: string,
  { first, own }: Numbering = {},
): Numbered[] {
  const idOf = (node: DtNode) => own?.(node) ?? tree.aliasOf(node, alias);
  const fixed = new Set(nodes.map(idOf));
  let next = first ?? tree.highestAlias(alias) + 1;
  const given = new Set<number>();
  return nodes.map((node) => {
    const id = idOf(node);
    if (id !== undefined && !given.has(id)) {
      given.add(id);
      return { node, id, isFixed: true };
    }
    while (fixed.has(next)) next++;
    return { node, id: next++, isFixed: false };
  });
}
