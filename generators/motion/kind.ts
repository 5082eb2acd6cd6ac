import { type Contribution, defineKind, type DeviceNode, type PortContext } from '../../lib/contribution.js';
import { type Gesture, gestureProblems, gesturesOf } from './gestures.js';
import { SERVICES } from './releases.js';
import { settings } from './settings.js';
import { motionSteps, policyStep } from './steps.js';

const FOLDER = 'motion';
// Upstream's service loads no other name.
const LIBRARY = 'libhdi_motion_impl';
const SERVICE = 'drivers_peripheral_motion';
const HOST = 'motion_host';
const SERVICE_NAME = 'motion_interface_service';
const SOURCES = ['motion_dispatcher.cpp', 'motion_entry.cpp', 'motion_impl.cpp'];
const HEADERS = ['motion_detector.h', 'motion_dispatcher.h', 'motion_impl.h', 'motion_log.h'];
const KITS = [
  'c_utils:utils',
  'hdf_core:libhdf_host',
  'hdf_core:libhdf_ipc_adapter',
  'hdf_core:libhdf_utils',
  'hdf_core:libhdi',
  'hilog:libhilog',
  'ipc:ipc_single',
];

const NODE: DeviceNode = {
  // The name is upstream's: its user and group exist.
  host: { mode: 'uhdf', name: HOST, priority: 50 },
  device: 'motion',
  policy: 2,
  priority: 100,
  moduleName: 'libmotion_driver.z.so',
  serviceName: SERVICE_NAME,
};

export const motion = defineKind({
  name: 'motion',
  summary: 'Gestures such as pick-up, flip and shake: the vendor library of the motion service.',
  example: { name: 'gestures' },
  linuxOnly: 'the motion service runs in a user-mode host',
  byRelease: {
    reason: 'The motion service exports its headers in another way, or knows other gestures.',
    facts: ({ name }) => SERVICES[name],
  },
  settings,

  contribute(device, port, path): Contribution[] {
    return [{ problems: gestureProblems({ device, path }, port.release) }];
  },

  combine(placed, port): Contribution[] {
    const problems = placed.slice(1).map(({ path }) => ({
      path: [...path, 'kind'],
      message: 'the motion service loads only one library',
      help: 'Move these gestures to the first motion device, and remove this one.',
    }));
    const gestures = placed.slice(0, 1).flatMap(({ device }) => gesturesOf(device));
    return [{ problems }, ...library(port), policy(port), detectors(gestures, port)];
  },
});

// The same for every product, so that products with different gestures can share the board.
function library(port: PortContext): Contribution[] {
  const { board, release } = port;
  const { headersKit, includes } = SERVICES[release.name];
  const kits = [...KITS, ...(headersKit ? [`${SERVICE}:${headersKit}`] : [])].sort();
  const { name, part } = port.boardPart({
    folder: FOLDER,
    summary: `The motion library of the ${board.vendor} ${board.name}`,
    uses: [...new Set(kits.map((kit) => kit.replace(/:.*/, '')))],
    targets: [LIBRARY],
  });
  const data = { library: LIBRARY, part: name, sources: SOURCES, kits, includes };
  return [
    part,
    {
      files: ['BUILD.gn', ...SOURCES, ...HEADERS].map((file) =>
        board.file(`${FOLDER}/${file}`, `motion/${file}`, data),
      ),
      nodes: [NODE],
      components: [
        { subsystem: 'hdf', name: 'drivers_interface_motion' },
        { subsystem: 'hdf', name: SERVICE },
      ],
    },
  ];
}

// Upstream's policy has the host's domain and the service's type, but lets nothing start the host or call it.
function policy({ product }: PortContext): Contribution {
  const folder = `${FOLDER}/sepolicy`;
  const data = { hosts: [HOST], services: [{ name: SERVICE_NAME, host: HOST }] };
  return {
    files: [product.file(`${folder}/vendor/motion.te`, 'hdi/sepolicy/vendor/hdi.te', data)],
    policies: [`${product.path}/${folder}`],
    steps: [policyStep(`${product.path}/${folder}`)],
  };
}

// A detector belongs to the board, whose sensors it reads. The product says which are built, and under what number.
function detectors(gestures: Gesture[], { board, product }: PortContext): Contribution {
  const sources = gestures.map(({ source }) => source).sort();
  return {
    files: [
      ...gestures.map(({ name, source }) => board.file(`${FOLDER}/${source}`, 'motion/detector.cpp', { name })),
      ...['motion.gni', 'motion_gestures.cpp'].map((file) =>
        product.file(`${FOLDER}/${file}`, `motion/product/${file}`, { gestures, sources }),
      ),
    ],
    steps: motionSteps(gestures, `${board.path}/${FOLDER}`, product.path),
  };
}
