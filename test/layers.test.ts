import path from 'node:path';
import fs from 'fs-extra';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { KINDS } from '../generators/kinds.js';
import { CHECKOUT, read } from './helpers.js';

const SOURCES = ['lib', 'generators', 'cli'].flatMap((folder) =>
  fs
    .readdirSync(`${CHECKOUT}/${folder}`, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${folder}/${name}`),
);

function importsOf(from) {
  const found = [];
  const visit = (node) => {
    const isDynamic = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
    const name = (isDynamic ? node.arguments[0] : node.moduleSpecifier)?.text;
    if (name?.startsWith('.')) {
      const to = path.join(path.dirname(from), name).replace(/\.js$/, '.ts');
      found.push({ from, to, isType: Boolean(node.isTypeOnly || node.importClause?.isTypeOnly) });
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(from, read(CHECKOUT, from), ts.ScriptTarget.Latest));
  return found;
}

const IMPORTS = SOURCES.flatMap(importsOf);

/** The table of docs/architecture.md. */
function isAllowed({ from, to }) {
  const [top, folder] = from.split('/');
  if (to.startsWith('lib/')) return true;
  if (top === 'lib' || to.endsWith('/index.ts')) return false;
  if (top === 'cli') return /^(cli|generators\/board)\//.test(to) && to !== 'generators/board/yeoman.ts';
  if (folder === 'api.ts') return to.startsWith('generators/board/');
  if (folder === 'kinds.ts') return to.endsWith('/kind.ts');
  if (to.startsWith(`generators/${folder}/`)) return true;
  if (folder === 'board') return to === 'generators/kinds.ts';
  return from.endsWith('/index.ts') && to === 'generators/board/yeoman.ts';
}

test('imports run one way between the folders', () => {
  expect(IMPORTS).toContainEqual({ from: 'generators/kinds.ts', to: 'generators/led/kind.ts', isType: false });
  expect(IMPORTS.filter((each) => !isAllowed(each))).toEqual([]);
});

test('no module needs itself to load', () => {
  const values = IMPORTS.filter(({ isType }) => !isType);
  const [cycles, seen] = [[], new Set()];
  const follow = (file, chain) => {
    if (chain.includes(file)) cycles.push([...chain.slice(chain.indexOf(file)), file].join(' > '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const { from, to } of values) if (from === file) follow(to, [...chain, file]);
  };
  for (const file of SOURCES) follow(file, []);
  expect(cycles).toEqual([]);
});

test('generators/kinds.ts lists each folder, and each has the index.ts that yo looks for', () => {
  const folders = (file) => SOURCES.flatMap((each) => new RegExp(`^generators/([^/]+)/${file}$`).exec(each)?.[1] ?? []);
  const names = KINDS.map(({ name }) => name);
  expect(names.toSorted()).toEqual(folders('kind.ts').sort());
  expect(folders('index.ts').sort()).toEqual(['board', ...names].sort());
});
