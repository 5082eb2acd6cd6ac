import { isUtf8 } from 'node:buffer';
import { type Node, parse, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { BOM } from '../hcs/lexer.js';
import { decode, type Place, type TextFile } from '../text.js';
import type { Report } from './report.js';

// The tree is of raw text, in which an escape such as \u00e9 has become a character that looks like a byte.
function textOf(file: TextFile, { offset, length, value }: Node): string {
  const written = file.raw.slice(offset, offset + length);
  return written.includes('\\u') ? String(parse(decode(written))) : decode(String(value));
}

/** A value of a JSON file, with its place. */
export class Json {
  readonly place: Place;
  private readonly node: Node;

  constructor(file: TextFile, node: Node) {
    this.node = node;
    this.place = file.at(node.offset, node.offset + node.length);
  }

  get type(): Node['type'] {
    return this.node.type;
  }

  /** Undefined unless it is a string. */
  get text(): string | undefined {
    return this.type === 'string' ? textOf(this.place.file, this.node) : undefined;
  }

  /** Empty unless it is an array. */
  get items(): Json[] {
    return this.type === 'array' ? (this.node.children ?? []).map((item) => new Json(this.place.file, item)) : [];
  }

  /** Keys and values. Empty unless it is an object. */
  get entries(): [Json, Json][] {
    const wrap = (node: Node) => new Json(this.place.file, node);
    return (this.type === 'object' ? (this.node.children ?? []) : []).flatMap(({ children: [key, value] = [] }) =>
      key && value ? [[wrap(key), wrap(value)] as [Json, Json]] : [],
    );
  }

  /** Of a repeated key the last, as in Python. */
  get(key: string): Json | undefined {
    const isNamed = ({ children: [name, held] = [] }: Node) => name && held && textOf(this.place.file, name) === key;
    const value = this.type === 'object' ? this.node.children?.findLast(isNamed)?.children?.[1] : undefined;
    return value && new Json(this.place.file, value);
  }
}

/** Who reads a file, which decides what passes: `hb` skips a BOM, and init also what follows the value. */
export type Reader = 'hb' | 'loader' | 'init' | 'nobody';

const OUTCOMES: Record<Reader, string> = {
  hb: 'hb stops with a bare parser message, and can do so for other products too',
  loader: 'the loader stops the build',
  init: 'init skips the whole file',
  nobody: 'init would skip the whole file, though no GN file here installs it',
};

/** A file's value. If it is not JSON, the faults are reported and there is none. */
export function readJson(file: TextFile, reader: Reader, report: Report): Json | undefined {
  const refuse = (place: Place, cause: string, help: string) => {
    report.add('json-syntax', place, `${cause}: ${OUTCOMES[reader]}`, help, reader === 'nobody' ? 'warning' : 'error');
  };
  const hasBom = file.raw.startsWith(BOM);
  if (hasBom && reader === 'loader') refuse(file.at(0), 'the file starts with a BOM', 'Save it as UTF-8 without one.');
  if ((reader === 'hb' || reader === 'loader') && !isUtf8(Buffer.from(file.raw, 'latin1')))
    refuse(file.at(file.raw.search(/[\x80-\xff]/)), 'the file is not UTF-8', 'Save it as UTF-8.');

  const text = hasBom ? `   ${file.raw.slice(BOM.length)}` : file.raw;
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text, errors, { disallowComments: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    refuse(file.at(0), 'the values are nested thousands deep', 'Flatten them.');
    return undefined;
  }
  // Later errors are mostly echoes of the first.
  const [first] = errors;
  if (!first) return tree && new Json(file, tree);
  const [place, cause, help] = explain(file, first);
  const isTolerated = ({ error, offset }: ParseError) => {
    const code = printParseErrorCode(error);
    const isAfter = tree !== undefined && offset >= tree.offset + tree.length;
    return code === 'InvalidCharacter' || (isAfter && !code.startsWith('Close'));
  };
  if (reader === 'init' && errors.every(isTolerated) && tree?.type === 'object' && first.offset > tree.offset)
    report.add('json-syntax', place, `${cause}: init passes over this, and stricter readers do not`, help, 'warning');
  else refuse(place, cause, help);
  return undefined;
}

/** As `readJson`, for a large file whose places are not needed. Any value but a mapping counts as an empty one. */
export function readMapping(file: TextFile, reader: Reader, report: Report): Record<string, unknown> | undefined {
  const asMapping = (value: unknown) => (typeof value === 'object' && !Array.isArray(value) ? { ...value } : {});
  try {
    if (!/[\x80-\xff]/.test(file.raw)) return asMapping(JSON.parse(file.raw));
  } catch {
    // Only readJson can say where it is wrong.
  }
  return readJson(file, reader, report) && asMapping(parse(decode(file.raw.replace(BOM, ''))));
}

function explain(file: TextFile, { error, offset, length }: ParseError): [Place, string, string] {
  const place = file.at(offset, offset + length);
  const code = printParseErrorCode(error);
  const before = file.raw.slice(0, offset).trimEnd();
  const previous = file.at(Math.max(before.length - 1, 0), before.length);
  if (before.endsWith(',') && /[\]}]/.test(file.raw.charAt(offset)))
    return [previous, 'JSON allows no comma after the last entry', 'Remove it.'];
  if (code === 'CommaExpected') return [previous, 'a comma is missing after this entry', 'Add it.'];
  if (code === 'InvalidCommentToken') return [place, 'JSON has no comments', 'Remove it.'];
  if (code === 'EndOfFileExpected')
    return [place, 'this follows the end of the JSON', 'Look above for a "}" too many.'];
  const words = code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  return [place, `this is not JSON (${words})`, 'Check the brackets, and use ASCII double quotes, colons and commas.'];
}
