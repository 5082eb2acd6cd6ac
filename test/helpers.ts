import { spawnSync } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import fs from 'fs-extra';
import { expect, onTestFinished } from 'vitest';
import { check } from '../generators/api.js';
import { planPort, withOverrides } from '../generators/board/plan.js';
import { listPresets, presetFile } from '../generators/board/presets.js';
import { KINDS } from '../generators/kinds.js';
import { Source } from '../lib/description/source.js';
import { write } from '../lib/writer.js';

export const CHECKOUT = path.resolve(import.meta.dirname, '..');
export const HDF = path.join(CHECKOUT, 'dist/cli/hdf.js');
export const PRESETS = listPresets().map(({ name }) => name);

/** Three lines of names that appear in no preset, for a test's own lines to follow. */
export const NAMES = `product: { vendor: lark, name: kiosk }
board: { vendor: wren, name: w2 }
soc: { vendor: rockchip, name: rk3588 }
`;
export const PRODUCT = 'vendor/lark/kiosk';
export const BOARD = 'device/board/wren/w2';
export const SOC = 'device/soc/rockchip/rk3588';

export const planText = (text, ...set) => planPort(withOverrides(Source.parse(text, 'board.yaml'), { set }));
export const planOf = (extra = '', ...set) => planText(NAMES + extra, ...set);
export const planPreset = (name, ...set) => planPort(withOverrides(Source.read(presetFile(name)), { set }));

/** A small system with every device of showcase that LiteOS-A can have. */
export function smallShowcase(...set) {
  const pinMux = ['interrupt', 'reset', 'sda', 'scl'].map((pin) => `devices.panel.pinMux.${pin}=0xfdc60000=0x1`);
  const fitted = [
    ...pinMux,
    'devices.gpio.instances.0.id=0',
    'devices.gpio.instances.0.count=128',
    'devices.i2c.instances.1.base=0xf8011000',
  ];
  const { buses, devices } = withOverrides(Source.read(presetFile('showcase')), { set: fitted }).data();
  const kinds = KINDS.filter(({ linuxOnly }) => !linuxOnly).map(({ name }) => name);
  const liteos = {
    memory: { base: '0x40000000', size: '0x10000000' },
    peripherals: { base: '0xe0000000', size: '0x20000000' },
    gic: { distributor: '0xfd400000', cpu: '0xfd401000', interrupts: 288 },
    timerHz: 24000000,
    console: { uart: 3, base: '0xfe670000', irq: 151 },
  };
  const own = { system: 'small', liteos, buses, devices: devices.filter(({ kind }) => kinds.includes(kind)) };
  return planOf(
    Object.entries(own)
      .map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
      .join(''),
    ...set,
  );
}

/** The errors and warnings that "hdf check" has for a plan. */
export function mistakesIn(plan) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'hdf-'));
  try {
    write(plan, root);
    return check(root).filter(({ severity }) => severity !== 'note');
  } finally {
    fs.removeSync(root);
  }
}

/** A plan's files by path. Whatever a test looks at must pass our own check first. */
export function contents(plan) {
  expect(mistakesIn(plan)).toEqual([]);
  return Object.fromEntries(plan.files.map((file) => [file.path, file.content]));
}
export const filesOf = (extra = '', ...set) => contents(planOf(extra, ...set));

/** The problems that `action` is refused with. */
export function problemsOf(action) {
  try {
    action();
  } catch (error) {
    if (error.name === 'InputError') return error.problems;
    throw error;
  }
  return expect.unreachable('the input was accepted');
}

/** A folder that is removed after the test. */
export function scratch(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'hdf-')));
  onTestFinished(() => fs.removeSync(folder));
  put(folder, files);
  return folder;
}

export function put(folder, files) {
  for (const [name, content] of Object.entries(files)) fs.outputFileSync(path.join(folder, name), content);
}

export const read = (folder, file) => fs.readFileSync(path.join(folder, file), 'utf8');

export function written(plan) {
  const root = scratch();
  expect(write(plan, root).written).toBe(true);
  return root;
}

/** Everything under a folder, with run bits and empty folders. */
export function snapshot(root) {
  const entry = (name) => {
    const stats = fs.lstatSync(path.join(root, name));
    return stats.isFile() ? `${stats.mode & 0o100 ? 'x' : '-'} ${read(root, name)}` : 'not a file';
  };
  return Object.fromEntries(fs.readdirSync(root, { recursive: true }).map((name) => [name, entry(name)]));
}

export function run(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (error) throw error;
  return { status, stdout, stderr, output: stdout + stderr };
}

export const hdf = (cwd, ...args) => run(process.execPath, [HDF, ...args], { cwd });

/** The path of a program. Debian keeps some in sbin, off a user's PATH. */
export function findTool(name, ...folders) {
  return [...folders, ...process.env.PATH.split(path.delimiter), '/usr/sbin', '/sbin']
    .map((folder) => path.join(folder, name))
    .find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
}

/** The path of a program. Without it the test is skipped, or in CI fails. */
export function need(context, name) {
  const tool = findTool(name);
  if (tool) return tool;
  if (process.env.CI === 'true') throw new Error(`${name} is not installed`);
  return context.skip(`${name} is not installed`);
}

/** The lines of a fragment that set a symbol. */
export const settings = (fragment) => fragment.split('\n').filter((line) => /^(# )?CONFIG_/.test(line));

/** Text with its layout taken out. */
export const flat = (text) => text.replace(/\s+/g, ' ');
