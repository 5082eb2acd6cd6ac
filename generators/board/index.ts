import Generator, { type BaseFeatures, type BaseOptions } from 'yeoman-generator';
import { asTyped } from '../../lib/description/shape.js';
import { InputError, suggest } from '../../lib/errors.js';
import { FLAGS, generate, guarded, init, type Options } from './command.js';
import { processTerminal } from './terminal.js';

// What yo and its environment pass to every generator. --force and --bail are about a conflict prompt that we never show.
const YEOMAN_OPTIONS = new Set(
  `help force bail skipCache skipInstall forceInstall askAnswered skipLocalCache skipCheckEnv localOnly debug color
  updateNotifier insight namespace resolved forwardErrorToEnvironment sharedData initialGenerator`.split(/\s+/),
);

const camel = (flag: string) => flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

function withRootHint(error: unknown): unknown {
  if (!(error instanceof InputError) || !error.message.includes('permission denied')) return error;
  const hint = 'Started as root, yo switches to another user; "hdf generate" does not.';
  return new InputError(...error.problems.map((problem) => ({ ...problem, help: `${problem.help} ${hint}` })));
}

/** `yo hdf:board`. It translates Yeoman's options and prompts; the work is that of `hdf init` and `hdf generate`. */
export default class BoardGenerator extends Generator {
  readonly #given: Record<string, unknown>;

  constructor(args: string[], options: BaseOptions, features?: BaseFeatures) {
    super(args, options, { ...features, customInstallTask: true });
    // Copied first, because declaring an option turns a repeated flag into one string.
    this.#given = { ...this.options };
    this.desc(`Generates an OpenHarmony board port. With --preset or --from it asks nothing.

  yo hdf:board
  yo hdf:board --preset yangfan --set release=7.0 --out ~/openharmony`);
    for (const { name, value, help } of FLAGS) this.option(name, { type: value ? String : Boolean, description: help });
  }

  async default(): Promise<void> {
    const terminal = processTerminal(async (question) => (await this.prompt<{ answer: unknown }>(question)).answer);
    process.exitCode = await guarded(terminal, { json: this.#given.json === true }, async () => {
      const options = this.#options();
      try {
        const hasDescription = options.preset !== undefined || options.from !== undefined;
        return hasDescription ? generate(terminal, options) : await init(terminal, options);
      } catch (error) {
        throw withRootHint(error);
      }
    });
  }

  // Yeoman accepts any flag and any argument, and a slip in CI must not pass unnoticed.
  #options(): Options {
    const flags = FLAGS.map(({ name }) => name);
    const isKnown = (key: string) =>
      key.startsWith('_') || YEOMAN_OPTIONS.has(camel(key)) || flags.map(camel).includes(camel(key));
    const unknown = Object.keys(this.#given).findLast((key) => !isKnown(key));
    if (unknown !== undefined)
      throw new InputError({ message: `unknown flag --${unknown}`, help: suggest(unknown, flags) });
    const [argument] = this.args;
    if (argument !== undefined) {
      throw new InputError({ message: `unexpected argument "${argument}"`, help: 'See "yo hdf:board --help".' });
    }
    const texts = (name: string) =>
      [this.#given[name] ?? []].flat().map((value) => (value === true ? '' : asTyped(value)));
    const isOn = (name: string) => this.#given[name] === true || this.#given[name] === 'true';
    return {
      preset: texts('preset').at(-1),
      from: texts('from').at(-1),
      out: texts('out').at(-1),
      set: texts('set'),
      dryRun: isOn('dryRun'),
      check: isOn('check'),
      json: isOn('json'),
    };
  }
}
