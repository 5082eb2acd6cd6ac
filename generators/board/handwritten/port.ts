import { placeOf } from '../../../lib/check/hosts.js';
import { claimsOf } from '../../../lib/check/models/claims.js';
import type { Contribution } from '../../../lib/contribution.js';
import { isMapping } from '../../../lib/description/shape.js';
import { Folder } from '../../../lib/folder.js';
import { busesOf } from '../../../lib/handwritten/buses.js';
import type { Survey } from '../../../lib/handwritten/survey.js';
import { inTree, type PortTrees } from '../../../lib/handwritten/trees.js';
import { text } from '../../../lib/hcs/tree.js';
import type { Place } from '../../../lib/text.js';
import { client } from '../drivers.js';
import { type Port, resolvePort } from '../port.js';
import type { Description } from '../settings.js';

/** Where, in a hand-written product, the files go that a generated port has in its board and SoC folders. */
const HOME = 'board';

/** Every `i2c.bus` in some settings. */
function namedI2c(value: unknown, key = ''): number[] {
  if (Array.isArray(value)) return value.flatMap((item) => namedI2c(item, key));
  if (!isMapping(value)) return [];
  if (key === 'i2c') return typeof value.bus === 'number' ? [value.bus] : [];
  return Object.entries(value).flatMap(([name, member]) => namedI2c(member, name));
}

/**
 * A hand-written port as kinds see it. All their files go into the product's folder: its board and SoC are shared by
 * other products, and the loader takes no new part there. `isTaken` says whether the port has a file of its own.
 */
export function handWrittenPort(
  found: Survey,
  description: Description,
  trees: PortTrees,
  isTaken: (file: string) => boolean,
): Port {
  const { folder, product, soc, kernel, arch, userland, kernelConfig } = found;
  const vendor = folder.split('/')[1] ?? '';
  const licence = { ...description.license, holder: vendor };
  const at = (place: string, owner: { vendor: string; name: string }) =>
    new Folder({ ...owner, path: place, part: `product_${product.name}`, licence });
  const nodes = [trees.khdf, trees.uhdf].flatMap((tree) => tree?.nodes ?? []);
  const i2c = claimsOf(trees.khdf.nodes).addresses.flatMap(({ numbers }) => numbers.slice(0, 1));
  const port = resolvePort(description);
  const own: Partial<Port> = {
    kernel,
    arch,
    userland,
    kernelConfig,
    product: at(folder, { vendor, name: product.name }),
    board: at(`${folder}/${HOME}`, { vendor, name: product.name }),
    soc: at(`${folder}/${HOME}`, soc),
    description: { ...description, system: product.isStandard ? 'standard' : 'small' },
    liteos: undefined,
    existing: {
      services: new Set(nodes.map(({ service }) => service)),
      modules: new Set(nodes.map(({ module }) => module)),
      hasFile: (name) => isTaken(`${folder}/${name}`),
    },
    buses: [
      ...busesOf(trees.khdf.nodes, [...i2c, ...namedI2c(description.devices)]),
      ...port.buses.filter(({ isNative }) => isNative),
    ],
    client(driver, name) {
      const { command, build } = client({ ...port, system: product.isStandard ? 'standard' : 'small' }, driver, name);
      return { command: port.system === 'standard' && !product.isStandard ? `/bin/${name}` : command, build };
    },
  };
  return Object.assign(port, own);
}

/** Where the port itself uses each thing that a device can claim, by the words of that claim. */
export function takenIn(found: Survey, port: Port, { khdf, uhdf }: PortTrees): Map<string, string> {
  const { pins, addresses } = claimsOf(khdf.nodes, true);
  const named = (claim: Contribution, place: Place) => (claim.claims ?? []).map(({ what }) => [what, place] as const);
  const entries = [
    ...pins.flatMap(({ numbers: [line = 0], place }) => named(port.claimPin(line, [], '').claim, place)),
    ...addresses.flatMap(({ numbers: [bus = 0, address = 0], place }) =>
      named(port.claimI2c({ bus, address }, [], ''), place),
    ),
    ...khdf.nodes.flatMap(({ service, config, node }) => {
      const [tty, id] = [text(config, 'driver_name'), /^HDF_PLATFORM_UART_(\d+)$/.exec(service)?.[1]];
      return tty && id ? [[`/dev/${tty}${id}`, node.place] as const] : [];
    }),
    ...(uhdf?.nodes ?? []).map(({ module, node }) => [`the module ${module}`, placeOf(node, 'moduleName')] as const),
  ];
  return new Map(entries.map(([what, place]) => [what, inTree(found, place)]));
}
