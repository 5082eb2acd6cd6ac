import path from 'node:path';
import { expect } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { Lexer } from '../lib/hcs/lexer.js';
import { parse as parseHcs } from '../lib/hcs/parser.js';
import { decode, TextFile } from '../lib/text.js';
import { run } from './helpers.js';

// Each reader fails on a file that does not parse. It gives the file's `texts` as their language reads them, and its
// `code`: what is left without them, which no text may change.

const leaves = (value) => (typeof value === 'object' && value ? Object.values(value).flatMap(leaves) : [String(value)]);
const data = (value) => ({ texts: leaves(value), code: leaves(value).length });
const STRING = /"(?:[^"\\\n]|\\.)*"/g;
const unescaped = (literal) => literal.slice(1, -1).replace(/\\(["\\?$])/g, '$1');
const hashComments = (content) => content.match(/^\s*#.*/gm) ?? [];
const blockComments = (content) => content.replace(/\n\s*\*(?!\/)/g, '').match(/\/\*[^]*?\*\//g) ?? [];

function output(command, args, input) {
  const result = run(command, args, { input });
  expect(result).toMatchObject({ status: 0, stderr: '' });
  return result.stdout;
}

function c(content) {
  const input = content.replace(/^#\s*(include|error|pragma).*/gm, '');
  const tokens = output('gcc', ['-E', '-P', '-dD', '-undef', '-trigraphs', '-Wcomment', '-x', 'c', '-'], input);
  const texts = [...(tokens.match(STRING) ?? []).map(unescaped), ...blockComments(content.replace(/= ".*/g, ''))];
  texts.push(...(content.match(/(?<=^#include <)[^>\n]*(?=>$)/gm) ?? []));
  return { texts, code: tokens.replace(STRING, '""') };
}

function hcs(content) {
  const file = new TextFile('a.hcs', Buffer.from(content));
  expect(parseHcs(file).faults).toEqual([]);
  const lexer = new Lexer(file, [], true);
  const tokens = [];
  while (tokens.at(-1)?.type !== 'end') tokens.push(lexer.next());
  const ends = [0, ...tokens.map(({ start, text }) => start + text.length)];
  return {
    texts: tokens.flatMap(({ start, string = '' }, at) => [decode(file.raw.slice(ends[at], start)), decode(string)]),
    code: tokens.map(({ type }) => type),
  };
}

function gn(content) {
  output('gn', ['format', '--stdin'], content);
  const code = content.replace(/^\s*#.*/gm, '');
  return {
    texts: [...hashComments(content), ...(code.match(STRING) ?? []).map(unescaped)],
    code: code.split('$').length,
  };
}

function shell(content) {
  // Bash prints a function as it parsed it, without comments.
  const parsed = output('bash', [], `whole() {\n${content}\n}\ndeclare -f whole`);
  return { texts: [...hashComments(content), parsed], code: parsed.replace(/[^$`;&|<>\n]/g, '') };
}

function make(content) {
  const input = `${content.replace(/^-?include .*/gm, '')}\nparsed:;@:\n`;
  output('make', ['-s', '-f', '-', 'parsed'], input);
  return lines(/^/)(content.replaceAll('\\\n', ' '));
}

const lines = (rule) => (content) => {
  const code = content.split('\n').filter((line) => !/^\s*(#|$)/.test(line));
  for (const line of code) expect(line).toMatch(rule);
  return { texts: content.split('\n'), code: code.length };
};

function kconfig(content) {
  const { texts, code } = lines(/^(CONFIG|LOSCFG)_\w+=([\w-]+|"([^"\\]|\\.)*")$/)(content);
  return { texts, code };
}

// A step is Markdown of the user's, which may style its own line but not open or close a block.
function markdown(content) {
  return { texts: content.split('\n'), code: content.match(/^\s*(```|~~~|#+ |- \[ \]|<|\|)/gm) };
}

function xml(content) {
  const parsed = output('xmllint', ['--c14n', '-'], content);
  const comments = /<!--[^]*?-->/g;
  // A comment cannot hold two hyphens in a row, so the generator puts a space between them.
  const texts = parsed.match(comments).map((comment) => comment.replace(/- (?=-)/g, '-'));
  return { texts, code: parsed.replace(comments, '') };
}

const READERS = [
  [/\.(c|cpp|h|idl)$/, c],
  [/\.hcs$/, hcs],
  [/\.gni?$/, gn],
  [/\.(json|cfg|build)$/, (content) => data(JSON.parse(content))],
  [/\.yaml$/, (content) => data(parseYaml(content))],
  [/\.sh$/, shell],
  [/^Makefile$|\.mk$/, make],
  [/\.config$/, kconfig],
  [/\.para$/, lines(/^[\w.@:-]+ ?= ?[^=]+$/)],
  [/\.md$/, markdown],
  [/\.xml$/, xml],
];

/** The reader of a file's language. Any other file is one of lines. */
export function readerOf(file) {
  return READERS.find(([name]) => name.test(path.basename(file)))?.[1] ?? plainLines;
}

const plainLines = lines(/^/);
