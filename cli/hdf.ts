#!/usr/bin/env node
import type { Question } from '../generators/board/terminal.js';
import { loadProgram } from './bytecode.js';

async function ask(question: Question): Promise<unknown> {
  // Loaded on the first question, so that no other command pays for it.
  const { default: inquirer } = await import('inquirer');
  return (await inquirer.prompt<{ answer: unknown }>(question)).answer;
}

const words = process.argv.slice(2);
const [first = ''] = words;
const isCommand = /^[a-z]{1,20}$/.test(first) && !words.includes('--help') && !words.includes('-h');
const program = loadProgram(isCommand ? first : 'help');

void program.run(words, ask).then((status) => {
  process.exitCode = status;
  // A run that failed has compiled only a part of what the command needs.
  if (status === 0) program.keepBytecode();
});
