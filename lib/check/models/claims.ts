import { child, descendants, type HcsNode, number, pathOf, text, visible } from '../../hcs/tree.js';
import { nameOf } from '../../hcs/view.js';
import { hex } from '../../names.js';
import type { Place } from '../../text.js';
import { type DeviceNode, placeOf, type Tree } from '../hosts.js';
import type { Rule } from '../rules.js';
import { chipNode, sensorType } from './sensor.js';
import { boardFinder, isTouchChip } from './touch.js';

interface Claim {
  /** Such as `GPIO 13`. */
  what: string;
  /** The line, or the bus and the address. */
  numbers: number[];
  place: Place;
  device: DeviceNode;
  /** Claims with one of these in common are of one chip, or of chips that are fitted in turn. */
  sharing: unknown[];
}

// A bus's clock and data lines are left out, since every chip on the bus names them.
const PIN = /^(gpio|gpioId|gpioIrq\d|gpio(Clk|DT|SW)|(rst|reset|int|irq|power|enable)Gpio)$/;

// Likely pins, in the light model and in vendors' own drivers.
const LIKELY_PIN = /^(bus[RGB]Num|gpioNum|\w*(Gpio|_gpio|GpioNum|GpioId))$/;

/** The pins and I2C addresses that the nodes use. With `isWary`, also the numbers that are only likely to be pins. */
export function claimsOf(nodes: DeviceNode[], isWary = false): { pins: Claim[]; addresses: Claim[] } {
  // Several nodes may share a configuration, and a board may keep alternatives that are loaded on request.
  const owners = [...new Map(nodes.filter(({ preload }) => preload !== 2).map((each) => [each.config, each])).values()];
  const boardOf = boardFinder(nodes);
  const vibrators = isWary ? owners.filter(({ module }) => module.includes('VIBRATOR')).flatMap(vibratorClaims) : [];
  const [pins = [], addresses = []] = [1, 2].map((count) =>
    vibrators.filter(({ numbers }) => numbers.length === count),
  );
  return {
    pins: [...owners.flatMap((device) => pinsOf(device, isWary)), ...pins],
    addresses: [...owners.flatMap((device) => addressOf(device, boardOf(device.config)) ?? []), ...addresses],
  };
}

// busNum is an I2C bus for busType 0, and a pin for 1.
function vibratorClaims(device: DeviceNode): Claim[] {
  return (device.config ? descendants(device.config) : []).flatMap((node) => {
    const [type, bus, address = 0] = ['busType', 'busNum', 'busAddr'].map((name) => number(node, name));
    if (bus === undefined || type === undefined) return [];
    return [
      {
        what: pathOf(node),
        numbers: type === 0 ? [bus, address] : [bus],
        place: placeOf(node, 'busNum'),
        device,
        sharing: [],
      },
    ];
  });
}

/** Pins and I2C addresses that two devices claim. */
export function checkClaims(nodes: DeviceNode[], tree: Tree): void {
  const { pins, addresses } = claimsOf(nodes);
  report('duplicate-pin', pins, 'each driver changes it under the other', tree);
  report('duplicate-address', addresses, 'each driver talks to the chip of the other', tree);
}

function report(rule: Rule, claims: Claim[], outcome: string, tree: Tree): void {
  const firsts = new Map<string, Claim>();
  for (const claim of claims) {
    const first = firsts.get(claim.what) ?? claim;
    firsts.set(claim.what, first);
    if (first === claim || first.sharing.some((each) => each !== undefined && claim.sharing.includes(each))) continue;
    const message = `${first.device.module} has ${claim.what} too, at ${nameOf(first.place)}: ${outcome}`;
    tree.report.add(rule, claim.place, message, 'Correct one of the two, from the schematic.');
  }
}

function pinsOf(device: DeviceNode, isWary: boolean): Claim[] {
  const { config, module } = device;
  if (!config) return [];
  return descendants(config).flatMap((node) =>
    visible(node).flatMap(({ name, last }): Claim[] => {
      // Elsewhere gpioNum is a count.
      const isLikely = isWary && LIKELY_PIN.test(name) && !/gpio/i.test(module);
      const isPin = isLikely || PIN.test(name) || (name === 'gpioNum' && /^HDF_(KEY|INFRARED)$/.test(module));
      const pin = isPin && isInUse(node, name) ? number(node, name, 16) : undefined;
      // A 0 from a template stands for no pin, as does the largest number.
      if (pin === undefined || pin === 0xffff || (pin === 0 && (last.how === 'inherit' || name !== 'gpio'))) return [];
      // A Hall switch with one output names it twice.
      const use = `${pathOf(config)}.${name.replace(/^gpioIrq\d/, 'gpioIrq')}`;
      return [{ what: `GPIO ${pin}`, numbers: [pin], place: placeOf(node, name), device, sharing: [use] }];
    }),
  );
}

function isInUse(node: HcsNode, name: string): boolean {
  if (name.startsWith('gpioIrq')) return number(node, 'busType') === 2;
  return (number(node, 'powerType') ?? number(node, 'resetType')) !== 0;
}

function addressOf(device: DeviceNode, board: HcsNode | undefined): Claim | undefined {
  const { config } = device;
  const claim = (bus: number | undefined, node: HcsNode | undefined, name: string, ...sharing: unknown[]) => {
    const address = number(node, name);
    if (bus === undefined || !node || !address) return undefined;
    return {
      what: `address ${hex(address)} on I2C ${bus}`,
      numbers: [bus, address],
      place: placeOf(node, name),
      device,
      sharing: [config, ...sharing],
    };
  };
  const type = sensorType(device);
  if (type) {
    const bus = child(chipNode(config), 'sensorBusConfig');
    // A generated chip without an id has its name only as the vendor's.
    const chip = device.module.startsWith('BOARD_SENSOR_')
      ? text(child(config, 'sensorInfo'), 'vendorName')
      : text(child(config, 'sensorIdAttr'), 'chipName');
    const model = /^HDF_SENSOR_[A-Z]+_(.+)/.exec(device.module)?.[1];
    return number(bus, 'busType') === 0
      ? claim(number(bus, 'busNum'), bus, 'busAddr', chip || undefined, model, type)
      : undefined;
  }
  if (isTouchChip(device)) {
    return number(config, 'busType') === 0
      ? claim(number(child(board, 'busConfig'), 'busNum'), config, 'deviceAddr', board)
      : undefined;
  }
  const i2c = child(config, 'i2c');
  return claim(number(i2c, 'bus'), i2c, 'address');
}
