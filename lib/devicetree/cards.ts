import type { DeviceTree, DtNode } from './tree.js';

/** What a storage controller has on it. */
export type Card = 'emmc' | 'sd' | 'sdio';

const WLAN = /wi-?fi|wlan|brcm|(^|[-_])wl($|[-_])/i;

/** Whether the names of what powers a storage controller, or of its pins, say that it serves a WLAN chip. */
export function servesWlan(tree: DeviceTree, host: DtNode): boolean {
  return ['mmc-pwrseq', 'vmmc-supply', 'power-supply', 'pinctrl-0']
    .flatMap((name) => tree.targets(host, name))
    .some((node) => WLAN.test(node.stem) || WLAN.test(node.string('regulator-name') ?? ''));
}

/** Whether a storage controller's node rules out all but an eMMC. One that is only fixed may have an SDIO chip. */
export function isSurelyEmmc(tree: DeviceTree, host: DtNode): boolean {
  const isFast = [...host.properties.keys()].some((name) => /^mmc-(hs|ddr)/.test(name));
  return (
    host.cell('bus-width') === 8 ||
    host.children.some((each) => each.is(/^mmc-card$/)) ||
    (host.has('no-sd') && host.has('no-sdio')) ||
    tree.target(host, 'mmc-pwrseq')?.is(/^mmc-pwrseq-emmc$/) === true ||
    // A slot may list the speeds of both sorts of card.
    (isFast && isFixed(host))
  );
}

const isFixed = (host: DtNode) => host.has('non-removable') || host.has('ti,non-removable');

/** What is on a storage controller, as far as its node tells. */
export function cardOn(tree: DeviceTree, host: DtNode): Card {
  const isEmmc = isSurelyEmmc(tree, host);
  const hasChip = [host, ...host.children.filter(({ stem }) => stem === 'slot')]
    .flatMap(({ children }) => children)
    .some((each) => each.isEnabled && (each.cell('reg') ?? 0) > 0 && !/^(slot|card)/.test(each.stem));
  const isReset = tree.target(host, 'mmc-pwrseq')?.is(/^mmc-pwrseq-(?!emmc)/) === true;
  const isForSdio =
    (isFixed(host) && ['cap-sdio-irq', 'keep-power-in-suspend', 'no-mmc'].some((name) => host.has(name))) ||
    (!host.has('cd-gpios') && servesWlan(tree, host));
  if (!host.has('no-sdio') && (hasChip || (!isEmmc && (isReset || isForSdio)))) return 'sdio';
  const isOnlyMmc =
    [...host.properties.keys()].some((name) => /^mmc-(hs|ddr)/.test(name)) &&
    ![...host.properties.keys()].some((name) => /^(sd-uhs|cap-sd-highspeed)/.test(name));
  return isFixed(host) || ((isEmmc || isOnlyMmc) && !host.has('cd-gpios')) ? 'emmc' : 'sd';
}
