import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { contents, planPreset, problemsOf, put, run, scratch, written } from './helpers.js';

const BOARD = 'device/board/qemu/virt_arm64';
const IMAGES = 'out/virt_arm64/packages/phone/images';
const ALL = ['Image', 'ramdisk.img', 'system.img', 'vendor.img', 'userdata.img'];

/** Runs the script with a QEMU that prints its arguments. */
function start(images, args = [], ...set) {
  const root = written(planPreset('qemu-virt', ...set));
  put(`${root}/${IMAGES}`, Object.fromEntries(images.map((name) => [name, ''])));
  const bin = scratch();
  fs.writeFileSync(`${bin}/qemu-system-aarch64`, '#!/bin/sh\nprintf "%s\\n" "$@"\n', { mode: 0o755 });
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
  const result = run(`${root}/${BOARD}/boot/run_qemu.sh`, args, { env, cwd: root });
  const words = result.stdout.replaceAll(`${root}/${IMAGES}/`, '').trimEnd().split('\n');
  return { ...result, words, values: (option) => words.filter((_, index) => words[index - 1] === option) };
}

describe('run_qemu.sh', () => {
  test("gives the machine no network, the boot entry's command line, and the system disk last", () => {
    const { values } = start(ALL);
    expect(values('-nic')).toEqual(['none']);
    expect(values('-append')[0]).toMatch(/^console=ttyAMA0,115200 hardware=virt .*system=\/dev\/block\/vda@/);
    expect(values('-initrd')).toEqual(['ramdisk.img']);
    expect(values('-drive').map((drive) => /file=(.*)/.exec(drive)[1])).toEqual(ALL.slice(2).reverse());
  });

  test('boots a ramdisk of your own with only the kernel built, and passes further options on', () => {
    const { values, words } = start(['Image', 'own.cpio'], ['--initrd', `${IMAGES}/own.cpio`, '--', '-s']);
    expect([values('-initrd'), values('-drive'), words.at(-1)]).toEqual([[`${IMAGES}/own.cpio`], [], '-s']);
  });

  test('leaves the ramdisk out of a port that has none', () => {
    const { values } = start(ALL, [], 'boot.ramdisk=false');
    expect([values('-initrd'), values('-append')[0]]).toEqual([[], expect.stringContaining('root=/dev/vda')]);
  });

  test.for([
    [[], [], 'Image is missing. Run kernel/build_kernel.sh'],
    [['Image'], [], 'userdata.img is missing'],
    [['Image'], ['--initrd', 'absent'], 'absent is missing'],
    [ALL, ['--images'], '--images needs a value'],
  ])('with %j and %j, says what is wrong', ([images, args, message]) => {
    expect(start(images, args)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
  });
});

test.for([
  ['boot.partitions.vendor=/dev/block/vda2', 'boot.partitions.vendor'],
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
