const WIDTH = 80;

// A file's own targets come first, then relative paths, then absolute ones.
function byGnOrder(a: string, b: string): number {
  const rank = (entry: string) => (entry.startsWith(':') ? 0 : entry.startsWith('//') ? 2 : 1);
  return rank(a) - rank(b) || (a < b ? -1 : 1);
}

/**
 * An assignment inside a GN target, laid out as `gn format` would. Templates use it for values whose length depends on
 * the user's names, since the layout changes at 80 columns.
 */
export function assign(name: string, value: string | readonly string[]): string {
  if (typeof value === 'string') return assignExpression(name, `"${value}"`);
  const entries = (name === 'sources' || name === 'deps' ? [...value].sort(byGnOrder) : value).map(
    (each) => `"${each}"`,
  );
  const line = `[ ${entries.join('')} ]`;
  // An entry that is too long for a line of its own stays on the first.
  const isInline = `      ${line}`.length <= WIDTH || `    ${entries.join('')},`.length > WIDTH;
  if (entries.length === 1 && isInline) return assignExpression(name, line);
  return `${name} = [\n${entries.map((entry) => `    ${entry},\n`).join('')}  ]`;
}

/** The same for an expression that has no place to break. */
export function assignExpression(name: string, expression: string): string {
  const inline = `${name} = ${expression}`;
  const continuation = `      ${expression}`;
  // A value that fits on neither line stays on the first.
  return `  ${inline}`.length > WIDTH && continuation.length <= WIDTH ? `${name} =\n${continuation}` : inline;
}
