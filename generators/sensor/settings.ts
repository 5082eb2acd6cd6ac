import * as z from 'zod';
import { hexadecimal, pin, spaced, switchPin, text, whole, words } from '../../lib/description/values.js';
import { type TypeName, TYPES } from './types.js';

const NUMBER = String.raw`(?:0x[\da-fA-F]+|0|[1-9]\d*)`;
const ASSIGNMENT = `${NUMBER} *= *${NUMBER}(?: +mask +${NUMBER})?`;
const STEP = new RegExp(`^(?:(?:check +)?${ASSIGNMENT}|send(?: +${NUMBER}){1,3}|wait +${NUMBER}(?: *ms)?)$`);
const DECIMAL = String.raw`\d{1,10}(?:\.\d{1,15})?`;

// The parser passes the periods, in nanoseconds, through a signed 32-bit number.
const LONGEST_PERIOD = 2147;

const FORMATS = [
  'u8',
  's8',
  ...[16, 24, 32].flatMap((bits) => 'u_le u_be s_le s_be'.replaceAll('_', `${bits}`).split(' ')),
];

const sequence = (title: string, description: string, example: string[]) =>
  z
    .array(
      words(
        STEP,
        'Write a step such as "0x7e=0x11", "0x40=0x08 mask 0x0f", "check 0x03=0x10 mask 0x30", "send 0x24 0x00" or "wait 5".',
      ),
    )
    .default([])
    .meta({ title, description, examples: [example] });

const i2c = z.strictObject({
  bus: whole(0, 15).meta({ title: 'I2C bus', description: 'A declared I2C bus.' }),
  address: hexadecimal(0x03, 0x77).meta({ title: 'I2C address', description: 'Seven bits.', examples: [0x68] }),
  registerBytes: whole(1, 2)
    .default(1)
    .meta({ title: 'Bytes in a register address', description: 'The size of a register address, high byte first.' }),
});

const spi = z.strictObject({
  bus: whole(0, 255).meta({ title: 'SPI bus', description: 'A declared SPI bus.' }),
  chipSelect: whole(0, 254).default(0).meta({ title: 'Chip select', description: 'Counted from 0.' }),
  mode: whole(0, 3).default(0).meta({ title: 'SPI mode', description: 'Clock polarity times two, plus clock phase.' }),
  speed: whole(1000, 200_000_000).default(1_000_000).meta({ title: 'Clock in Hz', description: 'The clock in Hz.' }),
  readBits: hexadecimal(0, 0xff)
    .default(0x80)
    .meta({ description: 'Set in the address of a read, and cleared in that of a write.' }),
  writeBits: hexadecimal(0, 0xff).default(0).meta({ description: 'Set in the address of a write.' }),
  dummyBytes: whole(0, 4).default(0).meta({ description: 'Bytes between the address of a read and its data.' }),
});

const id = z.strictObject({
  register: hexadecimal(0, 0xffff).meta({ title: 'Id register', description: 'The register with the id.' }),
  value: hexadecimal(0, 0xff).meta({
    title: 'Its value',
    description: 'Its value. The probe reads one byte.',
    examples: [0xd1],
  }),
});

const data = z.strictObject({
  register: hexadecimal(0, 0xffff).meta({
    title: 'First data register',
    description: 'Where one read finds the value, or X, Y and Z in turn. Include any bit that asks for a burst.',
  }),
  format: z
    .enum(FORMATS)
    .default('s16le')
    .meta({ title: 'Format of a value', description: 'Signed or unsigned, its bits, and which end comes first.' }),
  shift: whole(0, 31)
    .default(0)
    .meta({ title: 'Low bits to drop', description: 'Low bits to drop, as of 12 bits at the top of 16.' }),
  scale: spaced(
    new RegExp(`^${DECIMAL}(?: */ *${DECIMAL})?$`),
    'Write a number or a fraction above zero, such as 0.0625 or 1/16384.',
  )
    .default('1')
    .meta({
      title: 'One count, in g, degrees a second, microteslas, lux, cm, hPa, Celsius or percent',
      description: "One count in the [type's unit](sensor.md#types), as a number or a fraction.",
      examples: ['1/16384'],
    }),
  offset: text(new RegExp(`^-?${DECIMAL}$`), 'Write a number, such as -45 or 42.5.')
    .default('0')
    .meta({ title: 'The value at a count of zero', description: 'What a count of zero means, in that unit.' }),
  threshold: hexadecimal(1, 0x7fffffff)
    .optional()
    .meta({ description: 'For a proximity sensor that measures reflection: the lowest count that means near.' }),
});

const hall = z.strictObject({
  gpio: pin().meta({ title: 'Pin', description: 'The line that a magnet pulls low.', examples: [13] }),
  secondGpio: pin()
    .optional()
    .meta({ title: "The other pole's pin, if it has one", description: "The other pole's line, if there are two." }),
});

/** The settings of one sensor. */
export const settings = z.object({
  type: z
    .enum([...(Object.keys(TYPES) as TypeName[]), 'gas'])
    .refine((type) => type !== 'gas', {
      params: { cause: 'no release builds its gas driver, or has a type id by which to ask for one' },
      error: 'Serve the chip with a device of kind driver.',
    })
    .meta({ title: 'Type', description: 'What it measures. A port has one sensor of [each type](sensor.md#types).' }),
  // Its driver's symbol has room for no more.
  chip: words(
    /^[a-z][a-z0-9_-]{0,22}$/,
    'Use up to 23 lower-case letters, digits, "_" and "-", starting with a letter: it becomes part of C and Kconfig names.',
  )
    .optional()
    .meta({
      title: 'Chip',
      description: "The chip, which names its driver's folder. The default is the device's name.",
      examples: ['bmi160'],
    }),
  hall: hall.optional().meta({ description: 'The outputs of a Hall switch.' }),
  ppg: z
    .strictObject(switchPin('a sample', 'ready'))
    .optional()
    .meta({ description: 'The interrupt line of a PPG sensor.' }),
  i2c: i2c.optional().meta({ title: 'Is it on I2C?', description: "Where the chip's registers are, on I2C." }),
  spi: spi.optional().meta({ title: 'Is it on SPI?', description: "Where the chip's registers are, on SPI." }),
  id: id.optional().meta({ title: 'Has it an id register?', description: 'Without it, the chip is not probed.' }),
  init: sequence('Steps that set it up', 'The [steps](sensor.md#sequences) after the probe.', ['0x7e=0xb6', 'wait 5']),
  enable: sequence('Steps that start it', 'The steps that start measuring.', ['0x7e=0x11']),
  disable: sequence('Steps that stop it', 'The steps that stop it.', ['0x7e=0x10']),
  data: data.optional().meta({
    title: 'Is a sample a plain read of registers, times a scale?',
    description: 'How to read a sample. Without it, the chip gets a driver with that left to write.',
  }),
  mounting: z
    .array(words(/^[+-]?[xyz]$/, 'Write x, y or z, with "-" before one that points the other way.'))
    .default([])
    .meta({
      title: "If it has axes and is turned: those of the chip that lie along the device's X, Y and Z",
      description: "The chip's axes that lie along the device's X, Y and Z. The default is `[x, y, z]`.",
      examples: [['-y', 'x', 'z']],
    }),
  range: whole(1, 2 ** 31 - 1)
    .optional()
    .meta({ description: "The largest value, in the type's unit. The default follows from `data`, or is 0." }),
  // Upstream's timers go no faster.
  minPeriod: whole(20, LONGEST_PERIOD)
    .default(20)
    .meta({ description: 'The shortest time between samples that applications may ask for, in milliseconds.' }),
  maxPeriod: whole(20, LONGEST_PERIOD).default(1000).meta({ description: 'The longest.' }),
});

/** One sensor, with its defaults filled in. */
export type Sensor = Omit<z.output<typeof settings>, 'type'> & { name: string; type: TypeName };

/** The keys that hold steps. */
export const SEQUENCES = ['init', 'enable', 'disable'] as const;
