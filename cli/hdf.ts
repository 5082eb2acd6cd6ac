#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import fs from 'fs-extra';
import { ADD_FLAGS, addDevice, REMOVE_FLAGS, removeDevice } from '../generators/board/add.js';
import { type Flag, FLAGS, generate, guarded, init, type Options } from '../generators/board/command.js';
import { importCommand, type ImportOptions } from '../generators/board/import/command.js';
import { descriptionShape } from '../generators/board/settings.js';
import { processTerminal } from '../generators/board/terminal.js';
import { editorSchema } from '../lib/description/editor.js';
import type { CheckOptions } from '../lib/check/check.js';
import { packagePath } from '../lib/package.js';
import { check, hcs, type HcsOptions } from './inspect.js';
import { kinds, type Listing, presets, status } from './listings.js';

const terminal = processTerminal(async (question) => {
  // Loaded on the first question, so that no other command pays for it.
  const { default: inquirer } = await import('inquirer');
  return (await inquirer.prompt<{ answer: unknown }>(question)).answer;
});

const examples = (...lines: string[]) => `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
const { version } = fs.readJsonSync(packagePath('package.json')) as { version: string };

const program = new Command('hdf')
  .description('Generate an OpenHarmony board port from one description.')
  .version(version)
  .exitOverride()
  .showHelpAfterError('Add --help for usage.')
  .addHelpText(
    'after',
    examples('hdf init', 'hdf generate --preset yangfan --out ~/openharmony', 'hdf check ~/openharmony'),
  )
  .addHelpText('after', '\nExit status: 0 done, 1 errors found, out of date or in conflict, 2 bad input or usage.');

const collect = (next: string, earlier: string[] = []) => [...earlier, next];

function withFlags(name: string, flags: readonly Flag[]): Command {
  const command = program.command(name);
  for (const { name: flag, value, help, repeats } of flags) {
    const syntax = value ? `--${flag} <${value}>` : `--${flag}`;
    if (repeats) command.option(syntax, help, collect);
    else command.option(syntax, help);
  }
  return command;
}

function portCommand(name: string, run: typeof generate | typeof init): Command {
  return withFlags(name, FLAGS).action(async (options: Options) => {
    process.exitCode = await guarded(terminal, options, () => run(terminal, options));
  });
}

function listingCommand(name: string, list: (options: { product?: string }) => Listing): Command {
  return program
    .command(name)
    .option('--json', 'print the result as JSON')
    .action(async (options: { json?: boolean; product?: string }) => {
      process.exitCode = await guarded(terminal, options, () => {
        const { json, text } = list(options);
        terminal.print(options.json ? JSON.stringify(json, null, 2) : text);
        return 0;
      });
    });
}

portCommand('init', init)
  .description('answer questions about a board, review, and generate its port')
  .addHelpText('after', examples('hdf init', 'hdf init --preset yangfan --out ~/openharmony'));

portCommand('generate', generate)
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

withFlags('add', ADD_FLAGS)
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
  .action(async (kind: string, name: string, options: Options) => {
    const silent = { ...terminal, interactive: false };
    process.exitCode = await guarded(terminal, options, () => addDevice(silent, { kind, name }, options));
  });

withFlags('remove', REMOVE_FLAGS)
  .description('remove a device, keeping any source that you edited')
  .argument('<name>', 'the name of the device')
  .addHelpText('after', examples('hdf remove status --product vendor/hihope/rk3568'))
  .action(async (name: string, options: Options) => {
    process.exitCode = await guarded(terminal, options, () => removeDevice(terminal, name, options));
  });

program
  .command('import')
  .description("write a board's description from its Linux device tree")
  .argument('<file>', 'a .dtb, a .dts, or a copy of /proc/device-tree')
  .option('--out <file>', 'the description to write, which must be new (default: standard output)')
  .option('--include <dir>', 'a kernel tree or a folder of includes, for a .dts outside one; can be repeated', collect)
  .option('--json', 'print the result as JSON')
  .addHelpText(
    'after',
    examples(
      'hdf import linux/arch/arm64/boot/dts/rockchip/rk3568-evb1-v10.dts --out board.yaml',
      'hdf import board.dtb',
    ),
  )
  .action(async (file: string, options: ImportOptions) => {
    process.exitCode = await guarded(terminal, options, () => importCommand(terminal, file, options));
  });

const formats = (...names: [string, ...string[]]) =>
  new Option('--format <name>', 'the form of the output').choices(names).default(names[0]);
const RELEASE = ['--release <version>', "the OpenHarmony release (default: the tree's)"] as const;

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
  .addHelpText('after', examples('hdf check vendor/hihope/rk3568', 'hdf check . --format sarif --ignore kernel-symbol'))
  .action(async (path: string, options: CheckOptions & { format: string }) => {
    process.exitCode = await guarded(terminal, { json: options.format === 'json' }, () =>
      check(terminal, path, options, version),
    );
  });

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
  .action(async (file: string, options: HcsOptions) => {
    process.exitCode = await guarded(terminal, {}, () => hcs(terminal, file, options));
  });

listingCommand('status', ({ product }) => status(product ?? '.'))
  .description("list a port's open checklist steps and TODO(port) marks")
  .option('--product <dir>', 'vendor/<vendor>/<product> (default: the port you are in)')
  .addHelpText('after', examples('hdf status', 'hdf status --product vendor/isoftstone/yangfan --json'));

listingCommand('presets', presets).description('list the presets').addHelpText('after', examples('hdf presets --json'));

listingCommand('kinds', kinds)
  .description('list the kinds of device and their settings')
  .addHelpText('after', examples('hdf kinds --json'));

listingCommand('schema', () => {
 const json = editorSchema(descriptionShape);
 return { json, text: JSON.stringify(json, null, 2) };
})
  .description('print the JSON Schema of a description')
  .addHelpText('after', examples('hdf schema > hdf-board.schema.json'));

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : 2;
}
