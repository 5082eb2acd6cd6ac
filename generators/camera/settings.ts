import * as z from 'zod';
import type { Placed } from '../../lib/contribution.js';
import { distinct, text, whole, words } from '../../lib/description/values.js';

/** The driver name of every USB camera. */
const UVC_DRIVER = 'uvcvideo';

export const settings = z.object({
  // struct v4l2_capability has 16 bytes for it.
  driver: text(
    /^\w([\w .+-]{0,13}[\w.+-])?$/,
    'Use the driver name that camera_probe prints: up to 15 letters, digits, spaces and "_ . + -".',
  )
    .default(UVC_DRIVER)
    .meta({
      title: `V4L2 driver (${UVC_DRIVER} for a USB camera)`,
      description: `The driver name that the capture node reports. Any but \`${UVC_DRIVER}\` makes it a sensor camera.`,
    }),
  sizes: distinct(words(/^[1-9]\d{0,3}x[1-9]\d{0,3}$/, 'Use WIDTHxHEIGHT, such as 1920x1080, each below 10000.'))
    .default([])
    .meta({
      title: 'Frame sizes, for a sensor',
      description: "A sensor's frame sizes, as `WIDTHxHEIGHT`. It needs at least one.",
      examples: [['1920x1080', '640x480']],
    }),
  formats: distinct(z.enum(['rgba', 'nv21', 'jpeg']))
    .default([])
    .meta({ description: 'The formats that a sensor offers to applications, at every size. The default is `rgba`.' }),
  frameRates: distinct(whole(1, 1000)).default([]).meta({
    title: 'Frame rates, for a sensor',
    description:
      "A sensor's frames per second. Applications get the range from the lowest to the highest. The default is 30.",
  }),
  position: z
    .enum(['back', 'front', 'other'])
    .optional()
    .meta({ title: 'Where it faces, for a sensor', description: 'Where a sensor faces. The default is `back`.' }),
  orientation: whole(0, 270)
    .refine((degrees) => degrees % 90 === 0, {
      params: { cause: 'is not a quarter turn' },
      error: 'Use 0, 90, 180 or 270.',
    })
    .optional()
    .meta({
      description: "The degrees clockwise that turn a sensor's picture upright: 0 (the default), 90, 180 or 270.",
    }),
});

/** A camera, with its place in the description. */
export type Camera = Placed<typeof settings>;

/** Tells a USB camera, which the host finds by itself, from a sensor, which it must be told of. */
export function isUsb({ device }: Camera): boolean {
  return device.driver === UVC_DRIVER;
}
