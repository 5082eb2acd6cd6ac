import { remembering } from '../memory.js';
import type { Place, TextFile } from '../text.js';
import { type Rule, RULES, type Severity } from './rules.js';

/** A finding, still tied to its file's text. */
export interface Located {
  rule: Rule;
  severity: Severity;
  place: Place;
  /** The fault, and what it does at build or boot. */
  message: string;
  help: string;
}

const SILENCER = /(?:\/\/|\/\*|#)[ \t]*hdf-ignore(-file)?[ \t]+([a-z][a-z-]*(?:[ \t]*,[ \t]*[a-z][a-z-]*)*)/g;

/** Collects findings: each once, however many products or trees lead to it, and none that is silenced. */
export class Report {
  private readonly found = new Map<string, Located>();
  private readonly gaps = new Map<string, { place: Place; help: string; lacking: Set<string> }>();
  private readonly silencers = remembering(silencersOf);
  private readonly ignored: readonly string[];
  private readonly isWanted: (file: string) => boolean;

  constructor(ignored: readonly string[], isWanted: (file: string) => boolean) {
    this.ignored = ignored;
    this.isWanted = isWanted;
  }

  add(rule: Rule, place: Place, message: string, help: string, severity: Severity = RULES[rule][0]): void {
    const key = `${place.file.path}:${place.start}:${rule}:${message}`;
    if (!this.found.has(key) && this.keeps(rule, place)) this.found.set(key, { rule, severity, place, message, help });
  }

  /** Notes that `subject` cannot be judged without `lacking`. Each subject is one note, at its first place. */
  unjudged(subject: string, place: Place, lacking: string, help = 'Run the check in a tree that has this.'): void {
    if (!this.keeps('not-checked', place)) return;
    const gap = this.gaps.get(subject) ?? { place, help, lacking: new Set<string>() };
    this.gaps.set(subject, gap);
    gap.lacking.add(lacking);
  }

  /** In the order of files and lines, with the notes last. */
  all(): Located[] {
    const notes = [...this.gaps].map(([subject, { place, help, lacking }]): Located => {
      const message = `${subject} were not all checked, for lack of ${[...lacking].sort().join(', ')}`;
      return { rule: 'not-checked', severity: 'note', place, message, help };
    });
    return [...this.found.values(), ...notes].sort(
      (a, b) =>
        Number(a.severity === 'note') - Number(b.severity === 'note') ||
        Number(a.place.file.path > b.place.file.path) - Number(a.place.file.path < b.place.file.path) ||
        a.place.start - b.place.start,
    );
  }

  private keeps(rule: Rule, { file, start }: Place): boolean {
    if (this.ignored.includes(rule) || !this.isWanted(file.path)) return false;
    const silenced = this.silencers(file);
    return silenced.size === 0 || !(silenced.has(rule) || silenced.has(`${rule}:${file.position(start).line}`));
  }
}

/** `rule` for the whole file, and `rule:line`. A comment with a line to itself is about the next one. */
function silencersOf(file: TextFile): Set<string> {
  const silenced = new Set<string>();
  for (const { 1: isForFile, 2: rules = '', index } of file.raw.matchAll(SILENCER)) {
    const { line, column } = file.position(index);
    const isAlone =
      file
        .line(line)
        ?.slice(0, column - 1)
        .trim() === '';
    for (const rule of rules.split(/\s*,\s*/)) silenced.add(isForFile ? rule : `${rule}:${isAlone ? line + 1 : line}`);
  }
  return silenced;
}
