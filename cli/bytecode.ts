import { accessSync, constants, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import type { run } from './program.js';

const PROGRAM = path.join(__dirname, 'program.js');

interface Program {
  run: typeof run;
  /** Stores the bytecode of all that has run so far, unless the command has some already. */
  keepBytecode(): void;
}

type Wrapper = (module: { exports?: { run: typeof run } }, load: NodeJS.Require, folder: string) => void;

/** Loads the bundled program with the bytecode that `command` needs, since to compile it would take most of a run. */
export function loadProgram(command: string): Program {
  const file = path.join(__dirname, `${command}-${process.version}-${process.arch}.bytecode`);
  const cachedData = existsSync(file) ? readFileSync(file) : undefined;
  // The build makes sure that the bundle is ASCII, which needs no decoding.
  const script = new Script(readFileSync(PROGRAM, 'latin1'), { filename: PROGRAM, cachedData });
  const loaded: Parameters<Wrapper>[0] = {};
  (script.runInThisContext() as Wrapper)(loaded, require, __dirname);
  if (!loaded.exports) throw new Error(`${PROGRAM} is damaged. Install the package again.`);
  const keepBytecode = () => {
    if (!cachedData) store(file, script);
  };
  return { run: loaded.exports.run, keepBytecode };
}

function store(file: string, script: Script): void {
  const draft = `${file}.${process.pid}`;
  try {
    accessSync(__dirname, constants.W_OK);
    writeFileSync(draft, script.createCachedData());
    // Another run may be reading it.
    renameSync(draft, file);
  } catch {
    // A package that cannot be written to only starts more slowly.
    rmSync(draft, { force: true });
  }
}
