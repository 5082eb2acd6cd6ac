import { spawn } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import path from 'node:path';
import readline from 'node:readline';
import fs from 'fs-extra';
import { afterAll, expect, onTestFinished } from 'vitest';
import { need, run, scratch } from '../helpers.js';

export const HERE = import.meta.dirname;
export const PROBE = 'ATE0Q0V1+CMEE?';
export const SANITIZERS = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all'];

/** Waits for what must come. No test depends on how soon it does. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 5 });

/** Lines as a modem frames them. */
export const framed = (...lines) => lines.map((line) => `\r\n${line}\r\n`).join('');

/** A folder in which each program is compiled once for a whole test file. */
export function workshop() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'hdf-modem-')));
  afterAll(() => fs.removeSync(folder));
  function compile(context, name, args) {
    const program = path.join(folder, name);
    if (!fs.existsSync(program)) {
      const flags = ['-g', '-O1', '-pthread', '-Wall', '-Wextra', '-Werror', '-o', program];
      expect(run(need(context, 'gcc'), [...flags, ...args])).toMatchObject({ status: 0, output: '' });
    }
    return program;
  }
  return {
    folder,
    compile,
    modem: (context, answers) => new Modem(compile(context, 'bridge', [`${HERE}/pty_bridge.c`]), answers),
  };
}

/**
 * A modem behind a pseudo-terminal. `answers` maps a command to the lines of its reply, or to a function that returns
 * them. Any other command gets OK. A PDU counts as a command that ends in ^Z.
 */
class Modem {
  tty = `${scratch()}/tty`;
  heard = [];
  echo = false;

  constructor(program, answers) {
    this.program = program;
    this.answers = { [PROBE]: ['+CMEE: 0', 'OK'], '^[': [], ...answers };
    onTestFinished(() => this.unplug());
  }

  async plug() {
    this.bridge = spawn(this.program, [this.tty], { stdio: ['pipe', 'pipe', 'inherit'] });
    let command = '';
    this.bridge.stdout.setEncoding('latin1').on('data', (text) => {
      if (this.echo) this.write(text);
      for (const character of text) {
        const end = { '\r': '', '\x1a': '^Z', '\x1b': '^[' }[character];
        if (end !== undefined) this.#answer(command + end);
        command = end === undefined ? command + character : '';
      }
    });
    await eventually(() => fs.existsSync(this.tty)).toBe(true);
  }

  async unplug() {
    const { bridge } = this;
    this.bridge = undefined;
    if (!bridge) return;
    bridge.stdin.end();
    await once(bridge, 'close');
  }

  write(text) {
    this.bridge?.stdin.write(text, 'latin1');
  }

  say(...lines) {
    this.write(framed(...lines));
  }

  hears(command) {
    return eventually(() => this.heard).toContain(command);
  }

  #answer(command) {
    this.heard.push(command);
    const answer = this.answers[command] ?? ['OK'];
    this.say(...((typeof answer === 'function' ? answer() : answer) ?? []));
  }
}

/** One of the test programs. At the end it must have exited cleanly, with exactly one reply to each order. */
export class Program {
  lines = [];
  #orders = 0;
  #errors = '';

  constructor(program, args, cwd) {
    this.child = spawn(program, args, { cwd });
    this.closed = once(this.child, 'close');
    readline.createInterface(this.child.stdout).on('line', (line) => this.lines.push(line));
    this.child.stderr.on('data', (text) => (this.#errors += text));
    onTestFinished(async () => {
      expect([await this.stop(), this.#errors]).toEqual([0, '']);
      const answered = this.starting('reply ').map((line) => parseInt(line));
      expect(answered.sort((a, b) => a - b)).toEqual([...Array(this.#orders).keys()]);
    });
  }

  /** The rest of each line that starts so. */
  starting(prefix) {
    return this.lines.filter((line) => line.startsWith(prefix)).map((line) => line.slice(prefix.length));
  }

  /** Gives an order at once, and resolves to its reply. */
  async ask(verb, ...fields) {
    const id = this.#orders++;
    this.child.stdin.write(`${[verb, id, ...fields].map(encodeURIComponent).join('\t')}\n`);
    const replies = () => this.starting(`reply ${id} `);
    await eventually(replies).toHaveLength(1);
    return replies()[0];
  }

  /** Waits for a line that comes after those that were waited for before. */
  async prints(line) {
    await eventually(() => this.lines.slice(this.seen)).toContain(line);
    this.seen = this.lines.indexOf(line, this.seen) + 1;
  }

  async stop() {
    this.child.stdin.end();
    const [status] = await this.closed;
    return status;
  }
}
