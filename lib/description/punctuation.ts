import type { KeyProblem } from '../errors.js';
import { type Shape, shapeAt, valueAt } from './shape.js';

const LOOKALIKES: Record<string, string> = {
  ...Object.fromEntries(Array.from('“”「」『』', (mark) => [mark, '"'])),
  '‘': "'",
  '’': "'",
  '【': '[',
  '】': ']',
  '、': ',',
  '。': '.',
  '—': '-',
  '–': '-',
};

/** What a Chinese input method or a word processor types in place of ASCII. */
export const FULL_WIDTH = new RegExp(`[\uFF01-\uFF5E${Object.keys(LOOKALIKES).join('')}]`);

/** The ASCII character that a full-width one stands for. */
export function asAscii(mark: string): string {
  return LOOKALIKES[mark] ?? mark.normalize('NFKC');
}

/** The cause and the remedy, for a full-width character where ASCII is needed. */
export function fullWidth(mark: string): { message: string; help: string } {
  return {
    message: `${mark} is a full-width or typographic character`,
    help: `Type the ASCII ${asAscii(mark)} in its place${mark === '：' ? ', with a space after it' : ''}.`,
  };
}

/** A problem with its likely cause added, if that is a full-width `mark` in its key or value. */
export function blameFullWidth(problem: KeyProblem, root: Shape, data: unknown): KeyProblem & { mark?: string } {
  const { path, message } = problem;
  const value = valueAt(data, path);
  const inKey = FULL_WIDTH.exec(String(path.at(-1)))?.[0];
  const mark = inKey ?? (typeof value === 'string' ? FULL_WIDTH.exec(value)?.[0] : undefined);
  if (mark === undefined) return problem;
  const shape = shapeAt(root, data, path) ?? {};
  const isFreeText = [shape, ...(shape.anyOf ?? [])].some(({ pattern }) => pattern && RegExp(pattern, 'u').test(mark));
  if (isFreeText && inKey === undefined) return problem;
  const cause = fullWidth(mark);
  return { path, mark, message: `${message}: ${cause.message}`, help: cause.help };
}
