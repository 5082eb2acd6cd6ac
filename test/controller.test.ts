import { describe, expect, test } from 'vitest';
import { PLATFORM_BUSES } from '../lib/platform.js';
import { contents, filesOf, flat, planOf, planPreset, problemsOf, PRODUCT, settings, SOC } from './helpers.js';

const ALL = Object.keys(PLATFORM_BUSES);
const SMALL = ['system=small'];
const WINDOW = [...SMALL, 'liteos.peripherals.base=0x40000000', 'liteos.peripherals.size=0x1000000'];

/** A device with an instance for each of `each`, whose registers are apart from those of other names. */
const device = (name, bus, ...each) => {
  const base = (n) => `base: ${(name.charCodeAt(0) * 0x100 + n) * 0x1000}, size: 0x1000`;
  const instances = each.map((keys, n) => `{ ${keys}${keys.includes('base') ? '' : `, ${base(n)}`} }`);
  return `{ kind: controller, name: ${name}, bus: ${bus}, instances: [${instances.join(', ')}] }`;
};
const devices = (...each) => `devices: [${each.join(', ')}]\n`;
const one = (bus) => devices(device('a', bus, bus === 'gpio' ? 'id: 2048, count: 8' : 'id: 0'));
const symbolsOf = (files) =>
  Object.keys(files).flatMap((path) => (path.endsWith('.config') ? settings(files[path]) : []));
const under = (files, folder) => Object.keys(files).filter((path) => path.startsWith(`${SOC}/drivers/${folder}`));

/** Each kernel node as "module policy service", in the order in which they start. */
const nodesOf = (files) =>
  [...files[`${PRODUCT}/hdf_config/khdf/device_info/device_info.hcs`].matchAll(/:: deviceNode \{(.*?)\}/gs)]
    .map(([, body]) => Object.fromEntries([...body.matchAll(/(\w+) = "?(\w*)/g)].map(([, key, value]) => [key, value])))
    .sort((a, b) => a.priority - b.priority)
    .map(({ moduleName, policy, serviceName = '' }) => `${moduleName} ${policy} ${serviceName}`.trim());

describe('services', () => {
  const managed = (bus) => [`HDF_PLATFORM_${bus}_MANAGER 2 HDF_PLATFORM_${bus}_MANAGER`, `SOC_${bus}_A 0`];

  test.for([
    ['gpio', managed('GPIO')],
    ['i2c', managed('I2C')],
    ['adc', managed('ADC')],
    ['dac', managed('DAC')],
    // Its manager sets no service, and would be unloaded under any other policy.
    ['i3c', ['HDF_PLATFORM_I3C_MANAGER 0', 'SOC_I3C_A 0']],
    ['spi', ['SOC_SPI_A 2 HDF_PLATFORM_SPI_0']],
    ['uart', ['SOC_UART_A 2 HDF_PLATFORM_UART_0']],
    ['pwm', ['SOC_PWM_A 2 HDF_PLATFORM_PWM_0']],
    ['watchdog', ['SOC_WATCHDOG_A 2 HDF_PLATFORM_WATCHDOG_0']],
    ['rtc', ['SOC_RTC_A 2 HDF_PLATFORM_RTC']],
    ['sdio', ['SOC_SDIO_A 2 HDF_PLATFORM_MMC_0']],
    ['hdmi', ['SOC_HDMI_A 2 HDF_PLATFORM_HDMI_0']],
    ['mipi-csi', ['SOC_MIPI_CSI_A 0']],
  ])('%s has the nodes that its *_if.h looks for', ([bus, nodes]) => {
    expect(nodesOf(filesOf(one(bus), 'buses.gpio=false'))).toEqual(nodes);
  });

  test("two drivers and Linux's adapter have one manager, and the adapter comes before them", () => {
    const two = devices(device('i2c', 'i2c', 'id: 2'), device('lp', 'i2c', 'id: 3'));
    const [manager] = managed('I2C');
    expect(nodesOf(filesOf(two, 'buses.gpio=false'))).toEqual([manager, 'SOC_I2C 0', 'SOC_I2C_LP 0']);
    expect(nodesOf(filesOf(`${two}buses: { gpio: false, i2c: [1] }`))).toEqual([
      manager,
      'linux_i2c_adapter 0',
      'SOC_I2C 0',
      'SOC_I2C_LP 0',
    ]);
  });

  test('each output of a PWM is a service on the same registers, and only the first has the interrupt', () => {
    const files = filesOf(devices(device('pwm', 'pwm', 'id: 4, base: 0x123456000, size: 0x40, irq: 77, count: 2')));
    expect(nodesOf(files).slice(-2)).toEqual(['SOC_PWM 2 HDF_PLATFORM_PWM_4', 'SOC_PWM 2 HDF_PLATFORM_PWM_5']);
    const hcs = flat(files[`${PRODUCT}/hdf_config/khdf/platform/soc_pwm_config.hcs`]);
    expect(hcs).toContain(
      'id = 4; regBase = 0x123456000; regSize = 0x40; irq = 77; count = 2; /* outputs */ channel = 0;',
    );
    expect(hcs).toContain('id = 5; regBase = 0x123456000; regSize = 0x40; count = 2; /* outputs */ channel = 1;');
  });
});

describe('cores', () => {
  test.for([
    ['spi', ['kernel.version=5.10'], false],
    ['spi', [], false],
    ['spi', ['kernel.source=k', 'kernel.version=6.1'], false],
    ['pwm', [], false],
    ['pwm', ['release=7.0'], false],
    ['watchdog', ['kernel.version=5.10'], true],
    ['watchdog', ['kernel.version=5.10', 'buses.watchdog=1'], false],
    ['i2c', [], false],
    ['dac', [], true],
  ])('%s with %j: the port builds the core itself is %s', ([bus, set, isOwn]) => {
    const files = filesOf(one(bus), ...set);
    expect(under(files, `controller_core_${bus}/`).length > 0).toBe(isOwn);
    // Linux has no symbol for DAC, so there the port defines upstream's name.
    expect(symbolsOf(files).includes(`CONFIG_DRIVERS_HDF_PLATFORM_${bus.toUpperCase()}=y`)).toBe(
      !isOwn || bus === 'dac',
    );
  });

  test("SDIO has the list of MMC hosts without the storage model's adapters, and gives way if they are built", () => {
    const files = filesOf(one('sdio'));
    expect(symbolsOf(files)).toContain('CONFIG_DRIVERS_HDF_PLATFORM_MMC=y');
    expect(symbolsOf(files)).not.toContain('CONFIG_DRIVERS_HDF_STORAGE=y');
    expect(files[`${SOC}/drivers/controller_core_sdio/mmc_core.c`]).toContain('#ifndef CONFIG_DRIVERS_HDF_STORAGE\n');
  });

  test.for(ALL)('LiteOS-A has the %s core from upstream, and no Linux source', (bus) => {
    const files = filesOf(one(bus), ...SMALL);
    expect(under(files, 'controller_core')).toEqual([]);
    expect(under(files, 'controller/soc_controller_li')).toEqual([`${SOC}/drivers/controller/soc_controller_liteos.c`]);
    const symbol = `\nLOSCFG_DRIVERS_HDF_PLATFORM_${bus.toUpperCase().replace('-', '_')}=y`;
    expect(files[`${PRODUCT}/kernel_configs/debug.config`]).toContain(symbol);
  });
});

describe('sources', () => {
  test.for(ALL)("%s: the SoC's files do not depend on the product, its kernel or its instances", (bus) => {
    const first = filesOf(one(bus));
    const other = devices(
      device('a', bus, `id: 0, base: 0x5000, size: 8, irq: 40${bus === 'gpio' ? ', count: 3' : ''}`),
    );
    for (const set of [['release=4.1', 'buses.gpio=false'], SMALL]) {
      const second = filesOf(other, ...set);
      const both = under(first, '').filter((path) => path in second);
      expect(both.length).toBeGreaterThan(6);
      expect(both.filter((path) => first[path] !== second[path])).toEqual([]);
    }
  });

  test.for(ALL)('%s fits 120 columns under the longest name, and what is unwritten says so', (bus) => {
    const files = filesOf(one(bus).replace('name: a', `name: ${'x'.repeat(32)}`));
    const lines = under(files, '').flatMap((path) => (path.endsWith('Makefile') ? [] : files[path].split('\n')));
    expect(lines.filter((line) => line.length > 120 || /^config \w{61}/.test(line))).toEqual([]);
    const [chip] = under(files, '').filter((path) => path.endsWith('_chip.c'));
    const functions = files[chip].match(/^\{$.*?^\}$/gms);
    expect(functions.filter((body) => body.includes('TODO(port):') !== body.includes('SocNotWritten('))).toEqual([]);
    expect(functions.filter((body) => /Soc(Read|Write)32\(/.test(body))).toEqual([]);
  });

  test('showcase has every bus', () => {
    const description = contents(planPreset('showcase'))['vendor/example/showcase/hdf-board.yaml'];
    expect(ALL.filter((bus) => !new RegExp(`bus: ${bus}\\s+instances`).test(description))).toEqual([]);
  });
});

describe('other devices', () => {
  const led = (line) => `{ kind: led, name: led, gpio: ${line} }`;
  const gpio = device('a', 'gpio', 'id: 16, count: 16');

  test("take a native controller's pins and addresses, which Linux does not know", () => {
    const card = '{ kind: audio, name: card, i2c: { bus: 4, address: 0x11 } }';
    const files = filesOf(devices(gpio, led(31), device('b', 'i2c', 'id: 4'), card), 'buses.gpio=false');
    expect(files[`${PRODUCT}/PORTING.md`]).toContain('I2C 4 address 0x11');
    expect(files[`${PRODUCT}/PORTING.md`]).not.toMatch(/`gpio-31`|`4-0011`/);
  });

  test.for([15, 32])('cannot take line %i, which no controller has', (line) => {
    expect(problemsOf(() => planOf(devices(gpio, led(line)), 'buses.gpio=false'))).toMatchObject([
      { key: 'devices.1.gpio', message: `no GPIO controller has line ${line}` },
    ]);
  });
});

describe('mistakes', () => {
  const at = (key) => `devices.0.instances.0.${key}`;

  test.for([
    ['i2c', 'id: 16', [], at('id'), 'there is no I2C 16'],
    ['i3c', 'id: 20', [], at('id'), 'there is no I3C 20'],
    ['adc', 'id: 15', [], at('id'), 'there is no ADC 15'],
    ['watchdog', 'id: 8', [], at('id'), 'there is no WATCHDOG 8'],
    ['sdio', 'id: 3', [], at('id'), 'there is no SDIO 3'],
    ['mipi-csi', 'id: 2', [], at('id'), 'there is no MIPI CSI 2'],
    ['rtc', 'id: 1', [], at('id'), 'HDF has one RTC'],
    ['gpio', 'id: 32760, count: 9', [], at('id'), 'there is no GPIO 32768'],
    ['gpio', 'id: 0', [], at('count'), 'a value is required'],
    ['gpio', 'id: 0, count: 1024', [], at('count'), '1024 is not allowed'],
    ['spi', 'id: 0, count: 256', [], at('count'), '256 chip selects are too many'],
    ['uart', 'id: 0, count: 2', [], at('count'), 'UART has nothing to count'],
    ['uart', 'id: 0, irq: 5', [], at('irq'), 'interrupt 5 of a GIC is private to a core'],
    ['uart', 'id: 0, base: 0x1001, size: 4', [], at('base'), '0x1001 is not a multiple of 4'],
    ['uart', 'id: 0, base: 0xfffff000, size: 0x2000', SMALL, at('base'), 'these registers reach above 4 GiB'],
    [
      'uart',
      'id: 0, base: 0x40fff000, size: 0x1004',
      WINDOW,
      at('base'),
      expect.stringContaining('liteos.peripherals'),
    ],
    ['uart', 'id: 0, base: 0x3ffffffc, size: 8', WINDOW, at('base'), expect.stringContaining('liteos.peripherals')],
    ['i2c', 'id: 1', ['buses.i2c=0,1'], at('id'), 'I2C 1 is taken by buses.i2c'],
    ['pwm', 'id: 0, count: 4', ['buses.pwm=3'], at('id'), 'PWM 3 is taken by buses.pwm'],
    ['rtc', 'id: 0', ['buses.rtc=true'], at('id'), 'RTC is taken by buses.rtc'],
    ['hdmi', 'id: 0', ['cpu.arch=arm'], 'devices.0.bus', expect.stringContaining('32-bit Linux')],
  ])('%s with %s %j is refused', ([bus, keys, set, key, message]) => {
    expect(problemsOf(() => planOf(devices(device('a', bus, keys)), ...set))).toMatchObject([{ key, message }]);
  });

  test.for([
    ['i2c', 'id: 1', 'i2c', 'id: 1', 'id'],
    ['rtc', 'id: 0', 'rtc', 'id: 0', 'id'],
    ['gpio', 'id: 0, count: 17', 'gpio', 'id: 16, count: 16', 'id'],
    ['pwm', 'id: 0, count: 2', 'pwm', 'id: 1', 'id'],
    ['i2c', 'id: 0, irq: 40', 'spi', 'id: 0, irq: 40', 'irq'],
    ['i2c', 'id: 0, base: 0x1000, size: 0x1004', 'spi', 'id: 0, base: 0x2000, size: 4', 'base'],
  ])('%s with %s clashes with %s with %s', ([bus, keys, otherBus, otherKeys, key]) => {
    expect(problemsOf(() => planOf(devices(device('a', bus, keys), device('b', otherBus, otherKeys))))).toMatchObject([
      { key: `devices.1.instances.0.${key}`, message: expect.stringContaining('devices.0.instances.0') },
    ]);
  });

  test.for([
    ['lp', 'i2c-lp'],
    ['a1', 'i2c_a_1'],
  ])('the names %s and %s would be one in C', ([first, second]) => {
    const both = devices(device(first, 'i2c', 'id: 0'), device(second, 'i2c', 'id: 1'));
    expect(problemsOf(() => planOf(both))).toMatchObject([{ key: 'devices.1.name' }]);
  });

  test('more PWM outputs than HDF has node numbers are refused', () => {
    const outputs = devices(device('a', 'pwm', 'id: 0, count: 128', 'id: 128, count: 128'));
    expect(problemsOf(() => planOf(outputs))).toMatchObject([{ key: 'devices.0.instances' }]);
  });

  test.for([
    [devices(device('a', 'gpio', 'id: 0, count: 8')), [], [at('id')]],
    [devices(device('a', 'gpio', 'id: 0, count: 8')), ['buses.gpio=false'], []],
    [devices(device('a', 'i2c', 'id: 0, base: 0x100000000, size: 4')), ['cpu.arch=arm'], [at('base')]],
    [devices(device('a', 'i2c', 'id: 0, irq: 5')), ['cpu.arch=riscv64'], []],
    [
      devices(device('a', 'adc', 'id: 0, base: 0, size: 8', 'id: 1, base: 4, size: 8')),
      SMALL,
      ['devices.0.instances.1.base'],
    ],
    ['buses: { watchdog: [7, 8] }', ['kernel.version=5.10', 'cpu.arch=arm'], ['buses.watchdog.1']],
  ])('%s with %j warns of %j', ([text, set, keys]) => {
    expect(planOf(text, ...set).warnings.map(({ key }) => key)).toEqual(keys);
  });
});
