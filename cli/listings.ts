import fs from 'node:fs';
import path from 'node:path';
import { listPresets } from '../generators/board/presets.js';
import { listKinds } from '../generators/board/reference.js';
import { descriptionAt, readDescription } from '../generators/board/locate.js';
import { describe } from '../generators/board/plan.js';
import { folderPaths, resolvePort } from '../generators/board/port.js';
import { descriptionShape } from '../generators/board/shape.js';
import { editorSchema } from '../lib/description/editor.js';
import { asTyped } from '../lib/description/shape.js';
import { InputError } from '../lib/errors.js';
import { readAdditions } from '../lib/handwritten/additions.js';
import type { Plan } from '../lib/plan.js';
import { RECORD } from '../lib/record.js';
import { type OpenItem, readStatus } from '../lib/status.js';
import { handWrittenAround, rootOfDescription } from '../lib/tree.js';

/** One answer in both of its forms. */
interface Listing {
  json: object;
  text: string;
}

function columns(rows: [string, string][], indent = ''): string {
  const width = Math.max(...rows.map(([first]) => first.length));
  return rows.map(([first, second]) => `${indent}${first.padEnd(width)}  ${second}`).join('\n');
}

/** `hdf presets`. */
export function presets(): Listing {
  const all = listPresets().map(({ name, summary }) => ({ name, summary }));
  return { json: { presets: all }, text: columns(all.map(({ name, summary }) => [name, summary])) };
}

/** `hdf kinds`. */
export function kinds(): Listing {
  const all = listKinds();
  const sections = all.map(({ name, summary, settings }) => {
    const rows = settings.map(({ key, description, required, default: fallback }): [string, string] => {
      const note = required ? ' Required.' : fallback === undefined ? '' : ` Default: ${asTyped(fallback)}.`;
      return [key, `${description.replaceAll('`', '')}${note}`];
    });
    return `${name}: ${summary}\n${columns(rows, '  ')}`;
  });
  return { json: { kinds: all }, text: sections.join('\n\n') };
}

/** `hdf schema`. */
export function schema(): Listing {
  const json = editorSchema(descriptionShape);
  return { json, text: JSON.stringify(json, null, 2) };
}

function portAt(place: string): { root: string; folders: Plan['folders'] } {
  const own = handWrittenAround(place);
  if (own && readAdditions(own.root, own.folder))
    return {
      root: path.relative('.', own.root) || '.',
      folders: { product: own.folder, board: own.folder, soc: own.folder },
    };
  // With a record, it is a generated port that has lost its description.
  if (own && !fs.existsSync(path.join(own.root, own.folder, RECORD)))
    throw new InputError({
      message: `${own.folder} was written by hand, and has no checklist`,
      help: '"hdf check" finds its mistakes. It gets a checklist with the first "hdf add".',
    });
  const file = descriptionAt(place, 'Run this inside a port, or give --product vendor/<vendor>/<product>.');
  return { root: rootOfDescription(file) ?? '.', folders: folderPaths(resolvePort(describe(readDescription(file)))) };
}

/** `hdf status`. */
export function status({ product = '.' }: { product?: string }): Listing {
  const { root, folders } = portAt(product);
  const { done, steps, marks } = readStatus(root, folders);
  // From here, so that an editor can open each line.
  const lines = (items: OpenItem[]) =>
    items.map((item) => `  ${path.relative('.', path.join(root, item.file))}:${item.line}: ${item.text}`);
  return {
    json: { root, product: folders.product, done, steps, marks },
    text: [
      `Open steps: ${steps.length} of ${steps.length + done}`,
      ...lines(steps),
      `\nTODO(port) marks: ${marks.length}`,
      ...lines(marks),
    ].join('\n'),
  };
}
