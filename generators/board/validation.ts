import { kindIn, valueAt } from '../../lib/description/shape.js';
import { validate, type Validated } from '../../lib/description/validate.js';
import { KINDS } from '../kinds.js';
import { type Description, schemaFor } from './settings.js';
import { descriptionShape } from './shape.js';

const UNNAMED = { vendor: 'unnamed', name: 'unnamed' };

/** Names that pass, for a description whose own are wrong or do not count. */
export const NAMELESS = { product: UNNAMED, board: UNNAMED, soc: UNNAMED };

const schemas = new Map<string, ReturnType<typeof schemaFor>>();

/** Checks the keys and values of a description. Only the kinds that it names are loaded. */
export function validateDescription(data: unknown): Validated<Description> {
  const devices = valueAt(data, ['devices']);
  const named = new Set(Array.isArray(devices) ? devices.map(kindIn) : []);
  const kinds = KINDS.filter(({ name }) => named.has(name));
  const key = kinds.map(({ name }) => name).join();
  const schema = schemas.get(key) ?? schemaFor(kinds);
  schemas.set(key, schema);
  return validate(schema, descriptionShape, data);
}
