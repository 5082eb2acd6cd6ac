import { editorSchema } from '../../lib/description/editor.js';
import { shapeOf } from '../../lib/description/shape.js';
import { KINDS } from '../kinds.js';
import { schemaFor } from './settings.js';

// The build puts these values into the command ready-made, so all that is exported here must be JSON.

/** Every key of a board description, as JSON Schema. */
export const descriptionShape = shapeOf(schemaFor(KINDS));

// Examples are left out: they name other boards, which a search of the port should not find.
const skipExamples = (key: string, value: unknown) => (key === 'examples' ? undefined : value);

/** The schema that is stored beside a description, for editors. */
export const storedSchema = `${JSON.stringify(editorSchema(descriptionShape), skipExamples)}\n`;
