import { expect, test } from 'vitest';
import { contents, filesOf, PRODUCT, smallShowcase } from './helpers.js';

const entriesIn = (files) =>
  Object.fromEntries(
    JSON.parse(files[`${PRODUCT}/config.json`]).subsystems.flatMap(({ subsystem, components }) =>
      components.map(({ component, ...entry }) => [`${subsystem}:${component}`, entry]),
    ),
  );
const entries = (...set) => entriesIn(filesOf('', ...set));

// What a port names for other reasons.
const OTHERS = /^(soc_|device_|security:|startup:|hdf:drivers_(tools|adapter|devhost|peripheral_display)$)/;
const added = (...set) =>
  Object.keys(entries(...set))
    .filter((name) => !OTHERS.test(name))
    .sort();

const VULKAN = ['graphic:vulkan-loader', 'graphic:vulkan-headers'];
const ARKTS = ['sdk:sdk', 'developtools:ace_ets2bundle', 'thirdparty:typescript'];
const BASE = ['thirdparty:rust_libc', 'thirdparty:pcre2'];

const ALWAYS = ['hdf:drivers_interface_audio', 'arkui:ui_appearance', 'graphic:graphic_3d', ...VULKAN];
const V4_1 = [...ALWAYS, 'thirdparty:libuv'];
const V5_1 = [
  ...ALWAYS,
  'hdf:drivers_interface_bluetooth',
  'tee:tee_client',
  ...['noto-cjk', 'notofonts', 'tex-hyphen'].map((name) => `thirdparty:${name}`),
];
const V6_0 = [
  ...V5_1,
  ...ARKTS,
  ...BASE,
  'graphic:graphics_effect',
  'graphic:graphic_utils_lite',
  'multimedia:video_processing_engine',
  'hdf:drivers_interface_lpplayer',
  'thirdparty:alsa-lib',
  'thirdparty:libusb',
];
const V7_0 = [...V6_0, 'thirdparty:vma', 'thirdparty:expat', 'thirdparty:qrcodegen'];

test.for([
  ['4.1', V4_1],
  ['5.0', V4_1],
  ['5.1', V5_1],
  ['6.0', V6_0],
  ['6.1', V6_0],
  ['7.0', V7_0],
])('on %s the default product names what its lists need and lack', ([release, expected]) => {
  expect(added(`release=${release}`)).toEqual(expected.toSorted());
});

test.for([
  ['standard_system', BASE],
  ['liteWearable', BASE],
  ['headless', [...BASE, ...ARKTS, 'thirdparty:libusb', 'tee:tee_client']],
  [
    'tv',
    [...ARKTS, 'graphic:graphics_effect', 'hdf:drivers_interface_lpplayer', 'thirdparty:alsa-lib', 'tee:tee_client'],
  ],
])('a product on %s gets only what that list needs and lacks', ([list, expected]) => {
  expect(added('release=6.1', `product.inherit=${list}`)).toEqual(expected.toSorted());
});

test('what one list needs and another has is not named again', () => {
  const inTablet = [
    'hdf:drivers_interface_audio',
    'arkui:ui_appearance',
    'graphic:graphic_3d',
    'thirdparty:libusb',
    'thirdparty:pcre2',
  ];
  expect(added('release=6.1', 'product.inherit=rich,tablet')).toEqual(
    V6_0.filter((name) => !inTablet.includes(name)).sort(),
  );
});

test('they come with the features that they need', () => {
  expect(entries('release=6.1', 'product.inherit=rich')).toMatchObject({
    'thirdparty:alsa-lib': { features: ['alsa_lib_feature_config_enable = true'] },
    'hdf:drivers_interface_audio': { features: ['drivers_interface_audio_community = true'] },
  });
});

test("the user's entries win: an exclusion, a feature and a subsystem", () => {
  const own = entries(`product.components=[
    { subsystem: tee, name: tee_client, exclude: true },
    { subsystem: thirdparty, name: alsa-lib, features: { alsa_lib_feature_config_enable: false } },
    { subsystem: thirdparty, name: vulkan-loader }]`);
  expect(own['tee:tee_client']).toEqual({ exclude: 'true' });
  expect(own['thirdparty:alsa-lib']).toEqual({ features: ['alsa_lib_feature_config_enable = false'] });
  expect(Object.keys(own).filter((name) => name.endsWith(':vulkan-loader'))).toEqual(['thirdparty:vulkan-loader']);
});

test('a small system gets none of them', () => {
  const names = Object.keys(entriesIn(contents(smallShowcase('release=7.0'))));
  expect(names).toContain('hdf:hdf_core');
  expect(names.filter((name) => V7_0.includes(name))).toEqual([]);
});
