import { expect, test } from 'vitest';
import { GESTURES } from '../generators/motion/releases.js';
import { RELEASE_NAMES } from '../lib/releases.js';
import { BOARD, filesOf, flat, planOf, problemsOf, PRODUCT } from './helpers.js';

const motion = (...each) =>
  `devices: ${JSON.stringify(each.map((keys, index) => ({ kind: 'motion', name: `m${index}`, ...keys })))}`;
const TAP = { name: 'double-tap', type: 1001 };
const detectors = (files) => Object.keys(files).filter((path) => path.startsWith(`${BOARD}/motion/detectors/`));

test('a product on the base list gets the host and every component that it takes', () => {
  const files = filesOf(motion({}), 'product.inherit=standard_system');
  expect(flat(files[`${PRODUCT}/hdf_config/uhdf/device_info.hcs`])).toMatch(
    /"motion_host";.* moduleName = "libmotion_driver.z.so"; serviceName = "motion_interface_service";/,
  );
  const { subsystems } = JSON.parse(files[`${PRODUCT}/config.json`]);
  expect(subsystems.flatMap(({ components }) => components.map(({ component }) => component))).toEqual(
    expect.arrayContaining(['device_w2_motion', 'drivers_interface_motion', 'drivers_peripheral_motion']),
  );
});

test('the host gets the policy that starts it, as a step before it is looked for', () => {
  const files = filesOf(motion({}));
  expect(files[`${PRODUCT}/motion/sepolicy/vendor/motion.te`]).toMatch(
    /chipset_init } motion_host:process .*transition/,
  );
  expect(files[`${PRODUCT}/PORTING.md`]).toMatch(/SELinux lets the motion service run.*service loads its library/s);
});

test.for(RELEASE_NAMES)("on %s the VDI's headers come by one way, which the part declares", (release) => {
  const files = filesOf(motion({}), `release=${release}`);
  const gn = files[`${BOARD}/motion/BUILD.gn`];
  const hasKit = !['4.1', '5.0'].includes(release);
  expect(gn.includes('"drivers_peripheral_motion:libmotion_vdi_config"')).toBe(hasKit);
  expect(gn.includes('"//drivers/peripheral/motion/interfaces/v1_0"')).toBe(!hasKit);
  const { components } = JSON.parse(files[`${BOARD}/motion/bundle.json`]).component.deps;
  expect(new Set(components)).toEqual(new Set([...gn.matchAll(/"(\w+):\w+"/g)].map(([, name]) => name)));
});

test('only the chosen gestures get a detector, a place in the build and a step', () => {
  const files = filesOf(motion({ gestures: ['shake', 'pick-up'], custom: [TAP] }));
  const sources = ['double_tap', 'pick_up', 'shake'].map((name) => `detectors/${name}_detector.cpp`);
  expect(detectors(files).sort()).toEqual(sources.map((file) => `${BOARD}/motion/${file}`));
  expect(files[`${PRODUCT}/motion/motion.gni`].match(/detectors\/[\w.]+/g)).toEqual(sources);
  expect(files[`${PRODUCT}/motion/motion_gestures.cpp`].match(/\d+, "[\w-]+"/g)).toEqual([
    '0, "pick-up"',
    '3, "shake"',
    '1001, "double-tap"',
  ]);
  expect(files[`${PRODUCT}/PORTING.md`].match(/EnableMotion\(\d+\)/g)).toHaveLength(3);
});

test('products with different gestures agree on every file of the board that both have', () => {
  const one = filesOf(motion({ gestures: ['flip'], custom: [TAP] }));
  const other = filesOf(motion({ gestures: ['wave', 'flip'], custom: [{ ...TAP, type: 2000 }] }));
  const shared = Object.entries(one).filter(([path]) => !path.startsWith(PRODUCT));
  expect(other).toMatchObject(Object.fromEntries(shared));
});

test('with the longest names, code fits 120 columns and only detectors have work left', () => {
  const files = filesOf(motion({ gestures: GESTURES, custom: [{ name: 'w'.repeat(24), type: 0x7fffffff }] }));
  const own = Object.keys(files).filter((path) => path.includes('/motion/') && !path.includes('/sepolicy/'));
  expect(own.flatMap((path) => files[path].split('\n')).filter((line) => line.length > 120)).toEqual([]);
  expect(own.filter((path) => files[path].includes('TODO(port):'))).toEqual(detectors(files));
  expect(detectors(files).filter((path) => files[path].includes('HDF_SUCCESS'))).toEqual([]);
});

test.for([
  [[{ gestures: [] }], '6.1', 'devices.0.gestures', /no gesture to detect/],
  [[{ gestures: ['flip', 'flip'] }], '6.1', 'devices.0.gestures.1', /listed twice/],
  [[{ gestures: ['pickup'] }], '6.1', 'devices.0.gestures.0', /pick-up/],
  [[{ gestures: ['hover'] }], '4.1', 'devices.0.gestures.0', /4.1 has no gesture hover.*5.0 or later/],
  [[{ custom: [TAP] }], '4.1', 'devices.0.custom', /refuses numbers/],
  [[{ custom: [{ ...TAP, type: 1000 }] }], '6.1', 'devices.0.custom.0.type', /1001/],
  [[{ custom: [{ ...TAP, name: 'wave' }] }], '6.1', 'devices.0.custom.0.name', /one of upstream's gestures/],
  [[{ custom: [{ ...TAP, name: 'tap-2' }] }], '6.1', 'devices.0.custom.0.name', /start with a letter/],
  [[{ custom: [TAP, { ...TAP, type: 1002 }] }], '6.1', 'devices.0.custom.1.name', /listed twice/],
  [[{ custom: [TAP, { ...TAP, name: 'knock' }] }], '6.1', 'devices.0.custom.1.type', /double-tap has the number/],
  [[{}, {}], '6.1', 'devices.1.kind', /only one library/],
])('%j on %s is refused at %s', ([devices, release, key, words]) => {
  const problems = problemsOf(() => planOf(motion(...devices), `release=${release}`));
  expect(problems.map((problem) => problem.key)).toEqual([key]);
  expect(`${problems[0].message} ${problems[0].help}`).toMatch(words);
});
