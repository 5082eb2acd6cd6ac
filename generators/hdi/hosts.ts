import { createHash } from 'node:crypto';
import type { Contribution, PortContext } from '../../lib/contribution.js';
import { words } from '../../lib/keywords.js';
import { snake } from '../../lib/names.js';
import { hostOf } from './model.js';
import { WITH_DOMAIN_BASELINE } from './releases.js';
import type { Service } from './settings.js';
import { accountStep, policyStep } from './steps.js';
import { UPSTREAM_HOSTS } from './upstream.js';

const POLICY = 'hdi/sepolicy';

/** Ids that no release uses, within the 0 to 6999 that init's build allows in its passwd. */
export const IDS = { first: 4600, count: 300 };

/** What the services' hosts need of the system: an account for each new one, and SELinux policy. */
export function hostAccess(devices: Service[], port: PortContext): Contribution[] {
  const services = devices.map((device) => ({ name: `${snake(device.name)}_service`, host: hostOf(device) }));
  const hosts = [...new Set(services.map(({ host }) => host))];
  const upstream = UPSTREAM_HOSTS[port.release.name];
  const users = hosts.filter((host) => !upstream.accounts.includes(host));
  const domains = hosts.filter((host) => !upstream.domains.includes(host));
  const needsBaseline = domains.length > 0 && WITH_DOMAIN_BASELINE.includes(port.release.name);
  const policy: Contribution = {
    files: [
      ...['public/hdf_service_contexts', 'public/type.te', 'vendor/hdi.te'].map((file) =>
        port.product.file(`${POLICY}/${file}`, `hdi/sepolicy/${file}`, { services, hosts, domains }),
      ),
      ...(needsBaseline ? [port.product.json(`${POLICY}/domain_baseline.json`, baseline(domains))] : []),
    ],
    steps: [policyStep(`${port.product.path}/${POLICY}`, port)],
  };
  return users.length > 0 ? [accounts(users, port), policy] : [policy];
}

// Upstream's check joins every file of this name, and fails on one that lacks a key.
function baseline(domains: string[]): object {
  const groups = words(
    'sadomain rgm_violator_sadomain hap_domain native_system_domain hdfdomain native_chipset_domain',
  );
  const empty = Object.fromEntries(groups.map((group) => [group, []]));
  return { user: { ...empty, hdfdomain: domains }, developer: empty };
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
