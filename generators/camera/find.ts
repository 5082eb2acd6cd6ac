import { chipOf, type Fact, type Found, rowFor, stated, unknown } from '../../lib/devicetree/facts.js';
import { remotesOf } from '../../lib/devicetree/graph.js';
import type { Hardware } from '../../lib/devicetree/hardware.js';
import type { DtNode } from '../../lib/devicetree/tree.js';

// The size of each sensor's whole frame.
const SENSORS: readonly [RegExp, size?: string][] = [
  [/^ovti,ov56(4[0257]|95)$/, '2592x1944'],
  [/^ovti,ov26(40|59|8[05])$/, '1600x1200'],
  [/^ovti,ov7[267]\d\d$/, '640x480'],
  [/^sony,imx219$/, '3280x2464'],
  [/^(aptina|micron),mt9p031m?$/, '2592x1944'],
  [/^(ovti,ov|sony,imx\d|(aptina|micron|onnn),(mt9|ar0)|galaxycore,gc|hynix,hi\d|samsung,s5[ck]\d|toshiba,et8ek8)/],
];

// What the capture node of each receiver reports as its driver.
const RECEIVERS: readonly [RegExp, driver: string][] = [
  [/^rockchip,\w+-cif-isp$/, 'rkisp1'],
  [/^allwinner,sun[47]i-a[12]0-csi\d$/, 'sun4i_csi'],
  [/^allwinner,sun\d+i-\w+-csi$/, 'sun6i-csi'],
  [/^fsl,(imx(7|6ul|8m\w)-csi|imx(6q|5[13])-ipu)$/, 'imx-capture'],
  [/^st,stm32-dcmi$/, 'stm32-dcmi'],
  [/^renesas,(vin-|rcar-gen\d-vin)/, 'rcar_vin'],
  [/^qcom,\w+-camss$/, 'qcom-camss'],
  [/^ti,omap3-isp$/, 'ispvideo'],
  [/^ti,am437x-vpfe$/, 'vpfe'],
  [/^ti,\w+-cal$/, 'cal'],
];

const LONGEST_PIPELINE = 16;

/** The camera sensors. */
export function findCameras(board: Hardware): Found[] {
  return board.chips.flatMap((node): Found[] => {
    const row = rowFor(SENSORS, node);
    if (!row && !/^camera([-_]sensor)?$/.test(node.stem)) return [];
    const size = row?.[1];
    const { path, driver } = receiverOf(board, node);
    const question = "`sizes` is the sensor's whole frame: list what `camera_probe` reports.";
    return [
      {
        name: chipOf(node),
        nodes: [node, ...path],
        // Without a driver it would pass for a USB camera.
        omitted: driver.omitted,
        facts: [
          driver,
          size
            ? { ...stated('sizes', [size], node, 'compatible'), question }
            : unknown('sizes', "the sensor's frames are not known"),
          ...placement(node),
        ],
        questions: [
          `The camera host reads Linux's driver for \`${node.path}\`, so nothing competes: build that and its receiver's in, with \`kernel.config\`.`,
        ],
      },
    ];
  });
}

/** Follows the media graph from a sensor to the nearest receiver. */
function receiverOf({ tree }: Hardware, sensor: DtNode): { path: DtNode[]; driver: Fact } {
  // Only the way there counts as used: a multiplexer leads to other sources too.
  const ways = new Map([[sensor, [sensor]]]);
  for (const [node, path] of ways) {
    const driver = rowFor(RECEIVERS, node)?.[1];
    if (driver) return { path, driver: stated('driver', driver, node, 'compatible') };
    if (path.length < LONGEST_PIPELINE)
      for (const next of remotesOf(tree, node)) if (!ways.has(next)) ways.set(next, [...path, next]);
  }
  return {
    path: [],
    driver: unknown('driver', 'no enabled receiver that is known leads to it', 'See what `camera_probe` reports.'),
  };
}

function placement(node: DtNode): Fact[] {
  const position = ['front', 'back', 'other'][node.cell('orientation') ?? -1];
  // Linux counts the correction anticlockwise.
  const rotation = node.cell('rotation');
  return [
    ...(position ? [stated('position', position, node, 'orientation')] : []),
    ...(rotation !== undefined && rotation % 90 === 0
      ? [stated('orientation', (360 - (rotation % 360)) % 360, node, 'rotation')]
      : []),
  ];
}
