import type { Contribution, PortContext } from '../../lib/contribution.js';
import type { KeyProblem } from '../../lib/errors.js';
import { snake } from '../../lib/names.js';
import { type Camera, isUsb } from './settings.js';

/** From the product's folder. */
export const HOST_CONFIG = 'hdf_config/uhdf/camera/hdi_impl/camera_host_config.hcs';
/** From the product's folder. */
const HARDWARE = 'camera/project_hardware.h';

const PHYSICAL_IDS = ['FIRST', 'SECOND', 'THIRD', 'FOURTH', 'FIFTH', 'SIXTH'].map((ordinal) => `CAMERA_${ordinal}`);

// The most that any release's v4l2_source node reads.
const MOST_SENSORS = 3;

// Places in upstream's formatArray, from 1. The camera framework has no use for its second entry.
const FORMAT_CODES = { rgba: 1, nv21: 3, jpeg: 4 };

/**
 * How many physical ids the table must fill. A USB camera gets the first free logical id and the first free physical id,
 * but the uvc node assumes that lcam00N, from 2 on, is physical camera N + 1.
 */
function tableLength(sensors: number): number {
  return Math.max(sensors, 1) + 1;
}

/** The two files that tell upstream's host which cameras the product has. */
export function hostFiles(cameras: Camera[], { product, release }: PortContext): Contribution {
  const sensors = cameras.filter((camera) => !isUsb(camera));
  const problems = [...sensorProblems(sensors), ...usbProblems(cameras.filter(isUsb), sensors.length)];
  const rows = PHYSICAL_IDS.slice(0, tableLength(sensors.length)).map((id, index) => ({
    id,
    sensor: sensors[index]?.device,
  }));
  return {
    problems,
    warnings: sensors.slice(release.cameraSensors).map(({ path }) => ({
      path: [...path, 'driver'],
      message: `the v4l2_source node of OpenHarmony ${release.name} reads only the first sensor`,
      help: 'This one is listed, but has no picture until the pipelines have a source node of your own.',
    })),
    files: [
      product.file(HOST_CONFIG, 'camera/camera_host_config.hcs', { abilities: sensors.map(ability) }),
      product.file(HARDWARE, 'camera/project_hardware.h', { rows }),
    ],
  };
}

function ability({ device }: Camera, index: number) {
  const { name, sizes, position = 'back', orientation = 0 } = device;
  const formats = device.formats.length > 0 ? device.formats : (['rgba'] as const);
  const rates = device.frameRates.length > 0 ? device.frameRates : [30];
  return {
    name: snake(name),
    logicalId: `lcam00${index + 1}`,
    physicalId: PHYSICAL_IDS[index],
    position: position.toUpperCase(),
    orientation,
    rates: [Math.min(...rates), Math.max(...rates)],
    streams: formats.flatMap((format) => sizes.map((size) => [FORMAT_CODES[format], ...size.split('x')])),
  };
}

function sensorProblems(sensors: Camera[]): KeyProblem[] {
  return sensors.flatMap(({ device: { driver }, path }, index) => {
    const twin = sensors.slice(0, index).find(({ device }) => device.driver === driver);
    if (twin) {
      const message = `${twin.device.name} has this driver too, and the host takes only the first node of a driver`;
      const help = 'Remove one of the two, or have the kernel report another driver name for it.';
      return [{ path: [...path, 'driver'], message, help }];
    }
    const message = `is sensor ${index + 1}, and upstream's pipelines serve ${MOST_SENSORS}`;
    return index < MOST_SENSORS ? [] : [{ path: [...path, 'driver'], message, help: 'Remove a sensor.' }];
  });
}

function usbProblems(usb: Camera[], sensors: number): KeyProblem[] {
  const room = Math.max(PHYSICAL_IDS.length - tableLength(sensors), 0);
  return usb.slice(room).map(({ path }) => ({
    path: [...path, 'driver'],
    message: `the host has ids left for only ${room} USB cameras`,
    help: 'Remove this camera.',
  }));
}
