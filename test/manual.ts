import fs from 'fs-extra';
import { CHECKOUT, read } from './helpers.js';

export const PAGES = ['README.md', ...fs.readdirSync(`${CHECKOUT}/docs`).map((page) => `docs/${page}`)];

const FENCE = /^ *```(\w*)\n(.*?)^ *```/gms;

export const blocksOf = (page, language) =>
  [...read(CHECKOUT, page).matchAll(FENCE)]
    .filter(([, name]) => !language || name === language)
    .map(([, , code]) => code);

/** Every block in a language, as [page, code]. */
export const blocks = (language) => PAGES.flatMap((page) => blocksOf(page, language).map((code) => [page, code]));

/** What a text has between backticks, outside its blocks. */
export const spans = (text) =>
  [...text.replace(FENCE, '').matchAll(/`([^`]+)`/g)].map(([, code]) => code.replace(/\s+/g, ' '));

/** The cells of each row of the table whose first heading is `first`. */
export function table(page, first) {
  const cells = (row) =>
    row
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim());
  const tables = read(CHECKOUT, page)
    .match(/(^\|.*\n)+/gm)
    .map((text) => text.trim().split('\n').map(cells));
  return tables.find(([headings]) => headings[0] === first).slice(2);
}

/** The paths in a drawing of folders. One that ends in a slash is a folder. */
export function drawnPaths(drawing) {
  let folder;
  return drawing
    .trim()
    .split('\n')
    .flatMap((line) => {
      const [names] = line.replace(/^[├└]── /, '').split(/ {2,}/);
      if (/^[├└]/.test(line)) return names.split(', ').map((name) => folder + name);
      folder = names;
      return [];
    });
}
