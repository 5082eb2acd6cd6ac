import path from 'node:path';
import type { Component, Contribution } from '../../lib/contribution.js';
import { type KeyProblem, suggest } from '../../lib/errors.js';
import { unlistedComponents } from '../../lib/unlisted.js';
import type { Port } from './port.js';

const BASE_LIST = 'standard_system';

/** The path that `config.json` needs for an entry of `product.inherit`. */
export function inheritPath(entry: string): string {
  if (entry.includes('/')) return entry;
  const name = path.basename(entry, '.json');
  return `productdefine/common/${name === BASE_LIST ? 'base' : 'inherit'}/${name}.json`;
}

function inherits({ description }: Port, list: string): boolean {
  return description.product.inherit.map(inheritPath).includes(inheritPath(list));
}

/** Whether the product has upstream's user-mode drivers, and among them this one. */
export function hasChipsetComponent(port: Port, name: string): boolean {
  const own = port.description.product.components.find((component) => component.name === name);
  return own ? !own.exclude : inherits(port, 'chipset_common');
}

/** What the inherited components need and their lists lack, unless the user drops it or gives it another subsystem. */
function inheritedNeeds(port: Port): Component[] {
  const isOverruled = ({ name, subsystem }: Component) =>
    port.description.product.components.some(
      (own) => own.name === name && (own.exclude || own.subsystem !== subsystem),
    );
  const { unlisted, interfaceFeatures } = port.release;
  return unlistedComponents(unlisted, (list) => inherits(port, list))
    .filter((component) => !isOverruled(component))
    .map((component) => ({ features: interfaceFeatures[component.name], ...component }));
}

/** What every standard product needs, whatever its devices. */
export function productBasics(port: Port): Contribution {
  const { release, product, description } = port;
  const hdf = (name: string): Component => ({ subsystem: 'hdf', name, features: release.interfaceFeatures[name] });
  const interfaces = release.chipsetInterfaces.filter((name) =>
    hasChipsetComponent(port, name.replace('_interface_', '_peripheral_')),
  );
  return {
    components: [
      // Listed with SELinux off too: the images are made with its file contexts.
      { subsystem: 'security', name: 'selinux_adapter' },
      // Naming a component again drops the features that it inherited.
      ...(release.listsWithStaleInit.some((list) => inherits(port, list))
        ? [{ subsystem: 'startup', name: 'init' }]
        : []),
      ...[...release.toolComponents, ...interfaces].map(hdf),
      ...inheritedNeeds(port),
      { subsystem: port.soc.part, name: port.soc.part },
    ],
    targets: ['etc:product_etc', 'hdf_config/uhdf:hdf_config'].map((label) => `//${product.path}/${label}`),
    files: [
      product.file('etc/BUILD.gn', 'product/etc/BUILD.gn', {
        source: `param/${product.part}.para`,
        group: 'product_etc',
      }),
      // The build never looks under device/soc by itself.
      product.json('subsystem_config_overlay.json', { [port.soc.part]: { path: port.soc.path, name: port.soc.part } }),
    ],
    problems: inheritProblems(port),
    warnings: description.product.inherit.flatMap((entry, index) =>
      inheritPath(entry) === inheritPath('headless')
        ? [
            {
              path: ['product', 'inherit', index],
              message: "headless.json names a QEMU board's part, which the loader will not find for this board",
              help: 'Drop that part under product.components, or inherit another list.',
            },
          ]
        : [],
    ),
  };
}

function inheritProblems({ description, release }: Port): KeyProblem[] {
  const known = [...release.inherit, BASE_LIST];
  return description.product.inherit.flatMap((entry, index) => {
    const name = path.basename(entry, '.json');
    if (entry.includes('/') || known.includes(name)) return [];
    const message = `OpenHarmony ${description.release} has no list "${name}"`;
    return [{ path: ['product', 'inherit', index], message, help: suggest(name, known) }];
  });
}
