import { nearest } from '../../errors.js';
import { attribute, child, type HcsNode, visible } from '../../hcs/tree.js';
import type { Value } from '../../hcs/value.js';
import { valueAsHcs } from '../../hcs/view.js';
import { quote, toRaw } from '../../text.js';
import { isUnsure, type Tree } from '../hosts.js';
import type { Rule, Severity } from '../rules.js';

type Bits = 8 | 16 | 32 | 64;

/** What a model's parser reads: a string, a number of some width, an array of at least so many, or a child node. */
export interface Needs {
  [name: string]: 'string' | Bits | readonly [Bits, least: number] | Needs;
}

/** The same need for each of several names. */
export function each(names: string, need: Needs[string]): Needs {
  return Object.fromEntries(names.split(' ').map((name) => [name, need]));
}

/** Reports what a parser would miss in a node. `outcome` says what happens then. */
export function checkNeeds(
  node: HcsNode | undefined,
  needs: Needs,
  tree: Tree,
  rule: Rule,
  outcome: string,
  severity?: Severity,
): void {
  if (!node) return;
  for (const [name, need] of Object.entries(needs)) {
    const member = isNode(need) ? child(node, name) : attribute(node, name);
    if (member?.type === 'node' && isNode(need)) checkNeeds(member, need, tree, rule, outcome, severity);
    else if (member?.type === 'attribute' && !isNode(need)) {
      if (fits(member.value, need)) continue;
      const quoted = quote(toRaw(valueAsHcs(member.value)));
      const shown = quoted.slice(1, -1).replaceAll('\\"', '"');
      const message = `${name} is read as ${inWords(need)}, and is ${shown}: ${outcome}`;
      tree.report.add(rule, member.value.place, message, `Give ${inWords(need)}.`, severity);
    } else if (tree.isComplete && !isUnsure(node)) {
      const others = visible(node).filter((other) => !Object.hasOwn(needs, other.name));
      const slip = nearest(
        name,
        others.map((other) => other.name),
      );
      const what = isNode(need) ? 'node' : 'attribute';
      const help = slip
        ? `If "${slip}" is meant for it, rename that.`
        : `Add it${isNode(need) ? '' : `, as ${inWords(need)}`}.`;
      tree.report.add(rule, node.place, `${quote(node.name)} has no ${what} "${name}": ${outcome}`, help, severity);
    }
  }
}

function isNode(need: Needs[string]): need is Needs {
  return typeof need === 'object' && !Array.isArray(need);
}

function fits(value: Value, need: Exclude<Needs[string], Needs>): boolean {
  if (need === 'string') return value.type === 'string';
  if (typeof need === 'number') return value.type === 'number' && value.bits <= need;
  const [bits, least] = need;
  return value.type === 'array' && value.items.length >= least && value.items.every((item) => fits(item, bits));
}

function inWords(need: Exclude<Needs[string], Needs>): string {
  if (need === 'string') return 'a string';
  if (typeof need === 'number') return `a number of up to ${need} bits`;
  return `an array of ${need[1]} or more numbers of up to ${need[0]} bits`;
}
