import * as z from 'zod';
import { configLine, hexadecimal, whole } from '../../../lib/description/values.js';
import { LITEOS_CONFIG_LINE } from '../../../lib/kconfig.js';

/** What the kernel maps at a time while it starts. */
export const SECTION = 0x100000;

const address = (title: string, description: string, example: number) =>
  hexadecimal(0, 0xffffffff).meta({ title, description, examples: [example] });

const window = (name: string, question: string, description: string) => {
  const sections = (least: number) =>
    hexadecimal(least, 0xffffffff).refine(
      (value) => value % SECTION === 0,
      'Use a multiple of 0x100000: the kernel maps whole megabytes.',
    );
  return z
    .strictObject({
      base: sections(0).meta({ title: `First address of ${name}`, description, examples: [0x40000000] }),
      size: sections(SECTION).meta({ title: `Size of ${name}`, description: 'In bytes.', examples: [0x10000000] }),
    })
    .optional()
    .meta({ title: question, description });
};

/** The keys of a small system. What is left out of them stops the build with a `TODO(port):`. */
export const liteos = z
  .strictObject({
    memory: window(
      'the RAM',
      'Give the place of the RAM now?',
      'The RAM that the kernel may use. It runs at the start.',
    ),
    peripherals: window(
      'the peripherals',
      'Give the place of the peripherals now?',
      "The one range that holds every controller's registers.",
    ),
    gic: z
      .strictObject({
        distributor: address("Address of the GIC's distributor", 'The first `reg` of its device tree node.', 0x8000000),
        cpu: address("Address of the GIC's CPU interface", 'The second `reg` of that node.', 0x8010000),
        interrupts: whole(64, 1020)
          .refine((count) => count % 32 === 0, 'Round it up to a multiple of 32.')
          .meta({
            title: 'Number of interrupts',
            description: 'How many it has, the 32 private ones included.',
            examples: [288],
          }),
      })
      .optional()
      .meta({ title: 'Give the interrupt controller now?', description: 'The interrupt controller, a GICv2.' }),
    timerHz: whole(1_000, 1_000_000_000)
      .optional()
      .meta({
        title: "Frequency of the CPU's timer, in Hz",
        description: "The frequency of the CPU's generic timer.",
        examples: [24_000_000],
      }),
    console: z
      .strictObject({
        uart: whole(0, 255).meta({ title: 'UART number', description: 'The number by which HDF opens the UART.' }),
        base: address('Address of its registers', 'Its registers, for the first messages.', 0x9000000),
        irq: whole(32, 1019).meta({
          title: 'Its interrupt',
          description: "Its interrupt: 32 more than a device tree's SPI number.",
          examples: [33],
        }),
      })
      .optional()
      .meta({ title: 'Give the serial console now?', description: 'The UART of the log and the shell.' }),
    nonSecure: z.boolean().default(false).meta({
      title: 'Does the kernel start in the non-secure world, as under TF-A?',
      description: 'Whether the kernel starts in the non-secure world, as it does under TF-A or OP-TEE.',
    }),
    config: z
      .array(
        configLine(
          LITEOS_CONFIG_LINE,
          'Write LOSCFG_NAME=value, where the value is y, n, a number or ASCII text in double quotes.',
        ),
      )
      .default([])
      .meta({
        title: 'Your own config lines',
        description: 'Your own config lines. Write `=n` to switch a symbol off.',
        examples: [['LOSCFG_KERNEL_VDSO=y']],
      }),
  })
  .prefault({})
  .meta({ description: 'For a small system: what LiteOS-A must know of the board, since it reads no device tree.' });
