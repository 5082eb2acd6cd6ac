import path from 'node:path';
import fs from 'fs-extra';
import { errorCode, fileError } from '../errors.js';

/** Why a regular file cannot be at this path without replacing something or leaving the tree. */
export function findObstacle(root: string, file: string): string | undefined {
  const parts = file.split('/');
  for (let depth = 1; depth <= parts.length; depth++) {
    const step = parts.slice(0, depth).join('/');
    const place = path.join(root, step);
    try {
      const stats = fs.lstatSync(place, { throwIfNoEntry: false });
      if (!stats) return undefined;
      if (depth === parts.length) return stats.isFile() ? undefined : 'exists, and is not a regular file';
      if (stats.isSymbolicLink() && !fs.realpathSync(place).startsWith(path.join(fs.realpathSync(root), path.sep))) {
        return `lies behind ${step}, a link that leads out of the tree`;
      }
      if (!fs.statSync(place).isDirectory()) return `needs a folder where the file ${step} is`;
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return `lies behind ${step}, a link that leads nowhere`;
      throw fileError(error, 'read', place);
    }
  }
  return undefined;
}
