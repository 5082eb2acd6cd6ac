import { COLUMNS, fill, INDENT } from '../../lib/columns.js';
import type { PlannedFile } from '../../lib/folder.js';

// Where a line may break, best first. Each is the text that ends the first part.
const BREAKS = [/(&&|\|\|) /g, /, /g, /= |\? /g, /\((?![*)])/g];

function breakLine(line: string, indent: string): string[] {
  if (line.length <= COLUMNS) return [line];
  const code = line.replace(/"(\\"|[^"])*"|\/\*.*?\*\//g, (text) => 'x'.repeat(text.length));
  const ends = (pattern: RegExp) => [...code.matchAll(pattern)].map((match) => match.index + match[0].trim().length);
  const end = BREAKS.map((pattern) => ends(pattern).findLast((each) => each <= COLUMNS)).find(Boolean);
  if (end === undefined) return [line];
  return [line.slice(0, end), ...breakLine(indent + line.slice(end).trimStart(), indent)];
}

/** A C file with its long lines broken. They hold names of the user's length, so no template can do it. */
export function fitted(file: PlannedFile): PlannedFile {
  const lines = file.content.split('\n').flatMap((line) => breakLine(line, `${/^ */.exec(line)?.[0] ?? ''}${INDENT}`));
  return { ...file, content: lines.join('\n') };
}

/** An array as the value of the attribute `name`, two levels deep in HCS: on its line, or on as many as it takes. */
export function hcsArray(name: string, items: readonly string[]): string {
  const [outer, inner] = [INDENT.repeat(2), INDENT.repeat(3)];
  const short = `[${items.join(', ')}]`;
  if (`${outer}${name} = ${short};`.length <= COLUMNS) return short;
  const words = items.map((item) => `${item},`);
  return `[\n${fill(words, inner).slice(0, -1)}\n${outer}]`;
}
