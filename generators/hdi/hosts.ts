import { createHash } from 'node:crypto';
import type { Contribution, DeviceNode, PortContext } from '../../lib/contribution.js';
import { words } from '../../lib/keywords.js';
import { snake } from '../../lib/names.js';
import { hostOf } from './model.js';
import { WITH_DOMAIN_BASELINE } from './releases.js';
import type { Service } from './settings.js';
import { accountStep, policyStep } from './steps.js';
import { UPSTREAM_HOSTS } from './upstream.js';

const POLICY = 'hdi/sepolicy';

/** Ids that no release uses, within the 0 to 6999 of init's own accounts. */
export const IDS = { first: 4600, count: 300 };

/** The services in their hosts, with an account for each new host, and SELinux policy. */
export function hostsOf(devices: Service[], port: PortContext): Contribution[] {
  const services = devices.map((device) => ({ name: `${snake(device.name)}_service`, host: hostOf(device) }));
  const hosts = [...new Set(services.map(({ host }) => host))];
  const upstream = UPSTREAM_HOSTS[port.release.name];
  const ids = idsOf(hosts.filter((host) => !upstream.accounts.includes(host)));
  const domains = hosts.filter((host) => !upstream.domains.includes(host));
  const needsBaseline = domains.length > 0 && WITH_DOMAIN_BASELINE.includes(port.release.name);
  const policy: Contribution = {
    files: [
      ...['public/hdf_service_contexts', 'public/type.te', 'vendor/hdi.te'].map((file) =>
        port.product.file(`${POLICY}/${file}`, `hdi/sepolicy/${file}`, { services, hosts, domains }),
      ),
      ...(needsBaseline ? [port.product.json(`${POLICY}/domain_baseline.json`, baseline(domains))] : []),
    ],
    policies: [`${port.product.path}/${POLICY}`],
    steps: [...(ids.size > 0 ? [accountStep(ids, port)] : []), policyStep(`${port.product.path}/${POLICY}`)],
  };
  return [{ nodes: devices.map((device) => nodeOf(device, ids.get(hostOf(device)))) }, policy];
}

// Only init's own repository can name an account, but init takes a number in place of a name.
function nodeOf(device: Service, id: number | undefined): DeviceNode {
  const stem = snake(device.name);
  const attributes = id === undefined ? undefined : { uid: String(id), gid: [String(id)] };
  return {
    host: { mode: 'uhdf', name: hostOf(device), priority: 50, isFallback: true, attributes },
    device: stem,
    policy: 2,
    priority: 100,
    moduleName: `lib${stem}_driver.z.so`,
    // The name that the generated Get() asks for.
    serviceName: `${stem}_service`,
  };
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
function idsOf(hosts: string[]): Map<string, number> {
  const ids = new Map<string, number>();
  for (const host of hosts) {
    let id = IDS.first + (createHash('sha256').update(host).digest().readUInt32BE() % IDS.count);
    while ([...ids.values()].includes(id)) id++;
    ids.set(host, id);
  }
  return ids;
}
