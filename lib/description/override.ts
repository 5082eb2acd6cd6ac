import { InputError, type KeyPath, suggest } from '../errors.js';
import { beyond, LIMITS, together } from './limits.js';
import { FULL_WIDTH, fullWidth } from './punctuation.js';
import { freeValues, isCollection, isMapping, type Shape, shapeAt, valueAt } from './shape.js';
import { Source } from './source.js';

/** Applies one `key=value` of `--set`. The key starts at `base`. */
export function override(source: Source, root: Shape, assignment: string, base: KeyPath = []): Source {
  const origin = `--set ${assignment.length > 500 ? `${assignment.slice(0, 60)}...` : assignment}`;
  if (assignment.length > LIMITS.bytes) throw beyond('bytes', { file: origin });
  const mark = FULL_WIDTH.exec(assignment.split('=', 1).join(''))?.[0];
  if (mark) throw new InputError({ file: origin, ...fullWidth(mark) });
  const [, key, text] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (key === undefined || text === undefined) {
    throw new InputError({ file: origin, message: 'not of the form key=value', help: 'For example: release=6.1' });
  }
  const { path, shape } = resolveKey(root, source.data(), [...base, key.trim()].join('.'), origin);
  return source.with(path, readTyped(shape, text, origin), origin);
}

/** Reads what was typed after `--set key=` or at a prompt. Nothing typed means that the key is left out. */
export function readTyped(shape: Shape, typed: string, origin?: string): unknown {
  const text = typed.trim();
  if (text === '') return undefined;
  if (!isCollection(shape)) return text;
  if (/^[[{]/.test(text)) {
    const source = Source.parse(text, origin);
    if (source.duplicates.length > 0) throw together(source.duplicates);
    return source.data();
  }
  // A comma inside double quotes belongs to the entry, as in CONFIG_LSM="a,b".
  // Single quotes around a whole entry do the same, and are taken off.
  const entries = text.match(/\s*'[^']*'\s*(?=,|$)|(?:"[^"]*"|[^,])+/g);
  return shape.type === 'array' ? entries?.map((entry) => entry.trim().replace(/^'(.*)'$/, '$1')) : text;
}

function resolveKey(root: Shape, data: unknown, key: string, origin: string): { path: KeyPath; shape: Shape } {
  const parts = key.split('.').map((part) => part.trim());
  const path: (string | number)[] = [];
  let shape = root;
  for (let part = parts.shift(); part !== undefined; part = parts.shift()) {
    const here = path.join('.');
    if (shape.type === 'array') {
      path.push(entryIndex(valueAt(data, path), part, here, origin));
    } else {
      // Free keys may hold dots, as const.product.model does.
      path.push(freeValues(shape) ? [part, ...parts.splice(0)].join('.') : part);
    }
    const member = shapeAt(root, data, path);
    if (!member) {
      const help = shape.properties ? suggest(part, Object.keys(shape.properties)) : `Set ${here} itself.`;
      throw new InputError({ file: origin, key: path.join('.'), message: 'unknown key', help });
    }
    shape = member;
  }
  return { path, shape };
}

function entryIndex(list: unknown, part: string, key: string, origin: string): number {
  const entries: unknown[] = Array.isArray(list) ? list : [];
  if (/^\d+$/.test(part) && Number(part) <= entries.length) return Number(part);
  const names = entries.map((entry) => (isMapping(entry) && typeof entry.name === 'string' ? entry.name : undefined));
  if (names.includes(part)) return names.indexOf(part);
  const choices = names.map((name, index) => name ?? String(index)).join(', ');
  throw new InputError({
    file: origin,
    key,
    message: `has no entry "${part}"`,
    help: `${choices ? `Its entries are ${choices}. ` : ''}Set ${key}.${entries.length} to add one.`,
  });
}
