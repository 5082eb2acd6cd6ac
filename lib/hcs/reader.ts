import fs from 'node:fs';
import path from 'node:path';
import { errorCode, fileError, InputError, nearest } from '../errors.js';
import { remembering } from '../memory.js';
import { decode, type Place, quote, TextFile } from '../text.js';
import { expand } from './expand.js';
import { capped, type Fault, LIMITS, refusal, Stop } from './fault.js';
import { merge } from './merge.js';
import { parse } from './parser.js';
import type { Document } from './syntax.js';
import { attribute, type HcsNode } from './tree.js';

/** What an entry file comes to. */
export interface Resolved {
  root: HcsNode | undefined;
  /** In the order of merging. */
  documents: Document[];
  faults: Fault[];
  /** False if a fault hid a file or a part of one, so that anything may be missing from the tree. */
  isWhole: boolean;
}

/** Reads HCS from the disk. Each file is parsed once, however many trees include it. */
export class HcsReader {
  /** As hc-gen has it: ".." after a symbolic link goes up from where the link leads. */
  realPath = remembering((file: string) => fs.realpathSync.native(file));
  private parsed = new Map<string, Document>();
  private readonly unsaved = new Map<string, Document>();
  private readonly hasEscapes: boolean;

  constructor(hasEscapes = true) {
    this.hasEscapes = hasEscapes;
  }

  /** A reader that takes these raw texts, by real path, in place of the disk's, and shares the other files with this one. */
  withUnsaved(texts: ReadonlyMap<string, string>): HcsReader {
    const reader = new HcsReader(this.hasEscapes);
    reader.parsed = this.parsed;
    reader.realPath = this.realPath;
    for (const [file, raw] of texts)
      reader.unsaved.set(file, parse(new TextFile(file, Buffer.from(raw, 'latin1')), this.hasEscapes));
    return reader;
  }

  /** Throws an `InputError` if the file cannot be read. */
  document(file: string): Document {
    try {
      const isUnsaved = this.unsaved.size > 0 && this.unsaved.has(path.resolve(file)) && !fs.existsSync(file);
      const real = isUnsaved ? path.resolve(file) : this.realPath(file);
      const known = this.unsaved.get(real) ?? this.parsed.get(real);
      if (known) return known;
      const document = parse(new TextFile(real, readPlain(real)), this.hasEscapes);
      this.parsed.set(real, document);
      return document;
    } catch (error) {
      throw fileError(error, 'read', file);
    }
  }

  /** Throws an `InputError` if the entry file cannot be read. All else that is wrong is in `faults`. */
  resolve(entry: string): Resolved {
    const top = this.document(entry);
    const result: Resolved = { root: undefined, documents: [], faults: [], isWhole: true };
    const later: Fault[] = [];
    try {
      this.gather(top, path.dirname(entry), [], result, { includes: LIMITS.includes, bytes: LIMITS.bytes });
      const merged = merge(result.documents, later);
      result.root = merged?.root;
      if (!attribute(result.root, 'module')) later.push(noModule(top));
      if (merged) expand(merged, later);
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      Object.assign(result, { root: undefined, isWhole: false });
      result.faults.push(error.fault);
    }
    // With a part missing, what is not found may well be in that part.
    const certain = later.filter(({ kind }) => result.isWhole || (kind !== 'hcs-target' && kind !== 'hcs-module'));
    result.faults = distinct([...result.faults, ...capped(distinct(certain))]);
    return result;
  }

  private gather(document: Document, folder: string, above: Document[], result: Resolved, left: Budget): void {
    result.faults.push(...document.faults);
    result.isWhole &&= document.isWhole;
    const chain = [...above, document];
    left.bytes -= document.file.raw.length;
    for (const { path: written, place } of document.includes) {
      if (--left.includes < 0 || left.bytes < 0 || chain.length > LIMITS.includeDepth) throw tooManyIncludes(place);
      const included = this.include(folder, written, place, chain);
      if ('file' in included) this.gather(included, path.dirname(included.file.path), chain, result, left);
      else {
        result.faults.push(included);
        result.isWhole = false;
      }
    }
    result.documents.push(document);
  }

  private include(folder: string, written: string, place: Place, chain: Document[]): Document | Fault {
    const name = decode(written);
    const file = name.startsWith('/') ? name : `${folder}/${name}`;
    try {
      const document = this.document(file);
      if (!chain.includes(document)) return document;
      const message = `${quote(written)} includes this file in turn: hc-gen stops the build`;
      return refusal('hcs-include', place, message, 'Remove one of the includes.');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const cause = error.problems[0]?.message.replace('cannot read: ', '') ?? '';
      const message = `cannot include ${quote(written)} (${cause}): hc-gen stops the build`;
      const meant = similarFile(file);
      return refusal('hcs-include', place, message, meant ? `Did you mean "${meant}"?` : INCLUDE_HELP);
    }
  }
}

interface Budget {
  includes: number;
  bytes: number;
}

const INCLUDE_HELP = 'Give the path from the folder of this file, with "/" and in the right case.';

function readPlain(file: string): Buffer {
  const stats = fs.statSync(file);
  // A pipe or a device may never end.
  if (!stats.isFile() && !stats.isDirectory())
    throw new InputError({ file, message: 'not a plain file', help: 'Name an .hcs file.' });
  if (stats.size > LIMITS.bytes)
    throw new InputError({ file, message: `larger than ${LIMITS.bytes / 2 ** 20} MiB`, help: 'Name an .hcs file.' });
  return fs.readFileSync(file);
}

function similarFile(file: string): string | undefined {
  try {
    const others = fs.readdirSync(path.dirname(file)).filter((name) => name.endsWith('.hcs'));
    const meant = nearest(
      path.basename(file, '.hcs'),
      others.map((name) => path.basename(name, '.hcs')),
    );
    return meant === undefined || `${meant}.hcs` === path.basename(file) ? undefined : `${meant}.hcs`;
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}

function noModule({ file, root }: Document): Fault {
  const start = root?.start ?? 0;
  const help = 'Add module = "name"; to the root. If this file is a part of a tree, name that tree\'s hdf.hcs instead.';
  return refusal('hcs-module', file.at(start, start + 4), 'the root has no "module": hc-gen stops the build', help);
}

function tooManyIncludes(place: Place): Stop {
  const limits = `${LIMITS.includeDepth} levels, ${LIMITS.includes} files or ${LIMITS.bytes / 2 ** 20} MiB`;
  return new Stop('hcs-limit', place, `the includes come to more than ${limits}`, 'Include each file once.');
}

// A file that is included twice, or a template that is used twice, repeats its faults.
function distinct(faults: Fault[]): Fault[] {
  const key = ({ place, kind }: Fault) => `${place.file.path}:${place.start}:${kind}`;
  return [...new Map(faults.map((fault) => [key(fault), fault])).values()];
}
