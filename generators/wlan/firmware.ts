import path from 'node:path';
import type { Contribution, Placed, PortContext } from '../../lib/contribution.js';
import { enable } from '../../lib/kconfig.js';
import type { settings } from './settings.js';

const INSTALLED = '/vendor/etc/firmware';

/** Brings the chips' firmware from the board's folder to where the kernel finds it. */
export function firmware(chips: Placed<typeof settings>[], port: PortContext): Contribution[] {
  const folder = `${port.board.path}/firmware`;
  const filesOf = (embedded: boolean) => [
    ...new Set(chips.flatMap(({ device }) => (device.embedFirmware === embedded ? device.firmware : []))),
  ];
  const [embedded, installed] = [filesOf(true), filesOf(false)];
  const key = [...(chips.find(({ device }) => device.embedFirmware)?.path ?? []), 'embedFirmware'];
  const setting = (symbol: string, value: string) => ({ concern: 'wlan', symbol, value: `"${value}"`, path: key });
  return [
    // The kernel is built in out/kernel/src_tmp/<name>.
    embedded.length > 0
      ? {
          symbols: [
            setting('EXTRA_FIRMWARE', embedded.join(' ')),
            setting('EXTRA_FIRMWARE_DIR', `../../../../${folder}`),
          ],
        }
      : {},
    installed.length > 0 ? install(installed, folder, port) : {},
    ...chips.flatMap(({ device, path: place }): Contribution[] =>
      device.firmware.length === 0
        ? []
        : [
            {
              symbols: enable('wlan', place, 'FW_LOADER'),
              steps: [
                {
                  stage: 'prepare',
                  title: `The firmware of \`${device.name}\` is in the tree`,
                  file: folder,
                  edit: `put ${device.firmware.map((file) => `\`${file}\``).join(', ')} there, from the chip's vendor`,
                  verify: `ls ${device.firmware.map((file) => `${folder}/${file}`).join(' ')}`,
                  on: 'host',
                  expect: 'Every file.',
                  failure: `The ${device.embedFirmware ? 'kernel does' : 'images do'} not build without them.`,
                },
              ],
            },
          ],
    ),
  ];
}

function install(names: string[], folder: string, { product }: PortContext): Contribution {
  const files = names.map((name, index) => ({
    // Padded, so that gn format's order is this one.
    target: `wlan_firmware_${String(index).padStart(String(names.length - 1).length, '0')}`,
    source: `//${folder}/${name}`,
    into: path.posix.join('firmware', path.posix.dirname(name)),
  }));
  // The kernel looks in /lib/firmware, and OpenHarmony's ueventd turns down every request that is passed on to it.
  const job = { name: 'pre-init', cmds: [`write /sys/module/firmware_class/parameters/path ${INSTALLED}`] };
  return {
    files: [
      product.file('hals/wlan/BUILD.gn', 'wlan/BUILD.gn', { files }),
      product.json('hals/wlan/wlan_firmware.cfg', { jobs: [job] }),
    ],
    targets: [`//${product.path}/hals/wlan:wlan_firmware`],
  };
}
