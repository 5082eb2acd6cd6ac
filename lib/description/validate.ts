import { distance } from 'fastest-levenshtein';
import type * as z from 'zod';
import { type KeyPath, type KeyProblem, letters, nearest, REQUIRED, suggest } from '../errors.js';
import { hex } from '../names.js';
import { UNCOMPILED } from '../parsing.js';
import {
  asTyped,
  expected,
  HEXADECIMAL,
  isMapping,
  memberShape,
  narrow,
  type Shape,
  shapeAt,
  valueAt,
} from './shape.js';

/** Either the valid value, with its defaults, or everything that is wrong with it. */
export type Validated<T> = { value: T; problems?: undefined } | { value?: undefined; problems: KeyProblem[] };

/** Checks data whose scalars are still text. `shape` is the JSON Schema of `schema`. */
export function validate<T>(schema: z.ZodType<T>, shape: Shape, text: unknown): Validated<T> {
  const data = convert(shape, text);
  const result = schema.safeParse(data, UNCOMPILED);
  if (result.success) return { value: result.data };
  const { issues } = result.error;
  const problems = issues.flatMap((issue) => explain(issue, shape, data));
  const reported = new Set(issues.flatMap((issue) => meantKeys(issue, shape, data)));
  // One problem per key is enough.
  return { problems: problems.filter(({ path }) => !reported.has(path.join()) && reported.add(path.join())) };
}

// A misspelt key already explains why the right one is missing.
function meantKeys(issue: z.core.$ZodIssue, root: Shape, data: unknown): string[] {
  if (issue.code !== 'unrecognized_keys') return [];
  const path = issue.path as KeyPath;
  const known = Object.keys(shapeAt(root, data, path)?.properties ?? {});
  const meant = issue.keys.map((key) => [...path, nearest(key, known) ?? '']);
  return meant.filter((key) => valueAt(data, key) === undefined).map(String);
}

/** Gives each scalar the type that its setting takes. What does not convert is left for the schema to refuse. */
export function convert(outer: Shape | undefined, value: unknown): unknown {
  if (!outer) return value;
  const shape = narrow(outer, value);
  if (Array.isArray(value)) return value.map((item) => convert(shape.items, item));
  if (isMapping(value)) {
    // A known key with nothing after it counts as left out.
    const entries = Object.entries(value).filter(([key, member]) => member !== null || !shape.properties?.[key]);
    return Object.fromEntries(entries.map(([key, member]) => [key, convert(memberShape(shape, key), member)]));
  }
  return typeof value === 'string' ? convertScalar(shape, value.trim()) : value;
}

function convertScalar(shape: Shape, text: string): unknown {
  const types = [shape, ...(shape.anyOf ?? [])].flatMap((option) => option.type ?? []);
  // Where text is allowed too, only what converts back to the same text is converted.
  const [number, yes, no] =
    types.includes('string') && shape.$comment !== HEXADECIMAL
      ? [/^(0|[1-9]\d{0,8})$/, /^true$/, /^false$/]
      : [/^(-?\d+|0x[\da-f]+)$/i, /^(true|yes|on)$/i, /^(false|no|off)$/i];
  // 010 in a register table may be octal, decimal or hexadecimal without its 0x.
  if (shape.$comment === HEXADECIMAL && /^0\d/.test(text)) return text;
  if ((types.includes('integer') || types.includes('number')) && number.test(text)) {
    if (Number.isSafeInteger(Number(text))) return Number(text);
    // A number would round it.
    return shape.$comment === HEXADECIMAL && !text.startsWith('-') ? hex(BigInt(text)) : text;
  }
  if (types.includes('boolean') && (yes.test(text) || no.test(text))) return yes.test(text);
  return (
    (shape.enum ?? (typeof shape.const === 'string' ? [shape.const] : [])).find(
      (choice) => choice.toLowerCase() === text.toLowerCase().replace(/\s+/g, ' '),
    ) ?? text
  );
}

function explain(issue: z.core.$ZodIssue, root: Shape, data: unknown): KeyProblem[] {
  const path = issue.path as KeyPath;
  const shape = shapeAt(root, data, path) ?? {};
  const value = valueAt(data, path);
  if (issue.code === 'unrecognized_keys') {
    const known = Object.keys(shape.properties ?? {});
    // A key with no value and no likeness to a known one is usually the rest of a value that YAML ended at a comma.
    const help = (key: string) =>
      valueAt(value, [key]) === null && !nearest(key, known)
        ? 'Remove it. If it is part of the value before it, put quotes around that value.'
        : suggest(key, known);
    return issue.keys.map((key) => ({ path: [...path, key], message: 'unknown key', help: help(key) }));
  }
  if (issue.code === 'invalid_key') {
    return [{ path, message: 'this name is not allowed', help: issue.issues[0]?.message ?? issue.message }];
  }
  const example = shape.examples ? `, such as ${asTyped(shape.examples[0], shape)}` : '';
  // Without its kind, the other keys of a device are not looked at.
  const mistyped = path.at(-1) === 'kind' && value === undefined && keyLikeKind(valueAt(data, path.slice(0, -1)));
  if (mistyped) return [{ path: path.with(-1, mistyped), message: 'unknown key', help: suggest(mistyped, ['kind']) }];
  if (value === undefined || value === null) {
    const message = path.length === 0 ? 'the description is empty' : REQUIRED;
    return [{ path, message, help: `Give ${expected(shape)}${example}.` }];
  }
  const cause: unknown = issue.code === 'custom' ? issue.params?.cause : undefined;
  const message = typeof cause === 'string' ? cause : `${inWords(value, shape)} is not allowed`;
  // Patterns and refinements carry their own remedy; the other limits can be read from the shape.
  if (issue.code === 'invalid_format' || issue.code === 'custom') return [{ path, message, help: issue.message }];
  if (shape.enum && typeof value === 'string') return [{ path, message, help: suggest(value, shape.enum) }];
  if (issue.code === 'too_small' && Array.isArray(value)) return [{ path, message, help: 'Give at least one entry.' }];
  if (issue.code === 'too_big' && Array.isArray(value))
    return [{ path, message, help: `Give at most ${shape.maxItems ?? 0} entries.` }];
  return [{ path, message, help: `Use ${expected(shape)}${example}.` }];
}

// Stricter than `nearest`, to which "pin" is a slip for "kind".
function keyLikeKind(device: unknown): string | undefined {
  const isSlip = (key: string) => distance(key, 'kind') <= 1 || letters(key) === letters('kind');
  return Object.keys(isMapping(device) ? device : {}).find((key) => key !== 'kind' && isSlip(key.toLowerCase()));
}

function inWords(value: unknown, shape: Shape): string {
  if (typeof value === 'number') return asTyped(value, shape);
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : 'this list';
  return isMapping(value) ? 'a mapping' : JSON.stringify(value);
}
