import { rowFor } from './facts.js';
import { type GpioFamily, GPIO_PARENTS, GPIOS } from './families.js';
import type { DeviceTree, DtNode, Specifier } from './tree.js';

/** A GPIO line, or why its number cannot be known. */
export type Line = { number: number; flags: number; family: GpioFamily } | { unknown: string };

function bankOf(
  tree: DeviceTree,
  node: DtNode,
  { bank, width, isShuffled }: GpioFamily,
  cell: number,
): number | undefined {
  if (bank === 'cell') return cell;
  // The third cell is the bank's first pin, less its first line where a package lacks some.
  if (bank === 'ranges')
    return node.has('gpio-ranges') ? Math.floor((node.cells('gpio-ranges')[2] ?? 0) / width) : undefined;
  const alias = tree.aliasOf(node, 'gpio');
  if (bank === 'alias' || alias !== undefined) return alias;
  const banks = node.parent?.children.filter((each) => each.has('gpio-controller')) ?? [];
  return isShuffled && !tree.isOrdered ? undefined : banks.indexOf(node);
}

/** The global number that Linux gives the line of a GPIO or interrupt specifier. */
export function lineOf(tree: DeviceTree, { node, cells }: Specifier): Line {
  const [, family] = (node.parent && rowFor(GPIO_PARENTS, node.parent)) ?? rowFor(GPIOS, node) ?? [];
  const place = `line ${cells.slice(0, Math.max(cells.length - 1, 1)).join('.')} of ${node.path}`;
  if (!node.has('gpio-controller')) return { unknown: `it goes to ${node.path}, which is no GPIO controller` };
  if (!node.isEnabled) return { unknown: `it is ${place}, which is disabled` };
  if (!family) return { unknown: `it is ${place}, whose numbers Linux chooses at boot` };
  const [offset, flags = 0] = cells.slice(family.bank === 'cell' ? 1 : 0);
  const bank = bankOf(tree, node, family, cells[0] ?? 0);
  const { width, base = 0, firstBank = width } = family;
  if (bank === undefined || offset === undefined || offset >= width || bank > 63)
    return { unknown: `it is ${place}, and the tree does not say which bank that is` };
  const number = base + bank * width + offset - (bank > 0 ? width - firstBank : 0);
  return { number, flags, family };
}
