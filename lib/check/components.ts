import path from 'node:path';
import { RELEASES } from '../releases.js';
import { type Json, readJson } from './json.js';
import type { Context, Product } from './product.js';

const TOOLS = new Set(Object.values(RELEASES).flatMap(({ toolComponents }) => toolComponents));

/** The components that a config.json or an inherit list names, each with its subsystem. */
export function componentsOf(config: Json): { subsystem: string; name: string; json: Json }[] {
  return (config.get('subsystems')?.items ?? []).flatMap((entry) => {
    const subsystem = entry.get('subsystem')?.text ?? '';
    return (entry.get('components')?.items ?? []).flatMap((component) => {
      const json = component.get('component');
      return json?.text ? [{ subsystem, name: json.text, json }] : [];
    });
  });
}

/** What differs between releases in the list of components. */
export function checkComponents(
  { config, folder, release, isStandard }: Product,
  { workspace, report }: Context,
): void {
  if (!isStandard) return;
  const own = componentsOf(config);
  for (const { json } of own.filter(({ subsystem, name }) => subsystem === 'security' && name === 'selinux')) {
    const message = 'since 4.0 this component is "selinux_adapter", and "selinux" is only the third-party library';
    report.add('release-component', json.place, message, 'Write "selinux_adapter".', 'warning');
  }
  const place = (config.get('subsystems') ?? config).place;
  if (!release) {
    report.unjudged('components', place, 'the release', 'Give it with --release, or check in a tree that has build.');
    return;
  }
  const { name: version, toolComponents } = release;
  const misnamed = own.filter(({ name }) => TOOLS.has(name) && !toolComponents.includes(name));
  for (const { name, json } of misnamed) {
    const instead = toolComponents.find((each) => !own.some((other) => other.name === each));
    const help = instead ? `Write "${instead}".` : 'Remove it.';
    report.add('release-component', json.place, `${version} has no component "${name}": the loader stops`, help);
  }

  const hasUserMode = /\bhdf_hcb\(/.test(workspace.read(path.join(folder, 'hdf_config/uhdf/BUILD.gn'))?.raw ?? '');
  if (!hasUserMode) return;
  // None of upstream's own lists names these, so they need not be there.
  const lists = (config.get('inherit')?.items ?? []).flatMap(({ text = '' }) => {
    const file = text.startsWith('productdefine/') ? undefined : workspace.read(workspace.locate(text));
    return (file && readJson(file, 'hb', report)) ?? [];
  });
  const listed = new Set([own, ...lists.map(componentsOf)].flat().map(({ name }) => name));
  for (const name of toolComponents.filter((each) => !listed.has(each))) {
    const isCompiler = name === 'drivers_tools';
    if (!isCompiler && misnamed.length > 0) continue;
    const message = isCompiler
      ? `on ${version} hc-gen is in "${name}", which is not listed: gn stops if it reaches hdf_config/uhdf`
      : `on ${version} hdf_devhost is in "${name}", which is not listed: user-mode hosts have no program to run`;
    const help = `Add { "component": "${name}" } to the subsystem "hdf".`;
    const isBuilt = workspace
      .read(path.join(folder, 'ohos.build'))
      ?.raw.includes(`${path.basename(folder)}/hdf_config/uhdf`);
    report.add('release-component', place, message, help, isCompiler && isBuilt ? 'error' : 'warning');
  }
}
