import fs from 'node:fs';
import path from 'node:path';
import type { PlannedFile } from './folder.js';
import { altersDisk, type Change, refusal, stopsWrite } from './merge/change.js';
import { compareFile, isUntouched, readPlain, remove, replace } from './merge/file.js';
import { folderOf, readLedger, recordChanges } from './merge/ledger.js';
import { Neighbours, type Planner } from './merge/sharing.js';
import { covers, type Plan } from './plan.js';
import type { Entry, Origin } from './record.js';
import { findObstacle } from './transaction/obstacle.js';
import { DESCRIPTION, NOTICE, SCHEMA } from './tree.js';

export type { Change, Status } from './merge/change.js';

/** What a comparison may be told. */
export interface CompareOptions {
  /** Deleted files at or under these paths, from the root of the tree, are made again. */
  restore?: readonly string[];
  /** Without it, no file that another product uses can change. */
  planner?: Planner;
}

/** How a plan differs from the tree. */
export interface Comparison {
  files: Change[];
  records: Change[];
  /** What the product was last generated as. */
  origin: Origin | undefined;
  /** The same of the tree's other products, by folder. */
  others: Map<string, Origin | undefined>;
}

interface Context {
  root: string;
  plan: Plan;
  neighbours: Neighbours;
  restore: readonly string[];
}

/** What happens at a path, and what its record holds afterwards. */
interface Verdict {
  change?: Change;
  entry?: Entry;
}

/** Compares a plan with what is under `root`, changing nothing. */
export function compare(plan: Plan, root: string, { restore = [], planner }: CompareOptions = {}): Comparison {
  const neighbours = new Neighbours(root, plan, planner);
  const context: Context = { root, plan, neighbours, restore };
  const { origin, entries } = readLedger(root, plan, neighbours);
  const verdicts = new Map<string, Verdict>();
  for (const file of plan.files) {
    if (!entries.has(file.path) && isOwnNotice(root, file)) continue;
    const judge = file.path === `${plan.folders.product}/${DESCRIPTION}` ? judgeDescription : judgePlanned;
    verdicts.set(file.path, judge(file, entries.get(file.path), context));
  }
  for (const [file, entry] of entries) if (!verdicts.has(file)) verdicts.set(file, judgeDropped(file, entry, context));
  const next = new Map([...verdicts].flatMap(([file, { entry }]) => (entry ? [[file, entry] as const] : [])));
  return {
    files: [...verdicts.values()].flatMap(({ change }) => change ?? []),
    records: [...schemaChanges(root, plan), ...recordChanges(root, plan, next)],
    origin,
    others: new Map([...neighbours.records].map(([product, record]) => [product, record.origin])),
  };
}

// It is never merged, so no record holds it, and nothing in its place is a conflict.
function schemaChanges(root: string, { folders, schema }: Plan): Change[] {
  if (schema === undefined) return [];
  const change = replace(root, { path: `${folders.product}/${SCHEMA}`, content: schema, executable: false });
  return stopsWrite(change) ? [] : [change];
}

// The build only needs some notice to be there, so the user's own takes the place of the generated one.
function isOwnNotice(root: string, file: PlannedFile): boolean {
  const isThere = path.basename(file.path) === NOTICE && fs.existsSync(path.join(root, file.path));
  return isThere && readPlain(root, file.path) !== file.content;
}

function judgeDescription(file: PlannedFile, entry: Entry | undefined, { root, plan }: Context): Verdict {
  if (isSameFile(plan.source.file, path.join(root, file.path))) {
    // The file is the user's own now: its old entry keeps a later run from a preset from replacing it.
    const content = plan.source.editedText;
    if (content === undefined) return { change: { path: file.path, status: 'unchanged' }, entry };
    const { encoded } = plan.source;
    const change = replace(root, { ...file, content }, encoded?.bytes);
    if (encoded && !encoded.bytes) {
      const message = `is converted to UTF-8, since ${encoded.name} lacks a character of the new text`;
      change.note ??= { message, help: 'Open it as UTF-8 from now on.' };
    }
    return { change, entry };
  }
  const onDisk = readPlain(root, file.path);
  if (onDisk === undefined || onDisk === file.content || onDisk === entry?.text)
    return { change: replace(root, file), entry: { text: file.content, products: [plan.folders.product] } };
  const help =
    'To generate from it, run "hdf generate" in its folder with no --preset or --from. To replace it, delete it.';
  return { change: refusal(file.path, 'holds a description with edits that this run would lose', help), entry };
}

function judgePlanned(file: PlannedFile, entry: Entry | undefined, context: Context): Verdict {
  const { root, plan, neighbours, restore } = context;
  const { product } = plan.folders;
  const others = neighbours.using(file.path, entry?.products ?? []);
  const wasOurs = entry?.products.includes(product) === true;
  // Deleting a file that nobody used was only tidying up.
  const isWanted = (!wasOurs && others.length === 0) || restore.some((each) => covers(each, file.path));
  const change = compareFile(root, file, entry, isWanted);
  if (change.status === 'deleted' && (!wasOurs || entry.text !== file.content)) {
    const message = `stays deleted, though ${wasOurs ? 'what would be generated there has changed' : 'this product now uses it'}`;
    change.note = { message, help: `If the port needs it, run "hdf generate --restore ${file.path}".` };
  }
  if (change.status === 'create' && others.length === 0) change.note = neighbours.spillOf(file.path);
  const joined = { ...entry, products: [...(entry?.products ?? []), product] };
  if (!entry || entry.text === file.content) return { change, entry: { ...joined, text: file.content } };

  const absent = others.filter((other) => !neighbours.isHere(other));
  const [objection] = others.flatMap((other) =>
    absent.includes(other) ? [] : (neighbours.objection(other, file) ?? []),
  );
  if (stopsWrite(change)) return { change, entry };
  // A file that stays as it is harms nobody, as long as the base that the others rely on stays too.
  if (objection) return { change: altersDisk(change) ? objection : { ...change, note: undefined }, entry: joined };
  const next = { text: file.content, products: [...others, product] };
  if (absent.length === 0 || !altersDisk(change)) return { change, entry: next };
  const message = `is shared with ${absent.join(', ')}, which is not in this tree`;
  const help = 'Make the same change in that description, and generate it again.';
  const note = change.note
    ? { ...change.note, help: `${change.note.help} It ${message}. ${help}` }
    : { message: `changes, and ${message}`, help };
  return { change: { ...change, note }, entry: next };
}

function judgeDropped(file: string, entry: Entry, { root, plan, neighbours }: Context): Verdict {
  const rest = entry.products.filter((product) => product !== plan.folders.product);
  if (neighbours.using(file, rest).length > 0) return { entry: { ...entry, products: rest } };
  if (!fs.existsSync(path.join(root, file))) return {};
  // Only a product that used a file removes it. One that seems gone may be in a repository that was not pulled yet.
  if (rest.length === entry.products.length) return { entry };
  const isInside = !findObstacle(root, file) && liesIn(root, folderOf(plan, file) ?? '', file);
  if (isInside && isUntouched(root, file, entry)) return { change: remove(root, file) };
  const reason = isInside ? 'it was edited' : "it is not a regular file inside the port's folders";
  const note = {
    message: `is no longer generated, and was kept because ${reason}`,
    help: 'Delete it when you no longer need it.',
  };
  return { change: { path: file, status: 'kept', note }, entry: { ...entry, products: [] } };
}

// A link on the way may lead elsewhere in the tree.
function liesIn(root: string, folder: string, file: string): boolean {
  const real = (each: string) => fs.realpathSync(path.join(root, each));
  return real(file).startsWith(real(folder) + path.sep);
}

function isSameFile(a: string | undefined, b: string): boolean {
  return a !== undefined && fs.existsSync(a) && fs.existsSync(b) && fs.realpathSync(a) === fs.realpathSync(b);
}
