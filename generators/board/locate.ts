import path from 'node:path';
import { Source } from '../../lib/description/source.js';
import { InputError } from '../../lib/errors.js';
import { DESCRIPTION, findRoot, productsWith } from '../../lib/tree.js';
import { describe } from './plan.js';
import { resolvePort } from './port.js';

/** The stored descriptions of the ports that `folder` belongs to, or of the whole tree when it is in none. */
export function descriptionsAround(folder: string): string[] {
  const root = findRoot(folder);
  if (root === undefined) return [];
  const here = `${path.relative(root, folder).split(path.sep).join('/')}/`;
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
