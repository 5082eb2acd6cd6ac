import type { Contribution } from '../../lib/contribution.js';
import type { KeyProblem } from '../../lib/errors.js';
import { diskLayout, IMAGES } from './linux/disk.js';
import type { Port } from './port.js';
import type { Description } from './settings.js';

const MACHINES = { arm: { program: 'arm', cpu: 'cortex-a15' }, arm64: { program: 'aarch64', cpu: 'cortex-a53' } };
const DISKS = { system: '/dev/block/vda', vendor: '/dev/block/vdb', userdata: '/dev/block/vdc' } as const;
// The machine gives its last virtio transport to the first device on its command line.
const FIRST_VIRTIO = 'a003e00.virtio_mmio';

/** The script that starts the port in QEMU, if the description asks for it. */
export function qemuScript({ board, product, description, arch, image, images }: Port): Contribution {
  const { qemu, partitions, console } = description.boot;
  if (!qemu) return {};
  if (arch === 'riscv64') {
    const help = 'Set it to false, or change cpu.arch.';
    return { problems: [{ path: ['boot', 'qemu'], message: "the script is for Arm's virt machine", help }] };
  }
  const hasOneDisk = IMAGES.some((name) => partitions[name] !== DISKS[name]);
  const data = { ...MACHINES[arch], image, images, hasOneDisk };
  const script = board.file('boot/run_qemu.sh', 'board/boot/run_qemu.sh', data);
  const problems = hasOneDisk ? oneDiskProblems(description.boot) : [];
  if (console !== undefined && !/^ttyAMA0\b/.test(console))
    problems.push({ path: ['boot', 'console'], message: 'QEMU has no such port', help: 'Use ttyAMA0.' });
  return {
    files: [script],
    problems,
    steps: [
      {
        stage: 'boot',
        title: 'QEMU starts the kernel',
        file: script.path,
        edit: 'add any device that the machine should have',
        verify: script.path,
        on: 'host',
        expect: "The kernel's log, then init's. Enter gives a shell, and Ctrl-A X leaves QEMU.",
        failure: `It names what is missing. To try the drivers before the system is built, run the kernel script with \`--product ${product.path}\`, and give this one a ramdisk of your own with \`--initrd\`.`,
      },
    ],
  };
}

function oneDiskProblems(boot: Description['boot']): KeyProblem[] {
  const given = IMAGES.filter((name) => boot.partitions[name] !== undefined);
  const foreign = given.filter((name) => !/^\/dev\/block\/vda\d+$/.test(boot.partitions[name] ?? ''));
  const problems: KeyProblem[] = (foreign.length > 0 || diskLayout(boot) ? foreign : given).map((name) => ({
    path: ['boot', 'partitions', name],
    message: 'run_qemu.sh gives the machine one disk, vda, with a partition for each image',
    help: `Remove boot.partitions, and set boot.device to ${FIRST_VIRTIO}.`,
  }));
  if (problems.length > 0 || given.length === IMAGES.length || boot.device === FIRST_VIRTIO) return problems;
  const message = "init finds the partitions of QEMU's disk by the name of its controller";
  return [{ path: ['boot', 'device'], message, help: `Set this to ${FIRST_VIRTIO}.` }];
}
