import * as z from 'zod';
import { includeEditor, nodeEditor } from './hcs.js';
import { jsonEditor } from './json.js';
import type { Span } from './lines.js';
import { statementEditor } from './statement.js';

const file = z.string();

/** A piece that is put into a hand-written file, said so that it can be found again after other edits. */
export const graftSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('include'), file, path: z.string() }),
  // In `lines` a tab stands for one step of the file's own indent.
  z.object({
    type: z.literal('node'),
    file,
    parent: z.array(z.string()),
    name: z.string(),
    lines: z.array(z.string()),
  }),
  // At the end of a Makefile, or of a GN group.
  z.object({ type: z.literal('statement'), file, group: z.string().optional(), lines: z.array(z.string()) }),
  // `at` leads to a list, or with `key` to an object. A pair in it picks the entry of a list that has that member.
  z.object({
    type: z.literal('json'),
    file,
    at: z.array(z.union([z.string(), z.tuple([z.string(), z.string()])])),
    key: z.string().optional(),
    value: z.json(),
    // Its empty list is for other grafts, and so is written open.
    isHolder: z.boolean().optional(),
  }),
]);

export type Graft = z.output<typeof graftSchema>;

/** A graft as it now stands in its file. */
export interface Found extends Span {
  isEdited: boolean;
  /** The file without it. */
  without: string;
}

/** Edits one language. Texts hold one character for each byte. */
export interface Editor<Type extends Graft['type']> {
  /** Undefined if the file has no place for it. */
  insert(text: string, graft: Graft & { type: Type }): string | undefined;
  find(text: string, graft: Graft & { type: Type }): Found | undefined;
  /** A word that a file is likely to hold for as long as any of the graft is left in it. */
  trace(graft: Graft & { type: Type }): string;
  /** What it is and where it goes, for someone who must do it by hand. */
  show(graft: Graft & { type: Type }): { place: string; lines: string[] };
}

const EDITORS = { include: includeEditor, node: nodeEditor, statement: statementEditor, json: jsonEditor };

/** The editor for a graft's language. */
export function editorOf({ type }: Graft): Editor<Graft['type']> {
  return EDITORS[type];
}
