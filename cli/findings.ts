import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { styleText } from 'node:util';
import { asFinding } from '../lib/check/check.js';
import type { Located } from '../lib/check/report.js';
import { RULE_NAMES, RULES, type Severity } from '../lib/check/rules.js';
import { decode, type Place } from '../lib/text.js';

const COLOURS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;
const WIDEST = 160;
// East Asian characters take two columns of a terminal.
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/g;

/** One finding for a person: a line that editors can open, the code, and the remedy. */
export function asText(located: Located, colour: boolean): string {
  const { rule, severity, file, line, column, message, help } = asFinding(located);
  const paint = (text: string) => (colour ? styleText(COLOURS[severity], text) : text);
  const head = `${file}:${line}:${column}: ${paint(severity)}: ${message} [${rule}]`;
  return [head, ...frame(located.place, paint), `  ${help}`].map(printable).join('\n');
}

function frame({ file, start, end }: Place, paint: (text: string) => string): string[] {
  const { line, column } = file.position(start);
  const from = column > WIDEST - 40 ? column - 40 : 0;
  const code = (file.line(line) ?? '')
    .slice(from, from + WIDEST)
    .replace(/\p{Cc}/gu, (each) => (each === '\t' ? each : ' '));
  const blank = (text: string) => text.replace(WIDE, '  ').replace(/[^\t]/g, ' ');
  const before = code.slice(0, column - 1 - from);
  const marked = code.slice(
    before.length,
    before.length + decode(file.raw.slice(start, Math.min(end, start + WIDEST))).length,
  );
  const gutter = String(line).padStart(5);
  return [`${gutter} | ${code}`, `${blank(gutter)} | ${blank(before)}${paint('^'.repeat(blank(marked).length || 1))}`];
}

// A message quotes the user's text, which must not break its line.
function printable(text: string): string {
  return text.replace(/[\r\n]/g, ' ');
}

/** Such as `1 error, 2 warnings, 0 notes`. */
export function summary(findings: readonly Located[]): string {
  const count = (severity: Severity) => findings.filter((each) => each.severity === severity).length;
  return (['error', 'warning', 'note'] as const)
    .map((each) => `${count(each)} ${each}${count(each) === 1 ? '' : 's'}`)
    .join(', ');
}

/** A SARIF 2.1.0 log. */
export function asSarif(findings: readonly Located[], version: string): object {
  const rules = RULE_NAMES.map((id) => ({
    id,
    shortDescription: { text: RULES[id][1] },
    defaultConfiguration: { level: RULES[id][0] },
  }));
  const results = findings.map(asFinding).map(({ rule, severity, file, line, column, message, help }) => {
    const uri = path.isAbsolute(file)
      ? pathToFileURL(file).href
      : file.split(path.sep).map(encodeURIComponent).join('/');
    return {
      ruleId: rule,
      ruleIndex: RULE_NAMES.indexOf(rule),
      level: severity,
      message: { text: `${message}. ${help}` },
      locations: [
        { physicalLocation: { artifactLocation: { uri }, region: { startLine: line, startColumn: column } } },
      ],
    };
  });
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'hdf', version, rules } }, columnKind: 'utf16CodeUnits', results }],
  };
}
