import { describe, expect, test } from 'vitest';
import { BOARD, filesOf, flat, planOf, problemsOf, PRODUCT, settings } from './helpers.js';

const VENDOR_6_1 = ['kernel.source=kernel/linux/bsp', 'kernel.version=6.1'];

describe('config fragments', () => {
  const fragment = (name, ...args) => settings(filesOf(...args)[`${BOARD}/kernel/${name}.config`]);

  test('UVC comes with the parents of its kernel version', () => {
    const both = [
      'MEDIA_SUPPORT',
      'MEDIA_CAMERA_SUPPORT',
      'VIDEO_DEV',
      'MEDIA_CONTROLLER',
      'I2C',
      'VIDEO_V4L2_SUBDEV_API',
      'USB_SUPPORT',
      'USB',
      'MEDIA_USB_SUPPORT',
      'USB_VIDEO_CLASS',
    ];
    const lines = (extra) => [...both, extra].map((symbol) => `CONFIG_${symbol}=y`).sort();
    expect(fragment('configs/v4l2', 'kernel: { uvc: true }').sort()).toEqual(lines('VIDEO_CAMERA_SENSOR'));
    expect(fragment('configs/v4l2', 'kernel: { uvc: true, version: 5.10 }').sort()).toEqual(lines('VIDEO_V4L2'));
  });

  test("the user's lines keep their values, and get parents too", () => {
    const lines = `kernel: { config: ['CONFIG_A="x \\"y\\""', CONFIG_B=n, '# CONFIG_C is not set', CONFIG_D=0x10, CONFIG_USB=y] }`;
    expect(fragment('configs/custom', lines)).toEqual([
      'CONFIG_A="x \\"y\\""',
      '# CONFIG_B is not set',
      '# CONFIG_C is not set',
      'CONFIG_D=0x10',
      'CONFIG_USB_SUPPORT=y',
      'CONFIG_USB=y',
    ]);
  });

  test.for([
    [
      'uvc: true, config: [CONFIG_USB=n]',
      'CONFIG_USB=n contradicts CONFIG_USB=y (for CONFIG_USB_VIDEO_CLASS), which kernel.uvc needs',
    ],
    ['config: [CONFIG_SMP=n]', 'CONFIG_SMP=n contradicts CONFIG_SMP=y, which every port needs'],
    ['config: [CONFIG_X=1, CONFIG_X=2]', 'CONFIG_X=2 contradicts CONFIG_X=1, which kernel.config.0 needs'],
    [
      'config: [CONFIG_DRIVERS_HDF_TEST=y]',
      'CONFIG_DRIVERS_HDF_TEST=y contradicts CONFIG_DRIVERS_HDF_TEST=n, which every port needs',
    ],
    [
      'config: [CONFIG_AUDIT=n]',
      'CONFIG_AUDIT=n contradicts CONFIG_AUDIT=y (for CONFIG_SECURITY_SELINUX), which product.selinux needs',
    ],
  ])('%s is a contradiction', ([keys, message]) => {
    expect(problemsOf(() => planOf(`kernel: { ${keys} }`))).toMatchObject([{ line: 4, message }]);
  });

  test('SELinux is started as well as built, by our list of modules or by one of the user that has it', () => {
    const selinux = (...args) => filesOf(...args)[`${PRODUCT}/kernel/configs/selinux.config`];
    expect(selinux()).toMatch(/^CONFIG_LSM=".*,selinux,.*"$/m);
    expect(selinux('', 'kernel.config=CONFIG_LSM="selinux"')).not.toContain('CONFIG_LSM');
    expect(problemsOf(() => planOf('', 'kernel.config=CONFIG_LSM="yama"'))[0].message).toContain(
      'product.selinux needs',
    );
    expect(selinux('', 'product.selinux=false')).toBeUndefined();
  });

  test("the quota format of userdata's image is built in", () => {
    expect(fragment('configs/system')).toEqual(expect.arrayContaining(['CONFIG_QUOTA=y', 'CONFIG_QFMT_V2=y']));
  });

  test('a vendor kernel of no stated version is warned of', () => {
    expect(planOf('kernel: { source: kernel/linux/bsp }').warnings).toMatchObject([{ key: 'kernel.source' }]);
    expect(planOf('', ...VENDOR_6_1).warnings).toEqual([]);
  });

  test('a module is warned of', () => {
    expect(planOf('kernel: { config: [CONFIG_CAN=m] }').warnings).toMatchObject([{ key: 'kernel.config.0' }]);
  });
});

describe('buses', () => {
  const ALL =
    'buses: { i2c: [1], spi: [{ bus: 2, chipSelects: 3 }], uart: { tty: ttyAMA, ports: [4] }, adc: [{ device: 1, channels: 2 }], pwm: [5], rtc: true, watchdog: [1], sdio: [2] }';
  const files = filesOf(ALL);
  const hcs = (file) => flat(files[`${PRODUCT}/hdf_config/khdf/${file}.hcs`]);

  test.for([
    ['spi', 'SPI_2', 'busNum = 2; numCs = 3;'],
    ['uart', 'UART_4', 'num = 4; driver_name = "ttyAMA";'],
    ['pwm', 'PWM_5', 'num = 5;'],
    ['watchdog', 'WATCHDOG_1', 'id = 1;'],
    ['sdio', 'MMC_2', 'hostId = 2; devType = 2;'],
  ])('%s has the service and the attributes that its adapter looks for', ([bus, service, attributes]) => {
    const node = `moduleName = "HDF_PLATFORM_${bus.toUpperCase()}"; serviceName = "HDF_PLATFORM_${service}"; deviceMatchAttr = "(.+?)";`;
    const [, match] = new RegExp(node).exec(hcs('device_info/device_info'));
    expect(hcs(`platform/${bus}_config`)).toContain(`match_attr = "${match}"; ${attributes}`);
    expect(hcs('hdf')).toContain(`#include "platform/${bus}_config.hcs"`);
  });

  test.for(['gpio', 'i2c', 'adc'])('the %s manager starts before its adapter', (bus) => {
    const priority = (module) =>
      Number(new RegExp(`priority = (\\d+); moduleName = "${module}"`).exec(hcs('device_info/device_info'))[1]);
    expect(priority(`HDF_PLATFORM_${bus.toUpperCase()}_MANAGER`)).toBeLessThan(priority(`linux_${bus}_adapter`));
  });

  test('an ADC has the number of its IIO device, and its channels', () => {
    expect(hcs('platform/adc_config')).toContain('adc_1 { deviceNum = 1; channelNum = 2; }');
  });

  test('giving the console to HDF is warned of', () => {
    expect(planOf('buses: { uart: { ports: [1, 2] } }', 'boot.console=ttyS2,115200').warnings).toMatchObject([
      { key: 'buses.uart.ports.1' },
    ]);
  });

  test('the checklist has each bus in its table and its diagram', () => {
    const checklist = files[`${PRODUCT}/PORTING.md`];
    expect(checklist).toContain('| UART 4 | `ttyAMA4` | `HDF_PLATFORM_UART_4` |');
    const [driver, bus] = [/(\w+)\["HDF_PLATFORM_UART_4"\]/, /(\w+)\{\{"UART 4"\}\}/].map(
      (id) => id.exec(checklist)[1],
    );
    expect(checklist).toContain(`    ${driver} --- ${bus}\n`);
  });
});
