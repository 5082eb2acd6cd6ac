import { GOODIX_ADDRESSES, knownChip } from './chips.js';
import type { Panel } from './settings.js';

/** One row of a power sequence in HCS. */
export interface Row {
  /** Type, level, direction, and the delay after it in milliseconds. */
  cells: [number, number, number, number];
  /** The row in words. */
  label: string;
}

const KEEP = 2;
const TYPES: Record<string, number> = { reset: 3, interrupt: 4 };
const STATES: Record<string, [level: number, direction: number]> = { low: [0, 1], high: [1, 1], input: [KEEP, 0] };

// The parser refuses an empty sequence, and the core does nothing for type 1, a supply.
const idle = (): Row => ({ cells: [1, KEEP, KEEP, 0], label: 'nothing' });

/** The rows for some steps. A wait joins the row before it. */
export function rowsOf(steps: readonly string[]): Row[] {
  const rows: Row[] = [];
  for (const step of steps) {
    const [subject = '', state = ''] = step.split(' ');
    if (subject === 'wait') {
      const row = rows.pop() ?? idle();
      row.cells[3] += parseInt(state, 10);
      rows.push(row);
    } else {
      rows.push({ cells: [TYPES[subject] ?? 0, ...(STATES[state] ?? [KEEP, KEEP]), 0], label: step });
    }
  }
  return (rows.length > 0 ? rows : [idle()]).map(({ cells, label }) => ({
    cells,
    label: cells[3] > 0 ? `${label}, wait ${cells[3]}ms` : label,
  }));
}

/** The state in which some steps leave a pin, if they touch it. */
export function finalState(steps: readonly string[], pin: 'reset' | 'interrupt'): string | undefined {
  return steps.findLast((step) => step.startsWith(pin))?.split(' ')[1];
}

/** The steps that start the chip. They end with the interrupt pin as an input, whatever drove it before. */
export function powerOn(panel: Panel): string[] {
  const steps = panel.powerOn ?? usualStart(panel);
  return finalState(steps, 'interrupt') === 'input' ? steps : [...steps, 'interrupt input'];
}

/** The steps that stop it. */
export function powerOff({ powerOff, pins }: Panel): string[] {
  return powerOff ?? (pins.reset === undefined ? [] : ['reset low', 'wait 10ms']);
}

function usualStart({ chip, pins, i2c }: Panel): string[] {
  if (pins.reset === undefined) return [];
  const pulse = ['reset low', 'wait 10ms', 'reset high'];
  if (knownChip(chip)?.protocol !== 'goodix') return ['interrupt input', ...pulse, 'wait 300ms'];
  // The level of the interrupt pin at the end of reset chooses the address.
  const level = i2c.address === GOODIX_ADDRESSES.high ? 'high' : 'low';
  return [`interrupt ${level}`, ...pulse, 'wait 10ms', 'interrupt low', 'wait 50ms'];
}
