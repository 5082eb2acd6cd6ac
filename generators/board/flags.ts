/** A flag. One without a `value` is a switch. */
export interface Flag {
  name: string;
  value?: string;
  repeats?: boolean;
  help: string;
}

/** The flags of `hdf generate`, `hdf init` and `yo hdf:board`. */
export const FLAGS: Flag[] = [
  { name: 'preset', value: 'name', help: 'start from a preset; "hdf presets" lists them' },
  { name: 'from', value: 'file', help: 'start from a YAML or JSON description' },
  {
    name: 'out',
    value: 'dir',
    help: 'the root of the OpenHarmony tree (default: the tree you are in, or this folder)',
  },
  { name: 'set', value: 'key=value', repeats: true, help: 'override a key of the description; can be repeated' },
  {
    name: 'restore',
    value: 'path',
    repeats: true,
    help: 'make deleted files at or under this path again; can be repeated',
  },
  { name: 'dry-run', help: 'print the diff, and write nothing' },
  { name: 'check', help: 'write nothing, and exit 1 if files are out of date' },
  { name: 'json', help: 'print the result as JSON' },
];

/** The flags of `hdf remove`. */
export const REMOVE_FLAGS: Flag[] = [
  {
    name: 'product',
    value: 'dir',
    help: "the product's folder, vendor/<vendor>/<product> (default: the port you are in)",
  },
  ...FLAGS.filter(({ name }) => name === 'dry-run' || name === 'json'),
];

/** The flags of `hdf add` and `yo hdf:<kind>`. */
export const ADD_FLAGS: Flag[] = [
  ...REMOVE_FLAGS,
  { name: 'set', value: 'key=value', repeats: true, help: 'set a key of the device; can be repeated' },
  { name: 'release', value: 'version', help: "a hand-written port's OpenHarmony release (default: the tree's)" },
];

/** The values of a command's flags. */
export interface Options {
  preset?: string;
  from?: string;
  out?: string;
  product?: string;
  release?: string;
  set?: string[];
  restore?: string[];
  dryRun?: boolean;
  check?: boolean;
  json?: boolean;
}
