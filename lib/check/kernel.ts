import path from 'node:path';
import { remembering } from '../memory.js';
import { ALL_KERNELS } from '../releases.js';
import type { Place, TextFile } from '../text.js';
import { nameOf } from '../hcs/view.js';
import { type DeviceNode, placeOf } from './hosts.js';
import { UPSTREAM_DRIVERS } from './modules.js';
import type { Context, Product } from './product.js';
import type { DriverSources } from './sources.js';

interface Setting {
  isOn: boolean;
  place?: Place;
}

/** The last word on each symbol that some layer names. */
interface Settings {
  get(symbol: string): Setting | undefined;
  values(): Iterable<Setting>;
}

/** A file, or the symbols that upstream's file of that role turns on. */
type Layer = string | readonly string[];

const hdf = (names: string) => names.split(' ').map((name) => `DRIVERS_HDF_${name}`);
const PARENTS = ['DRIVERS_HDF', 'DRIVERS_HDF_PLATFORM'];
const BASE = [...PARENTS, ...hdf('PLATFORM_GPIO PLATFORM_I2C PLATFORM_PWM PLATFORM_UART PLATFORM_SPI INPUT')];
const STANDARD = hdf('PLATFORM_ADC PLATFORM_RTC DISP SENSOR AUDIO LIGHT VIBRATOR USB_PNP_NOTIFY');
/** The lines that set the symbols whose names begin with `start`. */
const linesOf = (start: string) =>
  new RegExp(`^(?:(?:CONFIG|LOSCFG)_(${start}\\w*)=(.*)|# (?:CONFIG|LOSCFG)_(${start}\\w*) is not set)`, 'gm');

const hasLiteOs = ({ config }: Product) => config.get('kernel_type')?.text?.startsWith('liteos') === true;

// A product has a test tree too.
const knownConfigs = new WeakMap<Product, Settings[]>();

/** Each configuration that the product's kernel may have, as far as its files are in the tree. */
export function kernelConfigs(product: Product, context: Context, sources: DriverSources): Settings[] {
  const configs =
    knownConfigs.get(product) ??
    (hasLiteOs(product) ? liteOsLayers(product) : linuxLayers(product, context, sources))
      .filter((layers) => layers.some((layer) => linesOf('').test(fileOf(layer, context)?.raw ?? '')))
      .map((layers) => settingsOf(layers, context));
  knownConfigs.set(product, configs);
  return configs;
}

/** Device nodes whose driver the product's kernel configuration leaves out. */
export function checkSymbols(nodes: DeviceNode[], product: Product, context: Context, sources: DriverSources): void {
  const isLiteOs = hasLiteOs(product);
  const configs = kernelConfigs(product, context, sources);
  // On LiteOS a board's Kconfig selects symbols that no configuration names.
  const isOff = (symbol: string) => configs.every((settings) => !(settings.get(symbol)?.isOn ?? isLiteOs));
  const isSetOff = (symbol: string) => configs.every((settings) => settings.get(symbol)?.isOn === false);
  const reported = new Set<string>();
  // Ports list upstream's whole catalogue of sensors, on request, and build the few that they have.
  for (const { node, module, driver } of nodes.filter(
    ({ preload, module }) => preload !== 2 || !UPSTREAM_DRIVERS.has(module),
  )) {
    const place = placeOf(node, 'moduleName');
    if (configs.length === 0 && driver?.symbols.length)
      context.report.unjudged('kernel symbols', place, "the kernel's configuration");
    const symbol =
      configs.length > 0 ? (parentsOf(driver?.symbols ?? []).find(isSetOff) ?? driver?.symbols.find(isOff)) : undefined;
    if (symbol === undefined || reported.has(symbol)) continue;
    reported.add(symbol);
    const name = `${isLiteOs ? 'LOSCFG' : 'CONFIG'}_${symbol}`;
    const where = configs[0]?.get(symbol)?.place;
    const message = `${name} is ${where ? `off at ${nameOf(where)}` : 'not set in any layer'}: ${module} is not built, and its node fails to load`;
    context.report.add('kernel-symbol', place, message, `Set ${name}=y, or remove the nodes that need it.`);
  }
}

function parentsOf(symbols: string[]): string[] {
  return PARENTS.filter((parent) => parent === 'DRIVERS_HDF' || symbols.some((each) => each.startsWith(`${parent}_`)));
}

function liteOsLayers({ folder }: Product): Layer[][] {
  return ['debug.config', 'debug_tee.config'].map((name) => [path.join(folder, 'kernel_configs', name)]);
}

/** Each way in which the product's kernel may be configured. A symbol counts as off only if it is off in all. */
function linuxLayers(product: Product, { workspace }: Context, sources: DriverSources): Layer[][] {
  const { folder, boardFolder, board = '', isStandard, release } = product;
  if (boardFolder === undefined && product.isGenerated) return [];
  const below = (top: string | undefined, name: string) =>
    top === undefined ? [] : workspace.files(path.join(top, name)).filter((file) => file.endsWith('.config'));
  const socs = sources.socsOf([folder]).map((soc) => workspace.locate(soc));
  const fragments = [...socs, boardFolder, folder].flatMap((top) => below(top, 'kernel/configs'));
  if (fragments.length > 0 && product.isGenerated)
    return socs.includes(undefined) ? [] : [[STANDARD, ...fragments, BASE, ...below(boardFolder, 'kernel/overrides')]];

  const own = workspace
    .files(boardFolder)
    .filter((file) => file.endsWith('defconfig') && workspace.read(file)?.raw.includes('DRIVERS_HDF'));
  const type = isStandard ? 'standard' : 'small';
  const upstream = (release?.kernels ?? ALL_KERNELS).flatMap((version) => {
    const top = workspace.locate(`kernel/linux/config/linux-${version}`);
    const files = workspace.files(top);
    const chips = files.filter((file) => file.startsWith(`${top ?? ''}/${board}/arch/`));
    if (chips.length === 0)
      return files.filter((file) => file.endsWith(`/${board}_${type}_defconfig`)).map((file) => [file]);
    return chips.map((chip) => [`${top ?? ''}/type/${type}_defconfig`, chip, `${top ?? ''}/base_defconfig`]);
  });
  const isLayered = workspace
    .files(boardFolder)
    .some((file) => file.endsWith('.sh') && workspace.read(file)?.raw.includes('base_defconfig'));
  return [...own.map((file) => (isLayered ? [STANDARD, file, BASE] : [file])), ...upstream].map((layers) => [
    ...layers,
    ...fragments,
  ]);
}

function fileOf(layer: Layer, { workspace }: Context): TextFile | undefined {
  return typeof layer === 'string' ? workspace.read(layer) : undefined;
}

// A configuration has thousands of symbols, and nearly all that are asked for begin with the same word.
function settingsOf(layers: Layer[], context: Context): Settings {
  const startingWith = remembering((start: string) => settle(layers, start, context));
  return {
    get: remembering((symbol) => startingWith(/^[A-Za-z\d]*/.exec(symbol)?.[0] ?? '').get(symbol)),
    values: () => startingWith('').values(),
  };
}

function settle(layers: Layer[], start: string, context: Context): Map<string, Setting> {
  const settings = new Map<string, Setting>();
  const lines = linesOf(start);
  for (const layer of layers) {
    if (typeof layer !== 'string') for (const name of layer) settings.set(name, { isOn: true });
    const file = fileOf(layer, context);
    for (const { 1: set, 2: value = 'n', 3: unset = '', index } of file?.raw.matchAll(lines) ?? [])
      settings.set(set ?? unset, { isOn: value.trim() !== 'n', place: file?.at(index) });
  }
  return settings;
}
