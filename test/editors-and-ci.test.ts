import Ajv from 'ajv';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { presetFile } from '../generators/board/presets.js';
import { add, regenerate } from './devices.js';
import { CHECKOUT, HDF, NAMES, planOf, planPreset, PRESETS, PRODUCT, put, read, run, written } from './helpers.js';

const STORED = `${PRODUCT}/hdf-board.yaml`;
const SCHEMA = `${PRODUCT}/.hdf-schema.json`;

describe('editors', () => {
  test('the description points to a schema that takes what the tool takes', () => {
    const root = written(planOf());
    expect(read(root, STORED)).toMatch(/^# yaml-language-server: \$schema=\.\/\.hdf-schema\.json\n/);
    const valid = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(read(root, SCHEMA)));
    const stored = (name) => planPreset(name).files.find(({ path }) => path.endsWith('/hdf-board.yaml')).content;
    for (const text of [
      ...PRESETS.flatMap((name) => [stored(name), fs.readFileSync(presetFile(name), 'utf8')]),
      `${NAMES}$schema: x\nrelease: 6.0\nkernel: { version: 5.10 }\ndevices:`,
      `${NAMES}release: 6.1\ndevices: [{ kind: driver, name: a, permission: 0664 }]`,
    ])
      expect(valid(parse(text)), JSON.stringify(valid.errors)).toBe(true);
    for (const text of ['release: 6.2', 'kernal: {}', 'devices: [{ kind: led, name: a }]'])
      expect(valid(parse(NAMES + text))).toBe(false);
  });

  test('the schema is in no record, fails no check and is no conflict', async () => {
    const root = written(planOf());
    const [product, schema] = [`${root}/${PRODUCT}`, read(root, SCHEMA)];
    expect(read(product, '.hdf-generated.json')).not.toContain('json-schema.org');
    for (const change of [() => fs.removeSync(`${root}/${SCHEMA}`), () => put(root, { [SCHEMA]: '{}' })]) {
      change();
      expect(await regenerate(product, { check: true })).toMatchObject({ status: 0 });
      expect(await regenerate(product)).toMatchObject({ status: 0 });
      expect(read(root, SCHEMA)).toBe(schema);
    }
  });

  test.for([
    ['YAML', NAMES, parse],
    ['JSON', JSON.stringify(parse(NAMES), null, 2), JSON.parse],
  ])('what hdf add and --set write in %s is valid by it', async ([, text, parsed]) => {
    const root = written(planOf());
    put(root, { [STORED]: text });
    await add(`${root}/${PRODUCT}`, { kind: 'led', name: 'a', gpio: 'gpio0_b5', activeLow: true });
    await add(`${root}/${PRODUCT}`, { kind: 'driver', name: 'b', priority: 90, permission: '0664' });
    await regenerate(`${root}/${PRODUCT}`, { set: ['release=6.0', 'buses.i2c=1,2', 'buses.rtc=true'] });
    const valid = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(read(root, SCHEMA)));
    expect(parsed(read(root, STORED))).toMatchObject({ buses: { i2c: [1, 2] }, devices: [{}, { priority: 90 }] });
    expect(valid(parsed(read(root, STORED))), JSON.stringify(valid.errors)).toBe(true);
  });
});

test('the CI recipe passes on a current port, and fails on a stale one with its report written', () => {
  const [, recipe] = /^```bash\n(.*?)^```/ms.exec(read(CHECKOUT, 'docs/ci.md'));
  const root = written(planOf());
  const script = `hdf() { '${process.execPath}' '${HDF}' "$@"; }\n${recipe.replaceAll('vendor/acme/widget', PRODUCT)}`;
  const outcome = () => [
    run('bash', ['-ec', script], { cwd: root }).status,
    JSON.parse(read(root, 'hdf.sarif')).version,
  ];
  expect(outcome()).toEqual([0, '2.1.0']);
  fs.removeSync(`${root}/hdf.sarif`);
  put(root, { [STORED]: read(root, STORED).replace('rtc: false', 'rtc: true') });
  expect(outcome()).toEqual([1, '2.1.0']);
});
