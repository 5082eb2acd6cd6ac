import { outputOf } from './output.js';

/** A question in the form that both our inquirer and the one inside yo take. */
export type Question = { name: 'answer'; message: string } & (
  | { type: 'input'; default?: string; validate: (text: string) => true | string }
  | { type: 'confirm'; default: boolean }
  | { type: 'select'; choices: { name: string; value: number }[]; default: number; pageSize: number; loop: false }
);

/** What a front end provides. Nothing else in the generators prints or reads. */
export interface Terminal {
  /** False when nobody is there to answer. */
  interactive: boolean;
  colour: boolean;
  ask(question: Question): Promise<unknown>;
  /** A result, for standard output. A patch comes as bytes, since its files may be in any encoding. */
  print(text: string | Uint8Array): void;
  /** A message, for standard error. */
  say(text: string): void;
}

/** The process's own streams, with `ask` left to the front end. */
export function processTerminal(ask: Terminal['ask'], out = outputOf('stdout'), errors = outputOf('stderr')): Terminal {
  return {
    interactive: out.isTTY && process.stdin.isTTY,
    colour: out.isTTY && errors.isTTY && !process.env.NO_COLOR,
    ask,
    print(text) {
      out.write(typeof text === 'string' ? `${text}\n` : Buffer.concat([text, Buffer.from('\n')]));
    },
    say(text) {
      errors.write(`${text}\n`);
    },
  };
}

/** Asks for text until `objection` finds nothing to say. */
export async function input(
  terminal: Terminal,
  message: string,
  fallback: string,
  objection: (text: string) => string | undefined,
): Promise<string> {
  const validate = (text: string) => objection(text) ?? true;
  return String(
    await terminal.ask({ type: 'input', name: 'answer', message, default: fallback || undefined, validate }),
  );
}

/** Asks yes or no. */
export async function confirm(terminal: Terminal, message: string, fallback: boolean): Promise<boolean> {
  return (await terminal.ask({ type: 'confirm', name: 'answer', message, default: fallback })) === true;
}

/** Asks for one of `choices`, starting on `fallback` or else the first. */
export async function select<T>(
  terminal: Terminal,
  message: string,
  choices: { name: string; value: T }[],
  fallback?: T,
): Promise<T> {
  const index = await terminal.ask({
    type: 'select',
    name: 'answer',
    message,
    choices: choices.map(({ name }, value) => ({ name, value })),
    default: Math.max(
      0,
      choices.findIndex(({ value }) => value === fallback),
    ),
    pageSize: 12,
    loop: false,
  });
  const choice = choices[Number(index)];
  if (!choice) throw new Error(`"${message}" got an answer that it did not offer.`);
  return choice.value;
}
