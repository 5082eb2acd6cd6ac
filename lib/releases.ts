import { UNLISTED_FROM, type UnlistedName } from './unlisted.js';

/** The OpenHarmony releases that a port can be made for. */
export const RELEASE_NAMES = ['4.1', '5.0', '5.1', '6.0', '6.1', '7.0'] as const;

export type ReleaseName = (typeof RELEASE_NAMES)[number];

/** What differs between releases. */
export interface Release {
  name: ReleaseName;
  /** `api_version` in `build/version.gni`. */
  api: number;
  /** The Linux versions that the release ships, its default first. */
  kernels: readonly [string, ...string[]];
  /** Components of subsystem `hdf` that hold hc-gen and hdf_devhost. No inherit list names them. */
  toolComponents: readonly string[];
  /** Components of subsystem `hdf` that chipset_common.json depends on and no inherit list names. */
  chipsetInterfaces: readonly string[];
  /** Features that those interfaces need outside a commercial product. */
  interfaceFeatures: Readonly<Record<string, Record<string, boolean>>>;
  /** Components that inherited ones need, and that the default lists lack. */
  unlisted: readonly UnlistedName[];
  /** The inherit lists that give `init` a feature which it no longer has, so that the loader refuses them. */
  listsWithStaleInit: readonly string[];
  /** Upstream's adapters that compile on Linux 6.6 and later. Only a hand-written port depends on that. */
  adaptersFor66: readonly string[];
  /** Whether wpa_supplicant and hostapd have hosts of their own, started on request. */
  hasWpaHosts: boolean;
  /** The WLAN chip service: absent, without a library behind it, or with one for nl80211 drivers. */
  wlanChipService: 'absent' | 'empty' | 'nl80211';
  /** Whether the USB service has a driver for devices and one for ports, beside its first. */
  hasSplitUsbService: boolean;
  /** The feature of selinux_adapter that names further folders of policy, and the folders that setting it replaces. */
  policyPath: { feature: string; defaults: readonly string[] };
  /** How many sensor cameras the stock `v4l2_source` pipeline node can tell apart. */
  cameraSensors: number;
  /** Whether hc-gen reads `\"` in a string as a quote, and refuses any other backslash. */
  hcsEscapes: boolean;
  /** The feature of `init` that gives a small system its parameters. */
  liteParamFeature: string;
  /** The files of `productdefine/common/inherit`, without `.json`. */
  inherit: readonly string[];
  /** What the RIL adapter expects of a modem's library. */
  ril: {
    /** The system parameter that names the library. */
    libraryParam: string;
    /** The inner kit that brings the headers. On 4.1 their own target is none, but `hril` passes its config on. */
    headersKit: string;
    /** `HRilCardState` has `iccid`. */
    cardIccid: boolean;
    /** `HRilCallInfo` has `name`. */
    callName: boolean;
  };
}

const EVERY_INHERIT = ['rich', 'chipset_common', 'headless', 'ipcamera', 'tablet'];

const V4_1: Release = {
  name: '4.1',
  api: 11,
  kernels: ['5.10'],
  toolComponents: [],
  chipsetInterfaces: ['drivers_interface_audio'],
  interfaceFeatures: {},
  unlisted: UNLISTED_FROM['4.1'],
  listsWithStaleInit: [],
  adaptersFor66: [],
  hasWpaHosts: false,
  wlanChipService: 'absent',
  hasSplitUsbService: false,
  policyPath: { feature: 'selinux_build_path', defaults: [] },
  cameraSensors: 1,
  hcsEscapes: false,
  liteParamFeature: 'enable_ohos_startup_init_feature_begetctl_liteos',
  inherit: [...EVERY_INHERIT, 'default', 'pc', 'watch'],
  ril: { libraryParam: 'const.telephony.ril.vendorlib.path', headersKit: 'hril', cardIccid: false, callName: false },
};
const V5_0: Release = {
  ...V4_1,
  name: '5.0',
  api: 15,
  kernels: ['5.10', '6.6'],
  listsWithStaleInit: ['rich', 'default', 'tablet', '2in1', 'liteWearable'],
  adaptersFor66: ['spi', 'uart'],
  hasWpaHosts: true,
  policyPath: {
    feature: 'selinux_adapter_build_path',
    defaults: ['base/security/selinux_adapter/sepolicy/ohos_product'],
  },
  hcsEscapes: true,
  liteParamFeature: 'init_feature_begetctl_liteos',
  wlanChipService: 'empty',
  inherit: [...EVERY_INHERIT, 'default', '2in1', 'wearable', 'liteWearable'],
  ril: { ...V4_1.ril, headersKit: 'hril_innerkits', cardIccid: true },
};
const V5_1: Release = {
  ...V5_0,
  name: '5.1',
  api: 18,
  unlisted: UNLISTED_FROM['5.1'],
  listsWithStaleInit: [],
  kernels: ['6.6', '5.10'],
  wlanChipService: 'nl80211',
  hasSplitUsbService: true,
  chipsetInterfaces: ['drivers_interface_audio', 'drivers_interface_bluetooth'],
  inherit: [...EVERY_INHERIT, 'phone', 'tv', '2in1', 'wearable', 'liteWearable'],
  ril: { ...V5_0.ril, libraryParam: 'const.sys.radio.vendorlib.path', callName: true },
};
const V6_0: Release = { ...V5_1, name: '6.0', api: 20, unlisted: UNLISTED_FROM['6.0'] };
const V6_1: Release = {
  ...V6_0,
  name: '6.1',
  api: 23,
  toolComponents: ['drivers_tools', 'drivers_adapter'],
  interfaceFeatures: { drivers_interface_audio: { drivers_interface_audio_community: true } },
};
const V7_0: Release = {
  ...V6_1,
  name: '7.0',
  api: 26,
  unlisted: UNLISTED_FROM['7.0'],
  toolComponents: ['drivers_tools', 'drivers_devhost'],
  adaptersFor66: ['spi', 'uart', 'pwm', 'watchdog', 'sdio', 'network'],
  cameraSensors: 3,
};

export const RELEASES: Record<ReleaseName, Release> = {
  '4.1': V4_1,
  '5.0': V5_0,
  '5.1': V5_1,
  '6.0': V6_0,
  '6.1': V6_1,
  '7.0': V7_0,
};

/** The Linux versions that any release ships. */
export const ALL_KERNELS = [...new Set(Object.values(RELEASES).flatMap(({ kernels }) => kernels))];

/** Compares `major.minor` versions by number, so that 5.10 comes after 5.4. */
export function atLeast(version: string, minimum: string): boolean {
  const rank = (text: string) => text.split('.').reduce((sum, part) => sum * 1000 + Number(part), 0);
  return rank(version) >= rank(minimum);
}

/** Why each member can change a port, as a sentence for the user who changes release. */
export const REASONS: Record<keyof Release, string> = {
  name: 'The port names its release.',
  api: "The product states the release's API version.",
  kernels: 'The release ships other versions of Linux. The first is the default.',
  toolComponents: 'hc-gen and hdf_devhost come from other components, which the product must name.',
  chipsetInterfaces: 'chipset_common.json needs other interfaces that no inherit list names.',
  interfaceFeatures: 'Driver interfaces need other features outside a commercial product.',
  unlisted: 'The inherit lists lack other components that they need. These are the ones that differ.',
  listsWithStaleInit: 'These inherit lists give init a feature that it lacks, which the product must override.',
  adaptersFor66: "Others of upstream's adapters compile on Linux 6.6.",
  hasWpaHosts: 'From 5.0 on, wpa_supplicant and hostapd have hosts of their own.',
  wlanChipService: 'The WLAN chip service differs: it is absent, has no library, or has one for nl80211.',
  hasSplitUsbService: 'From 5.1 on, the USB service has separate drivers for devices and for ports.',
  policyPath: "The feature that adds the port's SELinux policy to the build has another name.",
  cameraSensors: 'The v4l2_source node tells another number of sensor cameras apart.',
  hcsEscapes: 'From 5.0 on, hc-gen reads a backslash in a string as an escape.',
  liteParamFeature: 'The feature of init that gives a small system its parameters has another name.',
  inherit: 'The release has other inherit lists.',
  ril: "The RIL adapter expects other things of a modem's library.",
};
