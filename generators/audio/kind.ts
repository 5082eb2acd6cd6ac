import {
  type Contribution,
  defineKind,
  type DeviceNode,
  type Host,
  type Placed,
  type PortContext,
} from '../../lib/contribution.js';
import { type KeyPath, type KeyProblem, suggest } from '../../lib/errors.js';
import { snake } from '../../lib/names.js';
import { chipCodec, chipDsp, plainCodec, socI2s } from './drivers.js';
import { findCards } from './find.js';
import { cardPaths } from './paths.js';
import { cardProblems } from './problems.js';
import { settings } from './settings.js';
import { cardStep, policyStep } from './steps.js';
import { layOut, registerTables, streamTable } from './tables.js';

type Cards = Placed<typeof settings>[];

// After platform_host, which brings up I2C and GPIO.
const KERNEL_HOST: Host = { mode: 'khdf', name: 'audio_host', priority: 110 };
const USER_HOST: Host = {
  mode: 'uhdf',
  name: 'audio_host',
  priority: 50,
  attributes: { gid: ['audio_host', 'uhdf_driver', 'audio'] },
};

// SUPPORT_ADAPTER_NUM_MAX in user mode.
const MOST_CARDS = 8;

// User mode builds this name from a port number, and finds no card under another.
const cardService = (index: number) => `hdf_audio_codec_primary_dev${index}`;

const servicesOf = (index: number, owner = index) => ({
  card: cardService(index),
  codec: `codec_service_${index}`,
  dai: `dai_service_${owner}`,
  dma: `dma_service_${owner}`,
  dsp: `dsp_service_${index}`,
});

/** The number of our first card: the one after those of a hand-written port. */
function firstNumber({ existing }: PortContext): number {
  const isTaken = (index: number) => Object.values(servicesOf(index)).some((name) => existing?.services.has(name));
  return Array.from({ length: MOST_CARDS }, (_, index) => isTaken(index)).lastIndexOf(true) + 1;
}

export const audio = defineKind({
  name: 'audio',
  summary: 'A sound card of the audio driver model: codec, I2S and DMA drivers, and their configuration.',
  example: { name: 'main', i2c: { bus: 1, address: 19 } },
  fragment: 'The audio driver model, and the drivers of the cards.',
  linuxOnly: "its drivers use Linux's device model and DMA engine",
  settings,
  find: findCards,

  contribute(card, port, path): Contribution[] {
    const unplaced = {
      path: [...path, 'dai'],
      message: 'the card has no I2S controller, so no stream will open',
      help: 'Set dai to the name of the controller, or shares to another card.',
    };
    return [
      {
        problems: cardProblems(card).map((problem) => ({ ...problem, path: [...path, ...problem.path] })),
        warnings: (card.dai ?? card.shares) ? [] : [unplaced],
        claims: card.dai ? [{ what: `the I2S controller ${card.dai}`, path: [...path, 'dai'] }] : [],
      },
      card.i2c ? port.claimI2c(card.i2c, [...path, 'i2c'], `the codec of \`${card.name}\``) : {},
    ];
  },

  combine(cards, port): Contribution[] {
    return [
      ...cards.flatMap((placed, index) => cardParts(placed, firstNumber(port) + index, cards, port)),
      userMode(cards, port),
      { problems: linkProblems(cards, MOST_CARDS - firstNumber(port)) },
    ];
  },
});

function linkProblems(cards: Cards, room: number): KeyProblem[] {
  const owners = cards.filter(({ device }) => device.shares === undefined).map(({ device }) => device.name);
  return cards.flatMap(({ device: { shares, dai }, path }, index) => {
    if (index >= room) return [{ path, message: `upstream serves ${MOST_CARDS} cards`, help: 'Remove one.' }];
    if (shares === undefined) return [];
    if (dai) return [{ path: [...path, 'dai'], message: 'the card shares a controller', help: 'Keep dai or shares.' }];
    if (owners.includes(shares)) return [];
    const help = owners.length > 0 ? suggest(shares, owners) : 'Give this card a dai instead.';
    return [{ path: [...path, 'shares'], message: `no card "${shares}" has a controller of its own`, help }];
  });
}

/** Kernel nodes, with a claim on each service, since a device of another kind can be given any name. */
function kernelNodes(path: KeyPath, nodes: Omit<DeviceNode, 'host'>[]): Contribution {
  return {
    nodes: nodes.map((node) => ({ ...node, host: KERNEL_HOST })),
    claims: nodes.map(({ serviceName = '' }) => ({ what: `the service ${serviceName}`, path: [...path, 'name'] })),
  };
}

function cardParts({ device: card, path }: Cards[number], index: number, cards: Cards, port: PortContext) {
  const name = snake(card.name);
  const shared = cards.findIndex(({ device }) => device.name === card.shares);
  const owner = card.shares === undefined ? index : firstNumber(port) + shared;
  const services = servicesOf(index, owner);
  const match = (part: string) => `audio_${name}_${part}`;
  // A card binds to what has registered before it, and the DMA driver to its DAI.
  const node = (part: keyof typeof services, moduleName: string, priority: number, buses?: string[]) => ({
    device: `card_${name}`,
    policy: part === 'card' ? (2 as const) : (1 as const),
    priority,
    moduleName,
    serviceName: services[part],
    deviceMatchAttr: match(part),
    buses,
  });

  const chipName = card.codec ?? (card.i2c && card.name);
  const plain = plainCodec(port, path);
  const chip = chipName === undefined ? undefined : chipCodec(port, path, snake(chipName));
  const dsp = card.dsp === undefined ? undefined : chipDsp(port, path, snake(card.dsp));
  const i2s = owner === index ? socI2s(port, path) : undefined;
  const pin =
    card.amplifier &&
    port.claimPin(card.amplifier.gpio, [...path, 'amplifier', 'gpio'], `the amplifier of \`${card.name}\``);
  const buses = [...(card.i2c ? [`I2C ${card.i2c.bus}`] : []), ...(pin ? ['GPIO'] : [])];
  const { hcs } = port.kernelHcs(`audio/${name}_config.hcs`, 'audio/card_config.hcs', {
    card,
    name,
    index,
    services,
    match,
    pin,
    layOut,
    hasDai: owner === index,
    streams: streamTable(card),
    tables: registerTables(card),
  });
  const parts: (Contribution | undefined)[] = [
    pin?.claim,
    kernelNodes(path, [
      node('codec', (chip ?? plain).module, 50, buses),
      ...(dsp ? [node('dsp', dsp.module, 50)] : []),
      ...(i2s ? [node('dai', `${i2s.module}_DAI`, 50), node('dma', `${i2s.module}_DMA`, 55)] : []),
      // User mode lists cards in the order in which they started, and at one priority that is backwards.
      node('card', 'HDF_AUDIO', 60 + index),
    ]),
    hcs,
    { steps: [cardStep(card, services.card, port)] },
    plain,
    i2s,
    chip,
    dsp,
  ];
  return parts.filter((part) => part !== undefined);
}

/** The services through which user mode reaches all cards, and its host. */
function userMode(cards: Cards, port: PortContext): Contribution {
  const { release } = port;
  const dispatcher = (device: string, moduleName: string, service: string) => ({
    device,
    policy: 2 as const,
    priority: 80,
    moduleName,
    serviceName: `hdf_audio_${service}`,
  });
  const { nodes = [], claims } = kernelNodes(cards[0]?.path ?? [], [
    dispatcher('stream', 'HDF_AUDIO_STREAM', 'render'),
    dispatcher('stream', 'HDF_AUDIO_STREAM', 'capture'),
    dispatcher('control', 'HDF_AUDIO_CONTROL', 'control'),
  ]);
  const paths = Object.fromEntries(
    cards.map(({ device }, index) => [cardService(firstNumber(port) + index), cardPaths(device)]),
  );
  return {
    claims,
    nodes: [
      ...nodes,
      {
        host: USER_HOST,
        device: 'audio',
        policy: 2,
        priority: 100,
        moduleName: 'libaudio_primary_driver.z.so',
        serviceName: 'audio_manager_service',
      },
    ],
    components: [
      {
        subsystem: 'hdf',
        name: 'drivers_interface_audio',
        features: release.interfaceFeatures.drivers_interface_audio,
      },
      {
        subsystem: 'hdf',
        name: 'drivers_peripheral_audio',
        inherited: { drivers_peripheral_audio_feature_mono_to_stereo: true },
      },
    ],
    ...pathTable(paths, port),
    steps: [policyStep(port)],
  };
}

/** The system reads one table of paths, so a hand-written port's own takes our cards too. */
function pathTable(paths: object, { product, board, existing }: PortContext): Contribution {
  const [folder, table] = ['hals/audio', 'audio_paths.json'];
  if (existing?.hasFile(`${folder}/${table}`)) return { files: [product.json(`${folder}/${table}`, paths)] };
  const owner = existing?.hasFile(`${folder}/BUILD.gn`) ? board : product;
  return {
    files: [owner.json(`${folder}/${table}`, paths), owner.file(`${folder}/BUILD.gn`, 'audio/BUILD.gn')],
    targets: [`//${owner.path}/${folder}:hdf_audio_config`],
  };
}
