import { Document, isMap, isNode, isScalar, isSeq, Lexer, type Node, visit } from 'yaml';
import { contentEnd, indentAt, insertLines, isApart, removeLines, type Span } from '../graft/lines.js';

// These edit the text of a list at the top of a description, so that every other byte stays. Each undoes the other.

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
const dashOf = (text: string, { start }: Span) => text.lastIndexOf('-', start - 1);

function print(entry: unknown, isFlow: boolean): string[] {
  const document = new Document(entry, { schema: 'failsafe' });
  visit(document, {
    Collection(_, node) {
      node.flow = isFlow || (isSeq(node) && node.items.every((item) => isScalar(item)));
    },
  });
  return document.toString({ lineWidth: 0 }).trimEnd().split('\n');
}

/** The text with one more entry in a list, written as its last one is. */
export function withEntry(text: string, document: Document, key: string, entry: unknown): string {
  const { start, list, items } = listIn(document, key);
  const last = items.at(-1);
  const span = last && spanOf(text, last);
  if (list?.flow) {
    const isJson = isMap(document.contents) && document.contents.flow === true;
    const body = isJson ? JSON.stringify(entry) : print(entry, true).join(' ');
    const at = span?.end ?? (list.range?.[0] ?? 0) + 1;
    const gap = span && /\r?\n[ \t]*$/.exec(text.slice(0, span.start))?.[0];
    return text.slice(0, at) + (span ? `,${gap ?? ' '}` : '') + body + text.slice(at);
  }
  const lines = print(entry, isMap(last) && last.flow === true).map(
    (line, index) => (index === 0 ? '- ' : '  ') + line,
  );
  if (span) {
    const dash = dashOf(text, span);
    return insertLines(text, lineEnd(text, span.end), lines, {
      indent: indentAt(text, dash),
      unit: '',
      isApart: isApart(text, dash),
    });
  }
  if (start !== undefined)
    return insertLines(text, lineEnd(text, start), lines, { indent: `${indentAt(text, start)}  `, unit: '' });
  const layout = { indent: '', unit: '  ', isApart: true };
  return insertLines(text, text.length, [`${key}:`, ...lines.map((line) => `\t${line}`)], layout);
}

/** The text without an entry of a list. Comments in the entry stay, each on a line of its own. */
export function withoutEntry(text: string, document: Document, key: string, index: number): string {
  const { start = 0, list, items } = listIn(document, key);
  const [previous, span, next] = [index - 1, index, index + 1].map((at) => items[at] && spanOf(text, items[at]));
  if (!list || !span) return text;
  if (list.flow) {
    const cut = previous ? { start: previous.end, end: span.end } : { start: span.start, end: next?.start ?? span.end };
    const ending = /\r?\n[ \t]*/.exec(text.slice(cut.start))?.[0] ?? '';
    const comments = commentsIn(text, cut).map((comment) => ` ${comment}${ending}`);
    return text.slice(0, cut.start) + comments.join('') + text.slice(cut.end);
  }
  const cut = { start: dashOf(text, span), end: contentEnd(text, lineEnd(text, span.end)) };
  const comments = commentsIn(text, cut);
  const rest = removeLines(text, cut);
  if (comments.length > 0)
    return insertLines(rest, contentEnd(text, cut.start), comments, { indent: indentAt(text, cut.start), unit: '' });
  // As `withEntry` writes the key where there was none.
  const isOurs = items.length === 1 && isApart(text, start) && rest.slice(start).trim() === `${key}:`;
  return isOurs ? removeLines(rest, { start, end: start + key.length + 1 }) : rest;
}

function commentsIn(text: string, { start, end }: Span): string[] {
  return [...new Lexer().lex(text.slice(start, end))]
    .filter((token) => token.startsWith('#'))
    .map((token) => token.trimEnd());
}
