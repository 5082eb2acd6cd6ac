import path from 'node:path';
import { type ParseError, parse } from 'jsonc-parser';
import * as z from 'zod';
import type { Component } from '../../../lib/contribution.js';
import type { PlannedFile } from '../../../lib/folder.js';
import type { Graft } from '../../../lib/graft/graft.js';
import type { Reader } from '../../../lib/graft/regraft.js';
import type { Survey } from '../../../lib/handwritten/survey.js';
import { decode } from '../../../lib/text.js';
import { readIfPresent } from '../../../lib/tree.js';
import { UNCOMPILED } from '../../../lib/parsing.js';
import { configEntry } from '../components.js';
import { joined, type Wiring } from './wiring.js';

const entry = z.object({
  component: z.string(),
  features: z.array(z.string()).catch([]),
  exclude: z.unknown().optional(),
});
const subsystem = z.object({ subsystem: z.string().catch(''), components: z.array(entry).catch([]) });
const componentList = z.object({ inherit: z.array(z.string()).catch([]), subsystems: z.array(subsystem).catch([]) });
const partFile = z.object({ subsystem: z.string(), parts: z.record(z.string(), z.unknown()) });
const bundleFile = z.object({
  component: z.object({
    name: z.string(),
    deps: z.object({ components: z.array(z.string()) }),
    build: z.object({ sub_component: z.array(z.string()), inner_kits: z.array(z.json()), test: z.array(z.string()) }),
  }),
});

function readAs<T>(schema: z.ZodType<T>, text = ''): T | undefined {
  const errors: ParseError[] = [];
  return schema.safeParse(parse(text.trimStart(), errors), UNCOMPILED).data;
}

const entriesOf = (list: z.output<typeof componentList> | undefined) =>
  list?.subsystems.flatMap(({ components }) => components) ?? [];
const featuresOf = (lines: readonly string[]) =>
  Object.fromEntries(
    lines.map((line) => /^\s*(.*?)\s*=\s*(.*?)\s*$/.exec(line)?.slice(1) ?? [line, '']) as [string, string][],
  );

/** The value that config.json itself gives a component's feature. */
export function ownFeature(read: Reader, component: string, feature: string): string | undefined {
  const entries = entriesOf(readAs(componentList, decode(read('config.json') ?? '')));
  return featuresOf(entries.findLast((each) => each.component === component)?.features ?? [])[feature];
}

/** Lists components in config.json. One that it lists already is the user's choice, and is not edited. */
export function wireComponents({ root, folder }: Survey, read: Reader, wanted: readonly Component[]): Wiring {
  const file = 'config.json';
  const config = readAs(componentList, decode(read(file) ?? ''));
  const inherited = (config?.inherit ?? []).flatMap((list) =>
    entriesOf(readAs(componentList, readIfPresent(path.join(root, list)))),
  );
  const subsystems = new Set(config?.subsystems.map((each) => each.subsystem));
  return joined(
    wanted.map((component): Wiring => {
      const { name, features = {}, exclude = false } = component;
      const own = entriesOf(config).findLast((each) => each.component === name);
      const present = own ?? inherited.findLast((each) => each.component === name);
      const held = featuresOf(present?.features ?? []);
      const isSame = Object.entries(features).every(([key, value]) => held[key] === String(value));
      if (present && isSame && (present.exclude === 'true') === exclude) return {};
      // Naming a component again drops the features that it inherited.
      const value = configEntry({
        ...component,
        ...(present && { inherited: {} }),
        features: { ...held, ...features },
      });
      if (own)
        return {
          instructions: [
            { text: `In ${folder}/${file}, change the entry of ${name} to:`, lines: [JSON.stringify(value)] },
          ],
        };
      const holder = { subsystem: component.subsystem, components: [] };
      const grafts: Graft[] = subsystems.has(holder.subsystem)
        ? []
        : [{ type: 'json', file, at: ['subsystems'], value: holder, isHolder: true }];
      subsystems.add(holder.subsystem);
      return {
        grafts: [
          ...grafts,
          { type: 'json', file, at: ['subsystems', ['subsystem', holder.subsystem], 'components'], value },
        ],
      };
    }),
  );
}

/** Adds GN targets to the product's own part. */
export function wireTargets({ product }: Survey, read: Reader, labels: readonly string[]): Wiring {
  const [file, at] =
    read('ohos.build') === undefined && read('bundle.json') !== undefined
      ? ['bundle.json', ['component', 'build', 'sub_component']]
      : ['ohos.build', ['parts', `product_${product.name}`, 'module_list']];
  return { grafts: labels.map((value) => ({ type: 'json', file, at, value })) };
}

/**
 * Moves the devices' parts into the product's ohos.build, if that misnames its subsystem as rk3568's does. The loader
 * lets that one file pass, and then refuses every bundle.json in the folder, whichever name it gives.
 */
export function wireParts(
  { product }: Survey,
  read: Reader,
  files: readonly PlannedFile[],
): Wiring & { moved: PlannedFile[] } {
  const named = readAs(partFile, decode(read('ohos.build') ?? ''))?.subsystem;
  const isMisnamed = named !== undefined && named !== `product_${product.name}`;
  const moved = isMisnamed ? files.filter((file) => file.path.endsWith('/bundle.json')) : [];
  const grafts = moved.map(({ content }): Graft => {
    const { name, deps, build } = bundleFile.parse(JSON.parse(content)).component;
    const lists = Object.entries({
      module_list: build.sub_component,
      inner_kits: build.inner_kits,
      test_list: build.test,
    });
    const value = { ...Object.fromEntries(lists.filter(([, list]) => list.length > 0)), part_deps: deps };
    return { type: 'json', file: 'ohos.build', at: ['parts'], key: name, value };
  });
  return { grafts, moved };
}
