import * as z from 'zod';
import { distinct, hexadecimal, pin, whole } from '../../lib/description/values.js';

/** The most bytes in one transfer. */
export const MAX_BYTES = 32;

const bytes = (description: string) => z.array(hexadecimal(0, 0xff)).min(1).max(MAX_BYTES).meta({ description });
const declared = (what: string) => whole(0, 0x7fff).meta({ description: `A declared ${what}.` });

const gpio = z.strictObject({
  input: pin().meta({ description: 'The pin to read.' }),
  expect: z.enum(['low', 'high']).optional().meta({ description: 'The level that it has. Nothing is driven.' }),
  output: pin()
    .optional()
    .meta({ description: 'In place of `expect`, a pin that is wired to it. **It is driven** low and high.' }),
});

const i2c = z.strictObject({
  bus: declared('I2C bus'),
  address: hexadecimal(0x03, 0x77).meta({ description: 'The chip, in seven bits.' }),
  send: bytes('Bytes that **are written** first, such as the address of a register.').optional(),
  expect: bytes('The bytes to read. Without them, any one byte passes.').optional(),
});

const spi = z.strictObject({
  bus: declared('SPI bus'),
  chipSelect: whole(0, 255).default(0).meta({ description: 'The chip select.' }),
  speed: whole(1, 500_000_000).optional().meta({ description: "In Hz. The default is the controller's present one." }),
  mode: whole(0, 3).optional().meta({ description: 'The clock polarity and phase, likewise.' }),
  send: bytes('The bytes that **are sent**.'),
  expect: bytes('The last bytes to come back. The default is `send`, for MOSI wired to MISO.').optional(),
});

const adc = z.strictObject({
  device: declared('ADC'),
  channel: whole(0, 255).meta({ description: 'Its channel.' }),
  min: whole(0, 0xffffffff).meta({ description: 'The lowest raw value that passes.' }),
  max: whole(0, 0xffffffff).meta({ description: 'The highest.' }),
});

const watchdog = z.strictObject({
  id: declared('watchdog'),
  timeout: whole(2, 60).default(5).meta({ description: 'In seconds. It is fed for longer than that.' }),
});

const sdio = z.strictObject({
  host: declared('SDIO host'),
  function: whole(1, 7).default(1).meta({ description: "The card's function." }),
  vendorId: hexadecimal(0, 0xffff).meta({ description: "The function's vendor id." }),
  deviceId: hexadecimal(0, 0xffff).meta({ description: "The function's device id." }),
});

const list = <T extends z.ZodType>(entries: z.ZodArray<T>, description: string) =>
  entries.default([]).meta({ description });

/** What a self-test does beyond the checks that change nothing. */
export const settings = z.object({
  gpio: list(z.array(gpio), 'Pins with a known level, and pairs that are wired together.'),
  i2c: list(z.array(i2c), 'Chips to read from.'),
  spi: list(z.array(spi), 'Transfers to make.'),
  uart: list(
    distinct(z.strictObject({ port: declared('UART') }), 'port'),
    'Ports with TX wired to RX. **A line of text is written** to each.',
  ),
  adc: list(z.array(adc), 'Channels with a known voltage.'),
  rtc: z
    .strictObject({
      set: z.boolean().default(false).meta({ description: '**Set the clock**, and put it back.' }),
      alarm: z.boolean().default(false).meta({ description: '**Set the alarm.** A pending one is lost.' }),
    })
    .prefault({}),
  watchdog: list(distinct(watchdog, 'id'), 'Watchdogs to **start**, feed and stop. A faulty one resets the board.'),
  sdio: list(z.array(sdio), 'Card functions to claim, **enable** and read.'),
});

/** One self-test, with its defaults filled in. */
export type Selftest = z.output<typeof settings> & { name: string };
