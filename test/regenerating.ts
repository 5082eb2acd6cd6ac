import fs from 'fs-extra';
import { expect } from 'vitest';
import { load, plan, write } from '../generators/api.js';
import { digest } from '../lib/record.js';
import { BOARD, PRODUCT, put, snapshot } from './helpers.js';

export const LED = 'devices: [{ kind: led, name: a, gpio: 1 }]';
export const CONSOLE = 'boot: { console: ttyS0 }';
export const RECORD = '.hdf-generated.json';
export const DESCRIPTION = `${PRODUCT}/hdf-board.yaml`;
export const KERNEL_HOSTS = `${PRODUCT}/hdf_config/khdf/device_info/device_info.hcs`;
export const EXTLINUX = `${BOARD}/boot/extlinux.conf`;
export const LED_DRIVER = `${BOARD}/drivers/led/led_driver.c`;

export const withStatus = (outcome, status) =>
  outcome.changes.filter((change) => change.status === status).map(({ path }) => path);
export const contentOf = ({ files }, file) => files.find(({ path }) => path === file).content;
export const exists = (root, file) => fs.existsSync(`${root}/${file}`);

/** A file as one character for each byte. */
export const bytes = (root, file) => fs.readFileSync(`${root}/${file}`, 'latin1');

/** Edits a file's bytes. */
export function rewrite(root, file, change) {
  const text = change(bytes(root, file));
  expect(text).not.toBe(bytes(root, file));
  fs.writeFileSync(`${root}/${file}`, text, 'latin1');
}

export const edit = (root, file) => rewrite(root, file, (text) => `# mine\n${text}`);
export const stored = (root, product, ...set) => plan(load({ from: `${root}/${product}/hdf-board.yaml`, set }));
export const inPlace = (root, ...set) => write(stored(root, PRODUCT, ...set), root);

/** Writes, expects a conflict that stops it, and checks that the tree is as it was. */
export function conflictOf(port, root) {
  const before = snapshot(root);
  const outcome = write(port, root);
  expect(outcome.written).toBe(false);
  expect(snapshot(root)).toEqual(before);
  const { path, note } = outcome.changes.find(({ status }) => status === 'conflict');
  return `${path}: ${note.message}\n${note.help}`;
}

/** Gives written plans the records of format 1. */
export function toFormat1(root, ...plans) {
  for (const { folders, files } of plans) {
    for (const folder of Object.values(folders)) fs.removeSync(`${root}/${folder}/${RECORD}`);
    const digests = Object.fromEntries(files.map(({ path, content }) => [path, digest(content)]));
    put(root, { [`${folders.product}/${RECORD}`]: JSON.stringify({ format: 1, files: digests }) });
  }
}
