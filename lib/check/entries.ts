import fs from 'node:fs';
import path from 'node:path';
import { HcsReader } from '../hcs/reader.js';
import { attribute } from '../hcs/tree.js';
import { remembering } from '../memory.js';
import type { Context, Product } from './product.js';
import { DriverSources } from './sources.js';
import { checkTree, type Entry } from './trees.js';
import { entriesOf } from './disk.js';
import { isInside } from './workspace.js';

const ENTRY = 'hdf.hcs';

type ReadEntry = Pick<Entry, 'entry' | 'resolved'>;

/** Decides which HCS files start a tree, and has each tree checked. */
export class HcsEntries {
  /** The real paths of the files that some tree has included. */
  private readonly reached = new Set<string>();
  private readonly context: Context;
  private readonly products: Product[];
  private readonly sources: DriverSources;
  private readonly readers = remembering((hasEscapes: boolean) => new HcsReader(hasEscapes));

  constructor(context: Context, products: Product[]) {
    this.context = context;
    this.products = products;
    this.sources = new DriverSources(context.workspace);
  }

  /** The HCS among the `files` of a folder, and that of the products, which may include them. */
  all(folder: string, files: string[], isBuilt: (file: string) => boolean): void {
    const { workspace } = this.context;
    const all = [...new Set([...this.productFiles(), ...files])].filter((file) => file.endsWith('.hcs'));
    // Most are reached by the very path that they are listed under, and need no second reading.
    const isNew = (file: string) =>
      !this.reached.has(file) && workspace.read(file) && !this.reached.has(this.reader(file).realPath(file));
    const entries = all.filter((file) => file.endsWith(`${path.sep}${ENTRY}`) && workspace.read(file));
    // A product's come first, since they may complete those of a board or a SoC.
    const isOwn = (file: string) => this.products.some((product) => isInside(file, product.folder));
    for (const entry of entries)
      if (isOwn(entry) || (isNew(entry) && !this.isInSoc(entry))) this.check(this.read(entry), folder);
    for (const entry of entries) if (isNew(entry)) this.check(this.read(entry), folder);
    // Such as a camera's, which are compiled one by one.
    const hasModule = (file: string) => /^\s*module\s*=/m.test(workspace.read(file)?.raw ?? '');
    for (const file of all) if (isNew(file) && isBuilt(file) && hasModule(file)) this.check(this.read(file), folder);
    for (const file of all.filter(isNew)) this.loose(file);
    for (const makefile of files.filter((file) => file.endsWith('/khdf/Makefile'))) this.requireEntry(makefile);
  }

  /** One file, in the trees that include it. If there are none it is an entry itself, and the result is true. */
  one(file: string): boolean {
    const real = fs.realpathSync.native(file);
    const nearby = ['.', '..', '../..'].map((up) => path.resolve(path.dirname(file), up, ENTRY));
    const candidates = path.basename(file) === ENTRY ? [] : [...new Set([...this.productFiles(), ...nearby])];
    const includers = candidates
      .filter((entry) => path.basename(entry) === ENTRY && this.context.workspace.read(entry))
      .map((entry) => this.read(entry))
      .filter(({ resolved }) => resolved.documents.some((each) => each.file.path === real));
    for (const tree of includers.length > 0 ? includers : [this.read(file)]) {
      // The folder of a lone file may be anything, so it is searched only if it has a source itself.
      const folder = path.dirname(tree.entry);
      this.check(tree, entriesOf(folder).some(({ name }) => name.endsWith('.c')) ? folder : undefined);
    }
    return includers.length === 0;
  }

  private read(entry: string): ReadEntry {
    return { entry, resolved: this.reader(entry).resolve(entry) };
  }

  /** Without a product, drivers are looked for beside `hdf_config`, or else in `folder`. */
  private check({ entry, resolved }: ReadEntry, folder: string | undefined): void {
    const product = this.ownerOf(entry);
    for (const { file } of resolved.documents) this.reached.add(file.path);
    const isOnBoard = !product && this.context.workspace.treePath(entry)?.startsWith('device/') === true;
    const isFragment = this.isInSoc(entry) || (isOnBoard && !attribute(resolved.root, 'module'));
    const beside = /^(.*)\/hdf_config\//.exec(entry)?.[1] ?? folder;
    checkTree({ entry, resolved, product, isFragment, beside, sources: this.sources }, this.context);
  }

  /** A file that no tree includes and no build file names. It may be dead, so nothing in it is certain to fail. */
  private loose(file: string): void {
    for (const { kind, place, message, help } of this.reader(file).document(file).faults)
      this.context.report.add(kind, place, `${message} (if this file is ever compiled)`, help, 'warning');
  }

  private requireEntry(makefile: string): void {
    const file = this.context.workspace.read(makefile);
    const at = file?.raw.search(/\bhdf\.hcs\b/) ?? -1;
    if (
      !file ||
      at < 0 ||
      this.context.workspace.files(path.dirname(makefile)).some((each) => each.endsWith(`/${ENTRY}`))
    )
      return;
    const message = `there is no ${ENTRY} beside this Makefile: the kernel does not build`;
    this.context.report.add('missing-file', file.at(at, at + ENTRY.length), message, 'Add the file.');
  }

  private productFiles(): string[] {
    return this.products.flatMap(({ folder }) => this.context.workspace.files(folder));
  }

  private ownerOf(file: string): Product | undefined {
    return (
      this.products.find(({ folder }) => isInside(file, folder)) ??
      this.products.find(({ boardFolder }) => boardFolder !== undefined && isInside(file, boardFolder))
    );
  }

  private isInSoc(entry: string): boolean {
    return (
      this.context.workspace.treePath(entry)?.startsWith('device/soc/') ?? /\/device_soc_|\/sdk_liteos\//.test(entry)
    );
  }

  private reader(file: string): HcsReader {
    const hasEscapes = (this.ownerOf(file)?.release ?? this.context.release)?.hcsEscapes ?? true;
    return this.readers(hasEscapes);
  }
}
