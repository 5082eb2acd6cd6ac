import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { add, deviceOf, DEVICES, regenerate, remove } from './devices.js';
import { handWritten, PORT } from './handwritten/sample.js';
import { CHECKOUT, HDF, hdf, NAMES, planOf, PRODUCT, read, run, scratch, snapshot, written } from './helpers.js';
import { DESCRIPTION, edit, LED, LED_DRIVER } from './regenerating.js';

const STATUS = deviceOf('led');

async function generatedFrom(description) {
  const root = scratch({ [DESCRIPTION]: description });
  expect(await regenerate(`${root}/${PRODUCT}`)).toMatchObject({ status: 0 });
  return { root, product: `${root}/${PRODUCT}` };
}

describe('in a generated port', () => {
  test.for(DEVICES)('add, then remove, of $kind leaves no trace', async (device) => {
    const root = written(planOf('buses: { i2c: [1] }'));
    const before = snapshot(root);
    expect(await add(`${root}/${PRODUCT}`, device)).toMatchObject({ status: 0, written: true });
    expect(await remove(`${root}/${PRODUCT}`, device.name)).toMatchObject({ status: 0 });
    expect(snapshot(root)).toEqual(before);
  });

  const FIRST = '{kind: hck,   name: a}';
  test.for([
    [
      'no list',
      '# the end',
      '# the end\n\n# "hdf add" and "hdf remove" keep this list.\ndevices:\n  - kind: led\n    name: status\n    gpio: 77',
    ],
    [
      'an empty key',
      'devices: # later\ncpu: {}\n',
      'devices: # later\n  - kind: led\n    name: status\n    gpio: 77\ncpu',
    ],
    ['an end marker', '...\n', 'gpio: 77\n...\n'],
    ['an empty last key', '\ndevices:\n', 'devices:\n  - kind: led'],
    ['a key commented out', 'devices:\n  - kind: hck\n    name: a\n    # includes: []\n', '[]\n  - kind: led'],
    [
      'a flow list in lines',
      `devices: [\n  ${FIRST} # one\n  ]\n`,
      `${FIRST}, # one\n  { kind: led, name: status, gpio: 77 }\n`,
    ],
    [
      'the same with commas',
      `devices: [\n  ${FIRST}, # one\n  ]\n`,
      '# one\n  { kind: led, name: status, gpio: 77 },\n',
    ],
    ['an empty list', 'devices: []\n', 'devices: [{ kind: led, name: status, gpio: 77 }]\n'],
    ['a list on one line', `devices: [${FIRST}, ] # one\n`, `${FIRST}, { kind: led, name: status, gpio: 77 }, ] # one`],
    [
      'entries on one line',
      `devices:\n- ${FIRST} # one\n# cpu\ncpu: {}\n`,
      '# one\n- { kind: led, name: status, gpio: 77 }\n# cpu',
    ],
    [
      'spaced entries',
      'devices:\n\n    - kind: hck\n      name: a   # one\n',
      '# one\n\n    - kind: led\n      name: status\n',
    ],
    [
      'a nested last key',
      'devices:\n  - kind: hck\n    name: a\n    hooks:\n      - name: b\n\n# end\n',
      'name: b\n  - kind: led\n',
    ],
  ])('a description with %s keeps every byte', async ([, tail, expected]) => {
    for (const restyle of [(text) => text, (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`]) {
      const text = restyle(`# mine\n${NAMES}${tail}`);
      const { root, product } = await generatedFrom(text);
      await add(product, STATUS);
      expect(read(root, DESCRIPTION)).toContain(restyle(expected).replace('\uFEFF', ''));
      await remove(product, STATUS.name);
      expect(read(root, DESCRIPTION)).toBe(text);
    }
  });

  test('a description in JSON stays JSON', async () => {
    const names = {
      product: { vendor: 'lark', name: 'kiosk' },
      board: { vendor: 'a', name: 'b' },
      soc: { vendor: 'c', name: 'd' },
    };
    const text = JSON.stringify({ ...names, devices: [{ kind: 'hck', name: 'a' }] }, null, 2);
    const { root, product } = await generatedFrom(text);
    await add(product, STATUS);
    expect(JSON.parse(read(root, DESCRIPTION)).devices).toHaveLength(2);
    await remove(product, STATUS.name);
    expect(read(root, DESCRIPTION)).toBe(text);
  });

  test('the comments of a removed entry stay', async () => {
    const list =
      'devices:\n  # above\n  - # a-b\n    kind: hck # beside\n    # inside\n    name: a\n  - { kind: hck, name: b }\n';
    const { root, product } = await generatedFrom(NAMES + list);
    await remove(product, 'a');
    expect(read(root, DESCRIPTION)).toBe(
      `${NAMES}devices:\n  # above\n  # a-b\n  # beside\n  # inside\n  - { kind: hck, name: b }\n`,
    );
  });

  test('a device that another needs stays, and the other is named', async () => {
    const root = written(planOf('devices: [{ kind: driver, name: a }, { kind: driver, name: b, uses: [a] }]'));
    expect((await remove(`${root}/${PRODUCT}`, 'a')).errors).toMatchObject([
      { key: 'b.uses.0', help: 'Change or remove b first.' },
    ]);
  });

  test('remove keeps an edited source, and says so', () => {
    const root = written(planOf(LED));
    edit(root, LED_DRIVER);
    expect(hdf(root, 'remove', 'a')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining(`${LED_DRIVER}: is no longer generated, and was kept because it was edited`),
    });
    expect(read(root, LED_DRIVER)).toContain('# mine');
  });

  test.for([
    ['add led', "missing required argument 'name'"],
    ['add lde b', 'Did you mean "led"?'],
    ['add led b', 'led b: devices.1.gpio: a value is required'],
    ['add led b', 'Use --set gpio=VALUE.'],
    ['add touch b --set chip=gt911', 'Use --set i2c.KEY=VALUE.'],
    ['add led b --set gpio=1', 'is taken by devices.0.gpio'],
    ['add led b --set gpio=2 --release 7.0', 'hdf generate --set release=7.0'],
    ['add led b --product absent', 'no such folder'],
    ['remove b', 'the port has no device "b"'],
  ])('hdf %s exits 2 and writes nothing', ([line, message]) => {
    const root = written(planOf(LED));
    const before = snapshot(root);
    expect(hdf(root, ...line.split(' '))).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(snapshot(root)).toEqual(before);
  });
});

test('a description can come from a pipe, though the tree is read twice', () => {
  const root = scratch({ 'b.yaml': NAMES });
  expect(
    run('bash', ['-c', `'${process.execPath}' '${HDF}' generate --from <(cat b.yaml)`], { cwd: root }).status,
  ).toBe(0);
});

describe.for([
  ['generated', () => written(planOf()), PRODUCT],
  ['hand-written', () => handWritten().root, PORT],
])('the real command in a %s port', ([, make, product]) => {
  const adding = (name, gpio) => ['add', 'led', name, '--set', `gpio=${gpio}`, '--product', product];
  const signalled = (cwd, SIGNAL, AT) =>
    run(process.execPath, ['--import', `${CHECKOUT}/test/transaction/preload.js`, HDF, ...adding('a', 1)], {
      cwd,
      env: { ...process.env, SIGNAL, AT },
    });

  test.for([5, 20, 40])('killed at write %i is repaired by the next', (at) => {
    const [root, expected] = [make(), make()];
    expect(signalled(root, 'SIGKILL', at).status).toBeNull();
    for (const each of [root, expected]) expect(hdf(each, ...adding('b', 2)).status).toBe(0);
    expect(snapshot(root)).toEqual(snapshot(expected));
  });

  test('stopped by Ctrl-C leaves the tree as it was', () => {
    const root = make();
    const before = snapshot(root);
    expect(signalled(root, 'SIGINT', 40)).toMatchObject({ status: 130, stderr: 'Nothing was written.\n' });
    expect(snapshot(root)).toEqual(before);
  });

  test('run three times at once adds all three', async () => {
    const cwd = make();
    const exits = [1, 2, 3].map((n) =>
      once(spawn(process.execPath, [HDF, ...adding(`l${n}`, n)], { cwd, stdio: 'ignore' }), 'exit'),
    );
    expect((await Promise.all(exits)).map(([status]) => status)).toEqual([0, 0, 0]);
    expect(fs.readdirSync(`${cwd}/${product}/hdf_config/khdf/led`)).toHaveLength(3);
    expect(read(cwd, `${product}/hdf_config/khdf/device_info/device_info.hcs`).match(/BOARD_LED/g)).toHaveLength(3);
  });
});
