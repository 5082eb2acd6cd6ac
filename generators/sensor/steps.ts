import type { Step } from '../../lib/checklist.js';
import type { PortContext } from '../../lib/contribution.js';
import { DESCRIPTION } from '../../lib/tree.js';
import type { Sensor } from './settings.js';
import { type TypeName, TYPES } from './types.js';

const EXPECTED: Partial<Record<TypeName, string>> = {
  accelerometer:
    'At rest, about 1000000 on the axis that points up: Z with the screen up, Y with its top edge up, X with its right edge up.',
  gyroscope: 'Near 0 at rest, and a positive Z while the device turns anticlockwise with its screen up.',
  gravity: "The accelerometer's values, smoothed.",
  hall: '1 when a magnet comes near, and 0 when it leaves.',
};

/** Whether the chip answers, and then whether its samples are right. `source` is its driver, if it has its own. */
export function sensorSteps(sensor: Sensor, command: string, source: string | undefined, port: PortContext): Step[] {
  const { name, type } = sensor;
  const description = `${port.product.path}/${DESCRIPTION}`;
  // Gravity follows the accelerometer only while that is enabled.
  const types = type === 'gravity' ? 'gravity accelerometer' : type;
  const reads: Step = {
    stage: 'devices',
    title: `The sensor \`${name}\` measures`,
    file: source ?? description,
    edit: source
      ? `write the \`TODO(port)\`, or give the sensor \`data\` in \`${DESCRIPTION}\`, which needs no code`
      : readingEdit(sensor),
    verify: `${command} read ${types}`,
    on: 'board',
    expect: EXPECTED[type] ?? `Values in ${TYPES[type].reported[0]}, which follow what the sensor is shown.`,
    failure: readingFailure(sensor, source !== undefined),
  };
  return sensor.i2c || sensor.spi ? [probeStep(sensor, command, description, port), reads] : [reads];
}

function probeStep(sensor: Sensor, command: string, file: string, { system }: PortContext): Step {
  const missing = [
    ...(sensor.id ? [] : ['`id`, without which a missing chip may be listed']),
    ...(sensor.init.length + sensor.enable.length > 0 ? [] : ['the steps that wake the chip, as `init` and `enable`']),
  ];
  const wiring = sensor.i2c ? 'a wrong bus or address' : 'a wrong chip select, `spi.mode` or `spi.readBits`';
  return {
    stage: 'devices',
    title: `The sensor \`${sensor.name}\` is found`,
    file,
    edit: `check its settings against the schematic and the data sheet${missing.map((each) => `. Add ${each}`).join('')}`,
    verify: `${command} list`,
    on: 'board',
    expect: `A line for \`${sensor.type}\`.`,
    failure: `In \`dmesg\`, \`board_sensor\` says what failed. No answer or another id means ${wiring}, or a chip without power.${system === 'standard' ? " Linux's own driver for the chip must not be built in." : ''}`,
  };
}

function readingEdit({ type }: Sensor): string {
  if (type === 'hall') return 'check `hall` against the schematic';
  if (type === 'gravity') return "check the accelerometer's `data` and `mounting`";
  return `check its \`data\`${TYPES[type].hasAxes ? ' and `mounting`' : ''}`;
}

function readingFailure({ type }: Sensor, hasSource: boolean): string {
  if (type === 'hall')
    return 'With no samples, the pin is muxed to another function, lacks a pull-up, or has no interrupt.';
  if (type === 'gravity') return 'Zeros mean that the accelerometer gives no samples.';
  return [
    ...(hasSource ? ['`not written yet` in `dmesg` is the function to write.'] : []),
    ...(type === 'ppg' ? ['With no samples, the interrupt does not come: check `ppg`.'] : []),
    'Values that never change mean that `enable` does not start the chip.',
    ...(TYPES[type].hasAxes ? ['Swapped or reversed axes need `mounting`.'] : []),
  ].join(' ');
}

/** Whether the sensors reach applications in a standard system. */
export function serviceStep({ product }: PortContext): Step {
  return {
    stage: 'system',
    title: 'Applications get the sensors',
    file: `${product.path}/${DESCRIPTION}`,
    edit: 'keep the component `sensor` of the subsystem `sensors`, which `rich` has, or add it to `product.components`',
    verify: 'ps -A | grep sensor_host; hidumper -s 3601 -a -l',
    on: 'board',
    expect: 'The host, and each sensor in the list.',
    failure:
      '`hilog -x | grep -i sensor` shows whether the host could open `/dev/hdf_sensor_manager_ap`, which it must own and SELinux must allow.',
  };
}
