import Generator, { type BaseFeatures, type BaseOptions } from 'yeoman-generator';
import { asTyped } from '../../lib/description/shape.js';
import { InputError, suggest } from '../../lib/errors.js';
import { addDevice } from './add.js';
import { type ExitStatus, guarded } from './exit.js';
import { ADD_FLAGS, type Flag, type Options } from './flags.js';
import { processTerminal, type Terminal } from './terminal.js';

// What yo and its environment pass to every generator. --force and --bail are about a conflict prompt that we never show.
const YEOMAN_OPTIONS = new Set(
  `help force bail skipCache skipInstall forceInstall askAnswered skipLocalCache skipCheckEnv localOnly debug color
  updateNotifier insight namespace resolved forwardErrorToEnvironment sharedData initialGenerator`.split(/\s+/),
);

/** What `yo hdf:<name>` takes and does. */
interface Command {
  name: string;
  help: string;
  flags: Flag[];
  /** Its one argument, if it takes one. */
  argument?: { name: string; help: string };
  run(terminal: Terminal, options: Options, argument?: string): ExitStatus | Promise<ExitStatus>;
}

const camel = (flag: string) => flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

function withRootHint(error: unknown): unknown {
  if (!(error instanceof InputError) || !error.message.includes('permission denied')) return error;
  const hint = 'Started as root, yo switches to another user; "hdf generate" does not.';
  return new InputError(...error.problems.map((problem) => ({ ...problem, help: `${problem.help} ${hint}` })));
}

// Yeoman accepts any flag and any argument, and a slip in CI must not pass unnoticed.
function readOptions(command: Command, given: Record<string, unknown>, words: string[]): [Options, string?] {
  const flags = command.flags.map(({ name }) => name);
  const isKnown = (key: string) =>
    key.startsWith('_') || YEOMAN_OPTIONS.has(camel(key)) || flags.map(camel).includes(camel(key));
  const unknown = Object.keys(given).findLast((key) => !isKnown(key));
  if (unknown !== undefined)
    throw new InputError({ message: `unknown flag --${unknown}`, help: suggest(unknown, flags) });
  const texts = (name: string) => [given[name] ?? []].flat().map((value) => (value === true ? '' : asTyped(value)));
  // yo takes the word after a switch for its value.
  const taken = command.flags.flatMap(({ name, value }) => (value ? [] : texts(camel(name))));
  const args = [...words, ...taken.filter((word) => !['', 'true', 'false'].includes(word))];
  const extra = args[command.argument ? 1 : 0];
  if (extra !== undefined) {
    throw new InputError({ message: `unexpected argument "${extra}"`, help: `See "yo hdf:${command.name} --help".` });
  }
  const isOn = (name: string) => (texts(name).at(-1) ?? 'false') !== 'false';
  const options = {
    preset: texts('preset').at(-1),
    from: texts('from').at(-1),
    out: texts('out').at(-1),
    product: texts('product').at(-1),
    release: texts('release').at(-1),
    set: texts('set'),
    restore: texts('restore'),
    dryRun: isOn('dryRun'),
    check: isOn('check'),
    json: isOn('json'),
  };
  return [options, args[0]];
}

type GeneratorClass = new (args: string[], options: BaseOptions, features?: BaseFeatures) => Generator;

/** A Yeoman generator that translates options and prompts, and leaves the work to `command`. */
export function generatorFor(command: Command): GeneratorClass {
  return class extends Generator {
    readonly #given: Record<string, unknown>;

    constructor(args: string[], options: BaseOptions, features?: BaseFeatures) {
      super(args, options, { ...features, customInstallTask: true });
      // Copied first, because declaring an option turns a repeated flag into one string.
      this.#given = { ...this.options };
      this.desc(command.help);
      for (const { name, value, help } of command.flags)
        this.option(name, { type: value ? String : Boolean, description: help });
      if (command.argument)
        this.argument(command.argument.name, { type: String, required: false, description: command.argument.help });
    }

    async default(): Promise<void> {
      const terminal = processTerminal(async (question) => (await this.prompt<{ answer: unknown }>(question)).answer);
      process.exitCode = await guarded(terminal, { json: Boolean(this.#given.json) }, async () => {
        const [options, argument] = readOptions(command, this.#given, this.args);
        try {
          return await command.run(terminal, options, argument);
        } catch (error) {
          throw withRootHint(error);
        }
      });
    }
  };
}

/** `yo hdf:<kind>`. */
export function deviceGenerator({ name: kind, summary }: { name: string; summary: string }): GeneratorClass {
  return generatorFor({
    name: kind,
    help: `Adds a device to a port. ${summary}
With --set or --json, or without a terminal, it asks nothing. "hdf kinds" lists the keys.`,
    flags: ADD_FLAGS,
    argument: { name: 'name', help: "the device's name" },
    run: (terminal, options, name) => addDevice(terminal, { kind, name }, options),
  });
}
