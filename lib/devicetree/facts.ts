import type { DtNode } from './tree.js';

/** A value as a description has it. */
export type Value = string | number | boolean | readonly (string | number)[];

/** One key of a description, as far as a device tree gives it. */
export interface Fact {
  /** With dots, and a number for a place in a list. */
  key: string;
  value?: Value;
  /** The node that it comes from, and the property if that is not plain. */
  from?: string;
  /** Why it is commented out. */
  omitted?: string;
  /** What the user must find out or confirm, as a sentence. It becomes a step of the checklist. */
  question?: string;
}

/** A device of some kind that a tree describes. */
export interface Found {
  /** Any text: it is made into a name that is valid and unique. */
  name: string;
  /** The nodes that it accounts for. The first is the device itself. */
  nodes: [DtNode, ...DtNode[]];
  facts: Fact[];
  /** Sentences about the whole device, which become steps too. */
  questions?: string[];
  /** Why it is commented out. */
  omitted?: string;
}

/** A value that a node states. */
export function stated(key: string, value: Value, node: DtNode, property?: string): Fact {
  return { key, value, from: property ? `${node.path}, ${property}` : node.path };
}

/** A value that cannot be known. */
export function unknown(key: string, reason: string, remedy = 'Fill it in.'): Fact {
  return { key, omitted: reason, question: `\`${key}\` is left out: ${reason}. ${remedy}` };
}

/** The question for a chip that Linux has a driver for too. */
export function competition(node: DtNode, symbol?: string): string {
  const off = symbol ? `, or put \`CONFIG_${symbol}=n\` in \`kernel.config\`` : '';
  return `Linux's driver for \`${node.path}\` would compete with HDF's: disable that node${off}.`;
}

/** The row of a table for a node's most specific compatible string that has one. */
export function rowFor<Row extends readonly [RegExp, ...unknown[]]>(
  table: readonly Row[],
  node: DtNode,
): Row | undefined {
  return node.compatible.map((each) => table.find(([pattern]) => pattern.test(each))).find(Boolean);
}

/** A chip's name without its vendor. */
export function chipOf(node: DtNode): string {
  return (node.compatible[0] ?? node.stem).replace(/^.*,/, '');
}

/** Any text as a name that starts with a letter, or with `isFolder` a digit too. */
export function asName(text: string, { length = 32, isFolder = false } = {}): string {
  const name =
    text
      .toLowerCase()
      .replace(/[^a-z\d_]+/g, '-')
      .replace(/^[-_]+/, '') || 'unnamed';
  return (isFolder || /^[a-z]/.test(name) ? name : `n${name}`).slice(0, length).replace(/[-_]+$/, '');
}
