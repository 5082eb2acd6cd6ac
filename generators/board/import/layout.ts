import type { Fact } from '../../../lib/devicetree/facts.js';
import type { DtNode } from '../../../lib/devicetree/tree.js';
import type { Device, Draft } from './draft.js';
import { asYaml, comment, commentedOut, oneLine, printFacts } from './print.js';

const HEADING = `Beside each value is the node that it comes from. What the tree does not say is commented out with the reason,
and is among the steps at the end, which go into the port's checklist.`;

/** The text of a draft. */
export function printDraft(draft: Draft): string {
  const sections = [...new Set(draft.facts.map(({ key }) => key.split('.')[0]))];
  const steps = stepsOf(draft);
  const blocks = [
    [...comment(`Imported from the device tree of "${draft.title}".`), ...comment(HEADING)],
    ...sections.map((name) => printFacts(draft.facts.filter(({ key }) => key.split('.')[0] === name))),
    ...draft.devices.map((device, index) => [...(index === 0 ? ['devices:'] : []), ...printDevice(device)]),
    steps.length > 0 ? ['steps:', ...steps.map((step) => `  - ${asYaml(step)}`)] : [],
    draft.unused.length > 0 ? [...comment('Enabled nodes that were not used:'), ...comment(summary(draft.unused))] : [],
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

function printDevice({ kind, name, nodes: [node], facts, omitted }: Device): string[] {
  const own: Fact[] = [{ key: 'kind', value: kind, from: node.path }, { key: 'name', value: name }, ...facts];
  const lines = printFacts(own.map((fact) => ({ ...fact, key: `0.${fact.key}` }))).map((line) => `  ${line}`);
  return omitted === undefined
    ? lines
    : [...comment(`Left out: ${omitted}.`, '  '), ...lines.map((line) => commentedOut(line, '  '))];
}

/** Each question once, after the devices that it is about. */
export function stepsOf({ facts, devices, warnings }: Draft): string[] {
  const subjects = new Map<string, string[]>(facts.flatMap(({ question }) => (question ? [[question, []]] : [])));
  for (const { key = '', message, help } of warnings) subjects.set(`\`${key}\`: ${message}. ${help}`, []);
  for (const { name, omitted, facts: own, questions = [] } of devices) {
    const all =
      omitted === undefined
        ? [...own.flatMap(({ question }) => question ?? []), ...questions]
        : [`The import left it out: ${omitted}. Unless you add it, it is Linux's alone.`];
    for (const question of all) subjects.set(question, [...(subjects.get(question) ?? []), `\`${name}\``]);
  }
  return [
    ...new Set(
      [...subjects].map(([question, names]) =>
        oneLine(names.length > 0 ? `${names.join(', ')}: ${question}` : question),
      ),
    ),
  ];
}

/** How many nodes there are of each name. */
function summary(nodes: readonly DtNode[]): string {
  const counts = new Map<string, number>();
  for (const node of nodes) {
    // Boards give each of these a name of its own.
    const name = /^(regulator|fixed)-/.test(node.compatible[0] ?? '')
      ? (node.compatible[0] ?? '')
      : node.stem.replace(/[-_]?\d+$/, '') || node.stem;
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return [...counts]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, count]) => (count > 1 ? `${name} (${count})` : name))
    .join(', ');
}
