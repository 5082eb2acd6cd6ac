import { isMapping, type Shape } from './shape.js';

// What an editor's YAML takes for a number, and we for text.
const NUMERALS = ['1', '1.0', '5.10', '0664', '0x1234'];

function widen(shape: Shape): object {
  const members = (shapes: Shape[] | undefined) => shapes?.map(widen);
  const { type, pattern, properties, additionalProperties, items, required = [] } = shape;
  const numbers = shape.enum?.map(Number).filter(Number.isFinite) ?? [];
  const isNumeral = numbers.length > 0 || (pattern && NUMERALS.some((each) => RegExp(pattern, 'u').test(each)));
  const member = ([key, own]: [string, Shape]) => [key, required.includes(key) ? widen(own) : orEmpty(widen(own))];
  return {
    ...shape,
    type: isNumeral ? ['string', 'number'] : type,
    enum: shape.enum && [...shape.enum, ...numbers],
    properties: properties && (Object.fromEntries(Object.entries(properties).map(member)) as object),
    additionalProperties: isMapping(additionalProperties) ? widen(additionalProperties) : additionalProperties,
    items: items && widen(items),
    oneOf: members(shape.oneOf),
    anyOf: members(shape.anyOf),
  };
}

// "devices:" is what is left when the last device is removed.
function orEmpty(shape: Shape): Shape {
  return shape.type === 'array' || shape.type === 'object' ? { ...shape, type: [shape.type, 'null'] } : shape;
}

/** The JSON Schema for editors, which read an unquoted `6.1` as a number and an empty key as null. */
export function editorSchema(root: Shape): object {
  const $schema = { type: 'string', description: 'Where an editor finds this schema.' };
  return widen({ ...root, properties: { $schema, ...root.properties } });
}
