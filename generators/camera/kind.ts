import { type Contribution, defineKind, type DeviceNode } from '../../lib/contribution.js';
import { asTyped } from '../../lib/description/shape.js';
import { enable } from '../../lib/kconfig.js';
import { findCameras } from './find.js';
import { hostFiles } from './host.js';
import { pipelineFiles } from './pipelines.js';
import { type Camera, isUsb, settings } from './settings.js';
import { captureStep, hostSteps } from './steps.js';

const FOLDER = 'drivers/camera';
const SENSOR_KEYS = ['sizes', 'formats', 'frameRates', 'position', 'orientation'] as const;

// The host's user owns /dev/video*, so it needs no further group.
const NODE: DeviceNode = {
  host: { mode: 'uhdf', name: 'camera_host', priority: 50 },
  device: 'camera',
  policy: 2,
  priority: 100,
  moduleName: 'libcamera_host_service_1.0.z.so',
  serviceName: 'camera_service',
};

const COMPONENTS = ['drivers_interface_camera', 'drivers_peripheral_camera'];

export const camera = defineKind({
  name: 'camera',
  summary: "A USB camera or a V4L2 sensor: upstream's camera host built for the board, and a probe program.",
  example: { name: 'webcam' },
  linuxOnly: 'it needs V4L2 and the camera service of a standard system',
  settings,
  find: findCameras,

  contribute(device, port, path): Contribution[] {
    const placed = { device, path };
    return [
      { symbols: enable('v4l2', path, 'VIDEO_V4L2_SUBDEV_API'), steps: [captureStep(placed, port)] },
      isUsb(placed) ? usbCamera(placed) : sensorCamera(placed),
    ];
  },

  combine(cameras, port): Contribution[] {
    const { name, part } = port.boardPart({
      folder: FOLDER,
      summary: `Camera support for the ${port.board.vendor} ${port.board.name}`,
      uses: ['c_utils', ...COMPONENTS, 'graphic_surface', 'hdf_core', 'hilog', 'hisysevent', 'ipc'],
      targets: ['camera'],
    });
    return [
      part,
      hostFiles(cameras, port),
      pipelineFiles(port),
      {
        files: ['BUILD.gn', 'camera_probe.c'].map((file) =>
          port.board.file(`${FOLDER}/${file}`, `camera/${file}`, { part: name }),
        ),
        nodes: [NODE],
        components: COMPONENTS.map((component) => ({ subsystem: 'hdf', name: component })),
        steps: hostSteps(port),
      },
    ];
  },
});

function usbCamera({ device, path }: Camera): Contribution {
  return {
    symbols: enable('v4l2', path, 'USB_VIDEO_CLASS'),
    warnings: SENSOR_KEYS.filter((key) => asTyped(device[key]) !== '').map((key) => ({
      path: [...path, key],
      message: 'has no effect, since the host asks a USB camera what it can do',
      help: 'Remove it, or set driver if this is a sensor.',
    })),
  };
}

function sensorCamera({ device, path }: Camera): Contribution {
  if (device.sizes.length > 0) return {};
  const help = 'List the sizes that it captures, such as [1920x1080, 640x480].';
  return { problems: [{ path: [...path, 'sizes'], message: 'a sensor needs at least one size', help }] };
}
