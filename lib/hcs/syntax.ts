import type { Place, TextFile } from '../text.js';
import type { Fault } from './fault.js';
import type { Value } from './value.js';

/** `n {}`, `template n {}`, `n :: t {}`, `n : t {}`, `n :& t {}` and `n : delete {}`. */
export type NodeKind = 'plain' | 'template' | 'inherit' | 'copy' | 'overwrite' | 'delete';

/** The node that another copies, overwrites or inherits from. */
export interface Target {
  path: string;
  place: Place;
}

/** From the first byte of a statement's first word to the last of its last. */
interface Statement {
  start: number;
  end: number;
}

export interface AttributeSyntax extends Statement {
  type: 'attribute';
  name: string;
  /** Of the name. */
  place: Place;
  value: Value;
}

export interface NodeSyntax extends Statement {
  type: 'node';
  name: string;
  /** Of the name. */
  place: Place;
  kind: NodeKind;
  target: Target | undefined;
  members: (NodeSyntax | AttributeSyntax)[];
}

export interface IncludeSyntax extends Statement {
  /** One character for each byte. */
  path: string;
  /** Of the path. */
  place: Place;
}

/** One file as written. It keeps its text, which an edit splices, so that no comment or blank is lost. */
export interface Document {
  file: TextFile;
  includes: IncludeSyntax[];
  /** Absent if the file has none, or if it could not be read to its end. */
  root: NodeSyntax | undefined;
  /** False if a fault hid a part of the file. */
  isWhole: boolean;
  faults: Fault[];
}

/** A document's bytes: its names and values, and between them what the file has. Untouched, they are the file's. */
export function print({ file, root }: Document): Buffer {
  let [printed, offset] = ['', 0];
  const put = (text: string, { start, end }: Place) => {
    printed += file.raw.slice(offset, start) + text;
    offset = end;
  };
  const value = (each: Value): void => {
    if (each.type === 'array') each.items.forEach(value);
    else if (each.type === 'string') put(`"${each.value.replaceAll('"', '\\"')}"`, each.place);
    else put(each.type === 'number' ? each.text : each.type === 'reference' ? each.target : 'delete', each.place);
  };
  const member = (each: NodeSyntax | AttributeSyntax): void => {
    put(each.name, each.place);
    if (each.type === 'attribute') value(each.value);
    else {
      if (each.target) put(each.target.path, each.target.place);
      each.members.forEach(member);
    }
  };
  if (root) member(root);
  return Buffer.from(printed + file.raw.slice(offset), 'latin1');
}
