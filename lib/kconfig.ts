import type { KeyPath, KeyProblem } from './errors.js';
import { atLeast } from './releases.js';

/** A wish for one kernel symbol. */
export interface SymbolRequest {
  /** The name of the fragment that holds it. */
  concern: string;
  /** Without `CONFIG_`. */
  symbol: string;
  /** As in a `.config`, with `n` for off. */
  value: string;
  /** The key of the description that asks for it. Empty when every port does. */
  path: KeyPath;
  /** For a parent, the symbol that it was added for. */
  neededBy?: string;
  /** It gives way to a line of the description that says otherwise, about it or about a parent. */
  isDefault?: boolean;
}

/** The root of the tree from the kernel's: through the link that upstream's patch_hdf.sh makes. */
export const ROOT_FROM_KERNEL = 'drivers/hdf/khdf/../../../../..';

/** Asks for each symbol to be built in. */
export function enable(concern: string, path: KeyPath, ...symbols: string[]): SymbolRequest[] {
  return symbols.map((symbol) => ({ concern, symbol, value: 'y', path }));
}

// Kconfig drops a symbol silently when a parent is off. HDF's symbols do not even name the subsystem that they call.
function parentTable(kernel: string): Record<string, string[] | undefined> {
  const v4l2 = atLeast(kernel, '5.18') ? 'VIDEO_DEV' : 'VIDEO_V4L2';
  const platform = 'DRIVERS_HDF_PLATFORM';
  return {
    DRIVERS_HDF_PLATFORM: ['DRIVERS_HDF'],
    DRIVERS_HDF_INPUT: ['DRIVERS_HDF', 'INPUT'],
    DRIVERS_HDF_AUDIO: ['DRIVERS_HDF'],
    DRIVERS_HDF_SENSOR: ['DRIVERS_HDF'],
    DRIVERS_HDF_NETWORK: ['DRIVERS_HDF', 'NETDEVICES'],
    DRIVERS_HDF_WIFI: ['DRIVERS_HDF_NETWORK'],
    DRIVERS_HDF_WLAN_SDIO: ['DRIVERS_HDF_WIFI', 'DRIVERS_HDF_PLATFORM_SDIO'],
    DRIVERS_HDF_WLAN_USB: ['DRIVERS_HDF_WIFI', 'DRIVERS_HDF_USB_PNP_NOTIFY'],
    DRIVERS_HDF_USB_PNP_NOTIFY: ['DRIVERS_HDF', 'USB'],
    DRIVERS_HDF_STORAGE: ['DRIVERS_HDF', 'MMC'],
    DRIVERS_HDF_PLATFORM_GPIO: [platform, 'GPIOLIB'],
    DRIVERS_HDF_PLATFORM_I2C: [platform, 'I2C', 'USER_I2C_SUPPORT'],
    DRIVERS_HDF_PLATFORM_SPI: [platform, 'SPI'],
    DRIVERS_HDF_PLATFORM_UART: [platform, 'TTY'],
    DRIVERS_HDF_PLATFORM_ADC: [platform, 'IIO'],
    DRIVERS_HDF_PLATFORM_PWM: [platform, 'PWM'],
    DRIVERS_HDF_PLATFORM_RTC: [platform, 'RTC_SYSTOHC'],
    DRIVERS_HDF_PLATFORM_WATCHDOG: [platform, 'WATCHDOG_CORE'],
    DRIVERS_HDF_PLATFORM_MMC: [platform],
    DRIVERS_HDF_PLATFORM_SDIO: ['DRIVERS_HDF_PLATFORM_MMC', 'DRIVERS_HDF_STORAGE'],
    RTC_SYSTOHC: ['RTC_CLASS'],
    WATCHDOG_CORE: ['WATCHDOG'],
    HCK_VENDOR_HOOKS: ['HCK'],
    MEDIA_CAMERA_SUPPORT: ['MEDIA_SUPPORT'],
    MEDIA_CONTROLLER: ['MEDIA_SUPPORT'],
    MEDIA_USB_SUPPORT: ['MEDIA_SUPPORT', 'USB'],
    VIDEO_DEV: ['MEDIA_CAMERA_SUPPORT'],
    VIDEO_V4L2: ['VIDEO_DEV', 'I2C'],
    // Without a prompt from 6.1 on, so it stays on only when something selects it.
    VIDEO_V4L2_SUBDEV_API: [v4l2, 'MEDIA_CONTROLLER', ...(atLeast(kernel, '6.1') ? ['VIDEO_CAMERA_SENSOR'] : [])],
    VIDEO_CAMERA_SENSOR: ['MEDIA_CAMERA_SUPPORT', 'I2C'],
    USB_VIDEO_CLASS: [v4l2, 'MEDIA_USB_SUPPORT'],
    USB: ['USB_SUPPORT'],
    USB_ACM: ['USB', 'TTY'],
    USB_SERIAL: ['USB', 'TTY'],
    USB_SERIAL_OPTION: ['USB_SERIAL'],
    USB_NET_DRIVERS: ['USB', 'NETDEVICES'],
    USB_USBNET: ['USB_NET_DRIVERS'],
    USB_NET_CDCETHER: ['USB_USBNET'],
    USB_NET_CDC_NCM: ['USB_USBNET'],
    USB_GADGET: ['USB_SUPPORT'],
    USB_CONFIGFS: ['USB_GADGET', 'CONFIGFS_FS'],
    USB_CONFIGFS_F_FS: ['USB_CONFIGFS'],
    PM_WAKELOCKS: ['SUSPEND'],
    SUSPEND: ['PM'],
    RD_GZIP: ['BLK_DEV_INITRD'],
    EFI_PARTITION: ['BLOCK'],
    EXT4_FS: ['BLOCK'],
    EXT4_FS_POSIX_ACL: ['EXT4_FS'],
    EXT4_FS_SECURITY: ['EXT4_FS'],
    F2FS_FS: ['BLOCK'],
    F2FS_FS_XATTR: ['F2FS_FS'],
    F2FS_FS_POSIX_ACL: ['F2FS_FS_XATTR'],
    F2FS_FS_SECURITY: ['F2FS_FS_XATTR'],
    QFMT_V2: ['QUOTA'],
    TMPFS_XATTR: ['TMPFS'],
    SECURITY_SELINUX: ['SECURITY_NETWORK', 'AUDIT', 'INET'],
    SECURITY_NETWORK: ['SECURITY'],
    AUDIT: ['NET'],
    INET: ['NET'],
    NETDEVICES: ['NET'],
    PACKET: ['NET'],
    RFKILL: ['NET'],
    WIRELESS: ['NET'],
    CFG80211: ['WIRELESS', 'RFKILL'],
    MAC80211: ['CFG80211'],
    WLAN: ['NETDEVICES'],
  };
}

// LiteOS-A's drivers name their parents themselves, so this holds only upstream's symbols.
function liteOsParents(symbol: string): string[] {
  const platform = 'DRIVERS_HDF_PLATFORM';
  const table: Record<string, string[] | undefined> = {
    [`${platform}_SDIO`]: [`${platform}_MMC`],
    // The MMC core is a part of the storage model.
    [`${platform}_MMC`]: ['DRIVERS_HDF_STORAGE'],
    DRIVERS_HDF_STORAGE: [platform, 'FS_VFS_BLOCK_DEVICE'],
    STORAGE_EMMC: [`${platform}_MMC`, `${platform}_EMMC`, 'DRIVERS_EMMC'],
    BOARD_LOG_RELAY: ['BASE_CORE_HILOG'],
    SHELL_DMESG: ['SHELL_CMD_DEBUG'],
    SHELL_CMD_DEBUG: ['DEBUG_VERSION'],
  };
  if (symbol.startsWith('DRIVERS_HDF_TP_')) return ['DRIVERS_HDF_INPUT'];
  const family = /^(DRIVERS_HDF_(PLATFORM|SENSOR)|DRIVERS_HDF)_/.exec(symbol)?.[1];
  return table[symbol] ?? (family ? [family] : []);
}

/** Puts each request's parents before it, as far as they are known. `kernel` is a version of Linux, or `liteos`. */
export function withParents(requests: readonly SymbolRequest[], kernel: string): SymbolRequest[] {
  const table = parentTable(kernel);
  const parentsOf = kernel === 'liteos' ? liteOsParents : (symbol: string) => table[symbol] ?? [];
  const expand = (request: SymbolRequest): SymbolRequest[] => [
    ...(request.value === 'y' ? parentsOf(request.symbol) : []).flatMap((symbol) =>
      expand({ ...request, symbol, neededBy: request.neededBy ?? request.symbol }),
    ),
    request,
  ];
  return requests.flatMap(expand);
}

/** The requests without the defaults that the user's own lines overrule. */
export function withoutOverruled(requests: readonly SymbolRequest[], own: readonly SymbolRequest[], kernel: string) {
  const isOverruled = (request: SymbolRequest) =>
    contradictions([...withParents([request], kernel), ...own]).length > 0;
  return requests.filter((request) => !request.isDefault || !isOverruled(request));
}

/** One problem for each symbol that is wanted with two values. The later request takes the blame. */
export function contradictions(requests: readonly SymbolRequest[], prefix = 'CONFIG'): KeyProblem[] {
  const wish = ({ symbol, value, neededBy }: SymbolRequest) =>
    `${prefix}_${symbol}=${value}${neededBy ? ` (for ${prefix}_${neededBy})` : ''}`;
  const first = new Map<string, SymbolRequest>();
  const problems = new Map<string, KeyProblem>();
  for (const request of requests) {
    const other = first.get(request.symbol) ?? request;
    first.set(request.symbol, other);
    if (other.value === request.value || problems.has(request.symbol)) continue;
    const asker = other.path.join('.');
    problems.set(request.symbol, {
      path: request.path,
      message: `${wish(request)} contradicts ${wish(other)}, which ${asker || 'every port'} needs`,
      help: asker ? `Remove this, or change ${asker}.` : 'Remove this.',
    });
  }
  return [...problems.values()];
}

/** The lines of each concern's fragment, each symbol once. */
export function fragments(requests: readonly SymbolRequest[]): Map<string, string[]> {
  const lines = new Map<string, Set<string>>();
  for (const { concern, symbol, value } of requests) {
    const line = value === 'n' ? `# CONFIG_${symbol} is not set` : `CONFIG_${symbol}=${value}`;
    lines.set(concern, (lines.get(concern) ?? new Set<string>()).add(line));
  }
  return new Map([...lines].map(([concern, set]) => [concern, [...set]]));
}

const configLine = (prefix: string, states: string) =>
  new RegExp(
    String.raw`^(?:${prefix}_(\w+)=([${states}]|-?\d+|0x[\da-fA-F]+|"(?:[ !#-[\]-~]|\\["\\])*")|# ${prefix}_(\w+) is not set)$`,
  );

/** One line of a `.config`. `CONFIG_X=n` is accepted too, because `#` starts a comment in YAML. */
export const CONFIG_LINE = configLine('CONFIG', 'ymn');

/** The same for LiteOS-A, which has no modules. */
export const LITEOS_CONFIG_LINE = configLine('LOSCFG', 'yn');

/** The symbol and value of a line that matches either. */
export function parseLine(line: string): { symbol: string; value: string } {
  const [, symbol, value = 'n', unset = ''] = CONFIG_LINE.exec(line) ?? LITEOS_CONFIG_LINE.exec(line) ?? [];
  return { symbol: symbol ?? unset, value };
}

/** Which of LiteOS-A's own chips the kernel is configured as, for a SoC of that name. */
export function liteOsChip(soc: string): 'STM32MP157' | 'QEMU_ARM_VIRT_CA7' {
  return soc.startsWith('stm32mp15') ? 'STM32MP157' : 'QEMU_ARM_VIRT_CA7';
}
