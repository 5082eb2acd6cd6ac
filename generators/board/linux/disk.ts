import type { Step } from '../../../lib/checklist.js';
import type { Contribution } from '../../../lib/contribution.js';
import type { KeyProblem } from '../../../lib/errors.js';
import { DESCRIPTION } from '../../../lib/tree.js';
import type { Port } from '../port.js';
import type { Description } from '../settings.js';

type Boot = Description['boot'];

/** The file system images that upstream's build makes and init mounts. */
export const IMAGES = ['system', 'vendor', 'userdata'] as const;

/** An entry of the disk's GPT. */
interface Partition {
  number: number;
  label: string;
  /** The image that it holds, without `.img`. */
  image: string;
  /** Without it, the partition is as large as the image. */
  mib: number | undefined;
}

const BY_NAME = /(?:\/platform\/(.+))?\/by-name\/([^/]{1,36})$/;
const BY_NUMBER = /\/((?:mmcblk\d+|nvme\d+n\d+)p|[sv]d[a-z]+)([1-9]\d?)$/;
// Upstream's SELinux policy gives partitions 2 and 3 of an eMMC to the updater.
const FOR_THE_UPDATER = [2, 3];

/** The partitions that the fstab expects, in their order on the disk. Undefined if they are not on one disk. */
export function diskLayout({ device: bootDevice, partitions, sizes }: Boot): Partition[] | undefined {
  const places = IMAGES.map((image) => {
    const device = partitions[image] ?? `/by-name/${image}`;
    const [, disk, number] = BY_NUMBER.exec(device) ?? [];
    const [, controller = bootDevice ?? 'the boot device', label] = BY_NAME.exec(device) ?? [];
    // Nothing tells whether a controller's disk is mmcblk0 or sda, so a name and a number count as two disks.
    return {
      image,
      disk: label === undefined ? disk : controller,
      number: number === undefined ? undefined : Number(number),
      label,
    };
  });
  const numbers = places.flatMap(({ number }) => number ?? []);
  const taken = new Set([...FOR_THE_UPDATER, ...numbers]);
  const nextFree = () => {
    let number = 1;
    while (taken.has(number)) number++;
    taken.add(number);
    return number;
  };
  const layout = [
    { number: nextFree(), label: 'boot_linux', image: 'boot_linux', mib: sizes.boot },
    ...places.map(({ image, number, label }) => ({
      number: number ?? nextFree(),
      label: label ?? image,
      image,
      mib: sizes[image],
    })),
  ];
  const areDistinct = (key: 'number' | 'label') => new Set(layout.map((each) => each[key])).size === layout.length;
  const isOneDisk = places.every(({ disk }) => disk !== undefined && disk === places[0]?.disk);
  return isOneDisk && areDistinct('number') && areDistinct('label') ? layout : undefined;
}

/** The sizes in bytes that replace those of upstream's image build. */
export function imageSizes({ sizes }: Boot): { image: string; bytes: number }[] {
  return IMAGES.flatMap((image) => {
    const mib = sizes[image];
    return mib === undefined ? [] : [{ image, bytes: mib * 1024 * 1024 }];
  });
}

/** The script that joins the images into one disk, if the port's partitions are on one. */
export function diskImage(port: Port): Contribution {
  const { board, images, description } = port;
  const partitions = diskLayout(description.boot);
  if (!partitions) return { warnings: sharedPartitions(description.boot) };
  const data = { partitions, images, loaderMib: description.boot.sizes.loader };
  const script = board.file('boot/make_disk.sh', 'board/boot/make_disk.sh', data);
  return { files: [script], steps: [diskStep(port, script.path)] };
}

function sharedPartitions({ partitions }: Boot): KeyProblem[] {
  return IMAGES.flatMap((image) => {
    const first = IMAGES.find((other) => partitions[other] === partitions[image]);
    if (partitions[image] === undefined || first === undefined || first === image) return [];
    const help = 'Give each image a partition of its own.';
    return { path: ['boot', 'partitions', image], message: `is the partition of ${first} too`, help };
  });
}

function diskStep({ product, images }: Port, script: string): Step {
  return {
    stage: 'build',
    title: 'There is a disk image to flash',
    file: `${product.path}/${DESCRIPTION}`,
    edit: 'make `boot.sizes` fit the card or the eMMC. Give the script your boot loader with `--loader FILE@OFFSET`',
    verify: script,
    on: 'host',
    expect: `A table of four partitions, and \`${images}/disk.img\`, which goes to the start of the card.`,
    failure: 'It names the image that is missing or too large. It needs `sfdisk`, from the package `fdisk`.',
  };
}
