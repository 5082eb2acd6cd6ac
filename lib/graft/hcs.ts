import { parse } from '../hcs/parser.js';
import type { Document, NodeSyntax } from '../hcs/syntax.js';
import { commonest } from '../lists.js';
import { TextFile, toRaw } from '../text.js';
import type { Editor } from './graft.js';
import { flat, indentAt, insertLines, isApart, removeLines, type Span } from './lines.js';

const read = (text: string) => parse(new TextFile('', Buffer.from(text, 'latin1')));

const spanOf = (tokens: readonly { start: number; text: string }[]): Span => ({
  start: tokens[0]?.start ?? 0,
  end: (tokens.at(-1)?.start ?? 0) + (tokens.at(-1)?.text.length ?? 0),
});

function textOf(text: string, { head, tail }: NodeSyntax): string {
  const { start, end } = spanOf([...head, ...tail]);
  return text.slice(start, end);
}

const nodesIn = (node: NodeSyntax | undefined) => node?.members.filter((each) => each.type === 'node') ?? [];

/** The node of a document at a path below its root. */
export function nodeAt({ root }: Document, path: readonly string[]): NodeSyntax | undefined {
  return path.reduce((node, name) => nodesIn(node).find((each) => each.name.text === name), root);
}

/** An `#include`, after the file's own. */
export const includeEditor: Editor<'include'> = {
  insert(text, graft) {
    const { includes, root, isWhole } = read(text);
    if (!isWhole) return undefined;
    const last = includes.at(-1) && spanOf(includes.at(-1)?.tokens ?? []);
    // A comment on that line is about the last include, and stays with it.
    const comment = /^[ \t]*(\/\/.*|\/\*.*\*\/)/.exec(text.slice(last?.end))?.[0] ?? '';
    const offset = last ? last.end + comment.length : (root?.name.start ?? 0);
    const indent = last ? indentAt(text, last.start) : '';
    return insertLines(text, offset, this.show(graft).lines.map(toRaw), { indent, unit: '' });
  },

  find(text, { path }) {
    const include = read(text).includes.find((each) => each.path.string === toRaw(path));
    const span = include && spanOf(include.tokens);
    return (
      span && {
        ...span,
        isEdited: flat(text.slice(span.start, span.end)) !== flat(toRaw(`#include "${path}"`)),
        without: removeLines(text, span),
      }
    );
  },

  trace: ({ path }) => path,

  show: ({ path }) => ({ place: 'among its includes', lines: [`#include "${path}"`] }),
};

/** A node, as the last member of its parent. */
export const nodeEditor: Editor<'node'> = {
  insert(text, graft) {
    const document = read(text);
    const parent = nodeAt(document, graft.parent);
    const close = parent?.tail[0];
    if (!parent || !close || nodeAt(document, [...graft.parent, graft.name])) return undefined;
    const own = indentAt(text, parent.name.start);
    const outer = indentAt(text, nodeAt(document, graft.parent.slice(0, -1))?.name.start ?? 0);
    const starts = parent.members.map((each) => spanOf(each.type === 'node' ? each.head : each.tokens).start);
    const inner = commonest(starts.map((start) => indentAt(text, start)).filter((each) => each !== own));
    const step = (from: string, to = '') => (to.startsWith(from) ? to.slice(from.length) : '');
    const unit = step(own, inner) || step(outer, own) || '    ';
    const gaps = nodesIn(parent).map(({ head }) => isApart(text, spanOf(head).start));
    return insertLines(text, close.start, graft.lines, { indent: inner ?? own + unit, unit, isApart: commonest(gaps) });
  },

  find(text, { parent, name, lines }) {
    const document = read(text);
    const isOurs = (each: NodeSyntax) => flat(textOf(text, each)) === flat(lines.join(''));
    // Its host may have been renamed, or it may have been moved to another.
    const hosts = nodesIn(nodeAt(document, parent.slice(0, -1)));
    const node = nodeAt(document, [...parent, name]) ?? hosts.flatMap(nodesIn).find(isOurs);
    if (!node) return undefined;
    const span = spanOf([...node.head, ...node.tail]);
    return { ...span, isEdited: !isOurs(node), without: removeLines(text, span) };
  },

  // A host's name, or the configuration, service or module of a device.
  trace: ({ name, lines }) =>
    lines
      .join('')
      .match(/"[^"]+"(?=;)/g)
      ?.at(-1) ?? name,

  show: ({ parent, lines }) => ({ place: `in ${['root', ...parent].join('.')}`, lines }),
};
