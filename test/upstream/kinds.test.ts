import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { COMPONENT_NAMES, COMPONENT_TYPES, CONTROL_NAMES, RATES, SWITCH_NAMES } from '../../generators/audio/names.js';
import { OP_TABLES } from '../../generators/wlan/ops.js';
import { planPreset, read, run } from '../helpers.js';
import { bundlesOf, checkouts } from './checkout.js';

describe.for(checkouts())('OpenHarmony $release', ({ root, release }) => {
  const plans = ['showcase', 'yangfan'].map((preset) => planPreset(preset, `release=${release}`));
  const files = plans.flatMap((plan) => plan.files);
  const source = (context, file) =>
    fs.existsSync(`${root}/${file}`)
      ? read(root, file).replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, '')
      : context.skip(`${file} is not checked out`);

  test("audio's names, types and rates stand where upstream has them", (context) => {
    const model = 'drivers/hdf_core/framework/model/audio';
    const base = source(context, `${model}/common/src/audio_codec_base.c`);
    const table = (name) => JSON.parse(`[${new RegExp(`${name}\\[\\w+\\] = \\{(.*?),?\\s*\\};`, 's').exec(base)[1]}]`);
    expect(CONTROL_NAMES).toEqual(table('g_audioCodecControlsList'));
    expect(COMPONENT_NAMES).toEqual(table('g_audioSapmCompNameList'));
    expect(SWITCH_NAMES).toEqual(table('g_audioSapmCfgNameList'));

    const sapm = /enum AudioSapmType \{(.*?)\}/s.exec(source(context, `${model}/sapm/include/audio_sapm.h`))[1];
    const types = sapm.match(/(?<=AUDIO_SAPM_)\w+/g).map((name) => name.toLowerCase());
    const spelt = { driver: 'out_drv', headphone: 'hp', speaker: 'spk' };
    for (const [name, value] of Object.entries(COMPONENT_TYPES)) expect(types[value]).toBe(spelt[name] ?? name);

    const header = source(context, 'drivers/peripheral/audio/interfaces/include/audio_types.h');
    const masks = [...header.matchAll(/RATE_MASK_(\d+) += (0x\w+)u/g)].map(([, rate, bit]) => [+rate, +bit]);
    expect(RATES.map((rate, bit) => [rate, 2 ** bit])).toEqual(masks);
  });

  test("WLAN's op tables have every member", (context) => {
    const header = source(context, 'drivers/hdf_core/framework/include/wifi/wifi_mac80211_ops.h');
    for (const { type, written, ops } of OP_TABLES) {
      const members = new RegExp(`struct ${type} \\{(.*?)\\};`, 's').exec(header)[1].match(/(?<=\(\*)\w+/g);
      expect([...written, ...ops.map(([name]) => name)].sort()).toEqual(members.sort());
    }
  });

  test("each kernel driver's include folders and HDF symbols exist", (context) => {
    const core = `${root}/drivers/hdf_core`;
    if (!fs.existsSync(core)) context.skip('drivers/hdf_core is not checked out');
    const linked = { framework: 'framework', inner_api: 'interfaces/inner_api', khdf: 'adapter/khdf/linux' };
    const folders = files.flatMap(({ path, content }) =>
      path.endsWith('Makefile') ? [...content.matchAll(/^\t(framework|inner_api|khdf)(\/[\w/]+)/gm)] : [],
    );
    expect(folders).not.toEqual([]);
    expect(folders.filter(([, top, rest]) => !fs.existsSync(`${core}/${linked[top]}${rest}`)).map(String)).toEqual([]);

    const all = files.map(({ content }) => content).join('\n');
    const theirs = run('grep', ['-rh', '--include=Kconfig', '^ *\\(menu\\)\\?config ', linked.khdf], {
      cwd: core,
    }).stdout;
    const defined = `${theirs}${all}`.match(/(?<=^ *(?:menu)?config )\w+/gm);
    expect(defined).toEqual(expect.arrayContaining(all.match(/(?<=^CONFIG_)DRIVERS_HDF\w*/gm)));
  });

  test('each user-mode node names a library that upstream or the port builds', (context) => {
    const peripheral = `${root}/drivers/peripheral`;
    if (!fs.existsSync(peripheral)) context.skip('drivers/peripheral is not checked out');
    const built = run('grep', ['-rhoP', '--include=BUILD.gn', 'ohos_shared_library\\("(lib)?\\K[\\w.]+', peripheral]);
    const named = files.flatMap(({ content }) => content.match(/(?<=moduleName = "lib).+(?=\.z\.so")/g) ?? []);
    expect(named).toContain('audio_primary_driver');
    const own = files.flatMap(({ content }) => content.match(/(?<=ohos_shared_library\("lib)[\w.]+/g) ?? []);
    expect([...built.stdout.split('\n'), ...own]).toEqual(expect.arrayContaining(named));
  });

  test('each external dependency is an inner kit, and is declared by the part that uses it', async (context) => {
    const kits = new Map(
      bundlesOf(root).map(({ component: { name, build } }) => [
        name,
        (build?.inner_kits ?? build?.inner_api ?? []).map((kit) => kit.name.split(':').at(-1)),
      ]),
    );
    const uses = new Map(
      files
        .filter(({ path }) => path.endsWith('bundle.json'))
        .map(({ content }) => JSON.parse(content).component)
        .map(({ name, deps }) => [name, deps.components]),
    );
    const absent = new Set();
    const targets = files.flatMap(({ path, content }) => (/\.gni?$/.test(path) ? content.split(/^\}$/m) : []));
    const entries = targets.flatMap((target) =>
      [...target.matchAll(/external_deps \+?=\s*\[(.*?)\]/gs)].flatMap(([, list]) =>
        [...list.matchAll(/"(\w+):([\w.]+)"/g)].map(([, name, kit]) => [name, kit, target]),
      ),
    );
    expect(entries).not.toEqual([]);
    for (const [name, kit, target] of entries) {
      expect(uses.get(/part_name =\s*"(.+)"/.exec(target)[1]), target).toContain(name);
      if (kits.has(name)) expect(kits.get(name), name).toContain(kit);
      else absent.add(name);
    }
    if (absent.size > 0)
      await context.annotate(`not checked, for lack of their repositories: ${[...absent].join(', ')}`);
  });
});
