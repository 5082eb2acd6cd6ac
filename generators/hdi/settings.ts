import * as z from 'zod';
import { distinct, text, whole } from '../../lib/description/values.js';

const VERSION = /^[1-9]\d?\.\d$/;
const VERSION_REMEDY = 'Write <major>.<minor>, such as 1.0, with a major from 1 to 99 and a one-digit minor.';

const name = (pattern: RegExp, style: string, example: string) =>
  text(pattern, `Use up to 40 letters and digits in ${style}, such as ${example}.`).meta({
    title: 'Name',
    description: `In ${style}.`,
    examples: [example],
  });

const upperCamel = (example: string) => name(/^(?=.*[a-z])[A-Z][A-Za-z\d]{1,39}$/, 'UpperCamelCase', example);

// It goes into a block comment.
const doc = () =>
  text(
    /^(?!.*(\/\*|\*\/))(?=.*\S)[^\p{C}\u2028\u2029]{1,500}$/u,
    'Write one line of up to 500 printable characters, without "/*" or "*/".',
  );

const optionalDoc = () =>
  doc().optional().meta({ title: 'What it is, for its doc comment', description: 'Its doc comment.' });

const since = () =>
  text(VERSION, VERSION_REMEDY)
    .optional()
    .meta({
      title: 'The version that added it, unless the first',
      description: 'The minor version that added it. The default is `<major>.0`.',
      examples: ['1.1'],
    });

const field = z.strictObject({
  name: name(/^[a-z][A-Za-z\d]{0,39}$/, 'lowerCamelCase', 'speed'),
  type: text(/^[ -~]{1,100}$/, 'Name a type of the IDL, such as int, String or List<int>.')
    .default('int')
    .meta({ title: 'Type', description: "One of the IDL's, or a name from `types` or `callbacks`." }),
  doc: optionalDoc(),
});

const fields = (title: string, description: string, most: number) =>
  distinct(field, 'name').max(most).default([]).meta({ title, description });

const method = z.strictObject({
  name: upperCamel('SetSpeed'),
  // Before the parameters, whose types the interview judges by it.
  since: since(),
  doc: doc().meta({
    title: 'What it does, for its doc comment',
    description: 'Its doc comment, which every method must have.',
    examples: ['Sets the speed.'],
  }),
  oneway: z.boolean().default(false).meta({
    title: 'Does the caller go on without waiting for it?',
    description: 'The caller does not wait for it. It then has no `outputs`.',
  }),
  inputs: fields('Inputs', 'Its `[in]` parameters, in order.', 16),
  outputs: fields('Outputs', 'Its `[out]` parameters, which follow them.', 16),
});

const value = z.strictObject({
  name: text(
    /^(?=.{1,60}$)[A-Z][A-Z\d]*(_[A-Z\d]+)*$/,
    'Use up to 60 characters in UPPER_CASE, such as MODE_AUTO.',
  ).meta({ title: 'Name', description: 'In UPPER_CASE.', examples: ['MODE_AUTO'] }),
  value: whole(0, 0x7fffffff).optional().meta({
    title: 'Number, unless it is the next',
    description: 'Its number. The default is one more than the one before, from 0.',
  }),
  doc: optionalDoc(),
});

const type = z.strictObject({
  name: upperCamel('Reading'),
  since: since(),
  doc: optionalDoc(),
  members: fields('Members, if it is a struct', 'They make it a struct.', 64),
  values: distinct(value, 'name')
    .max(256)
    .default([])
    .meta({ title: 'Values, if it is an enum', description: 'In place of `members`, they make it an enum.' }),
});

const callback = z.strictObject({
  name: name(/^(?=.{1,40}$)I[A-Z][A-Za-z\d]*Callback$/, 'the form I<Name>Callback', 'IAlarmCallback'),
  since: since(),
  doc: optionalDoc(),
  methods: z
    .array(method.omit({ since: true }))
    .max(64)
    .default([])
    .meta({ title: 'Methods', description: 'What the service calls in the client. It needs at least one.' }),
});

/** The keys of an HDI service. */
export const settings = z.object({
  version: text(VERSION, VERSION_REMEDY).default('1.0').meta({
    title: 'Version',
    description: 'The newest version. Each minor version up to it is generated, and extends the one before.',
  }),
  host: text(/^[a-z][a-z\d_]{0,25}_host$/, 'Use up to 31 lower-case letters, digits and "_", ending in "_host".')
    .optional()
    .meta({
      title: 'Host, unless it has one of its own',
      description: 'The process that it runs in. The default is `<name>_host`.',
      examples: ['sample_host'],
    }),
  types: z.array(type).max(64).default([]).meta({ title: 'Types', description: 'Its structs and enums.' }),
  callbacks: z.array(callback).max(16).default([]).meta({
    title: 'Callbacks',
    description: 'Interfaces that a client implements, and passes to a method.',
  }),
  methods: z.array(method).max(128).default([]).meta({
    title: 'Methods',
    description: 'What clients can ask of it. With none it gets `GetStatus`, to start from.',
  }),
});

/** One service, with its defaults filled in. */
export type Service = z.output<typeof settings> & { name: string };
export type Method = z.output<typeof method>;
export type Field = z.output<typeof field>;
export type OwnType = z.output<typeof type>;
