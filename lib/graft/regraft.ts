import path from 'node:path';
import { editorOf, type Graft } from './graft.js';

/** Something for the user to do, with the exact lines that it concerns. */
export interface Instruction {
  text: string;
  lines?: string[];
}

/** Hand-written files by name, each with one character for each byte. Undefined for one that cannot be edited. */
export type Reader = (file: string) => string | undefined;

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

/** The files as they would be had nothing been grafted. A holder that the user has edited counts as theirs. */
export function ungrafted(read: Reader, grafts: readonly Graft[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const graft of grafts.toReversed()) {
    const found = editorOf(graft).find(texts.get(graft.file) ?? read(graft.file) ?? '', graft);
    if (found && !(found.isEdited && grafts.some((each) => holds(graft, each)))) texts.set(graft.file, found.without);
  }
  return texts;
}

/** The instruction to make a graft by hand. `folder` leads to its file from the root of the tree. */
export function byHand(graft: Graft, folder: string): Instruction {
  const { place, lines } = editorOf(graft).show(graft);
  return { text: `Add to ${path.posix.join(folder, graft.file)}, ${place}:`, lines };
}

/**
 * Takes out the grafts that are no longer wanted and puts in the new ones. The others are not touched, so one that the
 * user has edited, moved or deleted stays so. Gives the changed files, and the grafts that are now ours to remove.
 */
export function regraft(read: Reader, made: readonly Graft[], wanted: readonly Graft[], folder: string) {
  const texts = new Map<string, string>();
  const instructions: Instruction[] = [];
  const textOf = ({ file }: Graft) => texts.get(file) ?? read(file);
  const [old, fresh] = [new Set(made.map(identity)), new Set(wanted.map(identity))];
  const grafts = made.filter((graft) => fresh.has(identity(graft)) || wanted.some((each) => holds(graft, each)));

  for (const graft of made.filter((each) => !grafts.includes(each)).reverse()) {
    const text = textOf(graft) ?? '';
    const found = editorOf(graft).find(text, graft);
    if (found?.isEdited) {
      const { place, lines } = editorOf(graft).show(graft);
      const text = `${folder}/${graft.file} keeps this, ${place}, because it was edited. Delete it when you no longer need it:`;
      instructions.push({ text, lines: [`${lines[0] ?? ''} ...`] });
    } else if (found) texts.set(graft.file, found.without);
  }
  for (const graft of wanted.filter((each) => !old.has(identity(each)))) {
    const before = textOf(graft);
    const present = before === undefined ? undefined : editorOf(graft).find(before, graft);
    if (present?.isEdited === false) continue;
    const after = before === undefined || present ? undefined : editorOf(graft).insert(before, graft);
    if (after === undefined) instructions.push(byHand(graft, folder));
    else {
      texts.set(graft.file, after);
      grafts.push(graft);
    }
  }
  return { texts, grafts, instructions };
}
