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
const WITH_AXES: Needs = { sensorDirection: { direction: 32, convert: [32, 6] }, sensorRegConfig: {} };
// What a type driver reads besides, where that is not just sensorRegConfig.
const OWN: Partial<Record<string, Needs>> = {
  ACCEL: WITH_AXES,
  GYRO: WITH_AXES,
  MAGNETIC: WITH_AXES,
  GAS: WITH_AXES,
  ALS: { sensorRegConfig: {}, extendAlsRegConfig: {} },
  HALL: { hallDelayedConfig: { delayedTime: 32 } },
  PPG: { ppgPinConfig: {} },
  '?': {},
};
const LONGEST = { sensorName: 31, vendorName: 31, firmwareVersion: 15, hardwareVersion: 15 };
const GROUPS = ['initSeqConfig', 'enableSeqConfig', 'disableSeqConfig'];
// By sensorTypeId, for a module that is not named after its type.
const TYPES: Partial<Record<number, string>> = {
  1: 'ACCEL',
  2: 'GYRO',
  3: 'PPG',
  5: 'ALS',
  6: 'MAGNETIC',
  8: 'BAROMETER',
  9: 'TEMPERATURE',
  10: 'HALL',
  12: 'PROXIMITY',
  13: 'HUMIDITY',
  266: 'PEDOMETER',
};
const NAMED = /^HDF_SENSOR_(ACCEL|ALS|BAROMETER|GAS|GYRO|HALL|HUMIDITY|MAGNETIC|PEDOMETER|PROXIMITY|TEMPERATURE)_/;
// The busType with which a generated port hides a chip from upstream's probe. Its bus is then in chipConfig.
const NO_BUS = 255;
const FAILS = "the chip's driver fails to start";

/** The type of sensor that a node is a chip of, `?` if that is unknown, or undefined if it is none. */
export function sensorType({ module, config }: DeviceNode): string | undefined {
  const named = NAMED.exec(module)?.[1];
  // Upstream's type drivers read no configuration, whatever their node names.
  if (named || /^HDF_SENSOR_([A-Z]+|MGR_AP|PPG_\w+)$/.test(module) || !child(config, 'sensorBusConfig')) return named;
  return TYPES[number(child(config, 'sensorInfo'), 'sensorTypeId') ?? 0] ?? '?';
}

/** The node that has a chip's own bus and id. */
export function chipNode(config: HcsNode | undefined): HcsNode | undefined {
  return number(child(config, 'sensorBusConfig'), 'busType') === NO_BUS ? child(config, 'chipConfig') : config;
}

/** The configuration of each sensor chip. */
export function checkSensors(nodes: DeviceNode[], whole: Tree): void {
  for (const device of nodes) {
    const { config } = device;
    const type = sensorType(device);
    if (!config || !type) continue;
    const tree = forNode(whole, device);
    const chip = chipNode(config) ?? config;
    // Upstream's humidity and temperature chips have no id, and a hidden chip needs none.
    const mayLackId = chip !== config || ['HUMIDITY', 'TEMPERATURE', 'PPG'].includes(type);
    for (const [name, needs] of Object.entries(BASE)) {
      const parent = name === 'sensorInfo' ? config : chip;
      // The parser passes over a missing node, but not over a missing attribute.
      if (child(parent, name)) checkNeeds(parent, { [name]: needs }, tree, 'sensor-config', FAILS);
      else if (name !== 'sensorIdAttr' || !mayLackId)
        checkNeeds(parent, { [name]: {} }, tree, 'sensor-config', 'its values stay zero, without a word', 'warning');
    }
    const bus = child(chip, 'sensorBusConfig');
    checkNeeds(bus, BUS[number(bus, 'busType') ?? -1] ?? {}, tree, 'sensor-config', FAILS);
    checkLengths(child(config, 'sensorInfo'), tree);
    checkNumbers(config, chip, tree);
    checkNeeds(config, OWN[type] ?? { sensorRegConfig: {} }, tree, 'sensor-config', FAILS);
    if (type !== 'HALL' && type !== '?') checkGroups(child(config, 'sensorRegConfig'), tree);
  }
}

function checkNumbers(config: HcsNode, chip: HcsNode, { report }: Tree): void {
  const info = child(config, 'sensorInfo');
  for (const name of ['minDelay', 'maxDelay']) {
    if (!info || (number(info, name, 64) ?? 0) < 2 ** 31) continue;
    const message = `${name} passes through a signed 32-bit number: applications get another value`;
    report.add('sensor-config', placeOf(info, name), message, 'Keep it below 2147483648.', 'warning');
  }
  const id = child(chip, 'sensorIdAttr');
  if (id && number(child(chip, 'sensorBusConfig'), 'busType') === 0 && (number(id, 'chipIdValue', 16) ?? 0) > 0xff) {
    const message = 'the probe reads one byte, which is never this chipIdValue';
    report.add('sensor-config', placeOf(id, 'chipIdValue'), message, 'Give the first byte of the id.', 'warning');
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
      (rows.items.length > 640 || rows.items.some((item) => item.type !== 'number' || item.bits > 16))
    ) {
      const message = `${name} has more than 64 rows, or a value beyond 16 bits: none of it is written, without a word`;
      report.add('sensor-config', place, message, 'Keep to ten rows of ten 16-bit numbers.');
    } else if (rows?.type === 'array' && rows.items.length > 100) {
      const message = `${name} has more than ten rows: before OpenHarmony 7.0 none of it is written, without a word`;
      report.add('sensor-config', place, message, 'Keep to ten rows.', 'warning');
    } else if (rows?.type === 'array' && rows.items.length % 10 !== 0) {
      const message = `${name} has ${rows.items.length} numbers, and is read in rows of 10: the rows slip, or the last is lost`;
      report.add('sensor-config', place, message, 'Complete each row.', 'warning');
    }
  }
}
