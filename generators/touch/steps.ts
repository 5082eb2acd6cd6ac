import type { Step } from '../../lib/checklist.js';
import type { PortContext } from '../../lib/contribution.js';
import { DESCRIPTION } from '../../lib/tree.js';
import { knownChip, platformOf } from './chips.js';
import type { Route } from './route.js';
import type { Panel } from './settings.js';

/** From a chip that answers to touches in the right place. */
export function stepsOf(panel: Panel, route: Route, port: PortContext): Step[] {
  const description = `${port.product.path}/${DESCRIPTION}`;
  const isSmall = port.system === 'small';
  const log = (pattern: string) => (isSmall ? 'dmesg' : `dmesg | grep -E '${pattern}'`);
  const skeleton = knownChip(panel.chip) ? undefined : route.file;
  const written: Step = {
    stage: 'devices',
    title: `The driver for the touch chip \`${panel.chip}\` is written`,
    file: skeleton ?? description,
    edit: 'write each `TODO(port)`',
    verify: log('touch_'),
    on: 'board',
    expect: 'No `not written yet`, at boot or after a touch.',
    failure: 'That line names the next function to write.',
  };
  const answers: Step = {
    stage: 'devices',
    title: `The touch panel \`${panel.name}\` answers`,
    file: description,
    edit: `check its address, pins and power sequences against the schematic and the data sheet${isSmall ? '' : '. In the device tree, keep its supply always on, mux its two pins as GPIO, and disable its own node'}`,
    verify: log('Chip|Touch|InputDevice'),
    on: 'board',
    expect: `\`chipDetect succ\`, then \`RegisterInputDevice: exit succ\`. One \`reset chip\` before them is normal.${route.reason ? ` The board's own driver runs, because ${route.reason}.` : ''}`,
    failure: `Twenty times \`reset chip\` means a wrong bus or address, or a chip without power or held in reset. ${silentCore(port)}`,
  };
  const lands: Step = {
    stage: 'system',
    title: 'Touches land under the finger',
    file: description,
    edit: 'set `swapAxes` if a stroke comes out at right angles, and then `invertX` and `invertY`',
    verify: isSmall ? 'ls /dev/hdf' : 'ps -A | grep uinput_inject; cat /proc/bus/input/devices',
    on: 'board',
    expect: `${isSmall ? '`hdf_input_event1`' : 'The process and its virtual touch screen'}, and a response in each corner of the screen.`,
    failure: isSmall
      ? 'With no response at all, check `pins.interrupt` and `trigger`. An error that grows across the screen is a wrong `width` or `height`.'
      : 'HDF makes no Linux input device: `uinput_inject` copies its events into one, and needs the components `input` and `drivers_peripheral_input`. If `LinuxIrqBridge` in `/proc/interrupts` does not count touches, check `pins.interrupt` and `trigger`. An error that grows across the screen is a wrong `width` or `height`.',
  };
  return [...(skeleton ? [written] : []), answers, lands];
}

function silentCore(port: PortContext): string {
  const platform = platformOf(port);
  if (platform === 'liteos') return 'Check each `pinMux` write too.';
  if (platform === 'stm32mp157') return '`regAddr invalid` means a kernel without `LOSCFG_PLATFORM_STM32MP157`.';
  return "The touch core changes with `CONFIG_ARCH_MESON`, `CONFIG_ARCH_ROCKCHIP` and `CONFIG_ARCH_SPRD`: only this SoC's may be on, and `soc.vendor` decides which that is.";
}
