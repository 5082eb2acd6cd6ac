import { describe, expect, test } from 'vitest';
import { KINDS } from '../generators/kinds.js';
import { DEVICES } from './devices.js';
import {
  BOARD,
  CHECKOUT,
  contents,
  filesOf,
  planOf,
  planPreset,
  planText,
  problemsOf,
  PRODUCT,
  read,
  smallShowcase,
} from './helpers.js';

const SMALL = 'system: small\n';
const MAP = `${SMALL}liteos:
  memory: { base: 0x80000000, size: 0x10000000 }
  peripherals: { base: 0x01000000, size: 0x01000000 }
  gic: { distributor: 0x03021000, cpu: 0x03122000, interrupts: 128 }
  timerHz: 24000000
  console: { uart: 2, base: 0x01c28000, irq: 34 }
`;
const HEADER = `${BOARD}/liteos_a/board/target_config.h`;
const CONFIG = `${PRODUCT}/kernel_configs/debug.config`;

const macros = (header) => Object.fromEntries([...header.matchAll(/^#define (\w+) (.+)/gm)].map((m) => m.slice(1)));
const symbols = (config) => config.match(/^(# )?LOSCFG_.*/gm);

describe('bearpi-micro', () => {
  const files = contents(planPreset('bearpi-micro'));
  const product = 'vendor/bearpi/bearpi_micro';

  test('has an LED on GPIO 13 behind hdf_led, built into the kernel, and its client', () => {
    expect(files[`${product}/hdf_config/led/status_config.hcs`]).toContain('gpio = 13;');
    expect(files[`${product}/hdf_config/device_info/device_info.hcs`]).toContain('serviceName = "hdf_led";');
    expect(files[`${product}/hdf_config/BUILD.gn`]).toContain('"//device/board/bearpi/bearpi_micro/drivers/led"');
    const { name, build } = JSON.parse(
      files['device/board/bearpi/bearpi_micro/drivers/led/client/bundle.json'],
    ).component;
    expect(build.sub_component).toEqual(['//device/board/bearpi/bearpi_micro/drivers/led/client:led_ctl']);
    expect(files[`${product}/config.json`]).toContain(`"component": "${name}"`);
    expect(files[`${product}/PORTING.md`]).toContain('`exec /bin/led_ctl hdf_led on`');
  });

  test('starts in the non-secure world, which takes a build argument, a config file and a timer of its own', () => {
    expect(files[`${product}/config.json`]).toContain('"tee_enable = true"');
    expect(symbols(files[`${product}/kernel_configs/debug_tee.config`])).toEqual(
      expect.arrayContaining(['LOSCFG_PLATFORM_STM32MP157=y', 'LOSCFG_TEE_ENABLE=y']),
    );
    expect(macros(files['device/board/bearpi/bearpi_micro/liteos_a/board/target_config.h']).OS_TICK_INT_NUM).toBe('30');
  });

  test('has nothing of Linux', () => {
    expect(Object.keys(files).filter((path) => /Makefile|\.sh$|uhdf|khdf/.test(path))).toEqual([]);
    expect(files[`${product}/PORTING.md`]).not.toMatch(/Linux|\/sys\/|device tree/);
  });
});

test('the memory map reaches target_config.h, with a window that holds both halves of the GIC', () => {
  expect(macros(filesOf(MAP)[HEADER])).toMatchObject({
    DDR_MEM_ADDR: '0x80000000',
    PERIPH_PMM_SIZE: '0x01000000',
    GIC_PHYS_BASE: '0x03000000',
    GIC_MAP_SIZE: '0x00200000',
    GICD_OFFSET: '0x21000',
    GICC_OFFSET: '0x122000',
    OS_TICK_INT_NUM: '29',
    TTY_DEVICE: '"/dev/uartdev-2"',
  });
  expect(filesOf(MAP)[HEADER]).not.toContain('#error');
});

test('an address that was not given is not borrowed: the build stops and names it', () => {
  const header = filesOf(`${SMALL}liteos: { timerHz: 1000000 }`)[HEADER];
  expect(header).toContain(
    '#error "hdf-board.yaml lacks liteos.memory, liteos.peripherals, liteos.gic, liteos.console"',
  );
  expect(header).not.toContain('0x');
});

test.for([
  ['liteos.memory.base=0x80008000', 'liteos.memory.base', 'is not allowed'],
  ['liteos.memory.base=0xf8000000', 'liteos.memory.size', 'ends above 4 GiB'],
  ['liteos.memory.base=0x01800000', 'liteos.peripherals.size', 'overlaps liteos.memory'],
  ['liteos.memory.size=0x60000000', 'liteos.peripherals.size', 'takes 3122 MiB of addresses, and it has 2943'],
  ['liteos.console.base=0x02000000', 'liteos.console.base', 'outside liteos.peripherals'],
  ['liteos.console.irq=128', 'liteos.console.irq', 'the GIC has 128 interrupts'],
  ['liteos.gic.cpu=0x03021000', 'liteos.gic.cpu', 'the address of the distributor'],
  ['liteos.config=CONFIG_NET=y', 'liteos.config.0', 'is not allowed'],
  ['liteos.config=LOSCFG_DRIVERS_HDF=n', 'liteos.config.0', 'LOSCFG_DRIVERS_HDF=n contradicts'],
  ['liteos.config=LOSCFG_TEE_ENABLE=y', 'liteos.config.0', 'which liteos.nonSecure needs'],
  ['cpu.arch=arm64', 'cpu', 'does not apply to a small system'],
  ['kernel.dtb=a.dtb', 'kernel', 'does not apply to a small system'],
  ['boot.console=ttyS0', 'boot', 'does not apply to a small system'],
  ['product.inherit=rich', 'product.inherit', 'does not apply to a small system'],
  ['system=standard', 'liteos', 'does not apply to a standard system'],
])('%s is refused', ([set, key, message]) => {
  expect(problemsOf(() => planOf(MAP, set))).toMatchObject([{ key, message: expect.stringContaining(message) }]);
});

test.for([
  ['uart', '{ id: 2, base: 0x01c29000, size: 0x400 }', 'base', 'has UART 2 at 0x01c28000'],
  ['uart', '{ id: 2, base: 0x01c28000, size: 0x400, irq: 35 }', 'irq', 'gives UART 2 interrupt 34'],
  ['i2c', '{ id: 2, base: 0x01c20000, size: 0x400, irq: 34 }', 'irq', 'taken by liteos.console'],
  ['i2c', '{ id: 2, base: 0x01c20000, size: 0x400, irq: 128 }', 'irq', 'has only 128 interrupts'],
])('the %s controller %s contradicts the board', ([bus, instance, key, message]) => {
  const devices = `devices: [{ kind: controller, name: a, bus: ${bus}, instances: [${instance}] }]`;
  expect(problemsOf(() => planOf(MAP + devices))).toMatchObject([
    { key: `devices.0.instances.0.${key}`, message: expect.stringContaining(message) },
  ]);
});

test('saying that the CPU is a Cortex-A7 changes nothing', () => {
  expect(filesOf(`${MAP}cpu: { arch: arm, core: cortex-a7 }`)).toEqual(filesOf(MAP));
});

test('each Linux-only kind is refused with its reason', () => {
  const messages = problemsOf(() => planOf(`${MAP}devices: ${JSON.stringify(DEVICES)}`)).map(({ message }) => message);
  const reasons = KINDS.filter(({ linuxOnly }) => linuxOnly).map(
    ({ name, linuxOnly }) => `a small system cannot have kind ${name}: ${linuxOnly}`,
  );
  expect(new Set(messages)).toEqual(new Set(reasons));
});

test('every other device of showcase gives a small system that passes the check', () => {
  const stored = contents(smallShowcase())[`${PRODUCT}/hdf-board.yaml`];
  const shown = KINDS.filter(({ name }) => read(CHECKOUT, 'presets/showcase.yaml').includes(`kind: ${name}`));
  for (const { name } of shown.filter(({ linuxOnly }) => !linuxOnly)) expect(stored).toContain(`kind: ${name}\n`);
});

test("no command for the board needs a pipe, sysfs or a path that LiteOS-A's shell does not run", () => {
  const commands = contents(smallShowcase())[`${PRODUCT}/PORTING.md`].match(/(?<=Verify, on the board: `).*(?=`)/g);
  expect(commands.filter((command) => !/^(exec \/bin\/|dmesg$|ls \/(bin|dev)|go )[^|;]*$/.test(command))).toEqual([]);
});

test("the stored description has none of Linux's defaults, and gives the same port", () => {
  const files = filesOf(MAP);
  expect(files[`${PRODUCT}/hdf-board.yaml`]).not.toMatch(/arm64|selinux|ramdisk|rich/);
  expect(contents(planText(files[`${PRODUCT}/hdf-board.yaml`]))).toEqual(files);
  expect(filesOf()[`${PRODUCT}/hdf-board.yaml`]).not.toContain('liteos');
});

test("the user's lines overrule the port's defaults, and no symbol is set twice", () => {
  const lines = symbols(
    filesOf(MAP, 'liteos.config=LOSCFG_DEBUG_VERSION=n,LOSCFG_FS_JFFS=y,LOSCFG_DRIVERS_HDF=y')[CONFIG],
  );
  expect(lines).toEqual(expect.arrayContaining(['# LOSCFG_DEBUG_VERSION is not set', 'LOSCFG_FS_JFFS=y']));
  expect(lines).not.toContain('LOSCFG_SHELL_DMESG=y');
  const names = lines.map((line) => /LOSCFG_\w+/.exec(line)[0]);
  expect(names).toEqual([...new Set(names)]);
});

test("a bus of the SoC's own driver gets its core and its manager, and none of Linux's adapters", () => {
  const files = filesOf(`${MAP}buses: { i2c: [1], sdio: [0], uart: { ports: [2] } }`);
  expect(files[`${PRODUCT}/hdf_config/device_info/device_info.hcs`].match(/(?<=moduleName = ")\w+/g)).toEqual([
    'HDF_PLATFORM_GPIO_MANAGER',
    'HDF_PLATFORM_I2C_MANAGER',
  ]);
  expect(symbols(files[CONFIG])).toEqual(
    expect.arrayContaining(['I2C', 'SDIO', 'MMC', 'UART'].map((bus) => `LOSCFG_DRIVERS_HDF_PLATFORM_${bus}=y`)),
  );
});

test('the defaults that do not compile without code of the board are changed', () => {
  expect(symbols(filesOf(MAP)[CONFIG])).toEqual(
    expect.arrayContaining(['# LOSCFG_DRIVERS_RANDOM is not set', 'LOSCFG_FS_FAT_VIRTUAL_PARTITION=y']),
  );
});

test('a console without a driver is a warning', () => {
  expect(planOf(MAP).warnings).toMatchObject([{ key: 'liteos.console.uart' }]);
  expect(planOf(`${MAP}buses: { uart: { ports: [2] } }`).warnings).toEqual([]);
});

test("a board's files do not depend on the product, and devices only add to them", () => {
  const shared = Object.entries(filesOf(MAP)).filter(([path]) => path.startsWith('device/'));
  const other = filesOf(`${MAP}devices: [{ kind: led, name: a, gpio: 1 }]`, 'product={ vendor: x, name: y }');
  expect(other).toMatchObject(Object.fromEntries(shared));
});
