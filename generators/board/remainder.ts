import { isMapping, valueAt } from '../../lib/description/shape.js';
import { type KeyProblem, nearest } from '../../lib/errors.js';
import { KINDS } from '../kinds.js';
import type { Description } from './settings.js';
import { descriptionShape } from './shape.js';
import { NAMELESS, validateDescription } from './validation.js';

/** What is wrong with a valid description. `clashes` are the things claimed twice, which no other key can excuse. */
export type Judge = (description: Description) => { problems: KeyProblem[]; clashes: KeyProblem[] };

// Other keys are judged by these, so without one of them sound keys would be blamed.
const FOUNDATIONS = ['release', 'system', 'soc', 'cpu', 'kernel', 'liteos', 'buses'];

/** The problems between the sections and devices of `data` in which the schema found no `mistakes`. */
export function remainingProblems(data: unknown, mistakes: KeyProblem[], judge: Judge): KeyProblem[] {
  if (!isMapping(data)) return [];
  const sections = Object.keys(descriptionShape.properties ?? {});
  const wrongKeys = new Set<string>();
  const wrongDevices = new Set<unknown>();
  for (const { path } of mistakes) {
    if (path[0] === 'devices' && path.length > 1) wrongDevices.add(path[1]);
    else wrongKeys.add(String(path[0]));
  }
  const devices: unknown[] = Array.isArray(data.devices) ? data.devices : [];
  const places = [...devices.keys()].filter((index) => !wrongDevices.has(index));
  const sound = Object.fromEntries(Object.entries(data).filter(([key]) => !wrongKeys.has(key)));
  const rest = { ...NAMELESS, ...sound, devices: places.map((at) => devices[at]) };
  const { value } = validateDescription(rest);
  if (!value) return [];

  const lost = new Set([...wrongKeys].map((key) => nearest(key, sections)));
  const dropped = devices.filter((_, index) => wrongDevices.has(index));
  const textsOf = (key: string) => new Set(dropped.map((device) => String(valueAt(device, [key])).trim()));
  const [names, kinds] = [textsOf('name'), [...textsOf('kind')]];
  const providers = KINDS.filter((kind) => 'provides' in kind).map(({ name }) => name);
  const isShaky = FOUNDATIONS.some((key) => lost.has(key)) || kinds.some((kind) => nearest(kind, providers));
  const { problems, clashes } = judge(value);
  const isAboutDropped = ({ path }: KeyProblem) => lost.has(String(path[0])) || names.has(String(valueAt(rest, path)));
  const renumber = (text: string) =>
    text.replace(/(?<=\bdevices\.)\d+/g, (index) => String(places[Number(index)] ?? index));
  return (isShaky ? clashes : problems.filter((each) => !isAboutDropped(each))).map(({ path, message, help }) => ({
    path: path[0] === 'devices' && typeof path[1] === 'number' ? path.with(1, places[path[1]] ?? path[1]) : path,
    message: renumber(message),
    help: renumber(help),
  }));
}
