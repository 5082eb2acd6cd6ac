import * as z from 'zod';
import { distinct, identifier, text, whole } from '../../lib/description/values.js';
import { snake } from '../../lib/names.js';
import { INTEGERS } from './types.js';

/** The host of a driver that names none. Its drivers can subscribe to each other. */
const DEFAULT_HOST = 'misc_host';

/** The most bytes of a string that has no `maxLength`. */
export const DEFAULT_LENGTH = 63;

const name = (description: string, example: string) =>
  text(
    /^(?=.{1,24}$)[a-z][A-Za-z\d]*([_-][A-Za-z\d]+)*$/,
    'Use up to 24 letters and digits, starting with a lower-case letter. "_" or "-" may stand between words.',
  ).meta({ title: 'Name', description, examples: [example] });

// The spelling in C drops the separators, and the case of some letters.
const named = <Entry extends z.ZodType>(entry: Entry, most: number) =>
  distinct(entry, 'name', (id) => id.replace(/[_-]/g, '').toLowerCase())
    .max(most)
    .default([]);

const line = () => text(/^[^\p{C}\u2028\u2029]{0,255}$/u, 'Use one line of up to 255 printable characters.');
// Read as text whatever it looks like, but an editor that checks the schema sees a number or a boolean.
const value = () => z.union([line(), z.int(), z.boolean()]);

const setting = z.strictObject({
  name: name('In HCS and C, `sample-rate` is `sampleRate`.', 'sample-rate'),
  type: z
    .enum([...INTEGERS, 'bool', 'string', 'gpio'])
    .default('uint32')
    .meta({ title: 'Type', description: 'A `gpio` is a pin, which no other device may then have.' }),
  value: value().optional().meta({ title: 'Value, unless it is a list', description: 'Its value.' }),
  values: z
    .array(value())
    .min(1)
    .max(1024)
    .optional()
    .meta({ title: 'Values, if it is a list', description: 'In place of `value`, for a list.' }),
});

// Pins and truth values may be typed in any letter case.
function inOneCase(typed: Setting): Setting {
  const fold = (each: string | number | boolean) => {
    if (typeof each !== 'string') return each;
    if (typed.type === 'bool' && /^(true|false)$/i.test(each)) return each.toLowerCase() === 'true';
    return typed.type === 'gpio' ? each.toUpperCase() : typed.type === 'bool' ? each.toLowerCase() : each;
  };
  return {
    ...typed,
    ...(typed.value !== undefined && { value: fold(typed.value) }),
    ...(Array.isArray(typed.values) && { values: typed.values.map(fold) }),
  };
}

const field = z.strictObject({
  name: name('Its member in C.', 'speed'),
  type: z
    .enum([...INTEGERS, 'bool', 'string'])
    .default('uint32')
    .meta({ title: 'Type', description: 'Its type.' }),
  maxLength: whole(1, 8192)
    .optional()
    .meta({
      title: 'Greatest length, for a string or a list',
      description: `A string's most bytes, ${DEFAULT_LENGTH} by default. It makes a number a list of up to so many.`,
    }),
});

const fields = (title: string, description: string) => named(field, 16).meta({ title, description });

const command = z.strictObject({
  name: name('What the client calls it.', 'set-speed'),
  inputs: fields('Inputs', 'What the caller sends, in order.'),
  outputs: fields('Outputs', 'What the driver replies.'),
});

const event = z.strictObject({
  name: name('What the client calls it.', 'stalled'),
  fields: fields('Fields', 'What the event carries.'),
});

/** The settings of one driver. */
export const settings = z.object({
  policy: whole(0, 2).default(2).meta({
    title: 'Publish its service to 0 nobody, 1 the kernel, or 2 programs too',
    description: '0 publishes no service, 1 publishes it in the kernel, and 2 to programs too.',
  }),
  service: text(/^[a-z]\w{0,47}$/, 'Use up to 48 letters, digits and "_", starting with a lower-case letter.')
    .optional()
    .meta({ description: 'The service name. The default is `<name>_service`.' }),
  permission: text(/^0[0-7]{3}$/, 'Write the mode in octal with its leading 0, such as 0664.')
    .optional()
    .meta({ description: 'The mode of its device file, `0660` by default. Linux ignores it.', examples: ['0664'] }),
  preload: whole(0, 2).default(0).meta({
    title: 'Load it 0 at boot, 1 in the second step of a quick start, or 2 on request',
    description: '0 loads it at boot, 1 in the second step of a quick start, and 2 on request.',
  }),
  host: text(/^[a-z][a-z\d_]{0,26}_host$/, 'Use up to 32 lower-case letters, digits and "_", ending in "_host".')
    .default(DEFAULT_HOST)
    .meta({ title: 'Host', description: "A new host, or another kind's, which keeps its priority." }),
  priority: whole(0, 200)
    .default(100)
    .meta({ title: 'Priority in the host', description: 'Lower starts first in its host.' }),
  settings: named(setting.overwrite(inOneCase), 32).meta({
    title: 'Settings',
    description: 'Its private configuration, in HCS.',
  }),
  commands: named(command, 32).meta({ title: 'Commands', description: 'What programs and drivers can ask of it.' }),
  events: named(event, 32).meta({ title: 'Events', description: 'What it tells the programs that listen.' }),
  uses: distinct(identifier(), undefined, snake)
    .max(8)
    .default([])
    .meta({ title: 'Drivers that it calls, if any', description: 'Devices of this kind whose commands it calls.' }),
});

/** One driver, with its defaults filled in. */
export type Driver = z.output<typeof settings> & { name: string };
export type Setting = z.output<typeof setting>;
export type Field = z.output<typeof field>;
