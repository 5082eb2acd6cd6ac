import type { Contribution, KernelDriver } from '../../lib/contribution.js';
import type { KeyPath } from '../../lib/errors.js';
import { enable } from '../../lib/kconfig.js';
import type { Port } from './port.js';

/** See `PortContext.kernelDriver`. */
export function kernelDriver({ system }: Port, driver: KernelDriver, path: KeyPath): Contribution {
  const { owner, name, symbol, needs } = driver;
  const file = (base: string) =>
    owner.kernelFile(`drivers/${name}/${base}`, `board/drivers/${base}`, { includes: [], uses: [], ...driver });
  return {
    files: [file('Kconfig'), file(system === 'small' ? 'BUILD.gn' : 'Makefile')],
    symbols: enable('drivers', path, ...needs, symbol),
    modules: [`//${owner.path}/drivers/${name}`],
  };
}

/** See `PortContext.kernelHcs`. */
export function kernelHcs(
  { product, kernelConfig }: Port,
  ...[name, template, data]: Parameters<Port['kernelHcs']>
): ReturnType<Port['kernelHcs']> {
  const file = product.file(`${kernelConfig}/${name}`, template, data);
  return { path: file.path, hcs: { files: [file], includes: [{ mode: 'khdf', file: name }] } };
}

/** See `PortContext.client`. It has a folder of its own, since LiteOS-A's templates take over a driver's BUILD.gn. */
export function client({ board, system }: Port, driver: string, name: string): ReturnType<Port['client']> {
  const folder = `drivers/${driver}/client`;
  return {
    // LiteOS-A's shell takes any other first word for a command of the kernel's.
    command: `${system === 'small' ? 'exec ' : '/vendor'}/bin/${name}`,
    build: {
      files: [board.file(`${folder}/BUILD.gn`, 'board/drivers/client/BUILD.gn', { name, system })],
      targets: [`//${board.path}/${folder}:${name}`],
    },
  };
}
