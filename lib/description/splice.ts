import { Document, isMap, isNode, isScalar, isSeq, Lexer, type Node, visit } from 'yaml';
import { contentEnd, indentAt, insertLines, isApart, removeLines, type Span } from '../graft/lines.js';
import { isJson, jsonComments } from './json.js';

// These edit the text of a list at the top of a description, so that every other byte stays. Each undoes the other.

// Above a key that was added with its first entry, and so goes with its last.
const HEADING = '# "hdf add" and "hdf remove" keep this list.';

// The same for JSON, where the key goes on the line of the one before it.
const opening = (key: string) => `,  "${key}": [`;

function listIn(document: Document, key: string) {
  const pair = isMap(document.contents)
    ? document.contents.items.find((each) => isScalar(each.key) && each.key.value === key)
    : undefined;
  const list = isSeq(pair?.value) ? pair.value : undefined;
  return {
    start: isNode(pair?.key) ? pair.key.range?.[0] : undefined,
    list,
    items: list?.items.filter((each) => isNode(each)) ?? [],
  };
}

/** A node without the comments and line breaks after it. */
function spanOf(text: string, node: Node): Span {
  const last = isMap(node) ? node.items.at(-1)?.value : isSeq(node) ? node.items.at(-1) : undefined;
  const isBlock = (isMap(node) || isSeq(node)) && !node.flow && isNode(last);
  return {
    start: node.range?.[0] ?? 0,
    end: isBlock ? spanOf(text, last).end : contentEnd(text, node.range?.[1] ?? 0),
  };
}

const lineEnd = (text: string, offset: number) => offset + (/^[^\r\n]*/.exec(text.slice(offset))?.[0].length ?? 0);
const dashOf = (text: string, { start }: Span) =>
  [...text.slice(0, start).matchAll(/(?<=^[ \t]*)-/gm)].at(-1)?.index ?? start;

function print(entry: unknown, isFlow: boolean): string[] {
  const document = new Document(entry, { schema: 'failsafe' });
  visit(document, {
    Collection(_, node) {
      node.flow = isFlow || (isSeq(node) && node.items.every((item) => isScalar(item)));
    },
  });
  return document.toString({ lineWidth: 0 }).trimEnd().split('\n');
}

/** For an entry of a flow list that has its lines to itself, the comma after it: '' if it has none. */
function commaOfOwnLine(text: string, { start, end }: Span): string | undefined {
  const startsLine = text.slice(contentEnd(text, start), start).includes('\n');
  return startsLine ? /^([ \t]*,|)[ \t]*(#.*|\/[/*].*)?\r?\n/.exec(text.slice(end))?.[1] : undefined;
}

/** The text with one more entry in a list, written as its last one is. */
export function withEntry(text: string, document: Document, key: string, entry: unknown): string {
  const { start, list, items } = listIn(document, key);
  const last = items.at(-1);
  const span = last && spanOf(text, last);
  const root = isMap(document.contents) ? document.contents : undefined;
  const lastValue = root?.items.at(-1)?.value;
  if (root?.flow && start === undefined && isNode(lastValue)) {
    const { end } = spanOf(text, lastValue);
    return `${text.slice(0, end)}${opening(key)}${JSON.stringify(entry)}]${text.slice(end)}`;
  }
  if (list?.flow) {
    const body = root?.flow ? JSON.stringify(entry) : print(entry, true).join(' ');
    const at = span?.end ?? (list.range?.[0] ?? 0) + 1;
    const comma = span && commaOfOwnLine(text, span);
    if (!span || comma === undefined) return text.slice(0, at) + (span ? ', ' : '') + body + text.slice(at);
    const longer = insertLines(text, lineEnd(text, at), [comma ? `${body},` : body], {
      indent: indentAt(text, span.start),
      unit: '',
    });
    return comma ? longer : `${longer.slice(0, at)},${longer.slice(at)}`;
  }
  const lines = print(entry, isMap(last) && last.flow === true).map(
    (line, index) => (index === 0 ? '- ' : '  ') + line,
  );
  if (span) {
    const dash = dashOf(text, span);
    const [indent, end] = [indentAt(text, dash), lineEnd(text, span.end)];
    // A comment that is indented as its keys are belongs to the last entry.
    const comments = new RegExp(String.raw`^(\r?\n${indent}[ \t]+#.*)*`).exec(text.slice(end))?.[0] ?? '';
    return insertLines(text, end + comments.length, lines, { indent, unit: '', isApart: isApart(text, dash) });
  }
  if (start !== undefined)
    return insertLines(text, lineEnd(text, start), lines, { indent: `${indentAt(text, start)}  `, unit: '' });
  const end = /^\.\.\.\s*$/m.exec(text)?.index ?? text.length;
  return insertLines(text, end, [HEADING, `${key}:`, ...lines.map((line) => `\t${line}`)], {
    indent: '',
    unit: '  ',
    isApart: true,
  });
}

/** The text without an entry of a list. Comments in the entry stay, each on a line of its own. */
export function withoutEntry(text: string, document: Document, key: string, index: number): string {
  const { start = 0, list, items } = listIn(document, key);
  const [previous, span, next] = [index - 1, index, index + 1].map((at) => items[at] && spanOf(text, items[at]));
  if (!list || !span) return text;
  if (!next && text.endsWith(opening(key), span.start) && text[span.end] === ']')
    return text.slice(0, span.start - opening(key).length) + text.slice(span.end + 1);
  const comma = list.flow ? commaOfOwnLine(text, span) : undefined;
  if (list.flow && comma === undefined) {
    const cut = previous ? { start: previous.end, end: span.end } : { start: span.start, end: next?.start ?? span.end };
    const ending = /\r?\n[ \t]*/.exec(text.slice(cut.start))?.[0] ?? '';
    const comments = commentsIn(text, cut).map((comment) => ` ${comment}${ending}`);
    return text.slice(0, cut.start) + comments.join('') + text.slice(cut.end);
  }
  const cut = { start: list.flow ? span.start : dashOf(text, span), end: contentEnd(text, lineEnd(text, span.end)) };
  const comments = commentsIn(text, cut);
  let rest = removeLines(text, cut);
  if (comments.length > 0)
    rest = insertLines(rest, contentEnd(text, cut.start), comments, { indent: indentAt(text, cut.start), unit: '' });
  if (comma === '' && previous) return rest.slice(0, previous.end) + rest.slice(previous.end).replace(/^,/, '');
  const heading = contentEnd(text, start) - HEADING.length;
  const isOurs =
    items.length === 1 &&
    comments.length === 0 &&
    text.startsWith(HEADING, heading) &&
    text.slice(start, cut.start).trim() === `${key}:`;
  return isOurs ? removeLines(rest, { start: heading, end: start + key.length + 1 }) : rest;
}

function commentsIn(text: string, { start, end }: Span): string[] {
  if (isJson(text)) return jsonComments(text.slice(start, end));
  return [...new Lexer().lex(text.slice(start, end))]
    .filter((token) => token.startsWith('#'))
    .map((token) => token.trimEnd());
}
