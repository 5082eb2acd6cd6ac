import { homedir } from 'node:os';
import path from 'node:path';
import type { Source } from '../../lib/description/source.js';
import { InputError } from '../../lib/errors.js';
import { findRoot, releaseOf, requireFolder, rootOfDescription } from '../../lib/tree.js';
import { altersDisk, write } from '../../lib/writer.js';
import { ALL_SECTIONS, Interview } from './interview.js';
import { descriptionAt, descriptionsAround, readDescription } from './locate.js';
import { planPort } from './plan.js';
import { listPresets, presetFile } from './presets.js';
import { asJson, conflicts, report, type Run, sayProblems } from './report.js';
import { input, select, type Terminal } from './terminal.js';

/** A flag. One without a `value` is a switch. */
export interface Flag {
  name: string;
  value?: string;
  help: string;
}

/** The flags of `hdf generate`, `hdf init` and `yo hdf:board`. */
export const FLAGS: Flag[] = [
  { name: 'preset', value: 'name', help: 'start from a preset; "hdf presets" lists them' },
  { name: 'from', value: 'file', help: 'start from a YAML or JSON description' },
  {
    name: 'out',
    value: 'dir',
    help: 'the root of the OpenHarmony tree (default: the tree you are in, or this folder)',
  },
  { name: 'set', value: 'key=value', help: 'override a key of the description; can be repeated' },
  { name: 'dry-run', help: 'print the diff, and write nothing' },
  { name: 'check', help: 'write nothing, and exit 1 if files are out of date' },
  { name: 'json', help: 'print the result as JSON' },
];

/** The values of a command's flags. */
export interface Options {
  preset?: string;
  from?: string;
  out?: string;
  product?: string;
  set?: string[];
  dryRun?: boolean;
  check?: boolean;
  json?: boolean;
}

/** 0 done; 1 drift, conflicts or a cancelled interview; 2 bad input. */
export type ExitStatus = 0 | 1 | 2;

/** Runs a command, and turns bad input into its message and status 2. */
export async function guarded(
  terminal: Terminal,
  { json }: { json?: boolean },
  command: () => ExitStatus | Promise<ExitStatus>,
): Promise<ExitStatus> {
  try {
    return await command();
  } catch (error) {
    // What inquirer throws on Ctrl-C.
    if (error instanceof Error && error.name === 'ExitPromptError') return cancelled(terminal);
    if (!(error instanceof InputError)) throw error;
    sayProblems(terminal, 'error', error.problems);
    if (json) terminal.print(JSON.stringify({ errors: error.problems }, null, 2));
    return 2;
  }
}

/** Generates a port without a question. */
export function generate(terminal: Terminal, options: Options): ExitStatus {
  const otherwise = 'Give --preset NAME or --from FILE. In a terminal, "hdf init" asks for a description.';
  const chosen = chosenFile(options);
  const file = chosen ?? descriptionAt(options.out ?? '.', otherwise);
  // Without a preset or a file, --out may be anywhere in the port.
  const out = chosen === undefined ? undefined : options.out;
  return finish(terminal, readDescription(file, options), out ?? defaultRoot(file), options);
}

/** Asks for a description and generates it. With nobody to ask, it is `generate`. */
export async function init(terminal: Terminal, options: Options): Promise<ExitStatus> {
  if (!terminal.interactive) return generate(terminal, options);
  const file = chosenFile(options) ?? (await askStart(terminal, options.out ?? '.'));
  const root = options.out ?? (await askRoot(terminal, defaultRoot(file)));
  const detected = file === undefined ? releaseOf(root) : undefined;
  const set = [...(detected ? [`release=${detected}`] : []), ...(options.set ?? [])];
  const interview = new Interview(readDescription(file ?? presetFile('minimal'), { set }), terminal);
  const answered = await interview.run(file === undefined ? ALL_SECTIONS : ['release and names'], path.resolve(root));
  return answered ? finish(terminal, answered, root, options) : cancelled(terminal);
}

/** Ends an interview that the user left. */
export function cancelled(terminal: Terminal): ExitStatus {
  terminal.say('Nothing was written.');
  return 1;
}

function chosenFile({ preset, from, out }: Options): string | undefined {
  const [empty] = Object.entries({ preset, from, out }).find(([, value]) => value === '') ?? [];
  if (empty) throw new InputError({ message: `--${empty} has no value`, help: 'Give one, or leave the flag out.' });
  if (preset !== undefined && from !== undefined) {
    throw new InputError({ message: '--preset and --from each name a description', help: 'Give one of them.' });
  }
  return preset === undefined ? from : presetFile(preset);
}

/** The tree that a description is stored in, or else the one that the user is in. */
export function defaultRoot(file: string | undefined): string {
  return (file && rootOfDescription(file)) ?? findRoot('.') ?? process.cwd();
}

function askStart(terminal: Terminal, folder: string): Promise<string | undefined> {
  return select(terminal, 'Start from', [
    { name: 'nothing: answer every question', value: undefined },
    ...descriptionsAround(folder).map((file) => ({ name: `the port in ${path.dirname(file)}`, value: file })),
    ...listPresets().map(({ name, summary, file }) => ({ name: `${name}: ${summary}`, value: file })),
  ]);
}

async function askRoot(terminal: Terminal, fallback: string): Promise<string> {
  const typed = await input(terminal, 'Root of the OpenHarmony tree, or a new folder', fallback, (text) => {
    try {
      requireFolder(expandHome(text));
      return undefined;
    } catch {
      return 'That is a file. Name a folder.';
    }
  });
  return expandHome(typed);
}

// No shell stands between the user and a prompt.
function expandHome(typed: string): string {
  return typed.trim().replace(/^~(?=\/|$)/, () => homedir());
}

/** Plans a port, writes or compares it, and reports. */
export function finish(terminal: Terminal, source: Source, out: string, options: Options): ExitStatus {
  const plan = planPort(source);
  const root = path.resolve(out);
  const mode = options.dryRun ? 'dry-run' : options.check ? 'check' : 'write';
  const run: Run = { plan, root, mode, outcome: write(plan, root, { dryRun: mode !== 'write' }) };
  if (options.json) terminal.print(JSON.stringify(asJson(run), null, 2));
  else report(terminal, run);
  const hasDrift = options.check === true && run.outcome.changes.some(altersDisk);
  return hasDrift || conflicts(run.outcome).length > 0 ? 1 : 0;
}
