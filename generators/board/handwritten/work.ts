import fs from 'node:fs';
import path from 'node:path';
import type { Change } from '../../../lib/changes.js';
import type { Located } from '../../../lib/check/report.js';
import { valueAt } from '../../../lib/description/shape.js';
import { Source } from '../../../lib/description/source.js';
import { InputError, type KeyPath, type KeyProblem } from '../../../lib/errors.js';
import type { PlannedFile } from '../../../lib/folder.js';
import { type Files, type Instruction, regraft, ungrafted } from '../../../lib/graft/regraft.js';
import { ADDITIONS, type Additions, printAdditions, readAdditions } from '../../../lib/handwritten/additions.js';
import { filesOf } from '../../../lib/handwritten/files.js';
import { survey } from '../../../lib/handwritten/survey.js';
import { firstChange, newFindings, readTrees } from '../../../lib/handwritten/trees.js';
import { asEdit } from '../../../lib/merge/bytes.js';
import { toRaw } from '../../../lib/text.js';
import { remove, replace } from '../../../lib/merge/file.js';
import type { Plan } from '../../../lib/plan.js';
import { readRecord } from '../../../lib/record.js';
import type { ReleaseName } from '../../../lib/releases.js';
import { DESCRIPTION } from '../../../lib/tree.js';
import type { Work } from '../command.js';
import type { Subject } from '../interview.js';
import { describe, findProblems, refuse } from '../plan.js';
import type { Description } from '../settings.js';
import { whyNot } from '../systems.js';
import type { DeviceList } from '../target.js';
import { NAMELESS } from '../validation.js';
import { type Addition, planAddition, type Stock } from './plan.js';
import { RENAME_OR_REPLACE } from './wiring.js';

/** A hand-written port, whose added devices can be edited as a description's are. */
export class HandWritten implements DeviceList {
  private readonly additions: Additions | undefined;
  private readonly files: Files;
  private surveyed: Stock | undefined;

  constructor(
    private readonly root: string,
    private readonly folder: string,
    private readonly release?: ReleaseName,
  ) {
    this.files = filesOf(root, folder);
    this.additions = readAdditions(root, folder);
    // Taken for hand-written, it would lose every generated file.
    if (readRecord(root, folder)?.entries.has(`${folder}/config.json`)) {
      const help = 'Restore it from version control, or generate again with --preset or --from.';
      throw new InputError({ file: `${folder}/${DESCRIPTION}`, message: 'is missing from a generated port', help });
    }
  }

  /** The devices that were added. */
  get devices(): Additions['devices'] {
    return this.additions?.devices ?? [];
  }

  /** Throws if the port is of a sort that takes no device, or if its HCS does not compile. */
  private get stock(): Stock {
    if (this.surveyed) return this.surveyed;
    const { root, folder, additions } = this;
    const found = survey(root, folder, { given: this.release, stored: additions?.release });
    const texts = ungrafted(this.files.read, additions?.grafts ?? []);
    const generated = readRecord(root, folder)?.entries;
    return (this.surveyed = {
      found,
      trees: readTrees(found, texts),
      read: (file) => texts.get(file) ?? this.files.read(file),
      isTaken: (file) => !generated?.has(file) && fs.existsSync(path.join(root, file)),
    });
  }

  source(): Source {
    const { release, isLiteOs } = this.stock.found;
    const keys = {
      release: release.name,
      system: isLiteOs ? 'small' : 'standard',
      // Kinds take the real names from the port, which need not keep to a description's rules.
      ...NAMELESS,
    };
    return Source.parse(JSON.stringify(keys)).with(['devices'], this.devices, `${this.folder}/${ADDITIONS}`);
  }

  whyNot(kind: string): string | undefined {
    const { isLiteOs, product } = this.stock.found;
    const reason = product.isStandard ? undefined : whyNot('small', kind);
    return reason && !isLiteOs
      ? `a small system on Linux can have only the kinds that LiteOS-A can, and not ${kind}`
      : reason;
  }

  subject(only: KeyPath): Subject {
    const judge = (description: Description) => this.objections(planAddition(this.stock, description));
    return { only, plan: (source) => this.add(source).plan, problems: (source) => findProblems(source, judge) };
  }

  add(source: Source): Work {
    const addition = planAddition(this.stock, describe(source));
    const problems = this.objections(addition);
    if (problems.length > 0) throw refuse(source, problems);
    const { work, texts } = this.change(source, addition, addition.instructions);
    const warnings = this.verify(texts, addition.files);
    const own = addition.warnings.filter(({ path }) => path[1] === this.devices.length);
    work.plan.warnings.push(...this.stock.found.warnings, ...own.map((each) => source.locate(each)), ...warnings);
    return work;
  }

  remove(index: number): Work {
    // Taking out the last needs no understanding of the port, which may have changed in any way.
    if (this.additions?.devices.length === 1) return this.assemble({ ...this.additions, devices: [], grafts: [] }).work;
    const source = this.source().with(['devices', index], undefined, `${this.folder}/${ADDITIONS}`);
    const addition = planAddition(this.stock, describe(source));
    if (addition.problems.length > 0) throw refuse(source, addition.problems);
    return this.change(source, addition).work;
  }

  /** The user may since have given the port something of an earlier device's. That is not the new one's fault. */
  private objections({ problems, clashes }: Addition): KeyProblem[] {
    if (problems.length > 0 || clashes.length === 0) return problems;
    const earlier = planAddition(this.stock, describe(this.source())).clashes.map(({ message }) => message);
    return clashes.filter(({ message }) => !earlier.includes(message));
  }

  private change(source: Source, addition: Addition, printed: Instruction[] = []) {
    const devices = valueAt(source.data(), ['devices']) as Additions['devices'];
    return this.assemble(
      { release: this.stock.found.release.name, devices, grafts: addition.grafts },
      addition,
      printed,
    );
  }

  private assemble(
    wanted: Additions,
    addition?: Addition,
    printed: Instruction[] = [],
  ): { work: Work; texts: Map<string, string> } {
    const { root, folder } = this;
    const { texts, grafts, toAdd, toRemove } = regraft(this.files, this.additions?.grafts ?? [], wanted.grafts);
    const files = addition ? [addition.checklist([...toAdd, ...addition.instructions]), ...addition.files] : [];
    const edits = [...texts].flatMap(([file, text]): Change[] =>
      text === this.files.read(file)
        ? []
        : [{ path: `${folder}/${file}`, status: 'update', ...asEdit(this.files.read(file), text) }],
    );
    const [record, content] = [`${folder}/${ADDITIONS}`, printAdditions({ ...wanted, grafts })];
    const plan: Plan = {
      release: wanted.release,
      system: this.surveyed?.found.product.isStandard === false ? 'small' : 'standard',
      folders: { product: folder, board: folder, soc: folder },
      files,
      warnings: [],
      source: { file: undefined, editedText: undefined },
    };
    const changes = [
      ...edits,
      content === undefined ? remove(root, record) : replace(root, { path: record, content, executable: false }),
    ];
    return { work: { plan, changes, steps: [...toRemove, ...toAdd, ...printed].map(asStep) }, texts };
  }

  /** Reads the trees as they would be. Throws if an old node changes or "hdf check" has a new error, and gives its new warnings. */
  private verify(texts: Map<string, string>, files: PlannedFile[]): Plan['warnings'] {
    const { found, trees: stock } = this.stock;
    // Files that are there may have been edited, so they are read from the disk.
    const created = files
      .filter((file) => !fs.existsSync(path.join(this.root, file.path)))
      .map((file) => [path.posix.relative(this.folder, file.path), toRaw(file.content)] as const);
    const before = this.additions ? readTrees(found) : stock;
    const after = readTrees(found, new Map([...texts, ...created]));
    const findings = (['khdf', 'test', 'uhdf'] as const).flatMap((key) => {
      const [own, old, now] = [stock[key], before[key], after[key]];
      if (!own || !old) return [];
      const changed = now ? firstChange(own.root, now.root) : 'root';
      if (now && changed === undefined) return key === 'test' ? [] : newFindings(old, now);
      const help = RENAME_OR_REPLACE;
      throw new InputError({
        file: `${this.folder}/${own.entry}`,
        message: `the device would change the port's ${changed ?? ''}`,
        help,
      });
    });
    const asProblem = ({ message, help }: Located) => ({
      file: this.folder,
      message: message.replaceAll(`${found.real}/`, ''),
      help,
    });
    // A port may have its reasons to use something twice, but a new device has none.
    const errors = findings.filter(({ severity, rule }) => severity === 'error' || rule.startsWith('duplicate-'));
    if (errors.length > 0) throw new InputError(...errors.map(asProblem));
    return findings.map(asProblem);
  }
}

function asStep({ text, lines = [] }: Instruction): string {
  return [text, ...lines.map((line) => `    ${line.replaceAll('\t', '    ')}`)].join('\n');
}
