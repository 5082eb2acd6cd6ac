import { BOM } from '../hcs/lexer.js';

/** A stretch of a text. */
export interface Span {
  start: number;
  end: number;
}

/** How new lines are to look. */
export interface Layout {
  /** Before each line. */
  indent: string;
  /** What a tab at the start of a line stands for. */
  unit: string;
  /** Whether an empty line goes before them. */
  isApart?: boolean;
}

/** The line ending that most of a text has. */
export function endingOf(text: string): string {
  return text.split('\r\n').length * 2 > text.split('\n').length + 1 ? '\r\n' : '\n';
}

/** The blanks at the start of the line that holds `offset`. */
export function indentAt(text: string, offset: number): string {
  const start = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  return /^[ \t]*/.exec(text.slice(start, offset))?.[0] ?? '';
}

/** The end of the last thing before `offset` that is not blank. */
export function contentEnd(text: string, offset: number): number {
  let end = offset;
  while (end > 0 && ' \t\r\n'.includes(text.charAt(end - 1))) end--;
  return end;
}

/** Whether an empty line stands between `offset` and what comes before it. */
export function isApart(text: string, offset: number): boolean {
  return /\n.*\n/s.test(text.slice(contentEnd(text, offset), offset));
}

/** Lines as one text, the first without its indent. */
export function layOut(lines: readonly string[], { indent, unit }: Layout, ending: string): string {
  return lines.map((line) => line.replace(/^\t+/, (tabs) => unit.repeat(tabs.length))).join(ending + indent);
}

/** Text without its layout, by which two pieces are compared. */
export function flat(text: string): string {
  return text.replace(/[ \t\r\n]+/g, '');
}

const isStart = (text: string, offset: number) => offset === (text.startsWith(BOM) ? BOM.length : 0);

/** Puts lines after the last thing that stands before `offset`. `removeLines` is its exact inverse. */
export function insertLines(text: string, offset: number, lines: readonly string[], layout: Layout): string {
  const ending = endingOf(text);
  const body = layOut(lines, layout, ending);
  const end = contentEnd(text, offset);
  if (isStart(text, end)) return text.slice(0, end) + body + ending + text.slice(end);
  const at = end + (/^[ \t]*(?=\r?\n)/.exec(text.slice(end))?.[0].length ?? 0);
  return text.slice(0, at) + ending.repeat(layout.isApart ? 2 : 1) + layout.indent + body + text.slice(at);
}

/** Takes a span out, with the line breaks before it. Whatever else is on its lines stays on a line of its own. */
export function removeLines(text: string, { start, end }: Span): string {
  const rest = text.slice(end);
  if (isStart(text, start)) return text.slice(0, start) + rest.replace(/^\r?\n/, '');
  const before = contentEnd(text, start);
  const lineBreak = text.slice(before, start).search(/\r?\n/);
  if (lineBreak < 0) return text.slice(0, before) + rest;
  if (/^[ \t]*($|[\r\n}])/.test(rest)) return text.slice(0, before + lineBreak) + rest;
  return text.slice(0, start) + rest.replace(/^[ \t]+/, '');
}
