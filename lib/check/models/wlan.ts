import { child, children, text } from '../../hcs/tree.js';
import { quote } from '../../text.js';
import { type DeviceNode, forNode, placeOf, type Tree } from '../hosts.js';
import { checkNeeds, each, type Needs } from './required.js';

const ROLE: Needs = { name: 'string', mode: 8 };
const MODEL: Needs = {
  hostChipName: 'string',
  moduleConfig: {
    featureMap: 32,
    msgName: 'string',
    ...each('Station P2P', ROLE),
    HostAp: { ...ROLE, vapResNum: 8, userResNum: 8 },
    ...each('Mac80211 Phy', { mode: 8 }),
  },
  deviceList: {},
  chipList: {},
};
const DEVICE: Needs = {
  ...each('deviceInstId bootUpTimeOut', 8),
  powers: each('power0 power1', { ...each('powerSeqDelay powerType activeLevel', 8), gpioId: 16 }),
  reset: { ...each('resetType activeLevel resetHoldTime', 8), gpioId: 16 },
  bus: { ...each('busEnable busType busIdx', 8), funcNum: [8, 1], timeout: 16, blockSize: 16 },
};
const CHIP: Needs = { driverName: 'string', bus: { vendorId: 16, deviceId: [16, 1] } };
const MOST_ENTRIES = 3;
const FAILS = 'the WLAN model fails to start';

/** The configuration of HDF's WLAN model, and its link to the chip's driver. */
export function checkWlan(nodes: DeviceNode[], whole: Tree): void {
  for (const model of nodes.filter(({ module }) => module === 'HDF_WIFI')) {
    const { config } = model;
    const tree = forNode(whole, model);
    checkNeeds(config, MODEL, tree, 'wlan-config', FAILS);
    for (const [list, needs] of [
      ['deviceList', DEVICE],
      ['chipList', CHIP],
    ] as const) {
      for (const [index, entry] of children(child(config, list)).entries()) {
        checkNeeds(entry, needs, tree, 'wlan-config', FAILS);
        if (index !== MOST_ENTRIES) continue;
        const message = `${list} has room for ${MOST_ENTRIES} entries: the parser writes beyond its table`;
        tree.report.add('wlan-config', entry.place, message, 'Remove this one.');
      }
    }
    // The model uses only the first chip.
    const [chip] = children(child(config, 'chipList'));
    const name = text(chip, 'driverName');
    // A driver that starts by itself needs no name to be asked for by.
    const isDriver = (each: DeviceNode) =>
      each.service === name || (each !== model && each.preload !== 2 && /WIFI|WLAN/i.test(each.module));
    if (chip && name !== undefined && tree.isComplete && !nodes.some(isDriver)) {
      const message = `no device node has the serviceName ${quote(name)}: the model cannot load the chip's driver by that name`;
      const help = "Make this, the chip node's serviceName and the factory's driverName equal.";
      tree.report.add('wlan-config', placeOf(chip, 'driverName'), message, help, 'warning');
    }
  }
}
