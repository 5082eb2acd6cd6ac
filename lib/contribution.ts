import type * as z from 'zod';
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
  /** 2 loads the driver on request. The default is to load it at boot. */
  preload?: 2;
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
  exclude?: boolean;
}

/** A row of the checklist's table of pins and buses. */
export interface Resource {
  name: string;
  /** How Linux knows it. */
  linux: string;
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
  components?: Component[];
  /** System parameters. One of the same name in the description wins. */
  params?: { name: string; value: string | number }[];
  /** GN labels that the product builds. */
  targets?: string[];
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
  /** The Linux version, such as `6.6`. */
  kernel: string;
  /** What the kernel is built for. */
  arch: Arch;
  /** What programs are built for. */
  userland: Arch;
  product: Folder;
  board: Folder;
  soc: Folder;
  /** Resolves and claims a pin. The result is a contribution for the kind to pass on. */
  claimPin(pin: string | number, path: KeyPath, use: string): { line: number; label: string; claim: Contribution };
  /** Claims an address on a declared I2C bus. `path` leads to the mapping that holds both. */
  claimI2c(chip: { bus: number; address: number }, path: KeyPath, use: string): Contribution;
  /**
   * Makes a part of a folder of the board, for programs that use more of the system than hdf_core. A part must declare
   * what it uses, and the board's own cannot, since it is the same for every product.
   */
  boardPart(part: BoardPart): { name: string; part: Contribution };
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
