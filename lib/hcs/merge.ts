import { type Place, quote, type TextFile } from '../text.js';
import { type Fault, LIMITS, refusal, Stop } from './fault.js';
import { placeOf, type Token } from './lexer.js';
import type { Document, NodeSyntax, ValueSyntax } from './syntax.js';
import { attribute, child, type HcsNode, type HcsNumber, type HcsString, keyOf, pathOf, type Value } from './tree.js';
import { nameOf } from './view.js';

/** Lays the roots of files over each other, in order. Later ones win. */
export function merge(documents: readonly Document[], faults: Fault[]): HcsNode | undefined {
  let root: HcsNode | undefined;
  let budget = LIMITS.members;

  function open(file: TextFile, syntax: NodeSyntax, parent: HcsNode | undefined): HcsNode {
    const name = syntax.name.text;
    const place = placeOf(file, syntax.name);
    const target = syntax.target && { path: syntax.target.text, place: placeOf(file, syntax.target) };
    const earlier = parent ? child(parent, name) : root;
    if (earlier && syntax.kind === 'plain' && earlier.place.file !== file) faults.push(...lostHeader(earlier, place));
    const { kind } = syntax;
    const last = { how: 'open', place, before: earlier?.last } as const;
    const node: HcsNode = earlier
      ? Object.assign(earlier, { kind, target, place, last })
      : { type: 'node', name, kind, target, members: new Map(), place, parent, last };
    parent?.members.set(keyOf(node), node);

    const seen = new Map<string, Token>();
    for (const member of syntax.members) {
      const at = placeOf(file, member.name);
      if (--budget < 0) throw tooMany(at);
      const first = seen.get(member.name.text);
      if (first) {
        const message = `${quote(first.text)} is already in ${pathOf(node)}, on line ${file.position(first.start).line}: hc-gen stops the build`;
        faults.push(refusal('hcs-duplicate', at, message, 'Rename one of the two, or make them one.'));
        // Two of a sort are merged as if from two files, so that the rest of the tree can be judged.
        if (!node.members.has(keyOf({ type: member.type, name: first.text }))) continue;
      } else seen.set(member.name.text, member.name);
      if (member.type === 'node') open(file, member, node);
      else set(node, member.name.text, valueOf(file, member.value), at);
    }
    return node;
  }

  for (const { file, root: syntax } of documents) if (syntax) root = open(file, syntax, undefined);
  return root;
}

/** The end of a tree that has outgrown the limit. */
export function tooMany(place: Place): Stop {
  const message = `the tree grows beyond ${LIMITS.members} nodes and attributes`;
  return new Stop(
    'hcs-limit',
    place,
    message,
    'Look for nodes that copy, inherit or include each other over and over.',
  );
}

function set(parent: HcsNode, name: string, value: Value, place: Place): void {
  const last = { how: 'set', place, value, before: attribute(parent, name)?.last } as const;
  parent.members.set(name, { type: 'attribute', name, value, place, parent, last });
}

function lostHeader({ name, kind, target, place: first }: HcsNode, place: Place): Fault[] {
  if (kind === 'plain' || kind === 'delete') return [];
  const [header, loss] = {
    template: [`template ${name}`, 'the template becomes a real node, which drivers see'],
    inherit: [`${name} :: ${target?.path ?? ''}`, 'it loses its template, and every default from there'],
    copy: [`${name} : ${target?.path ?? ''}`, 'it loses all that it copied'],
    overwrite: [`${name} :& ${target?.path ?? ''}`, 'it becomes a node of its own, and changes nothing'],
  }[kind];
  const message = `${quote(name)} is reopened without its header from ${nameOf(first)}: ${loss}`;
  return [{ kind: 'hcs-lost-template', effect: 'doubtful', place, message, help: `Write "${header} {" here too.` }];
}

function valueOf(file: TextFile, { type, token, items }: ValueSyntax): Value {
  const place = placeOf(file, token);
  if (type === 'array') return { type, items: items.map((item) => scalar(file, item)), place };
  if (type === 'reference') return { type, target: token.text, place };
  return type === 'delete' ? { type, place } : scalar(file, token);
}

function scalar(file: TextFile, token: Token): HcsNumber | HcsString {
  const place = placeOf(file, token);
  const value = token.number;
  if (value === undefined) return { type: 'string', value: token.string ?? '', place };
  const bits = value <= 0xffn ? 8 : value <= 0xffffn ? 16 : value <= 0xffffffffn ? 32 : 64;
  return { type: 'number', value, bits, text: token.text, place };
}
