import fs from 'fs-extra';
import { afterAll, describe, expect, test } from 'vitest';
import { write } from '../../lib/writer.js';
import { need, planPreset, PRESETS, put, read, run, smallShowcase, written } from '../helpers.js';
import { checkouts, findGn, findHcGen, LoaderTree } from './checkout.js';

// Under names that are in no preset, since upstream's whitelists exempt some real boards from the naming rules.
const renamed = (id) => [
  `product={ vendor: lark, name: kiosk-${id} }`,
  `board={ vendor: 9wren, name: w_${id} }`,
  `soc.name=q-${id}`,
];
const keepingProduct = (id) => ['product.vendor=lark', `product.name=kiosk-${id}`, ...renamed(id).slice(1)];

const PORTS = [
  ...PRESETS.filter((preset) => planPreset(preset).system === 'standard').map((preset, index) => [
    preset,
    preset,
    keepingProduct(index),
  ]),
  [
    'arm without a ramdisk or SELinux',
    'minimal',
    [...renamed('arm'), 'cpu.arch=arm', 'boot.ramdisk=false', 'product.selinux=false'],
  ],
  [
    'riscv64 on the base list, without GPIO',
    'minimal',
    [...renamed('rv'), 'cpu.arch=riscv64', 'product.inherit=standard_system', 'buses.gpio=false'],
  ],
];

describe.for(checkouts())('OpenHarmony $release', ({ root: checkout, release }) => {
  const planFor = (preset, set = []) => planPreset(preset, `release=${release}`, ...set);

  // One tree for all ports, as in real life.
  let tree;
  afterAll(() => tree && fs.removeSync(tree.root));
  function loaderTree(context) {
    need(context, 'python3');
    if (!findGn(checkout)) context.skip('gn is neither in prebuilts nor on the PATH');
    if (!fs.existsSync(`${checkout}/productdefine/common`)) context.skip('productdefine/common is not checked out');
    return (tree ??= new LoaderTree(checkout));
  }

  describe.for(PORTS)('%s', ([, preset, set]) => {
    test('the preloader and the loader accept it, with all three parts', async (context) => {
      const { root } = loaderTree(context);
      const plan = planFor(preset, set);
      expect(write(plan, root).written).toBe(true);
      const unchecked = tree.standInFor(plan.folders.product);
      if (unchecked.length > 0)
        await context.annotate(`not checked, for lack of their repositories: ${unchecked.join(', ')}`);

      const [product, board, soc] = Object.values(plan.folders).map((folder) => folder.split('/').at(-1));
      const { status, output } = tree.load(product);
      expect(status, output).toBe(0);
      expect(output).not.toMatch(new RegExp(`warning.*(_${product}|_${board}|_${soc})\\b`, 'i'));
      const targets = read(root, `out/${board}/build_configs/required_parts_targets.json`);
      for (const part of [`product_${product}`, `device_${board}`, `soc_${soc}`])
        expect(targets).toContain(`/${part}/${part}:${part}`);
    });

    test('hc-gen compiles both trees, and prints nothing', (context) => {
      const hcGen = findHcGen(checkout) ?? context.skip('hc-gen is neither built in the checkout nor on the PATH');
      const plan = planFor(preset, set);
      const cwd = `${written(plan)}/${plan.folders.product}/hdf_config`;
      const compile = (...args) => expect(run(hcGen, args, { cwd })).toMatchObject({ status: 0, output: '' });

      compile('-b', '-i', '-a', '-o', 'hex', 'khdf/hdf.hcs');
      for (const mode of ['khdf', 'uhdf']) {
        compile('-o', mode, `${mode}/hdf.hcs`);
        compile('-d', '-o', mode, `${mode}.hcb`);
        // hc-gen can drop part of a file without a word, so look for each node in what it compiled.
        const compiled = read(cwd, `${mode}.d.hcs`);
        // The camera's files are trees of their own.
        const sources = plan.files.filter(
          ({ path }) => path.includes(`/${mode}/`) && path.endsWith('.hcs') && !path.includes('/uhdf/camera/'),
        );
        const names = sources.flatMap(({ content }) => content.match(/(module|moduleName|match_attr) = ".+";/g) ?? []);
        for (const name of names) expect(compiled).toContain(name);
        for (const [, match] of compiled.matchAll(/deviceMatchAttr = (".+");/g))
          expect(compiled).toContain(`match_attr = ${match};`);
      }

      const hosts = [...read(cwd, 'uhdf/device_info.hcs').matchAll(/hostName = "(.+)"/g)].map(([, name]) => name);
      compile('-s', '-o', 'hosts.cfg', 'uhdf/hdf.hcs');
      expect(JSON.parse(read(cwd, 'hosts.cfg')).services.map(({ name }) => name)).toEqual(hosts);
    });
  });

  test('the loader, as it is run here, refuses a board part that is named as rk3568 names its own', (context) => {
    const { root } = loaderTree(context);
    const plan = planFor('minimal', renamed('bad'));
    write(plan, root);
    tree.standInFor(plan.folders.product);
    const bundle = `${plan.folders.board}/bundle.json`;
    put(root, { [bundle]: read(root, bundle).replaceAll('device_w_bad', 'wren_products') });
    expect(tree.load('kiosk-bad')).toMatchObject({
      status: expect.toSatisfy(Boolean),
      output: expect.stringContaining('subsystem name config incorrect'),
    });
  });

  test("each host's user and groups exist", (context) => {
    const etc = `${checkout}/base/startup/init/services/etc`;
    if (!fs.existsSync(etc)) context.skip('base/startup/init is not checked out');
    const hcs = planFor('showcase').files.find(({ path }) => path.endsWith('uhdf/device_info.hcs')).content;
    const hosts = hcs.split(':: host').slice(1);
    const users = hosts.map((host) => (/uid = "(.+)"/.exec(host) ?? /hostName = "(.+)"/.exec(host))[1]);
    const groups = hosts.flatMap((host) => /gid = (.*)/.exec(host)?.[1].match(/\w+/g) ?? []);
    const isNumber = (account) => /^\d+$/.test(account);
    expect(users.filter(isNumber)).not.toEqual([]);
    for (const [file, wanted] of [
      ['passwd', users],
      ['group', [...users, ...groups]],
    ]) {
      const lines = read(etc, file);
      expect(lines.match(/^\w+/gm)).toEqual(expect.arrayContaining(wanted.filter((each) => !isNumber(each))));
      // A new host runs under a number, which must be nobody else's.
      expect(wanted.filter((each) => isNumber(each) && lines.includes(`:${each}:`))).toEqual([]);
    }
  });

  test.for([
    ['standard', () => planFor('showcase'), []],
    ['small', () => smallShowcase(`release=${release}`), ['-std=c99']],
  ])("a %s system's clients compile against the real headers", ([, planIt, flags], context) => {
    const api = `${checkout}/drivers/hdf_core/interfaces/inner_api`;
    if (!fs.existsSync(api)) context.skip('drivers/hdf_core is not checked out');
    const plan = planIt();
    const root = written(plan);
    const includes = ['..', ...['core', 'utils', 'osal/shared', 'osal/uhdf'].map((folder) => `${api}/${folder}`)];
    const clients = plan.files.flatMap(({ path }) => [...path.matchAll(/^(.*\/client)\/(.*\.c)$/g)]);
    expect(clients).not.toEqual([]);
    for (const [, folder, file] of clients) {
      const defines = read(root, `${folder}/BUILD.gn`).match(/(?<=defines = \[ ")\w+/g) ?? [];
      const args = [...flags, ...defines.map((each) => `-D${each}`), ...includes.map((each) => `-I${each}`), file];
      const result = run(need(context, 'gcc'), ['-c', '-O2', '-Wall', '-Wextra', '-Werror', ...args], {
        cwd: `${root}/${folder}`,
      });
      expect(result).toMatchObject({ status: 0, output: '' });
    }
  });
});
