import { distance } from 'fastest-levenshtein';
import { letters } from '../errors.js';
import { attribute, descendants, type HcsAttribute, type HcsNode } from '../hcs/tree.js';
import { remembering } from '../memory.js';
import { quote } from '../text.js';
import type { Tree } from './hosts.js';

const NODE = ['policy', 'priority', 'preload', 'permission', 'moduleName', 'serviceName', 'deviceMatchAttr'];
const HOST = ['hostName', 'priority', 'uid', 'gid', 'caps', 'critical', 'sandbox', 'processPriority', 'threadPriority'];
const MOST_CANDIDATES = 200;

const plain = (name: string) => name.toLowerCase().replaceAll('_', '');
const digits = (name: string) => name.replace(/\D/g, '');

/** The one of `known` that `word` is a slip for. It is stricter than a suggestion, because it makes a finding. */
export function slipFor(word: string, known: readonly string[]): string | undefined {
  const typed = plain(word);
  return known.find((each) => {
    const meant = plain(each);
    if (each === word || Math.abs(meant.length - typed.length) > 1 || digits(each) !== digits(word)) return false;
    const edits = distance(typed, meant);
    return edits === 0 || (each.length >= 6 && (edits === 1 || (edits === 2 && letters(typed) === letters(meant))));
  });
}

/** Attributes that nothing reads. hc-gen compares no node with its template. */
export function checkSpelling({ root, report }: Tree, manager: HcsNode | undefined): void {
  // Sibling nodes repeat each other's names.
  const slipsAmong = remembering((names: string) => {
    const candidates = names.split(' ').filter(Boolean);
    return remembering((word: string) => slipFor(word, candidates));
  });
  for (const node of descendants(root)) {
    const isDeviceNode = manager !== undefined && node.parent?.parent?.parent === manager;
    const known = isDeviceNode ? NODE : manager !== undefined && node.parent === manager ? HOST : undefined;
    const unknown: HcsAttribute[] = [];
    const defaults: string[] = [];
    node.members.forEach((member) => {
      if (member.type === 'node') return;
      if (member.last.how !== 'inherit') {
        if (!(known?.includes(member.name) ?? isInTemplate(node, member.name))) unknown.push(member);
      } else if (defaults.length < MOST_CANDIDATES) defaults.push(member.name);
    });
    if (unknown.length === 0) continue;
    // A slip leaves the right name absent, or with its default.
    const isUnset = (name: string) => (attribute(node, name)?.last.how ?? 'inherit') === 'inherit';
    const slipOf = slipsAmong((known ?? ['match_attr']).filter(isUnset).concat(defaults).join(' '));

    for (const { name, place } of unknown) {
      const meant = slipOf(name);
      if (meant) {
        const message = `${quote(name)} is not "${meant}", which is left ${defaults.includes(meant) ? 'at its default' : 'unset'}`;
        report.add('misspelt-attribute', place, message, `Write "${meant}".`);
      } else if (isDeviceNode && name !== 'match_attr') {
        const message = `HDF does not read ${quote(name)} from a device node, and gives it to no driver`;
        report.add(
          'misspelt-attribute',
          place,
          message,
          `Use one of ${NODE.join(', ')}, or move it to the driver's own node.`,
        );
      }
    }
  }
}

function isInTemplate(node: HcsNode, name: string): boolean {
  return node.templates?.some((template) => template.members.has(name)) ?? false;
}
