import fs from 'node:fs';
import path from 'node:path';
import { checkMatches, checkServices } from '../check/drivers.js';
import { type DeviceNode, managerOf, matchesOf, readHosts, type Tree } from '../check/hosts.js';
import { UPSTREAM_DRIVERS } from '../check/modules.js';
import { type Located, Report } from '../check/report.js';
import { checkModels } from '../check/trees.js';
import type { Mode } from '../contribution.js';
import { InputError } from '../errors.js';
import { HcsReader } from '../hcs/reader.js';
import type { Document } from '../hcs/syntax.js';
import { type HcsNode, keyOf, pathOf, visible } from '../hcs/tree.js';
import { valueAsHcs } from '../hcs/view.js';
import type { Place } from '../text.js';
import type { Survey } from './survey.js';

/** One HCS tree of a hand-written port. Files are named from the product's folder. */
export interface PortTree {
  mode: Mode;
  entry: string;
  documents: Map<string, Document>;
  root: HcsNode;
  /** The node that holds the hosts. */
  manager: HcsNode;
  nodes: DeviceNode[];
  /** What "hdf check" finds in it without reading a driver's source. */
  findings: Located[];
}

/** The kernel's tree, the one that replaces it under DRIVERS_HDF_TEST, and user mode's. */
export interface PortTrees {
  khdf: PortTree;
  test: PortTree | undefined;
  uhdf: PortTree | undefined;
}

/** A place as messages name it. */
export function inTree({ real, folder }: Survey, { file, start }: Place): string {
  return `${path.join(folder, path.relative(real, file.path))}:${file.position(start).line}`;
}

const readers = new WeakMap<Survey, HcsReader>();

/** Reads a port's trees, with `unsaved` in place of the disk's texts. Throws if one that is built does not compile. */
export function readTrees(port: Survey, unsaved: ReadonlyMap<string, string> = new Map()): PortTrees {
  const { real, kernelConfig, release, isLiteOs } = port;
  const hcs = [...unsaved].filter(([file]) => file.endsWith('.hcs'));
  const onDisk = readers.get(port) ?? new HcsReader(release.hcsEscapes);
  readers.set(port, onDisk);
  const reader = onDisk.withUnsaved(new Map(hcs.map(([file, raw]) => [path.join(real, file), raw])));
  const optional = (mode: Mode, entry: string) =>
    fs.existsSync(path.join(real, entry)) ? readTree(port, reader, mode, entry) : undefined;
  const [khdf, uhdf, test] = [
    readTree(port, reader, 'khdf', `${kernelConfig}/hdf.hcs`),
    optional('uhdf', 'hdf_config/uhdf/hdf.hcs'),
    optional('khdf', `${kernelConfig}/hdf_test/${isLiteOs ? 'hdf_test' : 'hdf'}.hcs`),
  ];
  if (khdf instanceof InputError) throw khdf;
  if (uhdf instanceof InputError) throw uhdf;
  // A test tree that does not compile is one that nobody builds.
  return { khdf, uhdf, test: test instanceof InputError ? undefined : test };
}

function readTree(port: Survey, reader: HcsReader, mode: Mode, entry: string): PortTree | InputError {
  const { root, documents, faults } = reader.resolve(path.join(port.real, entry));
  const help = 'Without the whole tree there is no telling what is taken.';
  const fault = faults.find(({ effect }) => effect === 'refused');
  if (fault)
    return new InputError({ file: inTree(port, fault.place), message: fault.message, help: `${fault.help} ${help}` });
  const report = new Report([], () => true);
  const tree: Tree | undefined = root && {
    root,
    report,
    isUserMode: mode === 'uhdf',
    isModeKnown: true,
    isComplete: true,
  };
  const matches = root ? matchesOf(root) : new Map<string, HcsNode[]>();
  const manager = tree && managerOf(tree, matches);
  if (!tree || !manager) {
    const help = 'Give it a device_info node, with match_attr = "hdf_manager".';
    return new InputError({ file: `${port.folder}/${entry}`, message: 'has no node for hosts', help });
  }
  const nodes = readHosts(manager, tree, matches);
  for (const each of nodes) each.driver = UPSTREAM_DRIVERS.get(each.module);
  checkServices(nodes, tree);
  checkMatches(nodes, tree, matches);
  if (mode === 'khdf') checkModels(nodes, tree);
  const named = documents.map(
    (each) => [path.relative(port.real, each.file.path).split(path.sep).join('/'), each] as const,
  );
  return { mode, entry, documents: new Map(named), root: tree.root, manager, nodes, findings: report.all() };
}

/** The path of the first member of `before` that is different in `after`. A node may gain nodes, and nothing else. */
export function firstChange(before: HcsNode, after: HcsNode): string | undefined {
  const gained = visible(after).find((each) => each.type === 'attribute' && !before.members.has(keyOf(each)));
  if (gained) return pathOf(gained);
  for (const member of visible(before)) {
    const now = after.members.get(keyOf(member));
    if (member.type === 'node' && now?.type === 'node') {
      const change = firstChange(member, now);
      if (change) return change;
    } else if (
      member.type === 'node' ||
      now?.type !== 'attribute' ||
      valueAsHcs(member.value) !== valueAsHcs(now.value)
    )
      return pathOf(member);
  }
  return undefined;
}

/** The errors and warnings that `after` has and `before` had not. */
export function newFindings(before: PortTree, after: PortTree): Located[] {
  // Messages name lines, which move.
  const key = ({ rule, message, place }: Located) => `${rule} ${place.file.path} ${message.replace(/:\d+/g, '')}`;
  const known = new Set(before.findings.map(key));
  return after.findings.filter((each) => each.severity !== 'note' && !known.has(key(each)));
}
