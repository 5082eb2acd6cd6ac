import { toRaw } from '../text.js';
import type { Editor } from './graft.js';
import { contentEnd, indentAt, insertLines, removeLines } from './lines.js';

const literal = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Where a GN group closes, if it has a list `deps` of its own for a statement to add to. */
function groupEnd(text: string, name: string): number | undefined {
  // Blanked, so that no brace in a comment or a string counts.
  const code = text.replace(/#.*|"(?:\\.|[^"\\])*"/g, (each) => each.replace(/[{}]/g, ' '));
  const head = new RegExp(String.raw`^group\(\s*"${literal(name)}"\s*\)\s*\{`, 'm').exec(code);
  if (!head) return undefined;
  let [depth, hasDeps] = [0, false];
  for (const { 0: token, index } of code.slice(head.index).matchAll(/[{}]|^[ \t]*deps\s*=/gm)) {
    if (token === '{') depth++;
    else if (token !== '}') hasDeps ||= depth === 1;
    else if (--depth === 0) return hasDeps ? head.index + index : undefined;
  }
  return undefined;
}

/** A statement of Make or GN. */
export const statementEditor: Editor<'statement'> = {
  insert(text, { group, lines }) {
    if (group === undefined) {
      // An empty line also ends a last line that is continued.
      const isInList = /(^|\n)obj-[^\n]*[^\\\n]$/.test(text.slice(0, contentEnd(text, text.length)));
      return insertLines(text, text.length, lines.map(toRaw), { indent: '', unit: '\t', isApart: !isInList });
    }
    const end = groupEnd(text, group);
    if (end === undefined) return undefined;
    const unit = indentAt(text, contentEnd(text, end)) || '  ';
    return insertLines(text, end, lines.map(toRaw), { indent: unit, unit });
  },

  find(text, { lines }) {
    const words = toRaw(lines.join(' '))
      .split(/[ \t]+/)
      .map(literal);
    const match = new RegExp(String.raw`(?<=^[ \t]*)${words.join('\\s*')}(?=[ \t]*(#|\r?$))`, 'm').exec(text);
    if (!match) return undefined;
    const span = { start: match.index, end: match.index + match[0].length };
    return { ...span, isEdited: false, without: removeLines(text, span) };
  },

  // The folder, with what ends its name.
  trace: ({ lines }) => /[\w./-]+\/[\w./-]+"?/.exec(lines.join(' '))?.[0] ?? lines.join(' '),

  show: ({ group, lines }) => ({ place: group === undefined ? 'at its end' : `in the group "${group}"`, lines }),
};
