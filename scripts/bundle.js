import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import fs from 'fs-extra';
import { readyMade, templatesBundle } from './ready-made.js';

// cli/program.ts loads one of the commands' bundles. Errors stand alone, so that all bundles throw the same class.
const BUNDLES = {
  program: 'cli/program.ts',
  errors: 'lib/errors.ts',
  ports: 'cli/ports.ts',
  devices: 'generators/board/add.ts',
  inspection: 'cli/inspect.ts',
  listings: 'cli/listings.ts',
};

/** Leaves to the bundle `own` what is in another, where that is shared or asked for with `import()`. */
const apart = (own) => ({
  name: 'apart',
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ path: written, resolveDir, kind }) => {
      const file = path.resolve(resolveDir, written.replace(/\.js$/, '.ts'));
      const name = Object.keys(BUNDLES).find((each) => path.resolve(BUNDLES[each]) === file);
      const isApart = name && name !== own && (name === 'errors' || kind === 'dynamic-import');
      return isApart ? { path: `./${name}.js`, external: true } : undefined;
    });
  },
});

/** esbuild would copy such a module, member by member, for each file that imports it. */
const importedOnce = {
  name: 'imported once',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:(fs|os|path)$/ }, ({ path: name, kind }) =>
      kind === 'import-statement' ? { path: name, namespace: 'once' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'once' }, ({ path: name }) => ({
      contents: `export default require('${name}');`,
    }));
  },
};

const alias = {
  // Its main file loads its parts in a way that a bundler cannot follow.
  'jsonc-parser': 'jsonc-parser/lib/esm/main.js',
  // The build for Node looks into the environment for every token.
  yaml: path.join(createRequire(import.meta.url).resolve('yaml/package.json'), '../browser/index.js'),
};
const common = { outdir: 'dist/cli', bundle: true, platform: 'node', format: 'cjs', target: 'node20' };

/** Writes a bundle in the form that cli/bundles.ts loads. */
function save(name, code) {
  // esbuild escapes strings, but not regular expressions.
  const ascii = code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  fs.writeFileSync(`${common.outdir}/${name}.js`, `(function (module, require, __dirname) {\n${ascii}\n})`);
}

/** Makes dist/cli from the sources and the rest of dist. To find and load single modules would take most of a run. */
export async function bundle() {
  fs.emptyDirSync(common.outdir);
  for (const [name, entry] of Object.entries(BUNDLES)) {
    const { outputFiles } = await build({
      ...common,
      entryPoints: [entry],
      plugins: [apart(name), readyMade, importedOnce],
      alias,
      define: { 'import.meta.dirname': '__dirname' },
      external: ['./all-templates.js'],
      supported: { 'dynamic-import': false },
      minifyWhitespace: true,
      lineLimit: 500,
      write: false,
    });
    save(name, outputFiles[0].text);
  }
  save('all-templates', templatesBundle());
  await build({ ...common, entryPoints: ['cli/hdf.ts'], external: ['inquirer'] });
  await build({ ...common, entryPoints: ['cli/bundles.ts'] });
  // Node starts a CommonJS file sooner than a module.
  fs.writeJsonSync(`${common.outdir}/package.json`, { type: 'commonjs' });
  fs.chmodSync(`${common.outdir}/hdf.js`, 0o755);
}
