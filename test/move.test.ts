import { expect, test } from 'vitest';
import { explainMove } from '../generators/board/move.js';
import { REASONS } from '../lib/releases.js';
import { planOf, planPreset, smallShowcase } from './helpers.js';

const PORTS = {
  showcase: (release) => planPreset('showcase', `release=${release}`),
  yangfan: (release) => planPreset('yangfan', `release=${release}`),
  small: (release) => smallShowcase(`release=${release}`),
};
const MOVES = [
  ['4.1', '7.0'],
  ['7.0', '4.1'],
  ['5.0', '5.1'],
  ['6.1', '5.0'],
];
const explain = (plan, from) => explainMove(plan, from, { changes: [] });

test.for(Object.keys(PORTS).flatMap((port) => MOVES.map((move) => [port, ...move])))(
  'each file that changes in %s from %s to %s has a reason',
  ([port, from, to]) => {
    const [old, next] = [from, to].map(PORTS[port]);
    const [a, b] = [old, next].map(({ files }) => new Map(files.map(({ path, content }) => [path, content])));
    const changed = [...a.keys(), ...b.keys()].filter((path) => a.get(path) !== b.get(path) && !path.endsWith('.yaml'));
    const { reasons } = explain(next, from);
    expect(new Set(reasons.flatMap(({ files }) => files))).toEqual(new Set(changed));
    // Any other file here is of a kind that looks things up by release and does not say why.
    expect(reasons.find(({ reason }) => reason === REASONS.name).files).toEqual([`${next.folders.product}/PORTING.md`]);
  },
);

test('differences that do not touch a port are not mentioned', () => {
  expect(explain(planOf('release: 6.0'), '5.1').reasons.map(({ reason }) => reason)).toEqual([
    REASONS.name,
    REASONS.api,
    REASONS.unlisted,
  ]);
  expect(explain(planOf(), '6.1')).toBeUndefined();
});

test('of a long list, only the entries that differ are given', () => {
  const { reasons } = explain(planOf('release: 7.0'), '6.1');
  expect(reasons.find(({ reason }) => reason === REASONS.unlisted)).toMatchObject({
    from: [],
    to: ['vma', 'expat', 'qrcodegen'],
  });
});
