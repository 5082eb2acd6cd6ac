import type { Contribution, KernelDriver } from '../../lib/contribution.js';
import type { KeyPath } from '../../lib/errors.js';
import { enable, ROOT_FROM_KERNEL } from '../../lib/kconfig.js';
import type { Port } from './port.js';

/** See `PortContext.kernelDriver`. In a hand-written port the driver is built whatever the configuration. */
export function kernelDriver({ system, existing }: Port, driver: KernelDriver, path: KeyPath): Contribution {
  const { owner, name, symbol, needs, options = [], concern = 'drivers' } = driver;
  const chosen = options.filter(({ isOn }) => isOn);
  const own = [symbol, ...chosen.map((each) => each.symbol)];
  const hasSymbol = !existing || driver.isTestedUpstream === true;
  const wiring = existing
    ? { gate: undefined, defines: chosen, siblings: `${ROOT_FROM_KERNEL}/${owner.path}/drivers` }
    : { gate: symbol, defines: [], siblings: 'drivers/hdf_port' };
  // A hand-written port may have the node of a bus that it does not build. A Makefile can test for that.
  const linked = existing && system === 'small' ? chosen.flatMap(({ links }) => links ?? []) : [];
  const data = { includes: [], uses: [], condition: undefined, ...driver, options, ...wiring };
  const file = (base: string) => owner.kernelFile(`drivers/${name}/${base}`, `board/drivers/${base}`, data);
  const build = file(system === 'small' ? 'BUILD.gn' : 'Makefile');
  return {
    files: hasSymbol ? [file('Kconfig'), build] : [build],
    symbols: enable(concern, path, ...needs, ...own, ...linked),
    absentSymbols: hasSymbol ? [] : own,
    modules: [`//${owner.path}/drivers/${name}`],
  };
}

/** See `PortContext.kernelHcs`. */
export function kernelHcs(
  { product, kernelConfig, existing }: Port,
  ...[wanted, template, data]: Parameters<Port['kernelHcs']>
): ReturnType<Port['kernelHcs']> {
  const name = existing?.hasFile(`${kernelConfig}/${wanted}`) ? wanted.replace(/[^/]+$/, 'board_$&') : wanted;
  const file = product.file(`${kernelConfig}/${name}`, template, data);
  return { path: file.path, hcs: { files: [file], includes: [{ mode: 'khdf', file: name }] } };
}

/**
 * See `PortContext.client`. It has a folder of its own, since LiteOS-A's templates take over a driver's BUILD.gn. It is
 * a part too: a part installs only its own targets, and the board's cannot list what only some products have.
 */
export function client(port: Port, driver: string, name: string): ReturnType<Port['client']> {
  const { board, system } = port;
  const folder = `drivers/${driver}/client`;
  const { name: part, part: declared } = port.boardPart({
    folder,
    name: `${board.part}_${name}`,
    summary: `The ${name} command`,
    uses: ['hdf_core'],
    targets: [name],
  });
  const build = board.file(`${folder}/BUILD.gn`, 'board/drivers/client/BUILD.gn', { name, system, part });
  return {
    // LiteOS-A's shell takes any other first word for a command of the kernel's.
    command: `${system === 'small' ? 'exec ' : '/vendor'}/bin/${name}`,
    build: { ...declared, files: [build, ...(declared.files ?? [])] },
  };
}
