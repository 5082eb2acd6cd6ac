import {
  ADDRESSES,
  asTyped,
  expected,
  HEXADECIMAL,
  isCollection,
  kindOf,
  range,
  type Shape,
} from '../../lib/description/shape.js';
import { descriptionShape } from './shape.js';

/** One key, as help and the manual list it. */
export interface Setting {
  /** As `--set` spells it, with N for a place in a list. */
  key: string;
  type: string;
  required: boolean;
  default?: unknown;
  description: string;
}

/** Every key below `shape`, apart from the settings of kinds. */
export function listSettings(shape: Shape, prefix = ''): Setting[] {
  return Object.entries(shape.properties ?? {}).flatMap(([name, member]): Setting[] => {
    const key = `${prefix}${name}`;
    if (member.const !== undefined) return [];
    if (member.properties) return listSettings(member, `${key}.`);
    const own = {
      key,
      type: typeName(member),
      required: shape.required?.includes(name) ?? false,
      default: ['', '{}'].includes(asTyped(member.default)) ? undefined : member.default,
      description: member.description ?? '',
    };
    return [own, ...listSettings(member.items ?? {}, `${key}.N.`)];
  });
}

// A longer list would swamp a table. The schema and the kind's page have it.
const LONGEST_CHOICE = 16;

function typeName(shape: Shape): string {
  if (shape.enum) return shape.enum.length > LONGEST_CHOICE ? 'a fixed name' : shape.enum.join(', ');
  if (shape.type === 'boolean') return expected(shape);
  if (shape.type === 'integer') return (shape.minimum ?? -1) < 0 ? 'number' : range(shape);
  if (shape.$comment === HEXADECIMAL) return ADDRESSES;
  if (shape.items) return isCollection(shape.items) ? 'list' : `list of ${typeName(shape.items)}`;
  if (shape.type === 'object') return 'mapping';
  return shape.anyOf ? 'number or text' : 'text';
}

/** Every kind with its settings. */
export function listKinds(): { name: string; summary: string; settings: Setting[] }[] {
  return (descriptionShape.properties?.devices?.items?.oneOf ?? []).map((shape) => ({
    name: kindOf(shape),
    summary: shape.description ?? '',
    settings: listSettings(shape),
  }));
}
