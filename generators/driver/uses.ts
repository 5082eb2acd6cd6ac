import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { snake } from '../../lib/names.js';
import { spell } from './names.js';
import type { Driver } from './settings.js';

/** The setting that holds the service name of a driver that is used. It differs between products. */
export function serviceMember(device: string): string {
  return spell(`${device}_service`).member;
}

const find = (name: string, drivers: readonly Driver[]) => drivers.find((each) => snake(each.name) === snake(name));

/** The drivers that one uses, as far as they exist. */
export function usedBy({ uses }: Driver, drivers: readonly Driver[]): Driver[] {
  return uses.flatMap((name) => find(name, drivers) ?? []);
}

function leadsTo(start: Driver, goal: Driver, drivers: readonly Driver[]): boolean {
  const reached = new Set([start]);
  for (const each of reached) for (const next of usedBy(each, drivers)) reached.add(next);
  return reached.has(goal);
}

// Another host's service is found only if it is there already. Of the hosts' order, only the first is certain.
function isFound(used: Driver, user: Driver): boolean {
  return used.host === user.host || (used.preload === 0 && (user.preload === 2 || used.host === 'platform_host'));
}

/** Why a driver could not reach those that it uses. */
export function useProblems(driver: Driver, drivers: readonly Driver[], path: KeyPath): KeyProblem[] {
  return driver.uses.flatMap((name, index) => {
    const problem = (message: string, help: string) => [{ path: [...path, 'uses', index], message, help }];
    const used = find(name, drivers);
    if (!used) {
      const others = drivers.filter((each) => each !== driver).map((each) => each.name);
      const help = others.length > 0 ? `Add it, or use one of: ${others.join(', ')}.` : 'Add it first.';
      return problem(`no device of kind driver is named ${name}`, help);
    }
    if (used === driver) return problem('a driver cannot use itself', 'Remove this.');
    if (leadsTo(used, driver, drivers))
      return problem(`${name} uses ${driver.name} in turn, so each could wait for the other's lock`, 'Remove one use.');
    if (used.policy === 0) return problem(`${name} publishes no service`, 'Set its policy to 1 or 2.');
    if (isFound(used, driver)) return [];
    return problem(
      `${name} is in ${used.host}, and HDF tells a subscriber only of the services in its own host`,
      `Put both in one host. Or load ${name} at boot and ${driver.name} on request.`,
    );
  });
}
