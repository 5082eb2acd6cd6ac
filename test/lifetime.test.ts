import fc from 'fast-check';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { RELEASE_NAMES, RELEASES } from '../lib/releases.js';
import { add, DEVICES, regenerate, remove } from './devices.js';
import { handWritten, PORT } from './handwritten/sample.js';
import { planOf, PRODUCT, put, snapshot, written } from './helpers.js';
import { bytes } from './regenerating.js';

// Two LEDs and two sensors, so that drivers and hosts are shared.
const POOL = [
  ...DEVICES,
  { kind: 'led', name: 'alarm', gpio: 78 },
  { kind: 'sensor', name: 'heat', type: 'temperature', i2c: { bus: 1, address: 72 } },
];

const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ type: fc.constant('add'), device: fc.constantFrom(...POOL) }) },
  { weight: 2, arbitrary: fc.record({ type: fc.constant('remove'), pick: fc.nat() }) },
  { weight: 1, arbitrary: fc.record({ type: fc.constant('release'), release: fc.constantFrom(...RELEASE_NAMES) }) },
  { weight: 5, arbitrary: fc.record({ type: fc.constantFrom('insert', 'append'), pick: fc.nat(), line: fc.nat() }) },
  { weight: 1, arbitrary: fc.record({ type: fc.constant('delete'), pick: fc.nat() }) },
);

const MARKER = /^(<{7} yours|={7}|>{7} generated)\r?\n/gm;

/** An edit that leaves the file valid in its language, with `mark` in it. Undefined where this line takes none. */
function edited(file, text, { type, line }, mark) {
  const lines = text.split('\n');
  const isJson = /\.(json|build|cfg)$/.test(file);
  const places = lines.flatMap((each, index) => (!isJson || /^\s*"\w+": .*,$/.test(each) ? [index] : []));
  const at = places[line % places.length];
  if (at === undefined) return undefined;
  const note = isJson ? `"${mark}": 1,` : /\.(hcs|c|cpp|h|idl)$/.test(file) ? `// ${mark}` : `# ${mark}`;
  return lines.toSpliced(at, 1, ...(type === 'insert' ? [note, lines[at]] : [`${lines[at]} ${note}`])).join('\n');
}

async function live(root, product, steps, changeRelease, tally) {
  const [marks, names] = [[], []];
  let deleted = [];
  // Half of the edits go to files that the last run changed, since the next is likely to change them again.
  let changed = [];
  for (const [index, each] of steps.entries()) {
    const files = Object.entries(snapshot(root)).flatMap(([file, entry]) =>
      entry === 'not a file' || !/^(vendor|device)/.test(file) || file.includes('/.hdf-') ? [] : [file],
    );
    let result;
    if (each.type === 'add') {
      result = await add(`${root}/${product}`, each.device);
      if (result.written) names.push(each.device.name);
      // A device that comes back brings its files again.
      deleted = deleted.filter(
        (file) => result.files?.some(({ path, status }) => path === file && status === 'deleted') ?? true,
      );
    } else if (each.type === 'remove' && names.length > 0) {
      const name = names[each.pick % names.length];
      result = await remove(`${root}/${product}`, name);
      if (result.written) names.splice(names.indexOf(name), 1);
    } else if (each.type === 'release') result = await changeRelease(each.release);
    else if (each.type === 'delete') {
      const sources = files.filter((file) => file.endsWith('.c') && !marks.some(([marked]) => marked === file));
      const file = sources[each.pick % sources.length];
      if (file) fs.removeSync(`${root}/${file}`);
      if (file) deleted.push(file);
    } else if (each.type !== 'remove') {
      const hot = changed.filter((file) => files.includes(file));
      const pool = each.pick % 2 === 0 && hot.length > 0 ? hot : files;
      const [file, mark] = [pool[(each.pick >> 1) % pool.length], `mine_${index}_`];
      const text = edited(file, bytes(root, file), each, mark);
      if (text !== undefined) fs.writeFileSync(`${root}/${file}`, text, 'latin1');
      if (text !== undefined) marks.push([file, mark]);
    }
    if (!result) continue;

    for (const [file, mark] of marks) expect(bytes(root, file), file).toContain(mark);
    for (const file of deleted) expect(fs.existsSync(`${root}/${file}`), file).toBe(false);
    changed = result.files?.filter(({ status }) => status !== 'unchanged').map(({ path }) => path) ?? changed;
    for (const { path, status } of result.written ? result.files : []) {
      if (marks.some(([file]) => file === path)) tally.add(status);
      // Settled by keeping both sides.
      if (status === 'conflict') fs.writeFileSync(`${root}/${path}`, bytes(root, path).replace(MARKER, ''), 'latin1');
    }
  }
}

const RUNS = { seed: 7, numRuns: 15 };
const lives = fc.array(step, { minLength: 15, maxLength: 30, size: 'max' });

test('in a generated port, no add, remove or change of release loses a line that the user wrote', async () => {
  const tally = new Set();
  const property = fc.asyncProperty(lives, async (steps) => {
    const root = written(planOf('buses: { i2c: [1] }'));
    await live(
      root,
      PRODUCT,
      steps,
      (release) => regenerate(`${root}/${PRODUCT}`, { set: [`release=${release}`] }),
      tally,
    );
  });
  await fc.assert(property, RUNS);
  // Otherwise the edits never met a change.
  expect([...tally]).toEqual(expect.arrayContaining(['merge', 'conflict', 'kept']));
});

test('nor in a hand-written port', async () => {
  const tally = new Set();
  const property = fc.asyncProperty(lives, async (steps) => {
    const { root } = handWritten();
    const upgrade = (release) => put(root, { 'build/version.gni': `api_version = "${RELEASES[release].api}"\n` });
    await live(root, PORT, steps, upgrade, tally);
  });
  await fc.assert(property, RUNS);
  expect([...tally]).toEqual(expect.arrayContaining(['update', 'merge', 'kept']));
});
