import type { Arch } from '../contribution.js';

// What is known of SoC families, as Linux 6.1's drivers have it. Each table is searched by compatible string.

const TOO_OLD = 'is older than ARMv7, which OpenHarmony needs';
const NO_MMU = 'has no MMU, which Linux needs for OpenHarmony';

/** A CPU's architecture, or why it cannot run the system. */
export const CPUS: readonly [RegExp, Arch | { cannot: string }][] = [
  [/^arm,(cortex-[mr]|armv7m)/, { cannot: NO_MMU }],
  [/^(arm,arm(7|9|10|11)|marvell,(feroceon|xscale|mohawk)|faraday,fa|intel,sa11)/, { cannot: TOO_OLD }],
  [/^(arm,cortex-a(5|7|8|9|12|15|17|32)|brcm,brahma-b15|qcom,(krait|scorpion)|marvell,(pj4.?|sheeva-v7))$/, 'arm'],
  [
    /^(arm,(cortex-[ax]|neoverse|armv8|kryo)|qcom,(kryo|oryon)|brcm,(brahma-b53|vulcan)|(apple|apm|cavium|nvidia),)/,
    'arm64',
  ],
  [/^riscv$/, 'riscv64'],
];

/** The same for trees that name no CPU, by any node. */
export const CPU_SIGNS: typeof CPUS = [
  [/^arm,armv7m-nvic$/, { cannot: NO_MMU }],
  [
    /^(intel,ixp4|cortina,gemini|marvell,orion5x|mrvl,pxa(168|910)|st,nomadik|calaosystems,usb-s8815|arm,(versatile-[ap]b|integrator-[ac]p|realview-pb1176)$)/,
    { cannot: TOO_OLD },
  ],
  [/^arm,armv8-timer$/, 'arm64'],
  [/^(arm,armv7-timer|mrvl,mmp2)$/, 'arm'],
];

/** The cores that OpenHarmony's clang can be tuned for, the plainest first. */
export const CORES = [
  ...[5, 7, 8, 9, 12, 15, 17, 34, 35, 53, 57, 72, 73, 55, 75, 76, 77, 78].map((number) => `cortex-a${number}`),
  ...['cortex-a76ae', 'cortex-x1', 'cortex-a510', 'cortex-a710', 'cortex-x2', 'neoverse-n1', 'neoverse-n2'],
];

/** CPUs and SoCs that lack NEON. */
export const NO_NEON = /^(marvell,(pj4.?|sheeva-v7)|mrvl,mmp2|nvidia,tegra20|atmel,sama5d3|brcm,bcm4708|st,spear13.0)$/;

/** Compatible strings of a root that name a whole family, and so are not the SoC's. */
export const FAMILY_NAMES =
  /^(simple-bus|brcm,bcmbca|apple,arm-platform|arm,vexpress|samsung,exynos[3-5]|ti,(omap[345]|keystone)|atmel,sama5|microchip,sama7|marvell,(armada-370-xp|armada-ap8.*|berlin)|altr,socfpga)$/;

/** Vendors whose name in a description, or whose folder of device trees, is not their prefix. */
export const VENDORS: Partial<Record<string, { name?: string; folder?: string }>> = {
  altr: { folder: 'altera' },
  brcm: { folder: 'broadcom' },
  fsl: { name: 'nxp', folder: 'freescale' },
  nxp: { folder: 'freescale' },
  samsung: { folder: 'exynos' },
  xlnx: { folder: 'xilinx' },
};

/** How a GPIO controller's driver numbers its lines. Any other driver takes numbers as it probes. */
export interface GpioFamily {
  /** Where the bank's number is: in the specifier, in an alias `gpioN`, in `gpio-ranges`, or its place among its siblings. */
  bank: 'cell' | 'alias' | 'ranges' | 'alias or place';
  width: number;
  /** The number of bank 0's first line. */
  base?: number;
  /** The lines of bank 0, if it has fewer. */
  firstBank?: number;
  /** Set where the manual's banks are not those that the description's pin names count. */
  isUnnamed?: true;
  /** Set where kernels after 6.1 may choose the numbers at boot. */
  isDynamicLater?: true;
  /** Set where the banks are not in the order of their addresses. */
  isShuffled?: true;
}

/** For banks that are known by the pin controller above them. */
export const GPIO_PARENTS: readonly [RegExp, GpioFamily][] = [
  [/^rockchip,rk3288-pinctrl$/, { bank: 'alias or place', width: 32, firstBank: 24 }],
  [/^rockchip,rv1108-pinctrl$/, { bank: 'alias or place', width: 32, isShuffled: true }],
  [/^rockchip,rk3066a-pinctrl$/, { bank: 'alias or place', width: 32, isShuffled: true, isUnnamed: true }],
  [/^rockchip,.*-pinctrl$/, { bank: 'alias or place', width: 32 }],
  [/^st,stm32.*-pinctrl$/, { bank: 'ranges', width: 16, isDynamicLater: true }],
];

/** For the others. */
export const GPIOS: readonly [RegExp, GpioFamily][] = [
  [/^allwinner,.*-r-pinctrl$/, { bank: 'cell', width: 32, base: 352 }],
  [/^allwinner,.*-pinctrl$/, { bank: 'cell', width: 32 }],
  [/^fsl,imx8(qxp|qm|dxl)-gpio$/, { bank: 'alias', width: 32, isUnnamed: true }],
  [/^fsl,(vf610|imx[78]ulp|imx93)-gpio$/, { bank: 'alias', width: 32, isUnnamed: true, isDynamicLater: true }],
  [/^fsl,imx(31|35)-gpio$/, { bank: 'alias', width: 32 }],
  [/^(marvell,orion-gpio|atmel,at91(rm9200|sam9x5)-gpio)$/, { bank: 'alias', width: 32 }],
];

/** The name of a UART driver's ttys. */
export const TTYS: readonly [RegExp, string][] = [
  [/^fsl,.*-lpuart$/, 'ttyLP'],
  [/^fsl,imx\w+-uart$/, 'ttymxc'],
  [/^fsl,s32v234-linflexuart$/, 'ttyLF'],
  [/^arm,(pl011|sbsa-uart)$/, 'ttyAMA'],
  [/^qcom,(msm-uart(dm)?|geni-debug-uart)$/, 'ttyMSM'],
  [/^qcom,geni-uart$/, 'ttyHS'],
  [/^renesas,h?scif/, 'ttySC'],
  [/^amlogic,meson.*-uart$/, 'ttyAML'],
  [/^(samsung,\w+|apple,s5l)-uart$/, 'ttySAC'],
  [/^st,stm32\w*-uart$/, 'ttySTM'],
  [/^st,asc$/, 'ttyAS'],
  [/^(cdns,uart-|xlnx,xuartps)/, 'ttyPS'],
  [/^nvidia,tegra\d+-hsuart$/, 'ttyTHS'],
  [/^nvidia,tegra\d+-tcu$/, 'ttyTCU'],
  [/^marvell,armada-3700-uart/, 'ttyMV'],
  [/^sifive,uart0$/, 'ttySIF'],
  [/^actions,owl-uart$/, 'ttyOWL'],
  [/^rda,8810pl-uart$/, 'ttyRDA'],
  [/^(ns16[45]50a?|ns8250|snps,dw-apb-uart|atmel,at91\w+-usart|socionext,uniphier-uart|renesas,em-uart)$/, 'ttyS'],
  [
    /^(ti,(omap\d|am\d+|dra742)|mediatek,mt6577|nvidia,tegra20|marvell,armada-38x|nuvoton,npcm750|mrvl,mmp|intel,xscale|sprd,sc9836|brcm,bcm(6345|2835-aux))-uart$/,
    'ttyS',
  ],
];

/** UART drivers that do not give a port without an alias the lowest free number: where they start, or that they refuse it. */
export const ALIASLESS_TTYS: readonly [RegExp, number | 'none'][] = [
  [/^(fsl,(.*-lp|imx\w+-)|st,stm32\w*-|ti,(omap\d|am\d+|dra742)-|qcom,geni-(debug-)?)uart$/, 'none'],
  [/^amlogic,meson.*-uart$/, 6],
];

/** Real-time clocks whose node need not be named as one, such as those inside a PMIC. */
export const RTCS = /^(rockchip,rk8(0[589]|1[78])|haoyu,hym8563|nxp,pcf85[26]3|st,m41t\d+)$/;

/** How many outputs a PWM controller has. */
export const PWM_OUTPUTS: readonly [RegExp, number][] = [
  [/^(rockchip,\w+-pwm|fsl,imx27-pwm|renesas,pwm-rcar|ti,(am3352-ecap|omap-dmtimer-pwm)|mediatek,\w+-disp-pwm)$/, 1],
  [/^allwinner,(sun5i-a13|sun8i-h3|sun50i-a64)-pwm$/, 1],
  [/^allwinner,(sun4i-a10|sun5i-a10s|sun7i-a20|sun50i-h6)-pwm$/, 2],
  [/^(amlogic,meson.*-pwm.*|brcm,bcm2835-pwm|ti,(am3352-ehrpwm|twl[46]030-pwm|twl4030-pwmled))$/, 2],
  [/^(nvidia,tegra20-pwm|sifive,pwm0|brcm,iproc-pwm)$/, 4],
  [/^samsung,\w+-pwm$/, 5],
  [/^fsl,vf610-ftm-pwm$/, 8],
];

/** How many channels an ADC has, from `in_voltage0_raw` on. */
export const ADC_CHANNELS: readonly [RegExp, number][] = [
  [/^rockchip,rk3568-saradc$/, 8],
  [/^rockchip,rk3399-saradc$/, 6],
  [/^rockchip,saradc$/, 3],
  [/^(fsl,(vf610|imx7d)-adc|mediatek,mt(2701|2712|7622|8173|6765)-auxadc)$/, 16],
  [/^(amlogic,meson-saradc|nuvoton,npcm750-adc)$/, 8],
  [/^ti,ads1[01]15$/, 4],
];
