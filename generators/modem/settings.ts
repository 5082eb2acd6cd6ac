import * as z from 'zod';
import { text, whole } from '../../lib/description/values.js';

// Those that termios has a constant for.
const BAUD_RATES = [
  9600, 19200, 38400, 57600, 115200, 230400, 460800, 500000, 576000, 921600, 1000000, 1152000, 1500000, 2000000,
  2500000, 3000000, 3500000, 4000000,
];

const PLACEHOLDER = /\{\w*\}/;

const command = text(
  /^AT[ -~]{0,200}$/,
  'Write one command line of up to 200 ASCII characters after "AT". Put it in single quotes if it has a comma.',
);

const startupCommand = command.refine(
  (line) => !PLACEHOLDER.test(line),
  'Write the value itself: only connect and disconnect have a context whose number can be filled in.',
);

const contextCommand = command.refine(
  (line) => !PLACEHOLDER.test(line.replace('{cid}', '')),
  'Use {cid} at most once in a command. Nothing else is filled in.',
);

/** The keys of a modem. */
export const settings = z.object({
  tty: text(/^\/dev\/[A-Za-z]\w{0,31}$/, 'Name a device file directly under /dev, such as /dev/ttyUSB2.').meta({
    title: 'The tty that takes AT commands',
    description: 'The tty that takes AT commands. `ttyUSB` and `ttyACM` bring their kernel drivers.',
    examples: ['/dev/ttyUSB2'],
  }),
  baud: whole(9600, 4000000)
    .refine((rate) => BAUD_RATES.includes(rate), `Use one of ${BAUD_RATES.join(', ')}.`)
    .default(115200)
    .meta({ title: 'Baud rate', description: 'The speed of a UART, with 8N1 framing. USB modems ignore it.' }),
  flowControl: z.boolean().default(false).meta({
    title: 'Are RTS and CTS wired?',
    description: 'Use RTS and CTS.',
  }),
  interface: text(/^[a-z][\w-]{0,14}$/, 'Use up to 15 letters, digits, "_" and "-", starting with a lower-case letter.')
    .default('usb0')
    .meta({
      title: 'Its network interface',
      description: 'The Linux network interface that carries mobile data.',
    }),
  startup: z.array(startupCommand).default([]).meta({
    description: 'Further AT commands for each time that the modem comes up.',
  }),
  connect: z.array(contextCommand).default([]).meta({
    description: 'AT commands that join an active data context to the interface. `{cid}` stands for its number.',
  }),
  disconnect: z.array(contextCommand).default([]).meta({
    description: 'AT commands that undo `connect`.',
  }),
});
