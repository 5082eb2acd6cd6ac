import * as z from 'zod';
import {
  chipName,
  distinct,
  hexadecimal,
  identifier,
  switchPin,
  text,
  whole,
  words,
} from '../../lib/description/values.js';
import {
  AMPLIFIER_CONTROL,
  COMPONENT_NAMES,
  COMPONENT_TYPES,
  CONTROL_NAMES,
  FIXED_CONTROL,
  FORMATS,
  RATES,
  SWITCH_NAMES,
} from './names.js';

const controlName = z.enum([...new Set(CONTROL_NAMES)]).exclude([AMPLIFIER_CONTROL, FIXED_CONTROL]);
const componentName = z.enum(COMPONENT_NAMES);

// 0xffff means "no register" to SAPM.
const register = () => hexadecimal(0, 0xfffe);
const shift = whole(0, 15).default(0).meta({ title: 'Lowest bit', description: 'The lowest bit in the register.' });
const invert = (description: string) => z.boolean().default(false).meta({ description });

// The parser takes 500 numbers in an array.
const sequence = (title: string, description: string) =>
  z
    .array(words(/^(0x[\da-fA-F]+|\d+) *= *(0x[\da-fA-F]+|\d+)$/, 'Write register=value, such as 0x01=0x7f.'))
    .max(250)
    .default([])
    .meta({ title, description, examples: [['0x00=0x80', '0x01=0x7f']] });

const i2c = z.strictObject({
  bus: whole(0, 15).meta({ title: 'I2C bus', description: 'One of `buses.i2c`.' }),
  address: hexadecimal(0x03, 0x77).meta({ title: 'I2C address', description: 'Seven bits.', examples: [0x1a] }),
  registerBytes: whole(1, 2)
    .default(1)
    .meta({ title: 'Bytes in a register address', description: 'The size of a register address, high byte first.' }),
  valueBytes: whole(1, 2)
    .default(1)
    .meta({ title: 'Bytes in a register', description: 'The size of a register, high byte first.' }),
});

const control = z.strictObject({
  name: controlName.meta({ title: 'Control', description: 'One of the [control names](audio.md#names).' }),
  register: register().meta({ title: 'Register', description: "The register, or the left channel's." }),
  rightRegister: register()
    .optional()
    .meta({ title: "The right channel's register, if it has one", description: 'Its field has the same bits.' }),
  shift,
  min: hexadecimal(0, 0xffff).default(0).meta({ description: 'The lowest value.' }),
  max: hexadecimal(1, 0xffff)
    .default(1)
    .meta({ title: 'Highest value', description: 'The highest value. It gives the field its width.' }),
  invert: invert('The register holds `max` less the value, as an attenuator does.').meta({
    title: 'Does the register count down, as an attenuator does?',
  }),
});

const component = z.strictObject({
  name: componentName.meta({ description: 'One of the [component names](audio.md#names).' }),
  type: z
    .enum(Object.keys(COMPONENT_TYPES) as (keyof typeof COMPONENT_TYPES)[])
    .meta({ description: 'Only a `mixer` can have switches in the routes that lead to it.' }),
  register: register().optional().meta({ description: 'The register with its power bit, if it has one.' }),
  shift: shift.meta({ description: 'The power bit.' }),
  invert: invert('A set bit powers it down.'),
});

const route = z.strictObject({
  from: componentName.meta({ description: 'The component that the signal comes from.' }),
  to: componentName.meta({ description: 'The component that it goes to.' }),
  switch: z
    .strictObject({
      name: z.enum(SWITCH_NAMES).meta({ description: 'One of the [switch names](audio.md#names).' }),
      register: register().meta({ description: "The register with the switch's bit." }),
      shift: shift.meta({ description: 'The bit.' }),
      invert: invert('A set bit opens the switch.'),
    })
    .optional(),
});

const path = (device: string) =>
  distinct(z.enum([...controlName.options, ...SWITCH_NAMES]))
    .default([])
    .meta({ description: `Controls and switches that are on for ${device}, and off for its alternative.` });

/** The settings of one card. */
export const settings = z.object({
  shares: identifier().optional().meta({
    title: 'The card whose I2S controller it shares, if any',
    description: 'Another card, whose DAI and DMA this one uses, as a SmartPA does.',
  }),
  dai: text(/^\w[\w.:@-]{0,63}$/, 'Give its name under /sys/bus/platform/devices, such as ff880000.i2s.')
    .optional()
    .meta({
      title: 'Its own I2S controller, unless it shares one',
      description: 'The I2S controller, as named under `/sys/bus/platform/devices`. Without it, no stream opens.',
      examples: ['ff880000.i2s'],
    }),
  codec: chipName()
    .optional()
    .meta({
      title: 'Codec chip, if it needs a driver',
      description: "The chip, which names its driver's folder. With `i2c`, the default is the card's name.",
      examples: ['es8316'],
    }),
  i2c: i2c.optional().meta({ title: 'Is the codec on I2C?', description: "Where the codec's registers are." }),
  amplifier: z
    .strictObject(switchPin('the amplifier', 'on'))
    .optional()
    .meta({ title: 'Does a pin switch the speaker amplifier?' }),
  dsp: chipName().optional().meta({ title: 'DSP chip, if any', description: 'A DSP, which gets a driver too.' }),
  playback: z.boolean().default(true).meta({ title: 'Does it play?', description: 'The card plays.' }),
  capture: z.boolean().default(false).meta({ title: 'Does it record?', description: 'The card records.' }),
  formats: distinct(z.enum(FORMATS))
    .min(1)
    .default(['s16'])
    .meta({ title: 'Sample formats', description: 'The sample formats, by their bits.' }),
  rates: distinct(
    whole(8000, 96000).refine(
      (rate) => RATES.includes(rate),
      `Use one of ${RATES.toSorted((a, b) => a - b).join(', ')}.`,
    ),
  )
    .min(1)
    .default([44100, 48000])
    .meta({ title: 'Sample rates', description: 'The sample rates in Hz.' }),
  channels: whole(1, 2).default(2).meta({ title: 'Channels', description: 'The most channels. The model allows two.' }),
  reset: sequence('Register writes that reset it', 'The writes that reset the codec, each `register=value`.'),
  init: sequence('Register writes that set it up', 'The writes that follow.'),
  controls: distinct(control, 'name').default([]).meta({ title: 'Controls', description: 'Volumes, mutes and gains.' }),
  sapm: z
    .strictObject({
      components: distinct(component, 'name').default([]).meta({
        description: 'The blocks of the codec. Each has a power bit, or none.',
      }),
      routes: z.array(route).default([]).meta({ description: 'The connections between them.' }),
    })
    .prefault({}),
  paths: z
    .strictObject({
      speaker: path('the speaker'),
      headphones: path('a headset'),
      mic: path('the built-in microphone'),
      headsetMic: path("a headset's microphone"),
    })
    .prefault({}),
});

/** One card, with its defaults filled in. */
export type Card = z.output<typeof settings> & { name: string };

/** The register and the value of each write in a sequence. */
export function writes(sequence: readonly string[]): { register: number; value: number }[] {
  return sequence.map((write) => {
    const [register = 0, value = 0] = write.split('=').map(Number);
    return { register, value };
  });
}

/** The switches of a card's routes. */
export function switchesOf({ sapm }: Card) {
  return sapm.routes.flatMap((each) => (each.switch ? [{ ...each.switch, to: each.to }] : []));
}

/** The mask of a field that holds values up to `max`. */
export function maskFor(max: number): number {
  return 2 ** max.toString(2).length - 1;
}
