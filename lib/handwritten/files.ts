import fs from 'node:fs';
import path from 'node:path';
import { readSource } from '../check/disk.js';
import type { Files } from '../graft/regraft.js';
import { findObstacle } from '../transaction/obstacle.js';

/** The files of a hand-written product. Its HCS may include others, which can be read but not edited. */
export function filesOf(root: string, folder: string): Files {
  const real = fs.realpathSync(path.join(root, folder));
  return {
    folder,
    read: (file) => readSource(path.join(real, file))?.raw,
    isEditable(file) {
      const isInside = path.posix.normalize(file) === file && !/^(\.\.|\/)|\\/.test(file);
      if (!isInside || findObstacle(root, `${folder}/${file}`) || !fs.existsSync(path.join(real, file))) return false;
      // A linked folder may be another product's, or upstream's.
      return fs.realpathSync(path.join(real, file)) === path.join(real, file);
    },
  };
}
