const WIDTH = 80;

/**
 * An assignment inside a GN target, laid out as `gn format` would. Templates use it for values whose length depends
 * on the user's names, since the layout changes at 80 columns.
 */
export function assign(name: string, value: string | readonly string[]): string {
  const quote = (item: string) => `"${item}"`;
  if (typeof value === 'string') return fit(name, quote(value)) ?? `${name} = ${quote(value)}`;
  const items = [...value].sort(byLabel).map(quote);
  const inline = items.length < 2 ? fit(name, ['[', ...items, ']'].join(items.length === 0 ? '' : ' ')) : undefined;
  if (inline === undefined && items.length === 1) return `${name} = [ ${items.join()} ]`;
  return inline ?? `${name} = [\n${items.map((item) => `    ${item},\n`).join('')}  ]`;
}

function fit(name: string, value: string): string | undefined {
  if (`  ${name} = ${value}`.length <= WIDTH) return `${name} = ${value}`;
  return `      ${value}`.length <= WIDTH ? `${name} =\n      ${value}` : undefined;
}

// gn format's order: local labels, relative ones, absolute ones; a folder before the folders below it.
function byLabel(a: string, b: string): number {
  const key = (label: string) =>
    `${label.startsWith(':') ? 0 : label.startsWith('//') ? 2 : 1}${label.replace(':', '\0')}`;
  return key(a) < key(b) ? -1 : 1;
}
