import path from 'node:path';
import nodeFs from 'node:fs';
import fs from 'fs-extra';
import { transact } from '../../lib/transaction/transaction.js';
import { BOARD, PRODUCT, scratch, SOC } from '../helpers.js';
import { intercept } from './calls.js';

export const CREATED = `${BOARD}/drivers/led/led.c`;
export const UPDATED = `${PRODUCT}/config.json`;
export const REMOVED = `${SOC}/old/gone.c`;
const SCRIPT = `${PRODUCT}/pack.sh`;

/** A transaction with an edit of each sort. */
export const EDITS = [
  { path: CREATED, after: 'created\n' },
  { path: UPDATED, before: 'old\n', after: 'new\n' },
  { path: REMOVED, before: 'removed\n' },
  { path: SCRIPT, before: '#!/bin/sh\n', after: '#!/bin/sh\n', executable: true },
];

/** The tree that `EDITS` apply to. Its empty folder must outlive a rollback. */
export function sampleTree() {
  const root = scratch({ [UPDATED]: 'old\n', [REMOVED]: 'removed\n', [SCRIPT]: '#!/bin/sh\n' });
  fs.ensureDirSync(path.join(root, 'device/board'));
  return root;
}

export const change = (root, edits = EDITS, options = {}) => transact(root, () => ({ edits, result: 'done' }), options);

/** A run with nothing to write. */
export const idle = (root, options = {}) => change(root, [], options);

export function changedTree() {
  const root = sampleTree();
  change(root);
  return root;
}

export const runFiles = (root) => fs.readdirSync(root).filter((name) => name.startsWith('.hdf-run-'));

/** Runs `action` with its write calls passed to `handle`, and returns what it returns or throws. */
export function during(handle, action) {
  const restore = intercept(nodeFs, handle);
  try {
    return action();
  } catch (error) {
    return error;
  } finally {
    restore();
  }
}

/** The write calls that the sample makes, and the number of the one that commits. */
export function sampleCalls() {
  const root = sampleTree();
  const calls = [];
  during(
    (call) => calls.push(call) && call.whole(),
    () => change(root),
  );
  return { calls, commit: calls.findIndex(({ args }) => args[1] === 'committed\n') };
}
