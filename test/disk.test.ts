import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { BOARD, filesOf, need, planOf, problemsOf, put, read, run, snapshot, written } from './helpers.js';

const IMAGES = 'out/w2/packages/phone/images';
const MIB = 1024 * 1024;
const BUILT = { 'boot_linux.img': 'boot', 'system.img': 's'.repeat(MIB + 1), 'vendor.img': 'v', 'userdata.img': 'u' };
const numbered = (system, vendor, userdata) =>
  `boot.partitions={ system: /dev/block/${system}, vendor: /dev/block/${vendor}, userdata: /dev/block/${userdata} }`;

function port(context, files, ...set) {
  const sfdisk = need(context, 'sfdisk');
  const root = written(planOf('boot: { sizes: { loader: 2, boot: 1 } }', ...set));
  const cwd = `${root}/${IMAGES}`;
  put(cwd, files);
  const make = (...args) => run(`${root}/${BOARD}/boot/make_disk.sh`, args, { cwd });
  /** Each partition as its number, name, start and size, with the last two in MiB. */
  const table = () =>
    JSON.parse(run(sfdisk, ['--json', 'disk.img'], { cwd }).stdout).partitiontable.partitions.map(
      ({ node, name, start, size, attrs }) =>
        [/\d+$/.exec(node)[0], name, start / 2048, size / 2048, attrs ?? []].flat().join(' '),
    );
  const bytes = (start, length) => fs.readFileSync(`${cwd}/disk.img`).toString('latin1', start, start + length);
  return { cwd, make, table, bytes, verify: () => run(sfdisk, ['--verify', 'disk.img'], { cwd }).output };
}

describe('make_disk.sh', () => {
  test('makes a sound GPT with each image in its partition, and the boot loader before them', (context) => {
    const { make, table, bytes, verify } = port(
      context,
      { ...BUILT, first: 'spl', 'a@b': 'u-boot' },
      'boot.sizes.vendor=32',
    );
    expect(make('--loader', 'first@32K', '--loader', 'a@b@0x100000')).toMatchObject({ status: 0, stderr: '' });
    expect(verify()).toContain('No errors detected');
    expect(table()).toEqual([
      '1 boot_linux 2 1 LegacyBIOSBootable',
      '4 system 3 2',
      '5 vendor 5 32',
      '6 userdata 37 1',
    ]);
    expect([bytes(32 * 1024, 3), bytes(MIB, 6)]).toEqual(['spl', 'u-boot']);
    const found = Object.values(BUILT).map((image, index) => bytes([2, 3, 5, 37][index] * MIB, image.length) === image);
    expect(found).toEqual([true, true, true, true]);
  });

  test.for([
    [numbered('mmcblk1p7', 'mmcblk1p1', 'mmcblk1p2'), '1 vendor,2 userdata,4 boot_linux,7 system'],
    [numbered('by-name/system_a', 'by-name/vendor_a', 'by-name/data'), '1 boot_linux,4 system_a,5 vendor_a,6 data'],
  ])("follows the fstab's numbers and names (%#)", ([set, expected], context) => {
    const { make, table } = port(context, BUILT, set);
    expect(make()).toMatchObject({ status: 0 });
    expect(table().map((line) => /\d+ \w+/.exec(line)[0])).toEqual(expected.split(','));
  });

  test.for([
    [{ 'vendor.img': '' }, [], 'vendor.img is missing or empty'],
    [{ 'boot_linux.img': 'b'.repeat(MIB + 1) }, [], 'is 2 MiB, and its partition is 1 MiB'],
    [{ 'system.img': Buffer.from('3aff26ed', 'hex') }, [], 'is a sparse image'],
    [{ spl: 'spl' }, ['--loader', 'spl@8K'], 'would overwrite the GPT'],
    [{ spl: 'spl' }, ['--loader', 'spl@2M'], 'Raise boot.sizes.loader'],
    [{ spl: 'spl' }, ['--loader', 'spl@32768', '--loader', 'spl@32770'], 'would overwrite a part of spl'],
    [{ spl: 'spl' }, ['--loader', 'spl'], 'is not FILE@OFFSET'],
    [{}, ['--loader', 'absent@1M'], 'the boot loader absent is missing'],
    [{}, ['--output', 'system.img'], 'is one of the files that go into the disk'],
    [{}, ['--output', '.'], 'is not a regular file'],
    [{}, ['--output', 'absent/disk.img'], 'Create it first'],
    [{}, ['--images', 'absent'], 'Build the images first'],
  ])('says what is wrong, and keeps the disk that was there (%#)', ([files, args, message], context) => {
    const { cwd, make } = port(context, { ...BUILT, 'disk.img': 'earlier', ...files });
    const before = Object.keys(snapshot(cwd));
    expect(make(...args)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect([read(cwd, 'disk.img'), Object.keys(snapshot(cwd))]).toEqual(['earlier', before]);
  });

  test.for([
    numbered('vda', 'vdb', 'vdc'),
    numbered('sda1', 'sdb2', 'sda3'),
    numbered('sda1', 'sda1', 'sda3'),
    'boot.partitions.userdata=/dev/block/sda1',
    'boot.partitions.userdata=/dev/block/platform/other.mmc/by-name/userdata',
  ])('is not generated for partitions that no one disk can have (%#)', (set) => {
    expect(filesOf('', set)).not.toHaveProperty([`${BOARD}/boot/make_disk.sh`]);
  });
});

test('a partition that is given to two images gets a warning', () => {
  const { warnings } = planOf('', numbered('sda1', 'sda1', 'sda3'));
  expect(warnings).toContainEqual(
    expect.objectContaining({ key: 'boot.partitions.vendor', message: 'is the partition of system too' }),
  );
});

describe('boot.sizes', () => {
  test("gn gives upstream's image build the size, and keeps the release's other lines", (context) => {
    const root = written(planOf('boot: { sizes: { system: 3072 } }'));
    const [sizes] = read(root, `${BOARD}/BUILD.gn`).split('group(');
    put(root, {
      '.gn': 'buildconfig = "//build/config.gn"\n',
      'build/config.gn': 'set_default_toolchain("//build:tools")\n',
      'build/BUILD.gn': 'toolchain("tools") {\n tool("stamp") {\n command = "true"\n }\n}\n',
      'build/ohos.gni': 'product_output_dir = "$root_build_dir/packages"\n',
      'build/ohos/images/mkimage/system_image_conf.txt': '/\n1000\n--fs_type=ext4\n',
      'BUILD.gn': `${sizes}group("default") {\n}\n`,
    });
    expect(run(need(context, 'gn'), ['gen', 'out'], { cwd: root })).toMatchObject({ status: 0 });
    expect(snapshot(`${root}/out/packages/imagesconf`)).toEqual({
      'system_image_conf.txt': '- /\n3221225472\n--fs_type=ext4\n',
    });
  });

  test('the boot image has the size of its partition', () => {
    const files = filesOf('boot: { sizes: { boot: 96 } }');
    expect(files[`${BOARD}/boot/pack_boot.sh`]).toContain('BOOT_SIZE_MIB:-96}');
    expect(files[`${BOARD}/boot/make_disk.sh`]).toContain('boot_linux.img 96"');
  });

  test.for(['0', '3', '64.5', '2G'])('%s is refused', (size) => {
    expect(problemsOf(() => planOf('', `boot.sizes.system=${size}`))).toMatchObject([{ key: 'boot.sizes.system' }]);
  });
});
