import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import process from 'node:process';
import fs from 'fs-extra';
import { bundle } from './bundle.js';
import { inScratch, node } from './jobs.js';

fs.removeSync('dist');
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' });
await bundle();
// An installed package may have no right to write its bytecode.
inScratch((folder) => node('scripts/warm-up.js', folder));
