/** For a zod schema's `parse`. It would compile a parser for each mapping, which pays only over far more than we have. */
export const UNCOMPILED = { jitless: true };
