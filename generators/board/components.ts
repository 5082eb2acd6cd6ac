import type { Component, Contribution } from '../../lib/contribution.js';
import { liteOsKeys } from './liteos/product.js';
import type { Port } from './port.js';
import { inheritPath } from './product.js';

/** Each component once, with the features of all its entries. */
export function mergeComponents(all: readonly Component[]): Component[] {
  const components = new Map<string, Component>();
  for (const component of all) {
    const features = { ...components.get(component.name)?.features, ...component.features };
    components.set(component.name, { inherited: components.get(component.name)?.inherited, ...component, features });
  }
  return [...components.values()];
}

/** `config.json` and the product's part description, from what the whole port asks for. */
export function productConfig(port: Port, needed: Component[], targets: string[]): Contribution {
  const { product, board, description } = port;
  // The user's entries come last, so their features win.
  const entries = mergeComponents([...needed, ...description.product.components]);
  const config = {
    product_name: product.name,
    device_company: board.vendor,
    device_build_path: board.path,
    target_cpu: port.userland,
    type: description.system,
    version: '3.0',
    board: board.name,
    api_version: port.release.api,
    ...(port.system === 'small'
      ? liteOsKeys(port)
      : {
          enable_ramdisk: description.boot.ramdisk,
          build_selinux: description.product.selinux,
          inherit: description.product.inherit.map(inheritPath),
        }),
    subsystems: [...new Set(entries.map(({ subsystem }) => subsystem))].map((subsystem) => ({
      subsystem,
      components: entries.filter((entry) => entry.subsystem === subsystem).map(configEntry),
    })),
  };
  const parts = { [product.part]: { module_list: [...new Set(targets)] } };
  return {
    files: [product.json('config.json', config), product.json('ohos.build', { subsystem: product.part, parts })],
    problems: description.product.components.flatMap((own, index) => {
      const clash = needed.find(
        ({ name, subsystem, exclude = false }) =>
          name === own.name && (exclude !== own.exclude || subsystem !== own.subsystem),
      );
      if (!clash) return [];
      const message = clash.exclude
        ? `the port excludes ${clash.name}, since a device installs libraries of the same names`
        : `the port needs ${clash.name}, in subsystem ${clash.subsystem}`;
      const help = own.exclude || clash.exclude ? 'Remove this entry.' : `Set its subsystem to ${clash.subsystem}.`;
      return [{ path: ['product', 'components', index], message, help }];
    }),
  };
}

/** A component as `config.json` lists it. */
export function configEntry({ name, features, inherited, exclude }: Component): Record<string, string | string[]> {
  // The preloader compares with the string, not the boolean.
  if (exclude) return { component: name, exclude: 'true' };
  return {
    component: name,
    features: Object.entries({ ...inherited, ...features }).map(([key, value]) => `${key} = ${String(value)}`),
  };
}
