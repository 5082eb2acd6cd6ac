import { nearest } from '../errors.js';
import { type HcsNode, text } from '../hcs/tree.js';
import { asJson, nameOf } from '../hcs/view.js';
import { quote } from '../text.js';
import { type DeviceNode, placeOf, type Tree } from './hosts.js';
import { UPSTREAM_DRIVERS } from './modules.js';
import type { DriverSources } from './sources.js';
import { slipFor } from './spelling.js';

const MOST_SUGGESTIONS = 50;

/** Where a tree's kernel drivers are looked for, and what is absent of those places. */
export interface Search {
  sources: DriverSources;
  folders: string[];
  absent: string[];
}

/** Checks each node's moduleName, and gives the node its driver if that is found. */
export function checkModules(
  nodes: DeviceNode[],
  { report, isUserMode, isModeKnown }: Tree,
  { sources, folders, absent }: Search,
): void {
  let names: string[] | undefined;
  for (const each of nodes) {
    const { module } = each;
    const place = placeOf(each.node, 'moduleName');
    if (isUserMode !== /\.so(\.\d+)*$/.test(module)) {
      const [cause, help] = isUserMode
        ? [
            'a user-mode host loads its module as a library file',
            'Give the name of the file, such as "libfoo_driver.z.so".',
          ]
        : [
            'the kernel loads no library',
            "Give the .moduleName of the driver's entry, or move the node to the user-mode tree.",
          ];
      const guess = isModeKnown ? '' : `, if this tree is for ${isUserMode ? 'user mode' : 'the kernel'}`;
      report.add(
        'module-name',
        place,
        `${cause}: ${quote(module)} does not load${guess}`,
        help,
        isModeKnown ? 'error' : 'warning',
      );
      continue;
    }
    if (isUserMode || (each.driver = sources.find(module, folders))) continue;
    names ??= sources.names(folders);
    const slip = slipFor(module, names);
    if (absent.length > 0 && !slip) {
      for (const repository of absent) report.unjudged('kernel modules', place, repository);
      continue;
    }
    const meant = slip ?? nearest(module, names);
    const message = `no driver here or upstream has the moduleName ${quote(module)}: the node fails to load, with error -207`;
    const help = `${meant ? `Did you mean "${meant}"? If not, add` : 'Add'} the driver, or remove the node.`;
    report.add('unknown-module', place, message, help);
  }
}

/** Services that replace each other. */
export function checkServices(nodes: DeviceNode[], { report }: Tree): void {
  const published = new Map<string, HcsNode>();
  for (const { node, service } of nodes.filter(
    ({ policy, service }) => (policy === 1 || policy === 2) && service !== '',
  )) {
    const first = published.get(service);
    if (!first) published.set(service, node);
    else {
      const message = `the node at ${nameOf(placeOf(first, 'serviceName'))} publishes ${quote(service)} too: clients reach only one of the two`;
      report.add('duplicate-service', placeOf(node, 'serviceName'), message, 'Rename one of them.');
    }
  }
}

/** Whether each driver that needs a configuration gets its own. */
export function checkMatches(nodes: DeviceNode[], tree: Tree, matches: Map<string, HcsNode[]>): void {
  const used = new Set(nodes.map(({ config }) => config));
  const spare = [...matches].filter(([, [first]]) => !used.has(first)).map(([match]) => match);
  const unmatched = nodes.filter(
    // A driver that is only seen to read may have defaults, and then no deviceMatchAttr is no mistake.
    ({ config, driver, module, node }) =>
      !config && driver?.readsConfig && (text(node, 'deviceMatchAttr') || UPSTREAM_DRIVERS.has(module)),
  );
  for (const [index, each] of unmatched.entries()) reportUnmatched(each, tree, index < MOST_SUGGESTIONS ? spare : []);
  for (const [match, [first, ...hidden]] of matches) {
    if (!first || !used.has(first) || hidden.length === 0) continue;
    const content = asJson(first);
    // A node below the first often repeats the name only because of a template, and a twin hides nothing.
    for (const node of hidden.filter((each) => each.parent !== first && asJson(each) !== content)) {
      const message = `the node at ${nameOf(first.place)} has the match_attr ${quote(match)} too, and drivers get only that one`;
      const help = 'Give this node a name of its own, or remove it.';
      tree.report.add('duplicate-match', placeOf(node, 'match_attr'), message, help);
    }
  }
}

/** Reports a node whose driver is known to read a configuration, and gets none. */
export function reportUnmatched(
  { node, module }: DeviceNode,
  { report, isComplete }: Tree,
  spare: string[] = [],
): void {
  if (!isComplete) return;
  const match = text(node, 'deviceMatchAttr');
  const meant = match ? nearest(match, spare) : undefined;
  const cause = match ? `no node has the match_attr ${quote(match)}` : 'deviceMatchAttr is empty';
  const help = meant
    ? `Did you mean "${meant}"?`
    : 'Name the match_attr of its node, and include the file that holds it.';
  report.add(
    'unmatched-config',
    placeOf(node, 'deviceMatchAttr'),
    `${cause}: ${module} reads its configuration, and gets none`,
    help,
  );
}
