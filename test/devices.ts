import { addDevice, removeDevice } from '../generators/board/add.js';
import { generate, guarded } from '../generators/board/command.js';

/** One device of each kind, in the order of KINDS. They need I2C 1, and pins that upstream's ports leave free. */
export const DEVICES = [
  { kind: 'audio', name: 'main', i2c: { bus: 1, address: 19 } },
  { kind: 'camera', name: 'webcam' },
  { kind: 'wlan', name: 'wifi', route: 'hdf', hdf: { bus: 'usb', vendorId: '0x1', deviceId: '0x2' } },
  { kind: 'modem', name: 'lte', tty: '/dev/ttyUSB2' },
  {
    kind: 'touch',
    name: 'panel',
    chip: 'gt911',
    i2c: { bus: 1, address: 20 },
    pins: { interrupt: 60, reset: 61 },
    width: 800,
    height: 480,
  },
  { kind: 'sensor', name: 'accel', type: 'accelerometer', i2c: { bus: 1, address: 105 } },
  { kind: 'motion', name: 'gestures' },
  { kind: 'face-auth', name: 'face' },
  { kind: 'led', name: 'status', gpio: 77 },
  { kind: 'driver', name: 'fan' },
  { kind: 'hdi', name: 'scanner' },
  { kind: 'controller', name: 'spi', bus: 'spi', instances: [{ id: 7, base: 0x10000000, size: 0x1000 }] },
  { kind: 'selftest', name: 'buses' },
  { kind: 'hck', name: 'hooks' },
];

export const deviceOf = (kind, keys = {}) => ({ ...DEVICES.find((each) => each.kind === kind), ...keys });

/** A device's keys as --set takes them. */
export const assignments = (keys) =>
  Object.entries(keys).map(([key, value]) => `${key}=${typeof value === 'object' ? JSON.stringify(value) : value}`);

/** Runs a command in this process, and gives its status with what it prints as JSON. */
async function command(run, options) {
  let printed;
  const terminal = { interactive: false, colour: false, print: (text) => (printed = text), say: () => undefined };
  const status = await guarded(terminal, { json: true }, () => run(terminal, { ...options, json: true }));
  return { status, ...JSON.parse(printed) };
}

export const add = (product, { kind, name, ...keys }, options = {}) =>
  command((terminal, all) => addDevice(terminal, { kind, name }, all), { product, set: assignments(keys), ...options });

export const remove = (product, name, options = {}) =>
  command((terminal, all) => removeDevice(terminal, name, all), { product, ...options });

export const regenerate = (product, options = {}) => command(generate, { out: product, ...options });
