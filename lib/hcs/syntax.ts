import type { TextFile } from '../text.js';
import type { Fault } from './fault.js';
import type { Token } from './lexer.js';

/** `n {}`, `template n {}`, `n :: t {}`, `n : t {}`, `n :& t {}` and `n : delete {}`. */
export type NodeKind = 'plain' | 'template' | 'inherit' | 'copy' | 'overwrite' | 'delete';

/** A value as written. `token` is the number, the string, the target, `delete`, or an array's bracket. */
export interface ValueSyntax {
  type: 'number' | 'string' | 'array' | 'reference' | 'delete';
  token: Token;
  items: Token[];
}

export interface AttributeSyntax {
  type: 'attribute';
  name: Token;
  value: ValueSyntax;
  /** From the name to the semicolon. */
  tokens: Token[];
}

export interface NodeSyntax {
  type: 'node';
  name: Token;
  kind: NodeKind;
  target: Token | undefined;
  /** Up to the opening brace. */
  head: Token[];
  members: (NodeSyntax | AttributeSyntax)[];
  /** The closing brace. */
  tail: Token[];
}

/** One file as written. Every byte is in a token or in `rest`. */
export interface Document {
  file: TextFile;
  includes: { path: Token; tokens: Token[] }[];
  /** Absent if the file has none, or if it could not be read to its end. */
  root: NodeSyntax | undefined;
  /** What follows the last token that was understood. */
  rest: string;
  /** False if a fault hid a part of the file. */
  isWhole: boolean;
  faults: Fault[];
}

/** A document's bytes. For one that is untouched, they are the file's. */
export function print({ includes, root, rest }: Document): Buffer {
  const words = (tokens: Token[]) => tokens.map(({ before, text }) => before + text).join('');
  const member = (each: NodeSyntax | AttributeSyntax): string =>
    each.type === 'attribute'
      ? words(each.tokens)
      : words(each.head) + each.members.map(member).join('') + words(each.tail);
  return Buffer.from(words(includes.flatMap(({ tokens }) => tokens)) + (root ? member(root) : '') + rest, 'latin1');
}
