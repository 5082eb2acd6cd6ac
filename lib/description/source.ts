import { isDeepStrictEqual } from 'node:util';
import fs from 'fs-extra';
import {
  type Document,
  type DocumentOptions,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type ParseOptions,
  type SchemaOptions,
} from 'yaml';
import { fileError, InputError, type KeyPath, type KeyProblem, type Problem } from '../errors.js';
import { isMapping, valueAt } from './shape.js';
import { withEntry, withoutEntry } from './splice.js';

const SYNTAX_HELP: Record<string, string> = {
  DUPLICATE_KEY: 'Keep one of the two keys.',
  TAB_AS_INDENT: 'Indent with spaces.',
  MULTIPLE_DOCS: 'Keep one description per file: remove the "---" line and what follows it.',
};

const OPTIONS: DocumentOptions & ParseOptions & SchemaOptions = {
  // Every scalar stays the text that was typed: 5.10 is not 5.1, nor 6.0 six.
  schema: 'failsafe',
  customTags: ['null'],
  prettyErrors: false,
  logLevel: 'error',
};

interface Edit {
  path: KeyPath;
  /** What to blame for a wrong value, such as the `--set` argument. */
  origin: string | undefined;
}

/** A description as the user wrote it, comments and positions included. Edits return a new source. */
export class Source {
  private constructor(
    readonly file: string | undefined,
    private readonly original: { text: string; document: Document },
    private readonly document: Document,
    private readonly lines: LineCounter,
    private readonly edits: readonly Edit[],
  ) {}

  /** Reads a YAML or JSON file. */
  static read(file: string): Source {
    let bytes: Buffer;
    try {
      bytes = fs.readFileSync(file);
    } catch (error) {
      throw fileError(error, 'read', file);
    }
    return Source.parse(decode(bytes, file), file);
  }

  /** Parses YAML or JSON. `file` names it in messages. */
  static parse(text: string, file?: string): Source {
    const lines = new LineCounter();
    const document = parseDocument(text, { ...OPTIONS, lineCounter: lines });
    // The first syntax error alone: those after it mostly follow from it.
    const [error] = document.errors;
    if (error) {
      const { line, col } = lines.linePos(error.pos[0]);
      const message = error.code === 'MULTIPLE_DOCS' ? 'a second document starts here' : error.message;
      const help = SYNTAX_HELP[error.code] ?? 'Check the indentation, brackets and quotes on this line and above it.';
      throw new InputError({ file, line, column: col, message: `not valid YAML or JSON: ${message}`, help });
    }
    return new Source(file, { text, document }, document, lines, []);
  }

  /** The text after the edits, keeping its comments. Undefined if there are none. */
  get editedText(): string | undefined {
    return this.edits.length === 0 ? undefined : (this.spliced() ?? this.document.toString({ lineWidth: 0 }));
  }

  /** If the edits come to one entry more or less in a list, the text with every other byte as it was. */
  private spliced(): string | undefined {
    const { text, document } = this.original;
    const [key, index] = this.edits[0]?.path ?? [];
    if (typeof key !== 'string' || typeof index !== 'number') return undefined;
    const wanted = this.data();
    const entry = valueAt(wanted, [key, index]);
    const content = (data: unknown) => ({ ...(isMapping(data) && data), [key]: valueAt(data, [key]) ?? [] });
    const isRight = (candidate: string) => {
      const parsed = parseDocument(candidate, OPTIONS);
      return parsed.errors.length === 0 && isDeepStrictEqual(content(parsed.toJS()), content(wanted));
    };
    const isNew = !document.hasIn([key, index]);
    return [isNew ? withEntry(text, document, key, entry) : withoutEntry(text, document, key, index)].find(isRight);
  }

  /** The content as mappings, lists and text. */
  data(): unknown {
    try {
      return this.document.toJS();
    } catch (error) {
      if (!(error instanceof ReferenceError)) throw error;
      throw new InputError({
        file: this.file,
        message: this.edits.length > 0 ? `after this edit: ${error.message}` : error.message,
        help: 'Write the value in place of the alias.',
      });
    }
  }

  /** Sets the value at `path`, or removes it when `value` is undefined. */
  with(path: KeyPath, value: unknown, origin?: string): Source {
    const document = this.document.clone();
    if (value === undefined) {
      if (document.hasIn(path)) document.deleteIn(path);
    } else {
      for (const [depth, key] of path.entries()) {
        const parent = path.slice(0, depth);
        const node = document.getIn(parent, true);
        const fits = (held: unknown) => isMap(held) || (isSeq(held) && typeof key === 'number');
        if (fits(node)) continue;
        // Absent, of the wrong shape or an alias. An alias is copied, so that the edit does not reach its anchor.
        const held: unknown = isAlias(node) && fits(node.resolve(document)) ? node.toJS(document) : undefined;
        document.setIn(parent, document.createNode(held ?? (typeof key === 'number' ? [] : {})));
      }
      document.setIn(path, typeof value === 'string' ? value : document.createNode(value));
    }
    return new Source(this.file, this.original, document, this.lines, [...this.edits, { path, origin }]);
  }

  /** Adds the file, line and key to a problem. A missing key is reported where its parent stands. */
  locate({ path, message, help }: KeyProblem): Problem {
    const key = path.join('.') || undefined;
    const edit = this.edits.findLast((each) => each.path.every((part, index) => part === path[index]));
    if (edit) return { file: edit.origin, key, message, help };
    for (let depth = path.length; depth > 0; depth--) {
      const offset = this.offsetOf(path.slice(0, depth));
      if (offset === undefined) continue;
      const { line, col } = this.lines.linePos(offset);
      return { file: this.file, line, column: col, key, message, help };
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

function decode(bytes: Buffer, file: string): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[mark] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new InputError({ file, message: `not ${encoding.toUpperCase()} text`, help: 'Save the file as UTF-8.' });
  }
}
