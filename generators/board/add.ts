import path from 'node:path';
import { override } from '../../lib/description/override.js';
import { shapeAt } from '../../lib/description/shape.js';
import type { Source } from '../../lib/description/source.js';
import { InputError, REQUIRED, suggest } from '../../lib/errors.js';
import { snake } from '../../lib/names.js';
import { KINDS } from '../kinds.js';
import { finish, type Work } from './command.js';
import { cancelled, type ExitStatus } from './exit.js';
import type { Options } from './flags.js';
import { Interview } from './interview.js';
import { watchDescription } from './locate.js';
import { descriptionShape } from './shape.js';
import { type DeviceList, findTarget } from './target.js';
import type { Terminal } from './terminal.js';

/** Adds a device to a port. With somebody to ask and no `--set`, it asks for the settings. */
export async function addDevice(
  terminal: Terminal,
  device: { kind: string; name?: string },
  options: Options,
): Promise<ExitStatus> {
  const { set = [], json } = options;
  const kinds = KINDS.map(({ name }) => name);
  const kind = device.kind.trim().toLowerCase();
  if (!kinds.includes(kind))
    throw new InputError({ message: `unknown kind "${device.kind}"`, help: suggest(kind, kinds) });
  if (set.some((assignment) => /^\s*kind\s*=/.test(assignment)))
    throw new InputError({ message: 'the kind cannot be set', help: 'Run the command for the other kind.' });
  const target = findTarget(options);
  const asks = terminal.interactive && set.length === 0 && !json;
  const given = (list: DeviceList): Source => {
    const message = list.whyNot(kind);
    if (message !== undefined) throw new InputError({ message, help: 'Use another kind, or a standard system.' });
    if (device.name === undefined && !asks)
      throw new InputError({ message: 'the device has no name', help: `Give one: yo hdf:${kind} NAME` });
    const place = ['devices', list.devices.length];
    return set.reduce(
      (source, assignment) => override(source, descriptionShape, assignment, place),
      list.source().with(place, { ...device, kind }, [kind, device.name].join(' ').trim()),
    );
  };
  if (!asks) {
    return edit(terminal, target.root, options, () => {
      const list = target.read();
      try {
        return list.add(given(list));
      } catch (error) {
        throw withSetHints(error, kind, list.devices.length);
      }
    });
  }

  const requireUnchanged = watchDescription(target.file);
  const list = target.read();
  const place = ['devices', list.devices.length];
  const answered = await new Interview(given(list), terminal, list.subject?.(place)).run(
    [place],
    path.resolve(target.root),
  );
  if (!answered) return cancelled(terminal);
  return edit(terminal, target.root, options, () => {
    requireUnchanged();
    return target.read().add(answered);
  });
}

function edit(terminal: Terminal, root: string, options: Options, prepare: () => Work): Promise<ExitStatus> {
  return finish(terminal, root, { ...options, willEdit: true }, prepare);
}

// A key that is missing has no --set of its own to point at.
function withSetHints(error: unknown, kind: string, index: number): unknown {
  if (!(error instanceof InputError)) return error;
  const place = `devices.${index}.`;
  const problems = error.problems.map((problem) => {
    if (!problem.key?.startsWith(place) || problem.message !== REQUIRED) return problem;
    const key = problem.key.slice(place.length);
    const shape = shapeAt(descriptionShape, { devices: [{ kind }] }, ['devices', 0, ...key.split('.')]);
    return { ...problem, help: `${problem.help} Use --set ${key}${shape?.properties ? '.KEY' : ''}=VALUE.` };
  });
  return new InputError(...problems);
}

/** Removes a device that the description lists, or that was added to a hand-written port. */
export function removeDevice(terminal: Terminal, name: string, options: Options): Promise<ExitStatus> {
  const target = findTarget(options);
  return edit(terminal, target.root, options, () => {
    const list = target.read();
    const names = list.devices.map((device) => device.name);
    const index = names.map(snake).indexOf(snake(name));
    if (index >= 0) return removal(list, index);
    const others = names.length > 0 ? suggest(name, names) : 'It has none to remove.';
    throw new InputError(
      target.isHandWritten
        ? {
            message: `no device "${name}" was added to this port`,
            help: `${others} The port's own drivers must be removed by hand.`,
          }
        : { file: target.file, message: `the port has no device "${name}"`, help: others },
    );
  });
}

function removal(list: DeviceList, index: number): Work {
  try {
    return list.remove(index);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Places in the list are those after the removal, and would mislead.
    const rest = list.devices.toSpliced(index, 1);
    const problems = error.problems.map((problem) => {
      const [, place, key = ''] = /^devices\.(\d+)(.*)/.exec(problem.key ?? '') ?? [];
      const other = rest[Number(place)]?.name;
      const message = `without ${list.devices[index]?.name ?? ''}: ${problem.message}`;
      return other === undefined ? problem : { key: other + key, message, help: `Change or remove ${other} first.` };
    });
    throw new InputError(...problems);
  }
}
