import type { Place } from '../text.js';
import type { NodeKind, Target } from './syntax.js';
import type { Value } from './value.js';

/** One thing that happened to a member, linked to the one before. */
export interface Step {
  how: 'set' | 'open' | 'copy' | 'overwrite' | 'inherit';
  place: Place;
  /** The value that it was given. */
  value?: Value;
  /** The node that it was taken from. */
  from?: HcsNode;
  before?: Step | undefined;
}

export interface HcsAttribute {
  type: 'attribute';
  name: string;
  value: Value;
  /** Of the name, where the value was given. */
  place: Place;
  parent: HcsNode;
  last: Step;
}

export interface HcsNode {
  type: 'node';
  name: string;
  kind: NodeKind;
  target: Target | undefined;
  /** In order. A node and an attribute can share a name until the last check, so the key holds both type and name. */
  members: Map<string, Member>;
  /** The nodes among them, by name: most walks need no attribute. */
  nodes: Map<string, HcsNode>;
  /** Of the name, where the node was last opened. */
  place: Place;
  parent: HcsNode | undefined;
  last: Step;
  /** The nodes that it took its defaults from. */
  templates?: HcsNode[];
  /** Set if what it copies or inherits was not found, so that members may be missing. */
  isPartial?: true;
}

export type Member = HcsNode | HcsAttribute;

export function keyOf({ type, name }: Pick<Member, 'type' | 'name'>): string {
  return type === 'node' ? `${name}{` : name;
}

/** Puts a member into its parent, where one of its type and name stands or else last. */
export function attach(member: Member): void {
  member.parent?.members.set(keyOf(member), member);
  if (member.type === 'node') member.parent?.nodes.set(member.name, member);
}

export function detach(member: Member): void {
  member.parent?.members.delete(keyOf(member));
  if (member.type === 'node') member.parent?.nodes.delete(member.name);
}

export function attribute(node: HcsNode | undefined, name: string): HcsAttribute | undefined {
  const member = node?.members.get(name);
  return member?.type === 'attribute' ? member : undefined;
}

export function child(node: HcsNode | undefined, name: string): HcsNode | undefined {
  return node?.nodes.get(name);
}

/** The child nodes that drivers see, which leaves out templates. */
export function children(node: HcsNode | undefined): HcsNode[] {
  const found: HcsNode[] = [];
  node?.nodes.forEach((each) => {
    if (each.kind !== 'template') found.push(each);
  });
  return found;
}

/** The members that drivers see. */
export function visible(node: HcsNode | undefined): Member[] {
  return [...(node?.members.values() ?? [])].filter((each) => each.type === 'attribute' || each.kind !== 'template');
}

/** A node and all that drivers see below it, depth first. */
export function descendants(node: HcsNode, found: HcsNode[] = []): HcsNode[] {
  found.push(node);
  node.nodes.forEach((each) => {
    if (each.kind !== 'template') descendants(each, found);
  });
  return found;
}

/** An attribute's value, if it is a string. */
export function text(node: HcsNode | undefined, name: string): string | undefined {
  const value = attribute(node, name)?.value;
  return value?.type === 'string' ? value.value : undefined;
}

/** An attribute's value, if a driver can read it as a number of this width. */
export function number(node: HcsNode | undefined, name: string, bits = 32): number | undefined {
  const value = attribute(node, name)?.value;
  return value?.type === 'number' && value.bits <= bits ? Number(value.value) : undefined;
}

/** Such as `root.device_info.platform`. */
export function pathOf(member: Member): string {
  return member.parent ? `${pathOf(member.parent)}.${member.name}` : member.name;
}

/** The member at a path that starts with `root`. */
export function memberAt(root: HcsNode, path: string): Member | undefined {
  const [first, ...names] = path.split('.');
  let member: Member | undefined = first === root.name ? root : undefined;
  for (const name of names)
    member = member?.type === 'node' ? (child(member, name) ?? attribute(member, name)) : undefined;
  return member;
}

/** Where to send someone who wants to change a member for this one node: its own text, or the node that took it. */
export function ownPlace(member: Member): Place {
  return member.last.how === 'copy' || member.last.how === 'inherit' ? member.last.place : member.place;
}
