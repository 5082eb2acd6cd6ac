import { type Contribution, defineKind, type PortContext } from '../../lib/contribution.js';
import type { KeyPath } from '../../lib/errors.js';
import { snake } from '../../lib/names.js';
import type { ReleaseName } from '../../lib/releases.js';
import { ROOT, serviceFiles } from './files.js';
import { hostsOf } from './hosts.js';
import { modelOf } from './model.js';
import { serviceProblems } from './problems.js';
import { TOOLS } from './releases.js';
import { type Service, settings } from './settings.js';
import { serviceSteps } from './steps.js';
import { UPSTREAM_HOSTS } from './upstream.js';

/** The hosts on one of a release's lists that are not on it in every release. */
const peculiar = (release: ReleaseName, list: 'accounts' | 'domains') =>
  UPSTREAM_HOSTS[release][list].filter((host) =>
    Object.values(UPSTREAM_HOSTS).some((each) => !each[list].includes(host)),
  );

export const hdi = defineKind({
  name: 'hdi',
  summary: 'A user-mode service with an interface of your own: IDL, driver, service class, client and unit test.',
  example: { name: 'scanner' },
  linuxOnly: 'user-mode hosts and their IPC need a standard system',
  byRelease: {
    reason: 'An IDL is built with other tools, or other hosts have an account or an SELinux domain upstream.',
    facts: ({ name }) => ({ ...TOOLS[name], accounts: peculiar(name, 'accounts'), domains: peculiar(name, 'domains') }),
  },
  settings,

  contribute(device, port, path): Contribution[] {
    const problems = serviceProblems(device, path);
    return problems.length > 0 ? [{ problems }] : service(device, port, path);
  },

  combine(placed, port): Contribution[] {
    return hostsOf(
      placed.map(({ device }) => device),
      port,
    );
  },
});

function service(device: Service, port: PortContext, path: KeyPath): Contribution[] {
  const model = modelOf(device);
  const { stem, versions } = model;
  const folder = `${ROOT}/${stem}`;
  const { name, part } = port.boardPart({
    folder,
    // The hdi template gives the proxy to another part, <name>_interface, unless the name starts so.
    name: `drivers_hdi_${snake(port.board.name)}_${stem}`,
    summary: `The ${model.title} service of the ${port.board.vendor} ${port.board.name}`,
    uses: ['c_utils', 'hdf_core', 'hilog', 'ipc'],
    targets: [`${stem}_group`],
    kits: versions.map((version) => `${version.folder}:lib${stem}_proxy_${version.number}`),
    tests: [`${stem}_test`],
  });
  return [
    part,
    {
      files: serviceFiles(model, name, port),
      claims: [{ what: `the module lib${stem}_driver.z.so`, path: [...path, 'name'] }],
      steps: serviceSteps(device, `${port.board.path}/${folder}`, port),
    },
  ];
}
