import { type Contribution, defineKind, type Host, type Placed, type PortContext } from '../../lib/contribution.js';
import { enable } from '../../lib/kconfig.js';
import { settings } from './settings.js';
import { modemSteps, simStep } from './steps.js';

type Modem = Placed<typeof settings>['device'];

// The name is upstream's: its user, group and SELinux domain exist. The capability lets it set an interface up.
const HOST: Host = { mode: 'uhdf', name: 'riladapter_host', priority: 50, attributes: { caps: ['NET_ADMIN'] } };
const FOLDER = 'modem';
// Upstream always builds its sample as libril_vendor.
const LIBRARY = 'libril_board';
// The telephony service keeps its third slot for a virtual SIM.
const MAX_SLOTS = 2;

const MODULES = ['at_channel', 'at_clock', 'at_command', 'at_link', 'at_text', 'at_tty', 'modem_log', 'net_link'];
const SERVICES = ['call', 'data', 'entry', 'modem', 'network', 'radio', 'signal', 'sim', 'sms'];
const SOURCES = [...MODULES, ...SERVICES.map((name) => `ril_${name}`)].map((name) => `${name}.c`);
const HEADERS = [...MODULES, 'modem_config', 'ril_modem', 'ril_services'].map((name) => `${name}.h`);

export const modem = defineKind({
  name: 'modem',
  summary: 'A cellular modem that takes standard AT commands: the vendor library of the RIL adapter.',
  example: { name: 'lte', tty: '/dev/ttyUSB2' },
  fragment: 'The serial ports and the network interface of a USB modem.',
  linuxOnly: 'the telephony services need a standard system',
  settings,

  contribute(device, port, path): Contribution[] {
    return [
      {
        symbols: enable('modem', [...path, 'tty'], ...usbDrivers(device.tty)),
        claims: [
          { what: device.tty, path: [...path, 'tty'] },
          { what: `the network interface ${device.interface}`, path: [...path, 'interface'] },
        ],
        steps: modemSteps(device, port),
      },
    ];
  },

  combine(placed, port): Contribution[] {
    const modems = placed.map(({ device }) => device);
    const problems = placed.slice(MAX_SLOTS).map(({ path }) => ({
      path: [...path, 'kind'],
      message: `the telephony service has slots for only ${MAX_SLOTS} modems`,
      help: 'Remove this one.',
    }));
    return [{ problems }, ...library(port), slots(modems, port), ttyOwners(modems, port)];
  },
});

function usbDrivers(tty: string): string[] {
  const network = ['USB_NET_CDCETHER', 'USB_NET_CDC_NCM'];
  if (tty.startsWith('/dev/ttyUSB')) return ['USB_SERIAL_OPTION', ...network];
  return tty.startsWith('/dev/ttyACM') ? ['USB_ACM', ...network] : [];
}

// The same for every product, so that products with different modems can share the board.
function library(port: PortContext): Contribution[] {
  const { board, release } = port;
  const { name, part } = port.boardPart({
    folder: FOLDER,
    summary: `The modem library of the ${board.vendor} ${board.name}`,
    uses: ['hilog', 'ril_adapter'],
    targets: [LIBRARY],
  });
  const data = { library: LIBRARY, part: name, sources: SOURCES, maxSlots: MAX_SLOTS, ril: release.ril };
  return [
    part,
    {
      files: ['BUILD.gn', ...SOURCES, ...HEADERS].map((file) => board.file(`${FOLDER}/${file}`, `modem/${file}`, data)),
      nodes: [
        {
          host: HOST,
          device: 'ril',
          policy: 2,
          priority: 100,
          moduleName: 'libril_driver.z.so',
          serviceName: 'ril_service',
        },
      ],
      // A bare name, since 7.0 refuses a path under /vendor/lib.
      params: [{ name: release.ril.libraryParam, value: `${LIBRARY}.z.so` }],
      components: [
        { subsystem: 'telephony', name: 'ril_adapter' },
        { subsystem: 'hdf', name: 'drivers_interface_ril' },
        { subsystem: 'hdf', name: 'drivers_peripheral_ril' },
      ],
      steps: [simStep(`${board.path}/${FOLDER}`)],
    },
  ];
}

// Two question marks in a row could start a trigraph.
const cString = (line: string) => `"${line.replace(/["\\]|(?<=\?)\?/g, '\\$&')}"`;

function slots(modems: Modem[], { product }: PortContext): Contribution {
  const entries = modems.map((each, slot) => ({
    ...each,
    slot,
    startup: each.startup.map(cString),
    connect: each.connect.map(cString),
    disconnect: each.disconnect.map(cString),
  }));
  return {
    files: [product.file(`${FOLDER}/modem_config.c`, 'modem/product/modem_config.c', { modems: entries })],
    params: [{ name: 'const.telephony.slotCount', value: modems.length }],
  };
}

// The system's ueventd.config opens three families of tty to everyone, and leaves the others to root.
function ttyOwners(modems: Modem[], { product }: PortContext): Contribution {
  const ttys = modems.map(({ tty }) => tty).filter((tty) => !/^\/dev\/tty(S|ACM|USB)/.test(tty));
  if (ttys.length === 0) return {};
  return {
    files: ['BUILD.gn', 'ueventd.config'].map((file) =>
      product.file(`${FOLDER}/${file}`, `modem/product/${file}`, { ttys, user: HOST.name }),
    ),
    targets: [`//${product.path}/${FOLDER}:modem_ueventd`],
  };
}
