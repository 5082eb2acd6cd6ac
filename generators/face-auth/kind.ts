import { type Contribution, defineKind, type DeviceNode, type PortContext } from '../../lib/contribution.js';
import { INTERFACES } from './interfaces.js';
import { settings } from './settings.js';
import { faceSteps } from './steps.js';

const FOLDER = 'face_auth';
const CONFIG = 'face_auth/face_auth_config.hcs';
const MATCH_ATTR = 'board_face_auth_config';

// The names are upstream's: the host's user, group and SELinux domain exist, and the system asks for this service.
const NODE: DeviceNode = {
  host: { mode: 'uhdf', name: 'face_auth_host', priority: 50 },
  device: 'face_auth',
  policy: 2,
  priority: 100,
  moduleName: 'libface_auth_driver.z.so',
  serviceName: 'face_auth_interface_service',
  deviceMatchAttr: MATCH_ATTR,
};

const MODULES = ['face_executor', 'face_matcher', 'face_session', 'face_system'];
const SOURCES = [...MODULES, 'face_service'].sort().map((name) => `${name}.cpp`);
const HEADERS = [...MODULES, 'face_hdi', 'face_log'].map((name) => `${name}.h`);
const INTERFACE_PARTS = ['drivers_interface_camera', 'drivers_interface_face_auth'];

export const faceAuth = defineKind({
  name: 'face-auth',
  summary:
    "Face authentication: the service and executor around a vendor's matcher, in place of upstream's placeholder.",
  example: { name: 'face' },
  linuxOnly: 'the user authentication services need a standard system',
  byRelease: {
    reason: 'The system asks for another version of the face authentication interface.',
    facts: ({ name }) => ({ version: INTERFACES[name].version }),
  },
  settings,

  contribute: () => [],

  combine(placed, port): Contribution[] {
    const problems = placed.slice(1).map(({ path }) => ({
      path: [...path, 'kind'],
      message: 'a product has only one face authentication service',
      help: 'Remove this one. One matcher can read several cameras.',
    }));
    const files = placed.slice(0, 1).map(({ device }) =>
      port.product.file(`hdf_config/uhdf/${CONFIG}`, 'face-auth/product/face_auth_config.hcs', {
        ...device,
        matchAttr: MATCH_ATTR,
      }),
    );
    return [{ problems, files, includes: [{ mode: 'uhdf', file: CONFIG }], nodes: [NODE] }, ...libraries(port)];
  },
});

function libraries(port: PortContext): Contribution[] {
  const { board, release } = port;
  const hdi = INTERFACES[release.name];
  // The stub's Get() loads it by this name.
  const service = `libface_auth_interface_service_${hdi.version}`;
  const { name, part } = port.boardPart({
    folder: FOLDER,
    summary: `Face authentication for the ${board.vendor} ${board.name}`,
    uses: ['c_utils', ...INTERFACE_PARTS, 'graphic_surface', 'hdf_core', 'hilog', 'ipc'],
    targets: ['libface_auth_driver', service],
  });
  const data = { hdi, service, part: name, sources: SOURCES, matchAttr: MATCH_ATTR };
  return [
    part,
    {
      files: ['BUILD.gn', 'face_driver.cpp', ...SOURCES, ...HEADERS].map((file) =>
        board.file(`${FOLDER}/${file}`, `face-auth/${file}`, data),
      ),
      components: [
        ...INTERFACE_PARTS.map((component) => ({ subsystem: 'hdf', name: component })),
        { subsystem: 'graphic', name: 'graphic_surface' },
        // The placeholder, which chipset_common brings. It installs the same two libraries.
        { subsystem: 'hdf', name: 'drivers_peripheral_face_auth', exclude: true },
      ],
      steps: faceSteps(`${board.path}/${FOLDER}`, `${port.product.path}/hdf_config/uhdf/${CONFIG}`),
    },
  ];
}
