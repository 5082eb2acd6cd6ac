import path from 'node:path';
import { decode, type Place } from '../text.js';
import { type Member, pathOf, type Step, visible } from './tree.js';
import type { HcsNumber, Value } from './value.js';

/** A place for a message: the file's own name and the line. */
export function nameOf({ file, start }: Place): string {
  return `${path.basename(file.path)}:${file.position(start).line}`;
}

/** A resolved member as HCS that compiles to the same values. */
export function asHcs(member: Member, indent = ''): string {
  if (member.type === 'attribute') return `${indent}${member.name} = ${valueAsHcs(member.value)};`;
  const lines = visible(member).map((each) => `${asHcs(each, `${indent}    `)}\n`);
  return `${indent}${member.name} {\n${lines.join('')}${indent}}`;
}

/** A resolved member as JSON. Written by hand because `JSON.stringify` has no 64-bit integers. */
export function asJson(member: Member, indent = ''): string {
  if (member.type === 'attribute') return valueAsJson(member.value);
  const inner = `${indent}  `;
  const lines = visible(member).map((each) => `${inner}${JSON.stringify(each.name)}: ${asJson(each, inner)}`);
  return lines.length === 0 ? '{}' : `{\n${lines.join(',\n')}\n${indent}}`;
}

export function valueAsHcs(value: Value): string {
  switch (value.type) {
    case 'number':
      return numberAsHcs(value);
    case 'string':
      return `"${decode(value.value).replaceAll('"', '\\"')}"`;
    case 'array':
      return `[${value.items.map(valueAsHcs).join(', ')}]`;
    case 'reference':
      return `&${value.node ? pathOf(value.node) : value.target}`;
    case 'delete':
      return 'delete';
  }
}

export function valueAsJson(value: Value): string {
  switch (value.type) {
    case 'number':
      return String(value.value);
    case 'string':
      return JSON.stringify(decode(value.value));
    case 'array':
      return `[${value.items.map(valueAsJson).join(', ')}]`;
    case 'reference':
      return `{ "$ref": ${JSON.stringify(valueAsHcs(value).slice(1))} }`;
    case 'delete':
      return 'null';
  }
}

// The author's spelling stays unless it misleads: a mode is clearest in octal, and a register in hexadecimal.
function numberAsHcs({ text, value }: HcsNumber): string {
  return /^(0[xX][\da-fA-F]+|0b[01]+|0[0-7]*|true|false)$/.test(text) ? text : String(BigInt.asIntN(64, value));
}

/** What happened to a member, from first to last, each step with a sentence. */
export function history(member: Member): { step: Step; text: string }[] {
  const steps: Step[] = [];
  for (let step: Step | undefined = member.last; step; step = step.before) steps.push(step);
  return steps.reverse().map((step) => {
    const value = step.value ? valueAsHcs(step.value) : '';
    const from = step.from ? pathOf(step.from) : '';
    const text = {
      set: step.before ? `replaced with ${value}` : `set to ${value}`,
      open: step.before ? 'reopened' : 'opened',
      copy: `copied from ${from}`,
      overwrite: step.value ? `overwritten with ${value} by ${from}` : `moved here from ${from}`,
      inherit: `inherited from ${from}`,
    }[step.how];
    return { step, text };
  });
}
