const WIDTH = 120;

/** `pieces` joined by spaces, on as few lines as fit. The first line starts with `first`, and the others with `rest`. */
function fill(pieces: string[], first: string, rest: string): string {
  const lines = [`${first}${pieces[0] ?? ''}`];
  for (const piece of pieces.slice(1)) {
    const line = lines.pop() ?? '';
    lines.push(...(line.length + piece.length < WIDTH ? [`${line} ${piece}`] : [line, `${rest}${piece}`]));
  }
  return lines.join('\n');
}

/** A declaration or a call, broken between its arguments where it is too long. */
export function call(indent: string, head: string, args: string[], tail = ''): string {
  const pieces = args.map((arg, index) => (index < args.length - 1 ? `${arg},` : `${arg})${tail}`));
  const [start, deeper] = [`${indent}${head}(`, `${indent}    `];
  if (pieces[0] === undefined) return `${start})${tail}`;
  return start.length + pieces[0].length > WIDTH
    ? `${start}\n${fill(pieces, deeper, deeper)}`
    : fill(pieces, start, deeper);
}

/** A doc comment. An empty paragraph is a blank line. */
export function comment(indent: string, ...paragraphs: string[]): string {
  const short = `${indent}/** ${paragraphs.join('').trim()} */`;
  if (paragraphs.length === 1 && short.length <= WIDTH) return short;
  const margin = `${indent} * `;
  const lines = paragraphs.map((each) => fill(each.trim().split(/ +/), margin, margin).trimEnd());
  return [`${indent}/**`, ...lines, `${indent} */`].join('\n');
}
