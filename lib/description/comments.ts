import { type Document, isCollection, isMap, isNode, isPair, isScalar, isSeq } from 'yaml';
import type { KeyPath } from '../errors.js';

// The library keeps a comment on a node, and so drops it with the node. These edits pass it on.

function commentsOf(item: unknown): (string | null | undefined)[] {
  if (isPair(item)) return [item.key, item.value].flatMap(commentsOf);
  if (!isNode(item)) return [];
  return [item.commentBefore, ...(isCollection(item) ? item.items.flatMap(commentsOf) : []), item.comment];
}

const joined = (...comments: (string | null | undefined)[]) => comments.filter(Boolean).join('\n') || undefined;

/** Puts `value` in place of what is at `path`, with its comments. A collection in brackets stays in brackets. */
export function replaceIn(document: Document, path: KeyPath, value: unknown): void {
  const old = document.getIn(path, true);
  // The library changes such a node in place.
  if (isScalar(old) && typeof value === 'string') {
    document.setIn(path, value);
    return;
  }
  const node = document.createNode(value);
  const isInline = isCollection(node) && isCollection(old) && old.flow === true;
  if (isInline) {
    node.flow = true;
    node.commentBefore = joined(old.commentBefore, ...old.items.flatMap(commentsOf));
    node.comment = old.comment;
  } else node.commentBefore = joined(...commentsOf(old));
  document.setIn(path, node);
}

/** Removes what is at `path`. Its comments go before what followed it. */
export function removeIn(document: Document, path: KeyPath): void {
  const parent = document.getIn(path.slice(0, -1), true);
  if (!(isMap(parent) || isSeq(parent)) || !document.hasIn(path)) return;
  const before: unknown[] = [...parent.items];
  document.deleteIn(path);
  const index = before.findIndex((item, at) => item !== parent.items[at]);
  const comments = commentsOf(before[index]);
  const next = before[index + 1];
  const heir = isPair(next) ? next.key : next;
  if (isNode(heir)) heir.commentBefore = joined(...comments, heir.commentBefore);
  else parent.comment = joined(...comments, parent.comment);
}
