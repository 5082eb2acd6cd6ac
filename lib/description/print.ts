import { Document, isMap, isScalar, visit } from 'yaml';
import { isMapping, memberShape, type Shape } from './shape.js';

/** A valid description as YAML. The same values give the same text, however they were first written. */
export function printDescription(value: object, shape: Shape, heading: string): string {
  const document = toDocument(value);
  document.commentBefore = heading.replace(/^/gm, ' ');
  for (const { key } of isMap(document.contents) ? document.contents.items : []) {
    if (!isScalar(key)) continue;
    const { type, description } = memberShape(shape, String(key.value)) ?? {};
    if (type !== 'object' && type !== 'array') continue;
    key.spaceBefore = true;
    key.commentBefore = description && ` ${description}`;
  }
  return document.toString({ lineWidth: 0 });
}

/** The same values without comments, short enough to review on one screen. */
export function printSummary(value: object): string {
  const document = toDocument(value);
  visit(document, {
    Collection(_, node, ancestors) {
      if (ancestors.length > 1 && JSON.stringify(node).length < 64) node.flow = true;
    },
  });
  return document.toString({ lineWidth: 0 });
}

function toDocument(value: object): Document {
  const document = new Document(withoutEmpty(value), { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, node) {
      node.flow = node.items.every((item) => isScalar(item) && String(item.value).length < 16);
    },
  });
  return document;
}

// Lists and free mappings default to empty or refuse it, so leaving empty ones out loses nothing.
function withoutEmpty(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutEmpty);
  if (!isMapping(value)) return value;
  const entries = Object.entries(value).map(([key, member]) => [key, withoutEmpty(member)] as const);
  return Object.fromEntries(entries.filter(([, member]) => !['[]', '{}'].includes(JSON.stringify(member))));
}
