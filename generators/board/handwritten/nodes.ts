import path from 'node:path';
import { type DeviceNode as ExistingNode, placeOf } from '../../../lib/check/hosts.js';
import { UPSTREAM_DRIVERS } from '../../../lib/check/modules.js';
import type { DeviceNode, Host, Mode } from '../../../lib/contribution.js';
import type { Graft } from '../../../lib/graft/graft.js';
import { nodeAt } from '../../../lib/graft/hcs.js';
import { byHand } from '../../../lib/graft/regraft.js';
import { filesOf } from '../../../lib/handwritten/files.js';
import type { Survey } from '../../../lib/handwritten/survey.js';
import { inTree, type PortTree, type PortTrees } from '../../../lib/handwritten/trees.js';
import { attribute, children, type HcsNode, pathOf, text } from '../../../lib/hcs/tree.js';
import { valueAsHcs } from '../../../lib/hcs/view.js';
import { byHost } from '../hcs.js';
import { NodeStyle } from './style.js';
import { joined, RENAME_OR_REPLACE, type Wiring } from './wiring.js';

/** The port's own node that does the work of one of ours, as a model's manager does for every device. */
function twinOf(node: DeviceNode, all: readonly DeviceNode[], trees: PortTrees): ExistingNode | undefined {
  const { host, moduleName, serviceName, deviceMatchAttr } = node;
  const isKernel = host.mode === 'khdf';
  // A kernel node with a configuration stands for one device, and a driver of ours is nobody else's.
  if (isKernel && (deviceMatchAttr !== undefined || !UPSTREAM_DRIVERS.has(moduleName))) return undefined;
  // Ports name the services of the sensor type drivers as they like, and nothing opens them.
  const isFreelyNamed =
    isKernel && node.policy !== 2 && all.filter((each) => each.moduleName === moduleName).length === 1;
  return trees[host.mode]?.nodes.find(
    ({ module, service }) => module === moduleName && (isFreelyNamed || service === serviceName),
  );
}

/** Puts device nodes into the port's hosts, or into new ones, and leaves out those that it has. */
export function wireNodes(port: Survey, trees: PortTrees, wanted: readonly DeviceNode[]): Wiring {
  const twins = new Map(wanted.map((node) => [node, twinOf(node, wanted, trees)]));
  const fresh = wanted.filter((node) => !twins.get(node)).map((node) => afterTwins(node, twins));
  return joined([
    ...[...twins].flatMap(([node, twin]) => (twin ? [twinSteps(port, node, twin)] : [])),
    ...fresh.map((node) => clashesOf(port, node, trees)),
    ...(['khdf', 'uhdf'] as const).map((mode) => place(port, mode, trees[mode], fresh)),
    ...[...new Set(wanted.map(({ host }) => host))].map((host) => hostSteps(port, host, trees)),
  ]);
}

/** Our kernel modules that a source of the port's has too. Of two drivers of one name, HDF would load either. */
export function wireModules(port: Survey, wanted: readonly DeviceNode[], isTaken: (file: string) => boolean): Wiring {
  const { root, context, product } = port;
  const modules = wanted.flatMap(({ host, moduleName }) =>
    host.mode === 'khdf' && !UPSTREAM_DRIVERS.has(moduleName) ? [moduleName] : [],
  );
  const entry = new RegExp(String.raw`\.moduleName\s*=\s*"(${modules.join('|')})"`);
  const clashes = (modules.length > 0 ? [product.folder, product.boardFolder] : [])
    .flatMap((folder) => context.workspace.files(folder))
    .flatMap((file) =>
      file.endsWith('.c') && isTaken(path.relative(root, file)) ? (context.workspace.read(file) ?? []) : [],
    )
    .flatMap((source) => {
      const match = entry.exec(source.raw);
      return match ? [`the module ${match[1] ?? ''} is taken, at ${inTree(port, source.at(match.index))}`] : [];
    });
  return { clashes: clashes.map((message) => ({ message, help: RENAME_OR_REPLACE })) };
}

/** Keeps a node behind those that it is meant to follow, where the port starts them later than we would. */
function afterTwins(node: DeviceNode, twins: Map<DeviceNode, ExistingNode | undefined>): DeviceNode {
  const delays = [...twins].map(([other, twin]) => {
    const isAhead = other.host.name === node.host.name && other.priority < node.priority;
    return twin && isAhead && other.device === node.device && twin.priority >= node.priority
      ? twin.priority - other.priority
      : 0;
  });
  return { ...node, priority: Math.min(node.priority + Math.max(0, ...delays), 200) };
}

function twinSteps(port: Survey, node: DeviceNode, twin: ExistingNode): Wiring {
  if (twin.preload !== 2 || node.preload === 2 || node.host.mode === 'uhdf') return {};
  const text = `${twin.module} must load at boot. In its node at ${inTree(port, twin.node.place)}, set:`;
  return { instructions: [{ text, lines: ['preload = 0;'] }] };
}

function clashesOf(port: Survey, { host, moduleName, serviceName }: DeviceNode, trees: PortTrees): Wiring {
  const others = [trees[host.mode], host.mode === 'khdf' ? trees.test : undefined].flatMap((tree) => tree?.nodes ?? []);
  const service = others.find((each) => each.service === serviceName);
  const module = UPSTREAM_DRIVERS.has(moduleName) ? undefined : others.find((each) => each.module === moduleName);
  const [taken, what, key] = service
    ? [service, `service ${service.service}`, 'serviceName']
    : [module, `module ${moduleName}`, 'moduleName'];
  if (!taken) return {};
  const help = RENAME_OR_REPLACE;
  return { clashes: [{ message: `the ${what} is taken, at ${inTree(port, placeOf(taken.node, key))}`, help }] };
}

const hostIn = (tree: PortTree | undefined, { name }: Host) =>
  children(tree?.manager).find((each) => text(each, 'hostName') === name);

/** What a host of the port's lacks, of the groups and capabilities that ours would have. */
function hostSteps(port: Survey, host: Host, trees: PortTrees): Wiring {
  const node = hostIn(trees[host.mode], host);
  const lines = ['gid', 'caps'].flatMap((name) => {
    const [wanted, value] = [host.attributes?.[name], attribute(node, name)?.value];
    const held: string[] = (value ? valueAsHcs(value) : '').match(/\w+/g) ?? [];
    const lacking = Array.isArray(wanted) ? wanted.filter((each) => each !== host.name && !held.includes(each)) : [];
    const kept = held.length === 0 && name === 'gid' ? [host.name] : held;
    return lacking.length > 0 ? [`${name} = ["${[...kept, ...lacking].join('", "')}"];`] : [];
  });
  if (!node || lines.length === 0) return {};
  return {
    instructions: [{ text: `${host.name} needs more rights. In its node at ${inTree(port, node.place)}, set:`, lines }],
  };
}

function place(port: Survey, mode: Mode, tree: PortTree | undefined, nodes: DeviceNode[]): Wiring {
  const style = new NodeStyle(tree?.manager);
  const address = (node: HcsNode | undefined) => {
    const parent = node ? pathOf(node).split('.').slice(1) : ['device_info'];
    const files = [...(tree?.documents ?? [])].flatMap(([file, document]) => (nodeAt(document, parent) ? [file] : []));
    return {
      parent,
      file:
        files.find((each) => filesOf(port.root, port.folder).isEditable(each)) ??
        files[0] ??
        'hdf_config/uhdf/device_info.hcs',
    };
  };
  const grafts = byHost(nodes, mode).flatMap(({ host, devices }): Graft[] => {
    const existing = hostIn(tree, host);
    const { parent, file } = address(existing ?? tree?.manager);
    const added = existing ? undefined : style.host(host);
    const inside = added ? [...parent, added.name] : parent;
    return [
      ...(added ? [{ type: 'node' as const, file, parent, ...added }] : []),
      ...devices.map(([name, own]) => ({
        type: 'node' as const,
        file,
        parent: inside,
        ...style.device(inside.at(-1) ?? '', name, own),
      })),
    ];
  });
  return tree ? { grafts } : { instructions: grafts.map((graft) => byHand(graft, port.folder)) };
}

/** Has each tree include the devices' HCS files. */
export function wireIncludes(
  port: Survey,
  trees: PortTrees,
  includes: readonly { mode: Mode; file: string }[],
): Wiring {
  const { khdf, test } = trees;
  // Upstream's test trees include the kernel's entry file, but a port's may list the same files again.
  const entries = {
    khdf: [khdf.entry, ...(test && !test.documents.has(khdf.entry) ? [test.entry] : [])],
    uhdf: ['hdf_config/uhdf/hdf.hcs'],
  };
  const folders = { khdf: port.kernelConfig, uhdf: 'hdf_config/uhdf' };
  const grafts = includes.flatMap(({ mode, file }) =>
    entries[mode].map((entry): Graft => ({
      type: 'include',
      file: entry,
      path: path.posix.relative(path.posix.dirname(entry), `${folders[mode]}/${file}`),
    })),
  );
  return { grafts };
}
