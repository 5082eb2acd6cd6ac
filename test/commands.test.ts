import { spawnSync } from 'node:child_process';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import {
  BOARD,
  HDF,
  hdf,
  NAMES,
  need,
  planOf,
  planPreset,
  PRODUCT,
  put,
  read,
  run,
  scratch,
  snapshot,
  SOC,
  written,
} from './helpers.js';
import { bytes, KERNEL_HOSTS, rewrite, toFormat1 } from './regenerating.js';

describe('hdf generate', () => {
  test('writes a preset, with results on stdout and the next steps on stderr', () => {
    const root = scratch();
    const { status, stdout, stderr } = hdf(root, 'generate', '--preset', 'yangfan', '--out', 'a tree');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^( {2}create {2}\S+\n)+$/);
    expect(stderr).toContain('./build.sh --product-name yangfan');
    expect(snapshot(`${root}/a tree`)).toEqual(snapshot(written(planPreset('yangfan'))));
  });

  test.for(['.', PRODUCT, `${PRODUCT}/hdf_config`, `${BOARD}/kernel`, SOC])('needs no arguments in %s', (folder) => {
    const root = written(planOf());
    fs.appendFileSync(`${root}/${PRODUCT}/hdf-board.yaml`, 'devices: [{ kind: hck, name: a }]\n');
    expect(hdf(`${root}/${folder}`, 'generate').status).toBe(0);
    expect(fs.existsSync(`${root}/${BOARD}/drivers/hck_a/Kconfig`)).toBe(true);
  });

  test('among several ports, takes the one that it is in and does not guess', () => {
    const root = written(planOf());
    hdf(root, 'generate', '--preset', 'minimal');
    expect(hdf(`${root}/${BOARD}`, 'generate').stderr).toBe(`${PRODUCT} is up to date.\n`);
    expect(hdf(root, 'generate')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`vendor/acme/falcon, ${PRODUCT}`),
    });
  });

  test("a product's folder can be copied or moved, once its description says so", () => {
    const root = written(planOf());
    const copy = `${root}/vendor/lark/kite`;
    fs.copySync(`${root}/${PRODUCT}`, copy);
    for (const command of ['generate', 'status']) {
      expect(hdf(copy, command)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`describes ${PRODUCT}, but is in vendor/lark/kite`),
      });
    }
    expect(hdf(copy, 'generate', '--set', 'product.name=kite').status).toBe(0);
    const fresh = written(planOf('', 'product.name=kite'));
    const generated = (folder) => ({ ...snapshot(folder), '.hdf-generated.json': '', 'hdf-board.yaml': '' });
    expect(generated(copy)).toEqual(generated(`${fresh}/vendor/lark/kite`));
    expect(hdf(`${root}/${PRODUCT}`, 'generate', '--check').status).toBe(0);
  });

  test('--check writes nothing, and fails only when the port is behind', () => {
    const root = written(planOf());
    fs.appendFileSync(`${root}/${BOARD}/BUILD.gn`, '# mine\n');
    const before = snapshot(root);
    expect(hdf(root, 'generate', '--check').status).toBe(0);
    expect(hdf(root, 'generate', '--check', '--set', 'release=7.0')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(`update  ${PRODUCT}/config.json`),
    });
    expect(snapshot(root)).toEqual(before);
  });

  test.for([
    ['patch', '-p1'],
    ['git', 'apply'],
  ])('--dry-run prints the bytes from which %s makes the tree of a real run', ([tool, argument], context) => {
    const [dry, real] = [1, 2].map(() => {
      const root = written(planOf('devices: [{ kind: led, name: a, gpio: 1 }]'));
      rewrite(root, `${PRODUCT}/config.json`, (text) => text.replace('"api_version": 23', '"api_version": 1'));
      rewrite(root, KERNEL_HOSTS, (text) => `/* \xD6\xD0 */\n${text}`.replaceAll('\n', '\r\n').trimEnd());
      fs.chmodSync(`${root}/${BOARD}/boot/pack_boot.sh`, 0o644);
      fs.removeSync(`${root}/${BOARD}/kernel/build_kernel.sh`);
      return root;
    });
    const args = ['generate', '--set', 'devices=[{ kind: hck, name: b }]', '--set', 'release=7.0', '--restore', BOARD];
    const { status, stdout } = spawnSync(process.execPath, [HDF, ...args, '--dry-run'], { cwd: dry });
    expect(status).toBe(1);
    expect(snapshot(dry)).toEqual(snapshot(real));
    hdf(real, ...args);
    expect(run(need(context, tool), [argument], { cwd: dry, input: stdout }).status).toBe(0);
    expect(snapshot(dry)).toEqual(snapshot(real));
    expect(bytes(dry, KERNEL_HOSTS)).toBe(bytes(real, KERNEL_HOSTS));
    expect(read(dry, `${PRODUCT}/config.json`)).toContain('<<<<<<< yours');
  });

  test('a conflict is listed, and fails every run until it is settled', () => {
    const root = written(planOf());
    const config = `${PRODUCT}/config.json`;
    rewrite(root, config, (text) => text.replace('"api_version": 23', '"api_version": 1'));
    for (const args of [['--set', 'release=7.0'], [], ['--check']]) {
      expect(hdf(root, 'generate', ...args)).toMatchObject({
        status: 1,
        stdout: expect.stringContaining(`conflict  ${config}`),
        stderr: expect.stringMatching(/error: \S+config.json:\d+: /),
      });
    }
    rewrite(root, config, (text) => text.replace(/<{7}.*\n|={7}\n.*\n>{7}.*\n/g, ''));
    expect(hdf(root, 'generate', '--check').status).toBe(0);
  });

  test('--check passes when only records would change, or files were deleted', () => {
    const root = written(planOf());
    toFormat1(root, planOf());
    fs.removeSync(`${root}/${SOC}/BUILD.gn`);
    expect(hdf(root, 'generate', '--check')).toMatchObject({
      status: 0,
      stdout: ` deleted  ${SOC}/BUILD.gn\n`,
      stderr: `${PRODUCT} is up to date.\n`,
    });
  });

  test('--restore takes paths from here or from the root, and overwrites nothing', () => {
    const root = written(planOf());
    const deleted = [`${PRODUCT}/PORTING.md`, `${SOC}/BUILD.gn`, `${BOARD}/BUILD.gn`];
    for (const file of deleted) fs.removeSync(`${root}/${file}`);
    put(root, { [`${SOC}/bundle.json`]: 'mine' });
    expect(hdf(root, 'status').stderr).toContain(`hdf generate --restore ${deleted[0]}`);
    expect(hdf(`${root}/${PRODUCT}`, 'generate', '--restore', 'PORTING.md', '--restore', `${SOC}/`).status).toBe(0);
    expect(deleted.map((file) => fs.existsSync(`${root}/${file}`))).toEqual([true, true, false]);
    expect(read(root, `${SOC}/bundle.json`)).toBe('mine');
  });

  test('a change of release is explained', () => {
    const root = written(planOf());
    fs.appendFileSync(`${root}/${BOARD}/BUILD.gn`, '# mine\n');
    const { release } = JSON.parse(hdf(root, 'generate', '--set', 'release=7.0', '--dry-run', '--json').stdout);
    expect(release).toMatchObject({ from: '6.1', to: '7.0', edited: [`${BOARD}/BUILD.gn`] });
    expect(release.reasons).toContainEqual({
      reason: expect.any(String),
      from: 23,
      to: 26,
      files: [`${PRODUCT}/config.json`],
    });
    const { stderr } = hdf(root, 'generate', '--set', 'release=7.0');
    expect(stderr).toContain(`API version.\n    (was 23; now 26)\n    ${PRODUCT}/config.json\n`);
    expect(stderr).not.toContain('camera');
    expect(hdf(root, 'generate').stderr).toBe(`${PRODUCT} is up to date.\n`);
  });

  test('--json reports files, warnings and conflicts', () => {
    const root = scratch({
      'b.yaml': `${NAMES}boot: { partitions: { system: /dev/block/sda1, vendor: /dev/block/sda1 } }`,
      [`${PRODUCT}/config.json`]: '{}',
    });
    const { status, stdout } = hdf(root, 'generate', '--from', 'b.yaml', '--json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toEqual({
      root,
      folders: { product: PRODUCT, board: BOARD, soc: SOC },
      written: false,
      files: expect.arrayContaining([
        { path: `${PRODUCT}/config.json`, status: 'conflict' },
        { path: `${PRODUCT}/ohos.build`, status: 'create' },
      ]),
      warnings: [expect.objectContaining({ file: 'b.yaml', line: 4, key: 'boot.partitions.vendor' })],
      errors: [expect.objectContaining({ file: `${PRODUCT}/config.json` })],
    });
  });

  test('a wrong description gives one message with file, line, key and remedy', () => {
    const root = scratch({ 'b.yaml': `${NAMES}kernel:\n  ucv: true\n` });
    expect(hdf(root, 'generate', '--from', 'b.yaml', '--out', 'new')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: 'error: b.yaml:5:3: kernel.ucv: unknown key\n  Did you mean "uvc"?\n',
    });
    expect(JSON.parse(hdf(root, 'generate', '--from', 'b.yaml', '--json').stdout).errors).toMatchObject([
      { key: 'kernel.ucv' },
    ]);
    expect(fs.readdirSync(root)).toEqual(['b.yaml']);
  });
});

test.for([
  ['generate', 'Give --preset NAME or --from FILE'],
  ['init', 'In a terminal'],
  ['generate --preset yangfn', 'Did you mean "yangfan"?'],
  ['generate --preset ../minimal', 'For a file, use --from.'],
  ['generate --preset minimal --from file', 'Give one of them.'],
  ['generate --from absent.yaml', 'absent.yaml: cannot read: no such file'],
  ['generate --from .', 'it is a folder'],
  ['generate --preset minimal --out file', 'not a folder'],
  ['generate --preset minimal --out file/below', 'a part of the path is a file'],
  ['generate --preset minimal --out=', '--out has no value'],
  ['generate --preset minimal --restore absent', 'no generated file at or under "absent"'],
  ['generate --preset minimal --restore=', 'no generated file'],
  ['generate --force', "unknown option '--force'"],
  ['generate minimal', 'too many arguments'],
  ['status', 'there is no generated port'],
  ['genrate', 'Did you mean generate?'],
])('hdf %s exits 2, with no stack trace and nothing written', ([line, message]) => {
  const root = scratch({ file: '' });
  const { status, stdout, stderr } = hdf(root, ...line.split(' '));
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(fs.readdirSync(root)).toEqual(['file']);
});

test.for(['', 'init', 'generate', 'add', 'remove', 'import', 'status', 'presets', 'kinds', 'schema'])(
  'hdf %s --help has examples',
  (command) => {
    expect(hdf('.', ...[command, '--help'].filter(Boolean))).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Examples:\n  hdf ${command}`),
    });
  },
);

test('presets, kinds and schema list what there is', () => {
  const json = (...args) => JSON.parse(hdf('.', ...args).stdout);
  expect(json('presets', '--json').presets.map(({ name }) => name)).toEqual([
    'bearpi-micro',
    'minimal',
    'qemu-virt',
    'showcase',
    'yangfan',
  ]);
  expect(hdf('.', 'presets').stdout).toMatch(/^yangfan +iSoftStone's Yangfan/m);
  expect(json('kinds', '--json').kinds.find(({ name }) => name === 'led')).toMatchObject({
    name: 'led',
    settings: expect.arrayContaining([expect.objectContaining({ key: 'gpio', required: true })]),
  });
  expect(hdf('.', 'kinds').stdout).toMatch(/^ {2}hooks\.N\.data +Register with/m);
  expect(json('schema').required).toEqual(['product', 'board', 'soc']);
});

test('hdf status lists open steps and marks, each at its line', () => {
  const root = written(planOf('devices: [{ kind: hck, name: a }]'));
  const checklist = `${PRODUCT}/PORTING.md`;
  put(root, {
    [checklist]: read(root, checklist).replace('- [ ] **hdc', '- [x] **hdc'),
    [`${BOARD}/mine.c`]: '\n/* TODO(port): my own */\n',
    [`${BOARD}/firmware.bin`]: '\0TODO(port): no',
  });
  const { done, steps, marks } = JSON.parse(hdf('/', 'status', '--product', `${root}/${PRODUCT}`, '--json').stdout);
  expect(done).toBe(1);
  expect(steps.map(({ text }) => text)).not.toContain('hdc connects');
  expect(marks.map(({ file }) => file)).toEqual([
    `${BOARD}/boot/extlinux.conf`,
    `${BOARD}/drivers/hck_a/a_handlers.c`,
    `${BOARD}/mine.c`,
    `${SOC}/BUILD.gn`,
    `${SOC}/kernel/configs/soc.config`,
  ]);
  for (const { file, line, text } of [...steps, ...marks])
    expect(read(root, file).split('\n')[line - 1]).toContain(text);
  expect(hdf(`${root}/${BOARD}`, 'status').stdout).toContain('\n  mine.c:2: my own\n');
});
