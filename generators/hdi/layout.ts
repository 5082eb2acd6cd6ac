import { COLUMNS, fill, INDENT } from '../../lib/columns.js';

/** A declaration or a call, broken between its arguments where it is too long. */
export function call(indent: string, head: string, args: string[], tail = ''): string {
  const pieces = args.map((arg, index) => (index < args.length - 1 ? `${arg},` : `${arg})${tail}`));
  const [start, deeper] = [`${indent}${head}(`, `${indent}${INDENT}`];
  if (pieces[0] === undefined) return `${start})${tail}`;
  return start.length + pieces[0].length > COLUMNS ? `${start}\n${fill(pieces, deeper)}` : fill(pieces, start, deeper);
}

/** A doc comment. An empty paragraph is a blank line. */
export function comment(indent: string, ...paragraphs: string[]): string {
  const short = `${indent}/** ${paragraphs.join('').trim()} */`;
  if (paragraphs.length === 1 && short.length <= COLUMNS) return short;
  const margin = `${indent} * `;
  const lines = paragraphs.map((each) => fill(each.trim().split(/ +/), margin).trimEnd());
  return [`${indent}/**`, ...lines, `${indent} */`].join('\n');
}
