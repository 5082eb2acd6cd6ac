import { InputError, type Problem } from '../errors.js';

/** The most that a description may hold. All but `bytes` count each alias as what it stands for. */
export const LIMITS = { bytes: 2 * 2 ** 20, depth: 64, values: 200_000, length: 10_000, problems: 1000 };

const BEYOND = {
  bytes: [`larger than ${LIMITS.bytes / 2 ** 20} MiB`, 'Check that this is a board description.'],
  depth: [`nested more than ${LIMITS.depth} levels deep`, 'Check the brackets and the indentation.'],
  values: [`more than ${LIMITS.values} values, with each alias written out`, 'Use fewer entries or aliases.'],
  growth: [`larger than ${LIMITS.bytes / 2 ** 20} MiB, with each alias written out`, 'Use fewer aliases.'],
  length: [`a value of more than ${LIMITS.length} characters`, 'Shorten it, or check for a missing quote.'],
} as const;

/** Where in a file something is. */
export type Place = Pick<Problem, 'file' | 'line' | 'column'>;

/** The refusal of what is beyond a limit. */
export function beyond(limit: keyof typeof BEYOND, place: Place): InputError {
  const [cause, help] = BEYOND[limit];
  return new InputError({ ...place, message: `beyond the limits of a description: ${cause}`, help });
}

/** One error for many problems, in the order of the file. `unlisted` more were found. */
export function together(problems: Problem[], unlisted = 0): InputError {
  const listed = problems.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0)).slice(0, LIMITS.problems);
  const more = unlisted + problems.length - listed.length;
  const rest = { message: `and ${more} more mistakes`, help: 'Mend those above, and run the command again.' };
  return new InputError(...listed, ...(more > 0 ? [rest] : []));
}
