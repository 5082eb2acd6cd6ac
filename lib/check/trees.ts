import path from 'node:path';
import fs from 'fs-extra';
import type { Fault } from '../hcs/fault.js';
import { HcsReader, type Resolved } from '../hcs/reader.js';
import { children, descendants, type HcsNode, text } from '../hcs/tree.js';
import { decode } from '../text.js';
import { checkBuses } from './buses.js';
import { checkMatches, checkModules, checkServices } from './drivers.js';
import { matchesOf, readHosts, type Tree } from './hosts.js';
import { checkSymbols } from './kernel.js';
import { checkAudio } from './models/audio.js';
import { checkClaims } from './models/claims.js';
import { checkSensors } from './models/sensor.js';
import { checkTouch } from './models/touch.js';
import { checkWlan } from './models/wlan.js';
import type { Context, Product } from './product.js';
import { DriverSources } from './sources.js';
import { checkSpelling } from './spelling.js';
import { isInside } from './workspace.js';

// An include that climbs out of its own repository, and the repository that it goes into.
const CROSSING = /^((?:\.\.\/)+)((?:(?:device\/)?(?:board|soc)|device|vendor|drivers)\/[^/]+)\//;
const DEEPEST = 63;

/** Checks HCS files, as trees and one by one. */
export class HcsCheck {
  /** The real paths of the files that some tree has included. */
  private readonly reached = new Set<string>();
  private readonly context: Context;
  private readonly products: Product[];
  private readonly sources: DriverSources;
  private readonly readers = new Map<boolean, HcsReader>();

  constructor(context: Context, products: Product[]) {
    this.context = context;
    this.products = products;
    this.sources = new DriverSources(context.workspace);
  }

  /** The HCS among `files`, and that of the products, which may include them. */
  all(files: string[], isBuilt: (file: string) => boolean): void {
    const { workspace } = this.context;
    const candidates = new Set([...this.products.flatMap(({ folder }) => workspace.files(folder)), ...files]);
    const all = [...candidates].filter((file) => file.endsWith('.hcs') && workspace.read(file));
    const isNew = (file: string) => !this.reached.has(fs.realpathSync.native(file));
    const entries = all.filter((file) => path.basename(file) === 'hdf.hcs');
    for (const entry of entries) if (!this.isFragment(entry)) this.entry(entry);
    for (const entry of entries) if (isNew(entry)) this.entry(entry);
    // Such as a camera's, which are compiled one by one.
    const hasModule = (file: string) => /^\s*module\s*=/m.test(workspace.read(file)?.raw ?? '');
    for (const file of all) if (isBuilt(file) && isNew(file) && hasModule(file)) this.entry(file);
    for (const file of all.filter(isNew)) this.loose(file);
  }

  /** An entry file with all that it includes. */
  entry(entry: string): void {
    const product = this.ownerOf(entry);
    const isFragment = this.isFragment(entry);
    const { report } = this.context;
    const resolved = this.reader(product).resolve(entry);
    for (const { file } of resolved.documents) this.reached.add(file.path);
    const isComplete = resolved.isWhole && !isFragment && !hasLostContent(resolved);
    for (const fault of resolved.faults) {
      if (isComplete || (fault.kind !== 'hcs-target' && fault.kind !== 'hcs-module')) this.reportFault(fault);
    }
    const { root } = resolved;
    if (!root) return;
    const matches = matchesOf(root);
    const tree: Tree = { root, report, isComplete, isUserMode: isUserMode(entry, root) };
    checkDepth(root, tree, 1);
    checkSpelling(tree, matches.get('hdf_manager')?.[0]);
    const nodes = readHosts(tree, matches);
    const where = product && !tree.isUserMode ? this.sources.foldersOf(product) : this.around(entry);
    checkModules(nodes, tree, { sources: this.sources, ...where });
    checkServices(nodes, tree);
    checkMatches(nodes, tree, matches);
    if (tree.isUserMode) return;
    for (const check of [checkBuses, checkAudio, checkWlan, checkTouch, checkSensors, checkClaims]) check(nodes, tree);
    if (product) checkSymbols(nodes, product, this.context, this.sources);
  }

  /** A file that no tree includes and no build file names. It may be dead, so nothing in it is certain to fail. */
  private loose(file: string): void {
    for (const { kind, place, message, help } of this.reader(this.ownerOf(file)).document(file).faults)
      this.context.report.add(kind, place, `${message} (if this file is ever compiled)`, help, 'warning');
  }

  private ownerOf(file: string): Product | undefined {
    return (
      this.products.find(({ folder }) => isInside(file, folder)) ??
      this.products.find(({ boardFolder }) => boardFolder !== undefined && isInside(file, boardFolder))
    );
  }

  // A SoC's tree is completed by a board's.
  private isFragment(entry: string): boolean {
    return (
      this.context.workspace.treePath(entry)?.startsWith('device/soc/') ?? /\/device_soc_|\/sdk_liteos\//.test(entry)
    );
  }

  private reader(product: Product | undefined): HcsReader {
    const hasEscapes = (product?.release ?? this.context.release)?.hcsEscapes ?? true;
    const reader = this.readers.get(hasEscapes) ?? new HcsReader(hasEscapes);
    this.readers.set(hasEscapes, reader);
    return reader;
  }

  /** With no product, drivers are looked for only beside the entry file. */
  private around(entry: string): { folders: string[]; absent: string[] } {
    const folder = /^(.*)\/hdf_config\//.exec(entry)?.[1];
    return {
      folders: folder === undefined ? [] : [folder],
      absent: ["a product's config.json, which leads to the sources"],
    };
  }

  private reportFault({ kind, place, message, help, effect }: Fault): void {
    const { report } = this.context;
    const written = kind === 'hcs-include' ? decode(place.file.raw.slice(place.start + 1, place.end - 1)) : '';
    const [, climb = '', repository] = CROSSING.exec(path.posix.normalize(written)) ?? [];
    if (repository !== undefined && this.isAbsent(repository, path.join(path.dirname(place.file.path), climb)))
      report.unjudged('HCS trees', place, repository);
    else report.add(kind, place, message, help, effect === 'doubtful' ? 'warning' : 'error');
  }

  // If the repository is in the tree, the include has only miscounted its way there.
  private isAbsent(repository: string, from: string): boolean {
    const inTree = /^(board|soc)\//.test(repository) ? `device/${repository}` : repository;
    return (
      !fs.existsSync(path.join(from, repository)) &&
      (this.context.workspace.root === undefined || !this.context.workspace.locate(inTree))
    );
  }
}

// What a comment swallowed or a duplicate hid is reported once, and not again as everything that is missing.
function hasLostContent({ faults }: Resolved): boolean {
  return faults.some(
    ({ kind, effect }) => (kind === 'hcs-open-comment' && effect !== 'doubtful') || kind === 'hcs-duplicate',
  );
}

function isUserMode(entry: string, root: HcsNode): boolean {
  const folder = entry.split(path.sep).findLast((name) => name === 'uhdf' || name === 'khdf');
  if (folder) return folder === 'uhdf';
  const modules = descendants(root).flatMap((node) => text(node, 'moduleName') || []);
  return modules.filter((module) => module.endsWith('.so')).length * 2 > modules.length;
}

function checkDepth(node: HcsNode, tree: Tree, depth: number): void {
  if (depth <= DEEPEST) for (const each of children(node)) checkDepth(each, tree, depth + 1);
  else {
    const message = `this node is on level ${depth}: at boot HDF reads ${DEEPEST} levels, and refuses the whole tree`;
    tree.report.add('hcs-limit', node.place, message, 'Flatten the nodes.');
  }
}
