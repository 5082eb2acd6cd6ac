import { describe, expect, test } from 'vitest';
import { importFile } from '../../generators/board/import/command.js';
import { planText, problemsOf } from '../helpers.js';
import { boardSource, compiled, imported, ROCKCHIP_PINS, WHOLE } from './sample.js';

const led = (gpios) => `leds { compatible = "gpio-leds"; a { gpios = <${gpios}>; }; };`;
const onI2c = (chips) => `aliases { i2c0 = &i2c; }; i2c: i2c@0 { compatible = "lark,i2c"; reg = <0 4>; BUS ${chips} };`;
const fileOf = ({ files }, name) => Object.entries(files).find(([path]) => path.endsWith(name))[1];

describe('a whole board', () => {
  test('has its names, CPU, boot settings and buses', (context) => {
    expect(imported(context, WHOLE)).toMatchObject({
      product: { vendor: 'lark', name: 'kite-v1-2' },
      board: { vendor: 'lark', name: 'kite-v1-2' },
      soc: { vendor: 'rockchip', name: 'rk3568' },
      cpu: { arch: 'arm64', core: 'cortex-a55' },
      kernel: { dtb: 'rockchip/kite.dtb' },
      boot: { console: 'ttyS2,1500000', device: 'soc/fe004000.mmc' },
      buses: {
        i2c: ['1'],
        spi: [{ bus: '0', chipSelects: '2' }],
        uart: { tty: 'ttyS', ports: ['4'] },
        adc: [{ device: '0', channels: '8' }],
        pwm: ['0'],
        watchdog: ['0'],
        sdio: ['1'],
        rtc: 'true',
      },
    });
  });

  test('has its enabled devices, and no other', (context) => {
    const imu = { kind: 'sensor', chip: 'mpu6050', i2c: { bus: '1', address: '0x68' }, mounting: ['-y', 'x', 'z'] };
    expect(imported(context, WHOLE).devices).toMatchObject([
      {
        kind: 'audio',
        dai: 'fe006000.i2s',
        codec: 'es8316',
        i2c: { bus: '1', address: '0x11' },
        amplifier: { gpio: 'GPIO1_C4', activeLow: 'true' },
        capture: 'true',
      },
      { kind: 'camera', driver: 'rkisp1', sizes: ['2592x1944'], position: 'front', orientation: '270' },
      { kind: 'wlan', symbols: ['WLAN_VENDOR_BROADCOM', 'BRCMFMAC', 'BRCMFMAC_SDIO'] },
      // Linux mirrors before it swaps, and sizes the chip's axes.
      {
        kind: 'touch',
        chip: 'gt911',
        trigger: 'rising',
        width: '1024',
        height: '600',
        swapAxes: 'true',
        invertY: 'true',
      },
      { ...imu, type: 'accelerometer' },
      { ...imu, type: 'gyroscope' },
      { kind: 'sensor', type: 'barometer', spi: { bus: '0', chipSelect: '0', mode: '2', speed: '500000' } },
      { kind: 'led', name: 'red-status', gpio: 'GPIO0_C0', activeLow: 'true' },
    ]);
  });

  test("gives the touch driver the tree's bus, address and pins", (context) => {
    const hcs = fileOf(imported(context, WHOLE), 'input_config.hcs');
    for (const line of ['busNum = 1;', 'deviceAddr = 0x14;', 'rstGpio = 14;', 'intGpio = 13;'])
      expect(hcs).toContain(line);
  });

  test('names a node beside each value, and sums up the nodes that it did not use', (context) => {
    const { text } = imported(context, WHOLE);
    const values = text.slice(0, text.indexOf('\nsteps:')).match(/^ +(- |\w+: )\S.*/gm);
    expect(values.filter((line) => !/ # (Linux's \d+; )?\//.test(line) && !/^ {4}name:|dtb:/.test(line))).toEqual([]);
    expect(text).toContain("reset: GPIO0_B6 # Linux's 14; /soc/i2c@7000/touchscreen@14, reset-gpios");
    expect(text).toMatch(/not used:\n# backlight, eeprom, mmc, pinctrl, soc\n$/);
  });

  test('puts what it cannot know, and each rival Linux driver, in the checklist', (context) => {
    const checklist = fileOf(imported(context, WHOLE), 'PORTING.md');
    for (const step of [
      /^- \[ \] `accelerometer`, `gyroscope`, `barometer`: `id` is left out/m,
      /imu@68` would compete.*CONFIG_INV_MPU6050_I2C=n/,
      /`\/backlight` holds PWM 0/,
      /taken to boot from the eMMC.*the SD slot is `soc\/fe003000.mmc`/,
      /`gpio-leds` takes the same line/,
    ])
      expect(checklist).toMatch(step);
  });

  test("has the WLAN chip's lines ready for HDF's model", (context) => {
    const { text } = imported(context, WHOLE);
    const block = /^ {4}# route: hdf.*\n( {4}#.*\n)+/m.exec(text)[0];
    const filled = block.replace(/^ {4}# /gm, '    ').replace(/Id: #/g, 'Id: 0x1 #');
    const hcs = planText(text.replace(block, filled)).files.find(({ path }) =>
      path.endsWith('wlan_platform.hcs'),
    ).content;
    expect(hcs.match(/gpioId = \d+/g)).toEqual(expect.arrayContaining(['gpioId = 74', 'gpioId = 73']));
  });
});

describe('pins', () => {
  const sunxi = (name) => `pio: pinctrl { compatible = "allwinner,${name}"; gpio-controller; #gpio-cells = <3>; };`;
  const imx = (name) =>
    `aliases { gpio2 = &bank; }; bank: gpio { compatible = "fsl,${name}-gpio", "fsl,imx35-gpio"; CONTROLLER };`;
  const stm32 = (first) =>
    `pc: pinctrl { compatible = "st,stm32mp157-pinctrl"; bank: gpio { CONTROLLER gpio-ranges = <&pc 0 ${first} 16>; }; };`;
  test.for([
    ['rockchip,rk3568', ROCKCHIP_PINS, '&gpio1 20 0', 'GPIO1_C4', 52],
    ['rockchip,rk3568', `${ROCKCHIP_PINS} aliases { gpio4 = &gpio1; };`, '&gpio1 20 0', 'GPIO4_C4', 148],
    // Its first bank has 24 lines.
    ['rockchip,rk3288', ROCKCHIP_PINS.replace('rk3568', 'rk3288'), '&gpio1 20 0', 'GPIO1_C4', 44],
    ['allwinner,sun50i-a64', sunxi('sun50i-a64-pinctrl'), '&pio 7 4 0', 'PH4', 228],
    ['allwinner,sun50i-a64', sunxi('sun50i-a64-r-pinctrl'), '&pio 0 10 0', 'PL10', 362],
    ['fsl,imx8mm', imx('imx8mm'), '&bank 9 0', 'GPIO3_IO09', 73],
    ['fsl,imx8qxp', imx('imx8qxp'), '&bank 9 0', '73', 73],
    ['st,stm32mp157', stm32(48), '&bank 11 0', 'PD11', 59],
    ['st,stm32mp157', stm32(400), '&bank 7 0', '407', 407],
  ])('on %s, %3$s', ([soc, pins, gpios, name, line], context) => {
    const board = imported(context, led(gpios), { soc, pins });
    expect(board.devices[0].gpio).toBe(name);
    expect(board.steps.join().includes('a later kernel')).toBe(soc.startsWith('st,'));
    expect(fileOf(board, 'a_config.hcs')).toContain(`gpio = ${line};`);
  });

  test('one on an unknown controller leaves its device commented out, with the reason and a step', (context) => {
    const { text, devices, steps } = imported(
      context,
      `other: expander { compatible = "lark,gpio"; CONTROLLER }; ${led('&other 3 0')}`,
    );
    expect(devices).toBeNull();
    expect(text).toContain(
      '# Left out: gpio is needed, and it is line 3 of /expander, whose numbers Linux chooses at boot.',
    );
    expect(steps.join('\n')).toMatch(/`a`: The import left it out.*\/expander/);
  });
});

describe('what is not certain is said', () => {
  test('a bus without an alias comes after the highest alias', (context) => {
    const bus = (label, status = 'okay') =>
      `${label}: i2c-${label} { compatible = "i2c-gpio"; status = "${status}"; };`;
    const { buses, steps, text } = imported(
      context,
      `aliases { i2c1 = &b; i2c4 = &c; }; ${bus('a')} ${bus('b')} ${bus('c', 'disabled')}`,
    );
    expect(buses.i2c).toEqual(['1', '5']);
    expect(text).toContain('- 5 # /i2c-a, as probed');
    expect(steps.join('\n')).toContain('Check the I2C numbers on the board');
  });

  test('a panel without a size generates, with a mark and a warning', (context) => {
    const board = imported(
      context,
      onI2c(
        'ts@14 { compatible = "goodix,gt1151"; reg = <0x14>; irq-gpios = <&gpio0 13 0>; reset-gpios = <&gpio0 14 0>; };',
      ),
    );
    expect(fileOf(board, 'input_config.hcs')).toMatch(/TODO\(port\).*\n.*solutionX = 0;/);
    expect(planText(board.text).warnings.map(({ key }) => key)).toEqual(['devices.0.width', 'devices.0.height']);
    expect(board.steps.join('\n')).toContain('`width` is left out');
  });

  test("what a kind refuses is commented out in the kind's words", (context) => {
    const { devices, text } = imported(
      context,
      onI2c('a@48 { compatible = "ti,tmp102"; reg = <0x48>; }; b@49 { compatible = "ti,tmp102"; reg = <0x49>; };'),
    );
    expect(devices).toHaveLength(1);
    expect(text).toMatch(
      /Left out: type: upstream serves one temperature sensor.*\n {2}# - kind: sensor # \/i2c@0\/b@49/,
    );
  });

  test('a console comes from bootargs, or is asked for', (context) => {
    expect(imported(context, 'chosen { bootargs = "console=tty1 console=ttyFIQ0,1500000"; };').boot.console).toBe(
      'ttyFIQ0,1500000',
    );
    expect(imported(context, '').steps.join('\n')).toContain('`boot.console` is left out');
  });

  test('an unknown CPU is assumed, with a step', (context) => {
    const { cpu, steps } = imported(context, '', { cpu: 'compatible = "lark,new";' });
    expect([cpu.arch, steps.join()]).toEqual(['arm', expect.stringContaining('names no CPU that is known')]);
  });
});

test.for([
  ['compatible = "arm,arm926ej-s";', 'arm,arm926ej-s is older than ARMv7'],
  ['compatible = "arm,cortex-m4";', 'has no MMU'],
  ['compatible = "riscv"; riscv,isa = "rv64imac"; mmu-type = "riscv,none";', 'has no MMU'],
  ['compatible = "riscv"; riscv,isa = "rv32imac"; mmu-type = "riscv,sv32";', '32-bit RISC-V'],
])('a CPU with %s is refused', ([cpu, reason], context) => {
  expect(problemsOf(() => importFile(compiled(context, boardSource('', { cpu }))))[0].message).toContain(reason);
});

test("a tree's text stays text", (context) => {
  const label = 'label = "9 \\"x\\": [y]\\n#"';
  const source = boardSource(
    `leds { compatible = "gpio-leds"; a { ${label}; gpios = <&gpio0 1 0>; }; b { ${label}; gpios = <&gpio0 2 0>; }; };`,
  );
  const { text } = importFile(
    compiled(context, source.replace('Lark Kite', 'Kite\\nrelease: 4.1').replace('lark,kite', '../..,$(x)')),
  );
  const plan = planText(text);
  expect([plan.release, plan.folders.board]).toEqual(['6.1', 'device/board/unnamed/x-v1-2']);
  expect(plan.files.filter(({ path }) => path.includes('/khdf/led/'))).toHaveLength(2);
});
