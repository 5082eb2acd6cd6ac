import fs from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { type ExitStatus, guarded } from '../generators/board/exit.js';
import { ADD_FLAGS, type Flag, FLAGS, type Options, REMOVE_FLAGS } from '../generators/board/flags.js';
import type { ImportOptions } from '../generators/board/import/command.js';
import { outputOf } from '../generators/board/output.js';
import { processTerminal, type Terminal } from '../generators/board/terminal.js';
import type { CheckOptions } from '../lib/check/check.js';
import { packagePath } from '../lib/package.js';
import type { HcsOptions } from './inspect.js';

// Each command loads its code when it runs, so that no other pays for it.
const ports = () => import('./ports.js');
const devices = () => import('../generators/board/add.js');
const inspection = () => import('./inspect.js');
const listings = () => import('./listings.js');

const examples = (...lines: string[]) => `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
const collect = (next: string, earlier: string[] = []) => [...earlier, next];
const formats = (...names: [string, ...string[]]) =>
  new Option('--format <name>', 'the form of the output').choices(names).default(names[0]);
const RELEASE = ['--release <version>', "the OpenHarmony release (default: the tree's)"] as const;

const { version } = JSON.parse(fs.readFileSync(packagePath('package.json'), 'utf8')) as { version: string };

/** Runs a command's work, and keeps its exit status. */
type Act = (options: { json?: boolean }, work: (terminal: Terminal) => Promise<ExitStatus>) => Promise<void>;

function withFlags(command: Command, flags: readonly Flag[]): Command {
  for (const { name, value, help, repeats } of flags) {
    const syntax = value ? `--${name} <${value}>` : `--${name}`;
    if (repeats) command.option(syntax, help, collect);
    else command.option(syntax, help);
  }
  return command;
}

function addWritingCommands(program: Command, act: Act): void {
  const portCommand = (name: 'init' | 'generate') =>
    withFlags(program.command(name), FLAGS).action((options: Options) =>
      act(options, async (terminal) => (await ports())[name](terminal, options)),
    );

  portCommand('init')
    .description('answer questions about a board, review, and generate its port')
    .addHelpText('after', examples('hdf init', 'hdf init --preset yangfan --out ~/openharmony'));

  portCommand('generate')
    .description('generate or regenerate a port, without a question')
    .addHelpText(
      'after',
      examples(
        'hdf generate --preset yangfan --out ~/openharmony',
        'hdf generate --from board.yaml --set release=7.0 --set buses.i2c=0,1 --dry-run',
        'hdf generate            (inside a port, from its hdf-board.yaml)',
        'hdf generate --check    (the same, for CI)',
      ),
    );

  withFlags(program.command('add'), ADD_FLAGS)
    .description('add a device to a generated or a hand-written port, without a question')
    .argument('<kind>', '"hdf kinds" lists them, with their keys')
    .argument('<name>', 'a name of your choice, unique in the port')
    .addHelpText(
      'after',
      examples(
        'hdf add led status --product vendor/hihope/rk3568 --set gpio=GPIO0_C0',
        'hdf add sensor pressure --set type=barometer --set i2c.bus=1 --set i2c.address=0x76 --dry-run',
      ),
    )
    .action((kind: string, name: string, options: Options) =>
      act(options, async (terminal) =>
        (await devices()).addDevice({ ...terminal, interactive: false }, { kind, name }, options),
      ),
    );

  withFlags(program.command('remove'), REMOVE_FLAGS)
    .description('remove a device, keeping any source that you edited')
    .argument('<name>', 'the name of the device')
    .addHelpText('after', examples('hdf remove status --product vendor/hihope/rk3568'))
    .action((name: string, options: Options) =>
      act(options, async (terminal) => (await devices()).removeDevice(terminal, name, options)),
    );

  program
    .command('import')
    .description("write a board's description from its Linux device tree")
    .argument('<file>', 'a .dtb, a .dts, or a copy of /proc/device-tree')
    .option('--out <file>', 'the description to write, which must be new (default: standard output)')
    .option(
      '--include <dir>',
      'a kernel tree or a folder of includes, for a .dts outside one; can be repeated',
      collect,
    )
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      examples(
        'hdf import linux/arch/arm64/boot/dts/rockchip/rk3568-evb1-v10.dts --out board.yaml',
        'hdf import board.dtb',
      ),
    )
    .action((file: string, options: ImportOptions) =>
      act(options, async (terminal) => (await ports()).importCommand(terminal, file, options)),
    );
}

function addInspectingCommands(program: Command, act: Act): void {
  program
    .command('check')
    .description('find the mistakes in any port that would show only at build or boot')
    .argument('[path]', 'a tree, a repository, a product or an HCS entry file', '.')
    .addOption(formats('text', 'json', 'sarif'))
    .option(
      '--ignore <rules>',
      'leave out these rules, separated by commas; can be repeated',
      (next: string, earlier?: string[]) => [...(earlier ?? []), ...next.split(',').map((rule) => rule.trim())],
    )
    .option(...RELEASE)
    .addHelpText(
      'after',
      examples('hdf check vendor/hihope/rk3568', 'hdf check . --format sarif --ignore kernel-symbol'),
    )
    .action((path: string, options: CheckOptions & { format: string }) =>
      act({ json: options.format === 'json' }, async (terminal) =>
        (await inspection()).check(terminal, path, options, version),
      ),
    );

  program
    .command('hcs')
    .description('print the resolved configuration, as drivers see it')
    .argument('<file>', 'an entry file, such as hdf.hcs')
    .addOption(formats('hcs', 'json'))
    .option('--explain <path>', 'say where one value or node came from')
    .option(...RELEASE)
    .addHelpText(
      'after',
      examples('hdf hcs hdf.hcs --format json', 'hdf hcs hdf.hcs --explain root.device_info.platform.priority'),
    )
    .action((file: string, options: HcsOptions) =>
      act({}, async (terminal) => (await inspection()).hcs(terminal, file, options)),
    );
}

function addListingCommands(program: Command, act: Act): void {
  const listingCommand = (name: 'status' | 'presets' | 'kinds' | 'schema') =>
    program
      .command(name)
      .option('--json', 'print the result as JSON')
      .action((options: { json?: boolean; product?: string }) =>
        act(options, async (terminal) => {
          const { json, text } = (await listings())[name](options);
          terminal.print(options.json ? JSON.stringify(json, null, 2) : text);
          return 0;
        }),
      );

  listingCommand('status')
    .description("list a port's open checklist steps and TODO(port) marks")
    .option('--product <dir>', 'vendor/<vendor>/<product> (default: the port you are in)')
    .addHelpText('after', examples('hdf status', 'hdf status --product vendor/isoftstone/yangfan --json'));

  listingCommand('presets').description('list the presets').addHelpText('after', examples('hdf presets --json'));

  listingCommand('kinds')
    .description('list the kinds of device and their settings')
    .addHelpText('after', examples('hdf kinds --json'));

  listingCommand('schema')
    .description('print the JSON Schema of a description')
    .addHelpText('after', examples('hdf schema > hdf-board.schema.json'));
}

/** Runs `hdf` with the words that follow its name. */
export async function run(words: string[], ask: Terminal['ask']): Promise<ExitStatus> {
  const [out, errors] = [outputOf('stdout'), outputOf('stderr')];
  const terminal = processTerminal(ask, out, errors);
  let status = 0;
  const act: Act = async (options, work) => {
    status = await guarded(terminal, options, () => work(terminal));
  };
  const program = new Command('hdf')
    .description('Generate an OpenHarmony board port from one description.')
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: out.write.bind(out), writeErr: errors.write.bind(errors) })
    .showHelpAfterError('Add --help for usage.')
    .addHelpText(
      'after',
      examples('hdf init', 'hdf generate --preset yangfan --out ~/openharmony', 'hdf check ~/openharmony'),
    )
    .addHelpText('after', '\nExit status: 0 done, 1 errors found, out of date or in conflict, 2 bad input or usage.');

  for (const add of [addWritingCommands, addInspectingCommands, addListingCommands]) add(program, act);
  try {
    await program.parseAsync(words, { from: 'user' });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : 2;
  }
}
