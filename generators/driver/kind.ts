import { type Contribution, defineKind, type Placed, type PortContext } from '../../lib/contribution.js';
import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { pascal } from '../../lib/names.js';
import { attributesOf, configOf } from './config.js';
import { fitted } from './layout.js';
import { protocolOf } from './messages.js';
import { namesOf, serviceOf } from './names.js';
import { review } from './problems.js';
import { type Driver, settings } from './settings.js';
import { stepsOf } from './steps.js';
import { serviceMember, usedBy, useProblems } from './uses.js';

// After platform_host, which brings up the buses.
const HOST_PRIORITY = 100;

export const driver = defineKind({
  name: 'driver',
  summary: 'A kernel driver of your own, with settings, commands, events and a command-line client.',
  example: { name: 'fan' },
  settings,

  contribute(device, port, path): Contribution[] {
    const claim = { what: `the service ${serviceOf(device)}`, path: [...path, device.service ? 'service' : 'name'] };
    return [review(device, port, path), { claims: device.policy > 0 ? [claim] : [] }];
  },

  // A driver's files name the drivers that it uses.
  combine(placed, port): Contribution[] {
    const drivers = placed.map(({ device }) => device);
    return [
      ...placed.flatMap(({ device, path }) => [
        { problems: useProblems(device, drivers, path) },
        ...sources(device, usedBy(device, drivers), port, path),
        ...configuration(device, usedBy(device, drivers), port, path),
      ]),
      { problems: nameClashes(placed) },
    ];
  },
});

const moduleOf = (name: string) => `BOARD_${namesOf(name).macro}`;
const symbolOf = (name: string) => `DRIVERS_HDF_${moduleOf(name)}`;
const hasPins = (device: Driver) => device.settings.some(({ type }) => type === 'gpio');

/** The board's files. They hold no value, host, policy or service name, since products may differ in those. */
function sources(device: Driver, used: Driver[], port: PortContext, path: KeyPath): Contribution[] {
  const { board } = port;
  const names = namesOf(device.name);
  const { stem } = names;
  const uses = used.map(({ name }) => ({ ...namesOf(name), title: pascal(name), member: serviceMember(name) }));
  const config = configOf(
    device.settings,
    uses.map(({ member }) => member),
  );
  const data = { ...names, ...protocolOf(device), ...config, uses, module: moduleOf(device.name) };
  const file = (base: string) => fitted(board.kernelFile(`drivers/${stem}/${stem}_${base}`, `driver/${base}`, data));
  const handlers = file('handlers.c');
  const plumbing = [...(config.members.length > 0 ? ['config.c'] : []), 'driver.c'];
  const client = device.policy === 2 ? port.client(stem, `${stem}_ctl`) : undefined;
  return [
    port.kernelDriver(
      {
        owner: board,
        name: stem,
        symbol: symbolOf(device.name),
        prompt: `HDF driver for the board's ${device.name}`,
        needs: [
          hasPins(device) ? 'DRIVERS_HDF_PLATFORM_GPIO' : 'DRIVERS_HDF',
          ...used.map(({ name }) => symbolOf(name)),
        ],
        sources: [...plumbing, 'handlers.c'].map((base) => `${stem}_${base}`),
        uses: uses.map((other) => other.stem),
      },
      path,
    ),
    {
      files: [handlers, ...[...plumbing, 'device.h', 'protocol.h', 'service.h'].map(file)],
      steps: stepsOf(device, port, handlers.path, client?.command),
    },
    ...(client
      ? [client.build, { files: [fitted(board.file(`drivers/${stem}/client/${stem}_ctl.c`, 'driver/ctl.c', data))] }]
      : []),
  ];
}

/** The product's HCS. */
function configuration(device: Driver, used: Driver[], port: PortContext, path: KeyPath): Contribution[] {
  const { stem } = namesOf(device.name);
  const own = attributesOf(device, port, path);
  const attributes = [
    ...own,
    ...used.map((each) => ({ name: serviceMember(each.name), value: `"${serviceOf(each)}"` })),
  ];
  const match = attributes.length > 0 ? `board_${stem}` : undefined;
  const node = {
    host: { mode: 'khdf', name: device.host, priority: HOST_PRIORITY, isFallback: true },
    device: stem,
    policy: ([0, 1, 2] as const)[device.policy] ?? 2,
    priority: device.priority,
    preload: ([undefined, 1, 2] as const)[device.preload],
    permission: device.permission,
    moduleName: moduleOf(device.name),
    serviceName: device.policy > 0 ? serviceOf(device) : undefined,
    deviceMatchAttr: match,
  } as const;
  const { hcs } = port.kernelHcs(`misc/${stem}_config.hcs`, 'driver/config.hcs', { stem, match, attributes });
  return [
    { nodes: [{ ...node, buses: hasPins(device) ? ['GPIO'] : [] }] },
    ...own.flatMap(({ claims }) => claims),
    match ? hcs : {},
  ];
}

/** Each name that a driver's headers declare. */
function declaredBy(device: Driver): string[] {
  const { prefix } = namesOf(device.name);
  const { commands, events, messages } = protocolOf(device);
  const endings = [
    ...['Start', 'Stop', 'Device', 'Service', 'GetService', 'Subscribe', 'Config', 'ReadConfig', 'FreeConfig'],
    ...commands.map(({ title }) => `Handle${title}`),
    ...events.map(({ title }) => `Send${title}`),
    ...messages.flatMap(({ title }) => ['', 'Read', 'Write', 'Check'].map((verb) => `${verb}${title}`)),
    ...device.uses.map((name) => `On${pascal(name)}Ready`),
  ];
  return [...endings.map((ending) => `${prefix}${ending}`), ...[...commands, ...events].map(({ id }) => id)];
}

// Names are joined without a mark between them, so fan with the event start meets the Start of fan-send.
function nameClashes(placed: Placed<typeof settings>[]): KeyProblem[] {
  const owners = new Map<string, Driver>();
  return placed.flatMap(({ device, path }) => {
    const names = declaredBy(device);
    const clash = names.find((name) => owners.has(name));
    if (clash === undefined) for (const name of names) owners.set(name, device);
    const message = `the driver ${owners.get(clash ?? '')?.name ?? ''} has the C name ${clash ?? ''} too`;
    return clash === undefined ? [] : [{ path: [...path, 'name'], message, help: 'Rename one of the two.' }];
  });
}
