import { nearest } from '../errors.js';
import { type Place, quote } from '../text.js';
import { type Fault, type FaultKind, LIMITS, refusal, Stop } from './fault.js';
import { type Merged, tooMany } from './merge.js';
import {
  attach,
  child,
  detach,
  type HcsAttribute,
  type HcsNode,
  keyOf,
  type Member,
  memberAt,
  pathOf,
  type Step,
} from './tree.js';
import { nameOf } from './view.js';

/** Carries out a merged tree's copies, overwrites, deletions, references and inheritance, in hc-gen's order. */
export function expand({ root, forms }: Merged, faults: Fault[]): void {
  new Expansion(root, faults).run(forms);
}

const STOPS = 'hc-gen stops the build';

class Expansion {
  private readonly root: HcsNode;
  private readonly faults: Fault[];
  private budget = LIMITS.members;
  private misses = 0;

  constructor(root: HcsNode, faults: Fault[]) {
    this.root = root;
    this.faults = faults;
  }

  run(forms: Merged['forms']): void {
    if (forms.has('copy') || forms.has('overwrite'))
      upward(this.root, (member) => {
        if (member.type === 'node' && (member.kind === 'copy' || member.kind === 'overwrite')) this.copy(member);
      });
    if (forms.has('delete'))
      upward(this.root, (member) => {
        if ((member.type === 'node' ? member.kind : member.value.type) === 'delete') detach(member);
      });
    if (forms.has('reference'))
      upward(this.root, (member) => {
        if (member.type === 'attribute') this.refer(member);
      });
    this.inherit(this.root);
    this.inspect(this.root);
  }

  private copy(node: HcsNode): void {
    const source = this.targetOf(node);
    if (!source) return;
    const busy = firstUnsettled(source);
    if (busy) {
      const message = `${quote(source.name)} cannot be copied or overwritten while ${pathOf(busy)} inherits, copies or is deleted`;
      const help = 'Name a plain node or a template, or inherit from it with "::".';
      this.refuse('hcs-target', node.target?.place ?? node.place, `${message}: ${STOPS}`, help);
      node.isPartial = true;
    } else if (node.kind === 'copy') {
      node.kind = 'plain';
      this.fill(node, source, { how: 'copy', place: node.place, from: source });
    } else {
      this.fill(source, node, { how: 'overwrite', place: node.place, from: node });
      detach(node);
    }
  }

  private inherit(node: HcsNode): void {
    const source = node.kind === 'inherit' ? this.targetOf(node) : undefined;
    if (source) this.fill(node, source, { how: 'inherit', place: node.place, from: source });
    node.nodes.forEach((each) => {
      this.inherit(each);
    });
  }

  private targetOf(node: HcsNode): HcsNode | undefined {
    if (!node.target) return undefined;
    const { path, place } = node.target;
    const found = this.find(node, path, place);
    if (found === node && node.kind === 'inherit') return undefined;
    if (found && !isWithin(node, found)) return found;
    if (found) {
      const outcome = node.kind === 'inherit' ? 'hc-gen never ends' : STOPS;
      this.refuse('hcs-target', place, `${quote(path)} holds this very node: ${outcome}`, 'Name another node.');
    }
    node.isPartial = true;
    return undefined;
  }

  private find({ parent }: Member, path: string, place: Place): HcsNode | undefined {
    const found = path.includes('.') ? memberAt(this.root, path) : child(parent, path);
    if (found?.type === 'node') return found;
    // Inside a node that lacks its own template, this is only an echo of that fault.
    for (let above = parent; above; above = above.parent) if (above.isPartial) return undefined;
    if (++this.misses > LIMITS.faults) return undefined;
    const meant = nearest(path, [...(parent?.nodes.keys() ?? [])]);
    const help = meant ? `Did you mean "${meant}"?` : 'Name a sibling, or give the whole path from "root.".';
    this.refuse('hcs-target', place, `there is no node ${quote(path)} here: ${STOPS}`, help);
    return undefined;
  }

  /** Gives `node` what it lacks of `source`, and when overwriting, the values of what it has too. */
  private fill(node: HcsNode, source: HcsNode, step: Step, depth = depthOf(node)): void {
    if (depth > LIMITS.nesting) {
      const message = `nodes grow more than ${LIMITS.nesting} deep, as they do when hc-gen never ends`;
      throw new Stop('hcs-limit', step.place, message, 'Look for nodes that inherit from each other.');
    }
    if (source.isPartial) node.isPartial = true;
    if (step.how === 'inherit') node.templates = [...(node.templates ?? []), source];
    Array.from(source.members.values()).forEach((member) => {
      if (--this.budget < 0) throw tooMany(step.place);
      let own = node.members.get(keyOf(member));
      if (!own) {
        own = copyOf(member, node, step);
        attach(own);
      } else if (own.type === 'attribute' && member.type === 'attribute' && step.how === 'overwrite') {
        this.overwrite(own, member);
      }
      if (own.type === 'node' && member.type === 'node') this.fill(own, member, step, depth + 1);
    });
  }

  private overwrite(old: HcsAttribute, { name, value, place, parent }: HcsAttribute): void {
    const reopen = `To replace it, reopen ${pathOf(old.parent)} in a later file instead of using ":&".`;
    if (old.value.type !== value.type) {
      const message = `":&" cannot change ${quote(name)} from ${old.value.type} to ${value.type}: ${STOPS}`;
      this.refuse('hcs-overwrite', place, message, reopen);
      return;
    }
    if (old.value.type === 'array' && value.type === 'array' && old.value.items.length + value.items.length > 0) {
      const outcome = value.items.length > 0 ? 'hc-gen never ends' : 'hc-gen writes a corrupt blob';
      this.refuse('hcs-overwrite', place, `":&" overwrites the array ${quote(name)}: ${outcome}`, reopen);
      return;
    }
    if (old.value.type === 'number' && value.type === 'number') {
      const { bits } = old.value;
      const kept = BigInt.asUintN(bits, value.value);
      if (kept !== value.value) {
        const message = `":&" keeps the ${bits} bits of the old ${quote(name)}: drivers get ${kept}, not ${value.text}`;
        this.faults.push({ kind: 'hcs-overwrite', effect: 'misread', place: value.place, message, help: reopen });
      }
      value = { ...value, bits, value: kept, text: kept === value.value ? value.text : String(kept) };
    }
    Object.assign(old, { value, place, last: { how: 'overwrite', place, value, from: parent, before: old.last } });
  }

  private refer(member: HcsAttribute): void {
    if (member.value.type !== 'reference') return;
    const { target, place } = member.value;
    const node = this.find(member, target, place);
    if (node && isHidden(node) && (node.kind === 'template' || !isHidden(member.parent))) {
      const message = `${quote(target)} is a template or inside one, and is not compiled: hc-gen fails`;
      this.refuse('hcs-target', place, message, 'Refer to a real node.');
    }
    member.value = { ...member.value, node };
  }

  /** What shows only when everything is in place. */
  private inspect(node: HcsNode): void {
    node.members.forEach((member) => {
      if (member.type === 'attribute') {
        if (member.value.type === 'reference' || member.value.type === 'array') this.inspectValue(member);
        return;
      }
      this.inspect(member);
      const twin = node.members.get(member.name);
      if (!twin) return;
      const message = `${quote(twin.name)} is an attribute here and a node at ${nameOf(member.place)}: ${STOPS}`;
      this.refuse('hcs-duplicate', twin.place, message, 'Rename one of the two.');
    });
  }

  private inspectValue({ name, value, parent, place, last }: HcsAttribute): void {
    if (value.type === 'reference' && last.how === 'inherit' && !isHidden(parent)) {
      const message = `${quote(parent.name)} inherits the reference ${quote(name)}: hc-gen crashes`;
      this.refuse('hcs-target', last.place, message, `Write "${name} = &...;" in this node itself.`);
    }
    if (value.type === 'array' && value.items.length > 0xffff) {
      const message = `${quote(name)} has more than 65535 values: hc-gen writes a corrupt blob`;
      this.refuse('hcs-limit', place, message, 'Split the array.');
    }
  }

  private refuse(kind: FaultKind, place: Place, message: string, help: string): void {
    this.faults.push(refusal(kind, place, message, help));
  }
}

/** A member for another parent, without what is below it. */
function copyOf(member: Member, parent: HcsNode, { how, place, from }: Step): Member {
  const last = { how, place, from, before: member.last };
  if (member.type === 'node') return { ...member, members: new Map(), nodes: new Map(), parent, last };
  // hc-gen copies a reference without what it points to.
  const value = member.value.type === 'reference' ? { ...member.value, node: undefined } : member.value;
  return { type: 'attribute', name: member.name, value, place: member.place, parent, last };
}

function upward(node: HcsNode, visit: (member: Member) => void): void {
  node.members.forEach((member) => {
    if (member.type === 'node') upward(member, visit);
    visit(member);
  });
}

function firstUnsettled(node: HcsNode): HcsNode | undefined {
  if (node.kind !== 'plain' && node.kind !== 'template') return node;
  for (const each of node.nodes.values()) {
    const found = firstUnsettled(each);
    if (found) return found;
  }
  return undefined;
}

function isWithin(node: HcsNode | undefined, outer: HcsNode): boolean {
  return node !== undefined && (node === outer || isWithin(node.parent, outer));
}

function isHidden(node: HcsNode | undefined): boolean {
  return node !== undefined && (node.kind === 'template' || isHidden(node.parent));
}

function depthOf(node: HcsNode | undefined): number {
  return node ? depthOf(node.parent) + 1 : 0;
}
