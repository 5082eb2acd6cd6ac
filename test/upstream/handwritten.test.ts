import path from 'node:path';
import fs from 'fs-extra';
import { describe, expect, onTestFinished, test } from 'vitest';
import { productsWith } from '../../lib/tree.js';
import { add, DEVICES, remove } from '../devices.js';
import { need, run, scratch } from '../helpers.js';
import { checkouts, findHcGen, LoaderTree } from './checkout.js';

const ENTRIES = ['khdf/hdf.hcs', 'khdf/hdf_test/hdf.hcs', 'uhdf/hdf.hcs', 'hdf.hcs'];
// Upstream's own ports have these already, and a port has only one.
const TAKEN = ['camera', 'wlan', 'touch'];
const NAMED = /\/(rk3568|dayu210|yangfan)$/;

/** A tree with a copy of one product, which reaches the rest of the checkout through links. */
function treeWith(checkout, product) {
  const root = scratch();
  for (const name of fs.readdirSync(checkout))
    if (name !== 'vendor') fs.symlinkSync(`${checkout}/${name}`, `${root}/${name}`);
  fs.copySync(`${checkout}/${product}`, `${root}/${product}`);
  return root;
}

function firstLost(before, after) {
  let at = 0;
  return before.find((line) => (at = after.indexOf(line, at) + 1) === 0);
}

describe.for(checkouts())('OpenHarmony $release', ({ root: checkout, release }) => {
  const products = productsWith(checkout, 'hdf_config').filter(
    (product) => !fs.readFileSync(`${checkout}/${product}/config.json`, 'utf8').includes('liteos_m'),
  );

  test.for(products)(
    '%s takes every kind that it can, keeps its nodes, and is restored',
    { timeout: 600_000 },
    async (product, context) => {
      const hcGen = findHcGen(checkout) ?? context.skip('hc-gen is neither built in the checkout nor on the PATH');
      const [root, out] = [treeWith(checkout, product), scratch()];
      const decompiled = (entry) => {
        const compiled = run(hcGen, ['-o', `${out}/tree`, `${root}/${product}/hdf_config/${entry}`]);
        if (compiled.status !== 0) return undefined;
        run(hcGen, ['-d', '-o', `${out}/tree`, `${out}/tree.hcb`]);
        return fs.readFileSync(`${out}/tree.d.hcs`, 'latin1').split('\n');
      };
      const trees = ENTRIES.map((entry) => [entry, decompiled(entry)]).filter(([, lines]) => lines);
      if (!trees.some(([entry]) => /^(khdf\/)?hdf\.hcs$/.test(entry)))
        context.skip('its HCS does not compile as it is');
      const expectRestored = () =>
        expect(run('diff', ['-r', `${checkout}/${product}`, `${root}/${product}`]).output).toBe('');
      const expectNodesKept = () => {
        for (const [entry, lines] of trees) expect(firstLost(lines, decompiled(entry)), entry).toBeUndefined();
      };

      const taken = [];
      for (const device of DEVICES) {
        const { status } = await add(`${root}/${product}`, device);
        if (status === 0) {
          expectNodesKept();
          taken.push(device);
          expect(await remove(`${root}/${product}`, device.name)).toMatchObject({ status: 0 });
        } else expect(status).toBe(2);
        expectRestored();
      }
      const kinds = taken.map(({ kind }) => kind);
      expect(kinds).toContain('driver');
      if (NAMED.test(product))
        expect(kinds).toEqual(DEVICES.map(({ kind }) => kind).filter((kind) => !TAKEN.includes(kind)));

      for (const device of taken) expect(await add(`${root}/${product}`, device)).toMatchObject({ status: 0 });
      expectNodesKept();
      for (const { name } of taken) expect(await remove(`${root}/${product}`, name)).toMatchObject({ status: 0 });
      expectRestored();
    },
  );

  test("the loader takes the parts that are added to rk3568, and the build's check takes their targets", async (context) => {
    need(context, 'python3');
    const [product, board] = ['vendor/hihope/rk3568', 'device/board/hihope/rk3568'];
    if (![product, board, 'productdefine/common'].every((each) => fs.existsSync(`${checkout}/${each}`)))
      context.skip('rk3568 or productdefine/common is not checked out');
    const tree = new LoaderTree(checkout);
    const { root } = tree;
    onTestFinished(() => fs.removeSync(root));
    for (const each of [product, `${board}/ohos.build`]) fs.copySync(`${checkout}/${each}`, `${root}/${each}`);
    for (const device of DEVICES.filter(({ kind }) => !TAKEN.includes(kind)))
      expect(await add(`${root}/${product}`, device)).toMatchObject({ status: 0 });
    tree.standInFor(product, { isUpstreams: true });
    const { status, output } = tree.load('rk3568');
    expect(status, output).toBe(0);

    const cwd = `${root}/out/rk3568`;
    const builds = fs
      .readdirSync(`${root}/${product}/board`, { recursive: true })
      .filter((file) => file.endsWith('BUILD.gn'));
    const parts = builds.flatMap((file) => {
      const text = fs.readFileSync(`${root}/${product}/board/${file}`, 'utf8');
      const [part, subsystem] = ['part', 'subsystem'].map(
        (key) => new RegExp(`${key}_name =\\s+"(.+)"`).exec(text)?.[1],
      );
      const kits = [...text.matchAll(/external_deps = \[([^\]]*)/g)].flatMap(([, list]) => list.match(/\w+:[\w.]+/g));
      if (!part) return [];
      const args = [
        ...['--part-name', part, '--subsystem-name', subsystem, '--output', 'checked', '--depfile', 'gen/checked.d'],
        ...['--target-path', `//${product}/board/${path.dirname(file)}:target`],
        ...['--compile-standard-allow-file', `${root}/out/preloader/rk3568/compile_standard_whitelist.json`],
        ...(release === '4.1' ? [] : ['--source-root-dir', root]),
        ...(kits.length > 0 ? ['--external-deps', ...kits] : []),
      ];
      const checked = run('python3', [`${root}/build/templates/common/check_build_target.py`, ...args], { cwd });
      expect(checked.status, checked.output).toBe(0);
      expect(fs.readFileSync(`${cwd}/build_configs/required_parts_targets.json`, 'utf8')).toContain(`/${part}:${part}`);
      return [part];
    });
    expect(parts).toContain('product_rk3568_led_ctl');
  });
});
