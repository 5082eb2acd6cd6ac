import fs from 'fs-extra';
import { importFile } from '../../generators/board/import/command.js';
import { Source } from '../../lib/description/source.js';
import { contents, need, planText, run, scratch } from '../helpers.js';

export const ROCKCHIP_PINS = `pinctrl {
  compatible = "rockchip,rk3568-pinctrl";
  gpio0: bank-a { BANK }; gpio1: bank-b { BANK }; gpio2: bank-c { BANK };
};`;

const BANK = 'compatible = "rockchip,gpio-bank"; CONTROLLER';
const CONTROLLER = 'gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>;';
const BUS = '#address-cells = <1>; #size-cells = <0>;';

/** A board's source. In `body`, CONTROLLER and BUS stand for what each GPIO controller and each bus has. */
export const boardSource = (
  body,
  { soc = 'rockchip,rk3568', cpu = 'compatible = "arm,cortex-a55";', pins = ROCKCHIP_PINS } = {},
) =>
  `/dts-v1/;
/ {
  model = "Lark Kite"; compatible = "lark,kite-v1.2", "${soc}"; #address-cells = <1>; #size-cells = <1>;
  cpus { BUS cpu@0 { reg = <0>; ${cpu} }; };
  ${pins}
  ${body}
};
`
    .replaceAll(/\bBANK\b/g, BANK)
    .replaceAll(/\bCONTROLLER\b/g, CONTROLLER)
    .replaceAll(/\bBUS\b/g, BUS);

/** One of everything. */
export const WHOLE = `
  aliases { i2c1 = &i2c; serial2 = &console; serial4 = &port; spi0 = &spi; mmc1 = &sdio; };
  chosen { stdout-path = "serial2:1500000n8"; };
  soc {
    compatible = "simple-bus"; #address-cells = <1>; #size-cells = <1>; ranges = <0 0xfe000000 0x100000>;
    console: serial@1000 { compatible = "snps,dw-apb-uart"; reg = <0x1000 4>; };
    port: serial@2000 { compatible = "snps,dw-apb-uart"; reg = <0x2000 4>; };
    mmc@3000 { compatible = "lark,mmc"; reg = <0x3000 4>; bus-width = <4>; cd-gpios = <&gpio0 1 0>; };
    mmc@4000 { compatible = "lark,mmc"; reg = <0x4000 4>; bus-width = <8>; non-removable; };
    sdio: mmc@5000 {
      compatible = "lark,mmc"; reg = <0x5000 4>; BUS non-removable; mmc-pwrseq = <&sequence>; vmmc-supply = <&supply>;
      wifi@1 { compatible = "brcm,bcm4329-fmac"; reg = <1>; };
    };
    i2s: i2s@6000 { compatible = "lark,i2s"; reg = <0x6000 4>; #sound-dai-cells = <0>; };
    i2c: i2c@7000 {
      compatible = "lark,i2c"; reg = <0x7000 4>; BUS
      codec: codec@11 { compatible = "everest,es8316"; reg = <0x11>; #sound-dai-cells = <0>; };
      touchscreen@14 {
        compatible = "goodix,gt911"; reg = <0x14>; interrupt-parent = <&gpio0>; interrupts = <13 1>; reset-gpios = <&gpio0 14 0>;
        touchscreen-size-x = <600>; touchscreen-size-y = <1024>; touchscreen-swapped-x-y; touchscreen-inverted-x;
      };
      camera@36 {
        compatible = "ovti,ov5695"; reg = <0x36>; orientation = <0>; rotation = <90>;
        port { endpoint { remote-endpoint = <&receiver>; }; };
      };
      imu@68 {
        compatible = "invensense,mpu6050"; reg = <0x68>;
        mount-matrix = "0", "-1", "0", "1", "0", "0", "0", "0", "1";
      };
      eeprom@50 { compatible = "atmel,24c02"; reg = <0x50>; };
      light@23 { compatible = "rohm,bh1750"; reg = <0x23>; status = "disabled"; };
    };
    i2c@7100 { compatible = "lark,i2c"; reg = <0x7100 4>; BUS status = "disabled"; sensor@d { compatible = "asahi-kasei,ak8963"; reg = <0xd>; }; };
    spi: spi@8000 {
      compatible = "lark,spi"; reg = <0x8000 4>; BUS cs-gpios = <&gpio1 0 1>, <0>;
      pressure@0 { compatible = "st,lps25h-press"; reg = <0>; spi-max-frequency = <500000>; spi-cpol; };
    };
    isp@9000 { compatible = "rockchip,rk3399-cif-isp"; reg = <0x9000 4>; ports { port { receiver: endpoint { }; }; }; };
    pwm: pwm@a000 { compatible = "rockchip,rk3328-pwm"; reg = <0xa000 4>; #pwm-cells = <3>; };
    saradc@b000 { compatible = "rockchip,rk3568-saradc"; reg = <0xb000 4>; #io-channel-cells = <1>; };
    watchdog@c000 { compatible = "snps,dw-wdt"; reg = <0xc000 4>; };
    rtc@d000 { compatible = "lark,rtc"; reg = <0xd000 4>; };
  };
  backlight { compatible = "pwm-backlight"; pwms = <&pwm 0 1000 0>; };
  sequence: wifi-pwrseq { compatible = "mmc-pwrseq-simple"; reset-gpios = <&gpio2 9 1>; };
  supply: wifi-supply { compatible = "regulator-fixed"; gpio = <&gpio2 10 0>; enable-active-high; };
  amplifier: amplifier { compatible = "simple-audio-amplifier"; enable-gpios = <&gpio1 20 1>; };
  sound {
    compatible = "simple-audio-card"; simple-audio-card,aux-devs = <&amplifier>; simple-audio-card,widgets = "Microphone", "Mic";
    simple-audio-card,cpu { sound-dai = <&i2s>; };
    simple-audio-card,codec { sound-dai = <&codec>; };
  };
  leds { compatible = "gpio-leds"; a { label = "kite:red:status"; gpios = <&gpio0 16 1>; }; };
`;

/** The path of a source's blob. */
export function compiled(context, source) {
  const file = `${scratch()}/kite.dtb`;
  const { status, stderr } = run(need(context, 'dtc'), ['-q', '-o', file, '-O', 'dtb', '-'], { input: source });
  if (status !== 0) throw new Error(stderr);
  return file;
}

/** What a board imports to. It must generate, and pass the check. */
export function imported(context, body, options) {
  const { text } = importFile(compiled(context, boardSource(body, options)));
  return { text, files: contents(planText(text)), ...Source.parse(text).data() };
}

/** Writes a node as /proc/device-tree shows it. */
export function writeFolder(node, folder) {
  fs.ensureDirSync(folder);
  for (const [name, raw] of node.properties) fs.writeFileSync(`${folder}/${name}`, raw, 'latin1');
  for (const child of node.children) writeFolder(child, `${folder}/${child.name}`);
}
