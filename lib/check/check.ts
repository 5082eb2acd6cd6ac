import fs from 'node:fs';
import path from 'node:path';
import { fileError, InputError, suggest } from '../errors.js';
import { type Release, RELEASE_NAMES, RELEASES } from '../releases.js';
import { releaseOf } from '../tree.js';
import { checkBuild, isInitFile, ownFolders } from './build.js';
import { HcsEntries } from './entries.js';
import { isPartFile } from './parts.js';
import { type Context, readProduct } from './product.js';
import { type Located, Report } from './report.js';
import { type Rule, RULE_NAMES, type Severity } from './rules.js';
import { scopeOf } from './scope.js';
import { isInside, type Visitor, Workspace } from './workspace.js';

// It looks for the extension first: to try each word as a name is slow.
const NAMED = /\.(?:hcs|cfg)"(?<=([\w.+-]+)")/g;

export interface CheckOptions {
  /** The OpenHarmony release. The default is that of the tree's build repository, or of a generated port. */
  release?: string | undefined;
  /** The rules to leave out. */
  ignore?: readonly string[] | undefined;
}

/** One mistake, or one thing that could not be judged. */
export interface Finding {
  rule: Rule;
  severity: Severity;
  /** From the working folder if it is below that, and else absolute. */
  file: string;
  line: number;
  column: number;
  message: string;
  help: string;
}

/** A path as it is shown. */
export function shownPath(file: string): string {
  return isInside(file, process.cwd()) ? path.relative('.', file) : file;
}

export function asFinding({ rule, severity, place, message, help }: Located): Finding {
  return { rule, severity, file: shownPath(place.file.path), ...place.file.position(place.start), message, help };
}

/** The release of that name, or else that of the tree. */
export function chooseRelease(given: string | undefined, root: string | undefined): Release | undefined {
  const name = given === undefined ? root && releaseOf(root) : RELEASE_NAMES.find((each) => each === given);
  if (given !== undefined && !name)
    throw new InputError({ message: `unknown release "${given}"`, help: suggest(given, RELEASE_NAMES) });
  return name ? RELEASES[name] : undefined;
}

/** Checks a tree, a repository, a product or a file. Throws an `InputError` if there is nothing there to check. */
export function checkPath(given: string, { release, ignore = [] }: CheckOptions = {}, visit?: Visitor): Located[] {
  const unknown = ignore.find((rule) => !RULE_NAMES.some((name) => name === rule));
  if (unknown !== undefined)
    throw new InputError({ message: `unknown rule "${unknown}"`, help: suggest(unknown, RULE_NAMES) });
  const real = realPath(given);
  const isFolder = fs.statSync(real).isDirectory();
  // A repository may be linked into its tree, and a tree may be reached by a link.
  const around = (file: string) => new Workspace(isFolder ? file : path.dirname(file), visit);
  const typed = path.resolve(given);
  const target = typed !== real && fs.existsSync(typed) && around(typed).root !== undefined ? typed : real;
  const workspace = around(target);
  const scope = scopeOf(target, isFolder, workspace);
  const report = new Report(ignore, scope.isWanted);
  const context: Context = { workspace, report, release: chooseRelease(release, workspace.root) };
  const products = scope.products.flatMap((folder) => readProduct(folder, context) ?? []);
  const hcs = new HcsEntries(context, products);
  if (!isFolder && target.endsWith('.hcs')) {
    const isEntry = hcs.one(target);
    return report.all().filter(({ place }) => isEntry || place.file.path === real);
  }

  const folders = [...scope.folders, ...(scope.isProduct ? products.flatMap((each) => ownFolders(each, context)) : [])];
  const files = isFolder ? [...new Set(folders.flatMap((folder) => workspace.files(folder)))] : [target];
  const configs = new Set(scope.products.map((folder) => path.join(folder, 'config.json')));
  const isKnown = (file: string) =>
    /\.(hcs|gni?)$/.test(file) || configs.has(file) || isPartFile(file) || isInitFile(file, context);
  if (!files.some(isKnown)) {
    const help = 'Name a tree, a vendor, board or SoC repository, a product, or an hdf.hcs.';
    throw new InputError({ file: given, message: 'there is no product, part or HCS here', help });
  }
  const isBuilt = builtIn([...files, ...products.flatMap(({ folder }) => workspace.files(folder))], workspace);
  checkBuild(products, files, (file) => !isFolder || isBuilt(file), context);
  if (isFolder) hcs.all(target, files, isBuilt);
  return report.all();
}

function realPath(given: string): string {
  try {
    return fs.realpathSync.native(given);
  } catch (error) {
    throw fileError(error, 'read', given);
  }
}

/** Tells whether a GN file among `files` names a file. One that none does may be dead. */
function builtIn(files: string[], workspace: Workspace): (file: string) => boolean {
  const texts = files.filter((file) => /\.gni?$/.test(file)).map((file) => workspace.read(file)?.raw ?? '');
  const names = new Set(texts.flatMap((text) => Array.from(text.matchAll(NAMED), (match) => match[1])));
  return (file) => names.has(path.basename(file));
}
