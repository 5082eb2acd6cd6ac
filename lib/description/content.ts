import { type Document, isAlias, isMap, isNode, isScalar, isSeq } from 'yaml';
import { InputError, type Problem } from '../errors.js';
import { beyond, LIMITS, type Place } from './limits.js';

/** What a document holds. */
export interface Content {
  /** Mappings, lists and text. Of two equal keys, the first counts. */
  data: unknown;
  duplicates: Problem[];
}

/** Reads a document within the limits. The library's own conversion takes quadratic time over keys and aliases. */
export function contentOf(document: Document, placeAt: (offset?: number) => Place): Content {
  const anchors = new Map<string, { value: unknown; values: number; characters: number; height: number }>();
  const duplicates: Problem[] = [];
  const placeOf = (node: unknown) => placeAt(isNode(node) ? node.range?.[0] : undefined);
  let [values, characters, deepest] = [0, 0, 0];

  function count(node: unknown, moreValues: number, moreCharacters: number, depth: number): void {
    if ((values += moreValues) > LIMITS.values) throw beyond('values', placeOf(node));
    if ((characters += moreCharacters) > LIMITS.bytes) throw beyond('growth', placeOf(node));
    if ((deepest = Math.max(deepest, depth)) > LIMITS.depth) throw beyond('depth', placeOf(node));
  }

  function read(node: unknown, depth: number): unknown {
    if (isAlias(node)) {
      const anchor = anchors.get(node.source);
      if (!anchor) {
        const message = `the alias *${node.source} has no anchor &${node.source} that ends before it`;
        throw new InputError({ ...placeOf(node), message, help: 'Write the value in place of the alias.' });
      }
      count(node, anchor.values, anchor.characters, depth + anchor.height);
      return anchor.value;
    }
    if (!isNode(node) || node.anchor === undefined) return readOwn(node, depth);
    const before = { values, characters, deepest };
    deepest = depth;
    const value = readOwn(node, depth);
    const size = { values: values - before.values, characters: characters - before.characters };
    anchors.set(node.anchor, { value, ...size, height: deepest - depth });
    deepest = Math.max(deepest, before.deepest);
    return value;
  }

  function readOwn(node: unknown, depth: number): unknown {
    const value = isScalar(node) ? node.value : node;
    const length = typeof value === 'string' ? value.length : 0;
    if (length > LIMITS.length) throw beyond('length', placeOf(node));
    count(node, 1, length, depth);
    if (isSeq(node)) return node.items.map((item) => read(item, depth + 1));
    if (!isMap(node)) return value;
    const members = new Map<string, { key: unknown; member: unknown }>();
    for (const { key, value: held } of node.items) {
      const typed = read(key, depth + 1) ?? '';
      // A key is no value.
      values--;
      const name = typeof typed === 'string' ? typed.trim() : JSON.stringify(typed);
      const [member, first] = [read(held, depth + 1), members.get(name)];
      if (first) {
        const message = `duplicate key "${name}", first given on line ${placeOf(first.key).line ?? 1}`;
        duplicates.push({ ...placeOf(key), message, help: 'Keep one of the two keys.' });
      } else members.set(name, { key, member });
    }
    return Object.fromEntries(Array.from(members, ([name, { member }]) => [name, member]));
  }

  return { data: read(document.contents, 0), duplicates };
}
