import path from 'node:path';
import { toRaw } from '../text.js';
import { editorOf, type Graft } from './graft.js';

/** Something for the user to do, with the exact lines that it concerns. */
export interface Instruction {
  text: string;
  lines?: string[];
}

/** Hand-written files by name, each with one character for each byte. */
export type Reader = (file: string) => string | undefined;

/** The files of a product. */
export interface Files {
  /** From the root of the tree. Names of files start there. */
  folder: string;
  read: Reader;
  isEditable(file: string): boolean;
}

const identity = ({ type, file, ...rest }: Graft) => JSON.stringify([type, file, Object.entries(rest).sort()]);

function placeOf(graft: Graft): { around: unknown[]; own?: unknown } {
  if (graft.type === 'node') return { around: graft.parent, own: graft.name };
  if (graft.type !== 'json') return { around: [] };
  return { around: graft.at, own: graft.key ?? Object.entries(graft.value ?? {})[0] };
}

/** Whether one graft goes inside another, as a device does in its host. */
function holds(outer: Graft, inner: Graft): boolean {
  const { around, own } = placeOf(outer);
  const inside = placeOf(inner).around.slice(0, around.length + 1);
  return outer.file === inner.file && own !== undefined && JSON.stringify(inside) === JSON.stringify([...around, own]);
}

/** Whether two grafts are versions of one node or entry. */
function isSamePlace(a: Graft, b: Graft): boolean {
  return a.file === b.file && placeOf(a).own !== undefined && JSON.stringify(placeOf(a)) === JSON.stringify(placeOf(b));
}

/** The files as they would be had nothing been grafted. A holder that the user has edited counts as theirs. */
export function ungrafted(read: Reader, grafts: readonly Graft[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const graft of grafts.toReversed()) {
    const found = editorOf(graft).find(texts.get(graft.file) ?? read(graft.file) ?? '', graft);
    if (found && !(found.isEdited && grafts.some((each) => holds(graft, each)))) texts.set(graft.file, found.without);
  }
  return texts;
}

function instruction(graft: Graft, folder: string, say: (where: string) => string): Instruction {
  const { place, lines } = editorOf(graft).show(graft);
  return { text: say(`${path.posix.join(folder, graft.file)}, ${place}`), lines };
}

/** The instruction to make a graft by hand. */
export function byHand(graft: Graft, folder: string): Instruction {
  return instruction(graft, folder, (where) => `Add to ${where}:`);
}

/** What `regraft` comes to. */
export interface Regrafted {
  /** The files that change. */
  texts: Map<string, string>;
  /** Those that are now ours to take out, or to have taken out. */
  grafts: Graft[];
  /** What could not be put in, and what could not be taken out. */
  toAdd: Instruction[];
  toRemove: Instruction[];
}

/**
 * Takes out the grafts that are no longer wanted and puts in the new ones. The others are not touched, so one that the
 * user has edited, moved or deleted stays so.
 */
export function regraft(files: Files, made: readonly Graft[], wanted: readonly Graft[]): Regrafted {
  const { folder } = files;
  const [old, fresh] = [new Set(made.map(identity)), new Set(wanted.map(identity))];
  const grafts = made.filter((graft) => fresh.has(identity(graft)) || wanted.some((each) => holds(graft, each)));
  const result: Regrafted = { texts: new Map(), grafts, toAdd: [], toRemove: [] };
  const textOf = ({ file }: Graft) => result.texts.get(file) ?? files.read(file) ?? '';
  const dropped = made.filter((each) => !grafts.includes(each));

  for (const graft of dropped.toReversed()) {
    const found = editorOf(graft).find(textOf(graft), graft);
    if (found && !found.isEdited && files.isEditable(graft.file)) result.texts.set(graft.file, found.without);
    // One that cannot be found may have been rewritten, or its file may not parse.
    else if (
      (found ?? textOf(graft).includes(toRaw(editorOf(graft).trace(graft)))) &&
      !wanted.some((each) => isSamePlace(graft, each))
    ) {
      const cause = files.isEditable(graft.file) ? 'It was edited' : 'That file is not ours to edit';
      result.toRemove.push(
        instruction(graft, folder, (where) => `Take out of ${where}, what is left of this. ${cause}:`),
      );
    }
  }
  for (const graft of wanted) {
    const isEditable = files.isEditable(graft.file);
    const isNew = !old.has(identity(graft));
    if (!isNew && isEditable) continue;
    const present = editorOf(graft).find(textOf(graft), graft);
    const replaces = dropped.some((each) => isSamePlace(graft, each));
    const after = present || !isEditable ? undefined : editorOf(graft).insert(textOf(graft), graft);
    // What the port had before is not ours to remove later.
    if (isNew && (after !== undefined || replaces || (!isEditable && !present))) grafts.push(graft);
    if (after !== undefined) result.texts.set(graft.file, after);
    else if (!present) result.toAdd.push(byHand(graft, folder));
    else if (present.isEdited && isNew)
      result.toAdd.push(
        instruction(graft, folder, (where) => `The port does not work until ${where}, has these values:`),
      );
  }
  return result;
}
