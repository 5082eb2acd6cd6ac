import type * as z from 'zod';
import type { Found } from './devicetree/facts.js';
import type { Hardware } from './devicetree/hardware.js';
import type { KeyPath, KeyProblem } from './errors.js';
import type { SymbolRequest } from './kconfig.js';
import type { Release } from './releases.js';
import type { Step } from './checklist.js';
import type { Folder, PlannedFile } from './folder.js';

/** Kernel mode and user mode each have an HCS tree of their own. */
export type Mode = 'khdf' | 'uhdf';

/** A host in `device_info.hcs`. */
export interface Host {
  mode: Mode;
  name: string;
  priority: number;
  /** It stands only if no other node defines a host of this name. */
  isFallback?: boolean;
  /** Further attributes, such as `gid` and `caps` in user mode. */
  attributes?: Record<string, number | string | string[]>;
}

/** One driver instance in `device_info.hcs`. */
export interface DeviceNode {
  host: Host;
  /** Nodes with the same `device` stand together under it. */
  device: string;
  policy: 0 | 1 | 2;
  priority: number;
  /** 1 loads the driver after a quick start, and 2 on request. The default is to load it at boot. */
  preload?: 1 | 2;
  /** The mode of its device file. Only LiteOS-A heeds it. */
  permission?: string;
  moduleName: string;
  serviceName?: string;
  deviceMatchAttr?: string;
  /** The buses that it serves or uses, as the diagram names them. */
  buses?: string[];
}

/** A component in the product's `config.json`. */
export interface Component {
  subsystem: string;
  name: string;
  features?: Record<string, string | number | boolean>;
  /** Features that an inherit list gives it. Naming a component again drops them, so they are repeated. */
  inherited?: Record<string, boolean>;
  exclude?: boolean;
}

/** A row of the checklist's table of pins and buses. */
export interface Resource {
  name: string;
  /** How Linux knows it, if it does. */
  linux?: string;
  use: string;
}

/** What one device, or one aspect of the board, adds to a port. */
export interface Contribution {
  /** Two contributions may bring the same file, if it has the same content. */
  files?: PlannedFile[];
  nodes?: DeviceNode[];
  /** Files for `hdf.hcs` to include, relative to it. */
  includes?: { mode: Mode; file: string }[];
  symbols?: SymbolRequest[];
  /** Symbols that drivers may ask for, and that a hand-written port's kernel neither has nor needs. */
  absentSymbols?: string[];
  components?: Component[];
  /** System parameters. One of the same name in the description wins. */
  params?: { name: string; value: string | number }[];
  /** Folders of SELinux policy, from the root of the tree. */
  policies?: string[];
  /** GN labels that the product builds. Each must have the product's `part_name`, or it is not installed. */
  targets?: string[];
  /** The folders of the kernel drivers, as GN labels. */
  modules?: string[];
  /** Things that only one device may have, in words: "GPIO 13", "the service hdf_led". */
  claims?: { what: string; path: KeyPath }[];
  resources?: Resource[];
  steps?: Step[];
  warnings?: KeyProblem[];
  /** Any of these stops the port from being written. */
  problems?: KeyProblem[];
}

/** What a kind may know of the port that its device is in. */
export interface PortContext {
  release: Release;
  /** A standard system runs Linux, and a small one LiteOS-A. */
  system: 'standard' | 'small';
  /** The Linux version, such as `6.6`. It means nothing in a small system. */
  kernel: string;
  /** What the kernel is built for. */
  arch: Arch;
  /** What programs are built for. */
  userland: Arch;
  product: Folder;
  board: Folder;
  soc: Folder;
  /** Every controller that drivers can open: Linux's, and those that devices provide. */
  buses: Bus[];
  /** What a small system's description gives of its board. */
  liteos?: {
    /** The only registers that the kernel maps. */
    peripherals?: { base: number; size: number };
    gic?: { interrupts: number };
    /** The kernel keeps this UART open. */
    console?: { uart: number; base: number; irq: number };
  };
  /** Set in a hand-written port: what it has of its own. Its kernel reads no Kconfig of ours. */
  existing?: {
    services: ReadonlySet<string>;
    modules: ReadonlySet<string>;
    /** `name` is from the product's folder. */
    hasFile(name: string): boolean;
  };
  /** Resolves and claims a pin. The result is a contribution for the kind to pass on. */
  claimPin(pin: string | number, path: KeyPath, use: string): { line: number; label: string; claim: Contribution };
  /** Claims an address on a declared I2C bus. `path` leads to the mapping that holds both. */
  claimI2c(chip: { bus: number; address: number }, path: KeyPath, use: string): Contribution;
  /** The same for a chip select of a declared SPI bus. */
  claimSpi(chip: { bus: number; chipSelect: number }, path: KeyPath, use: string): Contribution;
  /** Builds a folder of C sources into the port's kernel, whichever that is, and switches its symbols on. */
  kernelDriver(driver: KernelDriver, path: KeyPath): Contribution;
  /** Adds a file to the kernel's HCS tree. `name` is from the folder of its `hdf.hcs`. */
  kernelHcs(name: string, template: string, data: object): { path: string; hcs: Contribution };
  /** Builds and installs a driver's command-line client, from `client/<name>.c` in the driver's folder of the board. */
  client(driver: string, name: string): { command: string; build: Contribution };
  /**
   * Makes a part of a folder of the board, for programs that use more of the system than hdf_core. A part must declare
   * what it uses, and the board's own cannot, since it is the same for every product.
   */
  boardPart(part: BoardPart): { name: string; part: Contribution };
}

/** One controller of a bus. */
export interface Bus {
  name:
    'gpio' | 'i2c' | 'i3c' | 'spi' | 'uart' | 'adc' | 'dac' | 'pwm' | 'rtc' | 'watchdog' | 'sdio' | 'hdmi' | 'mipi-csi';
  /** The number by which it is opened. For GPIO, that of its first line. */
  id: number;
  /** Its lines, chip selects or channels. Linux's GPIO has none, and stands for every line. */
  count?: number;
  /** Whether a driver of the port runs it, and not Linux. */
  isNative: boolean;
  /** The key that declares it. */
  path: KeyPath;
}

/** A folder of kernel sources. Its files must be the same for every product that shares the owner. */
export interface KernelDriver {
  /** The board or the SoC. */
  owner: Folder;
  /** The folder's name under the owner's `drivers/`. */
  name: string;
  /** Its own Kconfig symbol, without a prefix. */
  symbol: string;
  /** Whether upstream's sources need the symbol too, so that even a hand-written port must define it. */
  isTestedUpstream?: boolean;
  /** The symbol's prompt. */
  prompt: string;
  /** The symbols that it depends on. */
  needs: string[];
  /** A further condition in Kconfig's words. */
  condition?: string;
  /** Symbols of its own that its sources test. `links` is the symbol of upstream's that one cannot be linked without. */
  options?: { symbol: string; prompt: string; isOn: boolean; links?: string }[];
  /** The fragment that holds its symbols. The default is `drivers`. */
  concern?: string;
  /** The C files in the folder. */
  sources: string[];
  /** Include folders beyond HDF's core and `*_if.h`, from `drivers/hdf_core`. For LiteOS-A they start with `framework/`. */
  includes?: string[];
  /** Other drivers of the same owner whose headers it includes, by name. */
  uses?: string[];
}

/** A CPU architecture. */
export type Arch = 'arm' | 'arm64' | 'riscv64';

/** A part inside the board's folder and subsystem. */
export interface BoardPart {
  /** From the board's folder. */
  folder: string;
  summary: string;
  /** The components that its targets name in `external_deps`. */
  uses: string[];
  /** The names of the targets in the folder's BUILD.gn that it builds. */
  targets: string[];
  /** The default is the name of the board's part, and then the folder's. */
  name?: string;
  /** The targets that other parts may use, each as `<subfolder>:<name>`. */
  kits?: string[];
  /** The names of its unit tests in the folder's BUILD.gn. */
  tests?: string[];
}

/** A device of some kind, with the path that leads to it in the description. */
export interface Placed<Settings extends z.ZodObject> {
  device: z.output<Settings> & { name: string };
  path: KeyPath;
}

/** One kind of device: its settings, declared once, and what a device of that kind adds to a port. */
export interface Kind<Settings extends z.ZodObject = z.ZodObject> {
  name: string;
  summary: string;
  settings: Settings;
  /** A minimal device, for the tests that every kind gets. It may use I2C 1, and shares no name or pin with another. */
  example: z.input<Settings> & { name: string };
  /** The heading of its own kernel fragment, if it asks for symbols with its name as their concern. */
  fragment?: string;
  /** Why a small system cannot have it, if it cannot. */
  linuxOnly?: string;
  /** For a kind that looks things up by the release's name: why its files change with it, and what it finds. */
  byRelease?: { reason: string; facts(release: Release): object };
  /** Its devices in a board's device tree. */
  find?(board: Hardware): Found[];
  /** The controllers that a device gives the port. */
  provides?(device: z.output<Settings> & { name: string }, path: KeyPath): Bus[];
  /** `path` leads to the device in the description. */
  contribute(device: z.output<Settings> & { name: string }, port: PortContext, path: KeyPath): Contribution[];
  /** What the port's devices of this kind add together, such as a file that lists them. There is at least one. */
  combine?(devices: Placed<Settings>[], port: PortContext): Contribution[];
}

/** Infers the type of `contribute`'s device from the settings. */
export function defineKind<Settings extends z.ZodObject>(kind: Kind<Settings>): Kind<Settings> {
  return kind;
}

/** One list from the same member of every contribution, in order. */
export function gather<K extends keyof Contribution>(all: readonly Contribution[], key: K): Required<Contribution>[K] {
  return all.flatMap((contribution): unknown[] => contribution[key] ?? []) as Required<Contribution>[K];
}
