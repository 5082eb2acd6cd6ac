import { describe, expect, test } from 'vitest';
import { BOARD, contents, filesOf, flat, need, planOf, problemsOf, PRODUCT, run, settings } from './helpers.js';

const HCS = `${PRODUCT}/hdf_config/uhdf/camera`;
const usb = (name, keys = '') => `{ kind: camera, name: ${name}, ${keys} }`;
const sensor = (name, keys = '') => usb(name, `driver: isp_${name}, sizes: [640x480], ${keys}`);
const devices = (...cameras) => `devices: [${cameras.join(', ')}]`;
const several = (make, names) => [...names].map((name) => make(name));

const hostConfig = (files) => flat(files[`${HCS}/hdi_impl/camera_host_config.hcs`].replace(/\/\*.*?\*\//gs, ''));
const table = (files) =>
  [...files[`${PRODUCT}/camera/project_hardware.h`].matchAll(/\{CAMERA_(\w+), .*"(.*)"\}/g)].map((row) => row.slice(1));

describe('a USB camera', () => {
  const files = filesOf(devices(usb('webcam')));

  test('needs only a name to get its kernel symbols, its host and its components', () => {
    expect(settings(files[`${PRODUCT}/kernel/configs/v4l2.config`])).toEqual(
      expect.arrayContaining(['CONFIG_USB_VIDEO_CLASS=y', 'CONFIG_MEDIA_USB_SUPPORT=y', 'CONFIG_VIDEO_DEV=y']),
    );
    expect(flat(files[`${PRODUCT}/hdf_config/uhdf/device_info.hcs`])).toMatch(
      /"camera_host";[^}]* moduleName = "libcamera_host_service_1.0.z.so"; serviceName = "camera_service";/,
    );
    const listed = JSON.parse(files[`${PRODUCT}/config.json`]).subsystems.flatMap(({ components }) => components);
    expect(listed.map(({ component }) => component)).toEqual(
      expect.arrayContaining(['device_w2_camera', 'drivers_peripheral_camera', 'drivers_interface_camera']),
    );
  });

  test('finds the ids before lcam002 and CAMERA_THIRD taken, by nothing that is listed or can match a node', () => {
    expect(hostConfig(files)).toContain('{ logicCameraId = "lcam001"; physicsCameraIds = ["CAMERA_FIRST"]; }');
    expect(hostConfig(files)).not.toContain('metadata');
    expect(table(files).map(([id, driver]) => [id, driver.length > 15])).toEqual([
      ['FIRST', true],
      ['SECOND', true],
    ]);
  });

  test("is warned of a sensor's settings", () => {
    const { warnings } = planOf(devices(usb('a'), usb('b', 'sizes: [640x480], orientation: 0')));
    expect(warnings.map(({ key }) => key).filter((key) => key.startsWith('devices'))).toEqual([
      'devices.1.sizes',
      'devices.1.orientation',
    ]);
  });
});

describe('a sensor', () => {
  test('offers each format at each size, over the range of its frame rates', () => {
    const keys = 'formats: [nv21, jpeg], frameRates: [60, 7, 15], position: front, orientation: 270';
    const files = filesOf(devices(usb('w'), usb('self-ie', `driver: bm2835 mmal, sizes: [800x600, 64x48], ${keys}`)));
    for (const text of [
      'ability_self_ie { logicCameraId = "lcam001"; physicsCameraIds = ["CAMERA_FIRST"]; metadata {',
      'basicAvailableConfigurations = [ 3, 800, 600, 3, 64, 48, 4, 800, 600, 4, 64, 48, ];',
      'availableFpsRange = [7, 60];',
      'cameraPosition = "OHOS_CAMERA_POSITION_FRONT";',
      'sensorOrientationSupported = "270";',
    ])
      expect(hostConfig(files)).toContain(text);
    expect(hostConfig(files).match(/logicCameraId/g)).toHaveLength(1);
    expect(table(files)).toEqual([
      ['FIRST', 'bm2835 mmal'],
      ['SECOND', 'reserved_camera_id'],
    ]);
  });

  test('offers RGBA at 30 frames a second by default, and brings no USB driver', () => {
    const files = filesOf(devices(sensor('a')));
    expect(hostConfig(files)).toContain(
      'availableFpsRange = [30, 30]; basicAvailableConfigurations = [ 1, 640, 480, ];',
    );
    expect(files[`${PRODUCT}/kernel/configs/v4l2.config`]).toContain('CONFIG_VIDEO_V4L2_SUBDEV_API=y');
    expect(files[`${PRODUCT}/kernel/configs/v4l2.config`]).not.toContain('USB');
  });

  test.for([
    ['driver: isp', 'sizes'],
    ["driver: 'a\"b'", 'driver'],
    ['driver: "a*/b"', 'driver'],
    ['driver: "a`b"', 'driver'],
    ['driver: sixteen_letters_', 'driver'],
    ['sizes: [0x480]', 'sizes.0'],
    ['sizes: ["640x480, 1"]', 'sizes.0'],
    ['sizes: [64x48, 64x48]', 'sizes.1'],
    ['formats: [yuyv]', 'formats.0'],
    ['frameRates: [0]', 'frameRates.0'],
    ['orientation: 45', 'orientation'],
  ])('with %s is refused', ([keys, key]) => {
    expect(problemsOf(() => planOf(devices(usb('a', keys))))).toMatchObject([{ key: `devices.0.${key}` }]);
  });
});

describe('several cameras', () => {
  test.for([
    ['6.1', ['devices.1.driver']],
    ['7.0', []],
  ])('on %s two sensors are both listed, with warnings at %j', ([release, keys]) => {
    const plan = planOf(devices(sensor('a'), sensor('b')), `release=${release}`);
    expect(plan.warnings.map(({ key }) => key)).toEqual(keys);
    expect(plan.files.find(({ path }) => path.endsWith('camera_host_config.hcs')).content).toContain('lcam002');
  });

  test('on 7.0 each sensor has ids of its own, and one row is reserved after them', () => {
    const files = filesOf(devices(usb('w'), sensor('a'), sensor('b')), 'release=7.0');
    expect(hostConfig(files)).toContain('ability_b { logicCameraId = "lcam002"; physicsCameraIds = ["CAMERA_SECOND"];');
    expect(table(files)).toEqual([
      ['FIRST', 'isp_a'],
      ['SECOND', 'isp_b'],
      ['THIRD', 'reserved_camera_id'],
    ]);
  });

  test.for([
    ['7.0', several(sensor, 'abcd'), 'devices.3.driver', 'serve 3'],
    ['7.0', [sensor('a'), usb('b', 'driver: isp_a, sizes: [8x8]')], 'devices.1.driver', 'a has this driver too'],
    ['6.1', several(usb, 'abcde'), 'devices.4.driver', 'only 4 USB'],
    ['6.1', [sensor('s'), ...several(usb, 'abcde')], 'devices.5.driver', 'only 4 USB'],
    ['7.0', [...several(sensor, 'stu'), ...several(usb, 'abc')], 'devices.5.driver', 'only 2 USB'],
  ])('the first that the host of %s cannot serve is refused (%#)', ([release, cameras, key, cause]) => {
    expect(problemsOf(() => planOf(devices(...cameras), `release=${release}`))).toMatchObject([
      { key, message: expect.stringContaining(cause) },
    ]);
  });

  test("only add to the board's files, and the same ones for any product", () => {
    const board = (files) => Object.entries(files).filter(([path]) => path.startsWith(BOARD));
    const one = board(filesOf(devices(usb('a'))));
    expect(board(filesOf(devices(sensor('b'), usb('c')), 'product.name=other'))).toEqual(one);
    expect(one).toEqual(expect.arrayContaining(board(filesOf())));
  });
});

test('every set of streams has a pipeline of stock nodes in both scenes, linked as the builder reads it', () => {
  const hcs = filesOf(devices(usb('a')))[`${HCS}/pipeline_core/config.hcs`];
  const pipelines = hcs.split(':: pipeline_spec').slice(1);
  const attribute = (text, key) => new RegExp(`\\b${key} = "(.*)"`).exec(text)?.[1];
  const sets = 'preview video snapshot preview_video preview_snapshot video_snapshot preview_video_snapshot'.split(' ');
  expect(pipelines.map((text) => attribute(text, 'name')).sort()).toEqual(
    sets.flatMap((set) => [`normal_${set}`, `uvc_${set}`]).sort(),
  );
  for (const pipeline of pipelines) {
    const [scene, ...streams] = attribute(pipeline, 'name').split('_');
    const nodes = pipeline.split(':: node_spec').slice(1);
    const names = nodes.map((node) => attribute(node, 'name'));
    expect(names.map((name) => name.split('#')[0])).toEqual([
      scene === 'uvc' ? 'uvc' : 'v4l2_source',
      ...streams.slice(1).map(() => 'fork'),
      ...streams.map(() => 'sink'),
    ]);
    expect(nodes.flatMap((node) => attribute(node, 'streamType') ?? [])).toEqual(streams);

    const ports = nodes.flatMap((node, index) =>
      node
        .split(':: port_spec')
        .slice(1)
        .map((port) => ({
          own: `${index} ${attribute(port, 'name')}`,
          peer: `${names.indexOf(attribute(port, 'peerPortNodeName'))} ${attribute(port, 'peerPortName')}`,
          out: port.includes('direction = 1'),
        })),
    );
    expect(ports).toHaveLength(2 * (nodes.length - 1));
    for (const { own, peer, out } of ports) {
      expect(ports).toContainEqual({ own: peer, peer: own, out: !out });
      // The builder goes backwards, and an out port takes its format from a peer that it has already seen.
      expect(own < peer).toBe(out);
    }
  }
});

test('the checklist explains the two ioctl numbers only for 32-bit programs on a 64-bit kernel', () => {
  const checklist = (...set) => filesOf(devices(usb('a')), ...set)[`${PRODUCT}/PORTING.md`];
  expect(checklist('cpu.arch=arm64', 'cpu.userland=arm')).toMatch(/0xc0505609.*0xc0585609/);
  expect(checklist('cpu.arch=arm64')).not.toContain('0xc05');
  expect(checklist('cpu.arch=arm')).not.toContain('0xc05');
  expect(checklist()).toContain('`/dev/graphics/fb0`');
});

test.for([1, 32])('GN is as gn format leaves it, for a board name of %i letters', (length, context) => {
  const name = 'n'.repeat(length);
  const input = contents(planOf(devices(usb('a')), `board.name=${name}`))[
    `device/board/wren/${name}/drivers/camera/BUILD.gn`
  ];
  expect(run(need(context, 'gn'), ['format', '--stdin'], { input }).output).toBe(input);
});
