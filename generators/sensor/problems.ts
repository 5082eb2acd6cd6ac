import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { conversion, LARGEST, largestCount, sampleFormat } from './samples.js';
import { compile, registerFault } from './sequences.js';
import { type Sensor, SEQUENCES } from './settings.js';
import { TYPES } from './types.js';

const REGISTER_KEYS = ['i2c', 'spi', 'id', 'data', ...SEQUENCES] as const;

const refuse = (isWrong: boolean, path: KeyPath, message: string, help: string): KeyProblem[] =>
  isWrong ? [{ path, message, help }] : [];

/** What is wrong with one sensor by itself. Paths start at the device. */
export function sensorProblems(sensor: Sensor): KeyProblem[] {
  const { type, chip, name, minPeriod, maxPeriod } = sensor;
  return [
    ...(['hall', 'ppg'] as const).flatMap((key) => [
      ...refuse(type === key && !sensor[key], [key], `a ${key} sensor reports when a pin changes`, `Set ${key}.gpio.`),
      ...refuse(type !== key && !!sensor[key], [key], `is for the type ${key}`, 'Remove it, or change the type.'),
    ]),
    ...refuse(
      chip === undefined && name.length > 23,
      ['chip'],
      "the device's name is too long to stand for the chip's",
      'Name the chip, in up to 23 characters.',
    ),
    ...refuse(minPeriod > maxPeriod, ['minPeriod'], `is above maxPeriod, ${maxPeriod}`, 'Change one of the two.'),
    ...mountingProblems(sensor),
    ...(type === 'hall' || type === 'gravity' ? strayRegisters(sensor) : registerProblems(sensor)),
  ];
}

function mountingProblems({ type, mounting }: Sensor): KeyProblem[] {
  if (mounting.length === 0) return [];
  if (!TYPES[type].hasAxes) return refuse(true, ['mounting'], `a ${type} sensor has no axes to turn`, 'Remove it.');
  const isWrong = mounting.length !== 3 || conversion(mounting).includes(-1);
  return refuse(isWrong, ['mounting'], 'needs each of x, y and z once', 'Write three axes, such as [-y, x, z].');
}

function strayRegisters(sensor: Sensor): KeyProblem[] {
  const message =
    sensor.type === 'hall'
      ? "upstream's Hall driver watches pins, and has no registers"
      : 'gravity is computed from the accelerometer, and has no registers';
  return REGISTER_KEYS.flatMap((key) => {
    const value = sensor[key];
    return refuse(Array.isArray(value) ? value.length > 0 : value !== undefined, [key], message, 'Remove it.');
  });
}

function registerProblems(sensor: Sensor): KeyProblem[] {
  const { i2c, spi, id } = sensor;
  if (!i2c && !spi) return refuse(true, ['i2c'], 'the chip is on no bus', 'Set i2c.bus and i2c.address, or spi.bus.');
  if (i2c && spi) return refuse(true, ['spi'], 'the chip is on I2C too', 'Keep i2c or spi.');
  return [
    ...(['id', 'data'] as const).flatMap((key) => {
      const fault = registerFault(sensor[key]?.register ?? 0, sensor);
      return fault ? [{ path: [key, 'register'], ...fault }] : [];
    }),
    ...refuse(
      !!spi && (id?.value === 0 || id?.value === 0xff),
      ['id', 'value'],
      'an SPI bus with no chip reads the same',
      'Use another register with a known value, or leave out id.',
    ),
    ...SEQUENCES.flatMap((key) => compile(sensor, key).problems),
    ...dataProblems(sensor),
  ];
}

function dataProblems({ data, type }: Sensor): KeyProblem[] {
  if (!data) return [];
  const format = sampleFormat(data, type);
  const { multiplier, divisor, offset, threshold, bytes } = format;
  const at = (key: keyof typeof data) => ['data', key];
  if (data.shift >= bytes * 8) return refuse(true, at('shift'), `leaves nothing of ${data.format}`, 'Drop fewer bits.');
  const inUnit = `Give it in ${TYPES[type].unit}`;
  const problems = [
    ...refuse(multiplier === 0 || divisor === 0, at('scale'), 'has a zero', `${inUnit}, such as 1/16384.`),
    ...refuse(
      Math.max(multiplier, divisor) > LARGEST,
      at('scale'),
      'needs over 31 bits',
      `${inUnit}, in fewer digits.`,
    ),
    ...refuse(Math.abs(offset) > LARGEST, at('offset'), 'needs over 31 bits', `${inUnit}.`),
  ];
  if (threshold === undefined) return problems;
  if (type !== 'proximity') return refuse(true, at('threshold'), 'is for the type proximity', 'Remove it.');
  return [
    ...refuse(threshold > largestCount(format), at('threshold'), 'no count is so high', 'Lower it, or correct format.'),
    ...refuse(
      multiplier !== divisor || multiplier === 0 || offset !== 0,
      at('threshold'),
      'gives only near and far, so scale and offset would do nothing',
      'Remove it, or them.',
    ),
  ];
}
