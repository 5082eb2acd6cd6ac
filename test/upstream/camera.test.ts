import path from 'node:path';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { BOARD, contents, flat, need, planOf, PRODUCT, read, run, written } from '../helpers.js';
import { checkouts, findHcGen } from './checkout.js';

const CAMERA = 'drivers/peripheral/camera';
const HCS = `${PRODUCT}/hdf_config/uhdf/camera`;
const USB = '{ kind: camera, name: webcam }';
const SENSOR = '{ kind: camera, name: rear, driver: isp, sizes: [1920x1080, 64x48], formats: [rgba, nv21, jpeg] }';
const PORTS = [
  ['a USB camera', [USB]],
  ['a sensor and a USB camera', [SENSOR, USB]],
];

// What the external_deps outside the camera component export.
const EXPORTED = [
  'base/hiviewdfx/hilog/interfaces/native/innerkits/include',
  'commonlibrary/c_utils/base/include',
  ...['utils', 'osal/uhdf'].map((folder) => `drivers/hdf_core/interfaces/inner_api/${folder}`),
  'drivers/interface/camera/metadata/include',
  'third_party/bounds_checking_function/include',
];

/** The first list of that name in the board's BUILD.gn, as paths from the root of the tree. */
function gnList(files, name) {
  const gn = files[`${BOARD}/drivers/camera/BUILD.gn`].replace('vendor/$product_company/$product_name', PRODUCT);
  const expand = (text) => text.replace(/\$(\w+)/, (_, key) => expand(new RegExp(`^${key} = "(.*)"`, 'm').exec(gn)[1]));
  const [, list] = new RegExp(`${name} = \\[(.*?)\\]`, 's').exec(gn);
  return [...list.matchAll(/"(.*)"/g)].map(([, entry]) => path.normalize(expand(entry).slice(2)));
}

const structs = (header) => flat(header.replace(/\/\*.*?\*\//gs, '')).match(/struct \w+ \{.*?\};/g);

describe.for(checkouts())('OpenHarmony $release', ({ root: checkout, release }) => {
  const planFor = (cameras) => planOf(`devices: [${cameras.join(', ')}]`, `release=${release}`);
  const files = contents(planFor([SENSOR, USB]));
  const needFolders = (context, ...folders) => {
    const absent = folders.find((folder) => !fs.existsSync(`${checkout}/${folder}`));
    if (absent) context.skip(`${absent} is not checked out`);
  };
  const upstream = (context, file) => {
    needFolders(context, CAMERA);
    return read(checkout, `${CAMERA}/vdi_base/${file}`);
  };
  const hcGen = (context, cwd, ...args) => {
    const tool = findHcGen(checkout) ?? context.skip('hc-gen is neither built in the checkout nor on the PATH');
    expect(run(tool, args, { cwd })).toMatchObject({ status: 0, output: '' });
  };

  test("the camera VDI has all of upstream's host sources, and names no file or folder that is absent", (context) => {
    needFolders(context, CAMERA);
    const sources = gnList(files, 'sources');
    const named = [...sources, ...gnList(files, 'include_dirs')];
    expect(named.filter((entry) => !fs.existsSync(`${checkout}/${entry}`))).toEqual([`${PRODUCT}/camera`]);
    const host = `${CAMERA}/vdi_base/v4l2/src`;
    const all = fs.readdirSync(`${checkout}/${host}`, { recursive: true }).map((file) => `${host}/${file}`);
    expect(sources).toEqual(
      expect.arrayContaining(all.filter((file) => /\.cpp$/.test(file) && !/\/lite\//.test(file))),
    );
  });

  test("each pipeline node is registered by upstream's pipeline library", (context) => {
    const gn = upstream(context, 'common/pipeline_core/BUILD.gn');
    const registered = [...gn.matchAll(/"\$camera_path\/(.*_node\.cpp)"/g)].flatMap(
      ([, file]) => /^REGISTERNODE\(\w+, \{"(\w+)"/m.exec(upstream(context, `common/${file}`))?.[1] ?? [],
    );
    const used = files[`${HCS}/pipeline_core/config.hcs`].match(/\w+(?=#)/g);
    expect(registered).toEqual(expect.arrayContaining(used));
  });

  test('the source nodes number cameras as the hardware table assumes', (context) => {
    const ids = (node) => {
      const source = upstream(context, `common/adapter/platform/v4l2/src/pipeline_core/nodes/${node}/${node}.cpp`);
      const onBoards = source.replace(/#ifdef V4L2_EMULATOR.*?#e(ndif|lse)/gs, '');
      return [...onBoards.matchAll(/"lcam00(\d)", CAMERA_(\w+)/g)].map(([, logical, id]) => `${logical} ${id}`);
    };
    expect(ids('uvc_node')).toEqual(['1 THIRD', '2 THIRD', '3 FOURTH', '4 FIFTH', '5 SIXTH']);
    // With no table, the node reads CAMERA_FIRST.
    const sensors = Math.max(ids('v4l2_source_node').length, 1);
    const plan = (count) =>
      planFor(Array.from({ length: count }, (_, index) => SENSOR.replace(/rear|isp/g, `s${index}`)));
    expect(plan(sensors).warnings).toEqual([]);
    if (sensors > 1) expect(() => plan(sensors + 1)).toThrow(`serve ${sensors}`);
    else expect(plan(2).warnings).toMatchObject([{ message: expect.stringContaining('v4l2_source') }]);
  });

  test("the host's parser knows each name and value of a sensor's HCS", (context) => {
    const known = ['src/camera_host/hcs_deal.cpp', 'include/camera_host/metadata_enum_map.h']
      .map((file) => upstream(context, `v4l2/${file}`))
      .join('');
    const [, ability] = files[`${HCS}/hdi_impl/camera_host_config.hcs`].split('ability_rear');
    expect(ability.match(/\w+(?= = )|OHOS_\w+/g).filter((word) => !known.includes(`"${word}"`))).toEqual([]);
    const formats = /formatArray = \{(.*?)\}/s.exec(known)[1].match(/(?<=OHOS_CAMERA_FORMAT_)\w+/g);
    expect(ability.match(/\d(?=, 64, 48)/g).map((code) => formats[code - 1])).toEqual([
      'RGBA_8888',
      'YCRCB_420_SP',
      'JPEG',
    ]);
  });

  test.for(['config', 'params'])('hc-gen makes %s.hcs into C with the structs that the host reads', (name, context) => {
    const expected = structs(upstream(context, `common/pipeline_core/pipeline_impl/include/${name}.h`));
    const cwd = `${written(planFor([USB]))}/${HCS}/pipeline_core`;
    hcGen(context, cwd, '-t', '-o', name, `${name}.hcs`);
    expect(structs(read(cwd, `${name}.h`)).sort()).toEqual(expected.sort());
    const args = ['-c', '-Wall', '-Wextra', '-Werror', `${name}.c`];
    expect(run(need(context, 'gcc'), args, { cwd })).toMatchObject({ status: 0, output: '' });
    const [entry] = /HdfGet\w+/.exec(read(cwd, `${name}.c`));
    const loader = 'common/pipeline_core/pipeline_impl/src/stream_pipeline_data_structure.cpp';
    expect(upstream(context, loader)).toContain(`dlsym(handle, "${entry}")`);
  });

  describe.for(PORTS)('%s', ([, cameras]) => {
    test('hc-gen compiles the host configuration, and drops nothing', (context) => {
      const cwd = `${written(planFor(cameras))}/${HCS}/hdi_impl`;
      hcGen(context, cwd, '-o', 'host', 'camera_host_config.hcs');
      hcGen(context, cwd, '-d', '-o', 'host', 'host.hcb');
      const attributes = (file) => read(cwd, file).match(/\w+ = ("\w+")?/g);
      expect(attributes('host.d.hcs')).toEqual(attributes('camera_host_config.hcs'));
    });

    test("upstream's device manager passes a syntax check with project_hardware.h and the board's include list", (context) => {
      needFolders(context, CAMERA, ...EXPORTED);
      const root = written(planFor(cameras));
      const includes = [...gnList(files, 'include_dirs'), ...EXPORTED].map(
        (folder) => `-I${folder.startsWith(PRODUCT) ? root : checkout}/${folder}`,
      );
      const source = gnList(files, 'sources').find((file) => file.endsWith('v4l2_device_manager.cpp'));
      // Upstream counts on what libc++'s headers bring in, and libstdc++'s do not.
      const implied = ['algorithm', 'condition_variable', 'functional', 'memory'].map((name) => `-include${name}`);
      const args = ['-std=c++17', '-fsyntax-only', '-w', ...implied, ...includes, `${checkout}/${source}`];
      expect(run(need(context, 'g++'), args)).toMatchObject({ status: 0, output: '' });
    });
  });
});
