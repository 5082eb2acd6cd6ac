import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { fileError, InputError } from '../errors.js';
import { beyond, LIMITS } from './limits.js';

/** How a description may be saved. */
export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'gbk';

/** A file's bytes. It stops at the limit, since a device or a pipe may never end. */
export function readBounded(file: string): Buffer {
  const buffer = Buffer.allocUnsafe(LIMITS.bytes + 1);
  let size = 0;
  try {
    const handle = fs.openSync(file, 'r');
    try {
      for (let count = 1; count > 0 && size < buffer.length; size += count)
        count = fs.readSync(handle, buffer, size, buffer.length - size, null);
    } finally {
      fs.closeSync(handle);
    }
  } catch (error) {
    throw fileError(error, 'read', file);
  }
  if (size > LIMITS.bytes) throw beyond('bytes', { file });
  return buffer.subarray(0, size);
}

// Latin-1 and damaged UTF-8 often decode as GBK too, but to rare characters.
function isChinese(bytes: Buffer): boolean {
  const pairs = bytes.toString('latin1').match(/[\x81-\xfe][^]/g) ?? [];
  const common = pairs.filter((pair) => /[\xa1-\xd7][\xa1-\xfe]/.test(pair));
  return common.length > 0 && common.length * 2 >= pairs.length;
}

function detect(bytes: Buffer): Encoding {
  const mark = bytes.subarray(0, 3).toString('hex');
  if (mark === 'efbbbf') return 'utf-8';
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';
  // Keys are ASCII, so in UTF-16 every other byte of them is zero.
  const zeros = (parity: number) => bytes.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const excess = bytes.includes(0) ? zeros(1) - zeros(0) : 0;
  if (Math.abs(excess) * 16 > bytes.length) return excess > 0 ? 'utf-16le' : 'utf-16be';
  return !isUtf8(bytes) && isChinese(bytes) ? 'gbk' : 'utf-8';
}

/** The text of a file, with its byte-order mark if it has one. */
export function decodeFile(bytes: Buffer, file: string): { text: string; encoding: Encoding } {
  const encoding = detect(bytes);
  const help = 'Save the file as UTF-8.';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf('\uFFFD')).split('\n').length;
    throw new InputError({ file, line, message: 'not UTF-8, UTF-16 or GBK text', help });
  }
  if (text.includes('\0')) throw new InputError({ file, message: 'not text: it has zero bytes', help });
  return { text, encoding };
}

// Node.js only decodes GBK, so the table is read from its decoder.
function gbkTable(): Map<string, number[]> {
  const decoder = new TextDecoder('gbk');
  const table = new Map([[decoder.decode(Uint8Array.of(0x80)), [0x80]]]);
  for (let lead = 0x81; lead <= 0xfe; lead++)
    for (let trail = 0x40; trail <= 0xfe; trail++) table.set(decoder.decode(Uint8Array.of(lead, trail)), [lead, trail]);
  return table;
}

/** Text as bytes, or undefined if the encoding lacks one of its characters. */
export function encode(text: string, encoding: Encoding): Buffer | undefined {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  const table = gbkTable();
  const bytes = Buffer.from(Array.from(text, (each) => table.get(each) ?? [each.charCodeAt(0) & 0x7f]).flat());
  return new TextDecoder('gbk').decode(bytes) === text ? bytes : undefined;
}
