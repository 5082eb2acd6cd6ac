import { Document, isMap, isScalar, isSeq, visit } from 'yaml';
import { HEXADECIMAL, isMapping, memberShape, narrow, type Shape } from './shape.js';

/** A valid description as YAML. The same values give the same text, however they were first written. */
export function printDescription(value: object, shape: Shape, heading: string): string {
  const document = toDocument(value, shape);
  visit(document, {
    Seq(_, node) {
      // A codec's registers on one line could not be reviewed in a diff.
      node.flow &&= node.items.reduce<number>((width, item) => width + String(item).length + 2, 0) <= 100;
    },
  });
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
export function printSummary(value: object, shape: Shape): string {
  const document = toDocument(value, shape);
  visit(document, {
    Collection(_, node, ancestors) {
      if (ancestors.length > 1 && JSON.stringify(node).length < 64) node.flow = true;
    },
  });
  return document.toString({ lineWidth: 0 });
}

function toDocument(value: object, shape: Shape): Document {
  const document = new Document(withoutEmpty(value), { aliasDuplicateObjects: false });
  visit(document, {
    Scalar(_, node) {
      // Unquoted, a non-breaking or full-width space may be read as a plain one.
      if (typeof node.value === 'string' && /[^\S ]/.test(node.value)) node.type = 'QUOTE_DOUBLE';
    },
    Seq(_, node) {
      node.flow = node.items.every((item) => isScalar(item) && String(item.value).length < 16);
    },
  });
  markHexadecimal(document.contents, shape);
  return document;
}

function markHexadecimal(node: unknown, shape: Shape = {}): void {
  if (isScalar(node) && typeof node.value === 'number' && shape.$comment === HEXADECIMAL) node.format = 'HEX';
  if (isSeq(node)) for (const item of node.items) markHexadecimal(item, shape.items);
  if (!isMap(node)) return;
  const own = narrow(shape, { kind: node.get('kind') });
  for (const { key, value } of node.items) markHexadecimal(value, memberShape(own, String(key)));
}

// Lists and free mappings default to empty or refuse it, so leaving empty ones out loses nothing.
function withoutEmpty(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutEmpty);
  if (!isMapping(value)) return value;
  const entries = Object.entries(value).map(([key, member]) => [key, withoutEmpty(member)] as const);
  return Object.fromEntries(entries.filter(([, member]) => !['[]', '{}'].includes(JSON.stringify(member))));
}
