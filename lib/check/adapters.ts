import path from 'node:path';
import { ADAPTERS_FOLDER } from '../adapters.js';
import { type DeviceNode, placeOf } from './hosts.js';
import type { Context, Product } from './product.js';
import type { DriverSources } from './sources.js';

const BUS_OF_MODULE: Partial<Record<string, string>> = {
  linux_adc_adapter: 'adc',
  HDF_PLATFORM_PWM: 'pwm',
  HDF_PLATFORM_SPI: 'spi',
  HDF_PLATFORM_UART: 'uart',
  HDF_PLATFORM_WATCHDOG: 'watchdog',
};

/** Device nodes for an adapter of upstream's that the board leaves out, and has nothing in place of. */
export function checkAdapters(
  nodes: DeviceNode[],
  product: Product,
  { workspace, report }: Context,
  sources: DriverSources,
): void {
  if (product.boardFolder === undefined) return;
  const file = path.join('drivers', ADAPTERS_FOLDER, 'hdf.mk');
  const rules = workspace.read(path.join(product.boardFolder, file))?.raw ?? '';
  for (const { node, module } of nodes) {
    const bus = BUS_OF_MODULE[module];
    if (bus === undefined || !new RegExp(String.raw`^(\./)?${bus}\w*_adapter- :=`, 'm').test(rules)) continue;
    if (sources.isInPort(module, product)) continue;
    const message = `the board's ${file} leaves upstream's ${module} out, and the port has none of its own: the node fails to load, with error -207`;
    const help = `Declare the controller under buses.${bus} in the description, and generate again.`;
    report.add('unknown-module', placeOf(node, 'moduleName'), message, help);
  }
}
