import path from 'node:path';
import type { Component, Contribution } from '../../lib/contribution.js';
import { type KeyProblem, suggest } from '../../lib/errors.js';
import { DESCRIPTION } from '../../lib/tree.js';
import { liteOsKeys } from './liteos/product.js';
import type { Port } from './port.js';

const BASE_LIST = 'standard_system';

/** The path that `config.json` needs for an entry of `product.inherit`. */
function inheritPath(entry: string): string {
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

/** The first steps of every port. */
export function firstSteps({ product, description, kernelConfig }: Port): Contribution {
  return {
    steps: [
      {
        stage: 'build',
        title: 'The port has no mistake that shows without a build',
        file: `${product.path}/${kernelConfig}/device_info/device_info.hcs`,
        edit: 'mend what is reported, here or in any other file, after each hand edit',
        verify: `hdf check ${product.path}`,
        on: 'host',
        expect: '`0 errors, 0 warnings`.',
        failure: 'Each finding says what would fail, and the remedy.',
      },
      {
        stage: 'build',
        title: 'The build accepts the product',
        file: `${product.path}/${DESCRIPTION}`,
        edit: 'choose the components under `product`',
        verify: `./build.sh --product-name ${product.name} --build-only-gn`,
        on: 'host',
        expect: '`build success`. A remark that `device_company` has no effect is harmless.',
        failure: `\`find component X failed\` means that the checkout lacks X's repository, or is not OpenHarmony ${description.release}.`,
      },
    ],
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
