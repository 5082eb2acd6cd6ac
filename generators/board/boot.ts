import path from 'node:path';
import type { Step } from '../../lib/checklist.js';
import type { Contribution } from '../../lib/contribution.js';
import type { KeyProblem } from '../../lib/errors.js';
import { DESCRIPTION } from '../../lib/tree.js';
import type { Port } from './port.js';
import type { Description } from './settings.js';

type Boot = Description['boot'];

const READ_ONLY = { type: 'ext4', options: 'ro,barrier=1', flags: 'wait,required' };

// The file system types are those of the images that upstream's build makes.
const MOUNTS = [
  { name: 'system', point: '/usr', ...READ_ONLY },
  { name: 'vendor', point: '/vendor', ...READ_ONLY },
  {
    name: 'userdata',
    point: '/data',
    type: 'f2fs',
    options: 'discard,noatime,nosuid,nodev,fscrypt=2:aes-256-cts:aes-256-xts,usrquota',
    flags: 'wait,check,fileencryption=software,quota',
  },
] as const;

// The arguments that come from other keys, which a second copy in boot.cmdline would contradict.
const OWN_ARGUMENTS: Record<string, string> = {
  hardware: 'boot.hardware',
  default_boot_device: 'boot.device',
  'ohos.required_mount.system': 'boot.partitions.system',
  'ohos.required_mount.vendor': 'boot.partitions.vendor',
};

function mounts({ device, partitions }: Boot) {
  // "@" separates the fields of a required mount, so a controller such as soc@0/... is reached by its short link.
  const byName =
    device === undefined || device.includes('@') ? '/dev/block/by-name' : `/dev/block/platform/${device}/by-name`;
  return MOUNTS.map((mount) => ({ ...mount, device: partitions[mount.name] ?? `${byName}/${mount.name}` }));
}

function commandLine({ description: { boot }, hardware }: Port): string {
  // The kernel has no /dev/block, and finds a named partition by itself.
  const system = boot.partitions.system?.replace(/.*\/by-name\//, 'PARTLABEL=').replace('/dev/block/', '/dev/');
  const root = [`root=${system ?? 'PARTLABEL=system'}`, 'rootfstype=ext4', 'ro', 'rootwait', 'init=/init'];
  // If the kernel mounts /dev, init keeps that one, SELinux denies it every device, and the kernel panics.
  root.push('devtmpfs.mount=0');
  return [
    boot.console && `console=${boot.console}`,
    `hardware=${hardware}`,
    boot.device && `default_boot_device=${boot.device}`,
    ...(boot.ramdisk ? [] : root),
    ...mounts(boot)
      .filter(({ flags }) => flags.includes('required'))
      .map((m) => `ohos.required_mount.${m.name}=${[m.device, m.point, m.type, m.options, m.flags].join('@')}`),
    boot.cmdline,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The boot image's configuration and packing script, and the files that init reads. */
export function bootFiles(port: Port): Contribution {
  const { board, hardware, description } = port;
  const { boot } = description;
  const cmdline = commandLine(port);
  const data = {
    hardware,
    cmdline,
    mounts: mounts(boot),
    ramdisk: boot.ramdisk,
    bootMib: boot.sizes.boot,
    image: port.image,
    images: port.images,
    dtb: description.kernel.dtb && path.posix.basename(description.kernel.dtb),
    lacksDevice: boot.device === undefined && MOUNTS.some(({ name }) => boot.partitions[name] === undefined),
  };
  return {
    files: [
      board.file('boot/extlinux.conf', 'board/boot/extlinux.conf', data),
      board.file('boot/pack_boot.sh', 'board/boot/pack_boot.sh', data),
      board.file('cfg/BUILD.gn', 'board/cfg/BUILD.gn', data),
      board.file(`cfg/fstab.${hardware}`, 'board/cfg/fstab', data),
      // The checklist reads GPIO and PWM numbers from debugfs.
      board.json(`cfg/init.${hardware}.cfg`, {
        jobs: [{ name: 'pre-init', cmds: ['mount debugfs /sys/kernel/debug /sys/kernel/debug mode=700'] }],
      }),
    ],
    problems: commandLineProblems(port, cmdline),
    steps: bootSteps(port),
  };
}

function commandLineProblems({ description: { boot, cpu } }: Port, cmdline: string): KeyProblem[] {
  const path = ['boot', 'cmdline'];
  const problems: KeyProblem[] = Object.entries(OWN_ARGUMENTS)
    .filter(([name]) => ` ${boot.cmdline ?? ''}`.includes(` ${name}=`))
    .map(([name, key]) => ({ path, message: `${name}= is written for you`, help: `Set ${key} instead.` }));
  // COMMAND_LINE_SIZE, less the final NUL. The kernel cuts off the rest without a word.
  const limit = cpu.arch === 'arm64' ? 2047 : 1023;
  if (cmdline.length > limit) {
    const message = `the kernel command line would be ${cmdline.length} bytes, and this kernel keeps ${limit}`;
    problems.push({ path, message, help: 'Remove some arguments.' });
  }
  return problems;
}

function bootSteps({ board, product, hardware, images }: Port): Step[] {
  const file = `${product.path}/${DESCRIPTION}`;
  return [
    {
      stage: 'build',
      title: 'The images build',
      file: `${board.path}/boot/extlinux.conf`,
      edit: 'check the kernel command line',
      verify: `./build.sh --product-name ${product.name} --build-target images --build-target boot_linux`,
      on: 'host',
      expect: `\`boot_linux.img\`, \`system.img\`, \`vendor.img\` and \`userdata.img\` in \`${images}\`.`,
      failure: `The first error is in \`out/${board.name}/error.log\`. Packing needs \`genext2fs\` on the PATH.`,
    },
    {
      stage: 'boot',
      title: 'The boot loader starts the kernel',
      file,
      edit: 'set `boot.console`; then flash the images. `boot_linux.img` needs a bootable partition, and a boot loader that reads extlinux.conf',
      verify: 'run distro_bootcmd',
      on: 'board',
      expect:
        "At U-Boot's prompt (newer ones take `bootflow scan -b`): `Found /extlinux/extlinux.conf`, then the kernel's log.",
      failure:
        'Silence after `Starting kernel` is a wrong console or device tree. Add `earlycon` to `boot.cmdline` to see the first messages.',
    },
    {
      stage: 'boot',
      title: 'init mounts the partitions',
      file,
      edit: 'set `boot.device`, for GPT partitions named `system`, `vendor` and `userdata`, or list the devices in `boot.partitions`',
      verify: "mount | grep -E ' /(vendor|data) '; param get ohos.boot.hardware",
      on: 'board',
      expect: `Two mounts, and \`${hardware}\`.`,
      failure: `\`Mount ... to /usr failed\`, then a failure to start \`/bin/init\`, means that the storage driver is not built in, or that the controller has another name: the kernel's log shows it. Without \`/data\`, see \`${board.path}/cfg/fstab.${hardware}\`.`,
    },
  ];
}
