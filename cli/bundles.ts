import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Script } from 'node:vm';
import { remembering } from '../lib/memory.js';

// scripts/bundle.js makes each bundle one function of this form, in ASCII, which needs no decoding.
type Bundle = (module: { exports: unknown }, load: (name: string) => unknown, folder: string) => void;

// Each takes milliseconds to load, and most runs that import it never call it.
const SLOW = /^(node:)?(child_process|crypto)$/;

const fromNode = createRequire(__filename);
const fromBundle = remembering((name: string) => start(path.join(__dirname, name)));
const uncached = new Map<string, Script>();

/** The exports of a bundle, or of one of Node's modules. */
export function load(name: string): unknown {
  if (SLOW.test(name)) return new Proxy({}, { get: (_, key) => Reflect.get(fromNode(name) as object, key) as unknown });
  return name.startsWith('./') ? fromBundle(name) : fromNode(name);
}

/** Starts a bundle from the bytecode of an earlier run, since to compile it would take most of this one. */
function start(filename: string): unknown {
  const bytecode = `${filename}.${process.version}-${process.arch}.bytecode`;
  const cachedData = readIfPossible(bytecode);
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) uncached.set(bytecode, script);
  const module = { exports: {} };
  (script.runInThisContext() as Bundle)(module, load, __dirname);
  return module.exports;
}

function readIfPossible(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

/** Stores the bytecode of all that has run, for each bundle that had none fit for this Node. */
export function keepBytecode(): void {
  for (const [file, script] of uncached) {
    const draft = `${file}.${process.pid}`;
    try {
      accessSync(__dirname, constants.W_OK);
      // V8 checks only the header and the length, and crashes on a file that a power cut left with a hole.
      writeFileSync(draft, script.createCachedData(), { flush: true });
      // Another run may be reading it.
      renameSync(draft, file);
    } catch {
      // A package that cannot be written to only starts more slowly.
      rmSync(draft, { force: true });
    }
  }
}
