import fs from 'node:fs';
import path from 'node:path';
import { readBounded } from '../../lib/description/encoding.js';
import { asTyped, valueAt } from '../../lib/description/shape.js';
import { Source } from '../../lib/description/source.js';
import { InputError } from '../../lib/errors.js';
import { covers, type Plan } from '../../lib/plan.js';
import { DESCRIPTION, findRoot, productsWith, rootOfDescription } from '../../lib/tree.js';
import { describe, findProblems, planPort, withOverrides } from './plan.js';
import { resolvePort } from './port.js';

const fromRoot = (root: string, folder: string) => path.relative(root, folder).split(path.sep).join('/');

/** The stored descriptions of the ports that `folder` belongs to, or of the whole tree when it is in none. */
export function descriptionsAround(folder: string): string[] {
  const root = findRoot(folder);
  if (root === undefined) return [];
  const here = `${fromRoot(root, folder)}/`;
  const products = productsWith(root, DESCRIPTION);
  const file = (product: string) => path.relative('.', path.join(root, product, DESCRIPTION));
  if (/^vendor\/[^/]+\/[^/]+\//.test(here))
    return products.filter((product) => here.startsWith(`${product}/`)).map(file);
  if (!/^device\/(board|soc)\/[^/]+\/[^/]+\//.test(here)) return products.map(file);
  return products.map(file).filter((each) => {
    const { board, soc } = resolvePort(describe(Source.read(each)));
    return [board, soc].some((own) => here.startsWith(`${own.path}/`));
  });
}

/** The description of the one port at `folder`. `otherwise` is the remedy when there is none. */
export function descriptionAt(folder: string, otherwise: string): string {
  const [file, ...more] = descriptionsAround(folder);
  if (file === undefined)
    throw new InputError({ message: `there is no generated port at ${path.resolve(folder)}`, help: otherwise });
  if (more.length === 0) return file;
  const choices = [file, ...more].map((each) => path.dirname(each)).join(', ');
  throw new InputError({ message: 'there are several ports here', help: `Run the command in one of: ${choices}.` });
}

/**
 * Reads a description and applies overrides. A stored one that names another product than its folder is refused: it
 * was copied or renamed, and would generate somewhere else than where its user is looking.
 */
export function readDescription(file: string, options: { set?: readonly string[] } = {}): Source {
  const stored = Source.read(file);
  const source = withOverrides(stored, options);
  // No answer of an interview could mend these. Planning reports them with every other mistake.
  if (source.duplicates.length > 0) planPort(source);
  const root = rootOfDescription(file);
  if (root === undefined) return source;
  const folder = fromRoot(root, path.dirname(file));
  const named = (each: Source) =>
    ['vendor', ...['vendor', 'name'].map((key) => asTyped(valueAt(each.data(), ['product', key])))].join('/');
  if (named(stored) === folder || named(source) === folder) return source;
  // A missing or wrong name has a better message of its own.
  if (findProblems(stored, () => []).length > 0) planPort(stored);
  const message = `describes ${named(stored)}, but is in ${folder}`;
  const help = `Make the two agree: change product.vendor and product.name, or move the folder to ${named(stored)}.`;
  throw new InputError(stored.locate({ path: ['product', 'name'], message, help }));
}

/** The plan of a stored description, as it is. */
export function planStored(file: string): Plan {
  return planPort(readDescription(file));
}

/** Call before an interview about `file`. The result throws if the file has changed since, as answers would undo that. */
export function watchDescription(file: string): () => void {
  // A pipe can be read only once.
  const read = () =>
    fs.existsSync(file) && fs.statSync(file).isFile() ? readBounded(file).toString('latin1') : undefined;
  const text = read();
  return () => {
    if (read() === text) return;
    throw new InputError({ file, message: 'was changed during the interview', help: 'Run the command again.' });
  };
}

/** A path that the user gave for some of a port's files, from the root. It may be from here, or as reports print it. */
export function placeInPort(given: string, plan: Plan, root: string): string {
  const place = [path.resolve(given), path.resolve(root, given)]
    .map((each) => fromRoot(root, each) || '.')
    .find((each) => given !== '' && plan.files.some((file) => covers(each, file.path)));
  if (place !== undefined) return place;
  const help = 'Name a file that "hdf generate --check" lists as deleted, or a folder above it.';
  throw new InputError({ message: `the port has no generated file at or under "${given}"`, help });
}
