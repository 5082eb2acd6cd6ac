// What the command would otherwise work out at every start. Values come from dist, which tsc has made.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ejs from 'ejs';
import fs from 'fs-extra';

const fromDist = (file) => import(pathToFileURL(`dist/${file}`).href);
const literal = (value) => JSON.stringify(value);

async function shape() {
  const { descriptionShape, storedSchema } = await fromDist('generators/board/shape.js');
  return `export const descriptionShape = JSON.parse(${literal(literal(descriptionShape))});
export const storedSchema = ${literal(storedSchema)};`;
}

// A kind's code runs when more than its texts is first asked for.
async function kinds() {
  const { KINDS } = await fromDist('generators/kinds.js');
  const deferred = async (kind) => {
    const file = `${kind.name}/kind.js`;
    const [name] = Object.entries(await fromDist(`generators/${file}`)).find(([, each]) => each === kind);
    const finder = `generators/${kind.name}/find.js`;
    const finders = fs.existsSync(`dist/${finder}`) ? Object.values(await fromDist(finder)) : [];
    const member = ([key, value]) => {
      if (typeof value === 'string') return `${key}: ${literal(value)}`;
      // An import asks every kind, and needs the settings only of those that find something.
      if (key === 'find' && finders.includes(value))
        return `get find() { return require('./${kind.name}/find.js').${value.name}; }`;
      return `get ${key}() { return require('./${file}').${name}.${key}; }`;
    };
    return `{ ${Object.entries(kind).map(member).join(', ')} }`;
  };
  return `export const KINDS = [${(await Promise.all(KINDS.map(deferred))).join(', ')}];`;
}

const MODULES = {
  'generators/board/shape.ts': shape,
  'generators/kinds.ts': kinds,
  'lib/templates.ts': () => `export const compiled = (template) => require('./all-templates.js')[template];`,
};

/** An esbuild plugin that puts a ready-made module in place of each of those. */
export const readyMade = {
  name: 'ready-made',
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, async ({ path: file }) => {
      const make = MODULES[path.relative('.', file).replaceAll(path.sep, '/')];
      return make && { contents: await make(), resolveDir: path.dirname(file) };
    });
  },
};

/** The code of every template, by name. It is apart from the rest because EJS needs `with`, which modules forbid. */
export function templatesBundle() {
  const files = fs.readdirSync('templates', { recursive: true }).filter((file) => file.endsWith('.ejs'));
  const members = files.sort().map((file) => {
    const template = new ejs.Template(fs.readFileSync(`templates/${file}`, 'utf8'), { compileDebug: false });
    template.compile();
    const name = file.replace(/\.ejs$/, '').replaceAll(path.sep, '/');
    return `${literal(name)}(locals) {\n${template.source}}`;
  });
  return `const escapeFn = String;\nmodule.exports = {\n${members.join(',\n')}\n};`;
}
