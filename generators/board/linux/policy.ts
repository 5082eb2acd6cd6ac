import type { Contribution } from '../../../lib/contribution.js';
import type { Port } from '../port.js';

/** The component that builds the SELinux policy. */
export const POLICY_COMPONENT = 'selinux_adapter';

/** Has upstream's build compile the port's folders of SELinux policy with its own. `held` is the list so far. */
export function policyFolders({ release }: Port, folders: readonly string[], held?: string): Contribution {
  if (folders.length === 0) return {};
  const { feature, defaults } = release.policyPath;
  const before = held?.replaceAll('"', '').split(':') ?? defaults;
  const features = { [feature]: [...new Set([...before, ...folders])].join(':') };
  return { components: [{ subsystem: 'security', name: POLICY_COMPONENT, features }] };
}

/** The same for a generated port, where a list in the description replaces ours. */
export function generatedPolicy(port: Port, folders: readonly string[]): Contribution {
  const { feature } = port.release.policyPath;
  const warnings = port.description.product.components.flatMap(({ name, features }, index) => {
    const own = name === POLICY_COMPONENT ? features[feature] : undefined;
    const missing = folders.filter((folder) => !String(own).split(':').includes(folder));
    if (own === undefined || missing.length === 0) return [];
    return {
      path: ['product', 'components', index, 'features', feature],
      message: "leaves out the port's own SELinux policy, without which its hosts cannot start",
      help: `Add ":${missing.join(':')}" to it.`,
    };
  });
  return { ...policyFolders(port, folders), warnings };
}
