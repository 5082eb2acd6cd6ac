import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import process from 'node:process';
import fs from 'fs-extra';
import { bundle } from './bundle.js';
import { HDF, inScratch, JOBS, node } from './jobs.js';

fs.removeSync('dist');
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' });
await bundle();
// Each first run leaves its bytecode, which an installed package may have no right to write.
for (const { words } of Object.values(JOBS)) inScratch((folder) => node(HDF, ...words(folder)));
node(HDF, 'kinds');
