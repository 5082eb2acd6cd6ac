import * as prettier from 'prettier';
import { expect, test } from 'vitest';
import { listKinds, listSettings } from '../generators/board/reference.js';
import { descriptionShape } from '../generators/board/shape.js';
import { listPresets } from '../generators/board/presets.js';
import { BUSES } from '../generators/controller/buses.js';
import { INTERFACES } from '../generators/face-auth/interfaces.js';
import { KINDS } from '../generators/kinds.js';
import { GESTURES } from '../generators/motion/releases.js';
import { TYPES } from '../generators/sensor/types.js';
import { CHIPS } from '../generators/touch/chips.js';
import { asTyped } from '../lib/description/shape.js';
import { LIMITS } from '../lib/hcs/fault.js';
import { pinNumber } from '../lib/pins.js';
import { PLATFORM_BUSES } from '../lib/platform.js';
import { RELEASE_NAMES } from '../lib/releases.js';
import { CHECKOUT, flat, read } from './helpers.js';
import { spans, table } from './manual.js';

const bare = (cell) => cell.replaceAll('`', '');

test('settings.md is what the schema says', async () => {
  const row = ({ key, type, required, default: fallback, description }) =>
    `| \`${key}\` | ${type} | ${required ? 'required' : fallback === undefined ? '' : `\`${asTyped(fallback)}\``} | ${description} |`;
  const rows = (settings) => ['| Key | Takes | Default | Meaning |', '|-|-|-|-|', ...settings.map(row)].join('\n');
  const page = `# Settings

<!-- Made from the schema by "npm test -- --update". -->

Every key of [the description](description.md), as \`--set\` spells it. \`N\` is a place in a list. A required key
below an optional one, such as \`boot.usb\`, is required only when that one is given.

${rows(listSettings(descriptionShape))}

${listKinds()
  .map(({ name, summary, settings }) => `## ${name}\n\n${summary}\n\n${rows(settings)}`)
  .join('\n\n')}`;
  await expect(await prettier.format(page, { parser: 'markdown' })).toMatchFileSnapshot('../docs/settings.md');
});

test('the presets are listed with their summaries', () => {
  expect(table('docs/getting-started.md', 'Preset').map((row) => row.map(bare))).toEqual(
    listPresets().map(({ name, summary }) => [name, summary]),
  );
});

test.for(KINDS.map(({ name }) => name))('the kind %s has a page that leads to its keys', (name) => {
  expect(read(CHECKOUT, `docs/${name}.md`)).toContain(`(settings.md#${name})`);
});

test('the kinds of LiteOS-A are listed', () => {
  const [, listed] = /The kinds (.*?) work from/s.exec(read(CHECKOUT, 'docs/liteos.md'));
  expect(spans(listed).sort()).toEqual(
    KINDS.filter(({ linuxOnly }) => !linuxOnly)
      .map(({ name }) => name)
      .sort(),
  );
});

test('the README names the releases', () => {
  expect(flat(read(CHECKOUT, 'README.md'))).toContain(
    `OpenHarmony ${RELEASE_NAMES.slice(0, -1).join(', ')} and ${RELEASE_NAMES.at(-1)}:`,
  );
});

test('the pins have the numbers that are shown', () => {
  for (const [vendors, pin, number] of table('docs/description.md', '`soc.vendor`'))
    for (const vendor of spans(vendors))
      expect(pinNumber({ vendor, name: 'any' }, bare(pin), '6.6'), vendor).toBe(parseInt(number));
});

test("the controllers' buses have their ids and counts", () => {
  const rows = table('docs/controller.md', '`bus`').flatMap(([buses, ids, count]) =>
    spans(buses).map((bus) => [bus, Number(/\d+$/.exec(ids)), count !== '']),
  );
  expect(rows.map(([bus]) => bus).sort()).toEqual(Object.keys(BUSES).sort());
  for (const [bus, lastId, counts] of rows) {
    expect(counts, bus).toBe(BUSES[bus].counts !== undefined);
    if ('lastId' in PLATFORM_BUSES[bus]) expect(lastId, bus).toBe(PLATFORM_BUSES[bus].lastId);
  }
});

test('the sensor types have their folders and units', () => {
  const rows = table('docs/sensor.md', '`type`').map((row) => row.map(bare));
  expect(rows.map(([type]) => type).sort()).toEqual(Object.keys(TYPES).sort());
  for (const [type, folder, unit] of rows) {
    if (folder) expect(folder).toBe(TYPES[type].stem);
    if (unit) expect(unit).toBe(TYPES[type].unit);
  }
});

test('the known touch chips are listed', () => {
  expect(new Set(table('docs/touch.md', '`chip`').map(([chip]) => bare(chip)))).toEqual(new Set(CHIPS.keys()));
});

test('the gestures have their numbers', () => {
  const pairs = table('docs/motion.md', 'Number').flatMap((row) => [row.slice(0, 2), row.slice(2)]);
  expect(Object.fromEntries(pairs.map((pair) => pair.map(bare)))).toEqual({ ...GESTURES });
});

test("face authentication has each release's interface", () => {
  const listed = table('docs/face-auth.md', 'Release').flatMap(([releases, version]) => {
    const [first, last = first] = releases.split(' to ');
    return RELEASE_NAMES.slice(RELEASE_NAMES.indexOf(first), RELEASE_NAMES.indexOf(last) + 1).map((name) => [
      name,
      version,
    ]);
  });
  expect(listed).toEqual(RELEASE_NAMES.map((name) => [name, INTERFACES[name].version]));
});

test('the limits of HCS are the ones in force', () => {
  const value = (text) => parseInt(text.replaceAll(',', '')) * (text.endsWith('MiB') ? 2 ** 20 : 1);
  expect(table('docs/check.md', 'What').map(([, most]) => value(most))).toEqual(Object.values(LIMITS));
});
