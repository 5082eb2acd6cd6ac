import fs from 'node:fs';
import path from 'node:path';
import type { Plan } from '../plan.js';
import { digest, type Entry, type FolderRecord, type Origin, printRecord, readRecord, RECORD } from '../record.js';
import { findObstacle } from '../transaction/obstacle.js';
import type { Change } from './change.js';
import { readPlain, remove, replace } from './file.js';
import type { Neighbours } from './sharing.js';

/** The three records of a port as one. */
export interface Ledger {
  origin: Origin | undefined;
  /** By path from the root of the tree. Every one is inside the port's folders. */
  entries: Map<string, Entry>;
}

/** The one of a port's folders that a file is in. */
export function folderOf({ folders }: Plan, file: string): string | undefined {
  const holding = Object.values(folders).filter((folder) => file.startsWith(`${folder}/`));
  return holding.sort((a, b) => b.length - a.length)[0];
}

/** Reads what was last generated in the port's present folders. */
export function readLedger(root: string, plan: Plan, neighbours: Neighbours): Ledger {
  const { product, board, soc } = plan.folders;
  const read = (folder: string) => (findObstacle(root, `${folder}/${RECORD}`) ? undefined : readRecord(root, folder));
  const inside = (folder: string, record?: FolderRecord) =>
    [...(record?.entries ?? [])].filter(([file]) => folderOf(plan, file) === folder);
  const own = read(product);
  const records = new Map([...(own ? [[product, own] as const] : []), ...neighbours.records]);
  const planned = new Map(plan.files.map((file) => [file.path, file.content]));
  const entries = new Map(inside(product, own));
  // Whatever its record says, nothing in a product's folder is another product's.
  for (const entry of entries.values()) if (entry.products.length > 0) entry.products = [product];

  for (const folder of new Set([board, soc])) {
    // Without the folder, format 1 would have every file of it pass for one that the user deleted.
    if (folder === product || !fs.existsSync(path.join(root, folder))) continue;
    const shared = new Map(inside(folder, read(folder)));
    for (const entry of shared.values())
      entry.products = entry.products.flatMap((listed) => whereNow(listed, records, neighbours));
    const listed = new Set([...shared.values()].flatMap(({ products }) => products));
    for (const [each, record] of records) {
      if (listed.has(each)) continue;
      if (record.format === 1) {
        for (const [file, entry] of inside(folder, record)) addDigest(root, shared, file, entry);
      } else if (each !== product && [record.origin?.board, record.origin?.soc].includes(folder)) {
        // The folder's record is older than this product, or was made again.
        for (const file of neighbours.pathsOf(each)) shared.get(file)?.products.push(each);
      }
    }
    for (const [file, entry] of shared) entries.set(file, entry);
  }

  for (const [file, entry] of entries) {
    entry.text ??= [readPlain(root, file), planned.get(file)].find(
      (text) => text !== undefined && digest(text) === entry.sha256,
    );
  }
  return { origin: own?.origin, entries };
}

/** The folder of a listed product, which may have been moved since. */
function whereNow(listed: string, records: Map<string, FolderRecord>, neighbours: Neighbours): string[] {
  const moved = [...records].filter(([, { origin }]) => origin?.product === listed).map(([folder]) => folder);
  return moved.length === 0 || neighbours.isHere(listed) ? [listed] : moved;
}

// In format 1 products may disagree on a shared file. The first is believed, unless another wrote what is there.
function addDigest(root: string, entries: Map<string, Entry>, file: string, { sha256, products }: Entry): void {
  const entry = entries.get(file) ?? { sha256, products: [] };
  if (entry.sha256 !== sha256 && digest(readPlain(root, file) ?? '') === sha256) entry.sha256 = sha256;
  entries.set(file, { ...entry, products: [...entry.products, ...products] });
}

/** The changes that make the port's records hold these entries. A record without any is removed. */
export function recordChanges(root: string, plan: Plan, entries: Map<string, Entry>): Change[] {
  const { product, board, soc } = plan.folders;
  return [...new Set([board, soc, product])].flatMap((folder) => {
    const file = `${folder}/${RECORD}`;
    const own = [...entries].filter(([each]) => folderOf(plan, each) === folder);
    if (own.length === 0) return readPlain(root, file) === undefined ? [] : [remove(root, file)];
    const origin = folder === product ? { product, release: plan.release, board, soc } : undefined;
    return [replace(root, { path: file, content: printRecord(folder, own, origin), executable: false })];
  });
}
