import { hash } from 'node:crypto';
import path from 'node:path';
import * as z from 'zod';
import { InputError } from './errors.js';
import { UNCOMPILED } from './parsing.js';
import { readIfPresent } from './tree.js';

/** The record's name in each of a port's folders. It holds the text that the next merge starts from. */
export const RECORD = '.hdf-generated.json';

/** What was last generated at one path. */
export interface Entry {
  text?: string;
  /** Stands in for a text that format 1 did not keep. */
  sha256?: string;
  /** The products that use it. None do once it is no longer generated. */
  products: string[];
}

/** What a product's record says of the product when it was last generated. */
export interface Origin {
  product: string;
  release?: string;
  board?: string;
  soc?: string;
}

/** One folder's record. In format 1 only products have one, and it covers their board and SoC too. */
export interface FolderRecord {
  format: 1 | 2;
  origin?: Origin;
  /** By path from the root of the tree. */
  entries: Map<string, Entry>;
}

const FORMAT = 2;
// Made when a record is not of this format, which is seldom.
const digests = () => z.object({ format: z.literal(1), files: z.record(z.string(), z.string()) });
const entry = z
  .object({
    products: z.array(z.string()).optional(),
    unused: z.boolean().optional(),
    // A schema for each of thousands of lines is slow.
    lines: z
      .custom<string[]>((lines) => Array.isArray(lines) && lines.every((line) => typeof line === 'string'))
      .optional(),
    sha256: z.string().optional(),
  })
  .refine(({ lines, sha256 }) => lines !== undefined || sha256 !== undefined);
const texts = z.object({
  format: z.literal(FORMAT),
  product: z.string().optional(),
  release: z.string().optional(),
  board: z.string().optional(),
  soc: z.string().optional(),
  files: z.record(z.string(), entry),
});

/** SHA-256 in hex. */
export function digest(content: string): string {
  return hash('sha256', content);
}

/** The record of a folder, if it has one. */
export function readRecord(root: string, folder: string): FolderRecord | undefined {
  const file = path.join(root, folder, RECORD);
  const text = readIfPresent(file);
  if (text === undefined) return undefined;
  const json = parse(text);
  const current = texts.safeParse(json, UNCOMPILED);
  if (current.success) return fromTexts(current.data, folder);
  const old = digests().safeParse(json);
  if (old.success) return fromDigests(old.data, folder);
  throw new InputError({ file, ...whyUnreadable(text, json) });
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}

function whyUnreadable(text: string, json: unknown): { message: string; help: string } {
  if (/^(<{7}|>{7})/m.test(text)) {
    return {
      message: "this record of generated files has git's conflict markers",
      help: 'Settle each of them as you settled the file that it describes, then generate again.',
    };
  }
  if (z.object({ format: z.number().gt(FORMAT) }).safeParse(json).success) {
    return { message: 'this record was written by a newer generator-hdf', help: 'Upgrade generator-hdf.' };
  }
  return {
    message: 'this record of generated files is damaged',
    help: 'Restore it from version control. Deleted, it is made again from the files that still match.',
  };
}

// A record is a file like any other, and may say anything.
function staysInside(file: string): boolean {
  return file.split('/').every((part) => !/^(|\.|\.\.|\.git)$|[\\\0]/i.test(part) && part !== RECORD);
}

function fromTexts({ format, product, files, ...origin }: z.output<typeof texts>, folder: string): FolderRecord {
  const entries = new Map<string, Entry>();
  for (const [file, { products = [folder], unused, lines, sha256 }] of Object.entries(files)) {
    const base = lines ? { text: lines.join('\n') } : { sha256 };
    if (staysInside(file))
      entries.set(`${folder}/${file}`, { ...base, products: unused ? [] : products.filter(staysInside) });
  }
  return { format, origin: product === undefined ? undefined : { product, ...origin }, entries };
}

function fromDigests({ format, files }: z.output<ReturnType<typeof digests>>, folder: string): FolderRecord {
  const listed = Object.entries(files).filter(([file, sha256]) => staysInside(file) && sha256 !== '');
  const first = (pattern: RegExp) => listed.map(([file]) => pattern.exec(file)?.[0]).find(Boolean);
  const product = /^vendor\/[^/]+\/[^/]+/;
  return {
    format,
    origin: {
      product: first(product) ?? folder,
      board: first(/^device\/board\/[^/]+\/[^/]+/),
      soc: first(/^device\/soc\/[^/]+\/[^/]+/),
    },
    // The product's folder may have been moved or copied since.
    entries: new Map(
      listed.map(([file, sha256]) => [file.replace(product, () => folder), { sha256, products: [folder] }]),
    ),
  };
}

/** The text of a folder's record. A product's has an `origin`; the others say who uses each file. */
export function printRecord(folder: string, entries: [string, Entry][], origin?: Origin): string {
  const files = entries
    .toSorted(([a], [b]) => (a < b ? -1 : 1))
    .map(([file, { text, sha256, products }]): [string, z.input<typeof entry>] => [
      file.slice(folder.length + 1),
      {
        products: origin ? undefined : [...new Set(products)].sort(),
        unused: origin && products.length === 0 ? true : undefined,
        // A line of the record for each line of the file, so that git shows and merges the two alike.
        ...(text === undefined ? { sha256 } : { lines: text.split('\n') }),
      },
    ]);
  return `${JSON.stringify({ format: FORMAT, ...origin, files: Object.fromEntries(files) }, null, 2)}\n`;
}
