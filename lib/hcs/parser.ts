import { quote, type TextFile } from '../text.js';
import { capped, type Fault, LIMITS, refusal, Stop } from './fault.js';
import { Lexer, placeOf, type Token, type TokenType } from './lexer.js';
import type { AttributeSyntax, Document, NodeKind, NodeSyntax, ValueSyntax } from './syntax.js';

/** Reads one file. It never throws: what is wrong is in `faults`. `hasEscapes` is whether `\"` is an escape. */
export function parse(file: TextFile, hasEscapes = true): Document {
  return new Parser(file, hasEscapes).document();
}

const item = (...types: TokenType[]) => ({ types, wanted: `${types.map((type) => `a ${type}`).join(', ')} or "]"` });
const [ANY_ITEM, NUMBER_ITEM, STRING_ITEM] = [item('number', 'string'), item('number'), item('string')];

class Parser {
  private readonly file: TextFile;
  private readonly faults: Fault[] = [];
  private readonly lexer: Lexer;
  private ahead: Token | undefined;
  private last: Token | undefined;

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
        const tokens = [this.take()];
        isInInclude = true;
        const path = this.expect(tokens, ['string'], 'a path in double quotes', 'Write #include "file.hcs".');
        isInInclude = false;
        includes.push({ path, tokens });
        this.straySemicolon(tokens);
      }
      if (this.peek().type === 'root') {
        const name = this.take();
        root = this.node([name], name, 'plain', undefined, 1);
      }
      this.finish(root, includes.length);
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      this.faults.push(error.fault);
      isWhole = false;
    }
    const dropsFrom = isInInclude ? Infinity : (includes[0]?.path.start ?? Infinity);
    const faults = capped(this.faults).map((fault) => withOutcome(fault, dropsFrom));
    const last = root?.tail.at(-1) ?? includes.at(-1)?.tokens.at(-1);
    const rest = this.file.raw.slice(last ? placeOf(this.file, last).end : 0);
    return { file: this.file, includes, root, rest, isWhole, faults };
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

  private node(head: Token[], name: Token, kind: NodeKind, target: Token | undefined, depth: number): NodeSyntax {
    const place = placeOf(this.file, name);
    if (depth > LIMITS.nesting)
      throw new Stop('hcs-limit', place, `nodes are nested more than ${LIMITS.nesting} deep`, 'Flatten them.');
    this.expect(head, ['{'], '"{"', 'Open the node with "{".');
    const members: NodeSyntax['members'] = [];
    while (this.peek().type !== '}') {
      if (this.peek().type === 'end') {
        const help = 'Add the "}" that is missing, here or in a node inside this one.';
        throw new Stop('hcs-syntax', place, `${quote(name.text)} is never closed`, help);
      }
      members.push(this.member(depth + 1));
    }
    const tail = [this.take()];
    this.straySemicolon(tail);
    return { type: 'node', name, kind, target, head, members, tail };
  }

  private member(depth: number): NodeSyntax | AttributeSyntax {
    const head: Token[] = [];
    const isTemplate = this.accept(head, 'template');
    const help =
      this.peek().type === 'include'
        ? 'Move it above "root".'
        : 'A name is a letter, then letters, digits and "_". It cannot be root, template, delete, true or false.';
    const name = this.expect(head, ['name'], isTemplate ? 'a name' : 'a name or "}"', help);
    if (isTemplate) return this.node(head, name, 'template', undefined, depth);
    if (this.accept(head, '=')) return this.attribute(head, name);
    if (this.peek().type === '{') return this.node(head, name, 'plain', undefined, depth);
    this.expect(head, [':'], '"=", "{" or ":"', 'Write "name = value;" or "name { }". A name cannot hold "-".');
    if (this.accept(head, 'delete')) return this.node(head, name, 'delete', undefined, depth);
    const kind = this.accept(head, ':') ? 'inherit' : this.accept(head, '&') ? 'overwrite' : 'copy';
    return this.node(head, name, kind, this.target(head), depth);
  }

  private target(tokens: Token[]): Token {
    return this.expect(tokens, ['name', 'path'], 'a node', 'Name a sibling, or a path that starts with "root.".');
  }

  private attribute(tokens: Token[], name: Token): AttributeSyntax {
    const value = this.value(tokens);
    if (!this.accept(tokens, ';')) {
      if (!this.startsMember())
        throw this.unexpected('";"', 'A value is one number, string or array. There are no expressions or suffixes.');
      this.repair(`";" is missing after the value of ${quote(name.text)}`, 'Add it.');
    }
    this.straySemicolon(tokens);
    return { type: 'attribute', name, value, tokens };
  }

  private value(tokens: Token[]): ValueSyntax {
    if (this.accept(tokens, '&')) return { type: 'reference', token: this.target(tokens), items: [] };
    const help = 'Write a number, a string in double quotes, an array in [ ], or &node.';
    const token = this.expect(tokens, ['number', 'string', 'delete', '['], 'a value', help);
    if (token.type === '[') return { type: 'array', token, items: this.items(tokens) };
    return { type: token.type as 'number' | 'string' | 'delete', token, items: [] };
  }

  private items(tokens: Token[]): Token[] {
    const items: Token[] = [];
    while (!this.accept(tokens, ']')) {
      const { types, wanted } = items.length === 0 ? ANY_ITEM : items[0]?.type === 'number' ? NUMBER_ITEM : STRING_ITEM;
      items.push(this.expect(tokens, types, wanted, 'An array is flat, and all numbers or all strings.'));
      if (this.accept(tokens, ',') || this.peek().type === ']') continue;
      if (!types.includes(this.peek().type)) throw this.unexpected('"," or "]"', 'Close the array with "]".');
      this.repair('"," is missing between two values', 'Add it.');
    }
    return items;
  }

  private straySemicolon(tokens: Token[]): void {
    while (this.accept(tokens, ';')) this.repair('this ";" is one too many', 'Remove it: only a value ends in ";".');
  }

  // For a slip whose mending is plain. Reading goes on, so that one run finds them all.
  private repair(message: string, help: string): void {
    this.faults.push(refusal('hcs-syntax', this.file.at(this.end() - 1, this.end()), message, help));
  }

  private startsMember(): boolean {
    const { type, before } = this.peek();
    return type === '}' || before.includes('\n') || (before !== '' && (type === 'name' || type === 'template'));
  }

  private peek(): Token {
    return (this.ahead ??= this.lexer.next());
  }

  private take(): Token {
    this.last = this.peek();
    this.ahead = undefined;
    return this.last;
  }

  private end(): number {
    return this.last ? placeOf(this.file, this.last).end : 0;
  }

  private accept(tokens: Token[], type: TokenType): boolean {
    return this.peek().type === type && tokens.push(this.take()) > 0;
  }

  private expect(tokens: Token[], types: TokenType[], wanted: string, help: string): Token {
    if (!types.includes(this.peek().type)) throw this.unexpected(wanted, help);
    const token = this.take();
    tokens.push(token);
    return token;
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
