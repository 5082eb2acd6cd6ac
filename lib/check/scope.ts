import path from 'node:path';
import fs from 'fs-extra';
import { isPartFile } from './parts.js';
import { entriesOf, isInside, type Workspace } from './workspace.js';

/** What a path asks to have checked. */
export interface Scope {
  /** The folders of the products that the path is in, holds, or may serve. */
  products: string[];
  /** The folders whose files are looked at, beside those of a single product's board. */
  folders: string[];
  /** Whether the path is a product, whose board then belongs to it. */
  isProduct: boolean;
  /** Whether a finding in this file was asked for. A product may be read only for what it says of a board. */
  isWanted: (file: string) => boolean;
}

/** Works out the scope of a real path. */
export function scopeOf(target: string, isFolder: boolean, workspace: Workspace): Scope {
  const { root } = workspace;
  const start = isFolder ? target : path.dirname(target);
  const isBelow = (file: string) => isInside(file, target);
  // What a product or an entry file includes belongs to it, wherever that is.
  const withIncludes = (file: string) => isBelow(file) || file.endsWith('.hcs');
  const own = productAround(start, workspace);
  const isEntry = !isFolder && target.endsWith('.hcs');
  if (own !== undefined) {
    mountAll(workspace.files(own), [own], workspace);
    const isWanted =
      own === target
        ? () => true
        : isEntry || target.endsWith('hdf') || target.endsWith('hdf_config')
          ? withIncludes
          : isBelow;
    return { products: [own], folders: [start], isProduct: own === target, isWanted };
  }
  if (root === undefined) {
    const files = isFolder ? workspace.files(target) : [];
    const products = files
      .filter((file) => file.endsWith('/config.json'))
      .map((file) => path.dirname(file))
      .filter((each) => isProduct(each, workspace));
    mountAll(files, products, workspace);
    return { products, folders: [start], isProduct: false, isWanted: withIncludes };
  }
  const below = (folder: string) => entriesOf(folder).map(({ name }) => path.join(folder, name));
  const vendors = path.join(root, 'vendor');
  const all = below(vendors)
    .flatMap(below)
    .filter((each) => isProduct(each, workspace));
  if (isInside(start, vendors))
    return {
      products: all.filter(isBelow),
      folders: repositoriesIn(start, root),
      isProduct: false,
      isWanted: withIncludes,
    };
  const isWanted = target === root ? () => true : isEntry ? withIncludes : isBelow;
  return { products: all, folders: repositoriesIn(start, root), isProduct: false, isWanted };
}

// One by one, since a repository may be a link to a checkout elsewhere, which a walk from above would not enter.
function repositoriesIn(folder: string, root: string): string[] {
  const relative = path.relative(root, folder);
  if (relative === '') return ['vendor', 'device'].flatMap((name) => repositoriesIn(path.join(root, name), root));
  if (!['vendor', 'device', 'device/board', 'device/soc'].includes(relative)) return [folder];
  return entriesOf(folder).flatMap(({ name }) => repositoriesIn(path.join(folder, name), root));
}

function productAround(folder: string, workspace: Workspace): string | undefined {
  if (isProduct(folder, workspace)) return folder;
  return folder === path.dirname(folder) ? undefined : productAround(path.dirname(folder), workspace);
}

// Apps and tests have a config.json too.
function isProduct(folder: string, workspace: Workspace): boolean {
  const config = workspace.read(path.join(folder, 'config.json'));
  if (!config) return false;
  return (
    config.raw.includes('"product_name"') ||
    ['ohos.build', 'hdf_config'].some((name) => fs.existsSync(path.join(folder, name)))
  );
}

/** Outside a tree, learns from the labels in part files which repository this is: they name their own folder. */
function mountAll(files: string[], products: string[], workspace: Workspace): void {
  for (const file of workspace.root === undefined ? files.filter(isPartFile) : []) {
    const product = products.find((each) => isInside(file, each));
    const raw = workspace.read(file)?.raw ?? '';
    // A board names its SoC too, often by the same name, so the SoC is the last guess.
    const kinds = product ? ['vendor/[^/"]+'] : ['device/(?:board/[^/"]+|qemu)', 'device/soc/[^/"]+'];
    const labels = kinds
      .map((kind) => [...raw.matchAll(new RegExp(`"//(${kind})/([^/:"]+)`, 'g'))])
      .find(({ length }) => length > 0);
    const names = (product ?? path.dirname(file)).split(path.sep);
    for (const [, repository = '', first = ''] of labels ?? []) {
      const at = names.lastIndexOf(first);
      if (at > 0 && (!product || at === names.length - 1))
        workspace.mount(repository, names.slice(0, at).join(path.sep) || path.sep);
    }
  }
}
