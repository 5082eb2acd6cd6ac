import fs from 'node:fs';
import path from 'node:path';
import { CHECKLIST, readSteps } from './checklist.js';
import { fileError, InputError } from './errors.js';
import type { Plan } from './plan.js';
import { readIfPresent } from './tree.js';

/** One thing that is left to do. `file` is from the root of the tree. */
export interface OpenItem {
  file: string;
  line: number;
  text: string;
}

/** What is left to do in a port. */
export interface PortStatus {
  done: number;
  steps: OpenItem[];
  marks: OpenItem[];
}

const MARK = /TODO\(port\):(.*)/;
// Board folders often hold firmware and boot loaders.
const LARGEST_SOURCE = 4 * 1024 * 1024;

/** Finds the open steps of the checklist and the marks in the port's three folders. */
export function readStatus(root: string, folders: Plan['folders']): PortStatus {
  const checklist = `${folders.product}/${CHECKLIST}`;
  const text = readIfPresent(path.join(root, checklist));
  if (text === undefined) {
    throw new InputError({
      file: checklist,
      message: 'the checklist is missing',
      help: `Run "hdf generate --restore ${checklist}" to make it again.`,
    });
  }
  const steps = readSteps(text);
  return {
    done: steps.filter(({ done }) => done).length,
    steps: steps.filter(({ done }) => !done).map(({ line, title }) => ({ file: checklist, line, text: title })),
    marks: [...new Set(Object.values(folders))]
      .flatMap((folder) => sourceFiles(root, folder))
      .filter((file) => file !== checklist)
      .flatMap((file) => marksIn(root, file)),
  };
}

function sourceFiles(root: string, folder: string): string[] {
  const place = path.join(root, folder);
  if (!fs.existsSync(place)) return [];
  let entries: fs.Dirent[];
  try {
    entries = fs.readdirSync(place, { withFileTypes: true });
  } catch (error) {
    throw fileError(error, 'read', place);
  }
  return entries
    .filter(({ name }) => !name.startsWith('.'))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const file = `${folder}/${entry.name}`;
      if (entry.isDirectory()) return sourceFiles(root, file);
      return entry.isFile() && fs.statSync(path.join(root, file)).size <= LARGEST_SOURCE ? [file] : [];
    });
}

function marksIn(root: string, file: string): OpenItem[] {
  const content = readIfPresent(path.join(root, file)) ?? '';
  if (!MARK.test(content) || content.includes('\0')) return [];
  return content.split('\n').flatMap((line, index) => {
    const text = MARK.exec(line)?.[1];
    return text === undefined ? [] : [{ file, line: index + 1, text: text.replace(/\*\/.*/, '').trim() }];
  });
}
