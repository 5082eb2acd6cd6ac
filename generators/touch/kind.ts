import { type Contribution, defineKind, type DeviceNode, type PortContext } from '../../lib/contribution.js';
import type { KeyPath } from '../../lib/errors.js';
import { enable, type SymbolRequest } from '../../lib/kconfig.js';
import { hex, snake } from '../../lib/names.js';
import { gt911ShiftsY, knownChip, NXP_TOUCH, platformOf, SOC_SYMBOLS } from './chips.js';
import { findPanels } from './find.js';
import { problemsOf } from './problems.js';
import { routeOf } from './route.js';
import { powerOff, powerOn, rowsOf } from './sequences.js';
import { type Panel, settings } from './settings.js';
import { stepsOf } from './steps.js';

const PINS = ['interrupt', 'reset', 'sda', 'scl'] as const;
const NO_PIN = '0xffff';
const MATCH = { board: 'touch_board', chip: 'touch_chip' };

export const touch = defineKind({
  name: 'touch',
  summary: "A touch panel on I2C: its configuration, and a chip driver where upstream's will not do.",
  example: {
    name: 'panel',
    chip: 'gt911',
    i2c: { bus: 1, address: 20 },
    pins: { interrupt: 60, reset: 61 },
    width: 800,
    height: 480,
  },
  fragment: "HDF's touch model and its way to the system, with Linux's drivers for the chip off.",
  byRelease: {
    reason: "Before 5.1, upstream's GT911 driver shifts Y on Rockchip, so the board needs a driver of its own.",
    facts: ({ name }) => ({ shiftsY: gt911ShiftsY(name) }),
  },
  settings,
  find: findPanels,

  contribute(panel, port, path): Contribution[] {
    const use = `touch panel \`${panel.name}\``;
    const route = routeOf(panel, port, path);
    const pins = PINS.map((role) => {
      const pin = panel.pins[role];
      const claimed = pin === undefined ? undefined : port.claimPin(pin, [...path, 'pins', role], `${use}, ${role}`);
      const mux = (panel.pinMux?.[role] ?? '0=0').split('=').map((each) => hex(Number(each), 1));
      const note = claimed && !claimed.label.startsWith('GPIO ') ? ` /* ${claimed.label} */` : '';
      return { role, claim: claimed?.claim ?? {}, line: claimed?.line ?? NO_PIN, note, mux: mux.join(', ') };
    });
    const { hcs } = port.kernelHcs('input/input_config.hcs', 'touch/input_config.hcs', {
      panel,
      route,
      match: MATCH,
      // User space has ten bytes for it.
      chip: snake(panel.chip).slice(0, 9),
      vendor: knownChip(panel.chip)?.vendor ?? 'unknown',
      pins: Object.fromEntries(pins.map((each) => [each.role, each])),
      sequences: { powerOffSeq: rowsOf(powerOff(panel)), powerOnSeq: rowsOf(powerOn(panel)) },
      idle: rowsOf([])[0],
    });
    return [
      port.claimI2c(panel.i2c, [...path, 'i2c'], use),
      ...pins.map(({ claim }) => claim),
      ...route.contributions,
      hcs,
      {
        nodes: nodesOf(panel, route.module),
        symbols: symbolsOf(panel, port, path),
        steps: stepsOf(panel, route, port),
        problems: problemsOf(panel, port, path),
        warnings: (['width', 'height'] as const).flatMap((key) => {
          const help = "Give it, from the panel's data sheet.";
          return panel[key]
            ? []
            : [{ path: [...path, key], message: 'is not given, so the panel will not work yet', help }];
        }),
      },
    ];
  },

  combine: (panels) => [
    {
      problems: panels.slice(1).map(({ path }) => ({
        path,
        message: 'HDF gives every touch panel the id 1, so the system would see only the first',
        help: "Keep one. On Linux, run another with Linux's own driver.",
      })),
    },
  ],
});

// The system opens these two services by name, and each node registers with the one before it.
function nodesOf({ i2c }: Panel, module: string): DeviceNode[] {
  const host = { mode: 'khdf', name: 'input_host', priority: 100 } as const;
  const published = { host, policy: 2, permission: '0660' } as const;
  return [
    { ...published, device: 'manager', priority: 100, moduleName: 'HDF_INPUT_MANAGER', serviceName: 'hdf_input_host' },
    {
      ...published,
      device: 'touch',
      priority: 120,
      moduleName: 'HDF_TOUCH',
      serviceName: 'hdf_input_event1',
      deviceMatchAttr: MATCH.board,
    },
    {
      host,
      device: 'touch_chip',
      policy: 0,
      priority: 130,
      moduleName: module,
      deviceMatchAttr: MATCH.chip,
      buses: [`I2C ${i2c.bus}`, 'GPIO'],
    },
  ];
}

function symbolsOf({ chip, replaces }: Panel, port: PortContext, path: KeyPath): SymbolRequest[] {
  const platform = platformOf(port);
  const on = (...symbols: string[]) => enable('touch', path, ...symbols);
  const model = on('DRIVERS_HDF_INPUT', 'DRIVERS_HDF_PLATFORM_GPIO', 'DRIVERS_HDF_PLATFORM_I2C');
  if (port.system === 'small') return [...model, ...(platform === 'stm32mp157' ? on('PLATFORM_STM32MP157') : [])];
  const off = (symbol: string, key: KeyPath) => ({ concern: 'touch', symbol, value: 'n', path: [...path, ...key] });
  return [
    ...model,
    // HDF's events reach the system through a uinput device.
    ...on('INPUT_EVDEV', 'INPUT_MISC', 'INPUT_UINPUT'),
    // The device tree muxes the pins. The core's code for Rockchip and Unisoc already leaves them alone.
    ...(platform === 'linux' ? on(NXP_TOUCH) : []),
    ...socSymbols(port, path),
    ...(knownChip(chip)?.linux ?? []).map((symbol) => off(symbol, ['chip'])),
    ...replaces.map((symbol, index) => off(symbol, ['replaces', index])),
  ];
}

// The core picks its code by these symbols, whatever it runs on, and a defconfig for many SoCs has them all on.
function socSymbols(port: PortContext, path: KeyPath): SymbolRequest[] {
  return SOC_SYMBOLS.flatMap(({ platform, symbol, names, isArm64Only }) => {
    const isOwn = platform === platformOf(port);
    // A vendor's name is free text, and a kernel without its own SoC's symbol does not boot.
    const mayBeOwn = !isOwn && names.test(`${port.soc.vendor} ${port.soc.name}`);
    if (mayBeOwn || (isArm64Only && port.arch !== 'arm64')) return [];
    return { concern: 'touch', symbol, value: isOwn ? 'y' : 'n', path, isDefault: true };
  });
}
