import fs from 'node:fs';
import path from 'node:path';
import { errorCode, fileError, InputError } from './errors.js';
import { RELEASE_NAMES, RELEASES, type ReleaseName } from './releases.js';

/** The description's name in the product's folder. */
export const DESCRIPTION = 'hdf-board.yaml';

/** The JSON Schema beside it, for editors. */
export const SCHEMA = '.hdf-schema.json';

/** A file's text, or undefined if there is no such file. */
export function readIfPresent(file: string): string | undefined {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw fileError(error, 'read', file);
  }
}

/** The products of a tree that hold a file of this name, as `vendor/<vendor>/<product>`. */
export function productsWith(root: string, file: string): string[] {
  const below = (folder: string) => {
    try {
      return fs
        .readdirSync(path.join(root, folder))
        .sort()
        .map((name) => `${folder}/${name}`);
    } catch {
      // Not a folder, or not one that we may read: either way no product of ours.
      return [];
    }
  };
  return below('vendor')
    .flatMap(below)
    .filter((product) => fs.existsSync(path.join(root, product, file)));
}

/** The nearest folder at or above `start` that is an OpenHarmony tree or holds a generated port. */
export function findRoot(start: string): string | undefined {
  for (let folder = path.resolve(start); ; folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, 'build/ohos.gni')) || productsWith(folder, DESCRIPTION).length > 0)
      return folder;
    if (folder === path.dirname(folder)) return undefined;
  }
}

/** The product without a description that `start` is in, if it is in one. */
export function handWrittenAround(start: string): { root: string; folder: string } | undefined {
  for (let place = path.resolve(start); place !== path.dirname(place); place = path.dirname(place)) {
    const root = rootOfDescription(path.join(place, DESCRIPTION));
    if (root === undefined || !fs.existsSync(path.join(place, 'config.json'))) continue;
    const folder = path.relative(root, place).split(path.sep).join('/');
    return fs.existsSync(path.join(place, DESCRIPTION)) ? undefined : { root, folder };
  }
  return undefined;
}

/** The API version of a checkout, if its build repository is there. */
export function apiOf(root: string): number | undefined {
  const api = /^\s*api_version = "(\d+)"/m.exec(readIfPresent(path.join(root, 'build/version.gni')) ?? '')?.[1];
  return api === undefined ? undefined : Number(api);
}

/** The release that a checkout is of, if its build repository is there and is one that we know. */
export function releaseOf(root: string): ReleaseName | undefined {
  const api = apiOf(root);
  return RELEASE_NAMES.find((name) => RELEASES[name].api === api);
}

/** The root of the tree that a stored description belongs to, or undefined for any other file. */
export function rootOfDescription(file: string): string | undefined {
  const vendors = path.resolve(file, '../../..');
  return path.basename(file) === DESCRIPTION && path.basename(vendors) === 'vendor' ? path.dirname(vendors) : undefined;
}

/** The name of a folder's notice, which upstream's build looks for. */
export const NOTICE = 'NOTICE';

/** Refuses a root that exists and is not a folder. */
export function requireFolder(root: string): void {
  if (fs.existsSync(root) && !fs.statSync(root).isDirectory()) {
    throw new InputError({ file: root, message: 'not a folder', help: 'Name the root of a tree, or a new folder.' });
  }
}
