import type { Contribution, PortContext } from '../../lib/contribution.js';
import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { isUpstreamService } from '../../lib/names.js';
import { largestSize } from './messages.js';
import { reservation, serviceOf, spell } from './names.js';
import type { Driver, Field } from './settings.js';
import { serviceMember } from './uses.js';

// A listener's buffer stops growing at 20 KiB.
const LARGEST_MESSAGE = 16384;

// Each bus of platform_host has started below this.
const AFTER_BUSES = 100;

/** What is wrong or doubtful in one driver, apart from its values and the drivers that it uses. */
export function review(driver: Driver, port: PortContext, path: KeyPath): Contribution {
  const within = (problems: KeyProblem[]) => problems.map((each) => ({ ...each, path: [...path, ...each.path] }));
  return {
    problems: within([...publishing(driver), ...settingProblems(driver), ...protocolProblems(driver)]),
    warnings: within(doubts(driver, port)),
  };
}

const when = (isSo: boolean, path: KeyPath, message: string, help: string): KeyProblem[] =>
  isSo ? [{ path, message, help }] : [];

function publishing(driver: Driver): KeyProblem[] {
  const { policy } = driver;
  const needs = (least: number, isGiven: boolean, key: string, consequence: string) =>
    when(
      isGiven && policy < least,
      [key],
      `with policy ${policy}, ${consequence}`,
      `Set policy to ${least === 1 ? '1 or 2' : '2'}, or remove this.`,
    );
  return [
    ...needs(1, driver.service !== undefined, 'service', 'there is no service to name'),
    ...needs(1, driver.commands.length > 0, 'commands', 'there is no service to send a command to'),
    ...needs(1, driver.preload === 2, 'preload', 'there is no service to request the driver by'),
    ...needs(2, driver.events.length > 0, 'events', 'no program can listen, and events go to programs only'),
    ...needs(2, driver.permission !== undefined, 'permission', 'there is no device file'),
    ...when(
      policy > 0 && isUpstreamService(serviceOf(driver)),
      ['service'],
      `the service ${serviceOf(driver)} is named like one of OpenHarmony's own`,
      'Set service to another name.',
    ),
  ];
}

function doubts({ permission, policy, preload, host, priority, settings }: Driver, port: PortContext): KeyProblem[] {
  return [
    ...when(
      permission !== undefined && port.system === 'standard',
      ['permission'],
      'Linux ignores it, and only root can open the device file',
      "To let others in, add a chown or chmod of the file to the board's init cfg.",
    ),
    ...when(
      preload === 1,
      ['preload'],
      'the driver loads at boot, as with 0: nothing in OpenHarmony switches the quick start on',
      'Use 2 to load it on request. For 1, your own code must call DeviceManagerSetQuickLoad and DeviceManagerStartStep2.',
    ),
    ...when(
      preload === 2 && policy === 1,
      ['preload'],
      'nothing in this port requests the driver: getting or subscribing to its service does not load it',
      'Call DevSvcManagerClntSubscribeService in a driver of your own, or set policy to 2 and run the client.',
    ),
    ...when(
      host === 'platform_host' &&
        priority < AFTER_BUSES &&
        preload !== 2 &&
        settings.some(({ type }) => type === 'gpio'),
      ['priority'],
      'the driver may start before the GPIO controller of its pins',
      `Use ${AFTER_BUSES} or more, or another host.`,
    ),
  ];
}

/** Names that cannot be members of one struct. `taken` are its other members, with what each is for. */
function memberProblems(
  entries: readonly { name: string; isList: boolean }[],
  path: KeyPath,
  taken: (readonly [member: string, reason: string])[] = [],
): KeyProblem[] {
  const counts = entries
    .filter(({ isList }) => isList)
    .map(({ name }) => [`${spell(name).member}Count`, `the length of the list ${name}`] as const);
  const reasons = new Map([...taken, ...counts]);
  return entries.flatMap(({ name }, index) => {
    const { member } = spell(name);
    const reason = reservation(member) ?? reasons.get(member);
    const help = `Use another name, such as ${member}Value.`;
    return reason ? [{ path: [...path, index, 'name'], message: `${member} is ${reason}`, help }] : [];
  });
}

function settingProblems({ settings, uses }: Driver): KeyProblem[] {
  const entries = settings.map(({ name, values }) => ({ name, isList: values !== undefined }));
  const services = uses.map((other) => [serviceMember(other), `the name of the service of ${other}`] as const);
  return [
    ...memberProblems(entries, ['settings'], [['root', 'a keyword of HCS'], ...services]),
    // On the entry and not on a key, so that the interview can pass one question to reach the other.
    ...settings.flatMap(({ name, value, values }, index) =>
      when(
        (value === undefined) === (values === undefined),
        ['settings', index],
        `${name} has ${values ? 'both value and values' : 'no value'}`,
        'Give either value, or values for a list.',
      ),
    ),
  ];
}

function messageProblems(fields: readonly Field[], path: KeyPath): KeyProblem[] {
  const entries = fields.map(({ name, type, maxLength }) => ({
    name,
    isList: type !== 'string' && maxLength !== undefined,
  }));
  const size = largestSize(fields);
  return [
    ...memberProblems(entries, path),
    ...fields.flatMap(({ type, maxLength }, index) =>
      when(
        type === 'bool' && maxLength !== undefined,
        [...path, index, 'maxLength'],
        'a bool cannot be a list',
        'Remove this, or use uint8.',
      ),
    ),
    ...when(
      size > LARGEST_MESSAGE,
      path,
      `these take up to ${size} bytes, and a message holds ${LARGEST_MESSAGE}`,
      'Lower a maxLength.',
    ),
  ];
}

function protocolProblems({ commands, events }: Driver): KeyProblem[] {
  return [
    ...commands.flatMap(({ name, inputs, outputs }, index) => {
      const { title } = spell(name);
      // A method is a member too. Macros in capitals are too many to list.
      const reason = /[a-z]/.test(title) ? reservation(title) : 'all capitals, as a macro is';
      return [
        ...when(
          reason !== undefined,
          ['commands', index, 'name'],
          `its method ${title} is ${reason ?? ''}`,
          `Use another name, such as run-${name}.`,
        ),
        ...messageProblems(inputs, ['commands', index, 'inputs']),
        ...messageProblems(outputs, ['commands', index, 'outputs']),
      ];
    }),
    ...events.flatMap(({ fields }, index) => messageProblems(fields, ['events', index, 'fields'])),
  ];
}
