import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { check } from '../generators/api.js';
import { RELEASE_NAMES } from '../lib/releases.js';
import { add } from './devices.js';
import { handWritten, handWrittenFiles, HOSTS } from './handwritten/sample.js';
import { BOARD, filesOf, need, planOf, planPreset, PRODUCT, put, read, run, written } from './helpers.js';

const FOLDER = `${BOARD}/drivers/linux-adapters`;
const ALL =
  'buses: { spi: [{ bus: 0 }], uart: { ports: [4] }, adc: [{ device: 0, channels: 2 }], pwm: [5], watchdog: [1], sdio: [2] }';
const WLAN = { kind: 'wlan', name: 'w', route: 'hdf', hdf: { vendorId: '0x1', deviceId: '0x2', bus: 'usb' } };
const VENDOR_6_1 = 'kernel={ source: k, version: 6.1 }';

const ownFiles = (files) =>
  Object.fromEntries(
    Object.entries(files).flatMap(([file, text]) =>
      file.startsWith(`${FOLDER}/`) ? [[file.slice(FOLDER.length + 1), text]] : [],
    ),
  );

describe('a generated port', () => {
  test.for(RELEASE_NAMES)('on %s has no warning about an adapter', (release) => {
    const plans = [
      ...['showcase', 'yangfan'].map((preset) => planPreset(preset, `release=${release}`)),
      ...['cpu.arch=arm', 'cpu.arch=riscv64', VENDOR_6_1].map((set) => planOf(ALL, `release=${release}`, set)),
    ];
    expect(plans.flatMap(({ warnings }) => warnings).filter(({ message }) => /adapter/.test(message))).toEqual([]);
  });

  test('on a kernel after 6.6 is told which adapters may not compile', () => {
    const messages = (buses) =>
      planOf(buses, 'kernel={ source: k, version: "6.12" }').warnings.flatMap(
        ({ message }) => message.match(/.*adapters.*/) ?? [],
      );
    expect(messages('buses: { pwm: [0], i2c: [1] }')).toEqual([expect.stringMatching(/\(pwm\).* on 6\.12/)]);
    expect(messages('buses: { i2c: [1] }')).toEqual([]);
  });

  test('has an adapter for each declared bus only, under the module name of its nodes', () => {
    const files = filesOf(ALL);
    const own = ownFiles(files);
    const modules = Object.values(own).flatMap((text) => text.match(/(?<=\.moduleName = )"\w+"/g) ?? []);
    expect(modules).toHaveLength(5);
    for (const module of modules)
      expect(files[`${PRODUCT}/hdf_config/khdf/device_info/device_info.hcs`]).toContain(`moduleName = ${module};`);
    const sources = Object.keys(own).filter((name) => name.endsWith('.c'));
    expect(own.Makefile.match(/\w+(?=\.o$)/gm).sort()).toEqual(sources.map((name) => name.slice(0, -2)).sort());
    expect(Object.keys(ownFiles(filesOf())).filter((name) => name.endsWith('.c'))).toEqual([]);
  });

  test('has adapters that open no file, pass no pointer as if from user space, and leave nothing to write', () => {
    const text = Object.values(ownFiles(filesOf(ALL))).join('\n');
    expect(text.match(/filp_open|vfs_read|vfs_write|set_fs|"\/(dev|sys)\/|TODO/g)).toBeNull();
    expect(text.match(/(?<=unlocked_ioctl\().*/g)).toEqual(['&watchdog->file, WDIOC_KEEPALIVE, 0);']);
  });

  test('has the same adapters whatever its devices and its release', () => {
    const withDevice = filesOf(`${ALL}\ndevices: [${JSON.stringify(WLAN)}]`, 'release=7.0');
    expect(ownFiles(withDevice)).toEqual(ownFiles(filesOf(ALL)));
  });

  test("switches off none of the base layer's symbols", () => {
    expect(Object.keys(filesOf('', VENDOR_6_1)).filter((file) => file.includes('/overrides/'))).toEqual([]);
  });

  test('can do without PWM in Linux', () => {
    expect(planOf('kernel: { config: [CONFIG_PWM=n] }').warnings).toEqual([]);
  });
});

describe('hdf.mk', () => {
  /** What a make two levels below drivers/hdf, as Kbuild runs one for `folder`, has in some variables. */
  function seenIn(context, plan, folder, variables) {
    const make = need(context, 'make');
    const root = written(plan);
    put(root, {
      'drivers/hdf_port/linux-adapters/hdf.mk': read(root, `${FOLDER}/hdf.mk`),
      'top.mk':
        'include $(srctree)/drivers/hdf_port/linux-adapters/hdf.mk\nall:\n\t@$(MAKE) -f middle.mk obj=drivers/hdf/khdf\n',
      'middle.mk': `all:\n\t@$(MAKE) -f leaf.mk obj=drivers/hdf/khdf/${folder}\n`,
      'leaf.mk': `all:\n\t@echo '${variables.map((name) => `$(${name})`).join('|')}'\n`,
    });
    const { stdout } = run(make, ['-s', '-f', 'top.mk', 'srctree=.', 'obj=drivers/hdf'], { cwd: root });
    return stdout.trim().split('|');
  }

  test("leaves upstream's adapter out of its own folder, declared or not", (context) => {
    expect(seenIn(context, planOf(), 'platform/pwm', ['pwm_adapter-', 'uart_adapter-'])).toEqual(['none', '']);
  });

  test.for([
    [ALL, 'none'],
    ['', ''],
  ])('with %j, the placeholders of SDIO are marked %j', ([buses, mark], context) => {
    expect(seenIn(context, planOf(buses), 'model/storage', ['./mmc_adapter-'])).toEqual([mark]);
  });

  test.for([
    ['6.6', '-include ./drivers/hdf_port/linux-adapters/network_shim.h'],
    ['5.10', ''],
  ])('on Linux %s gives the network adapter %j', ([kernel, flags], context) => {
    const plan = planOf('', `kernel.version=${kernel}`);
    expect(seenIn(context, plan, 'network/src', ['CFLAGS_net_device_adapter.o'])).toEqual([flags]);
  });
});

test('hdf check finds a node whose adapter the board leaves out', () => {
  const root = written(planOf(ALL));
  fs.removeSync(`${root}/${FOLDER}/board_uart.c`);
  expect(check(root).filter(({ severity }) => severity !== 'note')).toMatchObject([
    { rule: 'unknown-module', message: expect.stringContaining("upstream's HDF_PLATFORM_UART") },
  ]);
});

describe("a hand-written port keeps upstream's adapters", () => {
  test.for([
    ['5.10', 0],
    ['6.6', 1],
  ])('so on Linux %s, WLAN gets %i warning', async ([kernel, count]) => {
    const { product } = handWritten((text) => text.replace('linux-5.10', `linux-${kernel}`));
    const { warnings } = await add(product, WLAN);
    expect(warnings.filter(({ message }) => message.includes('does not compile'))).toHaveLength(count);
  });

  test('so a self-test is warned of their faults', async () => {
    const files = handWrittenFiles();
    const node = (name, module, service) =>
      `device_${name} :: device { device0 :: deviceNode { policy = 1; moduleName = "${module}"; serviceName = "${service}"; deviceMatchAttr = "${name}"; } }\n`;
    const nodes =
      node('spi', 'HDF_PLATFORM_SPI', 'HDF_PLATFORM_SPI_0') +
      node('dog', 'HDF_PLATFORM_WATCHDOG', 'HDF_PLATFORM_WATCHDOG_0');
    files[HOSTS] = files[HOSTS].replace('device_gpio', `${nodes}$&`).replace(
      'root {',
      '$&\nspi { match_attr = "spi"; busNum = 0; numCs = 2; }\ndog { match_attr = "dog"; id = 0; }',
    );
    const device = {
      kind: 'selftest',
      name: 't',
      spi: [{ bus: 0, chipSelect: 1, send: [0xa5] }],
      watchdog: [{ id: 0 }],
    };
    const { warnings } = await add(handWritten(undefined, files).product, device);
    expect(warnings.map(({ message }) => message).join('\n')).toMatch(/only chip select 0[^]*under a spinlock/);
  });
});
