import { isDeepStrictEqual } from 'node:util';
import { type Node, parseTree } from 'jsonc-parser';
import type { KeyPath } from '../errors.js';
import { endOf } from '../graft/json.js';
import { endingOf, indentAt, removeLines } from '../graft/lines.js';
import { isMapping, valueAt } from './shape.js';

// Strings and YAML's comments are matched only to be passed over.
const TOKENS = /"(?:[^"\\\n]|\\.)*"?|(?<!\w)'[^'\n]*'|(?<!\S)#.*|(?<!\w:)\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** Whether a description is written as JSON, which may have comments of its own sort. */
export function isJson(text: string): boolean {
  return /^\s*(\/[/*]|\{\s*(["“}]|\/[/*]))/.test(text);
}

/** The comments in a piece of JSON. */
export function jsonComments(text: string): string[] {
  return (text.match(TOKENS) ?? []).filter((token) => /^[/#]/.test(token)).map((token) => token.trimEnd());
}

/** JSON as YAML, with everything at the offset that it had. A comment that is never closed stays, to be refused. */
export function withoutComments(text: string): string {
  const isComment = (token: string) => token.startsWith('//') || (token.startsWith('/*') && token.endsWith('*/'));
  return text
    .replace(TOKENS, (token) => (isComment(token) ? token.replace(/[^\r\n]/g, ' ') : token))
    .replace(/^[ \t]+/gm, (indent) => ' '.repeat(indent.length));
}

function nodeAt(text: string, path: KeyPath): Node | undefined {
  // Spaces around a key are ignored.
  const member = (node: Node | undefined, key: KeyPath[number]) =>
    typeof key === 'number'
      ? node?.children?.[key]
      : node?.children?.find(({ children }) => String(children?.[0]?.value).trim() === key)?.children?.[1];
  return path.reduce(member, parseTree(text, [], { allowTrailingComma: true }));
}

function inserted(text: string, path: KeyPath, value: unknown): string {
  const [parent, key] = [nodeAt(text, path.slice(0, -1)), path.at(-1)];
  if (!parent) return text;
  const body = (typeof key === 'string' ? `${JSON.stringify(key)}: ` : '') + JSON.stringify(value);
  const last = parent.children?.at(-1);
  if (!last) return text.slice(0, parent.offset + 1) + body + text.slice(parent.offset + 1);
  const end = endOf(last);
  // What follows the last member on its line stays with it.
  const [tail, comma] = /^[ \t]*(,?)[ \t]*(?:\/\/.*|\/\*.*\*\/)?(?=\r?\n)/.exec(text.slice(end)) ?? [];
  if (tail === undefined) return `${text.slice(0, end)}, ${body}${text.slice(end)}`;
  const line = endingOf(text) + indentAt(text, last.offset) + body + (comma ?? '');
  return text.slice(0, end) + (comma ? '' : ',') + tail + line + text.slice(end + tail.length);
}

function removed(text: string, path: KeyPath): string {
  const value = nodeAt(text, path);
  const node = value?.parent?.type === 'property' ? value.parent : value;
  if (!node) return text;
  const blank = withoutComments(text);
  const [start, end] = [node.offset, endOf(node)];
  const after = /^\s*,/.exec(blank.slice(end))?.[0].length;
  const comma = after === undefined ? blank.slice(0, start).trimEnd().length - 1 : end + after - 1;
  const rest = blank[comma] === ',' ? text.slice(0, comma) + text.slice(comma + 1) : text;
  const shift = comma < start ? text.length - rest.length : 0;
  return removeLines(rest, { start: start - shift, end: end - shift });
}

/**
 * JSON that held `before` and now holds `after`, with the comments and layout around each change as they were. Their
 * scalars are text, so what is new is written as `typed` has it.
 */
export function withChanges(json: string, before: unknown, after: unknown, typed: unknown): string {
  function change(text: string, old: unknown, wanted: unknown, path: KeyPath): string {
    if (isDeepStrictEqual(old, wanted)) return text;
    if (wanted === undefined) return removed(text, path);
    const value = valueAt(typed, path) ?? wanted;
    if (old === undefined) return inserted(text, path, value);
    if (isMapping(old) && isMapping(wanted)) {
      const keys = Object.keys({ ...old, ...wanted });
      return keys.reduce((each, key) => change(each, old[key], wanted[key], [...path, key]), text);
    }
    if (Array.isArray(old) && Array.isArray(wanted) && wanted.length >= old.length)
      return wanted.reduce<string>((each, entry, index) => change(each, old[index], entry, [...path, index]), text);
    if (Array.isArray(old) && Array.isArray(wanted) && wanted.length === old.length - 1) {
      const gone = old.findIndex((entry, index) => !isDeepStrictEqual(entry, wanted[index]));
      return change(removed(text, [...path, gone]), old.toSpliced(gone, 1), wanted, path);
    }
    const node = nodeAt(text, path);
    return node ? text.slice(0, node.offset) + JSON.stringify(value) + text.slice(endOf(node)) : text;
  }
  return change(json, before, after, []);
}
