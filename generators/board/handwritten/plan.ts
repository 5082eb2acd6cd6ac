import path from 'node:path';
import { CHECKLIST } from '../../../lib/checklist.js';
import { type Contribution, gather } from '../../../lib/contribution.js';
import type { KeyProblem } from '../../../lib/errors.js';
import type { PlannedFile } from '../../../lib/folder.js';
import type { Instruction, Reader } from '../../../lib/graft/regraft.js';
import type { Survey } from '../../../lib/handwritten/survey.js';
import type { PortTrees } from '../../../lib/handwritten/trees.js';
import { checklist } from '../checklist.js';
import { deviceParts, doubleClaims, onePerPath } from '../assembly.js';
import { POLICY_COMPONENT, policyFolders } from '../linux/policy.js';
import type { Port } from '../port.js';
import { mergeComponents } from '../components.js';
import type { Description } from '../settings.js';
import { paramFiles, wireFiles, wireParams } from './files.js';
import { wireDrivers, wireSymbols } from './kernel.js';
import { wireIncludes, wireModules, wireNodes } from './nodes.js';
import { ownFeature, wireComponents, wireParts, wireTargets } from './parts.js';
import { handWrittenPort, takenIn } from './port.js';
import { joined, type Wiring } from './wiring.js';

/** A hand-written port as it would be had nothing been added to it. */
export interface Stock {
  found: Survey;
  trees: PortTrees;
  read: Reader;
  /** Whether the port has a file of its own at this path from the root. */
  isTaken: (file: string) => boolean;
}

/** What some devices come to in a hand-written port. */
export interface Addition extends Pick<Required<Wiring>, 'grafts' | 'instructions'> {
  files: PlannedFile[];
  /** The checklist, with all that is left to do by hand. */
  checklist(instructions: Instruction[]): PlannedFile;
  warnings: KeyProblem[];
  /** Faults of the devices themselves. */
  problems: KeyProblem[];
  /** What they want and the port has. A clash without a key of its own has the last device's. */
  clashes: KeyProblem[];
}

/** Works out the files of a description's devices, and how they get into the port. */
export function planAddition({ found, trees, read, isTaken }: Stock, description: Description): Addition {
  const port = handWrittenPort(found, description, trees, isTaken);
  const own = deviceParts(port).map((part) => (found.product.isStandard || found.isLiteOs ? part : withoutHosts(part)));
  const heldPolicies = ownFeature(read, POLICY_COMPONENT, port.release.policyPath.feature);
  const parts = [
    ...own,
    paramFiles(port, gather(own, 'params')),
    policyFolders(port, gather(own, 'policies'), heldPolicies),
  ];
  const planned = onePerPath(gather(parts, 'files')).map((file) => withProductFolder(file, port));
  const { moved, ...grafted } = wireParts(found, read, planned);
  const files = planned.filter((file) => !moved.includes(file));
  const absent = gather(parts, 'absentSymbols');
  const { clashes, ...wiring } = joined([
    wireIncludes(found, trees, gather(parts, 'includes')),
    wireNodes(found, trees, gather(parts, 'nodes')),
    wireModules(found, gather(parts, 'nodes'), isTaken),
    wireDrivers(found, [...new Set(gather(parts, 'modules'))]),
    wireFiles(
      found,
      files.filter((file) => isTaken(file.path)),
    ),
    grafted,
    wireTargets(found, read, [...new Set(gather(parts, 'targets'))]),
    wireComponents(found, read, mergeComponents(gather(parts, 'components'))),
    wireParams(found, gather(parts, 'params')),
    wireSymbols(
      found,
      trees.khdf,
      gather(parts, 'symbols').filter(({ symbol }) => !absent.includes(symbol)),
      files,
    ),
  ]);
  const taken = takenIn(found, port, trees);
  const claims = gather(parts, 'claims');
  return {
    ...wiring,
    files: files.filter((file) => !isTaken(file.path)),
    checklist(instructions) {
      const list = checklist(port, parts, instructions);
      return isTaken(list.path) ? { ...list, path: `${port.board.path}/${CHECKLIST}` } : list;
    },
    warnings: gather(parts, 'warnings'),
    problems: [...gather(parts, 'problems'), ...doubleClaims(claims)],
    clashes: [
      ...claims.flatMap(({ what, path }) => {
        const help = 'Choose another, or take it from that device first.';
        return taken.has(what) ? [{ path, message: `${what} is taken, at ${taken.get(what) ?? ''}`, help }] : [];
      }),
      ...clashes.map((clash) => ({ ...clash, path: ['devices', description.devices.length - 1] })),
    ],
  };
}

/** For a small system on Linux, whose programs link a model's library and need no host or interface. */
function withoutHosts(part: Contribution): Contribution {
  const isForHost = part.nodes?.some(({ host }) => host.mode === 'uhdf');
  const components = part.components?.filter(({ name }) => name.startsWith('drivers_peripheral_'));
  return isForHost ? { components: components?.map(({ subsystem, name }) => ({ subsystem, name })) } : part;
}

// Libraries find their product's files by its name, which a hand-written product's folder need not have.
function withProductFolder(file: PlannedFile, { product }: Port): PlannedFile {
  if (path.posix.basename(product.path) === product.name) return file;
  return { ...file, content: file.content.replaceAll('vendor/$product_company/$product_name', () => product.path) };
}
