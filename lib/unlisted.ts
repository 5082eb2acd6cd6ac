import type { Component } from './contribution.js';

/** A component that upstream's own products name, since `rich.json` and `chipset_common.json` lack it. */
interface Unlisted extends Pick<Component, 'subsystem' | 'features'> {
  /** The inherit lists that need it. Without them, every product needs it. */
  neededBy?: readonly string[];
  /** The inherit lists that have it already. */
  listedBy?: readonly string[];
}

// 4.1 calls a phone "default" and a 2in1 "pc".
const HANDHELD = ['phone', 'default', 'tablet', 'wearable'];
const WITH_GRAPHICS = ['rich', ...HANDHELD, '2in1', 'pc', 'ipcamera', 'tv'];
const WITH_RUNTIME = [...WITH_GRAPHICS, 'headless'];
const BUT_RICH = WITH_GRAPHICS.filter((list) => list !== 'rich');
// What is optional, or wanted only at run time, goes with the list that upstream builds it with.
const RICH = ['rich'];

// Upstream's products and lists put Vulkan in "graphic", whatever its bundle.json says.
const VULKAN = { subsystem: 'graphic', neededBy: WITH_GRAPHICS, listedBy: ['tv', 'wearable'] };

const TABLE = {
  ui_appearance: { subsystem: 'arkui', neededBy: RICH, listedBy: [...HANDHELD, '2in1', 'pc'] },
  graphic_3d: { subsystem: 'graphic', neededBy: RICH, listedBy: HANDHELD },
  'vulkan-loader': VULKAN,
  'vulkan-headers': VULKAN,
  graphics_effect: { subsystem: 'graphic', neededBy: WITH_GRAPHICS },
  graphic_utils_lite: { subsystem: 'graphic', neededBy: ['rich', ...HANDHELD] },
  vma: { subsystem: 'thirdparty', neededBy: WITH_GRAPHICS },
  expat: { subsystem: 'thirdparty', neededBy: RICH },
  qrcodegen: { subsystem: 'thirdparty', neededBy: RICH },
  'noto-cjk': { subsystem: 'thirdparty', neededBy: RICH },
  notofonts: { subsystem: 'thirdparty', neededBy: RICH },
  'tex-hyphen': { subsystem: 'thirdparty', neededBy: RICH },
  video_processing_engine: { subsystem: 'multimedia', neededBy: RICH },
  drivers_interface_audio: { subsystem: 'hdf', neededBy: WITH_GRAPHICS, listedBy: BUT_RICH },
  drivers_interface_bluetooth: { subsystem: 'hdf', neededBy: WITH_GRAPHICS, listedBy: ['tv', 'wearable'] },
  drivers_interface_lpplayer: { subsystem: 'hdf', neededBy: WITH_GRAPHICS },
  'alsa-lib': {
    subsystem: 'thirdparty',
    // This installs alsa.conf, without which the library opens no card.
    features: { alsa_lib_feature_config_enable: true },
    neededBy: [...WITH_GRAPHICS, 'chipset_common'],
  },
  libusb: { subsystem: 'thirdparty', neededBy: [...WITH_RUNTIME, 'chipset_common'], listedBy: BUT_RICH },
  tee_client: { subsystem: 'tee', neededBy: WITH_RUNTIME, listedBy: ['wearable'] },
  rust_libc: { subsystem: 'thirdparty', listedBy: ['tv', 'wearable'] },
  pcre2: { subsystem: 'thirdparty', listedBy: BUT_RICH },
  libuv: { subsystem: 'thirdparty', listedBy: [...BUT_RICH, 'standard_system'] },
  // The build's templates for ArkTS use these three.
  ace_ets2bundle: { subsystem: 'developtools', neededBy: WITH_RUNTIME },
  sdk: { subsystem: 'sdk', neededBy: WITH_RUNTIME },
  typescript: { subsystem: 'thirdparty', neededBy: WITH_RUNTIME },
} satisfies Record<string, Unlisted>;

export type UnlistedName = keyof typeof TABLE;

const EVERY_RELEASE: UnlistedName[] = [
  'drivers_interface_audio',
  'ui_appearance',
  'graphic_3d',
  'vulkan-loader',
  'vulkan-headers',
];
const FROM_4_1: UnlistedName[] = [...EVERY_RELEASE, 'libuv'];
const FROM_5_1: UnlistedName[] = [
  ...EVERY_RELEASE,
  'drivers_interface_bluetooth',
  'tee_client',
  'noto-cjk',
  'notofonts',
  'tex-hyphen',
];
const FROM_6_0: UnlistedName[] = [
  ...FROM_5_1,
  'graphics_effect',
  'graphic_utils_lite',
  'video_processing_engine',
  'drivers_interface_lpplayer',
  'alsa-lib',
  'libusb',
  'rust_libc',
  'pcre2',
  'ace_ets2bundle',
  'sdk',
  'typescript',
];
const FROM_7_0: UnlistedName[] = [...FROM_6_0, 'vma', 'expat', 'qrcodegen'];

/** The whole set, in each release that changed it. */
export const UNLISTED_FROM = { '4.1': FROM_4_1, '5.1': FROM_5_1, '6.0': FROM_6_0, '7.0': FROM_7_0 };

/** Those of a release's `names` that a product's lists need and lack. */
export function unlistedComponents(names: readonly UnlistedName[], hasList: (list: string) => boolean): Component[] {
  return names.flatMap((name) => {
    const { neededBy, listedBy = [], ...component }: Unlisted = TABLE[name];
    const isNeeded = neededBy?.some(hasList) ?? true;
    return isNeeded && !listedBy.some(hasList) ? [{ name, ...component }] : [];
  });
}
