import { type Place, quote } from '../text.js';
import { type Fault, LIMITS, refusal, Stop } from './fault.js';
import type { AttributeSyntax, Document, NodeKind, NodeSyntax } from './syntax.js';
import { attach, attribute, child, type HcsNode, keyOf, pathOf } from './tree.js';
import type { Value } from './value.js';
import { nameOf } from './view.js';

/** A tree before its expansion. */
export interface Merged {
  root: HcsNode;
  /** The kinds of node and types of value that went into it. A pass over the tree for any other can be saved. */
  forms: Set<NodeKind | Value['type']>;
}

/** Lays the roots of files over each other, in order. Later ones win. */
export function merge(documents: readonly Document[], faults: Fault[]): Merged | undefined {
  let root: HcsNode | undefined;
  const forms: Merged['forms'] = new Set();
  let budget = LIMITS.members;

  function open({ name, kind, target, place, members }: NodeSyntax, parent: HcsNode | undefined): HcsNode {
    const earlier = parent ? child(parent, name) : root;
    if (earlier && kind === 'plain' && earlier.place.file !== place.file) faults.push(...lostHeader(earlier, place));
    const last = { how: 'open', place, before: earlier?.last } as const;
    const node: HcsNode = earlier
      ? Object.assign(earlier, { kind, target, place, last })
      : { type: 'node', name, kind, target, members: new Map(), nodes: new Map(), place, parent, last };
    attach(node);
    forms.add(kind);

    const seen = new Map<string, Place>();
    for (const member of members) {
      if (--budget < 0) throw tooMany(member.place);
      const first = seen.get(member.name);
      if (first) {
        const message = `${quote(member.name)} is already in ${pathOf(node)}, on line ${first.file.position(first.start).line}: hc-gen stops the build`;
        faults.push(refusal('hcs-duplicate', member.place, message, 'Rename one of the two, or make them one.'));
        // Two of a sort are merged as if from two files, so that the rest of the tree can be judged.
        if (!node.members.has(keyOf(member))) continue;
      } else seen.set(member.name, member.place);
      if (member.type === 'node') open(member, node);
      else {
        set(node, member);
        forms.add(member.value.type);
      }
    }
    return node;
  }

  for (const { root: syntax } of documents) if (syntax) root = open(syntax, undefined);
  return root && { root, forms };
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

function set(parent: HcsNode, { name, value, place }: AttributeSyntax): void {
  const last = { how: 'set', place, value, before: attribute(parent, name)?.last } as const;
  attach({ type: 'attribute', name, value, place, parent, last });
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
