import { hasCore } from '../../lib/adapters.js';
import { type Contribution, defineKind, type DeviceNode, type Host, type PortContext } from '../../lib/contribution.js';
import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { enable } from '../../lib/kconfig.js';
import { snake, upper } from '../../lib/names.js';
import { chipOf, sensorDrivers, sharedDriver } from './drivers.js';
import { findSensors } from './find.js';
import { sensorProblems } from './problems.js';
import { conversion, rangeOf, sampleFormat } from './samples.js';
import { compile } from './sequences.js';
import { type Sensor, SEQUENCES, settings } from './settings.js';
import { sensorSteps, serviceStep } from './steps.js';
import { TYPES } from './types.js';

interface PlacedSensor {
  device: Sensor;
  path: KeyPath;
}

// After platform_host, which brings up the buses.
const KERNEL_HOST: Host = { mode: 'khdf', name: 'sensor_host', priority: 100 };
const USER_HOST: Host = {
  mode: 'uhdf',
  name: 'sensor_host',
  priority: 50,
  attributes: { gid: ['sensor_host', 'uhdf_driver'] },
};

const MANAGER = 'hdf_sensor_manager_ap';
const [MANAGER_PRIORITY, TYPE_PRIORITY, CHIP_PRIORITY] = [100, 110, 120];

export const sensor = defineKind({
  name: 'sensor',
  summary: 'A sensor of the sensor driver model, on I2C or SPI: its chip driver and its configuration.',
  example: { name: 'accel', type: 'accelerometer', i2c: { bus: 1, address: 105 } },
  settings,
  find: findSensors,

  // The sensors of one chip share its address, so even that is claimed for all together.
  contribute: () => [],

  combine(devices, port): Contribution[] {
    // The settings refuse the one type that is not in the table.
    const all = devices as PlacedSensor[];
    const served = all.filter((placed) => ownerOf(placed.device, all) === placed.device);
    const path = all[0]?.path ?? [];
    const { command, build } = port.client('sensor', 'sensor_ctl');
    const manager = { moduleName: 'HDF_SENSOR_MGR_AP', serviceName: MANAGER };
    return [
      { problems: all.flatMap((placed) => problemsOf(placed, all, port)) },
      { problems: all.flatMap((placed) => spiProblems(placed, port)) },
      { warnings: all.flatMap((placed) => rivalWarnings(placed, port)) },
      kernelNode(path, { device: 'manager', policy: 2, priority: MANAGER_PRIORITY, ...manager }),
      ...sharedDriver(port, path),
      build,
      { files: [port.board.file('drivers/sensor/client/sensor_ctl.c', 'sensor/sensor_ctl.c', { types: TYPES })] },
      ...served.flatMap((placed, index) => [
        busClaim(placed, served, port),
        ...sensorParts(placed, index, command, port),
      ]),
      userMode(port),
    ];
  },
});

/** A type driver keeps the first chip that it is given. */
function ownerOf(device: Sensor, all: PlacedSensor[]): Sensor {
  return all.find((other) => other.device.type === device.type)?.device ?? device;
}

function problemsOf({ device, path }: PlacedSensor, all: PlacedSensor[], { existing }: PortContext): KeyProblem[] {
  const problems = sensorProblems(device).map((problem) => ({ ...problem, path: [...path, ...problem.path] }));
  const owner = ownerOf(device, all);
  if (owner !== device) {
    const message = `upstream serves one ${device.type} sensor, and "${owner.name}" is that`;
    problems.push({ path: [...path, 'type'], message, help: 'Remove one of the two.' });
  }
  const hasAccelerometer =
    existing?.modules.has('HDF_SENSOR_ACCEL') === true || all.some((other) => other.device.type === 'accelerometer');
  if (device.type === 'gravity' && !hasAccelerometer)
    problems.push({ path: [...path, 'type'], message: 'gravity is computed from an accelerometer', help: 'Add one.' });
  return problems;
}

function rivalWarnings({ device, path }: PlacedSensor, { existing }: PortContext): KeyProblem[] {
  const rivals = [...(existing?.modules ?? [])].filter((each) =>
    each.startsWith(`HDF_SENSOR_${upper(TYPES[device.type].stem)}_`),
  );
  const message = `upstream serves one ${device.type} sensor, and the port has ${rivals.join(', ')} too`;
  const help = 'The first chip that answers is served. If the board has both, remove that node.';
  return rivals.length > 0 ? [{ path: [...path, 'type'], message, help }] : [];
}

function spiProblems({ device: { spi }, path }: PlacedSensor, port: PortContext): KeyProblem[] {
  const isDeclared = port.buses.some(({ name, id }) => name === 'spi' && id === spi?.bus);
  if (!isDeclared || port.system === 'small' || hasCore('spi', port)) return [];
  const message = `upstream's sensor model has SPI only beside its SPI adapter, which does not compile on Linux ${port.kernel}`;
  return [{ path: [...path, 'spi', 'bus'], message, help: 'Use I2C, or a release and kernel whose adapter compiles.' }];
}

const placeOf = ({ i2c, spi }: Sensor) =>
  i2c ? `i2c ${i2c.bus} ${i2c.address}` : spi && `spi ${spi.bus} ${spi.chipSelect}`;

/** The first sensor of a chip claims its place on the bus, for all of them. */
function busClaim({ device, path }: PlacedSensor, all: PlacedSensor[], port: PortContext): Contribution {
  const { i2c, spi } = device;
  const sharing = all.map((each) => each.device).filter((other) => placeOf(other) === placeOf(device));
  const [first = device] = sharing;
  const use = `the sensor${sharing.length > 1 ? 's' : ''} ${sharing.map(({ name }) => `\`${name}\``).join(', ')}`;
  if (!i2c && !spi) return {};
  if (first === device && i2c) return port.claimI2c(i2c, [...path, 'i2c'], use);
  if (first === device && spi) return port.claimSpi(spi, [...path, 'spi'], use);
  if (chipOf(first) !== chipOf(device)) {
    const at = i2c ? ['i2c', 'address'] : ['spi', 'chipSelect'];
    const help = 'Change one of the two. If they are one chip, give both the same chip.';
    return { problems: [{ path: [...path, ...at], message: `is taken by the chip of "${first.name}"`, help }] };
  }
  // A chip select keeps the last settings that it was given.
  if (spi?.mode === first.spi?.mode && spi?.speed === first.spi?.speed) return {};
  const message = `"${first.name}" is the same chip, with another mode or speed`;
  return { problems: [{ path: [...path, 'spi'], message, help: 'Give both the same.' }] };
}

/** A kernel node, with a claim on its service, since a device of another kind can be given any name. */
function kernelNode(path: KeyPath, node: Omit<DeviceNode, 'host'>): Contribution {
  const claims = node.serviceName ? [{ what: `the service ${node.serviceName}`, path: [...path, 'type'] }] : [];
  return { nodes: [{ ...node, host: KERNEL_HOST }], claims };
}

function claimPins({ device: { name, hall, ppg }, path }: PlacedSensor, port: PortContext) {
  const wanted = [
    [hall?.gpio, 'hall', 'gpio'],
    [hall?.secondGpio, 'hall', 'secondGpio'],
    [ppg?.gpio, 'ppg', 'gpio'],
  ] as const;
  return wanted.flatMap(([pin, ...keys]) =>
    pin === undefined ? [] : [port.claimPin(pin, [...path, ...keys], `the sensor \`${name}\``)],
  );
}

function sensorParts(placed: PlacedSensor, index: number, command: string, port: PortContext): Contribution[] {
  const { device, path } = placed;
  const { i2c, spi, data } = device;
  const type = TYPES[device.type];
  const typeNode = { device: type.stem, policy: 1 as const, moduleName: `HDF_SENSOR_${upper(type.stem)}` };
  const serviceName = `hdf_sensor_${type.stem}`;
  const match = `board_sensor_${snake(device.name)}`;
  const pins = claimPins(placed, port);
  const { hcs } = port.kernelHcs(`sensor/${snake(device.name)}_config.hcs`, 'sensor/sensor_config.hcs', {
    sensor: device,
    type,
    match,
    pins,
    chip: chipOf(device),
    range: rangeOf(device),
    convert: conversion(device.mounting),
    format: data && sampleFormat(data, device.type),
    groups: SEQUENCES.map((key) => [key, compile(device, key).rows] as const).filter(([, rows]) => rows.length > 0),
  });
  if (device.type === 'gravity') {
    return [
      hcs,
      // It subscribes to the accelerometer's type driver, and has no chip.
      kernelNode(path, { ...typeNode, priority: CHIP_PRIORITY + index, serviceName, deviceMatchAttr: match }),
      { symbols: enable('drivers', path, 'DRIVERS_HDF_SENSOR_GRAVITY') },
      { steps: sensorSteps(device, command, undefined, port) },
    ];
  }
  const { module, parts, source } = sensorDrivers(device, port, path);
  const buses = [i2c && `I2C ${i2c.bus}`, spi && `SPI ${spi.bus}`, pins[0] && 'GPIO'].filter(
    (bus) => bus !== undefined,
  );
  return [
    hcs,
    ...parts,
    ...pins.map(({ claim }) => claim),
    // Only a node with a service is bound, and a type driver gets its state in Bind.
    kernelNode(path, { ...typeNode, priority: TYPE_PRIORITY, serviceName }),
    // In the order of the description, so that the first sensor of a chip can reset it.
    kernelNode(path, {
      device: type.stem,
      policy: 0,
      priority: CHIP_PRIORITY + index,
      moduleName: module,
      deviceMatchAttr: match,
      buses,
    }),
    { steps: sensorSteps(device, command, source, port) },
  ];
}

function userMode(port: PortContext): Contribution {
  const name = 'drivers_peripheral_sensor';
  // A small system has no hosts: its programs link this component's library.
  if (port.system === 'small') return { components: [{ subsystem: 'hdf', name }] };
  const service = { moduleName: 'libsensor_driver.z.so', serviceName: 'sensor_interface_service' };
  return {
    nodes: [{ host: USER_HOST, device: 'sensor', policy: 2, priority: 100, ...service }],
    components: [
      { subsystem: 'hdf', name: 'drivers_interface_sensor' },
      // Naming a component again drops the feature that chipset_common gives it.
      { subsystem: 'hdf', name, features: { [`${name}_feature_model`]: true } },
    ],
    steps: [serviceStep(port)],
  };
}
