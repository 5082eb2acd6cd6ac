import path from 'node:path';
import * as z from 'zod';
import { InputError } from '../errors.js';
import { graftSchema } from '../graft/graft.js';
import { UNCOMPILED } from '../parsing.js';
import { RELEASE_NAMES } from '../releases.js';
import { readIfPresent } from '../tree.js';

/** The name, in the folder of a hand-written product, of the record of what was added to it. */
export const ADDITIONS = '.hdf-added.json';

const FORMAT = 1;
const schema = z.object({
  format: z.literal(FORMAT),
  release: z.enum(RELEASE_NAMES),
  devices: z.array(z.looseObject({ kind: z.string(), name: z.string() })),
  grafts: z.array(graftSchema),
});

/** The added devices, as a description would list them, and the pieces that were put into the port's own files. */
export type Additions = Omit<z.output<typeof schema>, 'format'>;

/** The record of a product, if it has one. */
export function readAdditions(root: string, product: string): Additions | undefined {
  const file = path.join(root, product, ADDITIONS);
  const text = readIfPresent(file);
  try {
    return text === undefined ? undefined : schema.parse(JSON.parse(text.trimStart()), UNCOMPILED);
  } catch {
    throw new InputError({
      file,
      message: 'this record of added devices is damaged, or was written by a newer generator-hdf',
      help: 'Restore it from version control, or upgrade generator-hdf.',
    });
  }
}

/** The text of a record. Without a device there is none. */
export function printAdditions({ release, devices, grafts }: Additions): string | undefined {
  const record = schema.parse({ format: FORMAT, release, devices, grafts }, UNCOMPILED);
  return devices.length === 0 ? undefined : `${JSON.stringify(record, null, 2)}\n`;
}
