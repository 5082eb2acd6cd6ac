import fs from 'node:fs';
import path from 'node:path';
import type { Change } from '../../lib/changes.js';
import { Source } from '../../lib/description/source.js';
import { InputError } from '../../lib/errors.js';
import type { Plan } from '../../lib/plan.js';
import { transactInterruptibly } from '../../lib/transaction/transaction.js';
import { DESCRIPTION, findRoot, releaseOf, requireFolder, rootOfDescription } from '../../lib/tree.js';
import { decideWrite } from '../../lib/writer.js';
import { cancelled, type ExitStatus } from './exit.js';
import type { Options } from './flags.js';
import { ALL_SECTIONS, Interview } from './interview.js';
import { descriptionAt, placeInPort, planStored, readDescription, watchDescription } from './locate.js';
import { explainMove } from './move.js';
import { planPort, SCHEMA_LINE, withOverrides } from './plan.js';
import { presetFile } from './presets.js';
import { asJson, conflicts, isBehind, report, type Run } from './report.js';
import { askDeviceTree, askRoot, askStart, DEVICE_TREE } from './start.js';
import { descriptionShape } from './shape.js';
import type { Terminal } from './terminal.js';

/** What a command wants written. */
export interface Work {
  plan: Plan;
  /** Changes to other files, written and reported with the plan's. */
  changes?: Change[];
  /** What is left for the user to do. */
  steps?: string[];
}

/** Generates a port without a question. */
export function generate(terminal: Terminal, options: Options): Promise<ExitStatus> {
  const otherwise = 'Give --preset NAME or --from FILE. In a terminal, "hdf init" asks for a description.';
  const chosen = chosenFile(options);
  const file = chosen ?? descriptionAt(options.out ?? '.', otherwise);
  // Without a preset or a file, --out may be anywhere in the port.
  const out = chosen === undefined ? undefined : options.out;
  // A pipe can be read only once.
  const piped = fs.existsSync(file) && !fs.statSync(file).isFile() ? readDescription(file, options) : undefined;
  return finish(terminal, out ?? defaultRoot(file), options, () => {
    // The repair of a first run that was killed takes the description away with the rest.
    if (chosen === undefined && !fs.existsSync(file)) {
      const message = 'is gone, since the run that made it was stopped part-way and has been undone';
      throw new InputError({ file, message, help: otherwise });
    }
    return { plan: planPort(piped ?? readDescription(file, options)) };
  });
}

/** Asks for a description and generates it. With nobody to ask, it is `generate`. */
export async function init(terminal: Terminal, options: Options): Promise<ExitStatus> {
  if (!terminal.interactive) return generate(terminal, options);
  const start = chosenFile(options) ?? (await askStart(terminal, options.out ?? '.'));
  const tree = start === DEVICE_TREE ? await askDeviceTree(terminal) : undefined;
  const file = start === DEVICE_TREE ? undefined : start;
  const root = options.out ?? (await askRoot(terminal, defaultRoot(file)));
  const detected = file === undefined ? releaseOf(root) : undefined;
  const set = [...(detected ? [`release=${detected}`] : []), ...(options.set ?? [])];
  const base = file ?? presetFile('minimal');
  const requireUnchanged = watchDescription(base);
  const given = tree === undefined ? readDescription(base, { set }) : withOverrides(Source.parse(tree), { set });
  const topics = start === undefined ? ALL_SECTIONS : (['release and names'] as const);
  const answered = await new Interview(given, terminal).run(topics, path.resolve(root));
  if (!answered) return cancelled(terminal);
  return finish(terminal, root, options, () => {
    requireUnchanged();
    const plan = planPort(answered);
    // What an import left out is in its comments alone.
    return {
      plan:
        tree === undefined
          ? plan
          : withDescription(plan, `# ${SCHEMA_LINE}\n${answered.editedText(descriptionShape) ?? tree}`),
    };
  });
}

function withDescription(plan: Plan, content: string): Plan {
  const stored = `${plan.folders.product}/${DESCRIPTION}`;
  return { ...plan, files: plan.files.map((file) => (file.path === stored ? { ...file, content } : file)) };
}

function chosenFile({ preset, from, out }: Options): string | undefined {
  const [empty] = Object.entries({ preset, from, out }).find(([, value]) => value === '') ?? [];
  if (empty) throw new InputError({ message: `--${empty} has no value`, help: 'Give one, or leave the flag out.' });
  if (preset !== undefined && from !== undefined) {
    throw new InputError({ message: '--preset and --from each name a description', help: 'Give one of them.' });
  }
  if (from !== undefined && /\.dt[bs]$/i.test(from)) {
    const help = `Make a description of it first: hdf import ${from} --out board.yaml`;
    throw new InputError({ file: from, message: 'this is a device tree, and --from takes a description', help });
  }
  return preset === undefined ? from : presetFile(preset);
}

/** The tree that a description is stored in, or else the one that the user is in. */
export function defaultRoot(file: string | undefined): string {
  return (file && rootOfDescription(file)) ?? findRoot('.') ?? process.cwd();
}

/** Writes or compares what `prepare` returns, and reports. It may run again under the lock, so it must do all the reading. */
export async function finish(
  terminal: Terminal,
  out: string,
  options: Options & { willEdit?: boolean },
  prepare: () => Work,
): Promise<ExitStatus> {
  const root = path.resolve(out);
  const mode = options.dryRun ? 'dry-run' : options.check ? 'check' : 'write';
  const dryRun = mode !== 'write';
  const decide = () => {
    const { plan, changes, steps } = prepare();
    const restore = options.restore?.map((given) => placeInPort(given, plan, root));
    const { edits, ...decision } = decideWrite(plan, root, { dryRun, changes, restore, planner: planStored });
    return { edits, result: { plan, steps, ...decision } };
  };
  requireFolder(root);
  const { plan, steps, outcome, lastRelease } = await transactInterruptibly(root, decide, {
    dryRun,
    willEdit: options.willEdit,
  });
  const run: Run = { plan, root, mode, outcome, steps, move: explainMove(plan, lastRelease, outcome) };
  if (options.json) terminal.print(JSON.stringify(asJson(run), null, 2));
  else report(terminal, run);
  return (options.check === true && isBehind(outcome)) || conflicts(outcome).length > 0 ? 1 : 0;
}
