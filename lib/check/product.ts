import fs from 'node:fs';
import path from 'node:path';
import { type Release, RELEASE_NAMES, RELEASES } from '../releases.js';
import { DESCRIPTION } from '../tree.js';
import { type Json, readJson } from './json.js';
import type { Report } from './report.js';
import { repositoryOf, type Workspace } from './workspace.js';

/** What every rule works with. */
export interface Context {
  workspace: Workspace;
  report: Report;
  /** From the caller, or else from the build repository. */
  release: Release | undefined;
}

/** A product whose config.json could be read. */
export interface Product {
  folder: string;
  config: Json;
  name: string | undefined;
  company: string | undefined;
  board: string | undefined;
  /** In the tree. */
  boardPath: string | undefined;
  /** On the disk. Undefined if its repository is absent. */
  boardFolder: string | undefined;
  isStandard: boolean;
  isGenerated: boolean;
  release: Release | undefined;
}

/** Reads a product's config.json, reporting it if it is not JSON. */
export function readProduct(folder: string, { workspace, report, release }: Context): Product | undefined {
  const file = workspace.read(path.join(folder, 'config.json'));
  const config = file && readJson(file, 'hb', report);
  if (!config) return undefined;
  const description = workspace.read(path.join(folder, DESCRIPTION));
  // Without its zero bytes, UTF-16 is ASCII where it matters here.
  const described = /^[^#/*\w\n]*release[^\w\n]+([\d.]+)/m.exec(description?.raw.replaceAll('\0', '') ?? '')?.[1];
  const stored = RELEASE_NAMES.find((name) => name === described);
  const boardPath = boardPathOf(config, workspace);
  return {
    folder,
    config,
    name: config.get('product_name')?.text,
    company: config.get('product_company')?.text ?? workspace.treePath(folder)?.split(path.sep)[1],
    board: config.get('board')?.text,
    boardPath,
    boardFolder: boardPath === undefined ? undefined : workspace.locate(boardPath),
    isStandard: config.get('type')?.text === 'standard',
    isGenerated: description !== undefined,
    release: release ?? (stored && RELEASES[stored]),
  };
}

function boardPathOf(config: Json, workspace: Workspace): string | undefined {
  const given = config.get('device_build_path')?.text;
  if (given) return path.posix.normalize(given).replace(/^\/+|\/+$/g, '');
  const [company, board] = [config.get('device_company')?.text, config.get('board')?.text];
  if (!company || !board) return undefined;
  const direct = `device/${company}/${board}`;
  return company === 'qemu' || fs.existsSync(workspace.locate(direct) ?? '')
    ? direct
    : `device/board/${company}/${board}`;
}

/** Whether this is a product of tools for the build machine, which has no board. */
export function isForHost(config: Json): boolean {
  return config.get('compile_mode')?.text === 'host';
}

const REQUIRED = {
  product_name: 'hb does not find the product',
  board: 'hb crashes while it looks for the board',
  device_company: 'hb crashes while it looks for the board',
};

/** The keys of config.json. */
export function checkProduct(product: Product, context: Context): void {
  const { config } = product;
  const wrong = (json: Json, message: string, help: string) => {
    context.report.add('product-key', json.place, message, help);
  };
  const required = isForHost(config) ? [] : Object.entries(REQUIRED);
  for (const [key, outcome] of required) {
    if (!config.get(key)?.text)
      wrong(config.get(key) ?? config, `"${key}" is missing or no text: ${outcome}`, 'Add it.');
  }
  const type = config.get('type');
  if (type ? !['standard', 'small', 'mini'].includes(type.text ?? '') : !config.get('kernel_type')) {
    const message = `"type" is ${type ? 'unknown' : 'missing'}, so this is no standard system: hb looks for a LiteOS board and stops`;
    wrong(type ?? config, message, 'Set "type" to "standard", "small" or "mini".');
  }
  const version = config.get('version');
  if (version && version.text !== '3.0')
    wrong(version, 'hb takes no version but the string "3.0", and stops', 'Write "version": "3.0".');
  const cpu = config.get('target_cpu');
  if (cpu?.text === 'aarch64') wrong(cpu, 'gn knows no CPU "aarch64", and stops', 'Write "arm64".');
  const boardPath = config.get('device_build_path');
  if (boardPath?.text?.startsWith('/'))
    wrong(boardPath, 'the loader looks for this outside the tree, and stops', 'Take off the leading slashes.');
  else if (boardPath && product.boardFolder !== undefined && !fs.existsSync(product.boardFolder))
    wrong(boardPath, `there is no ${product.boardPath ?? ''}: the board is not built`, "Name the board's folder.");
  checkSubsystems(config, wrong);
  checkInherit(config, context);
}

function checkSubsystems(config: Json, wrong: (json: Json, message: string, help: string) => void): void {
  const subsystems = config.get('subsystems');
  if (!subsystems?.items.length) {
    const help = 'List at least one, as { "subsystem": ..., "components": [...] }.';
    wrong(subsystems ?? config, '"subsystems" is missing or empty: the preloader crashes', help);
  }
  for (const subsystem of subsystems?.items ?? []) {
    const components = subsystem.get('components')?.items ?? [];
    if (subsystem.get('components')?.type !== 'array' && subsystem.entries.length > 1)
      wrong(subsystem, 'this entry has no list "components": nothing of it is built', 'Write "components": [...].');
    if (components.length > 0 && !subsystem.get('subsystem')?.text)
      wrong(subsystem, 'this entry has no "subsystem": the loader stops', 'Add its name.');
    for (const component of components) {
      if (!component.get('component')?.text)
        wrong(component, 'this entry has no "component": the build stops', 'Write { "component": "name" }.');
      for (const feature of component.get('features')?.items ?? []) {
        if (feature.text && !feature.text.includes('='))
          wrong(
            feature,
            'a feature without "=" stops hb with "substring not found"',
            `Write "${feature.text} = true".`,
          );
      }
    }
  }
}

function checkInherit(config: Json, { workspace, report }: Context): void {
  for (const { text = '', place } of config.get('inherit')?.items ?? []) {
    const file = workspace.locate(text);
    if (file === undefined) report.unjudged('inherit lists', place, repositoryOf(text));
    else if (!fs.existsSync(file))
      report.add(
        'missing-file',
        place,
        `there is no ${text}: the preloader stops`,
        'Name a list that this release has.',
      );
  }
}
