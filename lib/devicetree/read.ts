import fs from 'node:fs';
import path from 'node:path';
import { fileError, InputError } from '../errors.js';
import { isBlob, parseBlob } from './blob.js';
import { compile } from './compile.js';
import { DeviceTree, DtNode, LIMITS } from './tree.js';

/** Reads a `.dtb`, a `.dts`, or a copy of `/proc/device-tree`. `includes` are further folders for a source. */
export function readDeviceTree(file: string, includes: readonly string[] = []): DeviceTree {
  try {
    const stats = fs.statSync(file);
    if (stats.isDirectory()) return readFolder(file);
    const refusal = (message: string) =>
      new InputError({ file, message, help: "Name a board's .dtb or .dts, or a copy of /proc/device-tree." });
    if (!stats.isFile()) throw refusal('not a plain file');
    if (stats.size > LIMITS.bytes) throw refusal(`larger than ${LIMITS.bytes / 2 ** 20} MiB`);
    const bytes = fs.readFileSync(file);
    if (isBlob(bytes) || /\.dtbo?$/i.test(file)) return parseBlob(bytes, file);
    if (/\.dtsi$/i.test(file)) throw refusal('a .dtsi is only a part of a device tree');
    if (!/\.dtso?$/i.test(file) && !bytes.includes('/dts-v1/')) throw refusal('not a device tree');
    return parseBlob(compile(file, includes), file);
  } catch (error) {
    throw fileError(error, 'read', file);
  }
}

function readFolder(top: string): DeviceTree {
  const refusal = (message: string) =>
    new InputError({
      file: top,
      message,
      help: 'On the board, run: tar -C /proc/device-tree -cf tree.tar . and unpack that.',
    });
  if (!fs.existsSync(path.join(top, 'compatible')))
    throw refusal('not a copy of /proc/device-tree: it has no file "compatible"');
  const left = { ...LIMITS };
  const read = (folder: string, node: DtNode, depth: number): DtNode => {
    if (depth > LIMITS.depth || --left.nodes < 0)
      throw refusal(`has over ${LIMITS.depth} levels or ${LIMITS.nodes} nodes`);
    for (const entry of fs.readdirSync(folder, { withFileTypes: true }).sort(byAddress)) {
      const place = path.join(folder, entry.name);
      if (entry.isDirectory()) read(place, new DtNode(entry.name, node), depth + 1);
      else if (entry.isFile()) {
        if ((left.bytes -= fs.statSync(place).size) < 0) throw refusal(`larger than ${LIMITS.bytes / 2 ** 20} MiB`);
        // Linux lets only root read some properties, and none of them matters here.
        if (!entry.name.startsWith('security-')) node.properties.set(entry.name, fs.readFileSync(place, 'latin1'));
      }
    }
    return node;
  };
  return new DeviceTree(read(top, new DtNode('', undefined), 1), false);
}

// A folder has lost the order of its nodes. Trees mostly list them by address.
function byAddress(a: fs.Dirent, b: fs.Dirent): number {
  const address = ({ name }: fs.Dirent) => parseInt(/@([\da-f]+)/.exec(name)?.[1] ?? '0', 16);
  return address(a) - address(b) || (a.name < b.name ? -1 : 1);
}
