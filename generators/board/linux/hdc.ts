import type { Step } from '../../../lib/checklist.js';
import type { Contribution } from '../../../lib/contribution.js';
import { DESCRIPTION } from '../../../lib/tree.js';
import type { Port } from '../port.js';
import type { Description } from '../settings.js';

const FOLDER = 'etc/hdc';

/** What hdc needs to connect: the board's USB gadget, and the parameters of a development build. */
export function hdcAccess(port: Port): Contribution {
  const { board, product, hardware, description } = port;
  const { usb } = description.boot;
  const hasTcp = description.product.hdcTcpPort !== undefined;
  const atBoot = (cmds: string[]) => ({ jobs: [{ name: 'boot', cmds }] });
  return {
    files: [
      // init imports this file whether or not the board has a USB device port, and complains of an empty list of jobs.
      board.json(`cfg/init.${hardware}.usb.cfg`, usb ? atBoot(gadget(port, usb)) : {}),
      product.file(`${FOLDER}/BUILD.gn`, `product/${FOLDER}/BUILD.gn`, { hasTcp }),
      product.file(`${FOLDER}/development.para`, 'product/etc/param/product.para', {
        params: developmentParams(description),
      }),
      // On 4.1 nothing else starts the daemon without a USB gadget.
      ...(hasTcp ? [product.json(`${FOLDER}/hdc_tcp.cfg`, atBoot(['start hdcd']))] : []),
    ],
    targets: [`//${product.path}/${FOLDER}:hdc`],
    steps: [hdcStep(port)],
  };
}

function developmentParams({ product, boot }: Description): Record<string, string | number> {
  const params = {
    'const.security.developermode.state': 'true',
    ...(product.hdcTcpPort !== undefined && {
      // 4.1 reads only the first of these two.
      'persist.hdc.mode': boot.usb ? 'all' : 'tcp',
      'persist.hdc.mode.tcp': 'enable',
      'persist.hdc.port': product.hdcTcpPort,
    }),
  };
  // init reads a folder's files in no fixed order, so a parameter that the user sets must be in only one.
  return Object.fromEntries(Object.entries(params).filter(([name]) => !(name in product.params)));
}

// Upstream's init.usb.configfs.cfg binds the gadget later, and expects these names.
function gadget({ board, description }: Port, usb: NonNullable<Description['boot']['usb']>): string[] {
  const g1 = '/config/usb_gadget/g1';
  return [
    // Only the two-stage init.cfg mounts it.
    ...(description.boot.ramdisk ? [] : ['mount configfs none /config']),
    `mkdir ${g1} 0770 shell shell`,
    `write ${g1}/idVendor ${usb.vendorId}`,
    `mkdir ${g1}/strings/0x409 0770 shell shell`,
    `write ${g1}/strings/0x409/manufacturer ${board.vendor}`,
    `write ${g1}/strings/0x409/product ${board.name}`,
    // init knows a serial number only on a board with mmcblk0. Elsewhere the second write fails and the first stays.
    `write ${g1}/strings/0x409/serialnumber ${board.name}`,
    `write ${g1}/strings/0x409/serialnumber \${ohos.boot.sn}`,
    `mkdir ${g1}/configs/b.1 0770 shell shell`,
    `mkdir ${g1}/configs/b.1/strings/0x409 0770 shell shell`,
    `mkdir ${g1}/functions/ffs.hdc 0770 shell shell`,
    'mkdir /dev/usb-ffs 0770 shell shell',
    'mkdir /dev/usb-ffs/hdc 0770 shell shell',
    'mount functionfs hdc /dev/usb-ffs/hdc uid=2000,gid=2000',
    `setparam sys.usb.controller ${usb.controller}`,
    'setparam sys.usb.configfs 1',
  ];
}

function hdcStep({ product, description }: Port): Step {
  const { usb } = description.boot;
  const { hdcTcpPort } = description.product;
  const overUsb = `${usb ? 'check' : 'for hdc over USB, set'} \`boot.usb\`; \`ls /sys/class/udc\` on the board names the controller`;
  const isTcp = hdcTcpPort !== undefined;
  return {
    stage: 'system',
    title: 'hdc connects',
    file: `${product.path}/${DESCRIPTION}`,
    edit: isTcp ? overUsb : `${overUsb}. For hdc over the network, set \`product.hdcTcpPort\``,
    verify: `${isTcp ? `hdc tconn BOARD_ADDRESS:${hdcTcpPort}; ` : ''}hdc list targets`,
    on: 'host',
    expect: `The board's ${isTcp ? 'address' : 'serial number'}.`,
    failure:
      "An empty `/sys/class/udc` means that the controller's driver is not built in, or its `dr_mode` is `host`. From 5.0, `hdcd` exits unless `param get const.security.developermode.state` gives `true`, which a `user` build does not.",
  };
}
