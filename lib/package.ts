import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

// Searched for, because this code runs from three depths: the sources, dist and the bundle.
let root = path.dirname(fileURLToPath(import.meta.url));
while (!existsSync(path.join(root, 'package.json')) && root !== path.dirname(root)) root = path.dirname(root);

/** The absolute path of a file that ships with this package. */
export function packagePath(...parts: string[]): string {
  return path.join(root, ...parts);
}
