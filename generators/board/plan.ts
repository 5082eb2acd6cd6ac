import { type Contribution, gather, type Kind } from '../../lib/contribution.js';
import { encode } from '../../lib/description/encoding.js';
import { beyond, LIMITS, together } from '../../lib/description/limits.js';
import { override } from '../../lib/description/override.js';
import { printDescription } from '../../lib/description/print.js';
import { blameFullWidth } from '../../lib/description/punctuation.js';
import { isMapping } from '../../lib/description/shape.js';
import type { Source } from '../../lib/description/source.js';
import type { InputError, KeyProblem, Problem } from '../../lib/errors.js';
import type { PlannedFile } from '../../lib/folder.js';
import type { Plan } from '../../lib/plan.js';
import type { Release } from '../../lib/releases.js';
import { DESCRIPTION, SCHEMA } from '../../lib/tree.js';
import { deviceParts, doubleClaims, onePerPath } from './assembly.js';
import { bootFiles } from './boot.js';
import { platformBuses } from './buses.js';
import { checklist, firstSteps } from './checklist.js';
import { configFragments, kernelSymbols } from './fragments.js';
import { hardwareParts } from './hardware.js';
import { hcsTrees } from './hcs.js';
import { systemHosts } from './hosts.js';
import { kernelBuild } from './kernel.js';
import { appLists } from './linux/apps.js';
import { diskImage } from './linux/disk.js';
import { hdcAccess } from './linux/hdc.js';
import { generatedPolicy } from './linux/policy.js';
import { powerTimeouts } from './linux/power.js';
import { liteOsHardware } from './liteos/board.js';
import { socBuses } from './liteos/buses.js';
import { liteOsConfig } from './liteos/config.js';
import { liteOsProduct } from './liteos/product.js';
import { folderPaths, type Port, resolvePort } from './port.js';
import { productConfig } from './components.js';
import { productParams } from './params.js';
import { productBasics } from './product.js';
import { qemuScript } from './qemu.js';
import { remainingProblems } from './remainder.js';
import type { Description } from './settings.js';
import { descriptionShape, storedSchema } from './shape.js';
import { ownKeys, systemProblems } from './systems.js';
import { validateDescription } from './validation.js';

/** The comment by which an editor finds the schema of a stored description. */
export const SCHEMA_LINE = `yaml-language-server: $schema=./${SCHEMA}`;

const HEADING = `${SCHEMA_LINE}
The description of this port. After a change, run "hdf generate" in this folder.
"hdf schema" prints every key that it can have.`;

/** `source` with each `--set` applied in turn. */
export function withOverrides(source: Source, { set = [] }: { set?: readonly string[] }): Source {
  return set.reduce((each, assignment) => override(each, descriptionShape, assignment), source);
}

/** The description that a source holds. Throws if a key or a value is wrong. */
export function describe(source: Source): Description {
  const { value, problems = [] } = validateDescription(keysOf(source));
  if (!value || source.duplicates.length > 0) throw refuse(source, problems);
  return value;
}

/** The port of a description, in memory. Throws with all that is wrong in its keys and between its parts. */
export function planPort(source: Source): Plan {
  const keys = keysOf(source);
  const { value, problems: mistakes } = validateDescription(keys);
  if (mistakes) {
    const rest = remainingProblems(keys, mistakes, (sound) => {
      const parts = contributeIfFit(resolvePort(sound), source);
      return { problems: gather(parts, 'problems'), clashes: doubleClaims(gather(parts, 'claims')) };
    });
    throw refuse(source, [...mistakes, ...rest]);
  }
  const port = resolvePort(value);
  const all = contributeIfFit(port, source);
  const problems = gather(all, 'problems');
  if (problems.length > 0 || source.duplicates.length > 0) throw refuse(source, problems);
  const stored = printDescription(ownKeys(port.description), descriptionShape, HEADING);
  // With its defaults filled in it is longer, and it must open again.
  if (Buffer.byteLength(stored) > LIMITS.bytes) throw beyond('bytes', { file: DESCRIPTION });
  const description = port.product.text(DESCRIPTION, stored);
  return {
    release: port.description.release,
    system: port.system,
    folders: folderPaths(port),
    files: onePerPath([description, checklist(port, all), ...gather(all, 'files')]),
    warnings: gather(all, 'warnings').map((warning) => source.locate(warning)),
    source: savedSource(source),
    schema: storedSchema,
  };
}

// "$schema" is for the editor of a JSON description.
function keysOf(source: Source): unknown {
  const data = source.data();
  return isMapping(data) ? Object.fromEntries(Object.entries(data).filter(([key]) => key !== '$schema')) : data;
}

function savedSource(source: Source): Plan['source'] {
  const { file, encoding } = source;
  const editedText = source.editedText(descriptionShape);
  if (editedText === undefined || encoding === 'utf-8') return { file, editedText };
  return { file, editedText, encoded: { name: encoding.toUpperCase(), bytes: encode(editedText, encoding) } };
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
  const { value, problems } = validateDescription(keysOf(source));
  return problems ?? judge(value);
}

/** The error for problems with a description, each at its line. */
export function refuse(source: Source, problems: KeyProblem[]): InputError {
  const locate = (each: KeyProblem): Problem => source.locate(blameFullWidth(each, descriptionShape, source.data()));
  const located = problems.slice(0, LIMITS.problems).map(locate);
  return together([...source.duplicates, ...located], problems.length - located.length);
}

// A kind cannot be asked for its files in a system that cannot have it.
function contributeIfFit(port: Port, source: Source): Contribution[] {
  const problems = systemProblems(port.description, source.data());
  return problems.length > 0 ? [{ problems }] : contribute(port);
}

function contribute(port: Port, portFor?: (kind: Kind) => Port): Contribution[] {
  const isSmall = port.system === 'small';
  const devices = deviceParts(port, portFor);
  const parts = [
    firstSteps(port),
    ...(isSmall ? smallSystem(port) : standardSystem(port)),
    ...devices,
    generatedPolicy(port, gather(devices, 'policies')),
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
    { files: [port.product.notice()] },
    hardwareParts(port),
    kernelBuild(port),
    kernelSymbols(port),
    bootFiles(port),
    diskImage(port),
    qemuScript(port),
    hdcAccess(port),
    powerTimeouts(port),
    ...platformBuses(port),
    ...systemHosts(port),
    appLists(port),
  ];
}

function smallSystem(port: Port): Contribution[] {
  return [liteOsProduct(port), liteOsHardware(port), ...socBuses(port)];
}
