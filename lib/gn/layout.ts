const WIDTH = 80;

/**
 * A string assignment inside a GN target, laid out as `gn format` would. Templates use it for values whose length
 * depends on the user's names, since the layout changes at 80 columns.
 */
export function assign(name: string, value: string): string {
  const inline = `${name} = "${value}"`;
  const continuation = `      "${value}"`;
  // A value that fits on neither line stays on the first.
  return `  ${inline}`.length > WIDTH && continuation.length <= WIDTH ? `${name} =\n${continuation}` : inline;
}
