import type { PortContext } from '../../lib/contribution.js';
import { liteOsChip } from '../../lib/kconfig.js';
import { atLeast } from '../../lib/releases.js';

/** The branches that upstream's touch code takes, by `#if`. */
export type Platform = 'rockchip' | 'unisoc' | 'amlogic' | 'linux' | 'stm32mp157' | 'liteos';

/** What an upstream driver does with one `chipVersion`. */
export interface Variant {
  version: number;
  /** Those of `swapAxes`, `invertX` and `invertY` that it applies, in that order. */
  axes: string[];
  /** What it gets wrong, to follow "upstream's driver". */
  flaw?: string;
}

/** A chip for which nothing is left to write. */
export interface KnownChip {
  vendor: string;
  /** The template of the board's driver. */
  protocol: 'goodix' | 'focaltech';
  fingers: number;
  /** Linux's drivers for it, in mainline and in vendors' kernels. */
  linux: string[];
  /** Upstream's driver. In place of its variants stands the reason why it cannot run, if it cannot. */
  upstream: { module: string; symbol: string; variants(platform: Platform, release: string): Variant[] | string };
}

/** A GT911's address, by the level of its interrupt pin at the end of reset. */
export const GOODIX_ADDRESSES = { low: 0x5d, high: 0x14 };

/** Builds upstream's FT5x06 driver, and makes the core skip its pin-mux writes and its upload to the chip. */
export const NXP_TOUCH = 'ARCH_NXP_TOUCH';

/** The symbols under which the core takes the code for one vendor's SoCs. Amlogic's takes no interrupt. */
export const SOC_SYMBOLS = [
  { platform: 'rockchip', symbol: 'ARCH_ROCKCHIP', names: /rockchip|\b(rk|rv1|px\d)/ },
  { platform: 'amlogic', symbol: 'ARCH_MESON', names: /meson|\b(aml|[as][139]\d\d)/ },
  { platform: 'unisoc', symbol: 'ARCH_SPRD', names: /unisoc|sprd|\b(sc9|ums|uis)/, isArm64Only: true },
];

const TURNED = ['invertX', 'invertY'];

/** Whether a release's GT911 driver shifts Y on Rockchip. */
export function gt911ShiftsY(release: string): boolean {
  return !atLeast(release, '5.1');
}

function gt911Variants(platform: Platform, release: string): Variant[] {
  const oneId = 'gives every finger the same id';
  const shift = gt911ShiftsY(release) ? 'adds up to 30 to Y' : undefined;
  const first: Partial<Record<Platform, Omit<Variant, 'version'>>> = {
    rockchip: { axes: TURNED, flaw: shift },
    unisoc: { axes: ['swapAxes', 'invertY'], flaw: 'rescales both axes' },
    stm32mp157: { axes: [] },
  };
  const variants = [
    { version: 0, ...(first[platform] ?? { axes: ['swapAxes'] }) },
    { version: 1, axes: TURNED, flaw: oneId },
    { version: 2, axes: ['swapAxes', ...TURNED], flaw: oneId },
  ];
  const flaw = "overwrites the chip's configuration with that of another panel";
  return platform === 'liteos' ? variants.map((variant) => ({ ...variant, flaw })) : variants;
}

const onLinux = (axes: string[]) => (platform: Platform) => {
  if (platform === 'liteos' || platform === 'stm32mp157') return 'is not built for LiteOS-A';
  return platform === 'rockchip' ? "is reset for ever by the core's Goodix watchdog" : [{ version: 0, axes }];
};

const focaltech = (fingers: number, upstream: KnownChip['upstream']): KnownChip => ({
  vendor: 'focaltech',
  protocol: 'focaltech',
  fingers,
  linux: ['TOUCHSCREEN_EDT_FT5X06', 'TOUCHSCREEN_FTS'],
  upstream,
});

/** By the value of `chip`. */
export const CHIPS: ReadonlyMap<string, KnownChip> = new Map(
  Object.entries<KnownChip>({
    gt911: {
      vendor: 'goodix',
      protocol: 'goodix',
      fingers: 5,
      linux: ['TOUCHSCREEN_GOODIX', 'TOUCHSCREEN_GT9XX', 'TOUCHSCREEN_GT1X'],
      upstream: { module: 'HDF_TOUCH_GT911', symbol: 'DRIVERS_HDF_TP_5P5_GT911', variants: gt911Variants },
    },
    ft5406: focaltech(5, {
      module: 'HDF_TOUCH_FT5406',
      symbol: 'DRIVERS_HDF_TP_5P43_FT5406',
      variants: onLinux(TURNED),
    }),
    ft5x06: focaltech(5, { module: 'EDT_TOUCH_FT5X06', symbol: NXP_TOUCH, variants: onLinux([]) }),
    ft6336: focaltech(2, {
      module: 'HDF_TOUCH_FT6336',
      symbol: 'DRIVERS_HDF_TP_2P35_FT6236',
      variants: () => 'crashes the kernel, since it lacks the SetAbility that the core calls',
    }),
  }),
);

/** The chip of that name, if it is known. */
export function knownChip(name: string): KnownChip | undefined {
  return CHIPS.get(name);
}

/** The branch for a port's SoC and kernel. */
export function platformOf({ system, soc }: PortContext): Platform {
  if (system === 'small') return liteOsChip(soc.name) === 'STM32MP157' ? 'stm32mp157' : 'liteos';
  if (soc.vendor === 'rockchip' || soc.vendor === 'amlogic') return soc.vendor;
  return ['unisoc', 'sprd', 'spreadtrum'].includes(soc.vendor) ? 'unisoc' : 'linux';
}
