import type { Step } from '../../lib/checklist.js';
import type { Contribution } from '../../lib/contribution.js';
import type { Folder } from '../../lib/folder.js';
import {
  contradictions,
  enable,
  fragments,
  parseLine,
  type SymbolRequest,
  withoutOverruled,
  withParents,
} from '../../lib/kconfig.js';
import { atLeast } from '../../lib/releases.js';
import { KINDS } from '../kinds.js';
import type { Port } from './port.js';

const PURPOSES: Record<string, string> = {
  system: 'What init needs to mount the images and run their programs, and wake locks for the power service.',
  selinux: 'SELinux, for a product that is built with its policy.',
  hdf: "The HDF core, which needs SMP even on one CPU, and what the adapters in upstream's base layer call.",
  buses: 'The HDF adapter of each declared bus, and the Linux subsystem that it calls.',
  hck: 'HCK, the vendor hooks of the OpenHarmony common kernel.',
  v4l2: 'Video4Linux for cameras.',
  usb: 'The USB gadget that hdc uses.',
  drivers: "The board's drivers that this product uses.",
  custom: 'The lines of kernel.config in the description.',
};

// Upstream's standard layer makes DAC the default, which leaves SELinux built but never started.
const SELINUX_ACTIVE: SymbolRequest = {
  concern: 'selinux',
  symbol: 'LSM',
  value: '"lockdown,yama,loadpin,safesetid,integrity,selinux,bpf"',
  path: ['product', 'selinux'],
};

const WAKE_LOCKS: SymbolRequest = { concern: 'system', symbol: 'PM_WAKELOCKS', value: 'y', path: [], isDefault: true };

/** The symbols that follow from the description's own keys, apart from buses and devices. */
export function kernelSymbols(port: Port): Contribution {
  const { description, userland } = port;
  const { kernel, boot, cpu, product } = description;
  const hasOwnLsm = kernel.config.some((line) => /^CONFIG_LSM=.*\bselinux\b/.test(line));
  const when = (condition: boolean, concern: string, key: string, ...symbols: string[]) =>
    condition ? enable(concern, key.split('.'), ...symbols) : [];
  return {
    symbols: [
      ...enable('system', [], 'DEVTMPFS', 'TMPFS_XATTR', 'EFI_PARTITION', 'EXT4_FS_POSIX_ACL', 'EXT4_FS_SECURITY'),
      ...enable('system', [], 'F2FS_FS_POSIX_ACL', 'F2FS_FS_SECURITY', 'FS_ENCRYPTION', 'QFMT_V2'),
      ...when(boot.ramdisk, 'system', 'boot.ramdisk', 'RD_GZIP'),
      ...when(userland !== cpu.arch, 'system', 'cpu.userland', 'COMPAT'),
      // Without wake locks, nothing can keep the board awake. Linux 5.10 cannot suspend a riscv64 board at all.
      ...(cpu.arch === 'riscv64' && !atLeast(port.kernel, '6.6') ? [] : [WAKE_LOCKS]),
      ...when(product.selinux, 'selinux', 'product.selinux', 'SECURITY_SELINUX'),
      ...(product.selinux && !hasOwnLsm ? [SELINUX_ACTIVE] : []),
      // HDF allocates its spinlocks, and fails to when they have no size, as they have without SMP.
      ...enable('hdf', [], 'SMP', 'DRIVERS_HDF', 'DRIVERS_HDF_INPUT'),
      // With it on, Kbuild compiles upstream's test HCS in place of the product's.
      { concern: 'hdf', symbol: 'DRIVERS_HDF_TEST', value: 'n', path: [] },
      ...when(kernel.hck, 'hck', 'kernel.hck', 'HCK_VENDOR_HOOKS'),
      ...when(kernel.uvc, 'v4l2', 'kernel.uvc', 'VIDEO_V4L2_SUBDEV_API', 'USB_VIDEO_CLASS'),
      ...when(kernel.v4l2, 'v4l2', 'kernel.v4l2', 'VIDEO_V4L2_SUBDEV_API'),
      ...when(boot.usb !== undefined, 'usb', 'boot.usb', 'USB_CONFIGFS_F_FS'),
    ],
    steps: product.selinux ? [selinuxStep(port)] : [],
  };
}

function selinuxStep({ product }: Port): Step {
  return {
    stage: 'system',
    title: 'SELinux is active',
    file: `${product.path}/kernel/configs/selinux.config`,
    edit: 'keep `selinux` in `CONFIG_LSM`',
    verify: 'getenforce; dmesg | grep avc',
    on: 'board',
    expect:
      "`Enforcing` or `Permissive`, and no denial for the board's devices. Two denials are normal for every host: a `search` of `/data`, and a read of `persist_param`. So are those of the shell, which say `permissive=1`.",
    failure:
      'Without SELinux in the kernel, init cannot start services. A denial usually means a device file or partition that the policy does not label.',
  };
}

/** One fragment per concern, from what the whole port and the user's own lines ask for. */
export function configFragments(port: Port, wanted: SymbolRequest[]): Contribution {
  const custom = port.description.kernel.config.map((line, index) => ({
    ...parseLine(line),
    concern: 'custom',
    path: ['kernel', 'config', index],
  }));
  const requests = withParents([...withoutOverruled(wanted, custom, port.kernel), ...custom], port.kernel);
  // What a product or its devices ask for stays with the product, so that another product can share the board.
  const isProducts = ({ path: [key] }: SymbolRequest) => key === 'product' || key === 'devices';
  const filesIn = (folder: Folder, own: SymbolRequest[]) =>
    [...fragments(own)].map(([concern, lines]) =>
      folder.kernelFile(`kernel/configs/${concern}.config`, 'board/kernel/fragment.config', {
        purpose: PURPOSES[concern] ?? KINDS.find(({ name }) => name === concern)?.fragment,
        lines,
      }),
    );
  return {
    files: [
      ...filesIn(
        port.board,
        requests.filter((request) => !isProducts(request)),
      ),
      ...filesIn(port.product, requests.filter(isProducts)),
    ],
    problems: contradictions(requests),
    warnings: custom
      .filter(({ value }) => value === 'm')
      .map(({ path, symbol }) => ({
        path,
        message: `CONFIG_${symbol} is a module, and the port builds and installs none`,
        help: 'Use =y, or add the modules to the kernel script and the vendor image yourself.',
      })),
  };
}
