import { createHash } from 'node:crypto';
import type { Contribution, PortContext } from '../../lib/contribution.js';
import { snake } from '../../lib/names.js';
import { hostOf } from './model.js';
import type { Service } from './settings.js';
import { accountStep, policyStep } from './steps.js';
import { UPSTREAM_HOSTS } from './upstream.js';

/** Ids that no release uses, within the 0 to 6999 that init's build allows in its passwd. */
export const IDS = { first: 4600, count: 300 };

/** What the services' hosts need of the system: an account for each new one, and SELinux policy. */
export function hostAccess(devices: Service[], port: PortContext): Contribution[] {
  const services = devices.map((device) => ({ name: `${snake(device.name)}_service`, host: hostOf(device) }));
  const hosts = [...new Set(services.map(({ host }) => host))].filter(
    (host) => !UPSTREAM_HOSTS[port.release.name].includes(host),
  );
  const policy: Contribution = {
    files: ['public/hdf_service_contexts', 'public/type.te', 'vendor/hdi.te'].map((file) =>
      port.product.file(`hdi/sepolicy/${file}`, `hdi/sepolicy/${file}`, { services, hosts }),
    ),
    steps: [policyStep(`${port.product.path}/hdi/sepolicy`, port)],
  };
  return hosts.length > 0 ? [accounts(hosts, port), policy] : [policy];
}

// An id follows from the name, so that it stays when other hosts come and go, and is the same in every product.
function accounts(hosts: string[], { product }: PortContext): Contribution {
  const names = new Map<number, string>();
  for (const host of hosts) {
    let id = IDS.first + (createHash('sha256').update(host).digest().readUInt32BE() % IDS.count);
    while (names.has(id)) id++;
    names.set(id, host);
  }
  const lines = (line: (host: string, id: number) => string) => [...names].map(([id, host]) => line(host, id)).join('');
  return {
    files: [
      product.text(
        'hdi/passwd',
        lines((host, id) => `${host}:x:${id}:${id}:::/bin/false\n`),
      ),
      product.text(
        'hdi/group',
        lines((host, id) => `${host}:x:${id}:\n`),
      ),
    ],
    steps: [accountStep(`${product.path}/hdi`, hosts)],
  };
}
