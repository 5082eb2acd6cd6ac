import { isDeepStrictEqual } from 'node:util';
import type { Kind } from '../../lib/contribution.js';
import { Source } from '../../lib/description/source.js';
import type { PlannedFile } from '../../lib/folder.js';
import type { Plan } from '../../lib/plan.js';
import { REASONS, type Release, RELEASE_NAMES, type ReleaseName, RELEASES } from '../../lib/releases.js';
import { DESCRIPTION } from '../../lib/tree.js';
import type { Outcome } from '../../lib/writer.js';
import { KINDS } from '../kinds.js';
import { describe, draftFiles } from './plan.js';
import type { Description } from './settings.js';

/** One difference between two releases, and the files of a port that it changes. */
interface Reason {
  reason: string;
  from: unknown;
  to: unknown;
  files: string[];
}

/** What a change of release means for one port. */
export interface Move {
  from: ReleaseName;
  to: ReleaseName;
  reasons: Reason[];
  /** Files with the user's own lines, which nobody has ported. */
  edited: string[];
}

/** Says why a port changes with its release. Undefined if that stays, or if the plan has no description. */
export function explainMove(plan: Plan, lastRelease: string | undefined, { changes }: Outcome): Move | undefined {
  const from = RELEASE_NAMES.find((name) => name === lastRelease);
  const stored = plan.files.find((file) => file.path === `${plan.folders.product}/${DESCRIPTION}`);
  if (!from || from === plan.release || !stored) return undefined;
  const planned = new Set(plan.files.map((file) => file.path));
  const edited = changes.filter(
    ({ path, status, markers }) => planned.has(path) && (status === 'kept' || status === 'merge' || markers),
  );
  return {
    from,
    to: plan.release,
    reasons: findReasons(describe(Source.parse(stored.content)), RELEASES[from], RELEASES[plan.release]),
    edited: edited.map(({ path }) => path),
  };
}

// Each difference is undone alone, and the files that then differ are its doing.
function findReasons(description: Description, old: Release, next: Release): Reason[] {
  const files = draftFiles(description, next);
  // Two differences may cancel out in a file.
  const moved = differing(files, draftFiles(description, old));
  const explain = (reason: string, from: unknown, to: unknown, undone: () => PlannedFile[]): Reason[] => {
    const changed = isDeepStrictEqual(from, to)
      ? []
      : differing(files, undone()).filter((file) => moved.includes(file));
    return changed.length > 0 ? [{ reason, from: without(from, to), to: without(to, from), files: changed }] : [];
  };
  const members = (Object.keys(REASONS) as (keyof Release)[]).flatMap((member) => {
    const undone = { ...next, [member]: old[member] };
    const releaseFor = (kind: Kind) => (kind.byRelease ? { ...undone, name: next.name } : undone);
    return explain(REASONS[member], old[member], next[member], () => draftFiles(description, undone, releaseFor));
  });
  const kinds = KINDS.flatMap(({ name, byRelease }) => {
    if (!byRelease) return [];
    const releaseFor = (kind: Kind) => (kind.name === name ? { ...next, name: old.name } : next);
    const undone = () => draftFiles(description, next, releaseFor);
    return explain(byRelease.reason, byRelease.facts(old), byRelease.facts(next), undone);
  });
  return [...members, ...kinds];
}

function differing(...sides: [PlannedFile[], PlannedFile[]]): string[] {
  const [a, b] = sides.map((files) => new Map(files.map(({ path, content }) => [path, content])));
  const paths = new Set(sides.flat().map(({ path }) => path));
  return [...paths].filter((path) => a?.get(path) !== b?.get(path)).sort();
}

/** Two lists that are longer than this together are too long to compare by eye. */
const SHORT_LISTS = 12;

/** A mapping, or a long list, without the entries on which another agrees. Any other value as it is. */
function without(value: unknown, other: unknown): unknown {
  if (Array.isArray(value) && Array.isArray(other) && value.length + other.length > SHORT_LISTS)
    return value.filter((each) => !other.includes(each));
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const others = new Map<string, unknown>(Object.entries(other ?? {}));
  return Object.fromEntries(Object.entries(value).filter(([key, each]) => !isDeepStrictEqual(each, others.get(key))));
}

function show(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value);
  const parts = Array.isArray(value)
    ? value.map(show)
    : Object.entries(value).map(
        ([key, each]) => `${key}: ${Array.isArray(each) ? `[${each.join(', ')}]` : show(each)}`,
      );
  return parts.join(', ') || 'none';
}

/** A move for a person. */
export function moveAsText({ from, to, reasons, edited }: Move): string {
  const list = (files: string[]) => files.map((file) => `    ${file}`);
  const values = (was: string, now: string) =>
    was.length + now.length < 70 ? [`    (was ${was}; now ${now})`] : [`    (was ${was};`, `     now ${now})`];
  return [
    `\nFrom OpenHarmony ${from} to ${to}:`,
    ...reasons.flatMap((each) => [`  ${each.reason}`, ...values(show(each.from), show(each.to)), ...list(each.files)]),
    ...(edited.length > 0 ? [`  Your own lines are carried over as they are. Check them against ${to}:`] : []),
    ...list(edited),
  ].join('\n');
}
