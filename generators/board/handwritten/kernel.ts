import fs from 'node:fs';
import path from 'node:path';
import { kernelConfigs } from '../../../lib/check/kernel.js';
import type { PlannedFile } from '../../../lib/folder.js';
import { assign } from '../../../lib/gn/layout.js';
import type { Graft } from '../../../lib/graft/graft.js';
import { commonest } from '../../../lib/lists.js';
import type { Survey } from '../../../lib/handwritten/survey.js';
import type { PortTree } from '../../../lib/handwritten/trees.js';
import { ROOT_FROM_KERNEL, type SymbolRequest, withParents } from '../../../lib/kconfig.js';
import type { Wiring } from './wiring.js';

/** Builds the drivers from where upstream builds the product's HCS: the one place in the port that every kernel reads. */
export function wireDrivers({ folder, real, kernelConfig, isLiteOs }: Survey, labels: readonly string[]): Wiring {
  const from = (place: string, label: string) => path.posix.relative(`/${folder}/${place}`, label.slice(1));
  if (isLiteOs) {
    const statement = (label: string) => assign('deps', [from(kernelConfig, label)]).replace('deps =', 'deps +=');
    const lines = (label: string) => statement(label).replaceAll('\n  ', '\n').split('\n');
    const file = `${kernelConfig}/BUILD.gn`;
    return { grafts: labels.map((label) => ({ type: 'statement', file, group: 'hdf_config', lines: lines(label) })) };
  }
  // With CONFIG_DRIVERS_HDF_TEST, as in rk3568 and the ports copied from it, Kbuild reads the second in place of the first.
  const test = `${kernelConfig}/hdf_test`;
  const places = [kernelConfig, ...(fs.existsSync(path.join(real, test, 'Makefile')) ? [test] : [])];
  const grafts = places.flatMap((place) =>
    labels.map((label): Graft => ({
      type: 'statement',
      file: `${place}/Makefile`,
      lines: [`obj-$(CONFIG_DRIVERS_HDF) += ${from(place, label)}/`],
    })),
  );
  return { grafts };
}

/** The kernel's configuration is mostly in an upstream repository, and is shared by products, so it is left to the user. */
export function wireSymbols(
  port: Survey,
  tree: PortTree,
  wanted: readonly SymbolRequest[],
  files: readonly PlannedFile[],
): Wiring {
  const { product, context, sources, isLiteOs, kernel, root } = port;
  const configs = wanted.length > 0 ? kernelConfigs(product, context, sources) : [];
  const isOn = (symbol: string) => configs.map((settings) => settings.get(symbol)?.isOn);
  // Ports list much that they do not build, but hardly these two.
  const buses = tree.nodes
    .flatMap(({ driver }) => driver?.symbols ?? [])
    .filter((each) => /_PLATFORM_(GPIO|I2C)$/.test(each));
  const implied = ['DRIVERS_HDF', ...(buses.length > 0 ? ['DRIVERS_HDF_PLATFORM', ...buses] : [])];
  const isLacking = ({ symbol, value, neededBy }: SymbolRequest) => {
    // A defconfig leaves out what is on by default, as Linux's own subsystems mostly are.
    if (neededBy !== undefined && !symbol.startsWith('DRIVERS_HDF_')) return isOn(symbol).includes(false);
    if (configs.length === 0 || !['y', 'n'].includes(value)) return !implied.includes(symbol);
    return isOn(symbol).some((state = false) => state !== (value === 'y'));
  };
  const prefix = isLiteOs ? 'LOSCFG' : 'CONFIG';
  const lines = withParents(wanted, isLiteOs ? 'liteos' : kernel)
    .filter(isLacking)
    .map(({ symbol, value }) => (value === 'n' ? `# ${prefix}_${symbol} is not set` : `${prefix}_${symbol}=${value}`));
  const settings = lines.length > 0 ? configs[0]?.values() : undefined;
  const places = [...(settings ?? [])].flatMap(({ place }) => place?.file.path ?? []);
  const own = commonest(places.filter((file) => !/\/(base_defconfig|type\/\w+)$/.test(file)));
  const text =
    own === undefined ? "Make sure that the kernel's configuration has:" : `Set in ${path.relative(root, own)}:`;

  const kconfigs = files.filter((file) => file.path.endsWith('/Kconfig'));
  const source = {
    text: isLiteOs
      ? "Add to the board's Kconfig:"
      : "Add to the kernel's drivers/Kconfig, through the port's kernel patch:",
    lines: kconfigs.map((file) => `source "${isLiteOs ? '../..' : ROOT_FROM_KERNEL}/${file.path}"`),
  };
  return { instructions: [source, { text, lines: [...new Set(lines)] }].filter((each) => each.lines.length > 0) };
}
