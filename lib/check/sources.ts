import fs from 'node:fs';
import path from 'node:path';
import { remembering } from '../memory.js';
import { ALL_KERNELS } from '../releases.js';
import { type Driver, UPSTREAM_DRIVERS } from './modules.js';
import type { Product } from './product.js';
import { repositoryOf, type Workspace } from './workspace.js';

const SOURCE = /\.(c|cc|cpp|patch)$/;
const BUILD_FILE = /(\.gni?|\.mk|\.sh|\/Makefile|\/subsystem_config_overlay\.json)$/;
const RULE_FILE = /(\.gni?|\.mk|\/Makefile|\/subsystem_config_overlay\.json)$/;
const CALLS = /\b(I2cCntlrAdd|I3cCntlrAdd|AdcDeviceAdd|DacDeviceAdd|CodecDaiGetPortConfigInfo|CodecGetConfigInfo)\(/g;

const socOf = (treePath: string) => treePath.split('/').slice(0, 4).join('/');

/** Finds kernel drivers by `moduleName`, reading no more sources than it takes. */
export class DriverSources {
  private readonly workspace: Workspace;
  private readonly index = remembering((folder: string) => this.driversIn(folder));
  private readonly buildFiles = remembering((folder: string) =>
    this.workspace.files(folder).filter((file) => BUILD_FILE.test(file)),
  );
  private readonly socPaths = remembering(
    (file: string) => this.workspace.read(file)?.raw.match(/device\/soc(\/[\w-]+)+/g) ?? [],
  );

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  /** The driver of that name, in upstream or in these folders. */
  find(module: string, folders: readonly string[]): Driver | undefined {
    let driver = UPSTREAM_DRIVERS.get(module);
    for (const folder of folders) driver ??= this.index(folder).get(module);
    return driver;
  }

  /** Whether the board, the product or their SoC has a driver of that name, whatever upstream has. */
  isInPort(module: string, { folder, boardFolder }: Product): boolean {
    const own = [boardFolder, folder].filter((each) => each !== undefined);
    const has = (each: string | undefined) => each !== undefined && this.index(each).has(module);
    return own.some(has) || this.socsOf(own).some((soc) => has(this.workspace.locate(soc)));
  }

  /** Every name that `find` knows. */
  names(folders: readonly string[]): string[] {
    return [UPSTREAM_DRIVERS, ...folders.map((folder) => this.index(folder))].flatMap((index) => [...index.keys()]);
  }

  /** Where a product's drivers can be, likeliest first, and the repositories among those that are absent. */
  foldersOf({ folder, boardFolder, boardPath, board = '' }: Product): { folders: string[]; absent: string[] } {
    const { workspace } = this;
    const own = [boardFolder, folder].filter((each) => each !== undefined);
    const named = this.socPathsIn(own, BUILD_FILE);
    const built = new Set(this.socPathsIn(own, RULE_FILE).map(repositoryOf));
    // A script may borrow one folder from another SoC's repository, which is large and has nothing else of ours.
    const borrowed = named.filter((each) => built.size > 0 && !built.has(repositoryOf(each)));
    const socs = named.filter((each) => !borrowed.includes(each)).map(socOf);
    const wider = [...socs, ...(boardPath === undefined ? [] : [boardPath])].map(repositoryOf);
    const patches = ALL_KERNELS.map((version) => `kernel/linux/patches/linux-${version}/${board}_patch`);
    const repositories = new Set([...wider, ...borrowed.map(repositoryOf)]);
    const absent = [...repositories].filter((repository) => workspace.locate(repository) === undefined);
    // Upstream's drivers are in the table. Its sources are read only for what a vendor added, before a finding.
    const upstream = absent.length > 0 ? [] : [...patches, 'drivers/hdf_core', 'drivers/peripheral'];
    const folders = [...socs, ...wider, ...borrowed, ...upstream].flatMap((each) => workspace.locate(each) ?? []);
    return { folders: [...new Set([...own, ...folders])].filter((each) => fs.existsSync(each)), absent };
  }

  /** The folders under device/soc that the build files in `folders` name. */
  socsOf(folders: readonly string[]): string[] {
    return [...new Set(this.socPathsIn(folders, BUILD_FILE).map(socOf))];
  }

  private socPathsIn(folders: readonly string[], names: RegExp): string[] {
    const files = folders.flatMap(this.buildFiles).filter((file) => names.test(file));
    return files.flatMap(this.socPaths);
  }

  private driversIn(folder: string): Map<string, Driver> {
    const index = new Map<string, Driver>();
    const sources = this.workspace.files(folder).filter((each) => SOURCE.test(each));
    const byMacro: [string, Driver][] = [];
    for (const file of sources) {
      const text = this.workspace.readIfHolding(file, 'HDF_INIT');
      if (text === undefined) continue;
      const entries = [...text.matchAll(/\.moduleName\s*=\s*(?:"([^"\n]*)"|(\w+))/g)];
      const driver = {
        // With several drivers in a file, there is no telling which of them reads.
        readsConfig: entries.length === 1 && text.includes('->property'),
        symbols: this.symbolsOf(file),
        calls: Array.from(text.matchAll(CALLS), ([, name = '']) => name),
      };
      for (const [, name, macro = ''] of entries) {
        if (name === undefined) byMacro.push([macro, driver]);
        // Two drivers of one name are for different chips, and only what holds for both is certain.
        else index.set(name, index.has(name) ? { readsConfig: false, symbols: [], calls: [] } : driver);
      }
    }
    const macros = byMacro.length > 0 ? this.macrosIn(folder) : undefined;
    for (const [macro, driver] of byMacro)
      for (const name of macros?.get(macro) ?? []) if (!index.has(name)) index.set(name, driver);
    return index;
  }

  /** The values of each macro that stands for a name. Headers outnumber sources, so they are read for this alone. */
  private macrosIn(folder: string): Map<string, string[]> {
    const macros = new Map<string, string[]>();
    for (const file of this.workspace.files(folder).filter((each) => SOURCE.test(each) || each.endsWith('.h'))) {
      const text = this.workspace.readIfHolding(file, '#define') ?? '';
      for (const [, macro = '', value = ''] of text.matchAll(/#define[ \t]+(\w+)[ \t]+"([\w.-]+)"/g))
        macros.set(macro, [...(macros.get(macro) ?? []), value]);
    }
    return macros;
  }

  /** The symbol under which the Makefile beside a source builds it, unless its Kconfig turns that on by itself. */
  private symbolsOf(file: string): string[] {
    const beside = (name: string) => this.workspace.read(path.join(path.dirname(file), name))?.raw ?? '';
    const object = `${path.parse(file).name}.o`;
    const symbols = [
      ...beside('Makefile')
        .replace(/\\\r?\n/g, ' ')
        .matchAll(/^obj-\$\(CONFIG_(\w+)\)(.*)/gm),
    ]
      .filter(([, , objects = '']) => objects.split(/[\s=/]+/).includes(object))
      .map(([, symbol = '']) => symbol);
    return symbols.length === 1 && !/^\s*(default|def_bool) +[^n\s]/m.test(beside('Kconfig')) ? symbols : [];
  }
}
