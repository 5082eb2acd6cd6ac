import type { Step } from '../../lib/checklist.js';
import type { PortContext } from '../../lib/contribution.js';
import { busLabel } from '../../lib/platform.js';
import { DESCRIPTION } from '../../lib/tree.js';
import { BUSES } from './buses.js';
import { namesOf } from './driver.js';
import type { Controller } from './settings.js';

/** That the controllers load, which needs no code of the user's, and then that they work. */
export function stepsOf(device: Controller, ids: number[], chip: string, { product, system }: PortContext): Step[] {
  const { module } = namesOf(device);
  const isSmall = system === 'small';
  const subject = `The ${busLabel(device.bus)} controllers \`${device.name}\``;
  const shared = { stage: 'buses', on: 'board', verify: isSmall ? 'dmesg' : `dmesg | grep '${module} '` } as const;
  const isConsole = isSmall && device.bus === 'uart';
  return [
    {
      ...shared,
      title: `${subject} register`,
      file: `${product.path}/${DESCRIPTION}`,
      edit: "check each instance's `base`, `size` and `irq` against the SoC's manual",
      expect: `\`${module} <id>: registered\` for ${ids.join(', ')}.`,
      failure: isSmall
        ? 'LiteOS-A maps only registers within `liteos.peripherals`.'
        : 'If the registers are taken, `/proc/iomem` names the Linux driver that has them: disable its node in the device tree.',
    },
    {
      ...shared,
      title: `${subject} work`,
      file: chip,
      edit: `write each \`TODO(port)\`, Start first, and call \`${BUSES[device.bus].firstCall}\` from a driver`,
      expect: `\`registered and running\` for each, and no \`not written yet\` after the call.`,
      failure: [
        'A hang or an abort at the first access is a controller without its clock, or in reset.',
        isSmall ? '' : 'Linux stops the clocks that no driver has enabled: try `clk_ignore_unused` in `boot.cmdline`.',
        `\`${isSmall ? 'hwi' : 'cat /proc/interrupts'}\` shows whether the interrupt arrives.`,
        isConsole ? "There is no shell until the console's port has Init, Read and Write." : '',
      ]
        .filter(Boolean)
        .join(' '),
    },
  ];
}
