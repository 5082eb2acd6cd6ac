import { quote, type TextFile } from '../text.js';
import { capped, type Fault, LIMITS, refusal, Stop } from './fault.js';
import { Lexer, placeOf, type Token, type TokenType } from './lexer.js';
import { PLAIN_ITEMS, PLAIN_MEMBER, plainItem, plainMember } from './plain.js';
import type { AttributeSyntax, Document, NodeKind, NodeSyntax, Target } from './syntax.js';
import { numberOf, type Scalar, type Value } from './value.js';

/** Reads one file. It never throws: what is wrong is in `faults`. `hasEscapes` is whether `\"` is an escape. */
export function parse(file: TextFile, hasEscapes = true): Document {
  return new Parser(file, hasEscapes).document();
}

const item = (...types: TokenType[]) => ({ types, wanted: `${types.map((type) => `a ${type}`).join(', ')} or "]"` });
const ITEMS = { any: item('number', 'string'), number: item('number'), string: item('string') };

class Parser {
  private readonly file: TextFile;
  private readonly faults: Fault[] = [];
  private readonly lexer: Lexer;
  private ahead: Token | undefined;
  /** Where the last word that was taken ends. */
  private end = 0;

  constructor(file: TextFile, hasEscapes: boolean) {
    this.file = file;
    this.lexer = new Lexer(file, this.faults, hasEscapes);
  }

  document(): Document {
    const includes: Document['includes'] = [];
    let root: NodeSyntax | undefined;
    let isWhole = true;
    // hc-gen takes a bad #include seriously. Any other fault after a good one only makes it stop reading.
    let isInInclude = false;
    try {
      while (this.peek().type === 'include') {
        const { start } = this.take();
        isInInclude = true;
        const path = this.expect(['string'], 'a path in double quotes', 'Write #include "file.hcs".');
        isInInclude = false;
        includes.push({ path: path.string ?? '', place: placeOf(this.file, path), start, end: this.end });
        this.straySemicolons();
      }
      if (this.peek().type === 'root') {
        const node = this.body(this.head(this.peek().start, this.take(), 'plain', 1), 1);
        this.straySemicolons();
        root = node;
      }
      this.finish(root, includes.length);
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      this.faults.push(error.fault);
      isWhole = false;
    }
    const dropsFrom = isInInclude ? Infinity : (includes[0]?.place.start ?? Infinity);
    const faults = capped(this.faults).map((fault) => withOutcome(fault, dropsFrom));
    return { file: this.file, includes, root, isWhole, faults };
  }

  private finish(root: NodeSyntax | undefined, includes: number): void {
    const { type } = this.peek();
    if (type === 'end' && !root && includes === 0) {
      throw new Stop('hcs-syntax', this.file.at(0), 'the file holds no HCS', 'Write "root { }" in it, at least.');
    }
    if (type === 'end') return;
    if (!root) throw this.unexpected('#include or "root"', 'Put everything but the includes inside "root { }".');
    const help =
      type === 'include' ? 'Move it above "root".' : 'A file has one root. Look above for a "}" that is one too many.';
    throw this.unexpected('the end of the file', help);
  }

  /** Reads the members of a node that has been opened, and its closing brace. */
  private body(node: NodeSyntax, depth: number): NodeSyntax {
    for (;;) {
      const match = depth < LIMITS.nesting ? this.match(PLAIN_MEMBER) : undefined;
      if (!match) {
        if (node.members.length > 0) this.straySemicolons();
        if (this.accept('}')) break;
        if (this.peek().type === 'end') {
          const help = 'Add the "}" that is missing, here or in a node inside this one.';
          throw new Stop('hcs-syntax', node.place, `${quote(node.name)} is never closed`, help);
        }
      }
      const member = match ? plainMember(this.file, match) : this.member(depth + 1);
      node.members.push(member.type === 'node' ? this.body(member, depth + 1) : member);
    }
    node.end = this.end;
    return node;
  }

  /** An attribute, or a node up to its opening brace. */
  private member(depth: number): NodeSyntax | AttributeSyntax {
    const { start } = this.peek();
    const isTemplate = this.accept('template');
    const help =
      this.peek().type === 'include'
        ? 'Move it above "root".'
        : 'A name is a letter, then letters, digits and "_". It cannot be root, template, delete, true or false.';
    const name = this.expect(['name'], isTemplate ? 'a name' : 'a name or "}"', help);
    if (isTemplate) return this.head(start, name, 'template', depth);
    if (this.accept('=')) return this.attribute(name);
    if (this.peek().type === '{') return this.head(start, name, 'plain', depth);
    this.expect([':'], '"=", "{" or ":"', 'Write "name = value;" or "name { }". A name cannot hold "-".');
    if (this.accept('delete')) return this.head(start, name, 'delete', depth);
    const kind = this.accept(':') ? 'inherit' : this.accept('&') ? 'overwrite' : 'copy';
    return this.head(start, name, kind, depth, this.target());
  }

  private head(start: number, name: Token, kind: NodeKind, depth: number, target?: Target): NodeSyntax {
    const place = placeOf(this.file, name);
    if (depth > LIMITS.nesting)
      throw new Stop('hcs-limit', place, `nodes are nested more than ${LIMITS.nesting} deep`, 'Flatten them.');
    this.expect(['{'], '"{"', 'Open the node with "{".');
    return { type: 'node', name: name.text, place, kind, target, members: [], start, end: this.end };
  }

  private target(): Target {
    const token = this.expect(['name', 'path'], 'a node', 'Name a sibling, or a path that starts with "root.".');
    return { path: token.text, place: placeOf(this.file, token) };
  }

  private attribute(name: Token): AttributeSyntax {
    const value = this.value();
    if (!this.accept(';')) {
      if (!this.startsMember())
        throw this.unexpected('";"', 'A value is one number, string or array. There are no expressions or suffixes.');
      this.repair(`";" is missing after the value of ${quote(name.text)}`, 'Add it.');
    }
    const place = placeOf(this.file, name);
    return { type: 'attribute', name: name.text, place, value, start: name.start, end: this.end };
  }

  private value(): Value {
    if (this.accept('&')) {
      const { path, place } = this.target();
      return { type: 'reference', target: path, place };
    }
    const help = 'Write a number, a string in double quotes, an array in [ ], or &node.';
    const token = this.expect(['number', 'string', 'delete', '['], 'a value', help);
    if (token.type === '[') return { type: 'array', items: this.items(), place: placeOf(this.file, token) };
    return token.type === 'delete' ? { type: 'delete', place: placeOf(this.file, token) } : this.scalar(token);
  }

  private scalar(token: Token): Scalar {
    const { number, string = '', text } = token;
    const place = placeOf(this.file, token);
    return number === undefined ? { type: 'string', value: string, place } : numberOf(number, text, place);
  }

  private items(): Scalar[] {
    const items: Scalar[] = [];
    for (;;) {
      const first = items[0]?.type;
      const match = first && this.match(PLAIN_ITEMS[first]);
      if (match) {
        items.push(plainItem(this.file, match));
        continue;
      }
      if (this.accept(']')) return items;
      const { types, wanted } = first ? ITEMS[first] : ITEMS.any;
      items.push(this.scalar(this.expect(types, wanted, 'An array is flat, and all numbers or all strings.')));
      if (this.accept(',') || this.peek().type === ']') continue;
      if (!types.includes(this.peek().type)) throw this.unexpected('"," or "]"', 'Close the array with "]".');
      this.repair('"," is missing between two values', 'Add it.');
    }
  }

  private straySemicolons(): void {
    while (this.accept(';')) this.repair('this ";" is one too many', 'Remove it: only a value ends in ";".');
  }

  // For a slip whose mending is plain. Reading goes on, so that one run finds them all.
  private repair(message: string, help: string): void {
    this.faults.push(refusal('hcs-syntax', this.file.at(this.end - 1, this.end), message, help));
  }

  private startsMember(): boolean {
    const { type, start } = this.peek();
    const gap = this.file.raw.slice(this.end, start);
    return type === '}' || gap.includes('\n') || (gap !== '' && (type === 'name' || type === 'template'));
  }

  private peek(): Token {
    return (this.ahead ??= this.lexer.next());
  }

  private take(): Token {
    const token = this.peek();
    this.ahead = undefined;
    this.end = token.start + token.text.length;
    return token;
  }

  private match(pattern: RegExp): RegExpExecArray | undefined {
    const match = this.ahead ? undefined : this.lexer.match(pattern);
    if (match) this.end = pattern.lastIndex;
    return match;
  }

  private accept(type: TokenType): boolean {
    const isNext = this.peek().type === type;
    if (isNext) this.take();
    return isNext;
  }

  private expect(types: TokenType[], wanted: string, help: string): Token {
    if (!types.includes(this.peek().type)) throw this.unexpected(wanted, help);
    return this.take();
  }

  private unexpected(wanted: string, help: string): Stop {
    const token = this.peek();
    const found =
      token.type === 'end' ? 'the end of the file' : token.type === 'string' ? 'a string' : quote(token.text);
    return new Stop('hcs-syntax', placeOf(this.file, token), `expected ${wanted}, and found ${found}`, help);
  }
}

function withOutcome(fault: Fault, dropsFrom: number): Fault {
  if (fault.kind !== 'hcs-syntax') return fault;
  if (fault.place.start < dropsFrom) return { ...fault, message: `${fault.message}: hc-gen stops the build` };
  const message = `${fault.message}: after an #include, hc-gen drops the rest of the file and its root, and can still exit 0`;
  return { ...fault, kind: 'hcs-dropped-content', message };
}
