import { type Found, unknown } from '../../lib/devicetree/facts.js';
import type { Hardware } from '../../lib/devicetree/hardware.js';
import type { DtNode } from '../../lib/devicetree/tree.js';

// By the value of `color`.
const COLOURS = ['white', 'red', 'green', 'blue', 'amber', 'violet', 'yellow', 'ir'];

function nameOf(node: DtNode): string {
  // A label is often board:colour:function.
  const label = node.string('label')?.split(':').slice(-2).filter(Boolean).join('-');
  const parts = [COLOURS[node.cell('color') ?? -1], node.string('function'), node.cell('function-enumerator')];
  return [label, parts.filter((each) => each !== undefined).join('-')].find(Boolean) ?? node.stem;
}

/** The LEDs of each `gpio-leds` node. */
export function findLeds(board: Hardware): Found[] {
  return board.tree.enabled
    .filter((node) => node.is(/^gpio-leds$/))
    .flatMap((group) =>
      group.children.flatMap((node): Found[] => {
        if (!node.isEnabled) return [];
        const pin = board.switchPin('', node, ['gpios']);
        const facts = pin.length > 0 ? pin : [unknown('gpio', 'the node names no line')];
        const questions = [`Linux's \`gpio-leds\` takes the same line: remove the LED's node from \`${group.path}\`.`];
        return [{ name: nameOf(node), nodes: [node, group], facts, questions }];
      }),
    );
}
