import { attribute, child, type HcsNode, number, text, visible } from '../../hcs/tree.js';
import { quote } from '../../text.js';
import { type DeviceNode, forNode, placeOf, type Tree } from '../hosts.js';
import { checkNeeds, each, type Needs } from './required.js';

const BASE: Needs = {
  sensorInfo: {
    ...each('sensorName vendorName firmwareVersion hardwareVersion', 'string'),
    ...each('sensorTypeId sensorId', 16),
    ...each('maxRange accuracy power', 32),
    ...each('minDelay maxDelay', 64),
  },
  sensorBusConfig: each('busType regBigEndian', 8),
  sensorIdAttr: { chipName: 'string', chipIdRegister: 16, chipIdValue: 16 },
};
// By busType: I2C, SPI, GPIO.
const BUS: Needs[] = [
  each('busNum busAddr regWidth', 16),
  { ...each('busNum busAddr', 32), spiBusCfg: { maxSpeedHz: 32, mode: 16, transferMode: 8, bitsPerWord: 8 } },
  each('gpioIrq1 gpioIrq2', 32),
];
const LONGEST = { sensorName: 31, vendorName: 31, firmwareVersion: 15, hardwareVersion: 15 };
const GROUPS = ['initSeqConfig', 'enableSeqConfig', 'disableSeqConfig'];
// By sensorTypeId, for a module that is not named after its type.
const TYPES: Partial<Record<number, string>> = { 1: 'ACCEL', 2: 'GYRO', 5: 'ALS', 6: 'MAGNETIC', 8: 'BAROMETER' };
const NAMED = /^HDF_SENSOR_(ACCEL|ALS|BAROMETER|GAS|GYRO|HALL|HUMIDITY|MAGNETIC|PEDOMETER|PROXIMITY|TEMPERATURE)_/;
const FAILS = "the chip's driver fails to start";

/** The type of sensor that a node is a chip of, `?` if that is unknown, or undefined if it is none. */
export function sensorType({ module, config }: DeviceNode): string | undefined {
  const named = NAMED.exec(module)?.[1];
  // Upstream's type drivers read no configuration, whatever their node names.
  if (named || /^HDF_SENSOR_([A-Z]+|MGR_AP|PPG_\w+)$/.test(module) || !child(config, 'sensorBusConfig')) return named;
  return TYPES[number(child(config, 'sensorInfo'), 'sensorTypeId') ?? 0] ?? '?';
}

/** The configuration of each sensor chip. */
export function checkSensors(nodes: DeviceNode[], whole: Tree): void {
  for (const device of nodes) {
    const { config } = device;
    const type = sensorType(device);
    if (!config || !type) continue;
    const tree = forNode(whole, device);
    for (const [name, needs] of Object.entries(BASE)) {
      // The parser passes over a missing node, but not over a missing attribute.
      if (child(config, name)) checkNeeds(config, { [name]: needs }, tree, 'sensor-config', FAILS);
      // Upstream's humidity and temperature chips have no id.
      else if (name !== 'sensorIdAttr' || !['HUMIDITY', 'TEMPERATURE'].includes(type))
        checkNeeds(config, { [name]: {} }, tree, 'sensor-config', 'its values stay zero, without a word', 'warning');
    }
    const bus = child(config, 'sensorBusConfig');
    checkNeeds(bus, BUS[number(bus, 'busType') ?? -1] ?? {}, tree, 'sensor-config', FAILS);
    checkLengths(child(config, 'sensorInfo'), tree);
    if (['ACCEL', 'GYRO', 'MAGNETIC', 'GAS'].includes(type))
      checkNeeds(config, { sensorDirection: { direction: 32, convert: [32, 6] } }, tree, 'sensor-config', FAILS);
    if (type !== 'HALL' && type !== '?') {
      checkNeeds(config, { sensorRegConfig: {} }, tree, 'sensor-config', FAILS);
      checkGroups(child(config, 'sensorRegConfig'), tree);
    }
  }
}

function checkLengths(info: HcsNode | undefined, { report }: Tree): void {
  for (const [name, most] of Object.entries(LONGEST)) {
    if (info && (text(info, name)?.length ?? 0) > most)
      report.add('sensor-config', placeOf(info, name), `${name} is longer than ${most} bytes: ${FAILS}`, 'Shorten it.');
  }
}

function checkGroups(groups: HcsNode | undefined, { report }: Tree): void {
  for (const { name, place } of visible(groups).filter(({ type }) => type === 'attribute')) {
    const rows = attribute(groups, name)?.value;
    if (!GROUPS.includes(name))
      report.add('sensor-config', place, `${quote(name)} is no register group: ${FAILS}`, `Use ${GROUPS.join(', ')}.`);
    else if (
      rows?.type === 'array' &&
      (rows.items.length > 100 || rows.items.some((item) => item.type !== 'number' || item.bits > 16))
    ) {
      const message = `${name} has more than ten rows, or a value beyond 16 bits: none of it is written, without a word`;
      report.add('sensor-config', place, message, 'Keep to ten rows of ten 16-bit numbers.');
    } else if (rows?.type === 'array' && rows.items.length % 10 !== 0) {
      const message = `${name} has ${rows.items.length} numbers, and is read in rows of 10: the rows slip, or the last is lost`;
      report.add('sensor-config', place, message, 'Complete each row.', 'warning');
    }
  }
}
