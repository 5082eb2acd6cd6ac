import os from 'node:os';
import path from 'node:path';
import fs from 'fs-extra';
import { TOOLS } from '../../generators/hdi/releases.js';
import { RELEASES } from '../../lib/releases.js';
import { releaseOf } from '../../lib/tree.js';
import { findTool, run } from '../helpers.js';

/** The checkouts that OHOS_ROOT lists, separated as PATH is. */
export function checkouts() {
  const roots = (process.env.OHOS_ROOT ?? '').split(path.delimiter).filter(Boolean);
  if (roots.length === 0) throw new Error('Set OHOS_ROOT to an OpenHarmony checkout. See docs/verification.md.');
  return roots.map((root) => {
    const release = releaseOf(root);
    if (!release) throw new Error(`${root} has no build/version.gni of a supported release.`);
    return { root: path.resolve(root), release };
  });
}

export const findHcGen = (root) => findTool('hc-gen', `${root}/drivers/hdf_core/framework/tools/hc-gen/build`);
export const findGn = (root) => findTool('gn', `${root}/prebuilts/build-tools/linux-x86/bin`);

const IDL_COMPILERS = {
  'hdi-gen': { home: 'drivers/hdf_core/framework/tools/hdi-gen', language: ['--language', 'cpp'] },
  idl: { home: 'foundation/ability/idl_tool/idl_tool_2', language: ['--intf-type', 'hdi', '--gen-cpp'] },
};

/** The folder of the IDL compiler that a checkout's release runs. */
export const idlHomeOf = (root) => IDL_COMPILERS[TOOLS[releaseOf(root)].compiler].home;

/**
 * A function that turns IDL files into C++ with the arguments that hdi.gni gives, where `packages` is the folder that
 * stands for ohos.hdi. Without the compiler the test is skipped.
 */
export function needIdlCompiler(context, root) {
  const { compiler } = TOOLS[releaseOf(root)];
  const { home, language } = IDL_COMPILERS[compiler];
  const tool = findTool(compiler, `${root}/${home}/build`) ?? context.skip(`${compiler} is not built`);
  return (sources, packages, out) =>
    run(tool, [
      ...[...language, '--system', 'full', '--mode', 'ipc', '-d', out],
      ...sources.flatMap((file) => ['-c', file]),
      ...['-r', `ohos.hdi:${packages}`],
    ]);
}

const present = (root, entries) => entries.filter((entry) => fs.existsSync(`${root}/${entry}`));

/** Each bundle.json of a checkout, with the component that it describes. */
export function bundlesOf(root) {
  const subsystems = Object.values(fs.readJsonSync(`${root}/build/subsystem_config.json`));
  const folders = present(root, [...new Set(subsystems.map((subsystem) => subsystem.path))]);
  return run('find', [...folders, '-maxdepth', '4', '-name', 'bundle.json'], { cwd: root })
    .stdout.split('\n')
    .filter(Boolean)
    .map((file) => ({ file, component: fs.readJsonSync(`${root}/${file}`, { throws: false })?.component ?? {} }));
}

/** The components that a product's `config.json` or an inherit list names. */
export const entriesOf = (config) =>
  (config.subsystems ?? []).flatMap(({ subsystem, components }) =>
    components.map((entry) => ({ ...entry, subsystem })),
  );

/** The repository that defines a component which no list of upstream's names. */
const homeOf = (component) =>
  /^drivers_(tools$|interface_)/.test(component) ? 'drivers/interface' : 'drivers/peripheral';

/**
 * A tree in which hb can load products and leave the checkout alone: its build scripts and component lists, and the
 * real bundle.json of every component that it has.
 */
export class LoaderTree {
  constructor(checkout) {
    this.checkout = checkout;
    this.root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'hdf-upstream-')));
    this.subsystems = fs.readJsonSync(`${checkout}/build/subsystem_config.json`);
    const bundles = bundlesOf(checkout);
    const copied = [
      'build',
      'productdefine/common',
      'third_party/jinja2',
      'third_party/markupsafe',
      ...bundles.map(({ file }) => file),
    ];
    for (const entry of present(checkout, copied)) {
      fs.copySync(`${checkout}/${entry}`, `${this.root}/${entry}`, {
        filter: (file) => path.basename(file) !== '.git',
      });
    }
    this.real = new Set(bundles.map(({ component }) => component.name));

    // hb insists on these before it loads anything, and only formats with gn.
    fs.ensureDirSync(`${this.root}/prebuilts/clang/ohos/linux-x86_64/llvm`);
    fs.outputFileSync(`${this.root}/prebuilts/build-tools/linux-x86/bin/ninja`, '');
    fs.symlinkSync(findGn(checkout), `${this.root}/prebuilts/build-tools/linux-x86/bin/gn`);
  }

  /**
   * Stands an empty component in for each one whose repository is absent, and returns those that the product itself
   * names, since they go unchecked. A name that should be in a repository which is present gets no stand-in,
   * unless the product `isUpstreams`.
   */
  standInFor(product, { isUpstreams = false } = {}) {
    const config = fs.readJsonSync(`${this.root}/${product}/config.json`);
    const lists = [...config.inherit, 'productdefine/common/base/standard_system.json'];
    const listed = lists.flatMap((file) => entriesOf(fs.readJsonSync(`${this.root}/${file}`)));
    const { unlisted } = RELEASES[releaseOf(this.checkout)];
    const own = entriesOf(config).filter(({ component, subsystem }) =>
      isUpstreams
        ? !this.real.has(component)
        : subsystem === 'hdf'
          ? !fs.existsSync(`${this.checkout}/${homeOf(component)}`)
          : !this.real.has(component) &&
            (unlisted.includes(component) ||
              listed.some((entry) => entry.component === component && entry.subsystem === subsystem)),
    );
    const absent = [...listed, ...own].filter(
      ({ component, subsystem }) => !this.real.has(component) && subsystem in this.subsystems,
    );
    for (const { component, subsystem } of absent) {
      const names = (key) =>
        absent
          .filter((entry) => entry.component === component)
          .flatMap((entry) => (entry[key] ?? []).map((text) => text.split('=')[0].trim()));
      // On 4.1 a declared feature must start with its component's name, and a component that declares none takes any.
      const takesAny = releaseOf(this.checkout) === '4.1';
      fs.outputJsonSync(`${this.root}/${this.subsystems[subsystem].path}/stand_in_${component}/bundle.json`, {
        name: component,
        component: {
          name: component,
          subsystem,
          features: takesAny ? [] : names('features'),
          syscap: names('syscap'),
          deps: {},
          build: { sub_component: [] },
        },
      });
    }
    return own.map(({ component }) => component);
  }

  /** Runs the preloader and the loader, as a build does. */
  load(productName) {
    const off = [
      'ccache',
      'deps-guard',
      'stat-ccache',
      'generate-ninja-trace',
      'compute-overlap-rate',
      'get-warning-list',
    ];
    const args = ['build', '--product-name', productName, '--build-only-load', ...off.map((flag) => `--${flag}=false`)];
    return run('python3', ['build/hb/main.py', ...args], { cwd: this.root });
  }
}
