import { diff3MergeRegions } from 'node-diff3';
import { align } from './align.js';

const [YOURS, BETWEEN, GENERATED] = ['<<<<<<< yours', '=======', '>>>>>>> generated'];
const BOM = '\xEF\xBB\xBF';

/** The texts of a merge, each with one character for each byte. */
export interface Versions {
  /** What was generated last time. Without it, every difference is a conflict. */
  base: string | undefined;
  yours: string;
  generated: string;
}

/** The line of the first conflict marker of ours that is left in a text. */
export function firstMarker(text: string): number | undefined {
  if (!text.includes(YOURS) && !text.includes(GENERATED)) return undefined;
  const index = split(text).findIndex((line) => [YOURS, GENERATED].includes(line.trimEnd()));
  return index < 0 ? undefined : index + 1;
}

/**
 * Merges by lines, and marks each conflict. Your lines keep their bytes, and new ones get the ending that most of yours
 * have. `plain` takes out of a line whatever is no edit, such as a CR.
 */
export function mergeLines({ base, yours, generated }: Versions, plain: (text: string) => string): string {
  // Nearly always so, and there is then nothing to pair.
  if (yours === base && ![yours, generated].some((text) => text.includes('\r') || text.startsWith(BOM)))
    return generated;
  const ending = 2 * yours.split('\r\n').length > yours.split('\n').length + 1 ? '\r\n' : '\n';
  const ended = (text: string) => split(text).map((line) => (line.endsWith('\n') ? line : line + ending));
  const mine = ended(yours);
  const theirs = ended(generated.replace(/\r?\n/g, ending));
  const original = base === undefined ? undefined : ended(base).map(plain);
  const marked = (a: string[], b: string[]) =>
    plain(a.join('')) === plain(b.join('')) ? a : [YOURS + ending, ...a, BETWEEN + ending, ...b, GENERATED + ending];
  const lines = original ? threeWay(original, mine, theirs, plain, marked) : twoWay(mine, theirs, plain, marked);

  const isOpen = (text = '') => text !== '' && !text.endsWith('\n');
  const endsOpen = isOpen(isOpen(yours) === isOpen(base) ? generated : yours) && lines.at(-1) !== GENERATED + ending;
  const text = (yours.startsWith(BOM) ? BOM : '') + lines.join('');
  return endsOpen ? text.replace(/\r?\n$/, '') : text;
}

type Mark = (yours: string[], generated: string[]) => string[];

function split(text: string): string[] {
  return text.slice(text.startsWith(BOM) ? BOM.length : 0).match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function threeWay(base: string[], yours: string[], generated: string[], plain: (text: string) => string, mark: Mark) {
  // diff3 gets the lines' numbers in the base for their text, which leaves it no other way to pair them.
  const numbered = (side: string[]) => align(base, side.map(plain)).map((index) => index ?? -1);
  const inBase = numbered(yours);
  const asYours = new Map(inBase.map((index, line) => [index, yours[line] ?? '']));
  return diff3MergeRegions(inBase, [...base.keys()], numbered(generated)).flatMap((region) => {
    if (!region.stable) {
      const { aStart, aLength, aContent, oStart, oContent, bStart, bLength } = region;
      const own = yours.slice(aStart, aStart + aLength);
      // To diff3 changes that touch are a conflict, but an untouched paragraph can go from beside your lines.
      const at = aContent.indexOf(oStart);
      const isIntact = at >= 0 && oContent.every((index, offset) => aContent[at + offset] === index);
      if (bLength === 0 && isIntact && base[oStart] === '\n') return own.toSpliced(at, oContent.length);
      return mark(own, generated.slice(bStart, bStart + bLength));
    }
    const { buffer, bufferStart, bufferLength, bufferContent } = region;
    if (buffer === 'o') return bufferContent.map((index) => asYours.get(index) ?? '');
    return (buffer === 'a' ? yours : generated).slice(bufferStart, bufferStart + bufferLength);
  });
}

function twoWay(yours: string[], generated: string[], plain: (text: string) => string, mark: Mark): string[] {
  const parts: string[][] = [];
  let [a, b] = [0, 0];
  for (const [line, index] of [...align(yours.map(plain), generated.map(plain)), yours.length].entries()) {
    if (index === undefined) continue;
    parts.push(mark(yours.slice(a, index), generated.slice(b, line)), yours.slice(index, index + 1));
    [a, b] = [index + 1, line + 1];
  }
  return parts.flat();
}
