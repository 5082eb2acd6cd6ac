import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { errorCode, InputError } from '../errors.js';
import { LIMITS } from './tree.js';

const SECONDS = 30;
const PACKAGES = { cpp: 'cpp', dtc: 'device-tree-compiler' };

/** The root of the kernel tree that a file is in. */
function kernelAround(file: string): string | undefined {
  for (let folder = path.dirname(path.resolve(file)); folder !== path.dirname(folder); folder = path.dirname(folder))
    if (fs.existsSync(path.join(folder, 'include/dt-bindings'))) return folder;
  return undefined;
}

/** Where includes are looked for, much as Kbuild does. A named folder may be the root of a kernel tree. */
function searchPath(file: string, given: readonly string[]): string[] {
  const kernels = [kernelAround(file) ?? [], ...given].flat();
  const below = [
    'scripts/dtc/include-prefixes',
    'include',
    ...['arm64', 'arm', 'riscv'].map((arch) => `arch/${arch}/boot/dts`),
  ];
  const inKernels = kernels.flatMap((kernel) => below.map((folder) => path.join(kernel, folder)));
  return [path.dirname(file), ...given, ...inKernels]
    .map((each) => path.resolve(each))
    .filter((each) => fs.existsSync(each));
}

/** Turns a `.dts` into a blob, with the system's `cpp` and `dtc`. */
export function compile(file: string, includes: readonly string[]): Buffer {
  const absent = includes.find((folder) => !fs.existsSync(folder));
  if (absent !== undefined) throw new InputError({ file: absent, message: 'no such folder', help: 'Check --include.' });
  const folders = searchPath(file, includes);
  const run = (tool: keyof typeof PACKAGES, args: string[], input?: Buffer) => {
    const options = { input, timeout: SECONDS * 1000, maxBuffer: LIMITS.bytes, env: { ...process.env, LC_ALL: 'C' } };
    const { error, status, stdout, stderr } = spawnSync(tool, args, options);
    if (errorCode(error) === 'ENOENT') {
      const help = `Install it (on Debian, the package ${PACKAGES[tool]}), or import the .dtb that the kernel's build makes.`;
      throw new InputError({ file, message: `a .dts needs ${tool}, which is not on the PATH`, help });
    }
    if (status === 0) return stdout;
    const lines = String(stderr).split('\n');
    const said = lines.find((line) => /(^|: )(fatal )?error[: ]/i.test(line)) ?? error?.message ?? lines[0] ?? '';
    const help = said.includes('No such file')
      ? "Give --include with the kernel tree, and with the folder of that file if it is a vendor's."
      : 'Mend the source, or import the .dtb that the board boots with.';
    throw new InputError({ file, message: `${tool} fails: ${said.trim()}`, help });
  };
  const flags = ['-nostdinc', '-undef', '-D__DTS__', '-x', 'assembler-with-cpp'];
  const source = run('cpp', [...flags, ...folders.map((each) => `-I${each}`), path.resolve(file)]);
  return run('dtc', ['-q', '-I', 'dts', '-O', 'dtb', ...folders.flatMap((each) => ['-i', each]), '-'], source);
}
