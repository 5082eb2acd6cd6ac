import { expect, test } from 'vitest';
import { BOARD, filesOf, need, run, scratch } from './helpers.js';

// A V4L2 device behind a plain file. MODE names its one oddity.
const DEVICE = `#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <linux/videodev2.h>

static int Is(const char *mode) { return strcmp(getenv("MODE"), mode) == 0; }
static int Refuse(int error) { errno = error; return -1; }

int __wrap_ioctl(int fd, unsigned long request, void *arg)
{
    unsigned int type = Is("planar") ? V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE : V4L2_BUF_TYPE_VIDEO_CAPTURE;
    (void)fd;
    if (request == VIDIOC_QUERYCAP) {
        struct v4l2_capability *cap = arg;
        unsigned int capture = Is("planar") ? V4L2_CAP_VIDEO_CAPTURE_MPLANE : V4L2_CAP_VIDEO_CAPTURE;
        strcpy((char *)cap->driver, "fakecam");
        cap->capabilities = V4L2_CAP_DEVICE_CAPS | V4L2_CAP_STREAMING | capture;
        cap->device_caps = V4L2_CAP_STREAMING | (Is("metadata") ? V4L2_CAP_META_CAPTURE : capture);
    } else if (request == VIDIOC_ENUM_FMT) {
        struct v4l2_fmtdesc *format = arg;
        if (format->type != type || format->index > 1) return Refuse(EINVAL);
        format->pixelformat = format->index ? V4L2_PIX_FMT_YUV420 : V4L2_PIX_FMT_YUYV;
        strcpy((char *)format->description, format->index ? "planar" : "packed");
    } else if (request == VIDIOC_ENUM_FRAMESIZES) {
        struct v4l2_frmsizeenum *size = arg;
        if (size->index > 0) return Refuse(EINVAL);
        size->type = size->pixel_format == V4L2_PIX_FMT_YUYV ? V4L2_FRMSIZE_TYPE_DISCRETE : V4L2_FRMSIZE_TYPE_STEPWISE;
        if (size->type == V4L2_FRMSIZE_TYPE_DISCRETE) size->discrete = (struct v4l2_frmsize_discrete){ 640, 480 };
        else size->stepwise = (struct v4l2_frmsize_stepwise){ 32, 1920, 8, 16, 1080, 8 };
    } else if (request == VIDIOC_ENUM_FRAMEINTERVALS) {
        struct v4l2_frmivalenum *interval = arg;
        if (interval->index > 1 || interval->width != 640) return Refuse(EINVAL);
        interval->type = V4L2_FRMIVAL_TYPE_DISCRETE;
        interval->discrete = interval->index ? (struct v4l2_fract){ 2, 15 } : (struct v4l2_fract){ 1, 30 };
    } else if (request == VIDIOC_REQBUFS) {
        struct v4l2_requestbuffers *buffers = arg;
        if (Is("busy")) return Refuse(EBUSY);
        buffers->count = Is("none") ? 0 : 3;
    } else if (request == VIDIOC_QUERYBUF) {
        struct v4l2_buffer *buffer = arg;
        if (Is("untranslated")) return Refuse(ENOTTY);
        if (buffer->type != type || buffer->index > 2) return Refuse(EINVAL);
        if (Is("planar")) {
            buffer->m.planes[0].length = 16;
            buffer->length = 1;
        } else {
            buffer->length = Is("unmappable") ? 0 : 16;
        }
    }
    return 0;
}
`;

function probe(context, mode, ...args) {
  const source = filesOf('devices: [{ kind: camera, name: a }]')[`${BOARD}/drivers/camera/camera_probe.c`];
  const cwd = scratch({ 'camera_probe.c': source, 'device.c': DEVICE, video: 'sixteen bytes...' });
  const flags = ['-O2', '-Wall', '-Wextra', '-Werror', '-fsanitize=undefined', '-Wl,--wrap=ioctl'];
  const gcc = need(context, 'gcc');
  expect(run(gcc, [...flags, 'camera_probe.c', 'device.c'], { cwd })).toMatchObject({ status: 0, output: '' });
  return run('./a.out', args, { cwd, env: { MODE: mode } });
}

test.for(['plain', 'planar'])('a %s node shows its driver, formats, sizes and rates', (mode, context) => {
  const { status, stdout, stderr } = probe(context, mode, 'video');
  expect(stdout).toContain('video\n  driver: fakecam\n');
  expect(stdout).toContain(`  format: YUYV (packed)
    640x480, 30 fps, 7.5 fps
  format: YU12 (planar)
    32x16 to 1920x1080
  buffers: ok, 3 mapped
Working capture nodes: 1
The framebuffer, /dev/graphics/fb0, is `);
  expect(stdout).not.toContain('CONFIG_COMPAT');
  expect([status, stderr]).toEqual([0, '']);
});

test('a kernel that does not know the number of VIDIOC_QUERYBUF gets the explanation', (context) => {
  const { status, stdout } = probe(context, 'untranslated', 'video');
  expect(stdout).toMatch(/VIDIOC_QUERYBUF failed.*struct v4l2_buffer.*0xc0505609.*0xc0585609.*CONFIG_COMPAT/s);
  expect(status).toBe(1);
});

test.for([
  ['busy', ['video'], 1, 'VIDIOC_REQBUFS failed: Device or resource busy'],
  ['none', ['video'], 1, 'VIDIOC_REQBUFS failed'],
  ['unmappable', ['video'], 1, 'mmap failed'],
  ['metadata', ['video'], 1, 'not a streaming capture node\nWorking capture nodes: 0'],
  ['plain', ['absent', 'video'], 1, 'open failed: No such file or directory\nvideo\n'],
  ['plain', ['--help'], 2, 'Usage: camera_probe'],
])('a node in the mode %s, probed as %j, gives status %i', ([mode, args, status, text], context) => {
  expect(probe(context, mode, ...args)).toMatchObject({ status, output: expect.stringContaining(text) });
});
