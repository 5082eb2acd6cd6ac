import { createHash } from 'node:crypto';
import path from 'node:path';
import * as z from 'zod';
import { InputError } from './errors.js';
import { readIfPresent } from './tree.js';

/** The record's name in the product's folder. It is how a later run tells our files from the user's. */
export const RECORD = '.hdf-generated.json';

/** For each generated path, the digest of what was generated. */
export type Digests = Map<string, string>;

const FORMAT = 1;
const schema = z.object({ format: z.literal(FORMAT), files: z.record(z.string(), z.string()) });

/** SHA-256 in hex. */
export function digest(content: string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** The record of a product, empty if it has none. */
export function readRecord(root: string, product: string): Digests {
  const file = path.join(root, product, RECORD);
  const text = readIfPresent(file);
  if (text === undefined) return new Map();
  try {
    const entries = Object.entries(schema.parse(JSON.parse(text)).files);
    // The product's folder may have been moved or copied since.
    return new Map(entries.map(([each, value]) => [each.replace(/^vendor\/[^/]+\/[^/]+/, () => product), value]));
  } catch {
    throw new InputError({
      file,
      message: 'this record of generated files is damaged, or was written by a newer generator-hdf',
      help: 'Upgrade generator-hdf, or restore the file from version control. Deleted, it is made again from the files that still match.',
    });
  }
}

/** The text of a record. */
export function printRecord(digests: Digests): string {
  const files = Object.fromEntries([...digests].sort(([a], [b]) => (a < b ? -1 : 1)));
  return `${JSON.stringify({ format: FORMAT, files }, null, 2)}\n`;
}
