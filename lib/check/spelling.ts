import { distance } from 'fastest-levenshtein';
import { descendants, type HcsAttribute, type HcsNode, visible } from '../hcs/tree.js';
import { quote } from '../text.js';
import type { Tree } from './hosts.js';

const NODE = ['policy', 'priority', 'preload', 'permission', 'moduleName', 'serviceName', 'deviceMatchAttr'];
const HOST = ['hostName', 'priority', 'uid', 'gid', 'caps', 'critical', 'sandbox', 'processPriority', 'threadPriority'];
const MOST_CANDIDATES = 200;

const plain = (name: string) => name.toLowerCase().replaceAll('_', '');
const digits = (name: string) => name.replace(/\D/g, '');
const letters = (name: string) => plain(name).split('').sort().join('');
const isInherited = ({ last }: HcsAttribute) => last.how === 'inherit';

/** The one of `known` that `word` is a slip for. It is stricter than a suggestion, because it makes a finding. */
export function slipFor(word: string, known: readonly string[]): string | undefined {
  const typed = plain(word);
  return known.find((each) => {
    const meant = plain(each);
    if (each === word || Math.abs(meant.length - typed.length) > 1 || digits(each) !== digits(word)) return false;
    const edits = distance(typed, meant);
    return edits === 0 || (each.length >= 6 && (edits === 1 || (edits === 2 && letters(word) === letters(each))));
  });
}

/** Attributes that nothing reads. hc-gen compares no node with its template. */
export function checkSpelling({ root, report }: Tree, manager: HcsNode | undefined): void {
  for (const node of descendants(root)) {
    const isDeviceNode = manager !== undefined && node.parent?.parent?.parent === manager;
    const known = isDeviceNode ? NODE : manager !== undefined && node.parent === manager ? HOST : undefined;
    const attributes = visible(node).filter((member) => member.type === 'attribute');
    const unknown = attributes.filter(
      (each) => !isInherited(each) && !(known?.includes(each.name) ?? isInTemplate(node, each.name)),
    );
    if (unknown.length === 0) continue;
    const defaults = attributes
      .filter(isInherited)
      .slice(0, MOST_CANDIDATES)
      .map(({ name }) => name);
    // A slip leaves the right name absent, or with its default.
    const isUnset = (name: string) => !attributes.some((each) => each.name === name && !isInherited(each));
    const candidates = [...(known ?? ['match_attr']).filter(isUnset), ...defaults];

    for (const { name, place } of unknown) {
      const meant = slipFor(name, candidates);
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
