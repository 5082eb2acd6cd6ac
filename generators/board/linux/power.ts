import type { Contribution } from '../../../lib/contribution.js';
import type { Port } from '../port.js';

const FOLDER = 'etc/power_config';
const NEVER = -1;
// From 5.0 the service stores no screen time-out below 1, and takes 30 seconds again after a restart.
const LONGEST_MS = 2 ** 31 - 1;
const ACTION = { none: 0, suspend: 1 };

// The file replaces upstream's as a whole, so each mode keeps upstream's values for all but the time-outs.
const MODES = [
  { name: 'Normal', id: 600, brightness: 102, isSaving: false, isFast: false },
  { name: 'Power saving', id: 601, brightness: 50, isSaving: true, isFast: false },
  { name: 'Performance', id: 602, brightness: 255, isSaving: false, isFast: true },
  { name: 'Extreme power saving', id: 603, brightness: 25, isSaving: true, isFast: false },
  { name: 'Custom power saving', id: 650, brightness: 25, isSaving: true, isFast: false },
];

/** The power service's time-outs. Upstream's suspend a board after 30 seconds, whether or not it can wake again. */
export function powerTimeouts({ product, description }: Port): Contribution {
  const { screenOff, suspend } = description.product.timeouts ?? {};
  const inMs = (seconds?: number) => (seconds === undefined ? NEVER : seconds * 1000);
  const source = (delay = 0) => ({
    action: suspend === undefined ? ACTION.none : ACTION.suspend,
    delayMs: inMs(delay),
  });
  const data = {
    modes: MODES,
    screenOff: screenOff === undefined ? LONGEST_MS : inMs(screenOff),
    suspend: inMs(suspend),
  };
  return {
    files: [
      ...['BUILD.gn', 'power_mode_config.xml'].map((name) =>
        product.file(`${FOLDER}/${name}`, `product/${FOLDER}/${name}`, data),
      ),
      // The delay before a suspend is read from this file alone.
      product.json(`${FOLDER}/power_suspend.json`, {
        powerkey: source(),
        timeout: source(suspend),
        lid: source(),
        switch: source(),
      }),
    ],
    targets: [`//${product.path}/${FOLDER}:power_config`],
    warnings:
      suspend !== undefined && screenOff === undefined
        ? [
            {
              path: ['product', 'timeouts', 'suspend'],
              message: 'counts from when the screen goes off, so an idle board does not suspend',
              help: 'Set screenOff too, unless only the power key should suspend the board.',
            },
          ]
        : [],
  };
}
