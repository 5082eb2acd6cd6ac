import { InputError } from '../errors.js';
import { remembering } from '../memory.js';
import { hex } from '../names.js';
import { DeviceTree, DtNode, LIMITS } from './tree.js';

const MAGIC = 0xd00dfeed;
const HEADER = 40;
const NAME = /[!-.0-~]{0,255}\0/y;
const TOKENS = { beginNode: 1, endNode: 2, property: 3, nop: 4, end: 9 };

/** Whether bytes start as a flattened device tree does. */
export function isBlob(bytes: Buffer): boolean {
  return bytes.length >= 4 && bytes.readUInt32BE() === MAGIC;
}

/** Reads a flattened device tree. Every offset is checked, and the time is linear in its size. */
export function parseBlob(bytes: Buffer, file: string): DeviceTree {
  const broken = (cause: string) =>
    new InputError({ file, message: `not a whole device tree: ${cause}`, help: 'Build or copy the .dtb again.' });
  if (!isBlob(bytes)) throw broken(`it does not start with ${hex(MAGIC)}`);
  if (bytes.length < HEADER) throw broken(`it ends after ${bytes.length} bytes, inside its header`);
  const [, total = 0, structAt = 0, stringsAt = 0, , version = 0, oldest = 0, , stringsSize = 0, structSize = 0] =
    Array.from({ length: HEADER / 4 }, (_, index) => bytes.readUInt32BE(index * 4));
  if (total > bytes.length) throw broken(`it has ${bytes.length} of its ${total} bytes`);
  if (version < 16 || oldest > 17) throw broken(`its format is version ${version}, and 16 and 17 can be read`);
  const structEnd = version === 16 ? total : structAt + structSize;
  if (structAt < HEADER - 4 || structAt % 4 !== 0 || structEnd > total || stringsAt + stringsSize > total)
    throw broken('its header places a block outside it');
  const structure = bytes.toString('latin1', 0, structEnd);
  const strings = bytes.toString('latin1', stringsAt, stringsAt + stringsSize);
  const words = new DataView(bytes.buffer, bytes.byteOffset, structEnd);

  let at = structAt;
  const word = () => {
    if (at + 4 > structEnd) throw broken('its nodes end early');
    at += 4;
    return words.getUint32(at - 4);
  };
  const name = (block: string, start: number) => {
    NAME.lastIndex = start;
    if (!NAME.test(block)) throw broken(`a name is damaged near byte ${at}`);
    return block.slice(start, NAME.lastIndex - 1);
  };
  const skip = (length: number) => (at += Math.ceil(length / 4) * 4);

  const keyAt = remembering((offset: number) => name(strings, offset));
  const open: DtNode[] = [];
  let root: DtNode | undefined;
  for (let token = word(), count = 0; token !== TOKENS.end; token = word()) {
    const node = open.at(-1);
    if (token === TOKENS.beginNode && (node ?? !root)) {
      if (open.length >= LIMITS.depth || ++count > LIMITS.nodes)
        throw broken(`it has over ${LIMITS.depth} levels or ${LIMITS.nodes} nodes`);
      const child = new DtNode(name(structure, at), node);
      skip(child.name.length + 1);
      root ??= child;
      open.push(child);
    } else if (token === TOKENS.property && node) {
      const length = word();
      const nameAt = word();
      if (at + length > structEnd) throw broken(`a property at byte ${at} is longer than the tree`);
      node.properties.set(keyAt(nameAt), structure.slice(at, at + length));
      skip(length);
    } else if (token === TOKENS.endNode && node) open.pop();
    else if (token !== TOKENS.nop) throw broken(`byte ${at - 4} holds ${hex(token)}, which does not belong there`);
  }
  if (!root || open.length > 0) throw broken('it ends inside a node');
  return new DeviceTree(root);
}
