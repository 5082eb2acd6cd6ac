import { asName, chipOf, type Fact, type Found, stated, unknown } from '../../lib/devicetree/facts.js';
import { ownerOf, remotesOf } from '../../lib/devicetree/graph.js';
import type { Hardware } from '../../lib/devicetree/hardware.js';
import { deviceName } from '../../lib/devicetree/linux.js';
import type { DtNode } from '../../lib/devicetree/tree.js';

/** The two ends of one stream of a card. */
interface Link {
  cpu: DtNode | undefined;
  codec: DtNode | undefined;
}

// Machine drivers each have their own names for the two ends.
const CPU = /(^|,)((ssi|i2s|spdif|ssc)-controller|audio-cpu|cpu(-dai)?|mcbsp|mcasp-controller|mcpdm)$/;
const CODEC = /(^|,)(audio-codec|codec|twl6040)$/;
const HDMI_CODEC = /(^|,)hdmi-(codec|out)$/;
const NOT_I2S = /hdmi|bridge|adv75|tda998|sii902|spdif|displayport|\bdp\b|-dp$|bt-sco|cros-ec|gtm601/;
// Routers inside a SoC, which a card lists as if they were codecs.
const ROUTER = /^(nvidia,tegra\d+-|amlogic,(aiu|\w+-toacodec))/;
const AMPLIFIER = /(^|,)(pa|spk-con|spkr-en|speaker-amplifier)-gpios?$/;

const keysOf = (node: DtNode, pattern: RegExp) => [...node.properties.keys()].filter((name) => pattern.test(name));
const isDigital = (node: DtNode | undefined) => node !== undefined && (node.is(NOT_I2S) || NOT_I2S.test(node.stem));

function linksOf({ tree }: Hardware, card: DtNode): Link[] {
  const dai = (node: DtNode | undefined) => node && tree.target(node, 'sound-dai');
  const end = (node: DtNode, role: RegExp) => dai(node.children.find(({ stem }) => role.test(stem)));
  const named = (pattern: RegExp) => keysOf(card, pattern).map((name) => tree.target(card, name))[0];
  const links = [
    ...[card, ...card.children.filter(({ isEnabled }) => isEnabled)].map((node) => ({
      cpu: end(node, /(^|,)cpu$/) ?? (node === card || /codec|plat/.test(node.stem) ? undefined : dai(node)),
      codec: end(node, /(^|,)codec(-0)?$/),
    })),
    ...['dais', 'links']
      .flatMap((name) => tree.targets(card, name))
      .map((port) => ({ cpu: ownerOf(port), codec: remotesOf(tree, port)[0] })),
    { cpu: named(CPU), codec: named(CODEC) ?? named(HDMI_CODEC) },
    // Allwinner's older codecs are a whole card.
    ...(card.is(/^allwinner,.*-codec$/) && card.has('dmas') ? [{ cpu: card, codec: card }] : []),
  ];
  return links.filter(
    ({ cpu, codec }) => (cpu ?? codec) !== undefined && [cpu, codec].every((node) => node?.isEnabled ?? true),
  );
}

/** The sound cards, each by its first link to a codec. */
export function findCards(board: Hardware): Found[] {
  const cards = board.tree.enabled.filter(
    (node) =>
      node.compatible.length > 0 &&
      !node.children.some((each) => each.has('compatible') && each.has('reg')) &&
      (/sound|audio|snd|codec/.test(node.stem) || node.is(/audio|sound|snd/)),
  );
  const owners = new Map<DtNode, string>();
  return cards.flatMap((card): Found[] => {
    const links = linksOf(board, card);
    const analogue = links.filter(
      ({ cpu, codec }) => !isDigital(cpu) && !isDigital(codec) && !codec?.is(ROUTER) && (codec ?? !isDigital(card)),
    );
    const link =
      analogue.find(({ codec }) => codec && board.chips.includes(codec)) ??
      analogue.find(({ codec }) => codec) ??
      links.find(({ codec }) => isDigital(codec)) ??
      links.find(({ codec }) => codec) ??
      links[0];
    if (!link) return [];
    const { codec } = link;
    // Amlogic's own codec hangs on a switch, and the controller is what feeds that.
    const cpu = link.cpu?.is(/-toacodec$/) ? links.find((each) => each.codec === link.cpu)?.cpu : link.cpu;
    const name = asName(card.stem);
    const amplifier = amplifierOf(board, card, codec);
    const omitted = analogue.includes(link)
      ? undefined
      : `${codec?.is(ROUTER) ? 'its links lead to routers inside the SoC' : 'it is a digital link such as HDMI or S/PDIF'}, and the kind audio drives an I2S codec`;
    const owner = cpu && owners.get(cpu);
    if (cpu && !omitted && owner === undefined) owners.set(cpu, name);
    const dai = cpu && (owner === undefined ? stated('dai', deviceName(cpu), cpu) : stated('shares', owner, cpu));
    const routes = keysOf(card, /routing$|widgets$/).find((key) => card.strings(key).some((each) => /mic/i.test(each)));
    const isChip = codec !== undefined && board.chips.includes(codec) && board.busOf(codec)?.name !== 'spi';
    const shared = codec?.child('regulators') ? ' The codec is a part of the PMIC, whose driver must stay.' : '';
    return [
      {
        name,
        nodes: [card, ...[cpu, codec, amplifier?.node].filter((each) => each !== undefined)],
        omitted,
        facts: [
          dai ?? unknown('dai', 'the card names no controller'),
          codec
            ? stated('codec', asName(chipOf(codec), { length: 23 }), codec, 'compatible')
            : unknown('codec', 'the card names none'),
          ...(isChip ? board.onI2c(codec) : []),
          ...(amplifier?.facts ?? []),
          ...(routes ? [stated('capture', true, card, `a microphone in ${routes}`)] : []),
          ...(isChip
            ? [
                unknown(
                  'init',
                  "a device tree does not hold a codec's registers",
                  'Give it, `controls` and the register sizes from its data sheet.',
                ),
              ]
            : []),
        ],
        questions: [
          `Linux's ALSA drivers would compete with HDF's: disable \`${card.path}\`, and leave the drivers of its controller and codec out of the kernel.${shared}`,
        ],
      },
    ];
  });
}

function amplifierOf(
  board: Hardware,
  card: DtNode,
  codec: DtNode | undefined,
): { node: DtNode; facts: Fact[] } | undefined {
  const helpers = keysOf(card, /aux-devs$/).flatMap((name) => board.tree.targets(card, name));
  const candidates = [card, codec, ...helpers]
    .filter((node) => node !== undefined)
    .map((node) => {
      const own = node.is(/amplifier$|dio2125|max983(57|60)a/) ? ['enable-gpios', 'sdmode-gpios'] : [];
      return { node, facts: board.switchPin('amplifier.', node, [...own, ...keysOf(node, AMPLIFIER)]) };
    });
  return candidates.find(({ facts }) => facts.length > 0);
}
