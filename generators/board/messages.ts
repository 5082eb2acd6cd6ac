import { styleText } from 'node:util';
import { formatProblem, type Problem } from '../../lib/errors.js';
import type { Terminal } from './terminal.js';

const COLOURS = {
  create: 'green',
  update: 'cyan',
  merge: 'cyan',
  remove: 'red',
  unchanged: 'gray',
  kept: 'gray',
  deleted: 'gray',
  conflict: 'red',
  warning: 'yellow',
  error: 'red',
} as const;

/** Gives `text` the colour of `word`, where colour is wanted. */
export function paint(terminal: Terminal, word: keyof typeof COLOURS, text: string = word): string {
  return terminal.colour ? styleText(COLOURS[word], text) : text;
}

/** Prints problems to standard error. */
export function sayProblems(terminal: Terminal, severity: 'warning' | 'error', problems: readonly Problem[]): void {
  for (const problem of problems) terminal.say(`${paint(terminal, severity)}: ${formatProblem(problem)}`);
}
