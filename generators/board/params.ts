import type { Contribution } from '../../lib/contribution.js';
import type { KeyProblem } from '../../lib/errors.js';
import type { Port } from './port.js';

// init's limit is in bytes, which a pattern cannot count.
function paramProblems({ description }: Port): KeyProblem[] {
  return Object.entries(description.product.params)
    .filter(([name, value]) => !name.startsWith('const.') && Buffer.byteLength(String(value)) > 95)
    .map(([name]) => ({
      path: ['product', 'params', name],
      message: 'is over 95 bytes as UTF-8',
      help: 'Shorten it.',
    }));
}

/** The product's system parameters: its names, what its devices need, and the description's own. */
export function productParams(port: Port, needed: Required<Contribution>['params']): Contribution {
  const { product, description } = port;
  const params = {
    'const.product.manufacturer': product.vendor,
    'const.product.brand': product.vendor,
    'const.product.name': product.name,
    'const.product.model': product.name,
    'const.build.product': product.name,
    ...Object.fromEntries(needed.map(({ name, value }) => [name, value])),
    ...description.product.params,
  };
  const name = port.system === 'small' ? 'hals/utils/sys_param/vendor.para' : `etc/param/${product.part}.para`;
  return { files: [product.file(name, 'product/etc/param/product.para', { params })], problems: paramProblems(port) };
}
