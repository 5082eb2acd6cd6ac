import type { Contribution, PortContext } from '../../lib/contribution.js';

const FOLDER = 'hdf_config/uhdf/camera/pipeline_core';
/** From the product's folder. */
export const PIPELINES = `${FOLDER}/config.hcs`;

// The ids are upstream's, and a pipeline's name lists its streams in their order.
const STREAMS = [
  { id: 0, name: 'preview' },
  { id: 1, name: 'video' },
  { id: 2, name: 'snapshot' },
];

// Every port needs both: for a USB camera the host checks that the normal pipeline exists, then builds the uvc one.
const SCENES = [
  { id: 0, name: 'normal', source: 'v4l2_source' },
  { id: 2, name: 'uvc', source: 'uvc' },
];

interface PipelineNode {
  name: string;
  stream?: string;
  /** The nodes that its out ports feed. */
  feeds: string[];
}

/** A pipeline for every set of streams, in both scenes, and the tables of ids that their names are made from. */
export function pipelineFiles({ product }: PortContext): Contribution {
  const sets = STREAMS.reduce<string[][]>((all, { name }) => [...all, [name], ...all.map((set) => [...set, name])], []);
  const pipelines = SCENES.flatMap(({ name, source }) =>
    sets.map((streams) => ({ name: [name, ...streams].join('_'), nodes: withPorts(graph(source, streams)) })),
  );
  return {
    files: [
      product.file(PIPELINES, 'camera/config.hcs', { pipelines }),
      product.file(`${FOLDER}/params.hcs`, 'camera/params.hcs', { streams: STREAMS, scenes: SCENES }),
    ],
  };
}

// A fork passes its input on through out0 and feeds one more stream, so every stream after the first needs a fork of its own.
function graph(source: string, streams: string[]): PipelineNode[] {
  const trunk = [`${source}#0`, ...streams.slice(1).map((_, index) => `fork#${index}`)];
  return [
    ...trunk.map((name, index) => ({
      name,
      feeds: [trunk[index + 1] ?? 'sink#0', ...(index > 0 ? [`sink#${index}`] : [])],
    })),
    ...streams.map((stream, index) => ({ name: `sink#${index}`, stream, feeds: [] })),
  ];
}

function withPorts(nodes: PipelineNode[]) {
  return nodes.map(({ name, stream, feeds }) => ({
    name,
    label: name.replace('#', '_'),
    stream,
    ports: [
      ...nodes
        .filter((feeder) => feeder.feeds.includes(name))
        .map((feeder) => ({
          name: 'in0',
          peer: feeder.name,
          peerPort: `out${feeder.feeds.indexOf(name)}`,
          direction: 0,
        })),
      ...feeds.map((peer, index) => ({ name: `out${index}`, peer, peerPort: 'in0', direction: 1 })),
    ],
  }));
}
