import path from 'node:path';
import type { ExitStatus } from '../generators/board/exit.js';
import { outputOf } from '../generators/board/output.js';
import type { Terminal } from '../generators/board/terminal.js';
import { asFinding, type CheckOptions, checkPath, chooseRelease, shownPath } from '../lib/check/check.js';
import { InputError, suggest } from '../lib/errors.js';
import { HcsReader } from '../lib/hcs/reader.js';
import { type HcsNode, type Member, memberAt, pathOf, visible } from '../lib/hcs/tree.js';
import { asHcs, asJson, history, valueAsHcs, valueAsJson } from '../lib/hcs/view.js';
import { findRoot } from '../lib/tree.js';
import { asSarif, asText, summary } from './findings.js';
import { withProgress } from './progress.js';

/** `hdf check`. */
export function check(
  terminal: Terminal,
  target: string,
  options: CheckOptions & { format: string },
  version: string,
): ExitStatus {
  const findings = withProgress(outputOf('stderr'), (visit) => checkPath(target, options, visit));
  if (options.format === 'text') {
    for (const finding of findings) terminal.print(`${asText(finding, terminal.colour)}\n`);
    terminal.say(summary(findings));
  } else {
    const result = options.format === 'json' ? { findings: findings.map(asFinding) } : asSarif(findings, version);
    terminal.print(JSON.stringify(result, null, 2));
  }
  return findings.some(({ severity }) => severity === 'error') ? 1 : 0;
}

export interface HcsOptions {
  format: string;
  explain?: string;
  release?: string;
}

/** `hdf hcs`. */
export function hcs(terminal: Terminal, file: string, { format, explain, release }: HcsOptions): ExitStatus {
  const hasEscapes = chooseRelease(release, findRoot(path.dirname(file)))?.hcsEscapes;
  const { root, faults } = new HcsReader(hasEscapes).resolve(file);
  for (const { kind, effect, ...fault } of faults)
    terminal.say(
      `${asText({ ...fault, rule: kind, severity: effect === 'refused' ? 'error' : 'warning' }, terminal.colour)}\n`,
    );
  if (!root || faults.some(({ effect }) => effect === 'refused')) return 2;
  if (explain !== undefined) terminal.print(explanation(find(root, explain), format));
  else terminal.print(format === 'json' ? asJson(root) : asHcs(root));
  return 0;
}

function find(root: HcsNode, written: string): Member {
  const names = written
    .replace(/^root(\.|$)/, '')
    .split('.')
    .filter(Boolean);
  return names.reduce<Member>((above, name) => {
    const member = memberAt(root, `${pathOf(above)}.${name}`);
    if (member) return member;
    const known = above.type === 'node' ? visible(above).map((each) => each.name) : [];
    const help = known.length > 0 ? suggest(name, known) : `Ask for ${pathOf(above)} itself.`;
    throw new InputError({ message: `${pathOf(above)} has no member "${name}"`, help });
  }, root);
}

function explanation(member: Member, format: string): string {
  const steps = history(member).map(({ step: { place }, text }) => ({
    file: shownPath(place.file.path),
    ...place.file.position(place.start),
    message: text,
  }));
  if (format === 'json') {
    const value = member.type === 'attribute' ? valueAsJson(member.value) : asJson(member, '  ');
    const list = JSON.stringify(steps, null, 2).replaceAll('\n', '\n  ');
    return `{\n  "path": ${JSON.stringify(pathOf(member))},\n  "value": ${value},\n  "steps": ${list}\n}`;
  }
  const head = member.type === 'attribute' ? `${pathOf(member)} = ${valueAsHcs(member.value)}` : pathOf(member);
  return [head, ...steps.map(({ file, line, column, message }) => `  ${file}:${line}:${column}: ${message}`)].join(
    '\n',
  );
}
