import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { HDF, hdf, read, run, scratch } from './helpers.js';

// Far more than a pipe holds.
const WORDS = ['generate', '--preset', 'showcase', '--out', 'tree', '--dry-run'];

function inShell(rest, cwd = scratch()) {
  return run('bash', ['-c', `set -o pipefail; "$@" ${rest}`, 'bash', process.execPath, HDF, ...WORDS], { cwd });
}

test('a file gets the whole output', () => {
  const cwd = scratch();
  expect(inShell('>patch', cwd).status).toBe(0);
  expect(read(cwd, 'patch')).toBe(hdf(cwd, ...WORDS).stdout);
});

test('a reader that leaves early is no failure', () => {
  const result = inShell('| head -n 1');
  expect(result).toMatchObject({ status: 0, stdout: expect.stringMatching(/^.+\n$/) });
  expect(result.stderr).not.toContain('EPIPE');
});

test.for([
  ['a full device', '>/dev/full', 'ENOSPC'],
  ['a file that is open for reading', '1<patch', 'EBADF'],
])('%s ends the command with status 2 and the cause', ([, redirection, code]) => {
  expect(inShell(redirection, scratch({ patch: '' }))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`cannot write the output (${code})`),
  });
});

test('a slow reader of a non-blocking pipe gets the whole output', async () => {
  const cwd = scratch();
  run('mkfifo', ['pipe'], { cwd });
  const pipe = fs.openSync(`${cwd}/pipe`, fs.constants.O_RDWR | fs.constants.O_NONBLOCK);
  // Node would make descriptor 1 of a child blocking again.
  const child = spawn('bash', ['-c', 'exec "$@" >&3', 'bash', process.execPath, HDF, ...WORDS], {
    cwd,
    stdio: ['ignore', 'ignore', 'ignore', pipe],
  });
  const ended = once(child, 'exit');
  const reader = await fs.promises.open(`${cwd}/pipe`);
  fs.closeSync(pipe);
  const { buffer: first } = await reader.read(Buffer.alloc(1));
  await setTimeout(200);
  const rest = await reader.readFile();
  await reader.close();
  expect(await ended).toEqual([0, null]);
  expect(Buffer.concat([first, rest]).toString()).toBe(hdf(cwd, ...WORDS).stdout);
});
