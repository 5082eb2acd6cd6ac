import path from 'node:path';
import fs from 'fs-extra';
import { beforeAll, describe, expect, test } from 'vitest';
import { presetFile } from '../generators/board/presets.js';
import { KINDS } from '../generators/kinds.js';
import { RULE_NAMES } from '../lib/check/rules.js';
import { Source } from '../lib/description/source.js';
import { DEVICES } from './devices.js';
import {
  CHECKOUT,
  HDF,
  hdf,
  NAMES,
  planPreset,
  planText,
  PRESETS,
  read,
  run,
  scratch,
  smallShowcase,
} from './helpers.js';
import { blocks, blocksOf, drawnPaths, PAGES, spans, table } from './manual.js';

// A block's language says how it is tested. `sh` is run, unless it uses npm. `console` is run and its output compared,
// with `...` for lines left out. `text` is for what needs a checkout or a board: only its commands and flags are checked.

const shell = (script, cwd) =>
  run('bash', ['-c', `exec 2>&1\nhdf() { '${process.execPath}' '${HDF}' "$@"; }\n${script}`], { cwd });

/** Runs a page's transcripts in one shell, with its first description as board.yaml. Gives the folder. */
function replay(page) {
  const folder = scratch({ 'board.yaml': blocksOf(page, 'yaml')[0] ?? '' });
  const steps = blocksOf(page, 'console')
    .join('')
    .split(/^\$ /m)
    .slice(1)
    .map((step) => step.split('\n').slice(0, -1));
  const { stdout } = shell(steps.map(([command]) => command).join("\nprintf '\\0'\n"), folder);
  const outputs = stdout.replaceAll(folder, '/home/you').split('\0');
  steps.forEach(([command, ...shown], index) => {
    const pattern = shown.map((line) => (line === '...' ? '(.*\n)+' : `${line.replace(/\W/g, '\\$&')}\n`));
    expect(outputs[index], command).toMatch(new RegExp(`^${pattern.join('')}$`));
  });
  return folder;
}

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

  test.for(blocks('sh').filter(([, script]) => !/\bnpm /.test(script)))('the commands in %s run', ([, script]) => {
    const { status, stdout } = shell(`set -e\n${script}`, scratch());
    expect(status, stdout).toBe(0);
  });

  test.for(PAGES.filter((page) => blocksOf(page, 'console').length > 0))('the transcript in %s is real', (page) => {
    replay(page);
  });

  test.for(blocks('js'))('the program in %s runs', ([, program]) => {
    const folder = scratch({ 'example.mjs': program });
    fs.ensureSymlinkSync(CHECKOUT, `${folder}/node_modules/generator-hdf`);
    expect(run(process.execPath, ['example.mjs'], { cwd: folder })).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('drawings of a port', () => {
  const drawn = (page) => drawnPaths(blocksOf(page, 'text').find((code) => code.includes('├──')));
  const covers = (entry, file) => (entry.endsWith('/') ? file.startsWith(entry) : file === entry);
  const absent = (entries, files) => entries.filter((entry) => !files.some((file) => covers(entry, file)));

  test("the README's is all that its transcript makes", () => {
    const root = `${replay('README.md')}/ohos`;
    const files = fs
      .readdirSync(root, { recursive: true })
      .filter((file) => fs.statSync(`${root}/${file}`).isFile() && !file.includes('/.'));
    const entries = drawn('README.md');
    expect(absent(entries, files)).toEqual([]);
    expect(files.filter((file) => !entries.some((entry) => covers(entry, file)))).toEqual([]);
  });

  test.for([
    ['docs/getting-started.md', () => planPreset('showcase')],
    ['docs/liteos.md', smallShowcase],
  ])('%s draws nothing that is not generated', ([page, plan]) => {
    const anyName = (file) => file.replace(/^(vendor|device\/\w+)\/[^/]+\/[^/]+/, '$1');
    const entries = drawn(page).filter((entry) => !entry.includes('/.'));
    expect(
      absent(
        entries.map(anyName),
        plan().files.map((file) => anyName(file.path)),
      ),
    ).toEqual([]);
  });
});

describe('commands and flags', () => {
  const KIND_NAMES = KINDS.map(({ name }) => name);
  const flagsIn = (text) => text.match(/(?<![\w-])--[a-z][a-z-]*/g) ?? [];
  /** Each command's flags, as its help lists them. */
  const flags = {};
  const helps = [];

  beforeAll(() => {
    const listed = (help, heading) =>
      help
        .split(`\n${heading}:\n`)[1]
        .split('\n\n')[0]
        .match(/^ {2}\S+( \S+)*/gm)
        .map((line) => line.trim());
    helps.push(hdf(CHECKOUT, '--help').stdout);
    for (const [name] of listed(helps[0], 'Commands').map((line) => line.split(' '))) {
      if (name === 'help') continue;
      helps.push(hdf(CHECKOUT, name, '--help').stdout);
      flags[name] = flagsIn(listed(helps.at(-1), 'Options').join(' ')).filter((flag) => flag !== '--help');
    }
  });

  /** What is wrong with each `hdf` or `yo` command in a line. */
  function faults(line) {
    return [...line.matchAll(/(?:^|[\s(/])(hdf(?:\.js)? |yo hdf:)([a-z][\w-]*|<kind>|(?=--))([^|&;#]*)/g)].flatMap(
      ([, program, word, rest]) => {
        const isYo = program.startsWith('yo');
        const command = !isYo ? word : word === 'board' ? 'init' : [...KIND_NAMES, '<kind>'].includes(word) && 'add';
        const known = command === '' ? ['--version'] : flags[command];
        if (!known) return `${program}${word}`;
        const unknown = (pattern, names) =>
          [...`${word}${rest}`.matchAll(pattern)].map(([, name]) => name).filter((name) => !names.includes(name));
        return [
          ...flagsIn(rest).filter((flag) => flag !== '--help' && !known.includes(flag)),
          ...unknown(/--preset ([a-z][\w-]*)/g, PRESETS),
          ...unknown(/--ignore ([a-z][\w-]*)/g, RULE_NAMES),
          ...unknown(/^add ([a-z][\w-]*)/g, KIND_NAMES),
        ].map((name) => `${program}${word}: ${name}`);
      },
    );
  }

  test('a wrong command, flag, preset, rule or kind is noticed', () => {
    const wrong = [
      '$ hdf make',
      'yo hdf:lamp',
      'cd x && hdf check --json',
      'yo hdf:board --preset x',
      'hdf check --ignore x',
      'hdf add lamp a',
    ];
    expect(wrong.filter((line) => faults(line).length !== 1)).toEqual([]);
  });

  test.for(PAGES)('the command lines of %s exist', (page) => {
    const lines = blocksOf(page).flatMap((code) => code.replaceAll('\\\n', '').split('\n'));
    expect([...lines, ...spans(read(CHECKOUT, page))].flatMap(faults)).toEqual([]);
  });

  test('the examples in the help exist', () => {
    expect(helps.flatMap((help) => help.match(/^ {2}hdf .*/gm) ?? []).flatMap(faults)).toEqual([]);
  });

  test.for(PAGES)('the flags that %s names alone exist', (page) => {
    // Of npm, yo, upstream's build and the generated programs.
    const foreign = [
      '--global',
      '--force',
      '--help',
      '--build-target',
      '--build-variant',
      '--product-name',
      '--listen',
      '--u-boot',
    ];
    const known = [...Object.values(flags).flat(), '--version', ...foreign];
    const named = spans(read(CHECKOUT, page))
      .filter((span) => span.startsWith('--'))
      .flatMap(flagsIn);
    expect(named.filter((flag) => !known.includes(flag))).toEqual([]);
  });

  test('commands.md lists every command, with exactly its flags', () => {
    const listed = table('docs/commands.md', 'Command').map(([command, , own]) => [
      /hdf (\w+)/.exec(command)[1],
      flagsIn(own).sort(),
    ]);
    expect(Object.fromEntries(listed)).toEqual(
      Object.fromEntries(Object.entries(flags).map(([name, own]) => [name, own.toSorted()])),
    );
  });

  test('each flag is explained on the page of its command', () => {
    const unexplained = table('docs/commands.md', 'Command').flatMap(([, job, own]) => {
      const page = read(CHECKOUT, `docs/${/\]\((\w+\.md)/.exec(job)?.[1] ?? 'commands.md'}`);
      const named = spans(page.replace(/(^\|.*\n)+/m, (rows) => (rows.startsWith('| Command') ? '' : rows))).flatMap(
        flagsIn,
      );
      return flagsIn(own)
        .filter((flag) => !named.includes(flag))
        .map((flag) => `${job}: ${flag}`);
    });
    expect(unexplained).toEqual([]);
  });
});

test('the README leads to every page', () => {
  const readme = read(CHECKOUT, 'README.md');
  expect(PAGES.slice(1).filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});

test.for(PAGES)('the links of %s lead somewhere', (page) => {
  const slug = (heading) =>
    heading
      .replace(/^#+ /, '')
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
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
