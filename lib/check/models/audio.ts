import { nearest } from '../../errors.js';
import { attribute, child, type HcsNode, text } from '../../hcs/tree.js';
import { quote } from '../../text.js';
import { reportUnmatched } from '../drivers.js';
import { type DeviceNode, forNode, placeOf, startsBefore, type Tree } from '../hosts.js';
import { checkNeeds, each } from './required.js';

// Each link of a card, and the link to the DAI that the same driver registers.
const LINKS = { codecName: 'codecDaiName', platformName: undefined, cpuDaiName: undefined, dspName: 'dspDaiName' };

const ROW_LENGTHS = {
  resetSeqConfig: 2,
  initSeqConfig: 2,
  controlsConfig: 4,
  sapmConfig: 4,
  sapmComponent: 8,
  ctrlParamsSeqConfig: 9,
  ctrlSapmParamsSeqConfig: 9,
  daiStartupSeqConfig: 9,
  daiParamsSeqConfig: 9,
  daiTriggerSeqConfig: 9,
};

/** Cards, their links to codec, DAI, DMA and DSP, and the codecs' tables. */
export function checkAudio(nodes: DeviceNode[], whole: Tree): void {
  const parts = new Map<string, DeviceNode>();
  // A part registers under the serviceName of its configuration, which is usually that of its device node too.
  for (const part of nodes.filter(({ module }) => module !== 'HDF_AUDIO'))
    parts.set(text(part.config, 'serviceName') ?? part.service, part);

  for (const card of nodes) {
    if (card.module !== 'HDF_AUDIO' || !card.config) continue;
    const tree = forNode(whole, card);
    const name = text(card.config, 'serviceName');
    const needs = each(`serviceName codecName codecDaiName platformName${isUsb(card) ? '' : ' cpuDaiName'}`, 'string');
    checkNeeds(card.config, needs, tree, 'audio-config', 'the card starts without a word, and no stream opens');
    if (name !== undefined && !/primary|hdmi|usb/.test(name)) {
      const message = `${quote(name)} holds none of "primary", "hdmi" and "usb": user mode lists no card at all`;
      const help = 'Name the card and its service like "hdf_audio_codec_primary_dev0".';
      tree.report.add('audio-config', placeOf(card.config, 'serviceName'), message, help);
    }
    for (const [key, daiKey] of Object.entries(LINKS)) {
      const part = follow(card, card.config, key, parts, tree);
      if (part && daiKey) checkDai(card.config, daiKey, part, tree);
      if (part && key === 'codecName') checkCodec(part, tree);
    }
  }
}

// A USB card has no CPU DAI.
function isUsb({ config }: DeviceNode): boolean {
  return text(config, 'serviceName')?.includes('usb') ?? false;
}

function follow(
  card: DeviceNode,
  config: HcsNode,
  key: string,
  parts: Map<string, DeviceNode>,
  tree: Tree,
): DeviceNode | undefined {
  const name = text(config, key);
  // A card works without its DSP.
  const severity = key === 'dspName' ? 'warning' : 'error';
  const outcome = key === 'dspName' ? 'the card has no DSP' : 'the card starts without a word, and no stream opens';
  const isOptional = key === 'dspName' || (key === 'cpuDaiName' && isUsb(card));
  const part = name ? parts.get(name) : undefined;
  if (name === undefined || (name === '' && isOptional) || (!part && !tree.isComplete)) return undefined;
  if (!part) {
    const meant = nearest(name, [...parts.keys()]);
    const help = meant ? `Did you mean "${meant}"?` : "Give the serviceName from the part's own configuration.";
    tree.report.add(
      'audio-link',
      placeOf(config, key),
      `${name === '' ? `${key} is empty` : `no device node provides ${quote(name)}`}: ${outcome}`,
      help,
      name === '' ? 'warning' : severity,
    );
  } else if (startsBefore(part, card) === false) {
    const message = `the card starts before ${quote(name)}, and so does not find it: ${outcome}`;
    const help = `Load both at boot, and give the card a higher priority number than ${part.priority}.`;
    tree.report.add('audio-link', placeOf(card.node, 'priority'), message, help, severity);
  }
  if (part && !part.config && !part.driver?.readsConfig && !part.module.startsWith('AUDIO_'))
    reportUnmatched(part, tree);
  return part;
}

function checkDai(card: HcsNode, key: string, part: DeviceNode, { report }: Tree): void {
  const [wanted, offered] = [text(card, key), text(part.config, key)];
  if (wanted === undefined || offered === undefined || wanted === offered) return;
  const isCodec = key === 'codecDaiName';
  const message = `${part.module} registers its DAI as ${quote(offered)}: ${isCodec ? 'user mode lists no card at all' : 'the card has no DSP DAI'}`;
  report.add('audio-link', placeOf(card, key), message, `Write ${quote(offered)}.`, isCodec ? 'error' : 'warning');
}

function checkCodec({ config, module, driver }: DeviceNode, tree: Tree): void {
  // Upstream's USB and HDMI codecs learn their formats from the device.
  if (!config || module.startsWith('AUDIO_')) return;
  const certainty = (call: string) => (driver?.calls.includes(call) ? 'error' : 'warning');
  const fails = "a codec that uses the model's helpers fails to start";
  checkNeeds(config, { hwInfo: [64, 12] }, tree, 'audio-config', fails, certainty('CodecDaiGetPortConfigInfo'));
  checkNeeds(
    config,
    { regConfig: {}, codecDaiName: 'string' },
    tree,
    'audio-config',
    fails,
    certainty('CodecGetConfigInfo'),
  );
  const ports = attribute(config, 'hwInfo')?.value;
  if (ports?.type === 'array' && ports.items.length > 12 && ports.items.length !== 24)
    tree.report.add(
      'audio-config',
      ports.place,
      `hwInfo has ${ports.items.length} numbers: ${fails}`,
      'Give 12 for each direction.',
    );

  for (const [name, row] of Object.entries(ROW_LENGTHS)) {
    const table = attribute(child(config, 'regConfig'), name)?.value;
    if (table?.type !== 'array') continue;
    const { length } = table.items;
    if (length === 0 || length > 500)
      tree.report.add(
        'audio-config',
        table.place,
        `${name} has ${length} numbers: ${fails}`,
        'Give 1 to 500, or leave the array out.',
      );
    else if (length % row !== 0) {
      const message = `${name} has ${length} numbers, and is read in rows of ${row}: the rows slip, or the last is lost`;
      tree.report.add('audio-config', table.place, message, 'Complete each row.', 'warning');
    }
  }
}
