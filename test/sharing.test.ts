import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { write } from '../generators/api.js';
import { altersDisk } from '../lib/writer.js';
import { BOARD, planOf, planPreset, planText, PRODUCT, put, read, snapshot, SOC, written } from './helpers.js';
import {
  conflictOf,
  CONSOLE,
  contentOf,
  edit,
  exists,
  EXTLINUX,
  inPlace,
  LED,
  LED_DRIVER,
  RECORD,
  rewrite,
  stored,
  withStatus,
} from './regenerating.js';

const SECOND = 'vendor/tern/second';
const second = (extra = '', ...set) => planOf(extra, 'product.vendor=tern', 'product.name=second', ...set);

function shared(first, other) {
  const root = written(first);
  expect(write(other, root).written).toBe(true);
  return root;
}

test('a board takes a second product, edits and all', () => {
  const root = written(planOf(LED));
  edit(root, EXTLINUX);
  const { changes } = write(second(), root);
  expect(changes.filter((change) => altersDisk(change) && !change.path.startsWith(SECOND))).toMatchObject([
    { path: `${BOARD}/${RECORD}` },
    { path: `${SOC}/${RECORD}` },
  ]);
});

test('a second product is told once of a deleted file', () => {
  const root = written(planOf());
  fs.removeSync(`${root}/${EXTLINUX}`);
  expect([1, 2].map(() => write(second(), root).warnings)).toMatchObject([[{ file: EXTLINUX }], []]);
  expect(exists(root, EXTLINUX)).toBe(false);
});

describe('a driver that two products use', () => {
  test.for([
    ['is there', true, () => {}],
    ['is not checked out', true, (root) => fs.removeSync(`${root}/vendor/tern`)],
    ['was moved', true, (root) => fs.moveSync(`${root}/${SECOND}`, `${root}/vendor/tern/third`)],
    [
      'is missing from a record that was made again',
      true,
      (root) => {
        fs.removeSync(`${root}/${BOARD}/${RECORD}`);
        write(planOf(LED), root);
      },
    ],
    ['dropped it', false, (root) => write(second(), root)],
    ['was deleted', false, (root) => fs.removeSync(`${root}/${SECOND}`)],
    ['has another board', false, (root) => write(second(LED, 'board.name=other'), root)],
  ])('is dropped by one, and if the other %s, stays: %s', ([, stays, prepare]) => {
    const root = shared(planOf(LED), second(LED));
    prepare(root);
    expect(write(planOf(), root).written).toBe(true);
    expect(exists(root, LED_DRIVER)).toBe(stays);
  });
});

test('a product that was moved to another vendor is not taken for one that is not checked out', () => {
  const root = written(planOf(LED));
  fs.moveSync(`${root}/${PRODUCT}`, `${root}/${SECOND}`);
  fs.removeSync(`${root}/vendor/lark`);
  write(second(), root);
  expect(snapshot(root)).toEqual(snapshot(written(second())));
});

test('a product that changes board is told once that the old one is left', () => {
  const root = written(planOf());
  const before = snapshot(`${root}/${BOARD}`);
  const warnings = [1, 2].map(() => write(planOf('', 'board.name=other'), root).warnings);
  expect(warnings).toMatchObject([[{ file: BOARD }], []]);
  expect(snapshot(`${root}/${BOARD}`)).toEqual(before);
});

test("a new config fragment is reported if it reaches another product's kernel unasked", () => {
  const NFC = 'kernel: { config: [CONFIG_NFC=n] }';
  const root = shared(planOf(), second());
  expect([1, 2].map(() => write(planOf(`${NFC}\n${LED}`), root).warnings)).toMatchObject([
    [{ file: `${BOARD}/kernel/configs/custom.config`, message: `also configures the kernel of ${SECOND}` }],
    [],
  ]);
  write(planOf(), root);
  put(root, { [`${SECOND}/hdf-board.yaml`]: contentOf(second(NFC), `${SECOND}/hdf-board.yaml`) });
  expect(write(planOf(NFC), root).warnings).toEqual([]);
});

test('nobody is told to delete a board that another product uses', () => {
  const root = shared(planOf(), second());
  expect(write(planOf('', 'board.name=other'), root).warnings).toMatchObject([
    { file: BOARD, help: `Carry your edits over to device/board/wren/other. ${SECOND} still uses it.` },
  ]);
});

test.for(['.', '../..', 'device', 'device/board/wren/..', PRODUCT])(
  'nobody is told to delete %s because a record calls it the board',
  (folder) => {
    const root = written(planOf());
    rewrite(root, `${PRODUCT}/${RECORD}`, (text) => text.replace(`"board": "${BOARD}"`, `"board": "${folder}"`));
    expect(inPlace(root).warnings).toEqual([]);
  },
);

test('a stored description under another name says that the edits stay behind, and how to take them along', () => {
  const root = written(planOf());
  const renamed = 'vendor/lark/other';
  edit(root, `${PRODUCT}/ohos.build`);
  expect([1, 2].map(() => inPlace(root, 'product.name=other').warnings)).toMatchObject([
    [{ file: PRODUCT, help: expect.stringContaining(`in place of ${renamed}`) }],
    [],
  ]);
  fs.moveSync(`${root}/${PRODUCT}`, `${root}/${renamed}`, { overwrite: true });
  const moved = planText(read(root, `${renamed}/hdf-board.yaml`), 'product.name=other');
  expect(write(moved, root)).toMatchObject({ written: true, warnings: [] });
  expect(read(root, `${renamed}/ohos.build`)).toMatch(/^# mine/);
});

test('a damaged record of a board with a longer name does not matter', () => {
  const root = written(planOf());
  put(root, { [`${SECOND}/${RECORD}`]: `{ "board": "${BOARD}-pro", ` });
  expect(inPlace(root).written).toBe(true);
});

describe('a change to a shared file', () => {
  test('is refused to a new product', () => {
    expect(conflictOf(second(CONSOLE), written(planOf()))).toContain(`${EXTLINUX}: is shared with ${PRODUCT}`);
  });

  test('is refused until the other description gives it too', () => {
    const root = shared(planOf(), second());
    expect(conflictOf(planOf(CONSOLE), root)).toContain(`edit ${SECOND}/hdf-board.yaml by hand`);
    put(root, { [`${SECOND}/hdf-board.yaml`]: 'product: [' });
    expect(conflictOf(planOf(CONSOLE), root)).toContain('whose description cannot be used: not valid YAML');
    put(root, { [`${SECOND}/hdf-board.yaml`]: contentOf(second(CONSOLE), `${SECOND}/hdf-board.yaml`) });
    expect(write(planOf(CONSOLE), root)).toMatchObject({ written: true, warnings: [] });
    write(second(CONSOLE), root);
    expect(snapshot(root)).toEqual(snapshot(shared(planOf(CONSOLE), second(CONSOLE))));
  });

  test('is refused if a product without a description uses the file', () => {
    const driver = second(LED).files.filter(({ path }) => path === LED_DRIVER);
    const root = shared(planOf(LED), { ...second(), files: driver });
    put(root, { [`${SECOND}/config.json`]: '{}' });
    expect(conflictOf(planOf(`${LED}\nlicense: { holder: Other }`), root)).toContain(
      `${LED_DRIVER}: is shared with ${SECOND}, which has no description`,
    );
  });

  test('is made with a warning if the other product is not checked out', () => {
    const root = shared(planOf(), second());
    fs.removeSync(`${root}/vendor/tern`);
    expect(write(planOf(CONSOLE), root)).toMatchObject({
      written: true,
      warnings: [{ file: EXTLINUX, message: expect.stringContaining(SECOND) }],
    });
  });

  test('that was made by hand leaves both products up to date', () => {
    const root = shared(planOf(), second());
    put(root, { [EXTLINUX]: contentOf(planOf(CONSOLE), EXTLINUX) });
    expect(write(planOf(CONSOLE), root).written).toBe(true);
    expect(withStatus(write(second(), root), 'kept')).toEqual([EXTLINUX]);
  });
});

test.for([
  ['a board', '7.0', []],
  ['a board', '5.0', ['devices=[]']],
  ['a SoC', '5.0', ['board.name=other']],
])('two products that share %s move to %s', ([, release, set]) => {
  const plans = (...more) => [[], ['product.name=other', ...set]].map((own) => planPreset('showcase', ...own, ...more));
  const products = plans().map(({ folders }) => folders.product);
  const root = shared(...plans());
  if (!set.includes('board.name=other'))
    expect(conflictOf(stored(root, products[0], `release=${release}`), root)).toContain(`To move both to ${release}`);
  for (const product of products)
    rewrite(root, `${product}/hdf-board.yaml`, (text) => text.replace(/^(release: .)6\.1/m, `$1${release}`));
  for (const product of products) expect(write(stored(root, product), root).written).toBe(true);
  expect(snapshot(`${root}/device`)).toEqual(snapshot(`${shared(...plans(`release=${release}`))}/device`));
});

describe("a board's repository", () => {
  const pull = (root, from, folder) => {
    fs.removeSync(`${root}/${folder}`);
    fs.copySync(`${from}/${folder}`, `${root}/${folder}`);
  };

  test.for([
    ['ahead', '', `${CONSOLE}\n${LED}`],
    ['behind', `${CONSOLE}\n${LED}`, ''],
  ])("that is %s of the product's follows the description, and keeps its edits", ([, own, pulled]) => {
    const [root, fresh] = [1, 2].map(() => written(planOf(own)));
    pull(root, written(planOf(pulled)), BOARD);
    for (const tree of [root, fresh]) edit(tree, EXTLINUX);
    inPlace(root);
    expect(snapshot(root)).toEqual(snapshot(fresh));
  });

  test('keeps what belongs to a product that was not pulled yet', () => {
    const root = written(planOf());
    pull(root, shared(planOf(), planOf(LED, 'product.name=second')), BOARD);
    expect(inPlace(root).changes.filter(altersDisk)).toEqual([]);
    expect(read(root, `${BOARD}/${RECORD}`)).toContain('led_driver.c');
  });
});
