import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { hex } from '../../lib/names.js';
import { type Card, maskFor, switchesOf, writes } from './settings.js';

// PATHPLAN_COUNT. User mode does not check it.
const MOST_IN_PATHS = 32;

/** What is wrong with one card, by paths from it. Upstream reports few of these, and those only at boot. */
export function cardProblems(card: Card): KeyProblem[] {
  const idle = { path: ['playback'], message: 'the card neither plays nor records', help: 'Set playback or capture.' };
  return [
    ...(card.playback || card.capture ? [] : [idle]),
    ...registerProblems(card),
    ...controlProblems(card),
    ...routeProblems(card),
    ...pathProblems(card),
  ];
}

/** A register that the card names, with the highest value that it must hold. */
interface Use {
  path: KeyPath;
  register: number | undefined;
  highest: number;
}

function registerUses({ reset, init, controls, sapm }: Card): Use[] {
  const bit = (path: KeyPath, { register, shift }: { register?: number; shift: number }) => ({
    path,
    register,
    highest: 2 ** shift,
  });
  return [
    ...Object.entries({ reset, init }).flatMap(([key, sequence]) =>
      writes(sequence).map(({ register, value }, index) => ({ path: [key, index], register, highest: value })),
    ),
    ...controls.flatMap((control, index) =>
      (['register', 'rightRegister'] as const).map((key) => ({
        path: ['controls', index, key],
        register: control[key],
        highest: maskFor(control.max) * 2 ** control.shift,
      })),
    ),
    ...sapm.components.map((component, index) => bit(['sapm', 'components', index, 'register'], component)),
    ...sapm.routes.flatMap((route, index) =>
      route.switch ? [bit(['sapm', 'routes', index, 'switch', 'register'], route.switch)] : [],
    ),
  ].filter(({ register }) => register !== undefined);
}

function registerProblems(card: Card): KeyProblem[] {
  const uses = registerUses(card);
  if (!card.i2c) {
    const help = 'Give the card its i2c bus and address.';
    return uses.slice(0, 1).map(({ path }) => ({ path, message: 'the codec has no bus for its registers', help }));
  }
  const { registerBytes, valueBytes } = card.i2c;
  return uses.flatMap(({ path, register = 0, highest }) => {
    const tooWide = (what: string, key: string, bytes: number) => ({
      path,
      message: `${what} does not fit in ${bytes * 8} bits`,
      help: `Correct it${bytes === 1 ? `, or set i2c.${key} to 2` : ''}.`,
    });
    if (register >= 256 ** registerBytes)
      return [tooWide(`the address ${hex(register)}`, 'registerBytes', registerBytes)];
    if (highest >= 256 ** valueBytes) return [tooWide(`the value or field ${hex(highest)}`, 'valueBytes', valueBytes)];
    return [];
  });
}

function controlProblems({ controls }: Card): KeyProblem[] {
  return controls.flatMap(({ min, max, invert }, index) => {
    const path = ['controls', index, 'min'];
    if (min >= max) return [{ path, message: 'is not below max', help: 'Lower min, or raise max.' }];
    // Upstream tests the register against min before it inverts, so it could not read back what it wrote.
    if (min > 0 && invert) return [{ path, message: 'an inverted control must start at 0', help: 'Remove min.' }];
    return [];
  });
}

function routeProblems(card: Card): KeyProblem[] {
  const { components, routes } = card.sapm;
  const typeOf = (name: string) => components.find((component) => component.name === name)?.type;
  const problems: KeyProblem[] = [];
  for (const [index, route] of routes.entries()) {
    const add = (key: string, message: string, help: string) =>
      problems.push({ path: ['sapm', 'routes', index, key], message, help });
    const earlier = routes.slice(0, index);
    for (const end of ['from', 'to'] as const) {
      if (!typeOf(route[end])) add(end, `the card has no component "${route[end]}"`, 'Add it to sapm.components.');
    }
    // Upstream follows routes by recursion, and would overflow the kernel's stack.
    if (reachable(earlier, route.to).has(route.from))
      add('to', 'this route closes a loop', 'Remove one of its routes.');
    if (!route.switch) continue;
    const { name } = route.switch;
    if ((typeOf(route.to) ?? 'mixer') !== 'mixer')
      add('switch', `"${route.to}" is not a mixer, so upstream would ignore the switch`, 'Set its type to mixer.');
    else if (earlier.some((other) => other.switch?.name === name))
      add('switch', `another route has the switch "${name}"`, 'Give each switch its own name.');
  }
  for (const [index, { name, type }] of components.entries()) {
    if (type !== 'mixer' || switchesOf(card).some(({ to }) => to === name)) continue;
    problems.push({
      path: ['sapm', 'components', index, 'type'],
      message: 'a mixer without a switch stops the card from starting',
      help: 'Give a route to it a switch, or set its type to pga.',
    });
  }
  return problems;
}

function reachable(routes: Card['sapm']['routes'], start: string): Set<string> {
  const found = new Set([start]);
  for (const name of found) for (const { from, to } of routes) if (from === name) found.add(to);
  return found;
}

function pathProblems(card: Card): KeyProblem[] {
  const known: string[] = [...card.controls, ...switchesOf(card)].map(({ name }) => name);
  const problems: KeyProblem[] = [];
  const add = (path: KeyPath, message: string, help: string) => problems.push({ path, message, help });
  if (card.amplifier && !card.playback) add(['amplifier'], 'the card does not play', 'Set playback, or remove this.');
  for (const [direction, first, second] of [
    ['playback', 'speaker', 'headphones'],
    ['capture', 'mic', 'headsetMic'],
  ] as const) {
    const entries = [first, second].flatMap((key) =>
      card.paths[key].map((name, index) => ({ key, name, path: ['paths', key, index] })),
    );
    for (const { key, name, path } of entries) {
      if (!card[direction]) add(path, `${direction} is off`, `Set ${direction}, or remove this path.`);
      else if (!known.includes(name))
        add(path, `the card has no control or switch "${name}"`, 'Add it to controls, or to one of sapm.routes.');
      else if (key === second && card.paths[first].includes(name))
        add(
          path,
          `choosing ${first} would switch "${name}" on and then off`,
          'Take it out of both, and set it in init.',
        );
    }
    // One place is kept for the amplifier.
    if (entries.length >= MOST_IN_PATHS)
      add(['paths', second], `${first} and ${second} have too many entries`, `Keep them below ${MOST_IN_PATHS}.`);
  }
  return problems;
}
