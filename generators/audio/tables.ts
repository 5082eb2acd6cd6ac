import { hex } from '../../lib/names.js';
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
import { type Card, maskFor, switchesOf, writes } from './settings.js';

/** An HCS array, as rows of the same columns. */
export interface Table {
  name: string;
  columns: string;
  rows: { cells: (string | number)[]; note?: string }[];
}

/** A register that only the driver has, above every address on I2C. Bit 0 is the amplifier, and bit 1 does nothing. */
export const DRIVER_REGISTER = 0x10000;

const NO_REGISTER = 0xffff;
// User mode addresses every control as AUDIO_CTL_ELEM_IFACE_MIXER.
const MIXER_INTERFACE = 2;

interface Field {
  name: string;
  register: number;
  rightRegister?: number;
  shift: number;
  min?: number;
  max?: number;
  invert?: boolean;
}

/** The two arrays that describe controls: one names them, and the other has their bits, row for row. */
function controlTables(names: readonly string[], list: string, bits: string, fields: Field[]): Table[] {
  return [
    {
      name: list,
      columns: 'name, interface, type (0 is a mixer), enable',
      rows: fields.map(({ name }) => ({ cells: [names.indexOf(name), MIXER_INTERFACE, 0, 1], note: name })),
    },
    {
      name: bits,
      columns: 'register, right register, shift, right shift, min, max, mask, invert, value',
      rows: fields.map(({ name, register, rightRegister = register, shift, min = 0, max = 1, invert }) => ({
        cells: [
          hex(register),
          hex(rightRegister),
          shift,
          shift,
          hex(min),
          hex(max),
          hex(maskFor(max)),
          invert ? 1 : 0,
          0,
        ],
        note: name,
      })),
    },
  ];
}

function sapmTables(card: Card): Table[] {
  const { components } = card.sapm;
  if (components.length === 0) return [];
  // A component gives its switches as a first row and a count, so they must stand together.
  const switches = components.flatMap(({ name }) => switchesOf(card).filter(({ to }) => to === name));
  const rows = components.map(({ name, type, register, shift, invert }) => ({
    cells: [
      COMPONENT_TYPES[type],
      COMPONENT_NAMES.indexOf(name),
      hex(register ?? NO_REGISTER),
      1,
      shift,
      invert ? 1 : 0,
      switches.findIndex(({ to }) => to === name) + 1,
      switches.filter(({ to }) => to === name).length,
    ],
    note: `${name}, ${type}`,
  }));
  const tables = controlTables(SWITCH_NAMES, 'sapmConfig', 'ctrlSapmParamsSeqConfig', switches);
  if (switches.length === 0)
    tables[0]?.rows.push({ cells: [0, MIXER_INTERFACE, 0, 0], note: 'unused, but SAPM is skipped without a row' });
  const columns = 'type, name, register (0xffff for none), mask, shift, invert, first switch (from 1), switches';
  return [{ name: 'sapmComponent', columns, rows }, ...tables];
}

/** The arrays of a codec's `regConfig`. An empty one is left out, since the parser refuses it. */
export function registerTables(card: Card): Table[] {
  const sequence = (name: string, list: string[]): Table => ({
    name,
    columns: 'register, value',
    rows: writes(list).map(({ register, value }) => ({ cells: [hex(register), hex(value)] })),
  });
  return [
    sequence('resetSeqConfig', card.reset),
    sequence('initSeqConfig', card.init),
    ...controlTables(CONTROL_NAMES, 'controlsConfig', 'ctrlParamsSeqConfig', [
      ...card.controls,
      ...(card.amplifier ? [{ name: AMPLIFIER_CONTROL, register: DRIVER_REGISTER, shift: 0 }] : []),
      { name: FIXED_CONTROL, register: DRIVER_REGISTER, shift: 1 },
    ]),
    ...sapmTables(card),
  ].filter(({ rows }) => rows.length > 0);
}

/** A codec's `hwInfo`. */
export function streamTable({ playback, capture, formats, rates, channels }: Card): Table {
  const mask = <T>(all: readonly T[], chosen: T[]) =>
    hex(chosen.reduce((sum, each) => sum + 2 ** all.indexOf(each), 0));
  const limits = [mask(FORMATS, formats), mask(RATES, rates), Math.min(...rates), Math.max(...rates), 1, channels];
  const row = (direction: number, note: string) => ({ cells: [direction, ...limits, 0, 0, 0, 0, 0], note });
  return {
    name: 'hwInfo',
    columns: 'direction, formats, rates, rate min, max, channels min, max, five limits that nothing reads',
    rows: [...(playback ? [row(1, 'playback')] : []), ...(capture ? [row(2, 'capture')] : [])],
  };
}

/** A table's rows as aligned HCS text. */
export function layOut({ rows }: Table): string[] {
  const width = (column: number) => Math.max(...rows.map(({ cells }) => String(cells[column]).length));
  return rows.map(({ cells, note }) => {
    const text = cells.map((cell, column) => `${String(cell).padStart(width(column))},`).join(' ');
    return note ? `${text} /* ${note} */` : text;
  });
}
