import os from 'node:os';
import path from 'node:path';
import { InputError } from '../../lib/errors.js';
import { requireFolder } from '../../lib/tree.js';
import { importFile, overview } from './import/command.js';
import { descriptionsAround } from './locate.js';
import { listPresets } from './presets.js';
import { input, select, type Terminal } from './terminal.js';

/** The choice to start from a device tree. */
export const DEVICE_TREE = Symbol('device tree');

/** Asks for a description to start from. Undefined is none. */
export function askStart(terminal: Terminal, folder: string): Promise<string | typeof DEVICE_TREE | undefined> {
  return select<string | typeof DEVICE_TREE | undefined>(terminal, 'Start from', [
    { name: 'nothing: answer every question', value: undefined },
    ...descriptionsAround(folder).map((file) => ({ name: `the port in ${path.dirname(file)}`, value: file })),
    ...listPresets().map(({ name, summary, file }) => ({ name: `${name}: ${summary}`, value: file })),
    { name: "a device tree: the board's .dtb or .dts", value: DEVICE_TREE },
  ]);
}

/** Asks for a device tree until one can be imported, and gives its description. */
export async function askDeviceTree(terminal: Terminal): Promise<string> {
  const question = 'The .dtb, the .dts, or a copy of /proc/device-tree';
  const typed = await input(terminal, question, '', (text) => {
    try {
      importFile(expandHome(text));
      return undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error.message.replace(/\n */, '. ');
    }
  });
  const { draft, text } = importFile(expandHome(typed));
  terminal.say(overview(draft));
  return text;
}

/** Asks where to generate. */
export async function askRoot(terminal: Terminal, fallback: string): Promise<string> {
  const typed = await input(terminal, 'Root of the OpenHarmony tree, or a new folder', fallback, (text) => {
    try {
      requireFolder(expandHome(text));
      return undefined;
    } catch {
      return 'That is a file. Name a folder.';
    }
  });
  return expandHome(typed);
}

// No shell stands between the user and a prompt.
function expandHome(typed: string): string {
  return typed.trim().replace(/^~(?=\/|$)/, () => os.homedir());
}
