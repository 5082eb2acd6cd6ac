import fs from 'node:fs';
import { InputError, suggest } from '../../lib/errors.js';
import { packagePath } from '../../lib/package.js';

/** A description that ships with the package. */
export interface Preset {
  name: string;
  /** The first line of its file. */
  summary: string;
  file: string;
}

const fileOf = (name: string) => packagePath('presets', `${name}.yaml`);

function presetNames(): string[] {
  const files = fs.readdirSync(packagePath('presets')).filter((entry) => entry.endsWith('.yaml'));
  return files.sort().map((entry) => entry.replace(/\.yaml$/, ''));
}

/** Every preset, by name. */
export function listPresets(): Preset[] {
  return presetNames().map((name) => {
    const file = fileOf(name);
    return { name, summary: /^# (.*)/.exec(fs.readFileSync(file, 'utf8'))?.[1] ?? '', file };
  });
}

/** The file of the preset with this name. */
export function presetFile(name: string): string {
  const names = presetNames();
  if (names.includes(name)) return fileOf(name);
  const help = /[./]/.test(name) ? 'For a file, use --from.' : suggest(name, names);
  throw new InputError({ message: `there is no preset "${name}"`, help });
}
