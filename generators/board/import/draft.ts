import { Source } from '../../../lib/description/source.js';
import { asName, type Fact, type Found } from '../../../lib/devicetree/facts.js';
import { Hardware } from '../../../lib/devicetree/hardware.js';
import type { DeviceTree, DtNode } from '../../../lib/devicetree/tree.js';
import { InputError, type Problem } from '../../../lib/errors.js';
import { snake } from '../../../lib/names.js';
import type { ReleaseName } from '../../../lib/releases.js';
import { KINDS } from '../../kinds.js';
import { planPort } from '../plan.js';
import { consoleOf, storageOf } from './boot.js';
import { busesOf } from './buses.js';
import { identify } from './identity.js';
import { printDraft } from './layout.js';

/** A device that was found, under its name in the description. */
export interface Device extends Found {
  kind: string;
}

/** A description in the making. */
export interface Draft {
  /** The tree's own name for the board. */
  title: string;
  facts: Fact[];
  devices: Device[];
  /** The enabled nodes with a compatible that nothing accounts for. */
  unused: DtNode[];
  /** What generating will warn of. */
  warnings: Problem[];
}

// Several times what any board in Linux has. The time to settle a draft grows faster than its devices.
const MOST_DEVICES = 1000;

/** A description of the board, which generates as it stands. Throws if the tree is of no board that can have one. */
export function importTree(tree: DeviceTree, file: string, release?: ReleaseName): { draft: Draft; text: string } {
  const identity = identify(tree, file);
  const board = new Hardware(tree, identity.soc);
  const [console, storage] = [consoleOf(board), storageOf(board)];
  const buses = busesOf(board, console.node);
  const found = KINDS.flatMap((kind) => (kind.find?.(board) ?? []).map((each) => ({ ...each, kind: kind.name })));
  if (found.length > MOST_DEVICES) {
    const message = `it describes ${found.length} devices, and at most ${MOST_DEVICES} can be imported`;
    throw new InputError({ file, message, help: 'Disable the nodes that the port does not need.' });
  }
  const devices = named(found);
  const used = new Set([...identity.nodes, storage.node, ...buses.nodes, ...devices.flatMap(({ nodes }) => nodes)]);
  const draft: Draft = {
    title: tree.root.string('model') ?? tree.root.compatible[0] ?? '',
    facts: [
      { key: 'format', value: 1 },
      ...(release ? [{ key: 'release', value: release, from: 'the OpenHarmony tree' }] : []),
      ...identity.facts,
      console.fact,
      storage.fact,
      ...buses.facts,
    ],
    devices,
    warnings: [],
    unused: tree.enabled.filter((node) => node.compatible.length > 0 && !used.has(node)),
  };
  settle(draft);
  return { draft, text: printDraft(draft) };
}

function named(devices: Device[]): Device[] {
  const taken = new Set<string>();
  return devices.map((device) => {
    const stem = asName(device.name, { length: 28 });
    let name = stem;
    for (let count = 2; taken.has(snake(name)); count++) name = `${stem}-${count}`;
    taken.add(snake(name));
    return { ...device, name };
  });
}

/** Comments out whatever the description's own rules refuse, with their reason, until they refuse nothing. */
function settle(draft: Draft): void {
  for (;;) {
    try {
      const { warnings } = planPort(Source.parse(printDraft(draft)));
      // A device's are among its own questions already.
      draft.warnings = warnings.filter(({ key }) => !key?.startsWith('devices'));
      return;
    } catch (error) {
      const listed = draft.devices.filter(({ omitted }) => omitted === undefined);
      const omissions = error instanceof InputError ? error.problems.map((each) => omit(each, draft, listed)) : [];
      if (!omissions.includes(true)) throw error;
    }
  }
}

/** Whether it found something to comment out. */
function omit({ key: whole = '', message }: Problem, draft: Draft, listed: Device[]): boolean {
  const path = whole.split('.');
  // A key is known by the name of its device, and not by a place that is about to change.
  const reason = message.replace(/devices\.(\d+)\S*/g, (_, index: string) => listed[Number(index)]?.name ?? '');
  const device = path[0] === 'devices' ? listed[Number(path[1])] : undefined;
  if (device) {
    const key = path.slice(2).join('.');
    const lacking = device.facts.find((fact) => fact.omitted !== undefined && key !== '' && fact.key.startsWith(key));
    device.omitted ??= lacking
      ? `${lacking.key} is needed, and ${lacking.omitted ?? ''}`
      : [key, reason].filter(Boolean).join(': ');
    return true;
  }
  const key = path.slice(0, 2).join('.');
  const facts = draft.facts.filter((fact) => fact.omitted === undefined && `${fact.key}.`.startsWith(`${key}.`));
  for (const fact of facts)
    Object.assign(fact, { omitted: reason, question: `\`${key}\` is left out: ${reason}. Fill it in.` });
  return facts.length > 0;
}
