import type { TextFile } from '../text.js';
import type { AttributeSyntax, NodeSyntax } from './syntax.js';
import { numberOf, type Scalar } from './value.js';

// Nearly all HCS is in these forms, which have none of hc-gen's traps. A match reads several times faster than words do.
const NAME = String.raw`(?!(?:root|template|delete|true|false)\b)([A-Za-z]\w*)`;
const NUMBER = String.raw`(0x[\da-fA-F]{1,15}|[1-9]\d{0,17}|0)`;
const STRING = String.raw`"([^"\\\xff]*)"`;
const MEMBER = String.raw`${NAME}[ \t]*(?:=[ \t]*(?:${NUMBER}|${STRING});|\{|::[ \t]*${NAME} \{)`;

/** `name = 1;`, `name = "text";`, `name {` or `name :: other {`. */
export const PLAIN_MEMBER = new RegExp(MEMBER, 'y');

/** A number that ends a value. */
export const PLAIN_NUMBER = new RegExp(String.raw`${NUMBER}(?=[ \t\r\n]*[;,\]])`, 'y');

/** A value of an array, and its comma. */
export const PLAIN_ITEMS = { number: new RegExp(`${NUMBER},`, 'y'), string: new RegExp(`${STRING},`, 'y') };

function scalar(file: TextFile, end: number, number: string | undefined, string = ''): Scalar {
  if (number === undefined) return { type: 'string', value: string, place: file.at(end - string.length - 2, end) };
  return numberOf(BigInt(number), number, file.at(end - number.length, end));
}

/** What a match of `PLAIN_MEMBER` says. A node ends at its opening brace, and has no members yet. */
export function plainMember(file: TextFile, match: RegExpExecArray): AttributeSyntax | NodeSyntax {
  const { 0: whole, 1: name = '', 2: number, 3: string, 4: path, index: start } = match;
  const end = start + whole.length;
  const place = file.at(start, start + name.length);
  if (number !== undefined || string !== undefined)
    return { type: 'attribute', name, place, value: scalar(file, end - 1, number, string), start, end };
  const target = path === undefined ? undefined : { path, place: file.at(end - 2 - path.length, end - 2) };
  return { type: 'node', name, place, kind: target ? 'inherit' : 'plain', target, members: [], start, end };
}

/** What a match of one of `PLAIN_ITEMS` says. */
export function plainItem(file: TextFile, { 0: whole, 1: text, index }: RegExpExecArray): Scalar {
  return scalar(file, index + whole.length - 1, whole.startsWith('"') ? undefined : text, text);
}
