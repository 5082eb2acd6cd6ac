import fs from 'node:fs';
import path from 'node:path';
import { errorCode, fileError } from '../errors.js';

/** What is in the way of a file, and what the user can do about it. */
export interface Obstacle {
  message: string;
  help: string;
}

const AGAIN = 'then run the command again.';
const inTheWay = (message: string): Obstacle => ({ message, help: `Move it out of the way, ${AGAIN}` });
// Moving a link away would take the user's files out of the port.
const linked = (message: string): Obstacle => ({
  message,
  help: `Replace the link with what it leads to, or delete it if you do not need that, ${AGAIN}`,
});

/** Why a regular file cannot be at this path without replacing something or leaving the tree. */
export function findObstacle(root: string, file: string): Obstacle | undefined {
  const parts = file.split('/');
  for (let depth = 1; depth <= parts.length; depth++) {
    const step = parts.slice(0, depth).join('/');
    const place = path.join(root, step);
    try {
      const stats = fs.lstatSync(place, { throwIfNoEntry: false });
      if (!stats) return undefined;
      if (depth === parts.length) {
        if (stats.isSymbolicLink()) return linked('is not a regular file, but a link');
        return stats.isFile() ? undefined : inTheWay('exists, and is not a regular file');
      }
      if (stats.isDirectory()) continue;
      if (stats.isSymbolicLink() && !fs.realpathSync(place).startsWith(path.join(fs.realpathSync(root), path.sep))) {
        return linked(`lies behind ${step}, a link that leads out of the tree`);
      }
      if (!fs.statSync(place).isDirectory()) return inTheWay(`needs a folder where the file ${step} is`);
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return inTheWay(`lies behind ${step}, a link that leads nowhere`);
      throw fileError(error, 'read', place);
    }
  }
  return undefined;
}
