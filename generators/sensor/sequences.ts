import type { KeyProblem } from '../../lib/errors.js';
import { hex } from '../../lib/names.js';
import type { Sensor, SEQUENCES } from './settings.js';

type Key = (typeof SEQUENCES)[number];
type Fault = Omit<KeyProblem, 'path'>;

/** One row of a register group, with the steps that it stands for. */
export interface Row {
  register: number;
  value: number;
  mask: number;
  /** 0 sends the register alone. */
  length: number;
  delay: number;
  operation: number;
  calculation: number;
  steps: string[];
}

// enum SensorOpsType, and SENSOR_CFG_CALC_TYPE_SET, without which an update writes back what it read.
const [NONE, WRITE, CHECK, UPDATE] = [0, 2, 3, 4];
const SET_BITS = 1;
// A longer group is dropped whole. Only 7.0 takes more, and a description should hold for every release.
const MOST_ROWS = 10;
// The delay is a field of 12 bits.
const LONGEST_WAIT = 4095;
const IN_C = "or leave out data and do it in the chip's driver, as its Setup";

const IDLE = { register: 0, value: 0, mask: 0, length: 0, delay: 0, operation: NONE, calculation: 0 };

/** A sequence as upstream's rows, and the steps that upstream would not carry out as they read. */
export function compile(sensor: Sensor, key: Key): { rows: Row[]; problems: KeyProblem[] } {
  const rows: Row[] = [];
  const problems: KeyProblem[] = [];
  for (const [index, text] of sensor[key].entries()) {
    const row = read(text, sensor);
    const last = rows.at(-1);
    if ('message' in row) problems.push({ path: [key, index], ...row });
    else if (row.operation === NONE && last && last.delay + row.delay <= LONGEST_WAIT) {
      last.delay += row.delay;
      last.steps.push(text);
    } else rows.push({ ...row, steps: [text] });
  }
  if (rows.length > MOST_ROWS) {
    const message = `has ${rows.length} steps besides its waits, and upstream before 7.0 drops a sequence of more than ${MOST_ROWS}`;
    problems.push({ path: [key], message, help: `Move some between init and enable, ${IN_C}.` });
  }
  return { rows, problems };
}

/** Why the chip's bus cannot address a register, if it cannot. */
export function registerFault(register: number, { i2c }: Sensor): Fault | undefined {
  if (register < 0x100 ** (i2c?.registerBytes ?? 1)) return undefined;
  const help = i2c && register <= 0xffff ? 'Correct it, or set i2c.registerBytes to 2.' : 'Correct it.';
  return { message: `the register ${hex(register)} is too wide for the chip's addresses`, help };
}

function read(text: string, sensor: Sensor): Omit<Row, 'steps'> | Fault {
  const numbers = (text.match(/0x[\da-f]+|\d+/gi) ?? []).map(Number);
  if (text.startsWith('wait')) {
    const [delay = 0] = numbers;
    if (delay <= LONGEST_WAIT) return { ...IDLE, delay };
    return { message: `upstream cuts a wait of more than ${LONGEST_WAIT} ms`, help: 'Shorten it, or wait twice.' };
  }
  return text.startsWith('send') ? send(numbers) : access(text.startsWith('check'), numbers, sensor);
}

// Upstream sends the register in as few bytes as hold it, and then at most one more.
function send(bytes: number[]): Omit<Row, 'steps'> | Fault {
  const [first = 0, second = 0, third = 0] = bytes;
  if (bytes.some((byte) => byte > 0xff))
    return { message: 'send takes bytes', help: 'Write each on its own, as in "send 0x24 0x00".' };
  const row = { ...IDLE, operation: WRITE, mask: 0xff };
  if (bytes.length < 3) return { ...row, register: first, value: second, length: bytes.length - 1 };
  if (first > 0) return { ...row, register: first * 0x100 + second, value: third, length: 1 };
  return { message: 'upstream drops the first of three bytes if it is zero', help: `Leave the step out, ${IN_C}.` };
}

function access(
  isCheck: boolean,
  [register = 0, value = 0, mask]: number[],
  sensor: Sensor,
): Omit<Row, 'steps'> | Fault {
  const operation = isCheck ? CHECK : mask === undefined ? WRITE : UPDATE;
  const fault = registerFault(register, sensor) ?? valueFault(value, mask) ?? busFault(operation, register, sensor);
  if (fault) return fault;
  const { spi } = sensor;
  return {
    ...IDLE,
    register: spi ? (register & ~spi.readBits) | spi.writeBits : register,
    value,
    mask: mask ?? 0xff,
    length: 1,
    operation,
    calculation: operation === UPDATE ? SET_BITS : 0,
  };
}

function valueFault(value: number, mask = 0xff): Fault | undefined {
  if (value > 0xff || mask > 0xff) {
    const help = 'To write a 16-bit register, send its address and both bytes, as in "send 0x01 0xc8 0x10".';
    return { message: 'upstream cuts a value and a mask to one byte', help };
  }
  if (mask === 0) return { message: 'the mask has no bits, so the step does nothing', help: 'Correct the mask.' };
  if ((value & ~mask) === 0) return undefined;
  const help = 'Give the value as it stands in the register, not shifted down.';
  return { message: `${hex(value)} has bits outside the mask ${hex(mask)}`, help };
}

function busFault(operation: number, register: number, { i2c, spi }: Sensor): Fault | undefined {
  const whole = `Write the whole register, ${IN_C}.`;
  if (spi && operation === CHECK)
    return { message: 'on SPI upstream reads nothing, and checks a zero', help: `Use a wait, ${IN_C}.` };
  if (spi && operation === UPDATE)
    return { message: 'on SPI upstream reads nothing, and clears the bits outside the mask', help: whole };
  if (i2c?.registerBytes !== 2) return undefined;
  if (operation === UPDATE) return { message: "upstream writes a mask's result to a one-byte address", help: whole };
  if (operation !== WRITE || register > 0xff) return undefined;
  const message = 'upstream sends a register below 0x100 as one byte, whatever the size of an address';
  return { message, help: `Leave the step out, ${IN_C}.` };
}
