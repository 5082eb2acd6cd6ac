import type { DeviceNode, Host } from '../../../lib/contribution.js';
import { commonest } from '../../../lib/lists.js';
import { attribute, child, children, type HcsNode, text } from '../../../lib/hcs/tree.js';
import { valueAsHcs } from '../../../lib/hcs/view.js';

function templateIn(node: HcsNode | undefined): HcsNode | undefined {
  const used = commonest(children(node).flatMap(({ templates }) => templates?.[0] ?? []));
  const own = [...(node?.members.values() ?? [])].find((each) => each.type === 'node' && each.kind === 'template');
  return used ?? (own?.type === 'node' ? own : undefined);
}

const head = (name: string, template: HcsNode | undefined) => `${name}${template ? ` :: ${template.name}` : ''} {`;
const indented = (lines: string[]) => lines.map((line) => `\t${line}`);

/** Writes hosts and devices with the templates and the naming of those that a tree has. */
export class NodeStyle {
  private readonly manager: HcsNode | undefined;
  /** The names given so far, each after its parent's. */
  private readonly given = new Set<string>();

  constructor(manager: HcsNode | undefined) {
    this.manager = manager;
  }

  /** A host without its devices. */
  host({ name: hostName, priority, attributes }: Host): { name: string; lines: string[] } {
    const isWhole = commonest(children(this.manager).map((each) => each.name === text(each, 'hostName')));
    const name = this.free(this.manager, '', isWhole === false ? hostName.replace(/(.)_host$/, '$1') : hostName);
    const values = Object.entries({ hostName, priority, ...attributes }).map(
      ([key, value]) => `${key} = ${JSON.stringify(value).replaceAll('","', '", "')};`,
    );
    return { name, lines: [head(name, templateIn(this.manager)), ...indented(values), '}'] };
  }

  /** A device for the host of this node name, which the tree may not have yet. */
  device(hostNode: string, stem: string, nodes: readonly DeviceNode[]): { name: string; lines: string[] } {
    const host = child(this.manager, hostNode);
    const template = host ? templateIn(host) : templateIn(templateIn(this.manager));
    const nodeTemplate = templateIn(template);
    const isSuffixed = commonest(
      children(this.manager).flatMap((each) => children(each).map(({ name }) => name.endsWith('_device'))),
    );
    const name = this.free(host, hostNode, isSuffixed ? `${stem}_device` : `device_${stem}`);
    const members = nodes.flatMap((node, index) => [
      head(`device${index}`, nodeTemplate),
      ...indented(attributesOf(node, nodeTemplate)),
      '}',
    ]);
    return { name, lines: [head(name, template), ...indented(members), '}'] };
  }

  private free(parent: HcsNode | undefined, parentName: string, wanted: string): string {
    const isTaken = (name: string) =>
      child(parent, name) !== undefined ||
      attribute(parent, name) !== undefined ||
      this.given.has(`${parentName}.${name}`);
    // A name that HCS reserves is no name for a node.
    let name = /^(root|template|delete|true|false)$/.test(wanted) ? `${wanted}_host` : wanted;
    for (let count = 2; isTaken(name); count++) name = `${wanted}_${count}`;
    this.given.add(`${parentName}.${name}`);
    return name;
  }
}

/** Leaves out only what the template has already, since another port's may hold anything. */
function attributesOf(node: DeviceNode, template: HcsNode | undefined): string[] {
  const {
    policy,
    priority,
    preload = 0,
    permission = '0660',
    moduleName,
    serviceName = '',
    deviceMatchAttr = '',
  } = node;
  const inherited = (name: string) => {
    const value = attribute(template, name)?.value;
    return value && valueAsHcs(value);
  };
  const hasFile = policy === 2 && node.host.mode === 'khdf';
  const values = {
    policy: String(policy),
    priority: String(priority),
    preload: String(preload),
    permission: hasFile ? permission : (inherited('permission') ?? permission),
    moduleName: `"${moduleName}"`,
    serviceName: `"${serviceName}"`,
    deviceMatchAttr: `"${deviceMatchAttr}"`,
  };
  return Object.entries(values)
    .filter(([name, value]) => name === 'policy' || name === 'priority' || value !== inherited(name))
    .map(([name, value]) => `${name} = ${value};`);
}
