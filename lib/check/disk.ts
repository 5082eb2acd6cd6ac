import fs from 'node:fs';
import { errorCode, fileError } from '../errors.js';
import { TextFile } from '../text.js';

// ENXIO is for a socket.
const ABSENCE = ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'ENXIO', 'ERR_INVALID_ARG_VALUE'];
const LARGEST = 16 * 2 ** 20;

let buffer = Buffer.alloc(0);

/** Undefined if it is missing, or is no plain file of a size that a source can have. */
export function readSource(file: string): TextFile | undefined {
  const bytes = bytesOf(file);
  return bytes && new TextFile(file, bytes);
}

/** The raw text of a source that has `word` in it. */
export function readIfHolding(file: string, word: string): string | undefined {
  const bytes = bytesOf(file);
  return bytes?.includes(word) ? bytes.toString('latin1') : undefined;
}

/** Valid until the next call: a buffer for each of thousands of files would keep the garbage collector busy. */
function bytesOf(file: string): Buffer | undefined {
  let descriptor;
  try {
    // To open a named pipe would wait for its writer.
    descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile() || stats.size > LARGEST) return undefined;
    if (stats.size > buffer.length) buffer = Buffer.allocUnsafeSlow(2 * stats.size);
    let [length, count] = [0, 1];
    for (; length < stats.size && count > 0; length += count)
      count = fs.readSync(descriptor, buffer, length, stats.size - length, length);
    return buffer.subarray(0, length);
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw fileError(error, 'read', file);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** What a folder holds, by name. Nothing if there is no such folder. */
export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    if (isAbsence(error)) return [];
    throw fileError(error, 'read', folder);
  }
}

function isAbsence(error: unknown): boolean {
  return ABSENCE.includes(errorCode(error) ?? '');
}
