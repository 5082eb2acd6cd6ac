import { stringify } from 'yaml';
import type { Fact, Value } from '../../../lib/devicetree/facts.js';

/** A key with what is below it. */
interface Branch {
  fact?: Fact;
  members: Map<string, Branch>;
}

const WIDTH = 120;

/** Text from a device tree, fit for one line. */
export const oneLine = (text: string) => text.replace(/[\p{C}\u2028\u2029]+/gu, ' ').trim();

/** A text as comment lines. */
export function comment(text: string, indent = ''): string[] {
  const lines = oneLine(text).match(new RegExp(String.raw`\S.{0,${WIDTH - 3 - indent.length}}(?= |$)|\S+`, 'g')) ?? [];
  return lines.map((line) => `${indent}# ${line}`);
}

/** A value as YAML, on one line. Every scalar is read as text, so a number needs no quotes to stay what it is. */
export function asYaml(value: Value): string {
  if (typeof value === 'object') return `[${value.map(asYaml).join(', ')}]`;
  // To set up the printer for each number and name would take longer than the rest.
  if (/^(?!null$)\w[\w./-]*$/i.test(String(value))) return String(value);
  return stringify(oneLine(String(value)), { schema: 'failsafe', customTags: ['null'], lineWidth: 0 }).trimEnd();
}

const isOff = ({ fact, members }: Branch): boolean =>
  fact ? fact.omitted !== undefined : [...members.values()].every(isOff);

/** Puts a `#` where removing it and one space makes the line valid again. */
export function commentedOut(line: string, indent = ''): string {
  return `${indent}# ${line.slice(indent.length)}`;
}

/** Facts as YAML, each with its source beside it. */
export function printFacts(facts: readonly Fact[]): string[] {
  const root: Branch = { members: new Map() };
  for (const fact of facts) {
    const leaf = fact.key.split('.').reduce((branch, name) => {
      const member = branch.members.get(name) ?? { members: new Map<string, Branch>() };
      branch.members.set(name, member);
      return member;
    }, root);
    leaf.fact = fact;
  }
  return printMembers(root, false);
}

function printMembers({ members }: Branch, isInsideOff: boolean): string[] {
  return [...members].flatMap(([name, branch]) => {
    const lines = printBranch(name, branch, isInsideOff || isOff(branch));
    return isOff(branch) && !isInsideOff ? lines.map((line) => commentedOut(line)) : lines;
  });
}

function printBranch(name: string, branch: Branch, isInsideOff: boolean): string[] {
  const isEntry = /^\d+$/.test(name);
  const { fact } = branch;
  if (fact) {
    const note = oneLine([fact.from, fact.omitted].filter(Boolean).join(': '));
    const value = fact.value === undefined ? '' : ` ${asYaml(fact.value)}`;
    return [`${isEntry ? '-' : `${name}:`}${value}${note && ` # ${note}`}`];
  }
  const lines = printMembers(branch, isInsideOff);
  return isEntry
    ? lines.map((line, index) => (index === 0 ? '- ' : '  ') + line)
    : [`${name}:`, ...lines.map((line) => `  ${line}`)];
}
