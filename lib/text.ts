import { isUtf8 } from 'node:buffer';

const BEYOND_ASCII = /[\x80-\uffff]/;

/** A file's content, and the means to turn an offset in it into a line and a column. */
export class TextFile {
  readonly path: string;
  /** One character for each byte, so that no encoding is lost. `decode` makes a piece readable. */
  readonly raw: string;
  private isAscii?: boolean;
  private starts?: number[];

  constructor(path: string, bytes: Buffer) {
    this.path = path;
    this.raw = bytes.toString('latin1');
  }

  /** The place of the bytes from `start` up to `end`. */
  at(start: number, end = start): Place {
    return { file: this, start, end };
  }

  /** Counted from 1, with the column in characters. */
  position(offset: number): { line: number; column: number } {
    const starts = this.lineStarts();
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: this.readable(starts[low], offset).length + 1 };
  }

  /** A line, readable and without its ending. Undefined beyond the file. */
  line(number: number): string | undefined {
    const starts = this.lineStarts();
    const start = starts[number - 1];
    if (start === undefined) return undefined;
    const next = starts[number];
    return this.readable(start, next && next - (this.raw[next - 2] === '\r' ? 2 : 1));
  }

  private readable(start: number | undefined, end: number | undefined): string {
    this.isAscii ??= !BEYOND_ASCII.test(this.raw);
    return this.isAscii ? this.raw.slice(start, end) : decode(this.raw.slice(start, end));
  }

  private lineStarts(): number[] {
    if (this.starts) return this.starts;
    this.starts = [0];
    for (let at = this.raw.indexOf('\n'); at >= 0; at = this.raw.indexOf('\n', at + 1)) this.starts.push(at + 1);
    return this.starts;
  }
}

/** A stretch of a file. */
export interface Place {
  file: TextFile;
  start: number;
  end: number;
}

/** Text as one character for each byte of its UTF-8. Files are compared so, since they may be in any encoding. */
export function toRaw(text: string): string {
  return BEYOND_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}

/** The reverse of `toRaw`, for text that is known to be UTF-8. */
export function fromRaw(raw: string): string {
  return BEYOND_ASCII.test(raw) ? Buffer.from(raw, 'latin1').toString() : raw;
}

/** Raw text as UTF-8, or failing that as GBK, the other encoding that ports are written in. */
export function decode(raw: string): string {
  if (!/[\x80-\xff]/.test(raw)) return raw;
  const bytes = Buffer.from(raw, 'latin1');
  return new TextDecoder(isUtf8(bytes) ? 'utf-8' : 'gbk').decode(bytes);
}

/** Raw text for a message: in quotes, on one line, and cut if it is long. */
export function quote(raw: string): string {
  const text = decode(raw);
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text);
}
