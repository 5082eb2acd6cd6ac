import type { DeviceTree, DtNode } from './tree.js';

const isLink = ({ stem }: DtNode) => /^(ports?|endpoint|.*[-_]ports?)\d*$/.test(stem);

/** The device that a port or an endpoint belongs to. */
export function ownerOf(node: DtNode): DtNode {
  return isLink(node) && node.parent ? ownerOf(node.parent) : node;
}

/** The enabled devices at the far ends of a port, or of all of a device's ports. */
export function remotesOf(tree: DeviceTree, node: DtNode): DtNode[] {
  const endpoints = (each: DtNode): DtNode[] => [each, ...each.children.filter(isLink).flatMap(endpoints)];
  return endpoints(node)
    .flatMap((each) => tree.target(each, 'remote-endpoint') ?? [])
    .map(ownerOf)
    .filter(({ isEnabled }) => isEnabled);
}
