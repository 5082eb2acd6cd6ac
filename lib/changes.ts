import path from 'node:path';
import fs from 'fs-extra';
import { CHECKLIST, withTicks } from './checklist.js';
import type { Problem } from './errors.js';
import type { PlannedFile } from './folder.js';
import type { Plan } from './plan.js';
import { digest, type Digests, printRecord, readRecord, RECORD } from './record.js';
import { findObstacle } from './transaction/obstacle.js';
import type { Edit } from './transaction/transaction.js';
import { DESCRIPTION, productsWith, readIfPresent } from './tree.js';

/** `kept` is a file that the user edited and that stays as it is. One `conflict` stops the whole write. */
export type Status = 'create' | 'update' | 'remove' | 'unchanged' | 'kept' | 'conflict';

/** What writing a plan does to one file. */
export interface Change extends Edit {
  status: Status;
  /** Why a conflict is one, or what the user should know of any other change. */
  note?: Pick<Problem, 'message' | 'help'>;
}

interface History {
  own: Digests;
  /** The records of the tree's other products, which may share the board or the SoC. */
  others: [product: string, record: Digests][];
}

const MOVE_ASIDE = 'Move it aside, generate again, then carry over what you need.';

/** Compares a plan with what is under `root`, changing nothing. */
export function compare(plan: Plan, root: string): Change[] {
  const { product } = plan.folders;
  const history: History = {
    own: readRecord(root, product),
    others: productsWith(root, RECORD).flatMap((other) =>
      other === product ? [] : [[other, readRecord(root, other)]],
    ),
  };
  const record: Digests = new Map(plan.files.map((file) => [file.path, digest(file.content)]));

  const description = `${product}/${DESCRIPTION}`;
  const inPlace = isSameFile(plan.source.file, path.join(root, description));
  if (inPlace) {
    // The file is the user's own now: its old digest keeps a later run from a preset from replacing it.
    record.set(description, history.own.get(description) ?? '');
  }

  const changes = plan.files.map((file): Change => {
    if (file.path !== description) return compareFile(file, root, history);
    const { editedText } = plan.source;
    if (inPlace && editedText !== undefined) return replace({ ...file, content: editedText }, root);
    if (inPlace) return { path: description, status: 'unchanged' };
    const change = compareFile(file, root, history);
    if (change.status !== 'kept' && change.status !== 'conflict') return change;
    const help =
      'To generate from it, run "hdf generate" in its folder with no --preset or --from. To replace it, delete it.';
    return conflict(change, 'holds a description with edits that this run would lose', help);
  });
  const dropped = [...history.own.keys()].filter((file) => !record.has(file));
  return [
    ...changes,
    ...dropped.flatMap((file) => compareDropped(file, plan, root, history)),
    replace({ path: `${product}/${RECORD}`, content: printRecord(record), executable: false }, root),
  ];
}

function conflict(change: Change, message: string, help: string): Change {
  return { ...change, status: 'conflict', note: { message, help } };
}

/** The change if the file on disk may be replaced whoever wrote it. */
function replace(file: PlannedFile, root: string): Change {
  const change: Change = { path: file.path, status: 'create', after: file.content, executable: file.executable };
  const obstacle = findObstacle(root, file.path);
  if (obstacle) return conflict(change, obstacle, 'Move it out of the way, then generate again.');
  const target = path.join(root, file.path);
  const before = readIfPresent(target);
  if (before === undefined) return change;
  const lostRunBit = file.executable && process.platform !== 'win32' && (fs.statSync(target).mode & 0o100) === 0;
  const isSame = before === file.content && !lostRunBit;
  return { ...change, before, status: isSame ? 'unchanged' : 'update' };
}

function compareFile(file: PlannedFile, root: string, history: History): Change {
  // Ticking a step is how the checklist is meant to be used, so it does not count as an edit.
  const isChecklist = path.posix.basename(file.path) === CHECKLIST;
  const ticks = isChecklist && !findObstacle(root, file.path) ? readIfPresent(path.join(root, file.path)) : undefined;
  const change = replace(ticks ? { ...file, content: withTicks(file.content, ticks) } : file, root);
  if (change.status !== 'update' || change.before === undefined || change.before === change.after) return change;

  const onDisk = digest(isChecklist ? withTicks(change.before, '') : change.before);
  const wanted = digest(file.content);
  const generated = history.own.get(file.path);
  const sharers = history.others.filter(([, record]) => record.has(file.path));
  const names = sharers.map(([product]) => product).join(', ');
  if (generated === onDisk) {
    if (sharers.every(([, record]) => record.get(file.path) === wanted)) return change;
    const help = 'Make the same change in that description, and generate it again.';
    return { ...change, note: { message: `this changes a file that ${names} uses too`, help } };
  }
  // What another product wrote is no hand edit, and this product would be built with it.
  const isTheirs = sharers.some(([, record]) => record.get(file.path) === onDisk);
  const bases = generated === undefined ? sharers.map(([, record]) => record.get(file.path)) : [generated];
  if (!isTheirs && bases.includes(wanted)) return { ...change, status: 'kept' };
  if (!isTheirs && generated !== undefined)
    return conflict(change, 'was edited, and the description now changes it too', MOVE_ASIDE);
  if (sharers.length === 0) return conflict(change, 'exists, and was not written by this generator', MOVE_ASIDE);
  const help =
    'Make the two descriptions agree in all but product and devices, and regenerate both; or rename this board or SoC. ' +
    "If the file is a device's driver, give that device or its chip another name.";
  return conflict(change, `is shared with ${names}, whose description gives it other content`, help);
}

function compareDropped(file: string, plan: Plan, root: string, history: History): Change[] {
  // A record is a file like any other and may say anything, so only paths inside this port's folders are touched.
  const isOurs =
    path.posix.normalize(file) === file && Object.values(plan.folders).some((f) => file.startsWith(`${f}/`));
  if (history.others.some(([, record]) => record.has(file))) return [];
  if (!fs.existsSync(path.join(root, file))) return [];
  const before = isOurs && !findObstacle(root, file) ? readIfPresent(path.join(root, file)) : undefined;
  if (before !== undefined && digest(before) === history.own.get(file))
    return [{ path: file, status: 'remove', before }];
  const message = `is no longer generated, and was kept because ${isOurs ? 'it was edited' : "it is outside the port's folders"}`;
  return [{ path: file, status: 'kept', note: { message, help: 'Delete it when you no longer need it.' } }];
}

function isSameFile(a: string | undefined, b: string): boolean {
  return a !== undefined && fs.existsSync(a) && fs.existsSync(b) && fs.realpathSync(a) === fs.realpathSync(b);
}
