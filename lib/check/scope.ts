import fs from 'node:fs';
import path from 'node:path';
import { isPartFile } from './parts.js';
import { isInside, productPlaces, type Workspace } from './workspace.js';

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

/** Works out the scope of an absolute path. */
export function scopeOf(target: string, isFolder: boolean, workspace: Workspace): Scope {
  const { root } = workspace;
  const start = isFolder ? target : path.dirname(target);
  // Findings in HCS come under real paths.
  const real = fs.realpathSync.native(target);
  const isBelow = (file: string) => isInside(file, target) || isInside(file, real);
  // What a product or an entry file includes belongs to it, wherever that is.
  const withIncludes = (file: string) => isBelow(file) || file.endsWith('.hcs');
  const own = productAround(start, workspace);
  const hasIncludes = /(\.hcs|\/[ku]hdf|\/hdf_config)$/.test(target);
  if (own !== undefined) {
    mountAll(workspace.files(own), [own], own, workspace);
    const isWanted = own === target ? () => true : hasIncludes ? withIncludes : isBelow;
    return { products: [own], folders: [start], isProduct: own === target, isWanted };
  }
  if (root === undefined) {
    const files = isFolder ? workspace.files(target) : [];
    const products = files
      .filter((file) => file.endsWith('/config.json'))
      .map((file) => path.dirname(file))
      .filter((each) => isProduct(each, workspace));
    mountAll(files, products, start, workspace);
    return { products, folders: [start], isProduct: false, isWanted: withIncludes };
  }
  const vendors = path.join(root, 'vendor');
  const all = productPlaces(root).filter((each) => isProduct(each, workspace));
  if (isInside(start, vendors))
    return {
      products: all.filter(isBelow),
      folders: [start],
      isProduct: false,
      isWanted: withIncludes,
    };
  const isWanted = target === root ? () => true : hasIncludes ? withIncludes : isBelow;
  const folders = start === root ? [vendors, path.join(root, 'device')] : [start];
  return { products: all, folders, isProduct: false, isWanted };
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
function mountAll(files: string[], products: string[], start: string, workspace: Workspace): void {
  for (const file of workspace.root === undefined ? files.filter(isPartFile) : []) {
    const product = products.find((each) => isInside(file, each));
    const raw = workspace.read(file)?.raw ?? '';
    const labels = (kind: string) => [...raw.matchAll(new RegExp(`"//(${kind})/([^/:"]+)`, 'g'))];
    if (product) {
      const config = workspace.read(path.join(product, 'config.json'))?.raw ?? '';
      const names = [path.basename(product), /"product_name"\s*:\s*"([^"]+)"/.exec(config)?.[1]];
      const [, repository, name = ''] = labels('vendor/[^/"]+').find((label) => names.includes(label[2])) ?? [];
      // A product that was copied alone says nothing of its siblings.
      const isWhole = name === names[0] && (product !== start || fs.existsSync(path.join(product, '../.git')));
      if (repository)
        workspace.mount(isWhole ? repository : `${repository}/${name}`, isWhole ? path.dirname(product) : product);
      continue;
    }
    // A board names its SoC too, often by the same name, so the SoC is the last guess.
    const boards = labels('device/(?:board/[^/"]+|qemu)');
    const names = path.dirname(file).split(path.sep);
    for (const [, repository = '', first = ''] of boards.length > 0 ? boards : labels('device/soc/[^/"]+')) {
      const at = first === '${device_name}' ? names.length - 1 : names.lastIndexOf(first);
      if (at > 0) workspace.mount(repository, names.slice(0, at).join(path.sep) || path.sep);
    }
  }
}
