#!/usr/bin/env node
import type { Question } from '../generators/board/terminal.js';
import { keepBytecode, load } from './bundles.js';
import type * as Program from './program.js';

async function ask(question: Question): Promise<unknown> {
  // Loaded on the first question, so that no other command pays for it.
  const { default: inquirer } = await import('inquirer');
  return (await inquirer.prompt<{ answer: unknown }>(question)).answer;
}

const { run } = load('./program.js') as typeof Program;

void run(process.argv.slice(2), ask).then((status) => {
  process.exitCode = status;
  // A run that failed has compiled only a part of what the command needs.
  if (status === 0) keepBytecode();
  // Left to end by itself, Node would first take its heap apart. Only on Windows can output still be on its way.
  if (process.platform !== 'win32') setImmediate(() => process.exit());
});
