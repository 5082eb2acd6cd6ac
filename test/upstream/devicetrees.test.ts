import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { importFile } from '../../generators/board/import/command.js';
import { CHIPS } from '../../generators/sensor/chips.js';
import { KINDS } from '../../generators/kinds.js';
import { mistakesIn, need, planText, run } from '../helpers.js';

const kernelFor = (context) => process.env.LINUX_ROOT ?? context.skip('LINUX_ROOT names no Linux source tree');
const symbolsOf = (kernel) =>
  new Set(
    run('grep', ['-rhoP', '--include=Kconfig*', '^(menu)?config\\s+\\K\\w+', 'drivers'], { cwd: kernel }).stdout.split(
      '\n',
    ),
  );

test.for(['arm64', 'arm', 'riscv'])(
  'every %s board imports, generates and passes the check, or cannot run the system',
  { timeout: 3_600_000 },
  async (arch, context) => {
    const kernel = kernelFor(context);
    for (const tool of ['cpp', 'dtc']) need(context, tool);
    const folder = `${kernel}/arch/${arch}/boot/dts`;
    const symbols = symbolsOf(kernel);
    const counts = {};
    const count = (name) => (counts[name] = (counts[name] ?? 0) + 1);
    for (const file of fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.dts'))) {
      // The runner must hear from a long test now and then.
      await new Promise(setImmediate);
      count('sources');
      let board;
      try {
        board = importFile(`${folder}/${file}`);
      } catch (error) {
        const reason = /an overlay|older than ARMv7|no MMU/.exec(error.message)?.[0];
        expect(reason, `${file}: ${error.stack}`).toBeDefined();
        count(`refused: ${reason}`);
        continue;
      }
      count('imported');
      expect(mistakesIn(planText(board.text)), file).toEqual([]);
      for (const { kind, omitted, facts } of board.draft.devices) {
        count(omitted === undefined ? kind : `${kind}, commented out`);
        const named = facts.flatMap(({ key, value = [] }) => (['symbols', 'replaces'].includes(key) ? value : []));
        expect(
          named.filter((symbol) => !symbols.has(symbol)),
          file,
        ).toEqual([]);
      }
    }
    const order = ['sources', 'imported', 'refused', ...KINDS.map(({ name }) => name)];
    const rank = (name) => order.findIndex((each) => name.startsWith(each));
    const lines = Object.entries(counts).sort(([a], [b]) => rank(a) - rank(b) || (a < b ? -1 : 1));
    await context.annotate(lines.map(([name, number]) => `${name}: ${number}`).join('; '));
    expect(counts.imported).toBeGreaterThan(0);
  },
);

test("the symbols of the sensors' Linux drivers exist", (context) => {
  const symbols = symbolsOf(kernelFor(context));
  expect(CHIPS.flatMap(([, , symbol]) => (symbol && !symbols.has(symbol) ? [symbol] : []))).toEqual([]);
});

test("rk3568-evb1-v10 has the bus and pins of upstream's hand-written touch configuration", (context) => {
  const { text } = importFile(`${kernelFor(context)}/arch/arm64/boot/dts/rockchip/rk3568-evb1-v10.dts`);
  const { content } = planText(text).files.find(({ path }) => path.endsWith('input_config.hcs'));
  for (const line of ['busNum = 1;', 'deviceAddr = 0x14;', 'rstGpio = 14;', 'intGpio = 13;'])
    expect(content).toContain(line);
});
