import path from 'node:path';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { FIRST_CUSTOM_TYPE, GESTURES, SERVICES } from '../../generators/motion/releases.js';
import { BOARD, filesOf, need, PRODUCT, put, read, run } from '../helpers.js';
import { SANITIZERS, workshop } from '../modem/bench.js';
import { checkouts } from './checkout.js';

const HERE = path.resolve(import.meta.dirname, '../motion');
const SERVICE = 'drivers/peripheral/motion';
const VDI = `${SERVICE}/interfaces/v1_0`;
// What the kits in external_deps export.
const INCLUDES = [
  'base/hiviewdfx/hilog/interfaces/native/innerkits/include',
  'commonlibrary/c_utils/base/include',
  'foundation/communication/ipc/interfaces/innerkits/ipc_core/include',
  ...['hdi', 'hdi/base', 'host/uhdf', 'ipc', 'osal/uhdf', 'utils'].map(
    (folder) => `drivers/hdf_core/interfaces/inner_api/${folder}`,
  ),
];
const SCENARIOS = [...read(HERE, 'host.cpp').matchAll(/\{ "([a-z-]+)", [A-Z]/g)].map(([, name]) => name);
const shop = workshop();

describe.for(checkouts())('the motion library on OpenHarmony $release', ({ root, release }) => {
  const service = SERVICES[release];
  const tree = `${shop.folder}/${release}`;
  const generate = (keys) =>
    filesOf(`devices: [${JSON.stringify({ kind: 'motion', name: 'm', ...keys })}]`, `release=${release}`);

  /** Writes a port, and returns the sources and linker flags that its GN files name. */
  function port(name, keys) {
    const files = generate(keys);
    const gn = files[`${BOARD}/motion/BUILD.gn`] + files[`${PRODUCT}/motion/motion.gni`];
    const folder = `${tree}/${name}/${BOARD}/motion`;
    put(`${tree}/${name}`, files);
    const sources = [...gn.matchAll(/"(\S+\.cpp)"/g)].map(([, file]) =>
      path.resolve(folder, file.replace('$product_motion_dir', `${tree}/${name}/${PRODUCT}/motion`)),
    );
    return { sources, flags: ['-shared', '-fPIC', `-I${folder}`, /ldflags = \[ "(.*)" \]/.exec(gn)[1]] };
  }

  /** Several sources as one, so that upstream's headers are parsed once. */
  function joined(name, sources) {
    put(tree, { [`${name}.cpp`]: sources.map((file) => `#include "${file}"\n`).join('') });
    return `${tree}/${name}.cpp`;
  }

  function compile(context, compiler, name, args) {
    const absent = [VDI, ...INCLUDES.slice(0, 3)].find((folder) => !fs.existsSync(`${root}/${folder}`));
    if (absent) context.skip(`${absent} is not checked out`);
    // A PC lacks the first, and upstream's headers count on libc++ to bring in the others.
    put(tree, { 'pc/linux/ashmem.h': '', 'pc/first.h': '#include <memory>\n#include <mutex>\n' });
    const folders = [...INCLUDES, ...service.includes, ...(service.headersKit ? [VDI] : [])];
    const includes = [`${tree}/pc`, ...folders.map((folder) => `${root}/${folder}`)];
    const flags = [
      ...['-std=c++17', '-pthread', '-fno-exceptions', '-Wall', '-Wextra', '-Werror', '-include', 'first.h'],
      ...includes.flatMap((folder) => ['-isystem', folder]),
    ];
    const output = `${tree}/${name}`;
    expect(run(need(context, compiler), [...flags, '-o', output, ...args])).toMatchObject({ status: 0, output: '' });
    return output;
  }

  test("the gestures have the IDL's numbers", () => {
    const idl = read(root, 'drivers/interface/motion/v1_1/MotionTypes.idl');
    const names = [...idl.matchAll(/^ +HDF_MOTION_(?:TYPE_)?(\w+)(?: = 0)?,/gm)].map(([, name]) => name);
    const ours = GESTURES.slice(0, service.gestures).map((name) => name.replace('pick-', 'pick').replaceAll('-', '_'));
    expect(names.map((name) => name.toLowerCase())).toEqual([...ours, 'reserved', 'max']);
  });

  test('the service has the kit, the custom numbers and the library name that we count on', () => {
    const kits = fs.readJsonSync(`${root}/${SERVICE}/bundle.json`).component.build.inner_kits;
    expect(kits.map(({ name }) => name.split(':')[1])).toEqual(service.headersKit ? [service.headersKit] : []);
    const section = /HDF_MOTION_TYPE_SECTION (\d+)/.exec(read(root, `${SERVICE}/hdi_service/motion_if_service.cpp`));
    expect(section && Number(section[1]) + 1).toBe(service.takesCustomTypes ? FIRST_CUSTOM_TYPE : null);
    const [, library] = /ohos_shared_library\("(.*)"\)/.exec(generate({})[`${BOARD}/motion/BUILD.gn`]);
    expect(read(root, `${VDI}/imotion_interface_vdi.h`)).toContain(`VDI_LIBNAME "${library}.z.so"`);
  });

  test.for(['-O2 -fno-rtti', '-O2 -frtti', '-O0 -fno-rtti', '-O0 -frtti'])(
    'with %s it leaves only c_utils and hilog to the system',
    { timeout: 300_000 },
    (options, context) => {
      const custom = service.takesCustomTypes ? [{ name: 'motion', type: FIRST_CUSTOM_TYPE }] : [];
      const isAsShipped = options === '-O2 -fno-rtti';
      const { sources, flags } = isAsShipped
        ? port('separate', { gestures: ['close-to-ear'], custom })
        : port('all', { gestures: GESTURES.slice(0, service.gestures), custom });
      const units = isAsShipped ? sources : [joined('all', sources)];
      const library = compile(context, 'clang++', 'linked.so', [...options.split(' '), ...flags, ...units]);
      const symbols = (which) => run(need(context, 'nm'), ['-DC', which, library]).stdout;
      const needed = [...symbols('--undefined-only').matchAll(/ U (.*)/g)].map(([, name]) => name);
      expect(needed).toContain('HiLogPrint');
      expect(
        needed.filter((name) => !/@(GLIBC|CXXABI|GCC)|OHOS::(RefBase|WeakRefCounter)|^HiLogPrint$/.test(name)),
      ).toEqual([]);
      expect(symbols('--defined-only')).toMatch(/ D hdfVdiDesc\n/);
    },
  );

  test.for([
    ['ThreadSanitizer', ['-fsanitize=thread']],
    ['ASan and UBSan', SANITIZERS],
  ])('a host drives it under %s', { timeout: 300_000 }, ([, sanitizer], context) => {
    const { sources, flags } = port('driven', { gestures: ['pick-up', 'flip', 'shake'] });
    const written = [...sources.filter((file) => !/(pick_up|flip)_detector/.test(file)), `${HERE}/detectors.cpp`];
    // GCC does not know the format attribute in hilog's header.
    const common = [...sanitizer, '-g1', '-fno-rtti', '-Wno-format'];
    const library = compile(context, 'g++', 'driven.so', [...common, ...flags, joined('driven', written)]);
    const program = joined('host', [`${HERE}/host.cpp`, `${HERE}/platform.cpp`]);
    // Only 5.0's RefBase has this method whatever the build's flags.
    const defines = release === '5.0' ? ['-DREFBASE_CAN_PROMOTE'] : [];
    const host = compile(context, 'g++', 'host', [...common, ...defines, '-rdynamic', program, '-ldl']);
    const results = Object.fromEntries(SCENARIOS.map((name) => [name, run(host, [library, name])]));
    for (const [name, { status, stderr }] of Object.entries(results)) {
      expect.soft({ status, stderr }, name).toEqual({ status: 0, stderr: '' });
    }
    // What the checklist tells the porter to look for.
    expect(results.refusals.stdout).toContain('board_motion: ready with 3 gesture(s)\nboard_motion: flip: enabled\n');
    expect(results.refusals.stdout).toContain('board_motion: shake: cannot start: -2\n');
  });
});
