import { attribute, child, type HcsNode, number } from '../../hcs/tree.js';
import { type DeviceNode, forNode, placeOf, startsBefore, type Tree } from '../hosts.js';
import { checkNeeds, each, type Needs } from './required.js';

const BOARD: Needs = {
  inputAttr: { inputType: 8, devName: 'string', solutionX: 32, solutionY: 32 },
  busConfig: { busType: 8, busNum: 8, clkGpio: 16 },
  pinConfig: { ...each('rstGpio intGpio', 16), ...each('rstRegCfg intRegCfg', [32, 2]) },
  powerConfig: { ...each('vccType vccNum vciType vciNum', 16), ...each('vccValue vciValue', 32) },
  // The parser spells it so.
  featureConfig: each('capacitanceTest gestureMode gloverMOde coverMode chargerMode knuckleMode', 8),
};
// By busType: I2C, SPI.
const BOARD_BUS: Needs[] = [
  { dataGpio: 16, ...each('i2cClkIomux i2cDataIomux', [32, 2]) },
  each('csGpio misoGpio mosiGpio', 16),
];
const CHIP: Needs = {
  ...each('chipName vendorName chipInfo', 'string'),
  ...each('chipVersion irqFlag', 16),
  busType: 8,
  maxSpeed: 32,
  powerSequence: each('powerOnSeq suspendSeq resumeSeq powerOffSeq', [32, 1]),
};
const CHIP_BUS: Needs[] = [{ deviceAddr: 32 }, each('wordMode commMode', 8)];
const ROW = 4;

export function isTouchChip({ module, config }: DeviceNode): boolean {
  return /^(HDF|EDT)_TOUCH_/.test(module) || config?.parent?.name === 'chipConfig';
}

/** Finds the board that a chip belongs to: the one whose node is beside the chip's parent. */
export function boardFinder(nodes: DeviceNode[]): (chip: HcsNode | undefined) => HcsNode | undefined {
  const boards = new Map(
    nodes.flatMap(({ module, config }) => (module === 'HDF_TOUCH' && config ? [[config.parent, config]] : [])),
  );
  return (chip) => boards.get(chip?.parent?.parent);
}

/** Touch boards, chips, and the nesting that binds them. */
export function checkTouch(nodes: DeviceNode[], whole: Tree): void {
  const boardOf = boardFinder(nodes);
  const isBoardKnown = nodes.every(({ module, config }) => module !== 'HDF_TOUCH' || config);
  for (const device of nodes) {
    const { config } = device;
    if (!config) continue;
    const tree = forNode(whole, device);
    const onBus = (node: HcsNode | undefined, needs: Needs[], outcome: string) => {
      checkNeeds(node, needs[number(node, 'busType') ?? -1] ?? {}, tree, 'touch-config', outcome);
    };
    if (device.module === 'HDF_TOUCH') {
      checkNeeds(config, BOARD, tree, 'touch-config', 'HDF_TOUCH fails to start');
      onBus(child(config, 'busConfig'), BOARD_BUS, 'HDF_TOUCH fails to start');
    } else if (isTouchChip(device)) {
      checkNeeds(config, CHIP, tree, 'touch-config', "the chip's driver fails to start");
      onBus(config, CHIP_BUS, "the chip's driver fails to start");
      checkChip(
        device,
        nodes.find((each) => each.config && each.config === boardOf(config)),
        tree,
      );
      if (!tree.isComplete || !isBoardKnown || boardOf(config)) continue;
      const message = "no HDF_TOUCH node has its configuration beside this node's parent: the chip finds no board";
      tree.report.add(
        'touch-config',
        config.place,
        message,
        'Nest them as touch0.boardConfig and touch0.chipConfig.chip0.',
      );
    }
  }
}

function checkChip(chip: DeviceNode, board: DeviceNode | undefined, { report }: Tree): void {
  if (board && startsBefore(board, chip) === false) {
    const help = `Load HDF_TOUCH at boot, with a lower priority number than this node's ${chip.priority}, in the same host.`;
    const message = `${chip.module} starts before HDF_TOUCH: the chip finds no board`;
    report.add('touch-config', placeOf(chip.node, 'priority'), message, help);
  }
  if (chip.module === 'HDF_TOUCH_FT6336') {
    const message = 'HDF_TOUCH_FT6336 has no SetAbility, which the core calls: the kernel crashes if the chip answers';
    const help = 'Add the function to that driver, or use a device of kind touch, which gets a driver of its own.';
    report.add('touch-config', placeOf(chip.node, 'moduleName'), message, help, 'warning');
  }
  const sequences = child(chip.config, 'powerSequence');
  for (const name of ['powerOnSeq', 'powerOffSeq']) {
    const value = sequences && attribute(sequences, name)?.value;
    if (value?.type !== 'array' || value.items.length % ROW === 0) continue;
    const message = `${name} has ${value.items.length} numbers: the core plays only whole rows of ${ROW}`;
    report.add(
      'touch-config',
      value.place,
      message,
      'Give each row a type, a level, a direction and a delay.',
      'warning',
    );
  }
}
