import { Composer, Document, isScalar, Lexer, LineCounter, Parser, visit } from 'yaml';
import type { Problem } from '../errors.js';
import { contentOf } from './content.js';
import { isJson, withoutComments } from './json.js';
import { beyond, LIMITS, type Place, together } from './limits.js';
import { asAscii, FULL_WIDTH, fullWidth } from './punctuation.js';

/** A text's document, and the means to turn its offsets into places. */
export interface Syntax {
  document: Document;
  placeAt: (offset?: number) => Place;
  /** The first syntax error alone: those after it mostly follow from it. */
  error?: Problem;
}

const SEPARATORS = new Set([',', ':', '-', '?']);
// After a Chinese word and a colon, or before "#1", such a space is part of a text.
const ODD_SPACES = /[\u00A0\u2000-\u200B\u202F\u3000](?!#\S)(?<![^ -~\s]:.)/g;
const QUOTED_OR_COMMENT = /(?<!\w)(?:"(?:[^"\\]|\\.)*"|'[^']*')|(?<!\S)#.*/g;
// Full-width marks where only syntax can stand: after a key, before the next, and at the start of a line.
const MISPLACED = new RegExp(
  [
    String.raw`：(?<=(?:^[\s-]{0,99}|[{,，] ?)["“]?[\w.$@-]{1,99}["”]? ?：)`,
    String.raw`[，、；](?= ?["“]?[\w.$-]{1,99}["”]? ?[:：])(?<=[{[].{0,999})`,
    String.raw`，(?<=["}\]] ?，)(?=\s*$)`,
    String.raw`[－＃](?<=^\s{0,99}.)`,
  ].join('|'),
  'g',
);

function compose(text: string, file?: string): Syntax {
  const lines = new LineCounter();
  const placeAt = (offset?: number): Place => {
    if (offset === undefined) return { file };
    const { line, col } = lines.linePos(offset);
    return { file, line, column: col };
  };
  function* tokens() {
    const parser = new Parser(lines.addNewLine);
    let separators = 0;
    lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(text)) {
      // No value needs more than two of these. Counting them here saves building what would be refused.
      if (SEPARATORS.has(lexeme) && ++separators > 2 * LIMITS.values) throw beyond('values', placeAt(parser.offset));
      for (const token of parser.next(lexeme)) {
        yield token;
        if (token.type === 'error') return;
      }
      // The stack also holds the document and a scalar.
      if (parser.stack.length > LIMITS.depth + 2) throw beyond('depth', placeAt(parser.offset));
    }
    yield* parser.end();
  }
  // Every scalar stays the text that was typed: 5.10 is not 5.1, nor 6.0 six.
  const composer = new Composer({ schema: 'failsafe', customTags: ['null'], uniqueKeys: false, logLevel: 'error' });
  const [document = new Document(), second] = composer.compose(tokens(), true, text.length);
  const refused = (offset: number, cause: string, help: string) => ({
    document,
    placeAt,
    error: { ...placeAt(offset), message: `not valid YAML or JSON: ${cause}`, help },
  });
  const [error] = document.errors;
  if (error?.code === 'TAB_AS_INDENT') return refused(error.pos[0], 'a tab is used to indent', 'Indent with spaces.');
  if (error)
    return refused(
      error.pos[0],
      error.message,
      'Check the indentation, brackets and quotes on this line and above it.',
    );
  if (!second) return { document, placeAt };
  const help = 'Keep one description per file: remove the "---" line and what follows it.';
  return refused(second.range[0], 'a second document starts here', help);
}

/** Reads non-breaking and full-width spaces as plain ones, except inside a value. */
function composeSpaced(text: string, file?: string): Syntax {
  const spaced = text.replace(ODD_SPACES, ' ');
  const syntax = compose(spaced, file);
  if (spaced === text) return syntax;
  const literal = syntax.error && compose(text, file);
  if (literal) return literal.error ? syntax : literal;
  visit(syntax.document, {
    Scalar(_, node) {
      const [start, end] = node.range ?? [];
      if (text.slice(start, end) === spaced.slice(start, end)) return;
      const { document, error } = compose(text.slice(start, end));
      if (!error && isScalar(document.contents)) node.value = document.contents.value;
    },
  });
  return syntax;
}

/** Every tab and misplaced mark of a text that does not parse, and what is still wrong once they are mended. */
function diagnose(text: string, file?: string): Problem[] {
  const problems: Problem[] = [];
  const code = (line: string) =>
    line.slice(0, LIMITS.length).replace(QUOTED_OR_COMMENT, (token) => token.replace(/(?<=.).(?=.)/g, '_'));
  const lines = text.split('\n').map((line, index) => {
    const tab = /^ *\t(?=\s*[^\s#])/.exec(line)?.[0];
    const at = (column: number) => ({ file, line: index + 1, column });
    if (tab) problems.push({ ...at(tab.length), message: 'a tab is used to indent', help: 'Indent with spaces.' });
    let mended = line;
    for (const { 0: mark, index: offset } of [...code(line).matchAll(MISPLACED)].reverse()) {
      problems.push({ ...at(offset + 1), ...fullWidth(mark) });
      mended = `${mended.slice(0, offset)}${asAscii(mark).replace(';', ',')} ${mended.slice(offset + 1)}`;
    }
    return mended.replace(/^[ \t]+/, (indent) => indent.replaceAll('\t', '  '));
  });
  const { document, placeAt, error } = composeSpaced(lines.join('\n'), file);
  if (!error) return [...problems, ...contentOf(document, placeAt).duplicates];
  const mark = FULL_WIDTH.exec(code(lines[(error.line ?? 1) - 1] ?? ''));
  if (mark) return [...problems, { ...error, message: `${error.message}; ${fullWidth(mark[0]).message}` }];
  // A tab's width is a guess, which may be the cause of an error after it.
  return problems.some(({ line = 0 }) => line <= (error.line ?? 0)) ? problems : [...problems, error];
}

/** Parses YAML, or JSON with comments. Offsets are those of `text`. Throws if it is neither. */
export function parseSyntax(text: string, file?: string): Syntax {
  if (text.length > LIMITS.bytes) throw beyond('bytes', { file });
  const lines = text.replace(/\r(?!\n)/g, '\n');
  const yaml = isJson(lines) ? withoutComments(lines) : lines;
  const syntax = composeSpaced(yaml, file);
  if (syntax.error) {
    const problems = diagnose(yaml, file);
    throw together(problems.length > 0 ? problems : [syntax.error]);
  }
  visit(syntax.document, {
    Pair(_, { key }) {
      if (isScalar(key) && typeof key.value === 'string') key.value = key.value.trim();
    },
  });
  return syntax;
}
