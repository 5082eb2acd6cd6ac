import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { altersDisk, write } from '../lib/writer.js';
import { BOARD, NAMES, planOf, planPreset, PRODUCT, put, read, scratch, snapshot, written } from './helpers.js';
import { conflictOf, DESCRIPTION, inPlace, LED, withStatus } from './regenerating.js';

describe('regenerating', () => {
  test('a second run touches nothing', () => {
    const root = written(planOf(LED));
    const inodes = () =>
      Object.keys(snapshot(root)).map((file) => fs.statSync(`${root}/${file}`, { bigint: true }).ctimeNs);
    const before = inodes();
    expect(new Set(write(planOf(LED), root).changes.map(({ status }) => status))).toEqual(new Set(['unchanged']));
    expect(inodes()).toEqual(before);
  });

  test('a changed description leaves what a fresh run would, with no stale file or folder', () => {
    const root = written(planOf(`${LED}\nbuses: { pwm: [0] }`));
    write(planOf('release: 4.1\nboot: { hardware: other }'), root);
    expect(snapshot(root)).toEqual(snapshot(written(planOf('release: 4.1\nboot: { hardware: other }'))));
  });

  test('ticks in the checklist survive a change of it', () => {
    const root = written(planOf());
    const checklist = `${PRODUCT}/PORTING.md`;
    put(root, { [checklist]: read(root, checklist).replace('- [ ] **hdc', '- [x] **hdc') });
    expect(withStatus(write(planOf(), root), 'unchanged')).toContain(checklist);
    write(planOf(LED), root);
    expect(read(root, checklist)).toContain('The LED `a`');
    expect(read(root, checklist).match(/^- \[x\].*/gm)).toEqual(['- [x] **hdc connects**']);
  });

  test('a script gets its run bit back', () => {
    const root = written(planOf());
    fs.chmodSync(`${root}/${BOARD}/boot/pack_boot.sh`, 0o644);
    write(planOf(), root);
    expect(snapshot(root)).toEqual(snapshot(written(planOf())));
  });
});

describe('the stored description', () => {
  const own = `# my notes\n${NAMES}`;

  test('is never rewritten by generating from it, and --set keeps its comments', () => {
    const root = scratch({ [DESCRIPTION]: own });
    expect(inPlace(root).written).toBe(true);
    expect(read(root, DESCRIPTION)).toBe(own);
    inPlace(root, 'buses.rtc=true');
    expect(read(root, DESCRIPTION)).toBe(`${own}buses:\n  rtc: true\n`);
  });

  test('once deleted, is made again from elsewhere', () => {
    const root = written(planOf());
    fs.removeSync(`${root}/${DESCRIPTION}`);
    expect(withStatus(write(planOf(), root), 'create')).toEqual([DESCRIPTION]);
  });

  test('once edited, is not replaced from elsewhere', () => {
    const root = written(planOf());
    put(root, { [DESCRIPTION]: read(root, DESCRIPTION).replace('rtc: false', 'rtc: true') });
    expect(conflictOf(planOf(), root)).toContain(`${DESCRIPTION}: holds a description with edits`);
    inPlace(root);
    expect(conflictOf(planOf(), root)).toContain(`${DESCRIPTION}: holds a description with edits`);
  });
});

test('two boards with every kind share a tree and their SoC, and have no part or other file in common', () => {
  const plans = [[], ['product.name=other', 'board.name=otherboard']].map((set) => planPreset('showcase', ...set));
  const root = written(plans[0]);
  expect(write(plans[1], root).written).toBe(true);
  for (const plan of plans) expect(write(plan, root, { dryRun: true }).changes.filter(altersDisk)).toEqual([]);
  const own = plans.flatMap(({ files, folders }) => files.filter(({ path }) => !path.startsWith(folders.soc)));
  const parts = own.filter(({ path }) => path.endsWith('bundle.json')).map(({ content }) => JSON.parse(content).name);
  expect([parts.length, new Set(parts).size]).toEqual([20, 20]);
  expect(new Set(own.map(({ path }) => path)).size).toBe(own.length);
});

describe('safety', () => {
  test.for([
    [`${PRODUCT}/config.json`, 'was not written by this generator'],
    [`${PRODUCT}/config.json/inside`, 'is not a regular file'],
    ['device', 'needs a folder where the file device is'],
  ])('a foreign %s stops the whole write', ([file, message]) => {
    expect(conflictOf(planOf(), scratch({ [file]: 'theirs' }))).toContain(message);
  });

  test.for([
    ['vendor', '', 'a link that leads out of the tree'],
    ['vendor', 'absent', 'a link that leads nowhere'],
    [`${PRODUCT}/config.json`, 'absent', 'is not a regular file'],
  ])('nothing is written through a link at %s to %j', ([link, target, message]) => {
    const [root, outside] = [scratch(), scratch()];
    fs.ensureDirSync(`${root}/${link}`);
    fs.rmdirSync(`${root}/${link}`);
    fs.symlinkSync(`${outside}/${target}`, `${root}/${link}`);
    expect(conflictOf(planOf(), root)).toContain(message);
    expect(snapshot(outside)).toEqual({});
  });

  test('a tree of another release, or with a product of the same name, is warned of', () => {
    const root = scratch({
      'build/version.gni': 'declare_args() {\n  api_version = "11"\n}\n',
      'vendor/other/kiosk/config.json': '{}',
    });
    expect(write(planOf(), root).warnings.map(({ message }) => message)).toEqual([
      'the port is for 6.1, but this tree is OpenHarmony 4.1',
      'vendor/other/kiosk has the same name',
    ]);
  });
});
