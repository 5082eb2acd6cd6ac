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

// The symbol of Linux's driver after TOUCHSCREEN_, and the known chip whose protocol it speaks.
const CHIPS: readonly [RegExp, symbol: string, known?: string][] = [
  [/^goodix,gt911$/, 'GOODIX', 'gt911'],
  [/^goodix,gt(1151|1158|5663|5688|9\d{2,3}s?)$/, 'GOODIX'],
  [/^edt,edt-ft5406$/, 'EDT_FT5X06', 'ft5406'],
  [/^edt,edt-ft5[x23]06$/, 'EDT_FT5X06', 'ft5x06'],
  [/^(edt,edt-ft5506|focaltech,ft6236|evervision,ev-ft5726)$/, 'EDT_FT5X06'],
  [/^atmel,(maxtouch|atmel_mxt_ts)$/, 'ATMEL_MXT'],
  [/^silead,gsl/, 'SILEAD'],
  [/^ilitek,ili2(10x|117|120|51x)$/, 'ILI210X'],
  [/^elan,(ekth3500|ektf3624)$/, 'ELAN'],
  [/^eeti,egalax_ts$/, 'EGALAX'],
  [/^eeti,exc(3000|80h\d+)$/, 'EXC3000'],
  [/^pixcir,/, 'PIXCIR'],
  [/^melfas,mms/, 'MMS114'],
  [/^sitronix,st1/, 'ST1232'],
  [/^zinitix,bt\d+$/, 'ZINITIX'],
  [/^microchip,ar1021-i2c$/, 'AR1021_I2C'],
  [/^ti,tsc2007$/, 'TSC2007'],
  [/^ti,tsc2004$/, 'TSC2004'],
  [/^ti,(tsc2046|ads784\d)$/, 'ADS7846'],
];

const isPanel = (node: DtNode) =>
  !/pad|key/.test(node.stem) &&
  !node.is(/touchkey|captouch/) &&
  (rowFor(CHIPS, node) !== undefined ||
    /^(touch([-_]?(screen|panel))?|ctp|ts)$/.test(node.stem) ||
    node.is(/^goodix,gt/) ||
    node.has('touchscreen-size-x') ||
    sensingPart(node) !== undefined);

// Synaptics describes the sensing function in a node below the chip's. Its type 1 is a screen.
const sensingPart = (node: DtNode) => node.children.find((each) => each.cell('syna,sensor-type') === 1);

/** The touch panels. */
export function findPanels(board: Hardware): Found[] {
  return board.chips.filter(isPanel).map((node) => {
    const [, linux, known] = rowFor(CHIPS, node) ?? [];
    const chip = known ?? asName(chipOf(node));
    const interrupt = board.interrupt('pins.interrupt', node);
    // Two old bindings call their one line plain `gpios`.
    const plain = (chips: RegExp) => (node.is(chips) ? ['gpios'] : []);
    const lines = ['irq-gpios', 'attb-gpios', 'goodix,irq-gpios', 'touch-gpios', ...plain(/^ti,tsc2007$/)];
    const resets = ['reset-gpios', 'rst-gpios', 'goodix,rst-gpios', ...plain(/^sitronix,st1/)];
    const line = board.pin('pins.interrupt', node, lines) ?? interrupt;
    const reset = board.pin('pins.reset', node, resets);
    // The binding of Linux's Goodix driver gives the level of a running chip, and the others that of a held one.
    const isResetHigh = reset !== undefined && (reset.flags & 1) === Number(linux === 'GOODIX');
    const others = [...node.properties.keys()].filter(
      (name) => /(^|[-,])gpios?$/.test(name) && ![...lines, ...resets].includes(name.replace(/s?$/, 's')),
    );
    const isSpi = board.busOf(node)?.name === 'spi';
    return {
      name: 'touch',
      nodes: [node],
      omitted: isSpi ? 'the chip is on SPI, and the kind touch takes I2C' : undefined,
      facts: [
        stated('chip', chip, node, 'compatible'),
        ...(isSpi ? [] : board.onI2c(node)),
        line?.fact ?? unknown('pins.interrupt', 'the node has no interrupt'),
        ...(reset ? [reset.fact] : []),
        ...trigger(node, interrupt?.flags),
        ...axes(sensingPart(node) ?? node),
        ...(linux && !known ? [stated('replaces', [`TOUCHSCREEN_${linux}`], node, 'compatible')] : []),
      ],
      questions: [
        linux
          ? `Linux's driver for \`${node.path}\` would compete with HDF's, so the port switches \`CONFIG_TOUCHSCREEN_${linux}\` off.`
          : competition(node),
        ...(known
          ? []
          : [
              `No driver is known for \`${chip}\`, so it gets a skeleton. If it speaks as a known chip does, name that.`,
            ]),
        ...others.map(
          (name) =>
            `Linux's driver also drives the line of \`${name}\`, and HDF's will not: if the chip needs it, set it with a GPIO hog.`,
        ),
        ...(isResetHigh
          ? [
              'The tree says that reset is active high, and the default sequences hold it low: check `powerOn` and `powerOff`.',
            ]
          : []),
      ],
    };
  });
}

function trigger(node: DtNode, flags = 0): Fact[] {
  // Rising edge or high level, and falling edge or low level.
  const [isRising, isFalling] = [flags & 5, flags & 10].map(Boolean);
  if (isRising === isFalling) return [unknown('trigger', 'the node names no one edge', 'The default is falling.')];
  const edge = isRising ? 'rising' : 'falling';
  const question =
    flags & 3 ? undefined : `The tree's interrupt is a level, which is taken as a ${edge} edge: check \`trigger\`.`;
  return [{ ...stated('trigger', edge, node, 'interrupts'), question }];
}

// Linux's sizes and mirrors are those of the chip's axes, and ours of the screen's.
function axes(node: DtNode): Fact[] {
  const isSwapped = node.has('touchscreen-swapped-x-y');
  const [x, y] = isSwapped ? ['y', 'x'] : ['x', 'y'];
  const size = (key: string, property: string) => {
    const value = node.cell(property);
    return value
      ? stated(key, value, node, property)
      : unknown(key, `the node has no ${property}`, "Take it from the panel's data sheet.");
  };
  const flag = (key: string, property: string) => (node.has(property) ? [stated(key, true, node, property)] : []);
  return [
    size('width', `touchscreen-size-${x}`),
    size('height', `touchscreen-size-${y}`),
    ...flag('swapAxes', 'touchscreen-swapped-x-y'),
    ...flag('invertX', `touchscreen-inverted-${x}`),
    ...flag('invertY', `touchscreen-inverted-${y}`),
  ];
}
