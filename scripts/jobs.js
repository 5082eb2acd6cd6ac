import { spawnSync } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import process from 'node:process';
import fs from 'fs-extra';

export const HDF = path.resolve('dist/cli/hdf.js');

// Either would slow every start of Node, and so flatter a ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** Runs Node, and returns its standard error. Throws unless it succeeds. */
export function node(...args) {
  const { status, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8', maxBuffer: Infinity });
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${stderr}`);
  return stderr;
}

/** Gives `work` a new folder, and removes it afterwards. */
export function inScratch(work) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'hdf-jobs-'));
  try {
    return work(folder);
  } finally {
    fs.removeSync(folder);
  }
}

/**
 * A typical run of each command that has a target. `words` takes an empty folder, prepares what the run needs there,
 * and returns its arguments.
 */
export const JOBS = {
  help: { name: 'hdf --help', words: () => ['--help'] },
  generate: {
    name: 'hdf generate --preset yangfan',
    words: (folder) => ['generate', '--preset', 'yangfan', '--out', folder],
  },
  add: {
    name: 'hdf add led, to that port',
    words: (folder) => ['add', 'led', 'extra', '--set', 'gpio=7', '--product', yangfanIn(folder)],
  },
  graft: {
    name: 'hdf add led, to it as if hand-written',
    words(folder) {
      const words = JOBS.add.words(folder);
      for (const file of ['hdf-board.yaml', '.hdf-generated.json']) fs.removeSync(path.join(words.at(-1), file));
      return [...words, '--release', '6.1'];
    },
  },
  import: {
    name: 'hdf import, a tree of five nodes',
    words: (folder) => ['import', smallTreeIn(folder), '--out', path.join(folder, 'board.yaml')],
  },
  check: { name: 'hdf check, the generated port', words: (folder) => ['check', yangfanIn(folder)] },
};

function yangfanIn(folder) {
  node(HDF, ...JOBS.generate.words(folder));
  return path.join(folder, 'vendor/isoftstone/yangfan');
}

// In the form of /proc/device-tree, which takes no tool to make.
function smallTreeIn(folder) {
  const properties = {
    compatible: 'acme,falcon\0rockchip,rk3568',
    'cpus/cpu@0/compatible': 'arm,cortex-a55',
    'aliases/i2c1': '/i2c@1000',
    'i2c@1000/compatible': 'rockchip,rk3399-i2c',
  };
  for (const [name, value] of Object.entries(properties)) fs.outputFileSync(`${folder}/tree/${name}`, `${value}\0`);
  return `${folder}/tree`;
}
