import fs from 'node:fs';
import path from 'node:path';
import type { Written } from '../gn/evaluate.js';
import { type Json, readJson, readMapping } from './json.js';
import { type Context, isForHost, type Product } from './product.js';
import type { Severity } from './rules.js';
import { repositoryOf } from './workspace.js';

/** A part of an ohos.build or a bundle.json. */
export interface Part {
  name: Json;
  subsystem: Json | undefined;
  labels: Written[];
}

// What the whitelists of the supported releases exempt, for when the build repository is absent.
export const EXEMPT_FILES =
  /^(device\/qemu\/|(vendor\/hihope\/(rk3568|ipcamera)|device\/board\/(hihope\/rk3568|hisilicon\/hispark_taurus(\/linux)?))\/ohos\.build$)/;
const EXEMPT_PARTS =
  /^(device_rk3568|(device|product)_(qemu-.*|arm64_virt|x86_64_virt)|product_hispark_pegasus_mini_system)$/;

export const isPartFile = (file: string) => file.endsWith('/ohos.build') || file.endsWith('/bundle.json');

/** The parts of one file, reporting what the loader would miss in it. Undefined if they cannot be told. */
export function readParts(name: string, { workspace, report }: Context): Part[] | undefined {
  const file = workspace.read(name);
  const json = file && readJson(file, 'loader', report);
  if (!json) return undefined;
  const need = (holder: Json | undefined, ...keys: string[]) => {
    const found = keys.map((key) => holder?.get(key)).filter((value) => value !== undefined);
    if (holder && found.length === 0)
      report.add(
        'part-key',
        holder.place,
        `"${keys.join('" or "')}" is missing: the loader stops the build`,
        'Add it.',
      );
    return found;
  };
  const labels = (lists: Json[]) => {
    for (const { place } of lists.filter(({ type }) => type === 'string'))
      report.add(
        'part-key',
        place,
        'this is read as a list, one label for each letter: gn stops the build',
        'Put it in [ ].',
      );
    return lists
      .flatMap(({ items }) => items)
      .flatMap(({ text, place }) => (text === undefined ? [] : [{ text, place }]));
  };

  if (name.endsWith('ohos.build')) {
    const [subsystem] = need(json, 'subsystem');
    const [parts] = need(json, 'parts');
    return parts?.entries.map(([key, part]) => ({ name: key, subsystem, labels: labels(need(part, 'module_list')) }));
  }
  const [component] = need(json, 'component');
  const [[part], [subsystem], [build]] = [
    need(component, 'name'),
    need(component, 'subsystem'),
    need(component, 'build'),
  ];
  const lists = need(build, 'sub_component', 'modules', 'group_type');
  const groups = lists.flatMap(({ entries }) => entries.map(([, list]) => list));
  return part && [{ name: part, subsystem, labels: labels([...lists, ...groups]) }];
}

/** The parts below a product's two folders, checked against the names that the build makes up for them. */
export function checkPartNames(product: Product, context: Context): Part[] {
  const { name, board, folder, boardFolder, boardPath, config } = product;
  const parts =
    name === undefined || isForHost(config)
      ? []
      : checkFolder(folder, `product_${name}`, 'product_name', product, context);
  if (board === undefined || boardPath === undefined) return parts;
  if (boardFolder === undefined) {
    const place = (config.get('device_build_path') ?? config.get('board') ?? config).place;
    context.report.unjudged('boards', place, repositoryOf(boardPath));
    return parts;
  }
  // A device_build_path that leads nowhere has its own finding.
  if (config.get('device_build_path') && !fs.existsSync(boardFolder)) return parts;
  return [...parts, ...checkFolder(boardFolder, `device_${board}`, 'board', product, context)];
}

const knownWhitelists = new WeakMap<Context, ReturnType<typeof readWhitelists>>();

function checkFolder(folder: string, wanted: string, key: string, product: Product, context: Context): Part[] {
  const { workspace, report } = context;
  if (!knownWhitelists.has(context)) knownWhitelists.set(context, readWhitelists(context));
  const whitelists = knownWhitelists.get(context);
  // A vendor's own build repository may exempt more than upstream's, but nothing exempts a generated port.
  const severity: Severity = whitelists || product.isGenerated ? 'error' : 'warning';
  const outcome = `the loader stops the build${severity === 'error' ? '' : ", unless your build's whitelist exempts it"}`;
  const read = workspace
    .files(folder)
    .filter(isPartFile)
    .map((file) => ({ file, parts: readParts(file, context) }));

  for (const { file, parts } of read) {
    const subsystem = parts?.[0]?.subsystem;
    if (!subsystem || subsystem.text === wanted) continue;
    const treePath = workspace.treePath(file) ?? file;
    if (whitelists?.files.some((each) => treePath.endsWith(each))) continue;
    if (!whitelists && EXEMPT_FILES.test(treePath)) report.unjudged('part names', subsystem.place, 'build');
    else
      report.add(
        'part-name',
        subsystem.place,
        `the subsystem here must be "${wanted}": ${outcome}`,
        `Write "${wanted}".`,
        severity,
      );
  }

  const parts = read.flatMap((each) => each.parts ?? []);
  const isThere = parts.some(({ name }) => name.text === wanted || name.text === `${wanted}_override`);
  if (isThere || read.some((each) => !each.parts) || whitelists?.parts.includes(wanted)) return parts;
  const top = read.find(({ file }) => path.dirname(file) === folder)?.parts?.[0]?.name;
  const place = (top ?? product.config.get(key) ?? product.config).place;
  if (!whitelists && EXEMPT_PARTS.test(wanted)) report.unjudged('part names', place, 'build');
  else {
    const where = workspace.treePath(folder) ?? path.basename(folder);
    const help = top
      ? `Name this part "${wanted}".`
      : `Add an ohos.build there, with "${wanted}" as its subsystem and part.`;
    report.add('part-name', place, `${where} has no part "${wanted}": ${outcome}`, help, severity);
  }
  return parts;
}

function readWhitelists({ workspace, report }: Context): { files: string[]; parts: string[] } | undefined {
  const read = (name: string) => {
    const file = workspace.read(workspace.locate(`build/${name}_whitelist.json`));
    return file && readMapping(file, 'hb', report);
  };
  const standard = read('compile_standard');
  if (!standard) return undefined;
  // Spelt so up to 5.0.
  const components = read('subsystem_components') ?? read('subsystem_compoents');
  const texts = (list: unknown) => (Array.isArray(list) ? list.filter((each) => typeof each === 'string') : []);
  return {
    files: texts(standard.bundle_subsystem_error),
    parts: [...texts(standard.subsystem_components), ...Object.keys(components ?? {})],
  };
}
