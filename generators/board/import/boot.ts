import { isSurelyEmmc } from '../../../lib/devicetree/cards.js';
import { type Fact, stated, unknown } from '../../../lib/devicetree/facts.js';
import type { Hardware } from '../../../lib/devicetree/hardware.js';
import { devicePath } from '../../../lib/devicetree/linux.js';
import type { DtNode } from '../../../lib/devicetree/tree.js';

/** A key of `boot`, with the node that it stands for. */
export interface BootFact {
  fact: Fact;
  node?: DtNode;
}

const UNSURE = 'fixed card';

/** The console, from `stdout-path` or else `bootargs`. */
export function consoleOf({ tree, uarts }: Hardware): BootFact {
  const key = 'boot.console';
  const chosen = tree.root.child('chosen');
  const property = ['stdout-path', 'linux,stdout-path'].find((name) => chosen?.has(name)) ?? '';
  const [path = '', options = ''] = chosen?.string(property)?.split(':') ?? [];
  const node = tree.at(path);
  const uart = uarts.find((each) => each.node === node);
  const [, tty, given] =
    [...(chosen?.string('bootargs') ?? '').matchAll(/\bconsole=(tty[A-Za-z]+\d+)(?:,(\d+))?/g)].at(-1) ?? [];
  if (chosen && uart?.tty) {
    const speed = /^\d+/.exec(options)?.[0] ?? uart.node.cell('current-speed') ?? given;
    const name = `${uart.tty}${uart.id}`;
    const doubts = [
      uart.isFixed ? [] : `The console has no alias: check that Linux calls it \`${name}\`.`,
      speed ? [] : "The tree gives no speed for the console: add the boot loader's to `boot.console`.",
    ].flat();
    const fact = stated(key, speed ? `${name},${speed}` : name, chosen, `${property} to ${uart.node.path}`);
    return { node, fact: { ...fact, question: doubts.join(' ') || undefined } };
  }
  if (chosen && tty) {
    const fact = stated(key, given ? `${tty},${given}` : tty, chosen, 'bootargs');
    return { fact, node: uarts.find((each) => `${each.tty ?? ''}${each.id}` === tty)?.node };
  }
  const reason = node ? `the tty of ${node.path} is not known` : 'the tree names no console';
  return { node, fact: unknown(key, reason, 'Take it from `/proc/cmdline` on the running board.') };
}

/** The controller of the storage that the system most likely boots from. */
export function storageOf(board: Hardware): BootFact {
  const key = 'boot.device';
  // A slot on SPI is no platform device, so init cannot find it by name.
  const hosts = board.mmc.flatMap(({ node }) => (board.busOf(node) ? [] : [node]));
  const ufs = board.tree.enabled.filter(({ stem, compatible }) => /^ufs(hc)?$/.test(stem) && compatible.length > 0);
  const fixed = hosts.filter((node) => board.cardOn(node) === 'emmc');
  const isSure = (node: DtNode) => isSurelyEmmc(board.tree, node);
  const candidates = [
    ...fixed.filter(isSure).map((node) => ['eMMC', node] as const),
    ...ufs.map((node) => ['UFS', node] as const),
    ...fixed.filter((node) => !isSure(node)).map((node) => [UNSURE, node] as const),
    ...hosts.filter((node) => board.cardOn(node) === 'sd').map((node) => ['SD slot', node] as const),
  ];
  const [[sort, node] = [], ...others] = candidates;
  if (!node)
    return {
      fact: unknown(
        key,
        'the tree enables no eMMC, UFS or SD controller of its own',
        'Name the one that holds the partitions, or give `boot.partitions`.',
      ),
    };
  const rest = others.map(([name, each]) => `the ${name} is \`${devicePath(each)}\``).join(', ');
  const doubts = [
    sort === UNSURE ? `Check that \`${node.path}\` holds storage: the tree does not say what its ${UNSURE} is.` : [],
    rest ? `The system is taken to boot from the ${sort ?? ''}. Otherwise change \`${key}\`: ${rest}.` : [],
  ];
  const question = doubts.flat().join(' ') || undefined;
  return { node, fact: { ...stated(key, devicePath(node), node, `the ${sort ?? ''}`), question } };
}
