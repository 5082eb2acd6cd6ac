import {
  attribute,
  child,
  children,
  descendants,
  type HcsNode,
  type Member,
  number,
  ownPlace,
  text,
} from '../hcs/tree.js';
import { nameOf, valueAsHcs } from '../hcs/view.js';
import { type Place, quote } from '../text.js';
import type { Driver } from './modules.js';
import type { Report } from './report.js';

/** A device node that HDF accepts. */
export interface DeviceNode {
  node: HcsNode;
  module: string;
  service: string;
  policy: number;
  priority: number;
  preload: number;
  host: { node: HcsNode; priority: number };
  /** Its place among all device nodes. */
  index: number;
  /** The node that its deviceMatchAttr finds. */
  config: HcsNode | undefined;
  driver?: Driver | undefined;
}

/** A resolved entry file, and what the rules about it share. */
export interface Tree {
  root: HcsNode;
  isUserMode: boolean;
  /** False if the mode is a guess from the tree's content. */
  isModeKnown: boolean;
  /** False for a fragment, or when an include is absent: then nothing can be called missing. */
  isComplete: boolean;
  report: Pick<Report, 'add' | 'unjudged'>;
}

/** The tree as the rules about one node see it. A node that is loaded on request may never be, so nothing is certain. */
export function forNode(tree: Tree, { preload }: DeviceNode): Tree {
  const { report } = tree;
  if (preload !== 2) return tree;
  const add: Report['add'] = (rule, place, message, help) => {
    report.add(rule, place, `${message}, once the node is requested`, help, 'warning');
  };
  return { ...tree, report: { add, unjudged: report.unjudged.bind(report) } };
}

const RANGES = {
  policy: [4, 0, 'Use 0 for no service, 1 for the kernel, or 2 for user space too.'],
  priority: [200, 100, 'Use 0 to 200. Lower starts first.'],
  preload: [2, 0, 'Use 0 to load at boot, 1 for the second stage, or 2 on request.'],
} as const;

/** Where an attribute is given for this node, or else the node itself. */
export function placeOf(node: HcsNode, name: string): Place {
  const member: Member = attribute(node, name) ?? node;
  return ownPlace(member);
}

/** Whether `a` is certain to have started when `b` starts (true), certain not to have (false), or neither. */
export function startsBefore(a: DeviceNode, b: DeviceNode): boolean | undefined {
  if (a.preload !== 0 || b.preload !== 0)
    return a.preload === 0 ? undefined : a.preload === 2 && b.preload === 0 ? false : undefined;
  if (a.host !== b.host) return a.host.priority === b.host.priority ? undefined : a.host.priority < b.host.priority;
  // Of two with one priority, the later in the file starts first.
  return a.priority === b.priority ? a.index > b.index : a.priority < b.priority;
}

/** Every node by its match_attr, in the order in which HDF searches. */
export function matchesOf(root: HcsNode): Map<string, HcsNode[]> {
  const matches = new Map<string, HcsNode[]>();
  for (const node of descendants(root)) {
    const match = text(node, 'match_attr');
    if (!match) continue;
    if (!matches.has(match)) matches.set(match, []);
    matches.get(match)?.push(node);
  }
  return matches;
}

/** The node that holds the hosts. If HDF would not find it, that is reported, and it is the one that was meant. */
export function managerOf({ root, report, isComplete }: Tree, matches: Map<string, HcsNode[]>): HcsNode | undefined {
  const manager = matches.get('hdf_manager')?.[0];
  if (manager) return manager;
  const meant = child(root, 'device_info') ?? descendants(root).find((node) => attribute(node, 'hostName'))?.parent;
  if (meant && isComplete) {
    const message = 'no node has match_attr = "hdf_manager": HDF finds no host, and starts no driver';
    report.add('no-manager', meant.place, message, `Add it to ${meant.name}.`);
  }
  return meant;
}

/** Reads the hosts as HDF does, reporting what it would skip. Gives the device nodes that can be loaded. */
export function readHosts(manager: HcsNode | undefined, tree: Tree, matches: Map<string, HcsNode[]>): DeviceNode[] {
  const { report, isComplete } = tree;
  const names = new Map<string, HcsNode>();
  const nodes: DeviceNode[] = [];
  for (const node of children(manager)) {
    checkHost(node, names, tree);
    const host = { node, priority: number(node, 'priority') ?? 100 };
    for (const device of children(node)) {
      const valid = children(device).flatMap((each) => readNode(each, tree) ?? []);
      if (valid.length === 0 && isComplete) reportEmpty(device, report);
      for (const each of valid) {
        const config = matches.get(text(each.node, 'deviceMatchAttr') ?? '')?.[0];
        nodes.push({ ...each, host, config, index: nodes.length });
      }
    }
  }
  // Loaded on request and with no name to be requested by: the usual way to switch a node off.
  return nodes.filter(({ preload, service }) => preload !== 2 || service !== '');
}

function reportEmpty(device: HcsNode, report: Tree['report']): void {
  if (isUnsure(device)) return;
  const isMisplaced = attribute(device, 'moduleName') !== undefined;
  const message = `${quote(device.name)} has no valid device node: no driver of its host starts`;
  const help = isMisplaced
    ? 'Put these attributes one level down, in a node of their own.'
    : 'Give it a valid node, or remove it.';
  report.add('empty-device', device.place, message, help);
}

/** Whether a fault that is reported already has left the node without its template. */
export function isUnsure(node: HcsNode | undefined): boolean {
  return node !== undefined && (node.isPartial === true || isUnsure(node.parent));
}

function checkHost(host: HcsNode, names: Map<string, HcsNode>, { report, isComplete, isUserMode }: Tree): void {
  const name = text(host, 'hostName');
  const isSure = isComplete && !isUnsure(host);
  const twin = names.get(name ?? '');
  if (twin) {
    const message = `the host at ${nameOf(twin.place)} is ${quote(name ?? '')} too: the devices of this one never start`;
    report.add('duplicate-host', placeOf(host, 'hostName'), message, 'Move them into that host, or rename this one.');
  } else if (name) names.set(name, host);
  else if (isSure && children(host).length > 0) {
    const message = `${quote(host.name)} has no hostName: HDF skips it, with all its devices`;
    report.add('host-name', host.place, message, `Add hostName = "${host.name}";`);
  } else if (isSure && isUserMode && name === '') {
    const message = `${quote(host.name)} has an empty hostName: the hosts after it get ids that HDF does not expect`;
    report.add('host-name', host.place, message, 'Remove the host.', 'warning');
  }
  const priority = attribute(host, 'priority');
  if (priority ? (number(host, 'priority', 16) ?? Infinity) > 200 : isSure && Boolean(name)) {
    const message = `the host's priority is ${priority ? valueAsHcs(priority.value) : 'missing'}: HDF skips the host, with all its devices`;
    report.add('device-range', priority?.value.place ?? host.place, message, RANGES.priority[2]);
  }
  if (isUserMode && name) checkAccount(host, name, report);
}

function checkAccount(host: HcsNode, hostName: string, report: Tree['report']): void {
  for (const [name, types, example] of [
    ['uid', ['string'], `"${hostName}"`],
    ['gid', ['string', 'strings'], `["${hostName}"]`],
    ['caps', ['strings'], '["DAC_OVERRIDE"]'],
  ] as const) {
    const value = attribute(host, name)?.value;
    if (!value) continue;
    const type = value.type === 'array' && value.items[0]?.type !== 'number' ? 'strings' : value.type;
    // Ignoring these changes nothing: the default is the host's name, and no capability.
    const isDefault = ['""', '[]', '[""]', `["${hostName}"]`].includes(valueAsHcs(value));
    if (isDefault || types.some((each) => each === type)) continue;
    const outcome = name === 'caps' ? 'the host gets no capabilities' : `the host runs as "${hostName}"`;
    report.add(
      'host-setting',
      value.place,
      `hc-gen ignores a ${name} of this type: ${outcome}`,
      `Write it as ${name} = ${example};`,
    );
  }
}

function readNode(node: HcsNode, tree: Tree): Omit<DeviceNode, 'host' | 'index' | 'config'> | undefined {
  const { report, isComplete } = tree;
  const [policy = 0, priority = 100, preload = 0] = Object.entries(RANGES).map(([name, [most, fallback, help]]) => {
    const given = attribute(node, name)?.value;
    const value = number(node, name, 16);
    if (given && (value ?? Infinity) > most) {
      const outcome = value === undefined ? `HDF cannot read it, and takes ${fallback}` : 'HDF drops the node';
      report.add('device-range', given.place, `${name} is ${valueAsHcs(given)}: ${outcome}`, help);
    }
    return value ?? fallback;
  });
  const isValid = policy <= RANGES.policy[0] && priority <= RANGES.priority[0] && preload <= RANGES.preload[0];
  checkPermission(node, policy, tree);
  const [module, service] = [text(node, 'moduleName'), text(node, 'serviceName')];
  if (module && service !== undefined)
    return isValid ? { node, module, service, policy, priority, preload } : undefined;
  if (isComplete && !isUnsure(node)) {
    const [name, help] = module
      ? ['serviceName', 'Add it. For no service, write "".']
      : ['moduleName', "Give the driver's."];
    report.add(
      'device-incomplete',
      placeOf(node, name),
      `${quote(node.name)} has no ${name}: HDF drops the node`,
      help,
    );
  }
  return undefined;
}

function checkPermission(node: HcsNode, policy: number, { report, isUserMode }: Tree): void {
  const given = attribute(node, 'permission')?.value;
  if (!given) return;
  const written = valueAsHcs(given);
  const mode = number(node, 'permission', 16);
  // Other decimal numbers below 512, such as 420, are real modes that were converted.
  if (mode !== undefined && mode <= 0o777 && !/^4[04][04]$/.test(written)) return;
  const isUsed = policy === 2 && !isUserMode;
  const isRefused = isUsed && mode !== undefined && mode > 0o777;
  const cause =
    mode === undefined ? `permission ${written} is no mode` : `permission ${written} is the mode 0${mode.toString(8)}`;
  const outcome = isRefused
    ? 'the service is not published'
    : isUsed
      ? 'the device file gets the wrong bits'
      : 'it is unused here, but wrong';
  const help = `Write it in octal, with a leading 0: ${/^[0-7]{3}$/.test(written) ? `0${written}` : '0660'}.`;
  report.add('device-permission', given.place, `${cause}: ${outcome}`, help, isRefused ? 'error' : 'warning');
}
