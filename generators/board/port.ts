import type { Contribution, PortContext } from '../../lib/contribution.js';
import { Folder } from '../../lib/folder.js';
import { hex } from '../../lib/names.js';
import { pinHelp, pinName, pinNumber } from '../../lib/pins.js';
import type { Plan } from '../../lib/plan.js';
import { RELEASES } from '../../lib/releases.js';
import { boardPart } from './hardware.js';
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
}

/** Works out the folders and the defaults that depend on other keys. */
export function resolvePort(description: Description): Port {
  const { product, board, soc, cpu, license } = description;
  const release = RELEASES[description.release];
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
    kernel: description.kernel.version ?? release.kernels[0],
    product: folder('vendor', 'product', product),
    board: folder('device/board', 'device', board),
    soc: folder('device/soc', 'soc', soc),
    arch: cpu.arch,
    userland: cpu.userland ?? cpu.arch,
    hardware: description.boot.hardware ?? soc.name,
    images: `out/${board.name}/packages/phone/images`,
    image: cpu.arch === 'arm' ? 'zImage' : 'Image',
    claimPin: (...args) => claimPin(description, ...args),
    claimI2c: (...args) => claimI2c(description, ...args),
    boardPart: (part) => boardPart(port, part),
  };
  return port;
}

/** The paths of a port's three folders. */
export function folderPaths({ product, board, soc }: Port): Plan['folders'] {
  return { product: product.path, board: board.path, soc: soc.path };
}

function claimPin(
  { soc, buses }: Description,
  ...[pin, path, use]: Parameters<PortContext['claimPin']>
): ReturnType<PortContext['claimPin']> {
  const line = pinNumber(soc.vendor, pin);
  if (line === undefined || !buses.gpio) {
    const problem = buses.gpio
      ? { path, message: `"${pin}" is not a pin of this SoC`, help: pinHelp(soc.vendor) }
      : { path, message: 'needs GPIO, which is switched off', help: 'Set buses.gpio to true.' };
    return { line: 0, label: '', claim: { problems: [problem] } };
  }
  const label = pinName(soc.vendor, line) ?? `GPIO ${line}`;
  return {
    line,
    label,
    claim: { claims: [{ what: label, path }], resources: [{ name: label, linux: `gpio-${line}`, use }] },
  };
}

function claimI2c(
  { buses }: Description,
  ...[{ bus, address }, path, use]: Parameters<PortContext['claimI2c']>
): Contribution {
  if (!buses.i2c.includes(bus)) {
    const help = `Add ${bus} to buses.i2c${buses.i2c.length > 0 ? `, or use one of ${buses.i2c.join(', ')}` : ''}.`;
    return { problems: [{ path: [...path, 'bus'], message: `I2C ${bus} is not a declared bus`, help }] };
  }
  const name = `I2C ${bus} address ${hex(address)}`;
  return {
    claims: [{ what: name, path: [...path, 'address'] }],
    resources: [{ name, linux: `${bus}-${address.toString(16).padStart(4, '0')}`, use }],
  };
}
