import { servesWlan } from '../../lib/devicetree/cards.js';
import { type Fact, type Found, rowFor, stated, unknown } from '../../lib/devicetree/facts.js';
import type { Hardware } from '../../lib/devicetree/hardware.js';
import type { DtNode } from '../../lib/devicetree/tree.js';

// The symbols of Linux's driver, with its menus. BUS stands for the chip's bus.
const CHIPS: readonly [RegExp, symbols: string][] = [
  [/^(brcm,bcm\w+|cypress,cyw\w+)-fmac$|^pci14e4,44/, 'WLAN_VENDOR_BROADCOM BRCMFMAC BRCMFMAC_BUS'],
  [/^ti,wl18\d\d$/, 'WLAN_VENDOR_TI WLCORE WL18XX WLCORE_BUS'],
  [/^ti,wl12[78]\d$/, 'WLAN_VENDOR_TI WLCORE WL12XX WLCORE_BUS'],
  [/^ti,wl1251$/, 'WLAN_VENDOR_TI WL1251 WL1251_BUS'],
  [/^marvell,sd8[789]\d\d$|^pci1b4b,2b42$/, 'WLAN_VENDOR_MARVELL MWIFIEX MWIFIEX_BUS'],
  [/^microchip,wilc1000$/, 'WLAN_VENDOR_MICROCHIP WILC1000_BUS'],
  [/^qcom,wcn3990-wifi$/, 'WLAN_VENDOR_ATH ATH10K ATH10K_SNOC'],
  [/^qcom,ipq4019-wifi$/, 'WLAN_VENDOR_ATH ATH10K ATH10K_AHB'],
  [/^qcom,wcn6750-wifi$/, 'WLAN_VENDOR_ATH ATH11K ATH11K_AHB'],
  [/^qcom,wcnss-wlan$/, 'WLAN_VENDOR_ATH WCN36XX'],
  [/^qcom,ath10k$/, 'WLAN_VENDOR_ATH ATH10K ATH10K_BUS'],
];

const FOR_HDF = 'for route hdf';

/** The WLAN chips, on the route of a plain Linux driver. What the other route needs is there, commented out. */
export function findChips(board: Hardware): Found[] {
  const { tree, mmc } = board;
  const hosts = new Map<DtNode | undefined, Hardware['mmc'][number]>(mmc.map((host) => [host.node, host]));
  const hostOf = ({ parent }: DtNode) => hosts.get(parent?.stem === 'slot' ? parent.parent : parent);
  const chips = tree.enabled.filter(
    (node) =>
      rowFor(CHIPS, node) ??
      (/^(wifi|wlan|sdio[-_]wifi)$/.test(node.stem) && (hostOf(node) ?? node.is(/wifi|wlan|wmac/))),
  );
  const served = new Set(chips.map((node) => hostOf(node)?.node));
  // A chip that needs nothing from the tree has no node, and shows only in how its host is powered.
  const bare = mmc.filter(
    ({ node }) =>
      board.cardOn(node) === 'sdio' &&
      !node.children.some((each) => each.has('reg')) &&
      !served.has(node) &&
      (servesWlan(tree, node) ||
        ['mmc-pwrseq', 'vmmc-supply'].some((name) => /sdio/i.test(tree.target(node, name)?.name ?? ''))),
  );
  return [
    ...chips.map((node) => describe(board, node, hostOf(node))),
    ...bare.map((host) => describe(board, host.node, host)),
  ];
}

function describe(board: Hardware, node: DtNode, host: Hardware['mmc'][number] | undefined): Found {
  const isAth = node.is(/^qcom,ath10k$/);
  const bus = host ? 'SDIO' : board.busOf(node) ? 'SPI' : isAth ? 'PCI' : 'PCIE';
  const symbols = rowFor(CHIPS, node)?.[1].replace(/_BUS$/, `_${bus}`).split(' ');
  const lines = host && linesOf(board, host.node);
  const hdf = host && [
    stated('route', 'hdf', node),
    stated('hdf.bus', 'sdio', host.node),
    { key: 'hdf.vendorId', from: 'read it from /sys/bus/sdio/devices' },
    { key: 'hdf.deviceId', from: 'likewise' },
    stated('hdf.sdio.host', host.id, host.node),
    ...(lines?.facts ?? []),
  ];
  return {
    name: 'wifi',
    nodes: [node, ...(lines?.nodes ?? [])],
    facts: [
      symbols
        ? stated('symbols', symbols, node, 'compatible')
        : unknown('symbols', 'the tree names no chip that is known', "Name its driver's."),
      unknown('firmware', 'a device tree does not name it', "List the files that the chip's driver asks for."),
      ...(hdf ?? []).map((fact): Fact => ({
        ...fact,
        question: undefined,
        omitted: [FOR_HDF, fact.omitted].filter(Boolean).join(', but '),
      })),
    ],
    questions: host
      ? [
          "Linux's driver runs the chip and its pins. With `route: hdf`, it and the host's `mmc-pwrseq` would compete with HDF's.",
          ...(lines?.questions ?? []),
        ]
      : [],
  };
}

/** The pins of the supplies that Linux switches for a host, and of its power sequence. */
function linesOf(board: Hardware, host: DtNode): { facts: Fact[]; nodes: DtNode[]; questions: string[] } {
  const sequence = board.tree.target(host, 'mmc-pwrseq');
  const supplies = ['vmmc-supply', 'vqmmc-supply']
    .flatMap((name) => board.tree.target(host, name) ?? [])
    .filter(
      (node) =>
        node.is(/^regulator-fixed$/) && !node.has('regulator-always-on') && (node.has('gpio') || node.has('gpios')),
    );
  const power = [...new Set(supplies)].flatMap((node, index) => {
    const prefix = `hdf.power.${index}.`;
    // A fixed regulator's level is a property of its own, whatever the pin's flags say.
    const level = node.has('enable-active-high') ? [] : [stated(`${prefix}activeLow`, true, node)];
    return [...board.switchPin(prefix, node, ['gpios']).slice(0, 1), ...level];
  });
  const reset = sequence ? board.switchPin('hdf.reset.', sequence, ['reset-gpios']) : [];
  const hasMore =
    sequence && (sequence.has('powerdown-gpios') || board.pin('', sequence, ['reset-gpios'], 1) !== undefined);
  const questions = hasMore
    ? [`\`${sequence.path}\` has more lines than \`hdf.reset\`: with \`route: hdf\`, add the others to \`hdf.power\`.`]
    : [];
  return { facts: [...power, ...reset], nodes: [host, ...supplies, ...(sequence ? [sequence] : [])], questions };
}
