import type { Step } from '../../lib/checklist.js';
import type { PortContext } from '../../lib/contribution.js';
import { DESCRIPTION } from '../../lib/tree.js';
import { HOST_CONFIG } from './host.js';
import { PIPELINES } from './pipelines.js';
import { type Camera, isUsb } from './settings.js';

const PROBE = '/vendor/bin/camera_probe';

/** The step that shows one camera working in Linux, before OpenHarmony's host has any part in it. */
export function captureStep(camera: Camera, { product }: PortContext): Step {
  const { name, driver, sizes } = camera.device;
  const step = {
    stage: 'devices',
    title: `Linux has the camera \`${name}\``,
    file: `${product.path}/${DESCRIPTION}`,
    verify: PROBE,
    on: 'board',
  } as const;
  if (isUsb(camera)) {
    return {
      ...step,
      edit: "add the SoC's USB host controller to `kernel.config`, if the kernel lacks it",
      expect: `A node with the driver \`${driver}\`, the format \`YUYV\` and \`buffers: ok\`.`,
      failure:
        'With no node, `dmesg | grep -i usb` shows whether the camera was enumerated. The host cannot use a camera that has only `MJPG`.',
    };
  }
  return {
    ...step,
    edit: "add the drivers of the sensor and of the SoC's capture interface to `kernel.config`, and describe both in the device tree",
    expect: `The first node with the driver \`${driver}\` has the format \`YU12\`, allows ${sizes.join(', ')}, and shows \`buffers: ok\`.`,
    failure:
      "`driver` is the name of the capture node's driver, not the sensor's. The host sets up no media links, so the node must stream without them being changed.",
  };
}

/** The steps that all cameras of a port share. */
export function hostSteps(port: PortContext): Step[] {
  const { product } = port;
  return [
    ...(port.userland === 'arm' && port.arch === 'arm64' ? [compatStep(port)] : []),
    {
      stage: 'devices',
      title: 'The camera service lists the cameras',
      file: `${product.path}/${HOST_CONFIG}`,
      edit: "add each sensor's focus, exposure and flash abilities, if it has any",
      verify: 'hidumper -s 3008',
      on: 'board',
      expect: 'An entry for each sensor, and for each USB camera that is plugged in.',
      failure:
        '`hilog -x | grep -i camera` names a library that did not load; its errors for abilities that a sensor lacks are harmless. The host can miss a USB camera that is there while it starts: plug it in again.',
    },
    {
      stage: 'devices',
      title: 'An application shows a true picture',
      file: `${product.path}/${PIPELINES}`,
      edit: "put a node that scales, converts and encodes with the SoC's hardware before each sink. The stock nodes deliver raw YUV 4:2:0, whatever format was asked for",
      verify: 'hilog -x | grep -i -e pipeline -e VIDIOC',
      on: 'board',
      expect: 'No error after an application has shown a preview, in true colours.',
      failure:
        'A garbled picture is a frame that no node converted. To rule out the display, write a frame to the framebuffer, which is `/dev/graphics/fb0` and not `/dev/fb0`.',
    },
  ];
}

function compatStep({ board }: PortContext): Step {
  return {
    stage: 'devices',
    title: 'V4L2 buffers work from 32-bit programs',
    file: `${board.path}/kernel/configs/system.config`,
    edit: 'keep `CONFIG_COMPAT`. `struct v4l2_buffer` has 80 bytes in these programs and 88 in the kernel, and its size is part of the ioctl number: `VIDIOC_QUERYBUF` is 0xc0505609 in one and 0xc0585609 in the other, and the kernel must translate',
    verify: PROBE,
    on: 'board',
    expect: '`VIDIOC_QUERYBUF is 0xc0505609`, and `buffers: ok` for each camera.',
    failure:
      "If formats are listed but `VIDIOC_QUERYBUF` fails with `ENOTTY`, the kernel's `v4l2-compat-ioctl32.c` does not know the 80-byte layout, which came with 64-bit time in Linux 5.6, or the driver bypasses it. Mend the kernel. Sending 0xc0585609 from the program is no cure, since the members lie elsewhere too.",
  };
}
