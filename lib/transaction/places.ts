import fs from 'node:fs';
import path from 'node:path';
import { errorCode } from '../errors.js';
import { findObstacle } from './obstacle.js';

/** True for a plain path, from the root of a tree, below `vendor/<a>/<b>` or `device/<a>/<b>`. */
export function isPortPath(file: string): boolean {
  const isName = (part: string) => !['', '.', '..', '.git'].includes(part) && !/[\\\0]/.test(part);
  return /^(vendor|device)(\/[^/]+){3,}$/.test(file) && file.split('/').every(isName);
}

/** True if a link inside a product's, board's or SoC's folder puts this file outside that folder. */
export function leavesPort(root: string, file: string): boolean {
  const folders = file.split('/').slice(0, -1);
  const real = (parts: string[]): string =>
    parts.length === 0 || fs.existsSync(path.join(root, ...parts))
      ? path.join(fs.realpathSync(path.join(root, ...parts)), path.sep)
      : path.join(real(parts.slice(0, -1)), ...parts.slice(-1), path.sep);
  return !real(folders).startsWith(real(folders.slice(0, /^device\/(board|soc)\//.test(file) ? 4 : 3)));
}

/** True if there is a regular file at this path, and no link leads out of the tree on the way to it. */
export function isFileInTree(root: string, file: string): boolean {
  return fs.existsSync(path.join(root, file)) && !findObstacle(root, file);
}

/** The folders down to `folder` that do not exist, outermost first. */
export function missingFolders(folder: string): string[] {
  const parent = path.dirname(folder);
  return fs.existsSync(folder) || parent === folder ? [] : [...missingFolders(parent), folder];
}

// A folder that is in use, is a mount point or is not ours to remove must not hold up every later run.
const STAYS = ['ENOTEMPTY', 'EEXIST', 'EBUSY', 'EACCES', 'EPERM', 'EROFS'];

/** Removes up to `count` folders from `folder` upwards, stopping at a link or at one that is not empty. */
export function removeEmpty(folder: string, count: number): void {
  for (let each = folder, left = count; left > 0; each = path.dirname(each), left--) {
    const stats = fs.lstatSync(each, { throwIfNoEntry: false });
    if (!stats) continue;
    try {
      if (!stats.isDirectory() || fs.readdirSync(each).length > 0) return;
      fs.rmdirSync(each);
    } catch (error) {
      if (STAYS.includes(errorCode(error) ?? '')) return;
      throw error;
    }
  }
}
