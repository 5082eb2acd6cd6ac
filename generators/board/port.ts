import type { Bus, PortContext } from '../../lib/contribution.js';
import { Folder } from '../../lib/folder.js';
import type { Plan } from '../../lib/plan.js';
import { RELEASES } from '../../lib/releases.js';
import { KINDS } from '../kinds.js';
import { boardPart } from './bundles.js';
import { linuxBuses } from './buses.js';
import { claimI2c, claimPin, claimSpi } from './claims.js';
import { client, kernelDriver, kernelHcs } from './drivers.js';
import type { Description } from './settings.js';

/** A description with everything that follows from it. */
export interface Port extends PortContext {
  description: Description;
  /** The value of `hardware=`. */
  hardware: string;
  /** Where the build leaves its images, from the root of the tree. */
  images: string;
  /** The kernel image's file name. */
  image: string;
  /** The folder of the kernel's `hdf.hcs`, from the product's. */
  kernelConfig: string;
}

/** Works out the folders and the defaults that depend on other keys. */
export function resolvePort(description: Description, release = RELEASES[description.release]): Port {
  const { product, board, soc, cpu, license } = description;
  const isSmall = description.system === 'small';
  const arch = isSmall ? 'arm' : cpu.arch;
  // The loader requires product_<name> and device_<name> of a port that is in none of its whitelists.
  const folder = (parent: string, prefix: string, { vendor, name }: { vendor: string; name: string }) =>
    new Folder({
      path: `${parent}/${vendor}/${name}`,
      vendor,
      name,
      part: `${prefix}_${name}`,
      licence: { ...license, holder: license.holder ?? vendor },
    });
  const port: Port = {
    description,
    release,
    system: description.system,
    kernel: description.kernel.version ?? release.kernels[0],
    product: folder('vendor', 'product', product),
    board: folder('device/board', 'device', board),
    soc: folder('device/soc', 'soc', soc),
    arch,
    userland: cpu.userland ?? arch,
    hardware: description.boot.hardware ?? soc.name,
    images: `out/${board.name}/packages/phone/images`,
    image: cpu.arch === 'arm' ? 'zImage' : 'Image',
    kernelConfig: isSmall ? 'hdf_config' : 'hdf_config/khdf',
    buses: allBuses(description),
    liteos: isSmall ? description.liteos : undefined,
    claimPin: (...args) => claimPin(port, ...args),
    claimI2c: (...args) => claimI2c(port, ...args),
    claimSpi: (...args) => claimSpi(port, ...args),
    kernelDriver: (...args) => kernelDriver(port, ...args),
    kernelHcs: (...args) => kernelHcs(port, ...args),
    client: (...args) => client(port, ...args),
    boardPart: (part) => boardPart(port, part),
  };
  return port;
}

function allBuses({ system, buses, devices }: Description): Bus[] {
  const native = devices.flatMap(
    (device, index) => KINDS.find(({ name }) => name === device.kind)?.provides?.(device, ['devices', index]) ?? [],
  );
  // buses.gpio is on by default, and a small system with a GPIO controller of its own has no other.
  const isReplaced = (bus: Bus) =>
    system === 'small' && bus.name === 'gpio' && native.some(({ name }) => name === 'gpio');
  return [...linuxBuses(buses).filter((bus) => !isReplaced(bus)), ...native];
}

/** The paths of a port's three folders. */
export function folderPaths({ product, board, soc }: Port): Plan['folders'] {
  return { product: product.path, board: board.path, soc: soc.path };
}
