import path from 'node:path';
import type { Contribution, PortContext } from '../../lib/contribution.js';
import type { KeyPath } from '../../lib/errors.js';
import { pascal, snake, upper } from '../../lib/names.js';
import { busLabel } from '../../lib/platform.js';
import { BUSES } from './buses.js';
import { coreIncludes } from './cores.js';
import { comment, functionsOf } from './functions.js';
import type { Controller } from './settings.js';

const SHARED = 'controller';
const SHARED_SYMBOL = 'DRIVERS_HDF_SOC_CONTROLLER';

/** The names of a device's driver. They include the bus, so that they mean the same to every product on the SoC. */
export function namesOf({ name, bus }: Controller) {
  const stem = snake(name).startsWith(snake(bus)) ? snake(name) : snake(`${bus}_${name}`);
  return { stem, folder: `controller_${stem}`, module: `SOC_${upper(stem)}`, global: `g_soc${pascal(stem)}` };
}

/** What all controller drivers have in common: HCS, registers, the interrupt and the life cycle. */
export function sharedDriver(port: PortContext, at: KeyPath): Contribution[] {
  const { soc } = port;
  const sources = ['soc_controller.c', `soc_controller_${port.system === 'small' ? 'liteos' : 'linux'}.c`];
  const driver = {
    owner: soc,
    name: SHARED,
    symbol: SHARED_SYMBOL,
    prompt: "What the SoC's HDF controller drivers share",
    needs: ['DRIVERS_HDF_PLATFORM'],
    sources,
  };
  const files = ['soc_controller.h', 'soc_controller_os.h', ...sources];
  return [
    { files: files.map((file) => soc.kernelFile(`drivers/${SHARED}/${file}`, `controller/${file}`)) },
    port.kernelDriver(driver, at),
  ];
}

/** A device's own driver, and the path of the file that is left to write. */
export function ownDriver(
  device: Controller,
  port: PortContext,
  at: KeyPath,
): { chip: string; driver: Contribution[] } {
  const { bus } = device;
  const { table, header, members, registration = bus } = BUSES[bus];
  const names = namesOf(device);
  const { stem, folder, module, global } = names;
  const type = `Soc${pascal(bus)}`;
  const data = {
    ...names,
    bus,
    type,
    table,
    members,
    registration,
    comment,
    title: busLabel(bus),
    header: path.posix.basename(header),
    functions: functionsOf(table, type),
  };
  const file = (name: string, template: string) =>
    port.soc.kernelFile(`drivers/${folder}/${name}`, `controller/${template}`, data);
  const chip = file(`${stem}_chip.c`, 'bus_chip.c');
  const build = {
    owner: port.soc,
    name: folder,
    symbol: `DRIVERS_HDF_${module}`,
    prompt: `HDF driver for the SoC's ${busLabel(bus)} controllers (${stem})`,
    // Not the core's symbol, which differs between the products that share this file.
    needs: [SHARED_SYMBOL],
    sources: [`${stem}_chip.c`, `${stem}_driver.c`],
    includes: coreIncludes(bus),
    uses: [SHARED],
  };
  return {
    chip: chip.path,
    driver: [
      {
        files: [chip, file(`${stem}_driver.c`, 'bus_driver.c'), file(`soc_${stem}.h`, 'soc_bus.h')],
        claims: [{ what: `the C name ${global}`, path: [...at, 'name'] }],
      },
      port.kernelDriver(build, at),
    ],
  };
}
