import fs from 'node:fs';
import { errorCode } from '../../lib/errors.js';

/** Standard output or standard error. */
export interface Output {
  isTTY: boolean;
  /** Of a terminal that tells its width, and else 0. */
  columns: number;
  write(text: string | Uint8Array): void;
}

const STREAMS = { stdout: 1, stderr: 2 };
const BUSY_MS = 2;

/** A file or a pipe is written directly: Node's streams take longer to load than some commands take to run. */
export function outputOf(name: keyof typeof STREAMS): Output {
  const descriptor = STREAMS[name];
  const fail = (error: unknown) => {
    // A reader such as head may leave before the end, and a lost message has nowhere to be reported.
    if (errorCode(error) === 'EPIPE' || name === 'stderr') return;
    const cause = errorCode(error) ?? String(error);
    outputOf('stderr').write(`error: cannot write the output (${cause})\n  Send it somewhere else.\n`);
    process.exit(2);
  };
  if (!isFileOrPipe(descriptor)) return process[name].on('error', fail);
  return {
    isTTY: false,
    columns: 0,
    write(text) {
      try {
        writeAll(descriptor, Buffer.from(text));
      } catch (error) {
        fail(error);
      }
    },
  };
}

function isFileOrPipe(descriptor: number): boolean {
  try {
    const stats = fs.fstatSync(descriptor);
    return stats.isFile() || stats.isFIFO() || stats.isSocket();
  } catch {
    // As for a console on Windows.
    return false;
  }
}

function writeAll(descriptor: number, bytes: Buffer): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (error) {
      // Another process that shares the pipe may have made it non-blocking.
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, BUSY_MS);
    }
  }
}
