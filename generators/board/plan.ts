import { type Contribution, gather, type Kind } from '../../lib/contribution.js';
import { override } from '../../lib/description/override.js';
import { printDescription } from '../../lib/description/print.js';
import type { Source } from '../../lib/description/source.js';
import { validate } from '../../lib/description/validate.js';
import { InputError, type KeyProblem } from '../../lib/errors.js';
import type { PlannedFile } from '../../lib/folder.js';
import type { Plan } from '../../lib/plan.js';
import type { Release } from '../../lib/releases.js';
import { DESCRIPTION } from '../../lib/tree.js';
import { deviceParts, doubleClaims, onePerPath } from './assembly.js';
import { bootFiles } from './boot.js';
import { platformBuses } from './buses.js';
import { checklist, firstSteps } from './checklist.js';
import { configFragments, kernelSymbols } from './fragments.js';
import { hardwareParts } from './hardware.js';
import { hcsTrees } from './hcs.js';
import { systemHosts } from './hosts.js';
import { kernelBuild } from './kernel.js';
import { liteOsHardware } from './liteos/board.js';
import { socBuses } from './liteos/buses.js';
import { liteOsConfig } from './liteos/config.js';
import { liteOsProduct } from './liteos/product.js';
import { folderPaths, type Port, resolvePort } from './port.js';
import { productConfig } from './components.js';
import { productParams } from './params.js';
import { productBasics } from './product.js';
import { qemuScript } from './qemu.js';
import { type Description, descriptionSchema, descriptionShape } from './settings.js';
import { ownKeys, systemProblems } from './systems.js';

const HEADING = `The description of this port. After a change, run "hdf generate" in this folder.
"hdf schema" prints every key that it can have.`;

/** `source` with each `--set` applied in turn. */
export function withOverrides(source: Source, { set = [] }: { set?: readonly string[] }): Source {
  return set.reduce((each, assignment) => override(each, descriptionShape, assignment), source);
}

/** The description that a source holds. Throws if a key or a value is wrong. */
export function describe(source: Source): Description {
  const { value, problems } = validate(descriptionSchema, descriptionShape, source.data());
  if (problems) throw refuse(source, problems);
  return value;
}

/** The port of a description, in memory. Throws if its parts do not fit together. */
export function planPort(source: Source): Plan {
  const port = resolvePort(describe(source));
  const all = contributeIfFit(port, source);
  const problems = gather(all, 'problems');
  if (problems.length > 0) throw refuse(source, problems);
  const description = port.product.text(
    DESCRIPTION,
    printDescription(ownKeys(port.description), descriptionShape, HEADING),
  );
  return {
    release: port.description.release,
    system: port.system,
    folders: folderPaths(port),
    files: onePerPath([description, checklist(port, all), ...gather(all, 'files')]),
    warnings: gather(all, 'warnings').map((warning) => source.locate(warning)),
    source: { file: source.file, editedText: source.editedText },
  };
}

/** The files of a description under a made-up release, fit or not. `releaseFor` may give a kind another. */
export function draftFiles(
  description: Description,
  release: Release,
  releaseFor: (kind: Kind) => Release = () => release,
): PlannedFile[] {
  const port = resolvePort({ ...description, release: release.name }, release);
  const all = contribute(port, (kind) => ({ ...port, release: releaseFor(kind) }));
  return [checklist(port, all), ...gather(all, 'files')];
}

/** What `planPort` would refuse, by key. `judge` finds the problems of a valid description in its place. */
export function findProblems(
  source: Source,
  judge = (description: Description) => gather(contributeIfFit(resolvePort(description), source), 'problems'),
): KeyProblem[] {
  const { value, problems } = validate(descriptionSchema, descriptionShape, source.data());
  return problems ?? judge(value);
}

/** The error for problems with a description, each at its line. */
export function refuse(source: Source, problems: KeyProblem[]): InputError {
  return new InputError(...problems.map((each) => source.locate(each)).sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
}

// A kind cannot be asked for its files in a system that cannot have it.
function contributeIfFit(port: Port, source: Source): Contribution[] {
  const problems = systemProblems(port.description, source.data());
  return problems.length > 0 ? [{ problems }] : contribute(port);
}

function contribute(port: Port, portFor?: (kind: Kind) => Port): Contribution[] {
  const isSmall = port.system === 'small';
  const parts = [
    firstSteps(port),
    ...(isSmall ? smallSystem(port) : standardSystem(port)),
    ...deviceParts(port, portFor),
  ];
  return [
    ...parts,
    productConfig(port, gather(parts, 'components'), gather(parts, 'targets')),
    productParams(port, gather(parts, 'params')),
    hcsTrees(port, parts),
    (isSmall ? liteOsConfig : configFragments)(port, gather(parts, 'symbols')),
    { problems: doubleClaims(gather(parts, 'claims')) },
  ];
}

function standardSystem(port: Port): Contribution[] {
  return [
    productBasics(port),
    hardwareParts(port),
    kernelBuild(port),
    kernelSymbols(port),
    bootFiles(port),
    qemuScript(port),
    ...platformBuses(port),
    ...systemHosts(port),
  ];
}

function smallSystem(port: Port): Contribution[] {
  return [liteOsProduct(port), liteOsHardware(port), ...socBuses(port)];
}
