import type { PortContext } from '../../lib/contribution.js';
import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { hex } from '../../lib/names.js';
import { GOODIX_ADDRESSES, knownChip, platformOf } from './chips.js';
import type { Panel } from './settings.js';

/** What upstream's core, or the chip, cannot do with a panel's settings. */
export function problemsOf(panel: Panel, port: PortContext, path: KeyPath): KeyProblem[] {
  const platform = platformOf(port);
  const problems: KeyProblem[] = [];
  const refuse = (key: KeyPath, message: string, help: string) =>
    problems.push({ path: [...path, ...key], message, help });

  if (platform === 'amlogic')
    refuse(
      [],
      "in an Amlogic kernel, upstream's touch core neither resets the chip nor takes its interrupt",
      "Remove this device, and use Linux's driver for the chip, in kernel.config and the device tree.",
    );
  if (platform === 'liteos' && !panel.pinMux)
    refuse(
      ['pinMux'],
      "on this SoC upstream's touch core writes four registers, and does not start without their addresses",
      "Give interrupt, reset, sda and scl, each as address=value from the SoC's manual.",
    );
  if (platform !== 'liteos' && panel.pinMux)
    refuse(
      ['pinMux'],
      'these registers would never be written',
      `Remove this, and mux the pins in the ${port.system === 'small' ? "board's start-up code" : 'device tree'}.`,
    );
  const addresses = Object.values(GOODIX_ADDRESSES);
  if (knownChip(panel.chip)?.protocol === 'goodix' && !addresses.includes(panel.i2c.address))
    refuse(
      ['i2c', 'address'],
      `a ${panel.chip} does not answer at ${hex(panel.i2c.address)}`,
      `Use ${addresses.map((each) => hex(each)).join(' or ')}.`,
    );
  if (panel.pins.reset !== undefined) return problems;

  if (platform === 'rockchip')
    refuse(
      ['pins', 'reset'],
      "in a Rockchip kernel, upstream's touch core does not start without a reset pin",
      'Give the pin, or a spare one if the chip has none.',
    );
  for (const key of ['powerOn', 'powerOff'] as const) {
    const index = panel[key]?.findIndex((step) => step.startsWith('reset')) ?? -1;
    if (index >= 0) refuse([key, index], 'there is no reset pin', 'Give pins.reset, or remove this step.');
  }
  return problems;
}
