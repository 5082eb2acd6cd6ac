import { closest, distance } from 'fastest-levenshtein';

/** The way to one value of a description, such as `['devices', 0, 'gpio']`. */
export type KeyPath = readonly (string | number)[];

/** Something wrong with the user's input: where it is, its cause and its remedy. */
export interface Problem {
  file?: string;
  line?: number;
  column?: number;
  /** The key of the description, as `--set` spells it. */
  key?: string;
  message: string;
  help: string;
}

/** A problem that is known by its key and not yet by its place in a file. */
export interface KeyProblem {
  path: KeyPath;
  message: string;
  help: string;
}

/** The message for a missing key. `hdf add` knows it, and adds the `--set` that gives one. */
export const REQUIRED = 'a value is required';

/** A failure that the user can mend. Its message is fit to print as it is. */
export class InputError extends Error {
  override name = 'InputError';
  readonly problems: Problem[];

  constructor(...problems: Problem[]) {
    super(problems.map(formatProblem).join('\n'));
    this.problems = problems;
  }
}

/** One problem as a compiler would print it, with the remedy on a second line. */
export function formatProblem({ file, line, column, key, message, help }: Problem): string {
  // Text that is in no file, such as an interview's import, has no line that the user could look at.
  const place = file && [file, line, column].filter((part) => part !== undefined).join(':');
  return `${[place, key, message].filter(Boolean).join(': ')}\n  ${help}`;
}

/** A word's letters in alphabetical order, which a swap does not change. */
export const letters = (word: string) => word.toLowerCase().split('').sort().join('');

/** The one of `known` that `word` is probably a slip for. A number such as a release is never taken for a slip. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  // Among thousands some name is always near, and a search for each finding would take quadratic time.
  if (known.length === 0 || known.length > 1000 || !/[a-z]/i.test(word)) return undefined;
  // Swapped letters count double in the edit distance, so the same letters in another order are tried first.
  const best = known.find((each) => letters(each) === letters(word)) ?? closest(word.toLowerCase(), known);
  return distance(word.toLowerCase(), best.toLowerCase()) <= Math.max(2, best.length / 3) ? best : undefined;
}

/** The remedy for a word that is not among `known`. */
export function suggest(word: string, known: readonly string[]): string {
  const meant = nearest(word, known);
  return meant ? `Did you mean "${meant}"?` : `Use one of: ${known.join(', ')}.`;
}

/** The `code` of a failed system call, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

const FILE_FAULTS: Record<string, [cause: string, help: string]> = {
  ENOENT: ['no such file or folder', 'Check the path.'],
  EISDIR: ['it is a folder', 'Name a file.'],
  ENOTDIR: ['a part of the path is a file', 'Move that file, or choose another path.'],
  EACCES: ['permission denied', 'Give your user access to it, or choose another path.'],
  EROFS: ['the file system is read-only', 'Choose another path.'],
  ENOSPC: ['the disk is full', 'Free some space and run the command again.'],
};

/** Turns a failed system call into an `InputError`. Anything else is a fault of ours and is returned as it is. */
export function fileError(error: unknown, action: 'read' | 'write', file: string): unknown {
  const code = errorCode(error);
  if (code === undefined) return error;
  const [cause, help] = FILE_FAULTS[code] ?? [code, 'Check the path and the disk, then run the command again.'];
  return new InputError({ file, message: `cannot ${action}: ${cause}`, help });
}
