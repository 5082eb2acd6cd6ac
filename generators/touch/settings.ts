import * as z from 'zod';
import { chipName, distinct, hexadecimal, pin, text, whole, words } from '../../lib/description/values.js';

const sequence = (description: string) =>
  z
    .array(
      words(
        /^(reset (low|high)|interrupt (low|high|input)|wait \d{1,4} ?ms)$/,
        'Write "reset low", "reset high", "interrupt low", "interrupt high", "interrupt input", or "wait 20ms" with up to 9999.',
      ),
    )
    .min(1)
    .max(32)
    .optional()
    .meta({ description, examples: [['reset low', 'wait 10ms', 'reset high', 'wait 200ms']] });

const write = (which: string) =>
  words(
    /^0x(?!0+ *=)[\da-fA-F]{0,7}[048cC] *= *(0|0x[\da-fA-F]{1,8})$/,
    'Write address=value in hexadecimal, with the 32-bit address of a register: a multiple of 4, and not 0.',
  ).meta({ title: `address=value for the ${which} pin`, description: `The write that muxes the ${which} pin.` });

const flag = (title: string, description: string) => z.boolean().default(false).meta({ title, description });

/** The settings of a touch panel. */
export const settings = z.object({
  chip: chipName().meta({
    title: 'Touch chip',
    description: 'A [known chip](touch.md#which-driver) needs no code. Any other name gets a skeleton.',
    examples: ['gt911'],
  }),
  i2c: z.strictObject({
    bus: whole(0, 15).meta({ title: 'I2C bus', description: 'A declared I2C bus.' }),
    address: hexadecimal(0x03, 0x77).meta({ title: 'I2C address', description: 'Seven bits.', examples: [0x5d] }),
  }),
  pins: z.strictObject({
    interrupt: pin().meta({ title: 'Interrupt pin', description: 'The line on which the chip signals a touch.' }),
    reset: pin().optional().meta({ title: 'Reset pin, if any', description: "The chip's reset line." }),
    sda: pin().optional().meta({ description: "The bus's data pin. It is recorded and kept from other uses." }),
    scl: pin().optional().meta({ description: "The bus's clock pin, likewise." }),
  }),
  trigger: z
    .enum(['falling', 'rising'])
    .default('falling')
    .meta({ title: 'Interrupt edge', description: 'The edge of the interrupt.' }),
  width: whole(2, 65535).optional().meta({
    title: 'Width in touch units',
    description:
      "The chip's range along the screen's X axis. It is usually the pixel count. Left out, it is a `TODO(port)`.",
  }),
  height: whole(2, 65535)
    .optional()
    .meta({ title: 'Height in touch units', description: "The same along the screen's Y axis." }),
  swapAxes: flag("Does the chip's X axis run down the screen?", "The chip's X is the screen's Y."),
  invertX: flag('Does it count from the right?', "Mirror the screen's X axis, after any swap."),
  invertY: flag('Does it count from the bottom?', "Mirror the screen's Y axis, after any swap."),
  powerOn: sequence('The [steps](touch.md#power-sequences) that start the chip. The default pulses reset low.'),
  powerOff: sequence('The steps that stop it, which are played first. The default holds reset low.'),
  driver: z.enum(['upstream', 'board']).optional().meta({
    description: "Whose chip driver runs. The default is upstream's where it suits the panel, else the board's.",
  }),
  replaces: distinct(
    text(/^(?!CONFIG_|DRIVERS_HDF)[A-Z][A-Z\d_]{0,63}$/, "Give a Linux driver's symbol without CONFIG_."),
  )
    .default([])
    .meta({
      description: "Linux drivers for the chip, to switch off. A known chip's are switched off anyway.",
      examples: [['TOUCHSCREEN_ILI210X']],
    }),
  pinMux: z
    .strictObject({ interrupt: write('interrupt'), reset: write('reset'), sda: write('SDA'), scl: write('SCL') })
    .optional()
    .meta({
      title: 'Does HDF mux the pins (LiteOS-A, except on an STM32MP157)?',
      description: 'The [register writes](touch.md#pin-multiplexing) that LiteOS-A needs.',
    }),
});

/** One panel, with its defaults filled in. */
export type Panel = z.output<typeof settings> & { name: string };
