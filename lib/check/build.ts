import path from 'node:path';
import type { Variables } from '../gn/evaluate.js';
import { checkComponents, componentsOf } from './components.js';
import { checkInstalls } from './installs.js';
import { readJson } from './json.js';
import { checkPartNames, EXEMPT_FILES, isPartFile, type Part, readParts } from './parts.js';
import { checkProduct, type Context, type Product } from './product.js';
import { TargetWalk } from './targets.js';

/** What hb, the loader, gn, ninja and init would make of the products, and of the other `files`. */
export function checkBuild(
  products: Product[],
  files: string[],
  isBuilt: (file: string) => boolean,
  context: Context,
): void {
  const { workspace, report } = context;
  const claimed = new Set<string>();
  for (const product of products) {
    checkProduct(product, context);
    checkComponents(product, context);
    const overlaid = ownFolders(product, context).filter((folder) => folder !== product.boardFolder);
    const others = overlaid.flatMap((folder) => workspace.files(folder)).filter(isPartFile);
    const parts = [...checkPartNames(product, context), ...others.flatMap((file) => readParts(file, context) ?? [])];
    for (const { name } of parts) claimed.add(name.place.file.path);
    const listed = componentsOf(product.config).map(({ name }) => name);
    const built = new Set([`product_${product.name ?? ''}`, `device_${product.board ?? ''}`, ...listed]);
    const walk = new TargetWalk(context, variablesOf(product));
    const walked = parts.map((part) =>
      built.has(part.name.text ?? '') ? { ...part, reached: walk.follow(part.labels) } : part,
    );
    // A smaller system's image takes whatever the build has made.
    if (product.isStandard) checkInstalls(walked, walk, context);
  }
  const gn = products.length === 0 && !files.some(isPartFile) ? files.find((file) => file.endsWith('.gn')) : undefined;
  const unreached = workspace.read(gn);
  if (unreached) report.unjudged('labels and sources', unreached.at(0), 'a product or a part that leads to them');
  for (const file of files) {
    const text = isInitFile(file, context) ? workspace.read(file) : undefined;
    if (text) readJson(text, isBuilt(file) ? 'init' : 'nobody', report);
    // Outside a product's folders, a bundle.json without a component is a package of hpm, which the loader never sees.
    else if (
      isPartFile(file) &&
      !claimed.has(file) &&
      (file.endsWith('.build') || workspace.read(file)?.raw.includes('"component"'))
    )
      checkUnclaimed(readParts(file, context) ?? [], context);
  }
}

/** The board's folder, and those that the product's overlay makes subsystems of. */
export function ownFolders({ folder, boardFolder }: Product, { workspace, report }: Context): string[] {
  const file = workspace.read(path.join(folder, 'subsystem_config_overlay.json'));
  const overlay = (file && readJson(file, 'hb', report))?.entries ?? [];
  const paths = overlay.flatMap(([, subsystem]) => subsystem.get('path')?.text ?? []);
  const inPort = paths.filter((each) => /^(device|vendor)\//.test(each)).map((each) => workspace.locate(each));
  return [boardFolder, ...inPort].filter((each) => each !== undefined);
}

export function isInitFile(file: string, { workspace }: Context): boolean {
  // Boot loaders and touch panels have .cfg files too.
  return file.endsWith('.cfg') && /"(jobs|services|import)"|^\s*\{/.test(workspace.read(file)?.raw ?? '');
}

/** The parts of a file that no product here leads to. */
function checkUnclaimed(parts: Part[], context: Context): void {
  const { workspace, report } = context;
  const given: Variables = new Map();
  for (const { name, subsystem, labels } of parts) {
    // A board that names its own folder by this variable has told us its value.
    const own = labels.find(({ text }) => /^\/\/device\/board\/[^/]+\/\$\{device_name\}/.test(text));
    if (own) given.set('device_name', { ...own, text: path.basename(path.dirname(own.place.file.path)) });
    if (!subsystem) continue;
    const isExempt = EXEMPT_FILES.test(workspace.treePath(subsystem.place.file.path) ?? '');
    if (!isExempt && name.text?.startsWith('device_') && !name.text.startsWith(subsystem.text ?? '')) {
      const message = `a board's subsystem must be named like its part: the loader stops the build, unless your build's whitelist exempts it`;
      report.add('part-name', subsystem.place, message, 'Name both "device_<board>".', 'warning');
    } else if (!subsystem.text?.startsWith('device_'))
      report.unjudged('part names', subsystem.place, 'a product that uses them');
  }
  new TargetWalk(context, given).follow(parts.flatMap(({ labels }) => labels));
}

function variablesOf({ config, name, company, board }: Product): Variables {
  const texts = {
    product_name: name,
    product_company: company,
    device_name: board,
    device_company: config.get('device_company')?.text,
  };
  return new Map(Object.entries(texts).map(([key, text]) => [key, text ? { text, place: config.place } : undefined]));
}
