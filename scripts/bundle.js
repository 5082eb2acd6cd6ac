import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import fs from 'fs-extra';

// cli/program.ts loads one of the commands' bundles. Errors stand alone, so that all bundles throw the same class.
const BUNDLES = {
  program: 'cli/program.ts',
  errors: 'lib/errors.ts',
  ports: 'generators/board/command.ts',
  devices: 'generators/board/add.ts',
  trees: 'generators/board/import/command.ts',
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

/** Puts the values of the description's shape in place of the code that derives them, which is slow. */
const readyMadeShape = {
  name: 'ready-made shape',
  setup({ onLoad }) {
    onLoad({ filter: /generators[\\/]board[\\/]shape\.ts$/ }, async () => {
      const { descriptionShape, storedSchema } = await import(pathToFileURL('dist/generators/board/shape.js').href);
      const contents = `export const descriptionShape = JSON.parse(${JSON.stringify(JSON.stringify(descriptionShape))});
export const storedSchema = ${JSON.stringify(storedSchema)};`;
      return { contents };
    });
  },
};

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

const common = { outdir: 'dist/cli', bundle: true, platform: 'node', format: 'cjs', target: 'node20' };

/** Makes dist/cli from the sources and the rest of dist. To find and load single modules would take most of a run. */
export async function bundle() {
  fs.emptyDirSync(common.outdir);
  for (const [name, entry] of Object.entries(BUNDLES)) {
    await build({
      ...common,
      entryPoints: { [name]: entry },
      plugins: [apart(name), readyMadeShape, importedOnce],
      // jsonc-parser's main file loads its parts in a way that a bundler cannot follow.
      alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
      define: { 'import.meta.dirname': '__dirname' },
      supported: { 'dynamic-import': false },
      minifyWhitespace: true,
      lineLimit: 500,
      banner: { js: '(function (module, require, __dirname) {' },
      footer: { js: '})' },
    });
    // esbuild escapes strings, but not regular expressions.
    const file = `${common.outdir}/${name}.js`;
    const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/[\x80-\uffff]/g, escape));
  }
  await build({ ...common, entryPoints: ['cli/hdf.ts'], external: ['inquirer'] });
  // Node starts a CommonJS file sooner than a module.
  fs.writeJsonSync(`${common.outdir}/package.json`, { type: 'commonjs' });
  fs.chmodSync(`${common.outdir}/hdf.js`, 0o755);
}
