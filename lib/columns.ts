/** The longest line of generated C, C++, IDL and HCS. */
export const COLUMNS = 120;

/** One level of their indentation. */
export const INDENT = '    ';

/** `words` joined by spaces, on as few lines as fit. The first line begins with `start`, and the others with `indent`. */
export function fill([first = '', ...rest]: readonly string[], start: string, indent = start): string {
  const lines: string[] = [];
  let line = `${start}${first}`;
  for (const word of rest) {
    if (line.length + 1 + word.length <= COLUMNS) line += ` ${word}`;
    else {
      lines.push(line);
      line = `${indent}${word}`;
    }
  }
  return [...lines, line].join('\n');
}
