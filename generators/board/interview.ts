import { readTyped } from '../../lib/description/override.js';
import { printSummary } from '../../lib/description/print.js';
import { asTyped, isMapping, kindOf, type Shape, shapeAt, valueAt } from '../../lib/description/shape.js';
import type { Source } from '../../lib/description/source.js';
import { convert } from '../../lib/description/validate.js';
import { InputError, type KeyPath, type KeyProblem } from '../../lib/errors.js';
import type { Plan } from '../../lib/plan.js';
import { describe, findProblems, planPort } from './plan.js';
import { confirm, input, select, type Terminal } from './terminal.js';
import { descriptionShape } from './shape.js';
import { foreignKeys, ownKeys, whyNot } from './systems.js';

/** The interview's sections in the order in which they are asked, each with its keys. */
const SECTIONS = {
  'release and names': ['release', 'system', 'soc', 'board', 'product.vendor', 'product.name'],
  components: ['product.inherit', 'product.selinux'],
  'CPU and kernel': ['cpu', 'kernel', 'liteos'],
  boot: ['boot'],
  buses: ['buses'],
  devices: ['devices'],
  licence: ['license'],
};

export type Section = keyof typeof SECTIONS;

/** Every section, for a port that starts from nothing. */
export const ALL_SECTIONS = Object.keys(SECTIONS) as Section[];

/** What the answers are for. */
export interface Subject {
  /** The keys that the review shows and offers to change. Without it, all. */
  only?: KeyPath;
  /** Throws an `InputError` if the answers do not fit together. */
  plan(source: Source): Plan;
  problems(source: Source): KeyProblem[];
}

const WHOLE_PORT: Subject = { plan: planPort, problems: findProblems };

const CLEAR = '-';

/** Thrown to leave an entry that no answer can complete. */
class Abandoned extends Error {}

// Where the answer that most people want is another answer.
const FOLLOWS: Record<string, KeyPath> = {
  'product.vendor': ['board', 'vendor'],
  'product.name': ['board', 'name'],
};

/** Asks the questions that the settings declare, and keeps each answer as an edit of the description. */
export class Interview {
  /** How many entries and optional mappings the present question is inside. */
  private depth = 0;

  constructor(
    private source: Source,
    private readonly terminal: Terminal,
    private readonly subject: Subject = WHOLE_PORT,
  ) {}

  /** Asks for each section or key, then reviews. Gives the final description, or undefined if the user quits. */
  async run(topics: readonly (Section | KeyPath)[], root: string): Promise<Source | undefined> {
    this.terminal.say(
      `Enter takes the default; "${CLEAR}" leaves a setting out. Separate the entries of a list with commas.`,
    );
    for (const topic of topics) {
      if (typeof topic === 'string') await this.askSection(topic);
      else if (!(await this.attempt(topic))) return undefined;
    }
    for (;;) {
      const canWrite = this.review(root);
      const { only } = this.subject;
      const sections = ALL_SECTIONS.filter((section) => SECTIONS[section].some((key) => this.applies(key)));
      const next = await select<Section | KeyPath | 'write' | 'quit'>(this.terminal, 'What next?', [
        ...(canWrite ? [{ name: 'Write the port', value: 'write' as const }] : []),
        ...(only
          ? [{ name: 'Change the device', value: only }]
          : sections.map((section) => ({ name: `Change the ${section}`, value: section }))),
        { name: 'Quit without writing', value: 'quit' },
      ]);
      if (next === 'write') return this.source;
      if (next === 'quit') return undefined;
      if (typeof next === 'string') await this.askSection(next);
      else if (!(await this.attempt(next))) return undefined;
    }
  }

  private review(root: string): boolean {
    try {
      const { folders, files, warnings } = this.subject.plan(this.source);
      const { only } = this.subject;
      const whole = describe(this.source);
      const shown = only ? { devices: [valueAt(whole, only)] } : ownKeys(whole);
      this.terminal.say(`\n${printSummary(shown, descriptionShape)}`);
      for (const { key = '', message } of warnings) this.terminal.say(`warning: ${key}: ${message}`);
      this.terminal.say(
        `${files.length} files and their records under ${root}, in:\n  ${[...new Set(Object.values(folders))].join('\n  ')}\n`,
      );
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.terminal.say(`\nThis must change first:\n${error.message}\n`);
      return false;
    }
  }

  private async askSection(section: Section): Promise<void> {
    // Taken before any answer changes them: a product named like its board goes on being so.
    const before = this.source.data();
    for (const key of SECTIONS[section]) {
      const leader = FOLLOWS[key];
      const path = key.split('.');
      if (!this.applies(key)) continue;
      if (leader && valueAt(before, leader) === valueAt(before, path)) {
        this.source = this.source.with(path, valueAt(this.source.data(), leader));
      }
      await this.ask(path);
      if (key === 'system') this.dropForeignKeys();
    }
  }

  private system(): 'standard' | 'small' {
    return this.current(['system']) === 'small' ? 'small' : 'standard';
  }

  private applies(key: string): boolean {
    return !foreignKeys(this.system()).some((foreign) => foreign.join('.') === key);
  }

  // No question would reach them again.
  private dropForeignKeys(): void {
    for (const path of foreignKeys(this.system()).filter((each) => valueAt(this.source.data(), each) !== undefined)) {
      this.terminal.say(`${path.join('.')} does not apply to this system, and is left out.`);
      this.source = this.source.with(path, undefined);
    }
  }

  /** Asks for something that can be done without, from `start` if it is new. False if the user backed out. */
  private async attempt(path: KeyPath, start?: object): Promise<boolean> {
    const before = this.source;
    if (start) this.source = this.source.with(path, start);
    this.depth++;
    try {
      await this.askKeys(path, this.shape(path));
      return true;
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
      this.source = before;
      return false;
    } finally {
      this.depth--;
    }
  }

  private shape(path: KeyPath): Shape {
    return shapeAt(descriptionShape, this.source.data(), path) ?? {};
  }

  private current(path: KeyPath): unknown {
    return convert(this.shape(path), valueAt(this.source.data(), path)) ?? this.shape(path).default;
  }

  private async ask(path: KeyPath): Promise<void> {
    const shape = this.shape(path);
    if (shape.properties) await this.askMapping(path, shape);
    else if (shape.title === undefined) return;
    else if (shape.items?.properties ?? shape.items?.oneOf) await this.askList(path, shape.title, shape.items);
    else await this.askValue(path, shape, shape.title);
  }

  private async askMapping(path: KeyPath, shape: Shape): Promise<void> {
    // A mapping with a question of its own is optional.
    if (shape.title === undefined) await this.askKeys(path, shape);
    else if (await confirm(this.terminal, shape.title, this.current(path) !== undefined))
      await this.attempt(path, valueAt(this.source.data(), path) === undefined ? {} : undefined);
    else this.source = this.source.with(path, undefined);
  }

  private async askKeys(path: KeyPath, { properties = {} }: Shape): Promise<void> {
    for (const key of Object.keys(properties)) {
      // A key that is named for a choice of its sibling holds the details of that choice.
      const [choice] = Object.entries(properties).find(([, sibling]) => sibling.enum?.includes(key)) ?? [];
      if (choice === undefined || this.current([...path, choice]) === key) await this.ask([...path, key]);
      else this.source = this.source.with([...path, key], undefined);
    }
  }

  private async askList(path: KeyPath, title: string, item: Shape): Promise<void> {
    for (;;) {
      const list = this.current(path);
      const labels = (Array.isArray(list) ? list : []).map(entryLabel);
      const end = [...path, labels.length];
      const add = (name: string, start: object) => ({ name, value: () => this.attempt(end, start) });
      const action = await select<(() => unknown) | undefined>(
        this.terminal,
        `${title}: ${labels.join('; ') || 'none'}`,
        [
          { name: 'Continue', value: undefined },
          ...(item.oneOf
            ?.filter((option) => whyNot(this.system(), kindOf(option)) === undefined)
            .map((option) => add(`Add ${kindOf(option)}: ${option.description ?? ''}`, { kind: kindOf(option) })) ?? [
            add('Add one', {}),
          ]),
          ...labels.flatMap((label, index) => [
            { name: `Change ${label}`, value: () => this.attempt([...path, index]) },
            { name: `Remove ${label}`, value: () => (this.source = this.source.with([...path, index], undefined)) },
          ]),
        ],
      );
      if (!action) return;
      await action();
    }
  }

  private async askValue(path: KeyPath, shape: Shape, title: string): Promise<void> {
    const current = this.current(path);
    const keep = (value: unknown) => {
      if (asTyped(value) !== asTyped(current, shape)) this.source = this.source.with(path, value);
    };
    if (shape.type === 'boolean') {
      keep(String(await confirm(this.terminal, title, current === true)));
    } else if (shape.enum) {
      const unset =
        shape.default === undefined && !this.isRequired(path) ? [{ name: 'the default', value: undefined }] : [];
      const choices = shape.enum.map((value) => ({ name: value, value }));
      // A choice cannot be typed wrong, so one that the answers so far rule out is not offered.
      const offered = choices.filter(({ value }) => this.objection(path, value) === undefined);
      if (offered.length === 0 && unset.length === 0) {
        this.terminal.say(this.objection(path, current) ?? '');
        if (this.depth > 0) throw new Abandoned();
        return;
      }
      keep(await select<unknown>(this.terminal, title, [...unset, ...offered], current));
    } else {
      const read = (typed: string) => (typed.trim() === CLEAR ? undefined : readTyped(shape, typed));
      const example = asTyped(current) === '' && shape.examples ? ` (e.g. ${asTyped(shape.examples[0], shape)})` : '';
      const typed = await input(this.terminal, `${title}${example}`, asTyped(current, shape), (text) => {
        try {
          const objection = this.objection(path, read(text));
          if (objection === undefined || this.depth === 0) return objection;
          return text.trim() === CLEAR ? undefined : `${objection} To go back, type "${CLEAR}".`;
        } catch (error) {
          if (error instanceof InputError) return error.problems[0]?.message;
          throw error;
        }
      });
      if (typed.trim() === CLEAR && this.objection(path, undefined) !== undefined) throw new Abandoned();
      keep(read(typed));
    }
  }

  private isRequired(path: KeyPath): boolean {
    return this.shape(path.slice(0, -1)).required?.includes(String(path.at(-1))) ?? false;
  }

  /** What is wrong with this answer, judged by the same rules as a file. */
  private objection(path: KeyPath, value: unknown): string | undefined {
    const problem = this.subject
      .problems(this.source.with(path, value))
      .find((each) => path.every((part, index) => part === each.path[index]));
    return problem && `${problem.message}. ${problem.help}`;
  }
}

function entryLabel(entry: unknown): string {
  if (!isMapping(entry)) return asTyped(entry);
  if (typeof entry.name === 'string')
    return typeof entry.kind === 'string' ? `${entry.name} (${entry.kind})` : entry.name;
  const [key = '', value] = Object.entries(entry)[0] ?? [];
  return `${key} ${asTyped(value)}`;
}
