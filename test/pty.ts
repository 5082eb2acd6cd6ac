import { expect, onTestFinished } from 'vitest';
import { need, run, scratch } from './helpers.js';

/** Runs a shell command on a real pseudo-terminal, under a tmux server of its own. */
export function openTerminal(context, cwd, command, env = process.env) {
  const program = need(context, 'tmux');
  const socket = `${scratch()}/socket`;
  const tmux = (...args) => run(program, ['-u', '-f', '/dev/null', '-S', socket, ...args], { env }).stdout;
  tmux('new-session', '-d', '-x', '160', '-y', '200', '-c', cwd, `${command}; echo exit status $?; sleep 120`);
  onTestFinished(() => void tmux('kill-server'));

  const screen = () => tmux('capture-pane', '-p', '-J');
  async function shows(text) {
    await expect.poll(screen, { timeout: 60_000 }).toContain(text);
    return screen();
  }
  return {
    shows,
    async answer(question, ...keys) {
      await shows(`? ${question}`);
      for (const key of keys) tmux('send-keys', key);
    },
  };
}
