import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { importFile } from '../../generators/board/import/command.js';
import { importTree } from '../../generators/board/import/draft.js';
import { stepsOf } from '../../generators/board/import/layout.js';
import { DeviceTree, DtNode } from '../../lib/devicetree/tree.js';
import { need, scratch } from '../helpers.js';

const BUS = '#address-cells = <1>; #size-cells = <0>;';
const mmc = (at, body) => `mmc@${at} { compatible = "wren,mmc"; reg = <0x${at} 1>; ${BUS} ${body} };`;
const i2c = (body) => `i2c@10 { compatible = "wren,i2c"; reg = <0x10 1>; ${BUS} ${body} };`;
const serial = (at, compatible) => `serial@${at} { compatible = "${compatible}"; reg = <0x${at} 1>; };`;

function load(context, body) {
  need(context, 'dtc');
  need(context, 'cpp');
  const folder = scratch({
    'w2.dts': `/dts-v1/; / { compatible = "wren,w2", "rockchip,rk3568"; #address-cells = <1>; #size-cells = <1>;
      cpus { cpu@0 { compatible = "arm,cortex-a55"; }; };
      pinctrl { compatible = "rockchip,rk3568-pinctrl";
        pins: gpio@0 { gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>; }; };
      ${body} };`,
  });
  const { draft, text } = importFile(path.join(folder, 'w2.dts'));
  const values = (facts) =>
    Object.fromEntries(facts.filter(({ omitted }) => !omitted).map(({ key, value }) => [key, value]));
  return {
    text,
    keys: values(draft.facts),
    steps: stepsOf(draft).join('\n'),
    unused: draft.unused.map((node) => node.name),
    devices: draft.devices.map(({ kind, omitted, facts }) => ({ kind, omitted, ...values(facts) })),
  };
}

describe('storage', () => {
  const EMMC = mmc('900', 'bus-width = <8>; non-removable;');

  it('does not boot from a host that is powered for WLAN', (context) => {
    const { keys, devices } = load(
      context,
      `rail: regulator { compatible = "regulator-fixed"; regulator-name = "vcc_wl"; };
       ${mmc('100', 'bus-width = <4>; non-removable; vmmc-supply = <&rail>;')} ${mmc('200', '')}`,
    );
    expect(keys).toMatchObject({ 'boot.device': '200.mmc', 'buses.sdio.0': 0 });
    expect(devices).toMatchObject([{ kind: 'wlan' }]);
  });

  it.for(['non-removable;', 'broken-cd; cap-sd-highspeed; mmc-ddr-3_3v;'])('prefers an eMMC to %s', (body, context) => {
    expect(load(context, mmc('100', `bus-width = <4>; ${body}`) + EMMC).keys['boot.device']).toBe('900.mmc');
  });

  it('asks about a fixed card that may be no storage', (context) => {
    expect(load(context, mmc('100', 'non-removable;')).steps).toContain('Check that `/mmc@100` holds storage');
    expect(load(context, EMMC).steps).not.toContain('holds storage');
  });
});

describe('buses', () => {
  it('lists no UART that its driver refuses for lack of an alias', (context) => {
    const ports = serial('100', 'st,stm32h7-uart') + serial('200', 'st,stm32h7-uart');
    const { keys, text } = load(context, `aliases { serial3 = "/serial@200"; }; ${ports}`);
    expect(Object.keys(keys).flatMap((key) => (key.includes('uart.ports') ? [keys[key]] : []))).toEqual([3]);
    expect(text).toContain('/serial@100, as probed: its driver makes no tty');
  });

  it("counts Amlogic's other UARTs from 6", (context) => {
    expect(load(context, serial('100', 'amlogic,meson-gx-uart')).keys['buses.uart.ports.0']).toBe(6);
  });

  it("takes a DSPI's own number, and no chip for a controller", (context) => {
    const { keys, unused } = load(
      context,
      `spi@20 { compatible = "fsl,vf610-dspi"; bus-num = <2>; ${BUS} spi@0 { compatible = "wren,mcu"; reg = <0>; }; };`,
    );
    expect(Object.keys(keys).flatMap((key) => (/spi.*bus$/.test(key) ? [keys[key]] : []))).toEqual([2]);
    expect(unused).toContain('spi@0');
  });

  it("numbers a multiplexer's bus by its alias", (context) => {
    const branch = `branch: i2c@1 { reg = <1>; ${BUS} t@48 { compatible = "ti,tmp102"; reg = <0x48>; }; };`;
    const mux = `mux@70 { compatible = "nxp,pca9546"; reg = <0x70>; ${BUS} ${branch} };`;
    expect(load(context, `aliases { i2c7 = &branch; }; ${i2c(mux)}`).devices).toMatchObject([{ 'i2c.bus': 7 }]);
    expect(load(context, i2c(mux)).devices[0].omitted).toContain('multiplexer');
  });

  it('finds the clock inside a PMIC', (context) => {
    expect(load(context, i2c('pmic@20 { compatible = "rockchip,rk809"; reg = <0x20>; };')).keys['buses.rtc']).toBe(
      true,
    );
  });
});

describe('touch', () => {
  const panel = (compatible, body, flags = 2) =>
    i2c(`chip@14 { compatible = "${compatible}"; reg = <0x14>; interrupts-extended = <&pins 3 ${flags}>; ${body} };`);

  it("reads Goodix's reset level the other way round", (context) => {
    expect(load(context, panel('goodix,gt911', 'reset-gpios = <&pins 4 1>;')).steps).toContain('active high');
    expect(load(context, panel('goodix,gt911', 'reset-gpios = <&pins 4 0>;')).steps).not.toContain('active high');
  });

  it.for([
    ['sitronix,st1232', 'gpios'],
    ['goodix,gt1x', 'goodix,rst-gpio'],
  ])('finds the reset of %s', ([compatible, property], context) => {
    const { devices, steps } = load(context, panel(compatible, `${property} = <&pins 4 1>;`));
    expect(devices).toMatchObject([{ kind: 'touch', 'pins.reset': 'GPIO0_A4' }]);
    expect(steps).not.toMatch(/also drives|is a level/);
  });

  it('tells of lines that it drops and of a level taken for an edge', (context) => {
    const body = 'reset-gpios = <&pins 4 1>; wake-gpios = <&pins 5 0>;';
    const { steps } = load(context, panel('edt,edt-ft5406', body, 8));
    expect(steps).toContain('the line of `wake-gpios`');
    expect(steps).toContain('is a level, which is taken as a falling edge');
  });

  it("finds a screen in a Synaptics chip's function", (context) => {
    const body = (type) => `f12 { syna,sensor-type = <${type}>; touchscreen-size-x = <720>; };`;
    expect(load(context, panel('syna,rmi4-i2c', body(1))).devices).toMatchObject([{ kind: 'touch', width: 720 }]);
    expect(load(context, panel('syna,rmi4-i2c', body(2))).devices).toEqual([]);
  });
});

describe('other devices', () => {
  it("gives a package's magnetometer no address of another chip", (context) => {
    const { devices } = load(context, i2c('imu@68 { compatible = "invensense,mpu9250"; reg = <0x68>; };'));
    expect(devices.filter(({ omitted }) => omitted).map(({ type }) => type)).toEqual(['magnetometer']);
  });

  it('names a symbol that can be switched off', (context) => {
    const { steps } = load(context, i2c('a@18 { compatible = "bosch,bmc150_accel"; reg = <0x18>; };'));
    expect(steps).toContain('`CONFIG_BMC150_ACCEL=n`');
  });

  it('keeps an LED whose line cannot be read', (context) => {
    const { devices } = load(context, 'leds { compatible = "gpio-leds"; one { gpios = <99 1 0>; }; };');
    expect(devices).toEqual([{ kind: 'led', omitted: 'gpio is needed, and the node names no line' }]);
  });

  it("names a camera's receiver, and leaves its other sources in the summary", (context) => {
    const to = (own, far) => `${own}: endpoint { remote-endpoint = <&${far}>; };`;
    const { devices, unused } = load(
      context,
      `${i2c(`camera@3c { compatible = "ovti,ov5640"; reg = <0x3c>; port { ${to('a', 'b')} }; };
              decoder@5c { compatible = "ti,tvp5150"; reg = <0x5c>; port { ${to('c', 'd')} }; };`)}
       mux { compatible = "video-mux"; port@0 { ${to('b', 'a')} }; port@1 { ${to('d', 'c')} }; port@2 { ${to('e', 'f')} }; };
       csi { compatible = "allwinner,sun50i-a64-csi"; port { ${to('f', 'e')} }; };`,
    );
    expect(devices).toMatchObject([{ driver: 'sun6i-csi' }]);
    expect(unused).toEqual(['pinctrl', 'decoder@5c']);
  });

  const link = (name, cpu, codec) => `${name} { sound-dai = <&${cpu}>; codec-0 { sound-dai = <&${codec}>; }; };`;

  it('takes no router inside the SoC for a codec', (context) => {
    const { devices } = load(
      context,
      `aiu: aiu { compatible = "amlogic,aiu"; }; out: hdmi { compatible = "wren,hdmi"; };
       sound { compatible = "amlogic,gx-sound-card"; ${link('one', 'aiu', 'aiu')} ${link('two', 'aiu', 'out')} };`,
    );
    expect(devices).toMatchObject([{ omitted: expect.stringContaining('HDMI') }]);
  });

  it("follows Amlogic's switch back to the controller", (context) => {
    const { devices } = load(
      context,
      `tdm: tdm { compatible = "amlogic,axg-tdm-iface"; }; glue: glue { compatible = "amlogic,g12a-toacodec"; };
       dac: dac { compatible = "amlogic,t9015"; };
       sound { compatible = "amlogic,axg-sound-card"; ${link('one', 'tdm', 'glue')} ${link('two', 'glue', 'dac')} };`,
    );
    expect(devices).toMatchObject([{ dai: 'tdm', codec: 't9015' }]);
  });

  it('knows an HDMI card that names no codec', (context) => {
    const card =
      'sai: sai { compatible = "wren,sai"; }; sound { compatible = "fsl,imx-audio-sii902x"; audio-cpu = <&sai>; };';
    expect(load(context, card).devices).toMatchObject([{ omitted: expect.stringContaining('HDMI') }]);
  });

  it('finds WLAN in a slot, and tells of a second reset line', (context) => {
    const { devices, steps } = load(
      context,
      `seq: seq { compatible = "mmc-pwrseq-simple"; reset-gpios = <&pins 1 1>, <&pins 2 1>; };
       ${mmc('100', `mmc-pwrseq = <&seq>; slot@1 { reg = <1>; ${BUS} wifi@1 { compatible = "brcm,bcm4329-fmac"; reg = <1>; }; };`)}`,
    );
    expect(devices).toMatchObject([{ symbols: expect.arrayContaining(['BRCMFMAC_SDIO']) }]);
    expect(steps).toContain('`/seq` has more lines');
  });
});

describe('bad input', () => {
  it('reports the error of a source whose name has that word', (context) => {
    need(context, 'cpp');
    const file = path.join(scratch({ 'error 1.dts': '#warning old\n#include "absent.h"\n' }), 'error 1.dts');
    expect(() => importFile(file)).toThrow(/absent\.h: No such file/);
  });

  const rootWith = (name) => {
    const root = new DtNode('', undefined);
    root.properties.set('compatible', 'wren,w2\0');
    return [root, new DtNode(name, root)];
  };

  it('reads a flood of aliases in linear time', { timeout: 10_000 }, () => {
    const [root, aliases] = rootWith('aliases');
    for (let id = 0; id < 200_000; id++) aliases.properties.set(`i2c${id}`, '/aliases\0');
    expect(new DeviceTree(root).highestAlias('i2c')).toBe(199_999);
  });

  it('refuses a flood of devices', () => {
    const [root, leds] = rootWith('leds');
    leds.properties.set('compatible', 'gpio-leds\0');
    for (let id = 0; id <= 1000; id++) new DtNode(`led-${id}`, leds);
    expect(() => importTree(new DeviceTree(root), 'w2.dtb')).toThrow(/1001 devices/);
  });
});
