import { stringsOf, type Target } from '../gn/evaluate.js';
import type { Part } from './parts.js';
import type { Context } from './product.js';
import type { Reached, TargetWalk } from './targets.js';

const INSTALLED_BY_DEFAULT = /^(ohos_(executable|shared_library|prebuilt_(etc|shared_library|para))|hdf_(hcb|cfg))$/;

/** A part of the port. `reached` is what it leads to, and is absent if the product does not build it. */
export interface WalkedPart extends Part {
  reached?: Reached[];
}

/** A part installs only the targets that have its name and that it leads to. The build drops the others silently. */
export function checkInstalls(parts: WalkedPart[], walk: TargetWalk, { report }: Context): void {
  for (const { name, reached = [] } of parts) {
    for (const { target, label } of reached.filter((each) => isInstalled(each.target))) {
      const [own] = stringsOf(target.variables.get('part_name'));
      // A part of upstream's may lead to a port's target by ways that are not followed here.
      const owner = parts.find((part) => part.name.text === own?.text);
      if (!own || !owner || own.text === name.text) continue;
      if (owner.reached && (walk.mayReach(owner.labels)?.has(target) ?? true)) continue;
      const cause = owner.reached ? 'which does not list it' : 'which config.json does not list';
      report.add(
        'not-installed',
        own.place,
        `"${label.text}" is listed by the part ${name.text ?? ''}, but belongs to ${own.text}, ${cause}: it is built, and left out of the image`,
        `Write "${name.text ?? ''}" here, or list ${owner.reached ? `the target in ${own.text}` : `${own.text} in config.json`}.`,
      );
    }
  }
}

function isInstalled({ kind, variables }: Target): boolean {
  // Every part installs the third-party libraries that it depends on.
  if (stringsOf(variables.get('subsystem_name'))[0]?.text === 'thirdparty') return false;
  if (!variables.has('install_enable')) return INSTALLED_BY_DEFAULT.test(kind);
  return (
    variables.get('install_enable') === true && (INSTALLED_BY_DEFAULT.test(kind) || kind === 'ohos_prebuilt_executable')
  );
}
