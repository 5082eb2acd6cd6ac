import fs from 'node:fs';
import path from 'node:path';
import { type Context, type Product, readProduct } from '../check/product.js';
import { Report } from '../check/report.js';
import { DriverSources } from '../check/sources.js';
import { Workspace } from '../check/workspace.js';
import type { Arch } from '../contribution.js';
import { InputError, type Problem } from '../errors.js';
import { commonest } from '../lists.js';
import { type Release, type ReleaseName, RELEASES } from '../releases.js';
import { releaseOfPort } from './release.js';

/** What can be worked out of a hand-written port from its build files. */
export interface Survey {
  root: string;
  /** `vendor/<vendor>/<product>`. */
  folder: string;
  /** The same on the disk, with links resolved. */
  real: string;
  product: Product & { name: string };
  context: Context;
  sources: DriverSources;
  release: Release;
  isLiteOs: boolean;
  /** The version of Linux. */
  kernel: string;
  arch: Arch;
  userland: Arch;
  soc: { vendor: string; name: string };
  /** The folder of the kernel's `hdf.hcs`, from the product's. */
  kernelConfig: string;
  warnings: Problem[];
}

/** Throws an `InputError` for a port that devices cannot be added to. `releases` are the flag's and the recorded one. */
export function survey(root: string, folder: string, releases: { given?: ReleaseName; stored?: ReleaseName }): Survey {
  const place = path.resolve(root, folder);
  const refusal = (message: string, help: string) => new InputError({ file: folder, message, help });
  const context = { workspace: new Workspace(place), report: new Report([], () => true), release: undefined };
  const product = readProduct(place, context);
  const name = product?.name;
  if (!product || !name) throw refusal('its config.json cannot be read', `Mend what "hdf check ${folder}" reports.`);
  const text = (key: string) => product.config.get(key)?.text;
  if (text('kernel_type') === 'liteos_m' || text('type') === 'mini')
    throw refusal('is a mini system, on LiteOS-M', 'The drivers are for Linux and LiteOS-A. Choose another product.');
  // In the order in which upstream's Makefile looks.
  const kernelConfig = ['hdf_config/khdf', 'hdf_config'].find((each) => fs.existsSync(`${place}/${each}/hdf.hcs`));
  if (kernelConfig === undefined) {
    const help = 'Name the product whose HCS the kernel is built with, or start a port with "hdf init".';
    throw refusal('has no hdf.hcs in hdf_config/khdf or hdf_config', help);
  }

  const { workspace } = context;
  const { name: releaseName, warnings } = releaseOfPort(root, place, releases);
  const scripts = workspace
    .files(product.boardFolder && path.join(product.boardFolder, 'kernel'))
    .filter((file) => /\/kernel\/(build\/)?(BUILD\.gn|[^/]+\.sh)$/.test(file))
    .map((file) => workspace.read(file)?.raw ?? '')
    .join('\n');
  const named = commonest(Array.from(scripts.matchAll(/\blinux-(\d\.\d+)/g), ([, version]) => version));
  const isChosenByBuild = scripts.includes('linux_kernel_version');
  const kernel =
    /^\d\.\d+/.exec(text('kernel_version') ?? '')?.[0] ??
    (isChosenByBuild ? undefined : named) ??
    RELEASES[releaseName].kernels[0];
  const userland = (['arm64', 'riscv64'] as const).find((each) => each === text('target_cpu')) ?? 'arm';
  const sources = new DriverSources(workspace);
  const socs = sources.socsOf([product.boardFolder ?? place]).map((each) => each.split('/'));
  const socVendor = commonest(socs.map((each) => each[2])) ?? text('device_company')?.toLowerCase() ?? 'unknown';
  return {
    root,
    folder,
    real: fs.realpathSync(place),
    product: { ...product, name, release: { ...RELEASES[releaseName], kernels: [kernel] } },
    context,
    sources,
    release: RELEASES[releaseName],
    isLiteOs: text('kernel_type') === 'liteos_a',
    kernel,
    arch: userland === 'arm' && /\b(arm64|aarch64)/.test(scripts) ? 'arm64' : userland,
    userland,
    soc: { vendor: socVendor, name: commonest(socs.flatMap((each) => each[3] ?? [])) ?? product.board ?? name },
    kernelConfig,
    warnings,
  };
}
