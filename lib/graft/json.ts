import { isDeepStrictEqual } from 'node:util';
import { type Node, type ParseError, parseTree } from 'jsonc-parser';
import { isMapping } from '../description/shape.js';
import { BOM } from '../hcs/lexer.js';
import { decode, toRaw } from '../text.js';
import type { Editor, Graft } from './graft.js';
import { contentEnd, endingOf, indentAt, layOut } from './lines.js';

type JsonGraft = Graft & { type: 'json' };

/** The offset just after a node. */
export const endOf = ({ offset, length }: Node) => offset + length;
const memberOf = (object: Node | undefined, key: string) =>
  object?.type === 'object' ? object.children?.findLast((each) => each.children?.[0]?.value === key) : undefined;
const valueOf = (object: Node | undefined, key: string) => memberOf(object, key)?.children?.[1];

/** Every list or object that a graft's path leads to. A config.json may name a subsystem twice. */
function containers(text: string, { at, key }: JsonGraft): Node[] {
  const errors: ParseError[] = [];
  const tree = parseTree(text.replace(new RegExp(`^${BOM}`), '   '), errors, { disallowComments: true });
  const found = at.reduce(
    (nodes, step) =>
      nodes.flatMap((node) =>
        typeof step === 'string'
          ? (valueOf(node, step) ?? [])
          : (node.children ?? []).filter((item) => valueOf(item, step[0])?.value === step[1]),
      ),
    tree && errors.length === 0 ? [tree] : [],
  );
  return found.filter(({ type }) => type === (key === undefined ? 'array' : 'object'));
}

/** The name by which an entry of a list is known even after an edit: its first member, or the entry itself. */
function isSameEntry(actual: unknown, wanted: unknown): boolean {
  const first = (value: unknown) => (typeof value === 'object' && value ? Object.entries(value)[0] : value);
  return isDeepStrictEqual(first(actual), first(wanted));
}

function linesOf({ key, value, isHolder }: JsonGraft): string[] {
  const text = `${key === undefined ? '' : `${JSON.stringify(key)}: `}${JSON.stringify(value, null, '\t')}`;
  return (isHolder ? text.replace('[]', '[\n\t]') : text).split('\n');
}

const oneLine = (lines: string[]) => lines.map((line) => line.trim()).join(' ');

/** The last entry of a list, or the last member of an object. */
export const jsonEditor: Editor<'json'> = {
  insert(text, graft) {
    const container = containers(text, graft).at(-1);
    if (!container || (graft.key !== undefined && memberOf(container, graft.key))) return undefined;
    const lines = linesOf(graft).map(toRaw);
    const last = container.children?.at(-1);
    const own = indentAt(text, container.offset);
    const ending = endingOf(text);
    const at = last ? endOf(last) : container.offset + 1;
    const gap = last ? text.slice(contentEnd(text, last.offset), last.offset) : text.slice(at, endOf(container));
    const fallback = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
    const indent = last ? indentAt(text, last.offset) : own + fallback;
    const unit = (indent.startsWith(own) && indent.slice(own.length)) || fallback;
    const isCompact = last !== undefined && last.type !== 'string' && !text.slice(last.offset, at).includes('\n');
    const isBroken = gap.includes('\n');
    const body = isBroken && !isCompact ? layOut(lines, { indent, unit }, ending) : oneLine(lines);
    return (
      text.slice(0, at) + (last ? ',' : '') + (isBroken ? ending + indent : last ? ' ' : '') + body + text.slice(at)
    );
  },

  find(text, graft) {
    const read = (node: Node | undefined): unknown => node && JSON.parse(decode(text.slice(node.offset, endOf(node))));
    const [entry] = containers(text, graft)
      .flatMap((container) =>
        graft.key === undefined
          ? (container.children ?? []).filter((item) => isSameEntry(read(item), graft.value))
          : (memberOf(container, graft.key) ?? []),
      )
      .reverse();
    if (!entry?.parent) return undefined;
    const siblings = entry.parent.children ?? [];
    const [previous, next] = [-1, 1].map((step) => siblings[siblings.indexOf(entry) + step]);
    // With the comma before it, or as the first entry with the one after it.
    const from = previous ? endOf(previous) : next ? entry.offset : entry.parent.offset + 1;
    const to = !previous && next ? next.offset : endOf(entry);
    return {
      start: entry.offset,
      end: endOf(entry),
      isEdited: !isDeepStrictEqual(read(graft.key === undefined ? entry : entry.children?.[1]), graft.value),
      without: text.slice(0, from) + text.slice(to),
    };
  },

  trace: ({ key, value }) => JSON.stringify(key ?? (isMapping(value) ? Object.values(value)[0] : value)),

  show(graft) {
    const steps = graft.at.map((step) => (typeof step === 'string' ? step : step[1]));
    return { place: steps.length > 0 ? `under ${steps.join('.')}` : 'at its top level', lines: linesOf(graft) };
  },
};
