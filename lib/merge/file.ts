import fs from 'node:fs';
import path from 'node:path';
import { withTicks } from '../checklist.js';
import type { PlannedFile } from '../folder.js';
import { digest, type Entry } from '../record.js';
import { findObstacle } from '../transaction/obstacle.js';
import { fromRaw, toRaw } from '../text.js';
import { asEdit, isChecklist, plain, readRaw } from './bytes.js';
import { type Change, refusal } from './change.js';
import { firstMarker, mergeLines } from './lines.js';

const SETTLE = 'Settle each place between "<<<<<<< yours" and ">>>>>>> generated", and delete the markers.';

function obstructed(root: string, file: string): Change | undefined {
  const obstacle = findObstacle(root, file);
  return obstacle && refusal(file, obstacle.message, obstacle.help);
}

function created({ path: file, content, executable }: PlannedFile): Change {
  return { path: file, status: 'create', after: content, executable };
}

function hasRunBit(root: string, file: string): boolean {
  return (fs.statSync(path.join(root, file)).mode & 0o100) !== 0;
}

function rewritten(root: string, file: PlannedFile, before: string, after: string): Change {
  const gainsRunBit = file.executable && process.platform !== 'win32' && !hasRunBit(root, file.path);
  if (before === after && !gainsRunBit) return { path: file.path, status: 'unchanged' };
  return { path: file.path, status: 'update', ...asEdit(before, after), executable: file.executable, gainsRunBit };
}

/** The change if the file on disk may be replaced whoever wrote it. A file of CRLF lines stays one. `bytes` stand for its content. */
export function replace(root: string, file: PlannedFile, bytes?: Uint8Array): Change {
  const obstacle = obstructed(root, file.path);
  if (obstacle) return obstacle;
  const before = readRaw(root, file.path);
  if (before === undefined) return created(file);
  if (bytes) return rewritten(root, file, before, Buffer.from(bytes).toString('latin1'));
  const isCrlf = before.includes('\r\n') && !/(?<!\r)\n/.test(before);
  return rewritten(root, file, before, toRaw(isCrlf ? file.content.replace(/\r?\n/g, '\r\n') : file.content));
}

/** The change that removes a file which is there. */
export function remove(root: string, file: string): Change {
  return { path: file, status: 'remove', ...asEdit(readRaw(root, file)), executable: hasRunBit(root, file) };
}

/** The text of a regular file, without what is no edit. */
export function readPlain(root: string, file: string): string | undefined {
  const raw = findObstacle(root, file) ? undefined : readRaw(root, file);
  return raw && fromRaw(plain(file, raw));
}

/** Whether the file on disk is what was generated. */
export function isUntouched(root: string, file: string, { text, sha256 }: Entry): boolean {
  const onDisk = readPlain(root, file);
  return onDisk !== undefined && (text === undefined ? digest(onDisk) === sha256 : onDisk === text);
}

/** What becomes of a planned file, given what was generated there before. If missing, it is made only if `isWanted`. */
export function compareFile(root: string, file: PlannedFile, entry: Entry | undefined, isWanted: boolean): Change {
  const obstacle = obstructed(root, file.path);
  const hasMoved = entry?.text !== file.content;
  // A link in a generated file's place is an edit like any other, until something must be written there.
  if (obstacle) return hasMoved || isWanted ? obstacle : { path: file.path, status: 'kept' };
  const yours = readRaw(root, file.path);
  if (yours === undefined) return isWanted ? created(file) : { path: file.path, status: 'deleted' };
  if (plain(file.path, yours) === toRaw(file.content)) return rewritten(root, file, yours, yours);
  if (!entry) {
    const help = 'Move it aside, generate again, then carry over what you need.';
    return refusal(file.path, 'exists, and was not written by this generator', help);
  }
  const line = firstMarker(yours);
  if (line === undefined) return hasMoved ? merge(root, file, yours, entry.text) : { path: file.path, status: 'kept' };
  const message = `still has conflict markers${hasMoved ? ', and must change again' : ''}`;
  const help = hasMoved ? `${SETTLE} Then generate again.` : SETTLE;
  return { path: file.path, status: 'conflict', markers: hasMoved ? undefined : 'old', note: { line, message, help } };
}

function merge(root: string, file: PlannedFile, yours: string, baseText: string | undefined): Change {
  const asPlain = (text: string) => plain(file.path, text);
  const base = baseText && toRaw(baseText);
  const generated = isChecklist(file.path) ? withTicks(toRaw(file.content), yours) : toRaw(file.content);
  let merged = mergeLines({ base, yours, generated }, asPlain);
  if (asPlain(yours) === base) return rewritten(root, file, yours, merged);
  if (merged === yours) return { path: file.path, status: 'kept' };

  let message =
    base === undefined
      ? 'was edited and must change, and its record is too old to tell your lines from generated ones'
      : 'was edited where the generated text changes too';
  if (firstMarker(merged) === undefined && isJson(yours) && isJson(generated) && !isJson(merged)) {
    merged = mergeLines({ base: undefined, yours, generated: merged }, asPlain);
    message = 'was edited, and would not be valid JSON with the generated changes';
  }
  const change = rewritten(root, file, yours, merged);
  const line = firstMarker(merged);
  if (line === undefined) return { ...change, status: 'merge' };
  return { ...change, status: 'conflict', markers: 'new', note: { line, message, help: SETTLE } };
}

function isJson(raw: string): boolean {
  try {
    JSON.parse(fromRaw(raw).replace(/^\uFEFF/, ''));
    return true;
  } catch {
    return false;
  }
}
