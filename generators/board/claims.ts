import { hasUpstreamAdapter, isAdapted } from '../../lib/adapters.js';
import type { Bus, Contribution, PortContext } from '../../lib/contribution.js';
import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { hex } from '../../lib/names.js';
import { pinHelp, pinName, pinNumber } from '../../lib/pins.js';
import { busIds, findBus } from '../../lib/platform.js';
import type { Port } from './port.js';

/** See `PortContext.claimPin`. */
export function claimPin(
  port: Port,
  ...[pin, path, use]: Parameters<PortContext['claimPin']>
): ReturnType<PortContext['claimPin']> {
  const { soc } = port;
  const refused = (problem: Omit<KeyProblem, 'path'>) => ({
    line: 0,
    label: '',
    claim: { problems: [{ path, ...problem }] },
  });
  const kernel = port.system === 'standard' ? port.kernel : undefined;
  const line = pinNumber(soc, pin, kernel);
  if (line === undefined) return refused({ message: `"${pin}" is not a pin of this SoC`, help: pinHelp(soc) });
  const controllers = port.buses.filter(({ name }) => name === 'gpio');
  if (controllers.length === 0)
    return refused(
      port.existing
        ? {
            message: 'needs GPIO, and the port has no node for it',
            help: "Add the node of a GPIO driver to the port's HCS first.",
          }
        : { message: 'needs GPIO, which is switched off', help: 'Set buses.gpio to true.' },
    );
  const owners = controllers.filter(({ id, count = Infinity }) => line >= id && line < id + count);
  if (owners.length === 0) {
    const help = 'Add a device of kind controller whose GPIO lines include it.';
    return refused({ message: `no GPIO controller has line ${line}`, help });
  }
  const label = pinName(soc, line, kernel) ?? `GPIO ${line}`;
  const linux = owners.every((owner) => isAdapted(owner, port)) ? `gpio-${line}` : undefined;
  return { line, label, claim: { claims: [{ what: label, path }], resources: [{ name: label, linux, use }] } };
}

/** See `PortContext.claimI2c`. */
export function claimI2c(
  port: Port,
  ...[{ bus, address }, path, use]: Parameters<PortContext['claimI2c']>
): Contribution {
  const controller = findBus(port.buses, 'i2c', bus);
  if (!controller) return undeclared(port, 'i2c', bus, path);
  const name = `I2C ${bus} address ${hex(address)}`;
  const linux = isAdapted(controller, port) ? `${bus}-${address.toString(16).padStart(4, '0')}` : undefined;
  return { claims: [{ what: name, path: [...path, 'address'] }], resources: [{ name, linux, use }] };
}

/** See `PortContext.claimSpi`. */
export function claimSpi(
  port: Port,
  ...[{ bus, chipSelect }, path, use]: Parameters<PortContext['claimSpi']>
): Contribution {
  const controller = findBus(port.buses, 'spi', bus);
  if (!controller) return undeclared(port, 'spi', bus, path);
  const { count = 1 } = controller;
  const at = [...path, 'chipSelect'];
  if (chipSelect >= count) {
    const help = `Use a number below ${count}, or give ${controller.path.join('.')} more chip selects.`;
    return { problems: [{ path: at, message: `SPI ${bus} has no chip select ${chipSelect}`, help }] };
  }
  const name = `SPI ${bus} chip select ${chipSelect}`;
  const linux = isAdapted(controller, port) ? `spi${bus}.${chipSelect}` : undefined;
  const unreachable = {
    path: at,
    message: "upstream's Linux SPI adapter opens only chip select 0",
    help: 'Use that one, or patch SpiDevCreat in spi_adapter.c to set dev->csNum to cntlr->curCs.',
  };
  return {
    claims: [{ what: name, path: at }],
    resources: [{ name, linux, use }],
    warnings: hasUpstreamAdapter(controller, port) && chipSelect > 0 ? [unreachable] : [],
  };
}

function undeclared({ buses, existing }: Port, name: Bus['name'], id: number, path: KeyPath): Contribution {
  const others = busIds(buses, name);
  const remedy = existing ? `Add the node of its driver to the port's HCS` : `Add ${id} to buses.${name}`;
  const help = `${remedy}${others.length > 0 ? `, or use one of ${others.join(', ')}` : ''}.`;
  return { problems: [{ path: [...path, 'bus'], message: `${name.toUpperCase()} ${id} is not a declared bus`, help }] };
}
