import { parse } from '../hcs/parser.js';
import type { Document, NodeSyntax } from '../hcs/syntax.js';
import { commonest } from '../lists.js';
import { TextFile, toRaw } from '../text.js';
import type { Editor } from './graft.js';
import { flat, indentAt, insertLines, isApart, removeLines, type Span } from './lines.js';

const read = (text: string) => parse(new TextFile('', Buffer.from(text, 'latin1')));

const spanOf = ({ start, end }: Span): Span => ({ start, end });

const nodesIn = (node: NodeSyntax | undefined) => node?.members.filter((each) => each.type === 'node') ?? [];

/** The node of a document at a path below its root. */
export function nodeAt({ root }: Document, path: readonly string[]): NodeSyntax | undefined {
  return path.reduce((node, name) => nodesIn(node).find((each) => each.name === name), root);
}

/** An `#include`, after the file's own. */
export const includeEditor: Editor<'include'> = {
  insert(text, graft) {
    const { includes, root, isWhole } = read(text);
    if (!isWhole) return undefined;
    const last = includes.at(-1);
    // A comment on that line is about the last include, and stays with it.
    const comment = /^[ \t]*(\/\/.*|\/\*.*\*\/)/.exec(text.slice(last?.end))?.[0] ?? '';
    const offset = last ? last.end + comment.length : (root?.start ?? 0);
    const indent = last ? indentAt(text, last.start) : '';
    return insertLines(text, offset, this.show(graft).lines.map(toRaw), { indent, unit: '' });
  },

  find(text, { path }) {
    const include = read(text).includes.find((each) => each.path === toRaw(path));
    const span = include && spanOf(include);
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
    if (!parent || nodeAt(document, [...graft.parent, graft.name])) return undefined;
    const own = indentAt(text, parent.place.start);
    const outer = indentAt(text, nodeAt(document, graft.parent.slice(0, -1))?.place.start ?? 0);
    const inner = commonest(parent.members.map(({ start }) => indentAt(text, start)).filter((each) => each !== own));
    const step = (from: string, to = '') => (to.startsWith(from) ? to.slice(from.length) : '');
    const unit = step(own, inner) || step(outer, own) || '    ';
    const gaps = nodesIn(parent).map(({ start }) => isApart(text, start));
    return insertLines(text, parent.end - 1, graft.lines, {
      indent: inner ?? own + unit,
      unit,
      isApart: commonest(gaps),
    });
  },

  find(text, { parent, name, lines }) {
    const document = read(text);
    const isOurs = (each: NodeSyntax) => flat(text.slice(each.start, each.end)) === flat(lines.join(''));
    // Its host may have been renamed, or it may have been moved to another.
    const hosts = nodesIn(nodeAt(document, parent.slice(0, -1)));
    const node = nodeAt(document, [...parent, name]) ?? hosts.flatMap(nodesIn).find(isOurs);
    if (!node) return undefined;
    const span = spanOf(node);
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
