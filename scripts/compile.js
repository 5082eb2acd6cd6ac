import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import process from 'node:process';
import { build } from 'esbuild';

const node = (...args) => execFileSync(process.execPath, args, { stdio: 'inherit' });

rmSync('dist', { recursive: true, force: true });
node(createRequire(import.meta.url).resolve('typescript/bin/tsc'));

// The command is bundled because finding and loading its modules would take most of a run.
rmSync('dist/cli', { recursive: true, force: true });
const common = { outdir: 'dist/cli', bundle: true, platform: 'node', format: 'cjs', target: 'node20' };
await build({
  ...common,
  entryPoints: ['cli/program.ts'],
  // jsonc-parser's main file loads its parts in a way that a bundler cannot follow.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  define: { 'import.meta.dirname': '__dirname' },
  banner: { js: '(function (module, require, __dirname) {' },
  footer: { js: '})' },
});
// esbuild escapes strings, but not regular expressions.
const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync('dist/cli/program.js', readFileSync('dist/cli/program.js', 'utf8').replace(/[\x80-\uffff]/g, escape));
await build({ ...common, entryPoints: ['cli/hdf.ts'], external: ['inquirer'] });
// Node starts a CommonJS file sooner than a module.
writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
chmodSync('dist/cli/hdf.js', 0o755);
