import type { Step } from '../../lib/checklist.js';
import { type Contribution, defineKind, type PortContext } from '../../lib/contribution.js';
import type { KeyPath } from '../../lib/errors.js';
import { hex, snake, upper } from '../../lib/names.js';
import { platformSymbol } from '../../lib/platform.js';
import { DESCRIPTION } from '../../lib/tree.js';
import { type Check, CHECKS, checksOf, type Wire } from './checks.js';
import { problemsOf, warningsOf } from './problems.js';
import { MAX_BYTES, type Selftest, settings } from './settings.js';

const MODULE = 'BOARD_SELFTEST';
const SYMBOL = `DRIVERS_HDF_${MODULE}`;
const BUSES = Object.keys(CHECKS).map((name) => ({ name, symbol: `${SYMBOL}_${upper(name)}` }));

export const selftest = defineKind({
  name: 'selftest',
  summary: "A test of the port's buses: a kernel driver that loads on request, and a command that runs it.",
  example: { name: 'buses' },
  settings,

  contribute(device, port, path): Contribution[] {
    const name = snake(device.name);
    const service = `hdf_selftest_${name}`;
    const match = `board_selftest_${name}`;
    const { wires, claims } = wiresOf(device, port, path);
    const checks = checksOf({ ...device, gpio: wires }, port).map(inHcs);
    const { command, build } = port.client('selftest', 'bus_selftest');
    return [
      ...claims,
      ...driver(port, path),
      build,
      port.kernelHcs(`selftest/${name}_config.hcs`, 'selftest/selftest_config.hcs', { name, match, checks }).hcs,
      {
        nodes: [
          {
            host: { mode: 'khdf', name: 'selftest_host', priority: 200 },
            device: name,
            policy: 2,
            priority: 100,
            preload: 2,
            permission: '0600',
            moduleName: MODULE,
            serviceName: service,
            deviceMatchAttr: match,
          },
        ],
        claims: [{ what: `the service ${service}`, path: [...path, 'name'] }],
        steps: [step(device, `${command} ${service}`, port)],
        problems: problemsOf(device, port, path),
        warnings: warningsOf(device, port, path),
      },
    ];
  },
});

// The sources are the same for every product. A symbol for each bus leaves out the calls that would not link.
function driver(port: PortContext, path: KeyPath): Contribution[] {
  const { board } = port;
  const file = (base: string) =>
    board.kernelFile(`drivers/selftest/${base}`, `selftest/${base}`, {
      module: MODULE,
      symbol: SYMBOL,
      buses: BUSES,
      maxBytes: MAX_BYTES,
      guard: (bus: string) => ['CONFIG', 'LOSCFG'].map((prefix) => `defined(${prefix}_${SYMBOL}_${upper(bus)})`),
    });
  const sources = ['selftest_driver.c', ...BUSES.map(({ name }) => `selftest_${name}.c`)];
  const options = BUSES.map(({ name, symbol }) => ({
    symbol,
    prompt: `Test ${upper(name)}, whose HDF interface must be built`,
    isOn: port.buses.some((bus) => bus.name === name),
    links: coreSymbol(name, port),
  }));
  return [
    port.kernelDriver(
      { owner: board, name: 'selftest', symbol: SYMBOL, prompt: 'HDF bus self-test', needs: [], options, sources },
      path,
    ),
    {
      files: [
        ...[...sources, 'selftest.h', 'selftest_commands.h'].map(file),
        board.file('drivers/selftest/client/bus_selftest.c', 'selftest/bus_selftest.c'),
      ],
    },
  ];
}

/** Upstream's symbol that builds a bus's interface. A controller of the port's brings the interface itself. */
function coreSymbol(name: string, { buses }: PortContext): string | undefined {
  const own = buses.filter((bus) => bus.name === name);
  if (!own[0] || own.some(({ isNative }) => isNative)) return undefined;
  return name === 'sdio' ? 'DRIVERS_HDF_STORAGE' : platformSymbol(own[0].name);
}

function wiresOf({ gpio, name }: Selftest, port: PortContext, path: KeyPath) {
  const claims: Contribution[] = [];
  const driven = new Set<number>();
  const wires = gpio.map((entry, index): Wire => {
    const resolve = (key: string, pin: string | number) => {
      const { line, claim } = port.claimPin(pin, [...path, 'gpio', index, key], `self-test \`${name}\`, ${key}`);
      // A pin that is only read may be another device's.
      const isTaken = entry.output !== undefined && !driven.has(line);
      claims.push(isTaken ? claim : { problems: claim.problems });
      if (isTaken) driven.add(line);
      return line;
    };
    const input = resolve('input', entry.input);
    const output = entry.output === undefined ? undefined : resolve('output', entry.output);
    return { input, output, expect: entry.expect };
  });
  return { wires, claims };
}

function inHcs({ label, attributes }: Check): [string, string][] {
  return Object.entries<Check['attributes'][string]>({ label, ...attributes }).flatMap(([key, value]) => {
    if (value === undefined) return [];
    if (Array.isArray(value)) return [[key, bytesInHcs(value)]];
    if (typeof value === 'string') return [[key, `"${value}"`]];
    return [[key, /^address$|Id$/.test(key) ? hex(value) : String(value)]];
  });
}

function bytesInHcs(bytes: number[]): string {
  const cells = bytes.map((byte, index) => `${index > 0 && index % 16 === 0 ? '\n               ' : ''} ${hex(byte)}`);
  return `[${cells.join(',').trimStart()}]`;
}

function step({ name }: Selftest, verify: string, { product }: PortContext): Step {
  return {
    stage: 'buses',
    title: `The bus self-test \`${name}\` passes`,
    file: `${product.path}/${DESCRIPTION}`,
    edit: 'list under it the chips and loop-back wires that the board has, so that fewer checks are skipped',
    verify,
    on: 'board',
    expect: '`PASS` lines, and `0 failed`. A `SKIP` was not tried.',
    failure:
      'A `FAIL` names the call or the value, and `dmesg` has what the controller said. An open fails for a controller that did not start, and -2 is an operation that its driver lacks.',
  };
}
