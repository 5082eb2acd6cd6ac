import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { CHECKLIST, withTicks } from '../checklist.js';
import { errorCode, fileError } from '../errors.js';
import { fromRaw } from '../text.js';
import type { Edit } from '../transaction/transaction.js';

/** A file as one character for each byte, or undefined if there is no such file. */
export function readRaw(root: string, file: string): string | undefined {
  try {
    return fs.readFileSync(path.join(root, file), 'latin1');
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw fileError(error, 'read', path.join(root, file));
  }
}

/** Raw texts as an edit holds them. */
export function asEdit(before?: string, after?: string): Pick<Edit, 'before' | 'after' | 'encoding'> {
  if ([before, after].some((raw) => !isUtf8(Buffer.from(raw ?? '', 'latin1'))))
    return { before, after, encoding: 'latin1' };
  return { before: before && fromRaw(before), after: after && fromRaw(after) };
}

/** Whether a path is a checklist's. */
export function isChecklist(file: string): boolean {
  return file.endsWith(`/${CHECKLIST}`);
}

/** A file's text without what is no edit: the CRs of a checkout on Windows, and the ticks of a checklist. */
export function plain(file: string, text: string): string {
  const lines = text.replaceAll('\r\n', '\n');
  return isChecklist(file) ? withTicks(lines, '') : lines;
}
