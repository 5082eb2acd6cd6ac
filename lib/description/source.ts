import { isDeepStrictEqual } from 'node:util';
import { type Document, isAlias, isMap, isNode, isScalar, isSeq } from 'yaml';
import { InputError, type KeyPath, type KeyProblem, type Problem } from '../errors.js';
import { endingOf } from '../graft/lines.js';
import { removeIn, replaceIn } from './comments.js';
import { type Content, contentOf } from './content.js';
import { decodeFile, type Encoding, readBounded } from './encoding.js';
import { isJson, jsonComments, withChanges } from './json.js';
import { isMapping, type Shape, valueAt } from './shape.js';
import { withEntry, withoutEntry } from './splice.js';
import { parseSyntax, type Syntax } from './syntax.js';
import { convert } from './validate.js';

interface Original extends Syntax, Content {
  text: string;
  encoding: Encoding;
}

/** Data in the form that a file is to hold: with its settings' types in JSON, and as it was typed in YAML. */
type Typing = (data: unknown) => unknown;

interface Edit {
  path: KeyPath;
  /** What to blame for a wrong value, such as the `--set` argument. */
  origin: string | undefined;
}

/** A description as the user wrote it, comments and positions included. Edits return a new source. */
export class Source {
  private content?: Content;

  private constructor(
    readonly file: string | undefined,
    private readonly original: Original,
    private readonly document: Document,
    private readonly edits: readonly Edit[],
  ) {}

  /** Reads a YAML or JSON file. */
  static read(file: string): Source {
    const { text, encoding } = decodeFile(readBounded(file), file);
    return Source.parse(text, file, encoding);
  }

  /** Parses YAML or JSON. `file` names it in messages. */
  static parse(text: string, file?: string, encoding: Encoding = 'utf-8'): Source {
    const syntax = parseSyntax(text, file);
    const content = contentOf(syntax.document, syntax.placeAt);
    return new Source(file, { ...syntax, ...content, text, encoding }, syntax.document, []);
  }

  /** What the file is saved in. */
  get encoding(): Encoding {
    return this.original.encoding;
  }

  /** The keys that are given twice. They leave the rest readable, and so are reported with its mistakes. */
  get duplicates(): Problem[] {
    return this.original.duplicates;
  }

  /** The text after the edits, keeping its comments. Undefined if there are none. `shape` gives JSON's values their types. */
  editedText(shape: Shape): string | undefined {
    if (this.edits.length === 0) return undefined;
    const { text: written, data } = this.original;
    // The edits know only LF and CRLF.
    const hasBareReturns = written.includes('\r') && !written.includes('\n');
    const text = hasBareReturns ? written.replaceAll('\r', '\n') : written;
    const typed: Typing = isJson(text) ? (each) => convert(shape, each) : (each) => each;
    const changed = () =>
      isJson(text) ? this.ifRight(withChanges(text, data, this.data(), typed(this.data())), typed) : undefined;
    const edited = this.spliced(text, typed) ?? changed() ?? this.reprinted(text);
    return hasBareReturns ? edited.replaceAll('\n', '\r') : edited;
  }

  /** If the edits come to one entry more or less in a list, the text with every other byte as it was. */
  private spliced(text: string, typed: Typing): string | undefined {
    const { document } = this.original;
    const [key, index] = this.edits[0]?.path ?? [];
    if (typeof key !== 'string' || typeof index !== 'number') return undefined;
    const entry = valueAt(typed(this.data()), [key, index]);
    const isNew = !document.hasIn([key, index]);
    if (isNew && entry === undefined) return undefined;
    const candidate = isNew ? withEntry(text, document, key, entry) : withoutEntry(text, document, key, index);
    return this.ifRight(candidate, typed, key);
  }

  /** `candidate`, if it means what the edits come to. An empty `list` may be left out. */
  private ifRight(candidate: string, typed: Typing, list?: string): string | undefined {
    const meaning = (data: unknown) =>
      typed(list === undefined ? data : { ...(isMapping(data) && data), [list]: valueAt(data, [list]) ?? [] });
    try {
      const { data, duplicates } = Source.parse(candidate).original;
      return duplicates.length === 0 && isDeepStrictEqual(meaning(data), meaning(this.data())) ? candidate : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private reprinted(text: string): string {
    // YAML has no place for JSON's comments but the top.
    const comments = (isJson(text) ? jsonComments(text) : []).filter((each) => each.startsWith('/'));
    const heading = comments.map((comment) => `${comment.replace(/^/gm, '# ')}\n`).join('');
    const printed = (heading + this.document.toString({ lineWidth: 0 })).replace(/\r?\n/g, endingOf(text));
    return (text.startsWith('\uFEFF') ? '\uFEFF' : '') + printed;
  }

  /** The content as mappings, lists and text. */
  data(): unknown {
    if (this.edits.length === 0) return this.original.data;
    const placeAt = (offset?: number) =>
      offset === undefined ? { file: this.edits.at(-1)?.origin } : this.original.placeAt(offset);
    return (this.content ??= contentOf(this.document, placeAt)).data;
  }

  /** Sets the value at `path`, or removes it when `value` is undefined. */
  with(path: KeyPath, value: unknown, origin?: string): Source {
    const document = this.document.clone();
    for (const [depth, key] of path.entries()) {
      const parent = path.slice(0, depth);
      const node = document.getIn(parent, true);
      const fits = (held: unknown) => isMap(held) || (isSeq(held) && typeof key === 'number');
      if (fits(node)) continue;
      // Absent, of the wrong shape or an alias. An alias is copied, so that the edit does not reach its anchor.
      const held: unknown = isAlias(node) && fits(node.resolve(document)) ? valueAt(this.data(), parent) : undefined;
      if (value === undefined && valueAt(held, path.slice(depth)) === undefined) break;
      replaceIn(document, parent, held ?? (typeof key === 'number' ? [] : {}));
    }
    if (value === undefined) removeIn(document, path);
    else replaceIn(document, path, value);
    return new Source(this.file, this.original, document, [...this.edits, { path, origin }]);
  }

  /** Adds the file, line and key to a problem. A missing key is reported where its parent stands, a `mark` where it does. */
  locate({ path, message, help, mark }: KeyProblem & { mark?: string }): Problem {
    const key = path.join('.') || undefined;
    const edit = this.edits.findLast((each) => each.path.every((part, index) => part === path[index]));
    if (edit) return { file: edit.origin, key, message, help };
    for (let depth = path.length; depth > 0; depth--) {
      const offset = this.offsetOf(path.slice(0, depth));
      if (offset === undefined) continue;
      const marked = mark !== undefined && depth === path.length ? this.original.text.indexOf(mark, offset) : -1;
      return { ...this.original.placeAt(Math.max(offset, marked)), key, message, help };
    }
    return { file: this.file, line: 1, column: 1, key, message, help };
  }

  private offsetOf(path: KeyPath): number | undefined {
    const parent = this.document.getIn(path.slice(0, -1), true);
    const node = isMap(parent)
      ? parent.items.find((pair) => isScalar(pair.key) && pair.key.value === path.at(-1))?.key
      : this.document.getIn(path, true);
    return isNode(node) ? node.range?.[0] : undefined;
  }
}
