import { pascal } from '../../lib/names.js';
import { namesOf, spell } from './names.js';
import { DEFAULT_LENGTH, type Driver, type Field } from './settings.js';
import { cType, integerOf } from './types.js';

// An sbuf pads each value to this, and puts a length of this size before a buffer.
const WORD = 4;
const padded = (bytes: number) => Math.ceil(bytes / WORD) * WORD;

/** One value of a message, with the C that handles it where the message is `message`. */
export interface FieldCode {
  member: string;
  form: 'number' | 'bool' | 'text' | 'list';
  type: Field['type'];
  declarations: string[];
  /** Its bytes in an sbuf, when it is empty and when it is full. */
  least: number;
  most: number;
  read: string;
  write: string;
  /** For a text or a list, the test that it keeps within its array. */
  check?: string;
  /** How the client's usage shows it. */
  usage: string;
}

function fieldCode({ name, type, maxLength }: Field, prefix: string): FieldCode {
  const { member } = spell(name);
  const at = `message->${member}`;
  const shared = { member, type, least: WORD, most: WORD, usage: `${member}:${type}` };
  const bytes = integerOf(type)?.bytes ?? 1;
  if (type === 'string') {
    const size = (maxLength ?? DEFAULT_LENGTH) + 1;
    return {
      ...shared,
      form: 'text',
      declarations: [`char ${member}[${size}];`],
      most: WORD + padded(size),
      read: `${prefix}ReadText(sbuf, ${at}, sizeof(${at}), &size)`,
      write: `HdfSbufWriteString(sbuf, ${at})`,
      check: `${prefix}HasEnd(${at}, sizeof(${at}))`,
      usage: `${member}:string[${size - 1}]`,
    };
  }
  if (maxLength !== undefined) {
    return {
      ...shared,
      form: 'list',
      declarations: [`${cType(type)}${member}[${maxLength}];`, `uint32_t ${member}Count;`],
      most: WORD + padded(bytes * maxLength),
      read: `${prefix}ReadList(sbuf, ${at}, sizeof(${at}), sizeof(${at}[0]), &${at}Count, &size)`,
      write: `HdfSbufWriteBuffer(sbuf, ${at}, ${at}Count * sizeof(${at}[0]))`,
      check: `${at}Count <= HDF_ARRAY_SIZE(${at})`,
      usage: `${member}:${type}[${maxLength}]`,
    };
  }
  const single = { ...shared, declarations: [`${cType(type)}${member};`], least: padded(bytes), most: padded(bytes) };
  if (type === 'bool') {
    const write = `HdfSbufWriteUint8(sbuf, ${at} ? 1 : 0)`;
    return { ...single, form: 'bool', read: `${prefix}ReadBool(sbuf, &${at})`, write };
  }
  const call = (verb: string, argument: string) => `HdfSbuf${verb}${pascal(type)}(sbuf, ${argument})`;
  return { ...single, form: 'number', read: call('Read', `&${at}`), write: call('Write', at) };
}

/** The most bytes that these fields take in an sbuf. */
export function largestSize(fields: readonly Field[]): number {
  return fields.reduce((sum, field) => sum + fieldCode(field, '').most, 0);
}

function messageOf(prefix: string, title: string, given: readonly Field[]) {
  if (given.length === 0) return undefined;
  const fields = given.map((field) => fieldCode(field, prefix));
  return {
    title,
    struct: `struct ${prefix}${title}`,
    fields,
    checks: fields.flatMap(({ check }) => check ?? []),
    least: fields.reduce((sum, { least }) => sum + least, 0),
    most: largestSize(given),
  };
}

/** A driver's commands and events, as its sources and its client see them. */
export function protocolOf(driver: Driver) {
  const { prefix, macro } = namesOf(driver.name);
  const commands = driver.commands.map(({ name, inputs, outputs }) => {
    const { title, constant } = spell(name);
    const input = messageOf(prefix, `${title}Input`, inputs);
    const output = messageOf(prefix, `${title}Output`, outputs);
    return {
      name,
      title,
      id: `${macro}_COMMAND_${constant}`,
      input,
      output,
      /** What follows the first parameter of its method and its handler. */
      parameters: `${input ? `, const ${input.struct} *input` : ''}${output ? `, ${output.struct} *output` : ''}`,
      arguments: `${input ? ', input' : ''}${output ? ', output' : ''}`,
    };
  });
  const events = driver.events.map(({ name, fields }) => {
    const { title, constant } = spell(name);
    const message = messageOf(prefix, `${title}Event`, fields);
    const parameters = message ? `, const ${message.struct} *event` : '';
    return { name, title, id: `${macro}_EVENT_${constant}`, message, parameters };
  });
  const inputs = commands.flatMap(({ input }) => input ?? []);
  const printed = [
    ...commands.flatMap(({ output }) => output ?? []),
    ...events.flatMap(({ message }) => message ?? []),
  ];
  const messages = [...inputs, ...printed];
  const forms = (some: typeof messages) => new Set(some.flatMap(({ fields }) => fields.map(({ form }) => form)));
  return {
    commands,
    events,
    messages,
    printed,
    forms: forms(messages),
    parsers: parsersOf(inputs.flatMap(({ fields }) => fields)),
  };
}

// The client has a parser for each type that is typed in, and no other, since an unused one is a warning.
function parsersOf(fields: readonly FieldCode[]) {
  const integers = [...new Set(fields.map(({ type }) => type))].flatMap((type) => {
    const integer = integerOf(type);
    const hasList = fields.some((field) => field.type === type && field.form === 'list');
    return integer ? [{ type, isSigned: integer.isSigned, hasList }] : [];
  });
  return {
    integers,
    signed: integers.some(({ isSigned }) => isSigned),
    bool: fields.some(({ form }) => form === 'bool'),
    text: fields.some(({ form }) => form === 'text'),
  };
}
