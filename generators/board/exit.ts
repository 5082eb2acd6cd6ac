import os from 'node:os';
import { InputError } from '../../lib/errors.js';
import { sayProblems } from './messages.js';
import type { Terminal } from './terminal.js';

/** 0 done; 1 drift, conflicts or a cancelled interview; 2 bad input; 128 and a signal's number when interrupted. */
export type ExitStatus = number;

/** Runs a command, and turns bad input into its message and status 2. */
export async function guarded(
  terminal: Terminal,
  { json }: { json?: boolean },
  command: () => ExitStatus | Promise<ExitStatus>,
): Promise<ExitStatus> {
  try {
    return await command();
  } catch (error) {
    // What inquirer throws on Ctrl-C.
    if (error instanceof Error && error.name === 'ExitPromptError') return cancelled(terminal);
    if (error instanceof Error && error.name === 'Interrupted') return interrupted(terminal, error);
    if (!(error instanceof InputError)) throw error;
    sayProblems(terminal, 'error', error.problems);
    if (json) terminal.print(JSON.stringify({ errors: error.problems }, null, 2));
    return 2;
  }
}

function interrupted(terminal: Terminal, error: Error): ExitStatus {
  terminal.say('Nothing was written.');
  const signal = 'signal' in error ? error.signal : undefined;
  const [, number = os.constants.signals.SIGINT] =
    Object.entries(os.constants.signals).find(([name]) => name === signal) ?? [];
  return 128 + number;
}

/** Ends an interview that the user left. */
export function cancelled(terminal: Terminal): ExitStatus {
  terminal.say('Nothing was written.');
  return 1;
}
