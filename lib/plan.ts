import type { Problem } from './errors.js';
import type { PlannedFile } from './folder.js';
import type { ReleaseName } from './releases.js';

/** A whole port in memory. */
export interface Plan {
  release: ReleaseName;
  system: 'standard' | 'small';
  /** From the root of the tree. Nothing is written outside them. */
  folders: { product: string; board: string; soc: string };
  files: PlannedFile[];
  warnings: Problem[];
  /** The file that the description was read from, and its new text if overrides or answers changed it. */
  source: {
    file: string | undefined;
    editedText: string | undefined;
    /** @internal The new text in the file's encoding, where that is not UTF-8. It has no `bytes` if a character does not fit. */
    encoded?: { name: string; bytes: Uint8Array | undefined };
  };
  /** @internal The description's JSON Schema. Like the records it is the tool's own file, which no build reads. */
  schema?: string;
}

/** Whether `file` is at or under `place`. Both are from the root of the tree, which is `.`. */
export function covers(place: string, file: string): boolean {
  return place === '.' || `${file}/`.startsWith(`${place}/`);
}
