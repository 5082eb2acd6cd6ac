import * as z from 'zod';
import type { Kind } from '../../lib/contribution.js';
import {
  configLine,
  distinct,
  identifier,
  relativePath,
  spaced,
  text,
  whole,
  words,
} from '../../lib/description/values.js';
import { CONFIG_LINE } from '../../lib/kconfig.js';
import { snake } from '../../lib/names.js';
import { RELEASE_NAMES } from '../../lib/releases.js';
import { sizes, standardProduct } from './linux/settings.js';
import { liteos } from './liteos/settings.js';

// A `title` is the interview's question; settings without one are for the file and --set only.

const folderName = (title: string, description: string, example: string, reader: typeof words = text) =>
  reader(
    /^[a-z0-9][a-z0-9_-]{0,31}$/,
    'Use up to 32 lower-case letters, digits, "_" and "-", starting with a letter or digit: it becomes a folder and part of GN names.',
  ).meta({ title, description, examples: [example] });

const word = () => text(/^\w[\w.-]*$/, 'Use letters, digits and ". _ -".');
const flag = (fallback: boolean, title: string, description: string) =>
  z.boolean().default(fallback).meta({ title, description });
const scalar = (pattern: RegExp, remedy: string) => z.union([text(pattern, remedy), z.int(), z.boolean()]);

const component = z.strictObject({
  subsystem: word().meta({ description: "The component's subsystem.", examples: ['graphic'] }),
  name: word().meta({ description: "The name in the component's bundle.json.", examples: ['graphic_2d'] }),
  features: z
    .record(
      text(/^[A-Za-z_]\w*$/, 'A feature is a GN variable: use letters, digits and "_".'),
      scalar(/^[\w./:+-]+$/, 'Use true, false, a number, or a word of letters, digits and ". / : + - _".'),
    )
    .default({})
    .meta({ description: 'Feature values. They replace all that an inherit list sets for this component.' }),
  exclude: z.boolean().default(false).meta({ description: 'Drop this component from what is inherited.' }),
});

const product = z
  .strictObject({
    vendor: folderName('Product vendor', 'The folder under `vendor/`.', 'acme'),
    name: folderName('Product name', 'What `--product-name` takes.', 'widget'),
    inherit: distinct(relativePath()).min(1).default(['rich', 'chipset_common']).meta({
      title: 'Component lists to inherit',
      description: 'Lists of `productdefine/common` by name, or your own by path from the root of the tree.',
    }),
    selinux: flag(true, 'Build with SELinux?', 'Build the SELinux policy, and the kernel support for it.'),
    components: distinct(component, 'name')
      .default([])
      .meta({ description: 'Components to add, to give features, or to drop.' }),
    params: z
      .record(
        text(
          /^(?=.{1,95}$)[\w@:-]+(\.[\w@:-]+)*$/,
          'Use up to 95 letters, digits and "_ - @ :", in parts joined by dots.',
        ),
        scalar(/^[^\p{C}\u2028\u2029"=]{1,95}$/u, 'Use one line of up to 95 characters, without " or =.'),
      )
      .default({})
      .meta({ description: 'System parameters, such as `const.product.model`.' }),
    ...standardProduct,
  })
  .meta({ description: 'The software that ships: vendor/<vendor>/<name>.' });

const board = z
  .strictObject({
    vendor: folderName('Board vendor', 'The folder under `device/board/`.', 'acme'),
    name: folderName('Board name', 'Also the folder under `out/`.', 'falcon').refine(
      (name) => name !== 'kernel' && name !== 'preloader',
      'Choose another name: the build keeps this folder of out/ for itself.',
    ),
  })
  .meta({ description: 'The circuit board: device/board/<vendor>/<name>. Products can share it.' });

const soc = z
  .strictObject({
    vendor: folderName(
      'SoC vendor',
      'The folder under `device/soc/`. It also selects how pins are spelled.',
      'rockchip',
      words,
    ),
    name: folderName('SoC name', 'Also the default of `boot.hardware`.', 'rk3399', words),
  })
  .meta({ description: 'The chip: device/soc/<vendor>/<name>. Boards can share it.' });

const arch = z.enum(['arm', 'arm64', 'riscv64']);

const cpu = z
  .strictObject({
    arch: arch.default('arm64').meta({ title: 'CPU architecture', description: 'What the kernel is built for.' }),
    userland: arch.optional().meta({
      title: 'Userland architecture',
      description: 'What programs are built for: `cpu.arch` (the default), or `arm` on an `arm64` kernel.',
    }),
    core: words(/^[a-z][a-z0-9.+-]*$/, "Use a name that clang's -mcpu takes, such as cortex-a55.")
      .optional()
      .meta({
        description: 'What an arm64 userland is tuned for. The default, `cortex-a53`, runs on every arm64 core.',
        examples: ['cortex-a55'],
      }),
  })
  .prefault({})
  .meta({ description: 'What the kernel and the programs are compiled for.' });

const kernel = z
  .strictObject({
    source: relativePath()
      .optional()
      .meta({
        title: "Vendor kernel folder, if not the release's own",
        description: "A vendor kernel, by path from the root of the tree. Without it, the release's own is used.",
        examples: ['kernel/linux/vendor-5.10'],
      }),
    version: text(/^(5\.[1-9]\d|[6-9]\.\d\d?)$/, 'Give the major and minor number of Linux 5.10 or later, such as 6.6.')
      .optional()
      .meta({
        title: "Linux version, if not the release's default",
        description: "Major and minor number. The default is the release's: 5.10 up to 5.0, then 6.6.",
        examples: ['5.10'],
      }),
    defconfig: relativePath()
      .optional()
      .meta({
        title: "Kernel defconfig, if not the architecture's",
        description:
          'The first config layer: a name in `arch/<arch>/configs`, a path from the root of the tree, or `none`. The default is `defconfig`, and on arm `multi_v7_defconfig`.',
        examples: ['rockchip_linux_defconfig'],
      }),
    dtb: relativePath()
      .regex(/\.dtb$/, 'Name the .dtb file, such as vendor/board.dtb.')
      .optional()
      .meta({
        title: 'Device tree',
        description: "The device tree, from `arch/<arch>/boot/dts`. Without it, the boot loader's own is used.",
        examples: ['rockchip/rk3399-falcon.dtb'],
      }),
    hck: flag(false, 'Require HCK vendor hooks?', 'Require HCK. A device of kind `hck` does so by itself.'),
    v4l2: flag(false, 'Build V4L2 for camera sensors?', 'Build V4L2 with the media controller and sub-device API.'),
    uvc: flag(false, 'Build the USB camera (UVC) driver?', 'Build the USB camera driver, and V4L2 with it.'),
    config: z
      .array(
        configLine(
          CONFIG_LINE,
          'Write CONFIG_NAME=value, where the value is y, n, m, a number or ASCII text in double quotes.',
        ),
      )
      .default([])
      .meta({
        title: 'Your own config lines',
        description: 'Your own config lines. Write `=n` to switch a symbol off.',
        examples: [['CONFIG_CAN=y', 'CONFIG_BT=n']],
      }),
  })
  .prefault({})
  .meta({ description: 'Which Linux is built, and with what.' });

const partition = (name: string) =>
  text(/^\/dev\/block(\/\w[\w.:+-]*)+$/, 'Use a path under /dev/block, such as /dev/block/mmcblk0p3.')
    .optional()
    .meta({ description: `The block device of ${name}.img. The default is the GPT partition named \`${name}\`.` });

const boot = z
  .strictObject({
    console: spaced(/^[a-zA-Z]+\d+(,\d+([noe][5-8]?r?)?)?$/, 'Give a tty without /dev, then its speed: ttyS0,115200.')
      .optional()
      .meta({
        title: 'Serial console',
        description: "The value of `console=`. Without it, the device tree's `stdout-path` decides.",
        examples: ['ttyS0,115200'],
      }),
    device: text(/^\w[\w.:@-]*(\/\w[\w.:@-]*)*$/, 'Give the path below /sys/devices/platform, such as fe330000.mmc.')
      .optional()
      .meta({
        title: 'Boot storage controller',
        description: 'The storage controller that holds the partitions, as named under `/sys/devices/platform`.',
        examples: ['fe330000.mmc'],
      }),
    hardware: word().optional().meta({
      description: 'The value of `hardware=`, which names the init and fstab files. The default is `soc.name`.',
    }),
    ramdisk: flag(
      true,
      'Boot in two stages, with a ramdisk?',
      'Boot in two stages. If false, the system partition is the root.',
    ),
    partitions: z
      .strictObject({ system: partition('system'), vendor: partition('vendor'), userdata: partition('userdata') })
      .prefault({})
      .meta({ description: 'For storage without named partitions.' }),
    sizes,
    // One text, not a list: arguments have commas in them, at which a list would be split.
    cmdline: text(
      /^[\w.,:=/@+*()[\] -]+$/,
      'Give arguments on one line with spaces between, without quotes, "$", "#" or ";".',
    )
      .optional()
      .meta({ description: 'More kernel arguments, with spaces between.', examples: ['earlycon loglevel=7'] }),
    qemu: z.boolean().default(false).meta({
      description: "Add `boot/run_qemu.sh`, which starts the images on QEMU's `virt` machine for Arm.",
    }),
    usb: z
      .strictObject({
        controller: word().meta({
          title: 'USB device controller',
          description: 'As named under `/sys/class/udc`.',
          examples: ['fe800000.usb'],
        }),
        vendorId: text(/^0x[\da-fA-F]{4}$/, 'Use 0x and four hex digits.').meta({
          title: 'USB vendor id',
          description: "Your USB vendor id. Upstream's USB service sets the product id, by the mode in use.",
          examples: ['0x1234'],
        }),
      })
      .optional()
      .meta({ title: 'Set up a USB port for hdc?', description: 'The USB gadget that hdc connects to.' }),
  })
  .prefault({})
  .meta({ description: 'How the kernel finds its console and init finds its partitions.' });

const numbers = (max: number, title: string, description: string) =>
  distinct(whole(0, max))
    .default([])
    .meta({ title, description, examples: [[0, 1]] });

const buses = z
  .strictObject({
    gpio: flag(true, 'Use GPIO?', "Every GPIO line, by Linux's global numbers."),
    i2c: numbers(15, 'I2C buses', 'The N of each `i2c-N` in use. HDF has room for 0 to 15.'),
    spi: distinct(
      z.strictObject({
        bus: whole(0, 255).meta({ title: 'SPI bus number', description: 'The N of `spiN`.' }),
        chipSelects: whole(1, 255).default(1).meta({ title: 'Chip selects', description: 'How many it has.' }),
      }),
      'bus',
    )
      .default([])
      .meta({ title: 'SPI buses', description: 'SPI controllers.' }),
    uart: z
      .strictObject({
        tty: text(/^[a-zA-Z]{1,19}$/, 'Give the letters before the port number, such as ttyS or ttyAMA.')
          .default('ttyS')
          .meta({ title: 'Name of the ttys', description: 'The name before the number. All ports share it.' }),
        ports: distinct(whole(0, 255))
          .min(1)
          .meta({ title: 'UART ports', description: 'The port numbers.', examples: [[1, 3]] }),
      })
      .optional()
      .meta({ title: 'Use UARTs other than the console?', description: 'Serial ports for drivers to use.' }),
    adc: distinct(
      z.strictObject({
        device: whole(0, 14).meta({ title: 'IIO device number', description: 'The N of `iio:deviceN`.' }),
        channels: whole(1, 128).meta({ title: 'Channels', description: 'How many, from `in_voltage0_raw` on.' }),
      }),
      'device',
    )
      .default([])
      .meta({ title: 'ADCs', description: 'Converters that Linux drives through IIO.' }),
    pwm: numbers(255, 'PWM outputs', "Linux's global numbers of the PWM outputs."),
    rtc: flag(false, 'Use the real-time clock?', 'The clock that `CONFIG_RTC_SYSTOHC_DEVICE` names.'),
    watchdog: numbers(31, 'Watchdogs', 'The N of each `/dev/watchdogN`.'),
    sdio: numbers(2, 'SDIO hosts', "The N of each `mmcN` with an SDIO card. Upstream's adapter searches 0 to 2."),
  })
  .prefault({})
  .meta({
    description: "Buses that have a driver already: Linux's, through adapters, or in a small system the SoC's own.",
  });

const spdx = () =>
  spaced(
    /^\(?[\w.+-]+\)?( (AND|OR|WITH) \(?[\w.+-]+\)?)*$/,
    'Use an SPDX expression, such as MIT or "GPL-2.0-only OR MIT".',
  );

const license = z
  .strictObject({
    holder: text(
      /^(?!.*(\?\?|\/\s*\/))[^\p{C}\u2028\u2029*\\]{1,100}$/u,
      'Use one line of up to 100 characters without *, \\, // or ??: it goes into comments.',
    )
      .optional()
      .meta({
        title: 'Copyright holder, if not the vendor',
        description: "The text after `Copyright (c)`. The default is each folder's vendor.",
        examples: ['2026 Acme Devices'],
      }),
    spdx: spdx().default('Apache-2.0').meta({ description: 'The licence of all but kernel code.' }),
    kernelSpdx: spdx().default('GPL-2.0-only OR BSD-3-Clause').meta({ description: 'The licence of kernel code.' }),
  })
  .prefault({})
  .meta({ description: 'The header of each generated file.' });

const deviceName = identifier().meta({ title: 'Name', description: 'Unique among the devices.', examples: ['status'] });

const deviceOf = ({ name, summary, settings }: Kind) =>
  z.strictObject({ kind: z.literal(name), name: deviceName, ...settings.shape }).meta({ description: summary });
type DeviceSchema = ReturnType<typeof deviceOf>;

/** Every key of a board description whose devices are of these kinds. */
export function schemaFor(kinds: readonly Kind[]) {
  // Zod's types ask for one at least. With none it refuses every kind, as it should.
  const devices = kinds.map(deviceOf) as [DeviceSchema];
  return z
    .strictObject({
      format: z
        .int()
        .refine((format) => format === 1, 'This version reads format 1. If the number is right, upgrade generator-hdf.')
        .default(1)
        .meta({ description: 'The version of this file format.' }),
      release: z
        .enum(RELEASE_NAMES)
        .default('6.1')
        .meta({ title: 'OpenHarmony release', description: 'The OpenHarmony release of the tree.' }),
      system: z
        .enum(['standard', 'small'])
        .default('standard')
        .meta({ title: 'System type', description: 'A standard system runs Linux, and a small one LiteOS-A.' }),
      product,
      board,
      soc,
      cpu,
      kernel,
      boot,
      liteos,
      buses,
      devices: distinct(z.discriminatedUnion('kind', devices), 'name', snake)
        .max(4096)
        .default([])
        .meta({ title: 'Devices', description: 'What gets a driver. "hdf kinds" lists the kinds and their settings.' }),
      license,
      steps: distinct(text(/^[^\p{C}\u2028\u2029]+$/u, 'Use one line of Markdown.'))
        .default([])
        .meta({ description: 'Further steps for the checklist, such as what an import could not know.' }),
    })
    .meta({ title: 'OpenHarmony board description' });
}

/** A valid description, with its defaults filled in. */
export type Description = z.output<ReturnType<typeof schemaFor>>;
