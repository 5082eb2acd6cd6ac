import {
  asName,
  chipOf,
  competition,
  type Fact,
  type Found,
  rowFor,
  stated,
  unknown,
} from '../../lib/devicetree/facts.js';
import type { Hardware } from '../../lib/devicetree/hardware.js';
import type { DtNode } from '../../lib/devicetree/tree.js';
import { CHIPS, NODE_NAMES, TWO_CHIPS } from './chips.js';
import { TYPES } from './types.js';

/** A sensor for each thing that a chip measures. */
export function findSensors(board: Hardware): Found[] {
  return board.chips.flatMap((node) => {
    const [, known, symbol] = rowFor(CHIPS, node) ?? [];
    const types = known ?? NODE_NAMES.find(([pattern]) => pattern.test(node.stem))?.[1] ?? [];
    const bus = board.busOf(node);
    const cooling = node.has('#thermal-sensor-cells') ? ' A thermal zone may depend on it.' : '';
    const isBehind = (type: string) => type === 'magnetometer' && node.is(TWO_CHIPS);
    return types.map((type): Found => ({
      name: type,
      nodes: [node],
      omitted: isBehind(type)
        ? 'it is a second chip in the package, whose address and axes are not those below'
        : undefined,
      facts: [
        stated('type', type, node, known ? 'compatible' : 'its name'),
        stated('chip', asName(chipOf(node), { length: 23 }), node, 'compatible'),
        ...(bus?.name === 'spi' ? onSpi(node, bus.bus.id, bus.bus.node) : board.onI2c(node)),
        ...(TYPES[type].hasAxes ? mounting(node) : []),
        unknown(
          'id',
          "a device tree does not hold a chip's registers",
          "Give it, and `data`, `enable` and `disable`, from the chip's data sheet.",
        ),
      ],
      questions: [competition(node, bus?.name === 'spi' && symbol?.endsWith('_I2C') ? undefined : symbol) + cooling],
    }));
  });
}

function onSpi(node: DtNode, bus: number, controller: DtNode): Fact[] {
  const speed = node.cell('spi-max-frequency');
  return [
    stated('spi.bus', bus, controller),
    stated('spi.chipSelect', node.cell('reg') ?? 0, node, 'reg'),
    stated('spi.mode', Number(node.has('spi-cpol')) * 2 + Number(node.has('spi-cpha')), node, 'spi-cpol and spi-cpha'),
    ...(speed ? [stated('spi.speed', speed, node, 'spi-max-frequency')] : []),
  ];
}

// Each row of the matrix gives one axis of the device in terms of the chip's.
function mounting(node: DtNode): Fact[] {
  const matrix = node.strings('mount-matrix').map(Number);
  if (matrix.length === 0)
    return [unknown('mounting', 'the node has no mount-matrix', "The default takes the chip's axes for the device's.")];
  const axes = [0, 3, 6].flatMap((start) => {
    const row = matrix.slice(start, start + 3);
    const at = row.findIndex((cell) => Math.abs(cell) === 1);
    return at < 0 || row.filter((cell) => cell === 0).length !== 2
      ? []
      : [`${row[at] === -1 ? '-' : ''}${'xyz'.charAt(at)}`];
  });
  const isTurn = matrix.length === 9 && new Set(axes.map((axis) => axis.at(-1))).size === 3;
  return [
    isTurn
      ? stated('mounting', axes, node, 'mount-matrix')
      : unknown('mounting', 'the mount-matrix is not made of right angles'),
  ];
}
