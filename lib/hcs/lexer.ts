import { type Place, quote, type TextFile } from '../text.js';
import { type Fault, type FaultKind, refusal, Stop } from './fault.js';
import { PLAIN_NUMBER } from './plain.js';

type Punctuation = ';' | ',' | '[' | ']' | '{' | '}' | '=' | '&' | ':';
type Keyword = 'root' | 'template' | 'delete';

export type TokenType = Punctuation | Keyword | 'include' | 'name' | 'path' | 'number' | 'string' | 'end';

/** A word of HCS. */
export interface Token {
  type: TokenType;
  text: string;
  start: number;
  /** A number's value, as 64 unsigned bits. */
  number?: bigint;
  /** A string's bytes, without quotes and escapes. */
  string?: string;
}

export function placeOf(file: TextFile, { start, text }: Token): Place {
  return file.at(start, start + text.length);
}

export const BOM = '\xef\xbb\xbf';
const KEYWORDS = new Set(['root', 'template', 'delete']);
const BLANKS = /[ \t\r\n]*/y;
const WORD = /[\w.\\]*/y;
const COMMENT = /\/[ \t\r]*[/*]/y;
// One with no lone CR, and no star that takes another or ends it across blanks.
const PLAIN_COMMENT = /\/\/[^\n\r\xff]*\r?(?=\n)|\/\*[^*\xff]*(?:\*[ \t\r]*[^ \t\r*/\xff][^*\xff]*){0,99}\*\//y;
const LINE = /[^\n\xff]*\xff?/y;
// hc-gen looks for the next digit past blanks, but only in decimal and octal.
const NUMBER = /0[ \t\r\n]*(?:[xX][\da-fA-F]*|b[01]*)|[\d+-](?:[\d \t\r\n]*\d)?/y;
const IN_STRING = /[^"\xff]*/y;
const IN_ESCAPED_STRING = /[^"\\\xff]*/y;
const BUFFER_BITS = 20;

/** Splits a file into words exactly as hc-gen does, and notes where that is not what the author meant. */
export class Lexer {
  private offset = 0;
  private readonly file: TextFile;
  private readonly faults: Fault[];
  private readonly hasEscapes: boolean;

  constructor(file: TextFile, faults: Fault[], hasEscapes: boolean) {
    this.file = file;
    this.faults = faults;
    this.hasEscapes = hasEscapes;
  }

  next(): Token {
    if (this.offset === 0) this.skipBom();
    this.skipTrivia();
    const start = this.offset;
    const { raw } = this.file;
    // With every member there from the start, all tokens have one layout, which V8 reads much faster.
    const token: Token = { type: 'end', text: '', start, number: undefined, string: undefined };
    if (start < raw.length) this.read(token, raw.charAt(start));
    token.text = raw.slice(start, this.offset);
    return token;
  }

  /** Takes the next words at once, if the sticky `pattern` matches them. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    this.skipTrivia();
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.file.raw);
    // Blanks at the end of hc-gen's buffer are a trap too.
    if (!match || this.offset >> BUFFER_BITS !== pattern.lastIndex >> BUFFER_BITS) return undefined;
    this.offset = pattern.lastIndex;
    return match;
  }

  private read(token: Token, first: string): void {
    if (';,[]{}=&:'.includes(first)) {
      token.type = first as Punctuation;
      this.offset++;
    } else if (first === '"') {
      token.type = 'string';
      token.string = this.string();
    } else if ((first >= '0' && first <= '9') || first === '+' || first === '-') {
      token.type = 'number';
      token.number = this.number();
    } else if ((first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z')) {
      const word = this.take(WORD);
      if (word === 'true' || word === 'false') [token.type, token.number] = ['number', word === 'true' ? 1n : 0n];
      else token.type = KEYWORDS.has(word) ? (word as Keyword) : word.includes('.') ? 'path' : 'name';
    } else if (first === '#') {
      this.offset++;
      const word = `#${this.take(WORD)}`;
      if (word !== '#include')
        throw this.stop(token.start, `${quote(word)} is not HCS`, 'The only directive is #include "file".');
      token.type = 'include';
    } else {
      const character = this.take(/[\x80-\xff]{1,4}|[^]/y);
      const help =
        first < '\x80'
          ? 'Remove it. A name is a letter, then letters, digits and "_".'
          : 'Outside comments and strings use ASCII only: look for full-width punctuation or a no-break space.';
      throw this.stop(token.start, `${quote(character)} cannot stand here`, help);
    }
  }

  private skipBom(): void {
    const mark = this.take(/\xef\xbb\xbf|\xff\xfe|\xfe\xff|/y);
    if (mark === '') return;
    const fault = [
      'hcs-bom',
      this.file.at(0),
      `the file starts with a ${mark === BOM ? 'UTF-8' : 'UTF-16'} byte order mark, so hc-gen stops the build`,
      'Save it as UTF-8 without a BOM.',
    ] as const;
    if (mark !== BOM) throw new Stop(...fault);
    this.faults.push(refusal(...fault));
  }

  private skipTrivia(): void {
    const { raw } = this.file;
    for (;;) {
      const from = this.offset;
      BLANKS.lastIndex = from;
      BLANKS.test(raw);
      const start = (this.offset = BLANKS.lastIndex);
      if (from >> BUFFER_BITS < start >> BUFFER_BITS && start < raw.length) {
        const message = 'these blanks end a mebibyte of the file, which hc-gen can take for the end of the file';
        this.note('hcs-limit', 'doubtful', from, message, 'Split the file, and include the parts.');
      }
      if (raw[start] !== '/') return;
      if (this.skip(PLAIN_COMMENT)) continue;
      const marker = this.take(COMMENT);
      if (marker === '') return;
      if (marker.endsWith('/')) this.lineComment(start);
      else this.blockComment(start);
    }
  }

  private lineComment(start: number): void {
    if (!/\r[^\r]*[;{}]/.test(this.take(LINE))) return;
    const message = 'a CR without an LF does not end a "//" comment: hc-gen drops the lines after it, without a word';
    this.note('hcs-open-comment', 'misread', start, message, 'Save the file with LF or CR LF line endings.');
  }

  private blockComment(start: number): void {
    const { raw } = this.file;
    // A star takes the character after it, even another star.
    const pairs = /\*[ \t\r]*[^\xff]?|\xff/g;
    pairs.lastIndex = this.offset;
    let missed: number | undefined;
    for (let pair = pairs.exec(raw); pair && pair[0] !== '\xff'; pair = pairs.exec(raw)) {
      if (pair[0].endsWith('/')) {
        this.offset = pairs.lastIndex;
        if (missed !== undefined) this.swallowed(missed);
        return;
      }
      if (pair[0].endsWith('*') && raw[pairs.lastIndex] === '/') missed ??= pairs.lastIndex - 2;
    }
    if (missed === undefined) throw this.stop(start, 'this comment is never closed', 'End it with "*/".');
    const message = '"**/" does not close a comment, and nothing later does: the rest of the file is lost';
    throw new Stop('hcs-open-comment', this.file.at(missed, missed + 3), message, 'End it with " */".');
  }

  private swallowed(missed: number): void {
    const after = this.file.raw.slice(missed + 3, this.offset);
    const isHarmless = /^\s*\/\*/.test(after.replace(/\/\/.*/g, '')) && !/[;{}]/.test(after.split('/*')[0] ?? '');
    const { line } = this.file.position(this.offset);
    this.faults.push({
      kind: 'hcs-open-comment',
      place: this.file.at(missed, missed + 3),
      message: `"**/" does not close a comment: hc-gen drops everything up to the "*/" on line ${line}, without a word`,
      help: 'End it with " */".',
      effect: isHarmless ? 'doubtful' : 'misread',
    });
  }

  private string(): string {
    const { raw } = this.file;
    const start = this.offset++;
    let value = '';
    for (;;) {
      value += this.take(this.hasEscapes ? IN_ESCAPED_STRING : IN_STRING);
      const next = raw[this.offset++];
      if (next === '"') return value;
      if (next !== '\\') throw this.stop(start, 'this string is never closed', 'End it with a double quote.', 1);
      if (raw[this.offset++] !== '"') {
        const help = 'Remove the backslash. In GBK it can be half of a character: save the file as UTF-8.';
        throw this.stop(this.offset - 2, 'the only escape in a string is \\"', help);
      }
      value += '"';
    }
  }

  private number(): bigint {
    const start = this.offset;
    const plain = this.take(PLAIN_NUMBER);
    if (plain !== '') return BigInt(plain);
    const written = this.take(NUMBER);
    const text = written.replace(/\s+/g, '');
    const value = text.length > 1000 ? undefined : numberValue(text);
    if (value === undefined || value !== BigInt.asIntN(64, value)) {
      const help = 'Keep it within 2^63 - 1. For the top bit, write a negative number.';
      throw this.stop(start, `${quote(text)} is too large for hc-gen`, help);
    }
    if (/[\dxXb]\s+\S/.test(written)) {
      const message = `hc-gen joins ${quote(written.replace(/\s+/g, ' '))} into the one number ${value}, without a word`;
      this.note('hcs-joined-digits', 'misread', start, message, 'Put a comma between the numbers.');
    } else if (/^0[0-7]*[89]/.test(text)) {
      const message = `a leading 0 makes ${text} octal, and hc-gen stops at the 8 or 9: drivers get ${value}`;
      const help = `For decimal, write ${text.replace(/^0+/, '')}. For hexadecimal, start with 0x.`;
      this.note('hcs-bad-number', 'misread', start, message, help);
    } else if (/^(0[xXb]|[+-])$/.test(text)) {
      this.note('hcs-bad-number', 'misread', start, `${text} has no digits: drivers get 0`, 'Write the digits.');
    } else if (/^[+-]0\d/.test(text) && BigInt(text.slice(1)) > 7n) {
      const message = `a sign makes ${text} decimal in spite of its leading 0: drivers get ${value}`;
      this.note('hcs-bad-number', 'doubtful', start, message, 'Write it without the 0.');
    }
    return BigInt.asUintN(64, value);
  }

  private take(pattern: RegExp): string {
    const start = this.offset;
    this.skip(pattern);
    return this.file.raw.slice(start, this.offset);
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    const isThere = pattern.test(this.file.raw);
    if (isThere) this.offset = pattern.lastIndex;
    return isThere;
  }

  private note(kind: FaultKind, effect: Fault['effect'], start: number, message: string, help: string): void {
    this.faults.push({ kind, effect, place: this.file.at(start, this.offset), message, help });
  }

  private stop(start: number, message: string, help: string, length = this.offset - start): Stop {
    return new Stop('hcs-syntax', this.file.at(start, start + length), message, help);
  }
}

function numberValue(text: string): bigint {
  if (/^0[xXb]/.test(text)) return text.length > 2 ? BigInt(text) : 0n;
  if (text.startsWith('0')) return BigInt(`0o${/^[0-7]+/.exec(text)?.[0] ?? '0'}`);
  return /\d/.test(text) ? BigInt(text) : 0n;
}
