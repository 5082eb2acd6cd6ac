import fs from 'node:fs';
import path from 'node:path';

// Searched for, because this code runs from three depths: the sources, dist and the bundle.
let root = import.meta.dirname;
while (!fs.existsSync(path.join(root, 'presets')) && root !== path.dirname(root)) root = path.dirname(root);

/** The absolute path of a file that ships with this package. */
export function packagePath(...parts: string[]): string {
  return path.join(root, ...parts);
}
