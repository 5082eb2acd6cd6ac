import fs from 'node:fs';
import path from 'node:path';
import { readDeviceTree } from '../../../lib/devicetree/read.js';
import { errorCode, fileError, InputError } from '../../../lib/errors.js';
import type { ReleaseName } from '../../../lib/releases.js';
import { findRoot, releaseOf } from '../../../lib/tree.js';
import type { Terminal } from '../terminal.js';
import { type Draft, importTree } from './draft.js';
import { stepsOf } from './layout.js';

/** The flags of `hdf import`. */
export interface ImportOptions {
  out?: string;
  include?: string[];
  json?: boolean;
}

/** Reads and imports a device tree. */
export function importFile(
  file: string,
  includes?: readonly string[],
  release?: ReleaseName,
): { draft: Draft; text: string } {
  return importTree(readDeviceTree(file, includes), file, release);
}

/** What was found, in a few lines. */
export function overview(draft: Draft): string {
  const kinds = (isOmitted: boolean) => {
    const found = draft.devices.filter(({ omitted }) => (omitted !== undefined) === isOmitted).map(({ kind }) => kind);
    return [...new Set(found)].map((kind) => `${found.filter((each) => each === kind).length} ${kind}`).join(', ');
  };
  return [
    `Devices: ${kinds(false) || 'none'}.`,
    ...(kinds(true) ? [`Commented out, with the reason: ${kinds(true)}.`] : []),
    `Steps for the checklist: ${stepsOf(draft).length}. Enabled nodes that were not used: ${draft.unused.length}.`,
  ].join('\n');
}

/** `hdf import`. */
export function importCommand(terminal: Terminal, file: string, { out, include, json }: ImportOptions): 0 {
  if (out === '') throw new InputError({ message: '--out has no value', help: 'Give one, or leave the flag out.' });
  const root = findRoot(out === undefined ? '.' : path.dirname(out));
  const { draft, text } = importFile(file, include, root === undefined ? undefined : releaseOf(root));
  if (out !== undefined) create(out, text);
  if (json) {
    const devices = draft.devices.map(({ kind, name, nodes: [node], omitted }) => ({
      kind,
      name,
      node: node.path,
      omitted,
    }));
    const unused = draft.unused.map((node) => node.path);
    terminal.print(JSON.stringify({ description: text, devices, steps: stepsOf(draft), unused }, null, 2));
    return 0;
  }
  if (out === undefined) terminal.print(text.trimEnd());
  terminal.say(overview(draft));
  if (out === undefined) return 0;
  const from = /^[\w./-]+$/.test(out) ? out : JSON.stringify(out);
  terminal.say(`\nRead ${out}, then run this in an OpenHarmony tree, or with --out DIR: hdf generate --from ${from}`);
  return 0;
}

function create(file: string, text: string): void {
  try {
    fs.mkdirSync(path.dirname(path.resolve(file)), { recursive: true });
    fs.closeSync(fs.openSync(file, 'wx'));
  } catch (error) {
    if (errorCode(error) !== 'EEXIST' || !fs.existsSync(file)) throw fileError(error, 'write', file);
    throw new InputError({
      file,
      message: 'exists already, and may hold your edits',
      help: 'Name a new file, or delete that one.',
    });
  }
  try {
    fs.writeFileSync(file, text);
  } catch (error) {
    fs.rmSync(file, { force: true });
    throw fileError(error, 'write', file);
  }
}
