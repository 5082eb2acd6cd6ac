import { visible } from '../../lib/hcs/tree.js';

/** A resolved tree in hc-gen's binary form, without the header. Equal bytes mean equal order, widths and references. */
export function toHcb(root) {
  const offsets = new Map();
  const text = (value) => Buffer.from(`${value}\0`, 'latin1');
  const integer = (value, bytes) => {
    const buffer = Buffer.alloc(8);
    buffer.writeBigUInt64LE(BigInt(value));
    return buffer.subarray(0, bytes);
  };
  const tagged = (tag, ...parts) => Buffer.concat([Buffer.of(tag), ...parts]);
  const value = (each) => {
    if (each.type === 'string') return tagged(0x14, text(each.value));
    if (each.type === 'number') return tagged(0x10 + Math.log2(each.bits / 8), integer(each.value, each.bits / 8));
    if (each.type === 'reference') return tagged(3, integer(offsets.get(each.node) ?? 0, 4));
    return tagged(4, integer(each.items.length, 2), ...each.items.map(value));
  };
  const member = (each, offset) => {
    if (each.type === 'attribute') return tagged(2, text(each.name), value(each.value));
    offsets.set(each, offset);
    let next = offset + each.name.length + 6;
    const body = Buffer.concat(
      visible(each).map((inner) => {
        const bytes = member(inner, next);
        next += bytes.length;
        return bytes;
      }),
    );
    return tagged(1, text(each.name), integer(body.length, 4), body);
  };
  // Twice, since a reference may point ahead.
  member(root, HEADER);
  return member(root, HEADER);
}

export const HEADER = 20;
