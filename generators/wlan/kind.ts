import type { Step } from '../../lib/checklist.js';
import { type Contribution, defineKind, type PortContext } from '../../lib/contribution.js';
import { enable } from '../../lib/kconfig.js';
import { DESCRIPTION } from '../../lib/tree.js';
import { firmware } from './firmware.js';
import { findChips } from './find.js';
import { modelDriver } from './model.js';
import { userServices } from './services.js';
import { bareSymbol, settings, type Wlan } from './settings.js';

export const wlan = defineKind({
  name: 'wlan',
  summary: "A WLAN chip: the set-up for a plain Linux driver, or a chip driver for HDF's WLAN model.",
  example: { name: 'wifi', route: 'hdf', hdf: { bus: 'usb', vendorId: '0x1', deviceId: '0x2' } },
  fragment: 'The WLAN stack, and the driver of the chip.',
  linuxOnly: "its drivers use Linux's network and bus interfaces",
  settings,
  find: findChips,

  contribute(device, port, path): Contribution[] {
    const own = device.symbols.flatMap((symbol, index) =>
      enable('wlan', [...path, 'symbols', index], bareSymbol(symbol)),
    );
    const refuse = (message: string, help: string) => [{ problems: [{ path: [...path, 'hdf'], message, help }] }];
    if (device.route === 'hdf') {
      return device.hdf
        ? [...modelDriver(device, device.hdf, port, path), { symbols: own }]
        : refuse('the hdf route needs to know the chip', 'Give hdf.bus, hdf.vendorId and hdf.deviceId.');
    }
    if (device.hdf) return refuse('only the hdf route reads this', 'Set route to hdf, or remove this.');
    const stack = enable('wlan', path, 'MAC80211', 'WLAN', 'PACKET');
    return [{ symbols: [...stack, ...own], steps: [linuxStep(device, port)] }];
  },

  combine(chips, port): Contribution[] {
    const isModel = chips.some(({ device }) => device.route === 'hdf');
    // wpa_supplicant is built for one route, and the model uses the first chip of its list alone.
    const problems = (isModel ? chips.slice(1) : []).map(({ path }) => ({
      path: [...path, 'route'],
      message: 'the hdf route serves one chip, and no nl80211 driver beside it',
      help: 'Remove one WLAN device, or put all on the nl80211 route.',
    }));
    return [...firmware(chips, port), userServices(isModel ? 'hdf' : 'nl80211', port), { problems }];
  },
});

function linuxStep({ name, symbols }: Wlan, { product, board }: PortContext): Step {
  return {
    stage: 'devices',
    title: `Linux drives the WLAN chip \`${name}\``,
    file: `${product.path}/${DESCRIPTION}`,
    edit: `${symbols.length > 0 ? 'check' : "name the driver's"} \`symbols\`. A driver that the kernel lacks goes in \`${board.path}/drivers\`, with a Kconfig. Its pins and supplies go in the device tree`,
    verify: 'ls /sys/class/ieee80211; dmesg | grep -i firmware',
    on: 'board',
    expect: '`phy0`, and no failed load.',
    failure:
      'A load that fails with -2 in the first seconds came before `/vendor` was mounted: set `embedFirmware`. A later one names a file that `firmware` lacks.',
  };
}
