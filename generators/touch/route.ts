import type { Contribution, PortContext } from '../../lib/contribution.js';
import type { KeyPath } from '../../lib/errors.js';
import { enable } from '../../lib/kconfig.js';
import { pascal, snake, upper } from '../../lib/names.js';
import { CHIPS, knownChip, platformOf, type Variant } from './chips.js';
import { finalState, powerOff } from './sequences.js';
import type { Panel } from './settings.js';

/** The driver that runs a panel's chip. */
export interface Route {
  module: string;
  /** The `chipVersion` for upstream's driver. The board's has none. */
  version?: number;
  /** The source of the board's driver. */
  file?: string;
  /** Why upstream's driver for the chip was passed over. */
  reason?: string;
  contributions: Contribution[];
}

const AXES = ['swapAxes', 'invertX', 'invertY'] as const;
const SHARED = 'DRIVERS_HDF_BOARD_TOUCH';
const INCLUDES = ['framework/model/input/driver', 'framework/model/input/driver/input_bus_ops'];

/** Upstream's driver where it gives the panel's axes without a flaw, or is asked for. Otherwise the board's. */
export function routeOf(panel: Panel, port: PortContext, path: KeyPath): Route {
  const at = [...path, 'driver'];
  const upstream = knownChip(panel.chip)?.upstream;
  const isForced = panel.driver === 'upstream';
  const refused = (message: string, help: string): Route => ({
    module: '',
    contributions: [{ problems: [{ path: at, message, help }] }],
  });
  if (!upstream && isForced) {
    const help = `Remove this key, or choose a chip from ${[...CHIPS.keys()].join(', ')}.`;
    return refused(`upstream has no driver for "${panel.chip}"`, help);
  }
  if (!upstream || panel.driver === 'board') return boardDriver(panel, port, path);

  const variant = matching(panel, upstream.variants(platformOf(port), port.release.name));
  const flaw = typeof variant === 'string' ? variant : (variant.flaw ?? sequenceFlaw(panel));
  const reason = flaw && `upstream's ${panel.chip} driver ${flaw}`;
  const help = 'Remove this key, and the board gets a complete driver of its own.';
  if (reason && !isForced) return { ...boardDriver(panel, port, path), reason };
  if (typeof variant === 'string') return refused(reason ?? variant, help);
  const warnings = reason ? [{ path: at, message: reason, help }] : [];
  return {
    module: upstream.module,
    version: variant.version,
    contributions: [{ symbols: enable('touch', path, upstream.symbol), warnings }],
  };
}

function matching(panel: Panel, variants: Variant[] | string): Variant | string {
  if (typeof variants === 'string') return variants;
  const inWords = (axes: string[]) => axes.join(' + ') || 'unchanged axes';
  const wanted = inWords(AXES.filter((key) => panel[key]));
  const offered = [...new Set(variants.map(({ axes }) => inWords(axes)))].join(', or ');
  return variants.find(({ axes }) => inWords(axes) === wanted) ?? `cannot give ${wanted} here, only ${offered}`;
}

// The core plays powerOn only once the chip has failed to answer.
function sequenceFlaw(panel: Panel): string | undefined {
  const isHeld = finalState(powerOff(panel), 'reset') === 'low';
  const hasSteps = panel.powerOn !== undefined || panel.pins.reset !== undefined;
  return isHeld || !hasSteps ? undefined : 'skips powerOn unless powerOff holds the chip in reset';
}

function boardDriver({ chip }: Panel, port: PortContext, path: KeyPath): Route {
  const { board } = port;
  const known = knownChip(chip);
  const name = `touch_${snake(chip)}`;
  const module = `BOARD_${upper(name)}`;
  const source = board.kernelFile(`drivers/${name}/touch_chip.c`, 'touch/touch_chip.c', {
    module,
    tag: name,
    entry: `g_board${pascal(name)}Entry`,
    protocol: known?.protocol ?? 'skeleton',
    fingers: known?.fingers,
  });
  const shared = {
    owner: board,
    name: 'touch',
    symbol: SHARED,
    prompt: "What the board's HDF touch drivers share",
    needs: ['DRIVERS_HDF_INPUT', 'DRIVERS_HDF_PLATFORM_GPIO', 'DRIVERS_HDF_PLATFORM_I2C'],
    sources: ['touch_panel.c'],
    // The event codes are beside HDF in a Linux tree, and on every driver's path in LiteOS-A.
    includes: port.system === 'small' ? INCLUDES : [...INCLUDES, 'evdev'],
  };
  const own = {
    owner: board,
    name,
    symbol: `DRIVERS_HDF_${module}`,
    prompt: `HDF driver for the ${upper(chip)} touch chip`,
    needs: [SHARED],
    sources: ['touch_chip.c'],
    uses: ['touch'],
  };
  const files = ['touch_panel.c', 'touch_panel.h'].map((base) =>
    board.kernelFile(`drivers/touch/${base}`, `touch/${base}`),
  );
  return {
    module,
    file: source.path,
    contributions: [port.kernelDriver(shared, path), port.kernelDriver(own, path), { files: [...files, source] }],
  };
}
