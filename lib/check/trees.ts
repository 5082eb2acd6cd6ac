import fs from 'node:fs';
import path from 'node:path';
import type { Fault } from '../hcs/fault.js';
import type { Resolved } from '../hcs/reader.js';
import { attribute, children, descendants, type HcsNode, text } from '../hcs/tree.js';
import { decode } from '../text.js';
import { checkAdapters } from './adapters.js';
import { checkBuses } from './buses.js';
import { checkMatches, checkModules, checkServices } from './drivers.js';
import { type DeviceNode, managerOf, matchesOf, readHosts, type Tree } from './hosts.js';
import { checkSymbols } from './kernel.js';
import { checkAudio } from './models/audio.js';
import { checkClaims } from './models/claims.js';
import { checkSensors } from './models/sensor.js';
import { checkTouch } from './models/touch.js';
import { checkWlan } from './models/wlan.js';
import type { Context, Product } from './product.js';
import type { DriverSources } from './sources.js';
import { checkSpelling } from './spelling.js';

// An include that climbs out of its own repository, and the repository that it goes into.
const CROSSING = /^((?:\.\.\/)+)((?:(?:device\/)?(?:board|soc)|device|vendor|drivers)\/[^/]+)\//;
const DEEPEST = 63;

/** An entry file that has been read, and where it stands. */
export interface Entry {
  entry: string;
  resolved: Resolved;
  product: Product | undefined;
  /** Whether some other file completes it. */
  isFragment: boolean;
  /** Where its drivers may be, if it has no product. */
  beside: string | undefined;
  sources: DriverSources;
}

/** Runs every rule about HCS on one tree. */
export function checkTree({ entry, resolved, product, isFragment, beside, sources }: Entry, context: Context): void {
  const { root, faults, isWhole } = resolved;
  // What a comment swallowed is reported once, and not again as everything that is missing.
  const isSwallowed = faults.some(({ kind, effect }) => kind === 'hcs-open-comment' && effect !== 'doubtful');
  const isComplete = isWhole && !isFragment && !isSwallowed;
  for (const fault of faults) {
    if (isComplete || (fault.kind !== 'hcs-target' && fault.kind !== 'hcs-module')) reportFault(fault, context);
  }
  if (!root) return;
  const known = modeByPlace(entry, product);
  const isUserMode = known ?? looksLikeUserMode(root);
  const tree: Tree = { root, report: context.report, isComplete, isUserMode, isModeKnown: known !== undefined };
  const matches = matchesOf(root);
  const manager = managerOf(tree, matches);
  checkDepth(root, tree, 1);
  checkSpelling(tree, manager);
  const nodes = readHosts(manager, tree, matches);
  const alone = { folders: beside === undefined ? [] : [beside], absent: ['a product, which leads to the sources'] };
  checkModules(nodes, tree, { sources, ...(product && !isUserMode ? sources.foldersOf(product) : alone) });
  checkServices(nodes, tree);
  checkMatches(nodes, tree, matches);
  if (isUserMode) return;
  checkModels(nodes, tree);
  if (product) checkSymbols(nodes, product, context, sources);
  if (product) checkAdapters(nodes, product, context, sources);
}

/** The rules about what kernel drivers read, which need nothing but the tree. */
export function checkModels(nodes: DeviceNode[], tree: Tree): void {
  for (const check of [checkBuses, checkAudio, checkWlan, checkTouch, checkSensors, checkClaims]) check(nodes, tree);
}

function reportFault({ kind, place, message, help, effect }: Fault, { report, workspace }: Context): void {
  const written = kind === 'hcs-include' ? decode(place.file.raw.slice(place.start + 1, place.end - 1)) : '';
  const [, climb = '', name] = CROSSING.exec(path.posix.normalize(written)) ?? [];
  const repository = name?.replace(/^(board|soc)\//, 'device/$&');
  // If the repository is in the tree, the include has only miscounted its way there.
  const isAbsent = (treePath: string) =>
    workspace.root === undefined
      ? !fs.existsSync(path.join(path.dirname(place.file.path), climb, name ?? ''))
      : workspace.locate(treePath) === undefined;
  if (repository !== undefined && isAbsent(repository)) report.unjudged('HCS trees', place, repository);
  else report.add(kind, place, message, help, effect === 'doubtful' ? 'warning' : 'error');
}

/** True for user mode and false for the kernel, if the file's place tells. */
function modeByPlace(entry: string, product: Product | undefined): boolean | undefined {
  const folder = /\/([uk])hdf(\/hdf_test)?\/[^/]+$/.exec(entry)?.[1];
  return folder ? folder === 'u' : product && !product.isStandard ? false : undefined;
}

function looksLikeUserMode(root: HcsNode): boolean {
  const nodes = descendants(root);
  const modules = nodes.flatMap((node) => text(node, 'moduleName') || []);
  const libraries = modules.filter((module) => module.endsWith('.so')).length;
  return (
    (libraries > 0 && libraries * 2 >= modules.length) ||
    nodes.some((node) => attribute(node, 'hostName') && attribute(node, 'uid'))
  );
}

function checkDepth(node: HcsNode, tree: Tree, depth: number): void {
  if (depth <= DEEPEST) for (const each of children(node)) checkDepth(each, tree, depth + 1);
  else {
    const message = `this node is on level ${depth}: at boot HDF reads ${DEEPEST} levels, and refuses the whole tree`;
    tree.report.add('hcs-limit', node.place, message, 'Flatten the nodes.');
  }
}
