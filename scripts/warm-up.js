// Runs the commands in one process, so that the bytecode that it leaves covers all that they do.
import { createRequire } from 'node:module';
import path from 'node:path';
import process from 'node:process';
import fs from 'fs-extra';
import { HDF, JOBS } from './jobs.js';

const [folder] = process.argv.slice(2);
// The loader that hdf.js holds, built alone for this.
const LOADER = path.join(HDF, '../bundles.js');
const { keepBytecode, load } = createRequire(import.meta.url)(LOADER);

async function hdf(...words) {
  const status = await load('./program.js').run(words);
  if (status !== 0) throw new Error(`hdf ${words.join(' ')} ended with ${status}`);
}

for (const [name, { words }] of Object.entries(JOBS)) await hdf(...words(path.join(folder, name)));
await hdf('kinds');
keepBytecode();
fs.removeSync(LOADER);
