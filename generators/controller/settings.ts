import * as z from 'zod';
import type { Bus } from '../../lib/contribution.js';
import { address, distinct, hexadecimal, whole } from '../../lib/description/values.js';
import { PLATFORM_BUSES } from '../../lib/platform.js';

/** The highest line that a pin setting can name. */
export const LAST_LINE = 32767;

const instance = z.strictObject({
  id: whole(0, LAST_LINE).meta({
    title: 'Its number, or for GPIO its first line',
    description: 'The number by which HDF opens it: for GPIO its first line, for PWM its first output, for RTC 0.',
    examples: [0],
  }),
  base: address().meta({
    title: 'Address of its registers',
    description: 'The physical address of its registers.',
  }),
  size: hexadecimal(4, 0x10000000).meta({
    title: 'Size of its registers',
    description: 'How many bytes they take.',
    examples: [0x1000],
  }),
  irq: whole(1, 1019).optional().meta({
    title: "Its interrupt's number at the GIC (32 more than GIC_SPI's), if it has one",
    description:
      "Its [interrupt](controller.md#interrupts) ID: at a GIC, 32 more than the device tree's `GIC_SPI` number.",
  }),
  // The GPIO core takes fewer than 1024 lines from a controller.
  count: whole(1, 1023).optional().meta({
    title: 'How many lines, chip selects or channels, if it has any',
    description:
      'Its GPIO lines, which must be given; or its SPI chip selects, or ADC, DAC or PWM channels, by default 1.',
  }),
});

/** The settings of one driver. */
export const settings = z.object({
  bus: z
    .enum(Object.keys(PLATFORM_BUSES) as Bus['name'][])
    .meta({ title: 'Bus', description: 'What the controllers are.' }),
  instances: distinct(instance, 'id')
    .min(1)
    .max(64)
    .meta({ title: 'Controllers', description: 'The controllers of one design, which one driver serves.' }),
});

export type Controller = z.output<typeof settings> & { name: string };
export type Instance = z.output<typeof instance>;
