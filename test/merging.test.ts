import fc from 'fast-check';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { check, write } from '../generators/api.js';
import { mergeLines } from '../lib/merge/lines.js';
import { altersDisk } from '../lib/writer.js';
import { BOARD, planOf, PRODUCT, read, scratch, snapshot, written } from './helpers.js';
import {
  bytes,
  conflictOf,
  CONSOLE,
  contentOf,
  edit,
  exists,
  EXTLINUX,
  KERNEL_HOSTS,
  LED,
  LED_DRIVER,
  rewrite,
  withStatus,
} from './regenerating.js';

const CONFIG = `${PRODUCT}/config.json`;
const CHECKLIST = `${PRODUCT}/PORTING.md`;
const fan = (...commands) =>
  planOf(`devices: [{ kind: driver, name: fan, commands: [${commands.map((name) => `{ name: ${name} }`)}] }]`);
const leds = (...names) =>
  planOf(`devices: [${names.map((name, gpio) => `{ kind: led, name: ${name}, gpio: ${gpio} }`)}]`);
const HOST = `
        mine :: host {
            hostName = "mine";
            priority = 100;
        }
`;

describe('an edit', () => {
  test.for([
    ['a host', KERNEL_HOSTS, (text) => text.replace(/\n(?= {8}\w+ :: host)/, `${HOST}\n`), planOf(), planOf(LED)],
    [
      'a component',
      CONFIG,
      (text) => text.replace('"components": [\n', '$&        { "component": "mine" },\n'),
      planOf(),
      planOf('release: 7.0'),
    ],
    [
      'a handler',
      `${BOARD}/drivers/misc_fan/misc_fan_handlers.c`,
      (text) => text.replace(/return HDF_ERR_NOT_SUPPORT/, 'return Mine()'),
      fan('start'),
      fan('start', 'stop'),
    ],
    [
      'GBK, a BOM and no final newline',
      KERNEL_HOSTS,
      (text) => `\xEF\xBB\xBF${text.replace('root {', 'root { /* \xD6\xD0\xCE\xC4 */').trimEnd()}`,
      planOf(),
      planOf(LED),
    ],
    [
      'a comment and CRLF',
      KERNEL_HOSTS,
      (text) => `/* mine */\n${text}`.replaceAll('\n', '\r\n'),
      planOf(),
      planOf(LED),
    ],
    [
      'mixed line endings',
      KERNEL_HOSTS,
      (text) => `/* mine */\n${text}`.replace('root {\n', 'root {\r\n'),
      planOf(),
      planOf(LED),
    ],
  ])('with %s is merged, there and back', ([, file, change, first, second]) => {
    const root = written(first);
    rewrite(root, file, change);
    for (const plan of [second, first]) {
      expect(withStatus(write(plan, root), 'merge')).toEqual([file]);
      expect(bytes(root, file)).toBe(change(contentOf(plan, file)));
      const again = write(plan, root);
      expect([again.changes.filter(altersDisk), withStatus(again, 'kept')]).toEqual([[], [file]]);
    }
  });

  test('in a block that goes is a conflict, and does not move to a block like it', () => {
    const block = (name) => `${name} {\n  policy = 2;\n  priority = 100;\n}\n`;
    const [base, generated] = [
      ['a', 'b', 'c'],
      ['a', 'c'],
    ].map((names) => names.map(block).join(''));
    const mine = block('b').replace('100', '7');
    expect(mergeLines({ base, yours: base.replace(block('b'), mine), generated }, (text) => text)).toBe(
      `${block('a')}<<<<<<< yours\n${mine}=======\n>>>>>>> generated\n${block('c')}`,
    );
  });

  test('that adds a host where a device does gives whole hosts between the markers, and lets the device go again', () => {
    const root = written(planOf());
    rewrite(root, KERNEL_HOSTS, (text) => text.replace(/ {4}\}\n\}\n$/, `${HOST}$&`));
    expect(withStatus(write(leds('a', 'b'), root), 'conflict')).toEqual([KERNEL_HOSTS]);
    rewrite(root, KERNEL_HOSTS, (text) => text.replace(/^[<=>]{7}.*\n/gm, ''));
    expect(check(root).filter(({ severity }) => severity === 'error')).toEqual([]);
    expect(withStatus(write(planOf(), root), 'merge')).toEqual([KERNEL_HOSTS]);
    expect(read(root, KERNEL_HOSTS).replace(HOST, '')).toBe(contentOf(planOf(), KERNEL_HOSTS));
  });

  test('that the description then makes too changes the record alone', () => {
    const root = written(planOf());
    rewrite(root, EXTLINUX, () => `# mine\n${contentOf(planOf(CONSOLE), EXTLINUX)}`);
    expect(withStatus(write(planOf(CONSOLE), root), 'kept')).toEqual([EXTLINUX]);
  });

  test('is kept and reported once when its file is no longer generated, and merged when it is again', () => {
    const root = written(planOf(LED));
    rewrite(root, LED_DRIVER, (text) => `${text}/* mine */\n`);
    expect(write(planOf(), root).warnings).toMatchObject([{ file: LED_DRIVER }]);
    expect(fs.readdirSync(`${root}/${BOARD}/drivers/led`)).toEqual(['led_driver.c']);
    expect(write(planOf(), root).warnings).toEqual([]);
    const again = planOf(`${LED}\nlicense: { holder: Other }`);
    expect(withStatus(write(again, root), 'merge')).toEqual([LED_DRIVER]);
    expect(read(root, LED_DRIVER)).toBe(`${contentOf(again, LED_DRIVER)}/* mine */\n`);
  });

  test('that was kept and then deleted does not keep its file from coming back', () => {
    const root = written(planOf(LED));
    edit(root, LED_DRIVER);
    write(planOf(), root);
    fs.removeSync(`${root}/${LED_DRIVER}`);
    write(planOf(LED), root);
    expect(snapshot(root)).toEqual(snapshot(written(planOf(LED))));
  });

  test('that was kept leaves no trace once it is deleted', () => {
    const root = written(planOf(LED));
    edit(root, LED_DRIVER);
    write(planOf(), root);
    fs.removeSync(`${root}/${BOARD}/drivers/led`);
    write(planOf(), root);
    expect(snapshot(root)).toEqual(snapshot(written(planOf())));
  });
});

describe('a conflict', () => {
  test('is written with the other files, and must be settled before its file changes again', () => {
    const root = written(planOf());
    rewrite(root, CONFIG, (text) => text.replace('"api_version": 23', '"api_version": 1'));
    const next = planOf(`${LED}\nrelease: 7.0`);
    expect(write(next, root).written).toBe(true);
    expect(exists(root, LED_DRIVER)).toBe(true);
    expect(read(root, CONFIG)).toContain(
      '<<<<<<< yours\n  "api_version": 1,\n=======\n  "api_version": 26,\n>>>>>>> generated\n',
    );
    const again = write(next, root);
    expect([again.changes.filter(altersDisk), withStatus(again, 'conflict')]).toEqual([[], [CONFIG]]);
    expect(conflictOf(planOf(), root)).toContain('still has conflict markers, and must change again');
  });

  test('is what a clean merge into invalid JSON gives', () => {
    const planWith = (content) => ({ ...planOf(), files: [{ path: CONFIG, content, executable: false }] });
    const root = written(planWith('[\n[\n1,\n2,\n3\n]\n]\n'));
    rewrite(root, CONFIG, () => '[\n1,\n2,\n3\n]\n');
    expect(withStatus(write(planWith('[\n[\n1,\n2], {"a": 1}, [4], 5, [\n3\n]\n]\n'), root), 'conflict')).toEqual([
      CONFIG,
    ]);
    expect(read(root, CONFIG)).toContain('<<<<<<< yours\n2,\n=======\n');
  });
});

test('a checkout with CRLF is untouched, and stays CRLF', () => {
  const toCrlf = (root) => {
    for (const [file, content] of Object.entries(snapshot(root)))
      if (content !== 'not a file') rewrite(root, file, (text) => text.replaceAll('\n', '\r\n'));
    return root;
  };
  const root = toCrlf(written(planOf(LED)));
  expect(new Set(write(planOf(LED), root).changes.map(({ status }) => status))).toEqual(new Set(['unchanged']));
  expect(withStatus(write(planOf(CONSOLE), root), 'merge')).toEqual([]);
  expect(snapshot(root)).toEqual(snapshot(toCrlf(written(planOf(CONSOLE)))));
});

test('ticks never conflict, beside a note or on steps that go', () => {
  const root = written(planOf(LED));
  const ticked = (text) => `My note\n\n${text.replaceAll('- [ ]', '- [x]')}`;
  rewrite(root, CHECKLIST, ticked);
  expect(withStatus(write(planOf(), root), 'merge')).toEqual([CHECKLIST]);
  expect(read(root, CHECKLIST)).toBe(ticked(contentOf(planOf(), CHECKLIST)));
});

test('a deleted file stays deleted, with one warning when it would change', () => {
  const root = written(planOf());
  fs.removeSync(`${root}/${EXTLINUX}`);
  const outcomes = [planOf(), planOf(CONSOLE), planOf(CONSOLE)].map((plan) => write(plan, root));
  expect(outcomes.map((outcome) => withStatus(outcome, 'deleted'))).toEqual([[EXTLINUX], [EXTLINUX], [EXTLINUX]]);
  expect(outcomes.map(({ warnings }) => warnings.map(({ file }) => file))).toEqual([[], [EXTLINUX], []]);
  expect(exists(root, EXTLINUX)).toBe(false);
});

test('a plan of a few files, then of none, leaves no trace', () => {
  const root = scratch({ [CONFIG]: '{}', [`${BOARD}/BUILD.gn`]: '' });
  const before = snapshot(root);
  const plan = { ...planOf(LED), schema: undefined };
  write({ ...plan, files: plan.files.filter(({ path }) => /\/led\//.test(path)) }, root);
  expect([exists(root, LED_DRIVER), exists(root, 'device/soc')]).toEqual([true, false]);
  write({ ...plan, files: [] }, root);
  expect(snapshot(root)).toEqual(before);
});

test("either side of a merge's markers has every new line of that side, and one side alone gives that side", () => {
  const text = fc.array(fc.constantFrom('a {', '  b', '  c', '}', '', 'd'), { maxLength: 14 });
  const join = (lines) => lines.map((line) => `${line}\n`).join('');
  const merged = (base, yours, generated) => mergeLines({ base, yours, generated }, (each) => each);
  const side = (result, which) =>
    result.replace(/^<{7} yours\n(.*?)^={7}\n(.*?)^>{7} generated\n/gms, (_, ...sides) => sides[which]);
  const property = fc.property(text, text, text, fc.nat(14), (o, a, b, at) => {
    const [base, yours, generated] = [o, a.toSpliced(at, 0, 'mine'), b.toSpliced(at, 0, 'new')].map(join);
    expect([merged(base, yours, base), merged(base, base, yours), merged(base, yours, yours)]).toEqual([
      yours,
      yours,
      yours,
    ]);
    expect(side(merged(base, yours, generated), 0)).toContain('mine');
    expect(side(merged(base, yours, generated), 1)).toContain('new');
    expect([0, 1].map((which) => side(merged(undefined, yours, generated), which))).toEqual([yours, generated]);
  });
  fc.assert(property, { seed: 7, numRuns: 2000 });
});

describe('a link that the user put in a generated place', () => {
  function linked(place) {
    const [root, outside] = [written(planOf(LED)), scratch()];
    fs.moveSync(`${root}/${place}`, `${outside}/moved`);
    fs.symlinkSync(`${outside}/moved`, `${root}/${place}`);
    return { root, target: `${outside}/moved` };
  }

  test.for([EXTLINUX, `${BOARD}/boot`])('at %s is not drift, and does not stop other changes', (place) => {
    const { root } = linked(place);
    expect(write(planOf(LED), root).changes.filter(altersDisk)).toEqual([]);
    const outcome = write(planOf(), root);
    expect(outcome.written).toBe(true);
    expect(withStatus(outcome, 'kept')).toContain(EXTLINUX);
  });

  test.for([EXTLINUX, `${BOARD}/boot`, BOARD])(
    'at %s stops a change there, with a remedy that keeps edits',
    (place) => {
      const { root, target } = linked(place);
      edit(root, EXTLINUX);
      const next = planOf(`${LED}\n${CONSOLE}`);
      expect(conflictOf(next, root)).toContain('Replace the link with what it leads to');
      fs.unlinkSync(`${root}/${place}`);
      fs.moveSync(target, `${root}/${place}`);
      expect(withStatus(write(next, root), 'merge')).toEqual([EXTLINUX]);
    },
  );
});
