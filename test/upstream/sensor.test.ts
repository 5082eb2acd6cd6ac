import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { TYPES } from '../../generators/sensor/types.js';
import { flat, read } from '../helpers.js';
import { checkouts } from './checkout.js';

const CORE = 'drivers/hdf_core';
const MODEL = `${CORE}/framework/model/sensor/driver`;
const TAGS = { magnetometer: 'MAGNETIC_FIELD', light: 'AMBIENT_LIGHT', ppg: 'PHOTOPLETHYSMOGRAPH' };
const tagOf = (name) => TAGS[name] ?? name.toUpperCase();

describe.for(checkouts())('OpenHarmony $release', ({ root, release }) => {
  const source = (context, file) =>
    fs.existsSync(`${root}/${file}`) ? flat(read(root, file)) : context.skip(`${file} is not checked out`);

  test('the types are those that Linux builds, and LiteOS-A lacks those that the port builds', (context) => {
    const built = (file, ending) => {
      const text = source(context, `${CORE}/adapter/khdf/${file}`);
      return text.match(new RegExp(`(?<=/sensor_)[a-z]+(?=_driver\\.${ending})`, 'g')).sort();
    };
    const stems = (types) => types.map(({ stem }) => stem).sort();
    const all = Object.values(TYPES);
    expect(built('linux/model/sensor/Makefile', 'o')).toEqual(stems(all));
    expect(built('liteos/model/sensor/BUILD.gn', 'c')).toEqual(stems(all.filter((type) => !type.unbuiltOnLiteOs)));
    for (const { stem, unbuiltOnLiteOs } of all.filter((type) => type.unbuiltOnLiteOs))
      expect(fs.readdirSync(`${root}/${MODEL}/${stem}`).filter((file) => file.endsWith('.c'))).toEqual(unbuiltOnLiteOs);
  });

  test('each type has its id, its ReadData and its axes', (context) => {
    const tags = source(context, `${MODEL}/include/sensor_device_type.h`);
    expect(tags).not.toContain('SENSOR_TAG_GAS');
    for (const [name, { id, stem, fillsEvent = false, hasAxes = false }] of Object.entries(TYPES)) {
      expect(tags).toContain(`SENSOR_TAG_${tagOf(name)} = ${id},`);
      if (name === 'gravity') continue;
      const driver = `${MODEL}/${stem}/sensor_${stem}_driver`;
      expect(source(context, `${driver}.h`).includes('struct SensorReportEvent *event'), name).toBe(fillsEvent);
      expect(source(context, `${driver}.c`).includes('ParseSensorDirection'), name).toBe(hasAxes);
    }
  });

  test("user mode divides by each type's factor", (context) => {
    const channel = source(context, 'drivers/peripheral/sensor/hal/src/sensor_channel.c');
    const units = { UNITS: 1000, FLOAT_UNITS: 1000, FLOAT_HUN_UNITS: 100, FLOAT_TEN_UNITS: 10 };
    for (const [name, { reported }] of Object.entries(TYPES).filter(([each]) => each !== 'ppg')) {
      const [, macro] = new RegExp(`SENSOR_TYPE_${tagOf(name)}, SENSOR_TYPE_MAX, \\w+, \\{ (\\w+)`).exec(channel);
      const [, formula] = new RegExp(`#define ${macro} (.*?) (?:#define|static)`).exec(channel);
      const factor = [...formula.matchAll(/(\/ )?\(HDI_SENSOR_(\w*UNITS)\)/g)].reduce(
        (product, [, divides, unit]) => (divides ? product * units[unit] : product / units[unit]),
        1,
      );
      expect(factor, name).toBeCloseTo(reported[1]);
    }
  });

  test('a group has room for ten rows, and a delay for 12 bits', (context) => {
    const header = source(context, `${MODEL}/common/include/sensor_config_parser.h`);
    expect(header).toContain(`SENSOR_CONFIG_MAX_ITEM ${release === '7.0' ? 640 : 100} `);
    expect(header).toContain('delay : 12;');
  });
});
