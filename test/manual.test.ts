import path from 'node:path';
import fs from 'fs-extra';
import * as prettier from 'prettier';
import { describe, expect, test } from 'vitest';
import { presetFile } from '../generators/board/presets.js';
import { listKinds, listSettings } from '../generators/board/reference.js';
import { descriptionShape } from '../generators/board/settings.js';
import { asTyped } from '../lib/description/shape.js';
import { Source } from '../lib/description/source.js';
import { DEVICES } from './devices.js';
import { CHECKOUT, HDF, NAMES, planText, read, run, scratch } from './helpers.js';

const PAGES = ['README.md', ...fs.readdirSync(`${CHECKOUT}/docs`).map((page) => `docs/${page}`)];
const blocks = (language) =>
  PAGES.flatMap((page) =>
    [...read(CHECKOUT, page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => [
      page,
      code,
    ]),
  );

test('settings.md is what the schema says; "npm test -- --update" writes it', async () => {
  const row = ({ key, type, required, default: fallback, description }) =>
    `| \`${key}\` | ${type} | ${required ? 'required' : fallback === undefined ? '' : `\`${asTyped(fallback)}\``} | ${description} |`;
  const table = (settings) => ['| Key | Takes | Default | Meaning |', '|-|-|-|-|', ...settings.map(row)].join('\n');
  const page = `# Settings

<!-- Made from the schema by "npm test -- --update". -->

Every key of [the description](description.md), as \`--set\` spells it. \`N\` is a place in a list. A required key
below an optional one, such as \`boot.usb\`, is required only when that one is given.

${table(listSettings(descriptionShape))}

${listKinds()
  .map(({ name, summary, settings }) => `## ${name}\n\n${summary}\n\n${table(settings)}`)
  .join('\n\n')}`;
  await expect(await prettier.format(page, { parser: 'markdown' })).toMatchFileSnapshot('../docs/settings.md');
});

test.for(DEVICES)('the manual shows $kind', (device) => {
  const page = `docs/${device.kind}.md`;
  const { devices } = Source.read(presetFile('showcase')).data();
  const missing = [
    !PAGES.includes(page) && `Write ${page}.`,
    !read(CHECKOUT, 'README.md').includes(`(${page})`) && `Link ${page} in README.md.`,
    !devices.some(({ kind }) => kind === device.kind) && `Add ${JSON.stringify(device)} to presets/showcase.yaml.`,
  ];
  expect(missing.filter(Boolean)).toEqual([]);
});

describe('examples', () => {
  test.for(blocks('yaml'))('the description in %s generates', ([, yaml]) => {
    expect(planText(yaml.includes('product:') ? yaml : NAMES + yaml).files).not.toEqual([]);
  });

  test.for(blocks('sh').filter(([, script]) => script.startsWith('hdf ')))('the commands in %s run', ([, script]) => {
    const hdf = `hdf() { '${process.execPath}' '${HDF}' "$@"; }`;
    expect(run('bash', ['-ec', `${hdf}\n${script}`], { cwd: scratch() })).toMatchObject({ status: 0 });
  });
});

test.for(PAGES)('the links of %s lead somewhere', (page) => {
  const slug = (heading) => heading.replace(/^#+ /, '').toLowerCase().replaceAll(' ', '-');
  const broken = [...read(CHECKOUT, page).matchAll(/\]\(([^)#]+)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const target = path.join(path.dirname(page), file);
    return (
      !fs.existsSync(`${CHECKOUT}/${target}`) ||
      (anchor &&
        !read(CHECKOUT, target)
          .match(/^#+ .*/gm)
          .map(slug)
          .includes(anchor))
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
