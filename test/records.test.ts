import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { write } from '../generators/api.js';
import { digest } from '../lib/record.js';
import {
  BOARD,
  need,
  planOf,
  problemsOf,
  PRODUCT,
  put,
  read,
  run,
  scratch,
  snapshot,
  SOC,
  written,
} from './helpers.js';
import {
  conflictOf,
  CONSOLE,
  edit,
  exists,
  EXTLINUX,
  LED,
  LED_DRIVER,
  RECORD,
  rewrite,
  toFormat1,
  withStatus,
} from './regenerating.js';

const OWN = `${PRODUCT}/${RECORD}`;
const second = (extra) => planOf(extra, 'product.name=second');

describe('format 1', () => {
  test.for(['', CONSOLE, LED])('becomes what a fresh run of %j writes', (extra) => {
    const root = written(planOf(LED));
    toFormat1(root, planOf(LED));
    write(planOf(extra), root);
    expect(snapshot(root)).toEqual(snapshot(written(planOf(extra))));
  });

  test('gives an edited file its base if that needs no change', () => {
    const root = written(planOf());
    toFormat1(root, planOf());
    edit(root, EXTLINUX);
    expect(withStatus(write(planOf(), root), 'kept')).toEqual([EXTLINUX]);
    expect(withStatus(write(planOf(CONSOLE), root), 'merge')).toEqual([EXTLINUX]);
  });

  test('marks every difference in an edited file that must change', () => {
    const root = written(planOf());
    toFormat1(root, planOf());
    edit(root, EXTLINUX);
    const mine = read(root, EXTLINUX);
    expect(withStatus(write(planOf(CONSOLE), root), 'conflict')).toEqual([EXTLINUX]);
    expect(read(root, EXTLINUX).replace(/^<{7}.*?\n|^={7}\n.*?^>{7}.*?\n/gms, '')).toBe(mine);
  });

  test('remembers an edited file that is no longer generated', () => {
    const root = written(planOf(LED));
    toFormat1(root, planOf(LED));
    edit(root, LED_DRIVER);
    write(planOf(), root);
    expect(withStatus(write(planOf(LED), root), 'kept')).toEqual([LED_DRIVER]);
  });

  test('takes a missing folder for one to make', () => {
    const root = written(planOf());
    toFormat1(root, planOf());
    fs.removeSync(`${root}/${SOC}`);
    write(planOf(), root);
    expect(snapshot(root)).toEqual(snapshot(written(planOf())));
  });

  test('of two products on one board is upgraded one product at a time', () => {
    const [root, fresh] = [written(planOf(LED)), written(planOf())];
    for (const tree of [root, fresh]) write(second(LED), tree);
    toFormat1(root, planOf(LED), second(LED));
    expect(conflictOf(planOf(CONSOLE), root)).toContain('is shared with vendor/lark/second');
    write(planOf(), root);
    expect(exists(root, LED_DRIVER)).toBe(true);
    write(second(LED), root);
    expect(snapshot(root)).toEqual(snapshot(fresh));
  });
});

test.for([
  ['{\n<<<<<<< HEAD\n', "has git's conflict markers"],
  ['{ "format": 3 }', 'newer generator-hdf'],
  ['{ "format": 2, "files": { "a": {} } }', 'damaged'],
  ['', 'damaged'],
])('a record of %j is refused in any of the folders', ([record, message]) => {
  for (const folder of [PRODUCT, BOARD, SOC]) {
    const root = scratch({ [`${folder}/${RECORD}`]: record });
    expect(problemsOf(() => write(planOf(), root))).toMatchObject([
      { file: `${root}/${folder}/${RECORD}`, message: expect.stringContaining(message) },
    ]);
  }
});

test("another product's damaged record matters only if it names this board or SoC", () => {
  const other = `vendor/a/b/${RECORD}`;
  expect(write(planOf(), scratch({ [other]: '{' })).written).toBe(true);
  expect(problemsOf(() => write(planOf(), scratch({ [other]: `{ "board": "${BOARD}"` })))).toHaveLength(1);
});

test.for([1, 2])("a record of format %i cannot have a file outside the port's folders removed", (format) => {
  const root = written(planOf());
  const victims = { 'build/a': 'a', 'device/board/x/y/a': 'a', [`${PRODUCT}/.git/a`]: 'a' };
  const paths = ['../../../build/a', 'link/a', '.git/a', `${root}/build/a`];
  const listed = (files, value) => Object.fromEntries(files.map((file) => [file, value]));
  const forged =
    format === 1
      ? { format, files: listed([...paths.map((file) => `${PRODUCT}/${file}`), ...Object.keys(victims)], digest('a')) }
      : { format, product: PRODUCT, board: 'device/board/x/y', files: listed(paths, { lines: ['a'] }) };
  put(root, {
    ...victims,
    [OWN]: JSON.stringify(forged),
    [`device/board/x/y/${RECORD}`]: JSON.stringify({ format: 2, files: { a: { products: [PRODUCT], lines: ['a'] } } }),
  });
  fs.symlinkSync(`${root}/build`, `${root}/${PRODUCT}/link`);
  expect(write(planOf(), root).written).toBe(true);
  expect(Object.keys(victims).filter((file) => !exists(root, file))).toEqual([]);
});

test('git merges the records of two branches into that of both changes', (context) => {
  const git = need(context, 'git');
  const trees = [CONSOLE, '', LED, `${CONSOLE}\n${LED}`].map((extra) => written(planOf(extra)));
  for (const record of [OWN, `${BOARD}/${RECORD}`]) {
    const { stdout } = run(git, ['merge-file', '-p', ...trees.slice(0, 3).map((root) => `${root}/${record}`)]);
    expect(stdout).toBe(read(trees[3], record));
  }
});

test('a file that another version of the generator wrote is updated for every product', () => {
  const root = written(planOf());
  write(second(''), root);
  const before = snapshot(root);
  for (const file of [EXTLINUX, `${BOARD}/${RECORD}`])
    rewrite(root, file, (text) => text.replace('default openharmony', 'default older'));
  expect(withStatus(write(planOf(), root), 'update')).toContain(EXTLINUX);
  expect(snapshot(root)).toEqual(before);
});
