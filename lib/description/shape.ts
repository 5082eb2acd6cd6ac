import * as z from 'zod';
import type { KeyPath } from '../errors.js';
import { hex } from '../names.js';

/** The part of JSON Schema that descriptions use. Prompts, `--set`, messages and help all read settings through it. */
export interface Shape {
  type?: string | string[];
  /** The interview's question. A setting without one is not asked for. */
  title?: string;
  description?: string;
  examples?: unknown[];
  default?: unknown;
  $comment?: string;
  const?: unknown;
  enum?: string[];
  pattern?: string;
  minimum?: number;
  maximum?: number;
  maxItems?: number;
  properties?: Record<string, Shape>;
  required?: string[];
  additionalProperties?: Shape | boolean;
  items?: Shape;
  /** Alternatives told apart by their `kind`. */
  oneOf?: Shape[];
  /** Alternative scalar types. */
  anyOf?: Shape[];
}

/** The `$comment` of a number that is shown in hexadecimal. */
export const HEXADECIMAL = 'hexadecimal';

/** What an address can be. */
export const ADDRESSES = '0x00 to 0xffffffffffffffff';

/** The JSON Schema of what a user may write. */
export function shapeOf(schema: z.ZodType): Shape {
  return z.toJSONSchema(schema, { io: 'input', target: 'draft-7' }) as Shape;
}

/** Tells a mapping from a list or a scalar. */
export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The `kind` that selects one alternative of a `oneOf`. */
export function kindOf(shape: Shape): string {
  return String(shape.properties?.kind?.const);
}

/** The `kind` that a mapping names, however it was typed. */
export function kindIn(value: unknown): string | undefined {
  return isMapping(value) && typeof value.kind === 'string' ? value.kind.trim().toLowerCase() : undefined;
}

/** Picks the alternative that `value` names. Without one, only `kind` itself is known. */
export function narrow(shape: Shape, value: unknown): Shape {
  if (!shape.oneOf) return shape;
  const kind = kindIn(value);
  return (
    shape.oneOf.find((option) => kindOf(option) === kind) ?? {
      type: 'object',
      properties: { kind: { type: 'string', enum: shape.oneOf.map(kindOf) } },
    }
  );
}

/** The shape of the values of a mapping whose keys are free, such as system parameters. */
export function freeValues(shape: Shape): Shape | undefined {
  return typeof shape.additionalProperties === 'object' ? shape.additionalProperties : undefined;
}

/** The shape of one member of a mapping or list. */
export function memberShape(shape: Shape, key: string | number): Shape | undefined {
  if (typeof key === 'number') return shape.items;
  return shape.properties && Object.hasOwn(shape.properties, key) ? shape.properties[key] : freeValues(shape);
}

/** The value that `path` leads to, if there is one. */
export function valueAt(root: unknown, path: KeyPath): unknown {
  return path.reduce<unknown>((value, key) => {
    if (Array.isArray(value)) return typeof key === 'number' ? (value[key] as unknown) : undefined;
    return isMapping(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  }, root);
}

/** The shape that `path` leads to. `data` settles which kind each device is. */
export function shapeAt(root: Shape, data: unknown, path: KeyPath): Shape | undefined {
  let shape = root;
  for (const [index, key] of path.entries()) {
    const member = memberShape(shape, key);
    if (!member) return undefined;
    shape = narrow(member, valueAt(data, path.slice(0, index + 1)));
  }
  return shape;
}

/** True for a list or mapping, false for a single value. */
export function isCollection(shape: Shape): boolean {
  return shape.type === 'array' || shape.type === 'object' || shape.oneOf !== undefined;
}

/** What a setting takes, in words that fit after "Use". */
export function expected(shape: Shape): string {
  if (shape.const !== undefined) return JSON.stringify(shape.const);
  if (shape.enum) return `one of: ${shape.enum.join(', ')}`;
  if (shape.type === 'boolean') return 'true or false';
  if (shape.type === 'integer') return `a whole number from ${range(shape)}`;
  if (shape.$comment === HEXADECIMAL) return `an address from ${ADDRESSES}`;
  if (shape.type === 'array') return 'a list';
  const keys = Object.keys(shape.properties ?? {});
  if (keys.length > 0) return `a mapping with the key${keys.length > 1 ? 's' : ''} ${keys.join(', ')}`;
  return isCollection(shape) ? 'a mapping' : 'a single value';
}

/** The limits of a number. */
export function range(shape: Shape): string {
  return `${asTyped(shape.minimum ?? 0, shape)} to ${asTyped(shape.maximum ?? 0, shape)}`;
}

/** A value as one would type it after `--set key=` or at a prompt. */
export function asTyped(value: unknown, shape?: Shape): string {
  if (Array.isArray(value)) return value.map((item) => asTyped(item)).join(', ');
  if (typeof value === 'number' && value >= 0 && shape?.$comment === HEXADECIMAL) return hex(value);
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}
