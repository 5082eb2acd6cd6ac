import * as z from 'zod';
import { relativePath, whole } from '../../../lib/description/values.js';

const A_WEEK = 7 * 24 * 60 * 60;
const mib = (least = 1) => whole(least, 1024 * 1024);
// A smaller size is more likely to be meant in GiB than to hold an image.
const SMALLEST_IMAGE = 32;

const imageSize = (name: string) =>
  mib(SMALLEST_IMAGE)
    .optional()
    .meta({ description: `The size of ${name}.img and of its partition. The default is the release's.` });

/** `boot.sizes`. */
export const sizes = z
  .strictObject({
    loader: mib().default(16).meta({ description: 'The room for your boot loader, before the first partition.' }),
    boot: mib().default(64).meta({ description: 'The size of boot_linux.img and of its partition.' }),
    system: imageSize('system'),
    vendor: imageSize('vendor'),
    userdata: imageSize('userdata'),
  })
  .prefault({})
  .meta({ description: 'The sizes of the images and of their partitions, in MiB.' });

/** The keys of `product` that only a standard system has, apart from its components. */
export const standardProduct = {
  appLists: relativePath().default('vendor/hihope/rk3568/preinstall-config').meta({
    description:
      'The folder, from the root of the tree, with the `install_list` files that say which applications are installed. Or `none`.',
  }),
  hdcTcpPort: whole(1, 65535)
    .optional()
    .meta({
      description: 'Offer hdc, and so a root shell, to the network on this port. A `user` build never does.',
      examples: [5555],
    }),
  timeouts: z
    .strictObject({
      screenOff: whole(5, A_WEEK)
        .optional()
        .meta({ description: 'Seconds without input until the screen goes off. Without it, that takes 24 days.' }),
      suspend: whole(0, A_WEEK)
        .optional()
        .meta({ description: 'Seconds from then until the board suspends. Without it, the board never suspends.' }),
    })
    .optional()
    .meta({ description: 'When an idle board saves power. Set these once the board can wake again.' }),
};
