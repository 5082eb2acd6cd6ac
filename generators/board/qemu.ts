import type { Contribution } from '../../lib/contribution.js';
import type { KeyProblem } from '../../lib/errors.js';
import type { Port } from './port.js';

const MACHINES = { arm: { program: 'arm', cpu: 'cortex-a15' }, arm64: { program: 'aarch64', cpu: 'cortex-a53' } };
const DISKS = { system: '/dev/block/vda', vendor: '/dev/block/vdb', userdata: '/dev/block/vdc' } as const;

/** The script that starts the port in QEMU, if the description asks for it. */
export function qemuScript({ board, product, description, arch, image, images }: Port): Contribution {
  const { qemu, partitions, console } = description.boot;
  if (!qemu) return {};
  if (arch === 'riscv64') {
    const help = 'Set it to false, or change cpu.arch.';
    return { problems: [{ path: ['boot', 'qemu'], message: "the script is for Arm's virt machine", help }] };
  }
  const script = board.file('boot/run_qemu.sh', 'board/boot/run_qemu.sh', { ...MACHINES[arch], image, images });
  const problems: KeyProblem[] = (['system', 'vendor', 'userdata'] as const)
    .filter((name) => partitions[name] !== DISKS[name])
    .map((name) => ({
      path: ['boot', 'partitions', name],
      message: `run_qemu.sh gives ${name}.img a disk of its own`,
      help: `Set this to ${DISKS[name]}.`,
    }));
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
        expect: "The kernel's log, then init's. Ctrl-A X leaves QEMU.",
        failure: `It names what is missing. To try the drivers before the system is built, run the kernel script with \`--product ${product.path}\`, and give this one a ramdisk of your own with \`--initrd\`.`,
      },
    ],
  };
}
