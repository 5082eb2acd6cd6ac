import * as z from 'zod';
import { ADDRESSES, asTyped, HEXADECIMAL, valueAt } from './shape.js';

// A schema never changes, and is slow to make: one serves every setting that starts from it.
const TEXT = z.string();
const WHOLE = z.int();
const PIN = z.union([whole(0, 32767), TEXT.toUpperCase()]);

/** Text that matches `pattern`. `remedy` is shown when it does not. */
export function text(pattern: RegExp, remedy: string) {
  return TEXT.regex(pattern, remedy);
}

/** Text that matches `pattern` once its spaces are single, and gone from around `=`, `,` and `/`. */
export function spaced(pattern: RegExp, remedy: string, fold = (typed: string) => typed) {
  const tidy = (typed: string) => fold(typed.replace(/\s+/g, ' ').replace(/ ?([=,/]) ?/g, '$1'));
  return TEXT.check(z.overwrite(tidy), z.regex(pattern, remedy));
}

/** The same for fixed words, which may be typed in any letter case and are kept in lower case. */
export function words(pattern: RegExp, remedy: string) {
  return spaced(pattern, remedy, (typed) =>
    typed.toLowerCase().replace(/(?<=\d) (?=ms$|x ?\d)|(?<=\d ?x) (?=\d)/g, ''),
  );
}

/** A line of a kernel's config, which may have spaces around its `=`. */
export function configLine(pattern: RegExp, remedy: string) {
  const tidy = (line: string) =>
    line.replace(/^(\w+)\s*=\s*/, '$1=').replace(/(?<=^\w+=)[YMN]$/, (choice) => choice.toLowerCase());
  return TEXT.check(z.overwrite(tidy), z.regex(pattern, remedy));
}

/** A whole number from `min` to `max`. */
export function whole(min: number, max: number) {
  return WHOLE.check(z.gte(min), z.lte(max));
}

/** A whole number that people know in hexadecimal, and that is shown and stored so. */
export function hexadecimal(min: number, max: number) {
  return whole(min, max).meta({ $comment: HEXADECIMAL });
}

/** A 64-bit address. One that a number would round is held as hexadecimal text; `BigInt` takes both. */
export function address() {
  const wide = text(/^0x[1-9a-f][\da-f]{13,15}$/, `Use an address from ${ADDRESSES}.`);
  return z
    .union([
      z
        .number()
        .min(0)
        .max(2 ** 64),
      wide,
    ])
    .meta({ $comment: HEXADECIMAL });
}

const IDENTIFIER = [
  /^[a-z][a-z0-9_-]{0,31}$/,
  'Use up to 32 lower-case letters, digits, "_" and "-", starting with a letter: it becomes part of C and HCS names.',
] as const;

/** A chip's name: an identifier, which may be typed in capitals as its data sheet has it. */
export function chipName() {
  return words(...IDENTIFIER);
}

/** A name that is safe as a folder, as part of a C, GN, HCS or Kconfig name, and in a shell. */
export function identifier() {
  return text(...IDENTIFIER);
}

/** A relative path that stays below its starting point and needs no quoting anywhere. */
export function relativePath() {
  return text(
    /^\w[\w.+-]*(\/\w[\w.+-]*)*$/,
    'Use a relative path of letters, digits and ". _ + -", with no ".." and no "/" at either end.',
  );
}

/** A GPIO line: its Linux number, or its name in the SoC's manual. */
export function pin() {
  return PIN;
}

/** A list in which no two entries are the same, or have the same `key`, once both are put through `normalise`. */
export function distinct<T extends z.ZodType>(entry: T, key?: string, normalise = (id: string) => id) {
  const check = (values: unknown[], context: z.RefinementCtx) => {
    const seen = new Set<string>();
    for (const [index, value] of values.entries()) {
      const held = key === undefined ? value : valueAt(value, [key]);
      const id = normalise(asTyped(held));
      if (id !== '' && seen.has(id)) {
        const path = key === undefined ? [index] : [index, key];
        const params = { cause: `${id} is listed twice` };
        context.addIssue({ code: 'custom', path, params, message: 'Change or remove one of the two.' });
      }
      seen.add(id);
    }
  };
  // Also while an entry is wrong or incomplete, as it is when the interview has only its name.
  return z.array(entry).superRefine(check, { when: ({ value }) => Array.isArray(value) });
}

/** The settings of a pin that puts a thing into a state. */
export function switchPin(thing: string, state: string) {
  return {
    gpio: pin().meta({
      title: 'Pin',
      description: "The line's Linux number, or its name in the SoC's manual.",
      examples: [13],
    }),
    activeLow: z
      .boolean()
      .default(false)
      .meta({
        title: `Is ${thing} ${state} when the line is low?`,
        description: `Whether ${thing} is ${state} when the line is low.`,
      }),
  };
}
