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

/** Every preset, by name. */
export function listPresets(): Preset[] {
  return fs
    .readdirSync(packagePath('presets'))
    .filter((entry) => entry.endsWith('.yaml'))
    .sort()
    .map((entry) => {
      const file = packagePath('presets', entry);
      const summary = /^# (.*)/.exec(fs.readFileSync(file, 'utf8'))?.[1] ?? '';
      return { name: entry.replace(/\.yaml$/, ''), summary, file };
    });
}

/** The file of the preset with this name. */
export function presetFile(name: string): string {
  const presets = listPresets();
  const preset = presets.find((each) => each.name === name);
  if (preset) return preset.file;
  const help = /[./]/.test(name)
    ? 'For a file, use --from.'
    : suggest(
        name,
        presets.map((each) => each.name),
      );
  throw new InputError({ message: `there is no preset "${name}"`, help });
}
