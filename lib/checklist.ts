/** The stages of bring-up, in order, with their headings. */
export const STAGES = {
  prepare: 'Before the build',
  build: 'Build',
  boot: 'First boot',
  buses: 'HDF and the buses',
  devices: 'Devices',
  system: 'System',
} as const;

/** One step of `PORTING.md`. Its texts are Markdown. */
export interface Step {
  stage: keyof typeof STAGES;
  /** Unique in a port: a tick is remembered by it. */
  title: string;
  /** From the root of the tree. */
  file: string;
  /** What to do in that file. */
  edit: string;
  /** A command. */
  verify: string;
  /** Where the command runs. */
  on: 'host' | 'board';
  expect: string;
  failure: string;
}

/** The checklist's name in the product's folder. */
export const CHECKLIST = 'PORTING.md';

const BOX = /^- \[([ xX])\] (.*)$/gm;

/** The steps of a checklist, including any that the user added. */
export function readSteps(checklist: string): { title: string; done: boolean; line: number }[] {
  return [...checklist.matchAll(BOX)].map((match) => ({
    title: (match[2] ?? '').replaceAll('**', ''),
    done: match[1] !== ' ',
    line: checklist.slice(0, match.index).split('\n').length,
  }));
}

/** `checklist` with each box as it stands in `ticked`, and open where that has no such step. */
export function withTicks(checklist: string, ticked: string): string {
  const marks = new Map([...ticked.matchAll(BOX)].map(([, mark, title]) => [title, mark]));
  return checklist.replace(BOX, (_, __, title: string) => `- [${marks.get(title) ?? ' '}] ${title}`);
}
