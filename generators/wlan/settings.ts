import * as z from 'zod';
import { chipName, distinct, relativePath, switchPin, text, whole } from '../../lib/description/values.js';

/** `CONFIG_X` as `X`. */
export const bareSymbol = (symbol: string) => symbol.replace(/^CONFIG_/, '');

// The ranges are the widths of the fields that upstream's parser fills. A larger value fails the whole model at boot.
const milliseconds = (fallback: number, title: string, description: string) =>
  whole(0, 255)
    .default(fallback)
    .meta({ title: `${title}, in ms`, description });

// Text, because lsusb prints ids without 0x, and as a number 8179 would be taken for decimal.
const busId = (title: string, example: string) =>
  text(/^0[xX][\da-fA-F]{1,4}$/, 'Write 0x and up to four hexadecimal digits.').meta({
    title,
    description: 'On that bus, with `0x`.',
    examples: [example],
  });

const sdio = z.strictObject({
  host: whole(0, 255).meta({ title: 'SDIO host', description: 'The N of `mmcN`, by its alias in the device tree.' }),
  function: whole(1, 7).default(1).meta({ title: 'SDIO function', description: 'The function that the driver takes.' }),
  blockSize: whole(1, 2048).default(512).meta({ title: 'Block size', description: 'Its block size in bytes.' }),
  timeout: whole(1, 65535).default(1000).meta({ description: 'How long it may take to become ready, in ms.' }),
});

const hdf = z.strictObject({
  chip: chipName().optional().meta({
    title: "Chip, if not the device's name",
    description: "Names the driver and its folder, in up to 9 characters. The default is the device's name.",
  }),
  bus: z.enum(['sdio', 'usb']).meta({ title: 'Bus', description: 'What the chip is on.' }),
  vendorId: busId('Vendor id', '0x1234'),
  deviceId: busId('Device id', '0x5678'),
  sdio: sdio.optional(),
  power: z
    .array(
      z.strictObject({
        ...switchPin('the supply', 'on'),
        delay: milliseconds(0, 'Wait before it', 'The wait before this supply is switched on, in ms.'),
      }),
    )
    .max(2)
    .default([])
    .meta({ title: 'Power pins', description: 'Up to two pins that switch supplies, in their order.' }),
  reset: z
    .strictObject({
      ...switchPin('the chip', 'in reset'),
      hold: milliseconds(10, 'Length of the reset', 'The length of the reset, in ms.'),
      settle: milliseconds(100, 'Wait after it', 'The wait after the reset, in ms.'),
    })
    .optional()
    .meta({ title: 'Does it have a reset pin?' }),
});

/** The settings of one WLAN chip. */
export const settings = z.object({
  route: z.enum(['nl80211', 'hdf']).default('nl80211').meta({
    title: "Driver: a plain Linux one (nl80211), or a skeleton for HDF's model",
    description: "`nl80211` for a plain Linux driver, or `hdf` for a chip driver of HDF's WLAN model.",
  }),
  symbols: distinct(
    text(/^(?!CONFIG_$)[A-Z\d]\w*$/, 'Give the name of a kernel symbol, such as BRCMFMAC, without a value.'),
    undefined,
    bareSymbol,
  )
    .default([])
    .meta({
      title: "The driver's kernel symbols",
      description: 'The kernel symbols to switch on for the Linux driver, with its menus.',
      examples: [['WLAN_VENDOR_BROADCOM', 'BRCMFMAC', 'BRCMFMAC_SDIO']],
    }),
  firmware: distinct(relativePath())
    .default([])
    .meta({
      title: 'Firmware files',
      description: "The files as the driver asks for them. You put them in the board's `firmware` folder.",
      examples: [['brcm/brcmfmac43455-sdio.bin']],
    }),
  embedFirmware: z.boolean().default(false).meta({
    title: 'Build the firmware into the kernel, for a driver that loads it as it probes?',
    description: 'Build the files into the kernel, for a driver that loads them before `/vendor` is mounted.',
  }),
  hdf: hdf.optional(),
});

/** One chip, with its defaults filled in. */
export type Wlan = z.output<typeof settings> & { name: string };
