import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { contents, need, planPreset, problemsOf, put, run, scratch, written } from './helpers.js';

const BOARD = 'device/board/qemu/virt_arm64';
const IMAGES = 'out/virt_arm64/packages/phone/images';
const ALL = ['Image', 'ramdisk.img', 'system.img', 'vendor.img', 'userdata.img'];
const THREE_DISKS = 'boot.partitions={ system: /dev/block/vda, vendor: /dev/block/vdb, userdata: /dev/block/vdc }';

/** A port with these images, and a way to run its script with a QEMU that prints its arguments. */
function machine(context, images, ...set) {
  for (const tool of ['genext2fs', 'sfdisk']) need(context, tool);
  const root = written(planPreset('qemu-virt', 'boot.sizes.boot=2', ...set));
  put(`${root}/${IMAGES}`, Object.fromEntries(images.map((name) => [name, name])));
  const bin = scratch();
  fs.writeFileSync(`${bin}/qemu-system-aarch64`, '#!/bin/sh\nprintf "%s\\n" "$@"\n', { mode: 0o755 });
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
  const start = (...args) => {
    const result = run(`${root}/${BOARD}/boot/run_qemu.sh`, args, { env, cwd: root });
    const words = result.stdout.replaceAll(`${root}/${IMAGES}/`, '').trimEnd().split('\n');
    const values = (option) => words.filter((_, index) => words[index - 1] === option);
    return { ...result, words, values, disks: values('-drive').map((drive) => /file=(.*)/.exec(drive)[1]) };
  };
  return { root, start };
}

describe('run_qemu.sh', () => {
  test("gives the machine no network, the boot entry's command line, and one disk", (context) => {
    const { values, disks } = machine(context, ALL).start();
    expect(values('-nic')).toEqual(['none']);
    expect(values('-append')[0]).toMatch(
      /^console=ttyAMA0,115200 hardware=virt default_boot_device=a003e00.virtio_mmio /,
    );
    expect([values('-initrd'), disks]).toEqual([['ramdisk.img'], ['disk.img']]);
  });

  test('makes the disk again only when an image is newer', (context) => {
    const { root, start } = machine(context, ALL);
    const isMade = () => start().stderr.includes('make_disk.sh: wrote');
    expect([isMade(), isMade()]).toEqual([true, false]);
    put(`${root}/${IMAGES}`, { 'vendor.img': 'changed' });
    expect(isMade()).toBe(true);
  });

  test('leaves the kernel and the ramdisk to U-Boot', (context) => {
    const { values, disks } = machine(context, [...ALL, 'u-boot.bin']).start('--u-boot', `${IMAGES}/u-boot.bin`);
    expect(['-bios', '-kernel', '-initrd'].map(values)).toEqual([[`${IMAGES}/u-boot.bin`], [], []]);
    expect([disks, values('-machine')]).toEqual([['disk.img'], ['virt,acpi=off']]);
  });

  test('gives each image a disk where the description says so, with the system disk last', (context) => {
    const { values, disks } = machine(context, ALL, THREE_DISKS).start();
    expect(values('-append')[0]).toContain('system=/dev/block/vda@');
    expect(disks).toEqual(ALL.slice(2).reverse());
  });

  test('boots a ramdisk of your own with only the kernel built, and passes further options on', (context) => {
    const { start } = machine(context, ['Image', 'own.cpio']);
    const { values, words, disks } = start('--initrd', `${IMAGES}/own.cpio`, '--', '-s');
    expect([values('-initrd'), disks, words.at(-1)]).toEqual([[`${IMAGES}/own.cpio`], [], '-s']);
  });

  test('leaves the ramdisk out of a port that has none', (context) => {
    const { values } = machine(context, ALL, 'boot.ramdisk=false').start();
    expect([values('-initrd'), values('-append')[0]]).toEqual([[], expect.stringContaining('root=PARTLABEL=system')]);
  });

  test.for([
    [[], [], 'Image is missing. Run kernel/build_kernel.sh'],
    [['Image'], [], 'userdata.img is missing'],
    [['Image'], ['--initrd', 'absent'], 'absent is missing'],
    [ALL, ['--images'], '--images needs a value'],
    [ALL, ['--u-boot', 'absent'], 'absent is missing. Debian'],
    [ALL, ['--u-boot', 'a', '--initrd', 'b'], 'Leave out --initrd or --u-boot'],
  ])('with %j and %j, says what is wrong', ([images, args, message], context) => {
    const result = machine(context, images).start(...args);
    expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
  });
});

test.for([
  ['boot.partitions.vendor=/dev/block/vdb', 'boot.partitions.vendor'],
  ['boot.device=fe310000.mmc', 'boot.device'],
  ['boot.console=ttyS0', 'boot.console'],
  ['cpu.arch=riscv64', 'boot.qemu'],
])('%s does not fit the script', ([set, key]) => {
  expect(problemsOf(() => planPreset('qemu-virt', set))).toMatchObject([{ key }]);
});

test.for([
  ['5.10', 506],
  ['6.1', 506],
  ['6.6', 514],
])("on Linux %s, the PL061's line 2 is GPIO %i", ([version, line]) => {
  const files = contents(planPreset('qemu-virt', 'kernel.source=kernel/linux/own', `kernel.version=${version}`));
  expect(files['vendor/qemu/qemu_virt/hdf_config/khdf/led/status_config.hcs']).toContain(
    `gpio = ${line}; /* PL061_2 */`,
  );
});
