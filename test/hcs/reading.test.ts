import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check } from '../../generators/api.js';
import { parse } from '../../lib/hcs/parser.js';
import { HcsReader } from '../../lib/hcs/reader.js';
import { print } from '../../lib/hcs/syntax.js';
import { asHcs, asJson } from '../../lib/hcs/view.js';
import { TextFile } from '../../lib/text.js';
import { flat, put, scratch } from '../helpers.js';
import { hcsFile, mutated } from './arbitrary.js';

const parsed = (bytes) => parse(new TextFile('a.hcs', bytes));
const resolve = (files, hasEscapes) => new HcsReader(hasEscapes).resolve(`${scratch(files)}/hdf.hcs`);
const inRoot = (members) => `root { module = 1; ${members} }`;
/** The members after `module`, with no quotes or blanks. */
const shown = ({ root }) => flat(asJson(root)).replace(/[" ]/g, '').slice('{module:1,'.length, -1);
const statementsOf = (member) => [member, ...(member.members ?? []).flatMap(statementsOf)];
const faultsOf = ({ faults }) => faults.map(({ kind, effect }) => `${effect} ${kind}`);

describe('printing gives back the bytes', () => {
  test('of a good file, whose statements are all in the tree', () => {
    const property = fc.property(hcsFile('#include', '"b.hcs"'), (bytes) => {
      const document = parsed(bytes);
      expect(document.faults).toEqual([]);
      // No comment or string of these files has a brace or a semicolon.
      const statements = statementsOf(document.root);
      const ends = [...bytes.toString('latin1').matchAll(/[;}]/g)].map(({ index }) => index + 1);
      expect(statements.map(({ end }) => end).sort((a, b) => a - b)).toEqual(ends);
      expect(print(document)).toEqual(bytes);
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  test('of anything else', () => {
    const anything = fc.oneof(
      mutated(hcsFile()),
      mutated(hcsFile('#include', '"b"')),
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    );
    fc.assert(
      fc.property(anything, (bytes) => print(parsed(bytes)).equals(bytes)),
      { seed: 4, numRuns: 2000 },
    );
  });
});

test('a statement in its plainest form reads as it does with a comment after each word', () => {
  const name = fc.constantFrom('a', 'x_1', 'root', 'rooted', 'template', 'templates', 'delete', 'true', 'false1', '_a');
  const digits = ['0', '7', '00', '010', '09', '0x', '0xAf', '0X1', '0b1', '-1', '1a', 'true'];
  const long = [15, 16, 17].flatMap((length) => [`0x${'f'.repeat(length)}`, '9'.repeat(length + 3)]);
  const scalar = fc.constantFrom(...digits, ...long, '""', '"a b"', '"a\nb"', '"\\""', '"\\n"', '"\xd6\xd0"', '"\xff"');
  const statement = fc.oneof(
    fc.tuple(name, scalar).map(([key, value]) => [`${key} `, '= ', value, ';']),
    fc.tuple(name, scalar, scalar).map(([key, a, b]) => [`${key} `, '= ', '[', a, ',', b, ',', ']', ';']),
    name.map((key) => [`${key} `, '{', '}']),
    fc.tuple(name, name).map(([key, other]) => [`${key} `, ':', ':', `${other} `, '{', '}']),
  );
  const meaning = (words, gap) => {
    const { root, faults, file } = parsed(Buffer.from(inRoot(words.join(gap)), 'latin1'));
    const spanned = (key, held) => {
      if (key === 'start' || key === 'end') return undefined;
      if (key === 'place') return file.raw.slice(held.start, held.end).replaceAll('/**/', '');
      return typeof held === 'bigint' ? String(held) : held;
    };
    return [JSON.parse(JSON.stringify({ root }, spanned)), faults.map(({ kind, effect }) => [kind, effect])];
  };
  const property = fc.property(statement, (words) => void expect(meaning(words, '')).toEqual(meaning(words, '/**/')));
  fc.assert(property, { seed: 4, numRuns: 3000 });
});

test('a mutated tree gives findings with true places, and never an exception', () => {
  const folder = scratch();
  const property = fc.property(mutated(hcsFile('#include', '"b.hcs"')), hcsFile(), (entry, other) => {
    put(folder, { 'hdf.hcs': entry, 'b.hcs': other });
    for (const { file, line } of check(`${folder}/hdf.hcs`))
      expect(line).toBeLessThanOrEqual((file.endsWith('b.hcs') ? other : entry).toString().split('\n').length);
  });
  fc.assert(property, { seed: 4, numRuns: 1000 });
});

test('the resolved HCS resolves to the same values', () => {
  const folder = scratch();
  const read = (bytes) => (put(folder, { 'hdf.hcs': bytes }), new HcsReader().resolve(`${folder}/hdf.hcs`));
  const property = fc.property(hcsFile(), (bytes) => {
    const { root, faults } = read(bytes);
    fc.pre(faults.length === 0);
    expect(asJson(read(asHcs(root)).root)).toBe(asJson(root));
  });
  fc.assert(property, { seed: 4, numRuns: 100 });
});

test.for([
  [
    'a = 0x7fffffffffffffff; b = -1; c = 0664; d = 0b11; e = true;',
    'a:9223372036854775807,b:18446744073709551615,c:436,d:3,e:1',
  ],
  ['a = [1, 2,]; b = []; c = ["x"];', 'a:[1,2],b:[],c:[x]'],
  ['n :: t { b = 3; } template t { a = 1; b = 2; in { c = 4; } }', 'n:{b:3,a:1,in:{c:4}}'],
  ['a { x = 1; y = 2; } b : a { y = 3; z = 4; } c : root.b { x = delete; }', 'a:{x:1,y:2},b:{y:3,z:4,x:1},c:{y:3,z:4}'],
  ['a { x = 1; } b : a { } c :& a { x = 2; y = 3; }', 'a:{x:2,y:3},b:{x:1}'],
  ['template t { x = 1; } n :: t { x = delete; }', 'n:{x:1}'],
  ['a { b { } r = &b; } s = &root.a.b;', 'a:{b:{},r:{$ref:root.a.b}},s:{$ref:root.a.b}'],
  ['/ * x * / a = 1; /* y ***/ b = 2; / / c = 3;\n', 'a:1,b:2'],
])('%s', ([members, expected]) => {
  const resolved = resolve({ 'hdf.hcs': inRoot(members) });
  expect([faultsOf(resolved), shown(resolved)]).toEqual([[], expected]);
});

test('later files win, members keep their first place, and a deleted node can come back', () => {
  const resolved = resolve({
    'hdf.hcs': `#include "in/a.hcs"\n#include "b.hcs"\nroot { back { y = 2; } }`,
    'in/a.hcs': `#include "../c.hcs"\nroot { n { x = "a"; z = 3; } }`,
    'b.hcs': 'root { gone : delete { } back : delete { } }',
    'c.hcs': inRoot('n { x = 1; y = 2; } gone { } back { x = 1; }'),
  });
  expect(shown(resolved)).toBe('n:{x:a,y:2,z:3},back:{x:1,y:2}');
});

test.for([
  ['a = [1 2, 0x1, 0\n7];', 'a:[12,1,7]', 'hcs-joined-digits'],
  ['a = 0778;', 'a:63', 'hcs-bad-number'],
  ['a = 0x;', 'a:0', 'hcs-bad-number'],
  ['/* x **/ a = 1; /* y */ b = 2;', 'b:2', 'hcs-open-comment'],
  ['// x\ra = 1;\nb = 2;', 'b:2', 'hcs-open-comment'],
  ['a { x = 1; } b :& a { x = 0x1234; }', 'a:{x:52}', 'hcs-overwrite'],
])('what hc-gen misreads is shown as drivers get it: %s', ([members, expected, kind]) => {
  const resolved = resolve({ 'hdf.hcs': inRoot(members) });
  expect([new Set(faultsOf(resolved)), shown(resolved)]).toEqual([new Set([`misread ${kind}`]), expected]);
});

test.for([
  ['a { x = [1]; } b :& a { x = [2]; }', 'hcs-overwrite', 'never ends'],
  ['a { x = 1; } b :& a { x = "s"; }', 'hcs-overwrite', 'from number to string'],
  ['a { b :: root.a { } }', 'hcs-target', 'never ends'],
  ['template a { x :: root.b { } } template b { y :: root.a { } }', 'hcs-limit', 'never ends'],
  ['n { } template t { r = &root.n; } u :: t { }', 'hcs-target', 'crashes'],
  ['template t { } r = &t;', 'hcs-target', 'template'],
  ['t { } a :: t { } b : a { }', 'hcs-target', 'cannot be copied'],
  ['t { } in { a :: t { } }', 'hcs-target', 'no node "t"'],
  ['a = 0x8000000000000000;', 'hcs-syntax', 'too large'],
  ['a = [1, "x"];', 'hcs-syntax', 'a number or "]"'],
  ['a = "\\n";', 'hcs-syntax', 'escape'],
  ['a = 1；', 'hcs-syntax', '"；"'],
  ['a { ', 'hcs-syntax', 'never closed'],
  ['/** x **/', 'hcs-open-comment', 'rest of the file'],
  [`a = [${'1,'.repeat(65536)}];`, 'hcs-limit', '65535'],
])('%#: what hc-gen refuses, hangs or crashes on is a fault', ([members, kind, words]) => {
  expect(resolve({ 'hdf.hcs': inRoot(members) }).faults).toMatchObject([
    { kind, effect: 'refused', message: expect.stringContaining(words) },
  ]);
});

test('one run finds every slip that has a plain mending', () => {
  const { faults } = resolve({ 'hdf.hcs': inRoot('\na = 1\nb { };\nc = [0x1 0x2];\nd = 09;') });
  expect(faults.map(({ place }) => place.file.position(place.start).line)).toEqual([2, 3, 4, 5]);
});

test('a refusal is not lost behind a long list of lesser faults', () => {
  const faults = faultsOf(resolve({ 'hdf.hcs': inRoot(`a = [${'09, '.repeat(150)}]; b = ;`) }));
  expect([faults.length, faults.at(-1)]).toEqual([101, 'refused hcs-syntax']);
});

test('a backslash is an escape from 5.0 on, and a plain byte before', () => {
  const text = (members, hasEscapes) => JSON.parse(asJson(resolve({ 'hdf.hcs': inRoot(members) }, hasEscapes).root)).a;
  expect([text('a = "\\"";', true), text('a = "\\n\\";', false)]).toEqual(['"', '\\n\\']);
});

describe('limits end a runaway input with a fault', () => {
  const chain = (count, text) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, n) => [
        n === 0 ? 'hdf.hcs' : `${n}.hcs`,
        n === count - 1 ? inRoot('') : text(`#include "${n + 1}.hcs"\n`),
      ]),
    );
  const doubling = Array.from({ length: 30 }, (_, n) => `n${n + 1} { a : root.n${n} { } b : root.n${n} { } }`);

  test.for([
    ['nesting', { 'hdf.hcs': inRoot('a {'.repeat(100_000)) }, 'hcs-limit'],
    ['include depth', chain(150, (line) => line), 'hcs-limit'],
    ['includes that double', chain(40, (line) => line + line), 'hcs-limit'],
    ['copies that double', { 'hdf.hcs': inRoot(`n0 { } ${doubling.join(' ')}`) }, 'hcs-limit'],
    ['a circle of includes', { 'hdf.hcs': '#include "b.hcs"', 'b.hcs': '#include "hdf.hcs"' }, 'hcs-include'],
    ['an include of a device', { 'hdf.hcs': '#include "/dev/zero"' }, 'hcs-include'],
    ['a huge include', { 'hdf.hcs': '#include "b.hcs"', 'b.hcs': ' '.repeat(17 * 2 ** 20) }, 'hcs-include'],
    ['a huge number', { 'hdf.hcs': inRoot(`a = ${'1'.repeat(500_000)};`) }, 'hcs-syntax'],
  ])('%s', ([, files, kind]) => {
    expect(faultsOf(resolve(files))).toEqual([`refused ${kind}`]);
  });
});
