import fs from 'node:fs';
import path from 'node:path';
import { remembering } from '../memory.js';
import type { TextFile } from '../text.js';
import { findRoot } from '../tree.js';
import { entriesOf, readIfHolding, readSource } from './disk.js';

const SKIPPED = new Set(['out', 'prebuilts', 'node_modules']);
const REPOSITORY =
  /^(?:build|(?:device\/(?:board|soc)|kernel\/linux|(?:base|foundation|applications)\/[^/]+|[^/]+)\/[^/]+)(?=\/|$)/;

/** The repository that a path of the tree is in, such as `device/soc/rockchip`. */
export function repositoryOf(treePath: string): string {
  return REPOSITORY.exec(treePath)?.[0] ?? treePath;
}

export function isInside(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** Told of each folder that is listed and each file that is read. */
export type Visitor = (place: string) => void;

/** What is there of an OpenHarmony tree: all of it, some repositories, or a single one under any name. */
export class Workspace {
  readonly root: string | undefined;
  private readonly mounts = new Map<string, string>();
  private readonly presence = new Map<string, boolean>();
  private readonly links = new Map<string, string>();
  private readonly listings = new Map<string, string[]>();
  private readonly texts = remembering((file: string) => {
    this.visit(file);
    return readSource(file);
  });
  private readonly visit: Visitor;

  constructor(folder: string, visit: Visitor = () => undefined) {
    this.root = rootAround(folder);
    this.visit = visit;
  }

  /** Says where a repository, or a product alone, is that stands outside a tree. */
  mount(treePath: string, folder: string): void {
    if (this.root === undefined && !this.mounts.has(treePath)) this.mounts.set(treePath, folder);
  }

  /** Where a path of the tree is on the disk, whether or not it exists. Undefined if its repository is absent. */
  locate(treePath: string): string | undefined {
    if (this.root === undefined) {
      const mount = [...this.mounts].find(([name]) => isInside(treePath, name));
      return mount && path.join(mount[1], treePath.slice(mount[0].length));
    }
    const repository = repositoryOf(treePath);
    // A submodule that was never fetched is an empty folder.
    const isPresent =
      this.presence.get(repository) ??
      (!SKIPPED.has(repository.split('/')[0] ?? '') &&
        entriesOf(path.join(this.root, repository)).some(({ name }) => name !== '.git'));
    this.presence.set(repository, isPresent);
    return isPresent ? path.join(this.root, treePath) : undefined;
  }

  /** The opposite of `locate`. */
  treePath(file: string): string | undefined {
    const [name, folder] = [...this.mounts].find(([, each]) => isInside(file, each)) ?? ['', this.root];
    return folder !== undefined && isInside(file, folder) ? path.join(name, path.relative(folder, file)) : undefined;
  }

  /** Every file below a folder, in order. Hidden folders and build output are left out. */
  files(folder: string | undefined): string[] {
    if (folder === undefined) return [];
    let found = this.listings.get(folder);
    if (!found) {
      this.visit(folder);
      found = entriesOf(folder).flatMap((entry) => {
        const file = `${folder}${path.sep}${entry.name}`;
        if (entry.name.startsWith('.') || SKIPPED.has(entry.name)) return [];
        return entry.isDirectory() || (entry.isSymbolicLink() && this.leadsOn(file)) ? this.files(file) : [file];
      });
      this.listings.set(folder, found);
    }
    return found;
  }

  /** Whether a link is the first to lead to a folder that is not above it. Any other would go round for ever. */
  private leadsOn(link: string): boolean {
    if (entriesOf(link).length === 0) return false;
    const real = fs.realpathSync.native(link);
    if (!this.links.has(real)) this.links.set(real, link);
    return this.links.get(real) === link && !isInside(fs.realpathSync.native(path.dirname(link)), real);
  }

  /** As `readSource`, but each file only once. */
  read(file: string | undefined): TextFile | undefined {
    return file === undefined ? undefined : this.texts(file);
  }

  /** For a search through many files: nothing is kept. */
  readIfHolding(file: string, word: string): string | undefined {
    this.visit(file);
    return readIfHolding(file, word);
  }
}

/** Every `vendor/<vendor>/<name>` of a tree, be it a product or not. */
export function productPlaces(root: string): string[] {
  const below = (folder: string) => entriesOf(folder).map(({ name }) => path.join(folder, name));
  return below(path.join(root, 'vendor')).flatMap(below);
}

// A partial checkout has no build repository to know its root by, but it has the layout.
function rootAround(start: string): string | undefined {
  for (let folder = start; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    const has = (name: string) => fs.existsSync(path.join(folder, name));
    const [top] = path.relative(folder, start).split(path.sep);
    if (!['', 'vendor', 'device'].includes(top ?? '')) continue;
    if (['device/board', 'device/soc', 'device/qemu'].some(has)) return folder;
    const isProduct = (each: string) =>
      ['config.json', 'hdf_config'].some((name) => fs.existsSync(path.join(each, name)));
    if (productPlaces(folder).some(isProduct)) return folder;
  }
  const root = findRoot(start);
  return root === start ? root : undefined;
}
