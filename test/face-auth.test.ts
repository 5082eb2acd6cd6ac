import { describe, expect, test } from 'vitest';
import { RELEASE_NAMES } from '../lib/releases.js';
import { BOARD, filesOf, flat, planOf, PRODUCT, problemsOf } from './helpers.js';

const FOLDER = `${BOARD}/face_auth`;
const UHDF = `${PRODUCT}/hdf_config/uhdf`;
const PLACEHOLDER = 'drivers_peripheral_face_auth';
const face = (keys = '') => `devices: [{ kind: face-auth, name: face, ${keys} }]\n`;
const sources = (files) => Object.entries(files).filter(([path]) => path.startsWith(FOLDER));
const listed = (...keys) =>
  [`name=${PLACEHOLDER}`, 'subsystem=hdf', ...keys].map((key) => `product.components.0.${key}`);
const entries = (files, name) =>
  JSON.parse(files[`${PRODUCT}/config.json`])
    .subsystems.flatMap(({ components }) => components)
    .filter(({ component }) => component === name);

describe('face-auth', () => {
  const files = filesOf(face());

  test('its node has the names that the system and the SELinux policy know', () => {
    const info = flat(files[`${UHDF}/device_info.hcs`]);
    expect(info).toContain('hostName = "face_auth_host";');
    expect(info).toContain('moduleName = "libface_auth_driver.z.so"; serviceName = "face_auth_interface_service";');
  });

  test("settings reach the product's HCS, and leave the board alone", () => {
    const other = filesOf(face('sensorId: 9, matcherId: 0x10'), 'product.name=other', 'devices.face.name=front');
    expect(flat(other['vendor/lark/other/hdf_config/uhdf/face_auth/face_auth_config.hcs'])).toContain(
      'sensorId = 9; matcherId = 16;',
    );
    expect(sources(other)).toEqual(sources(files));
  });

  test.for(RELEASE_NAMES)('on %s the matcher is the same, and has every TODO', (release) => {
    const own = filesOf(face(), `release=${release}`);
    for (const file of ['face_matcher.cpp', 'face_matcher.h']) {
      expect(own[`${FOLDER}/${file}`]).toBe(files[`${FOLDER}/${file}`]);
    }
    const having = (pattern) => sources(own).flatMap(([path, text]) => (pattern.test(text) ? [path] : []));
    expect(having(/TODO/)).toEqual([`${FOLDER}/face_matcher.cpp`]);
    expect(having(/.{121}/)).toEqual([]);
  });

  test("upstream's placeholder is excluded, also if the description says so too", () => {
    const excluded = [{ component: PLACEHOLDER, exclude: 'true' }];
    expect(entries(files, PLACEHOLDER)).toEqual(excluded);
    const own = listed('exclude=true');
    expect(entries(filesOf(face(), ...own), PLACEHOLDER)).toEqual(excluded);
    expect(entries(filesOf(), PLACEHOLDER)).toEqual([]);
  });

  test('the placeholder cannot be brought back beside it', () => {
    expect(problemsOf(() => planOf(face(), ...listed()))).toMatchObject([
      { message: expect.stringContaining(`the port excludes ${PLACEHOLDER}`), help: 'Remove this entry.' },
    ]);
  });

  test('a second one is refused', () => {
    const two = 'devices: [{ kind: face-auth, name: a }, { kind: face-auth, name: b, sensorId: 2 }]';
    expect(problemsOf(() => planOf(two))).toMatchObject([{ message: expect.stringContaining('only one') }]);
  });

  test.for(['sensorId: 0', 'sensorId: 65536', 'matcherId: -1', 'matcherId: 0x100000000', 'esl: 3'])(
    '%s is refused',
    (key) => {
      const problems = problemsOf(() => planOf(face(key)));
      expect(problems).toHaveLength(1);
      expect(JSON.stringify(problems)).toContain(key.split(':')[0]);
    },
  );
});
