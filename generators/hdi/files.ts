import type { PortContext } from '../../lib/contribution.js';
import type { PlannedFile } from '../../lib/folder.js';
import { call, comment } from './layout.js';
import type { Model } from './model.js';
import { TOOLS } from './releases.js';

/** The folder of the board that stands for the package `ohos.hdi`. */
export const ROOT = 'hdi';

type Make = (name: string, template: string, data?: object) => PlannedFile;

/** The IDL, the sources and the BUILD.gn files of one service. */
export function serviceFiles(model: Model, part: string, { board, release }: PortContext): PlannedFile[] {
  const { stem, versions, newest } = model;
  const shared = { ...model, call, comment, part, latest: versions[newest], gni: TOOLS[release.name].gni };
  const make: Make = (name, template, data) =>
    board.file(`${ROOT}/${stem}/${name}`, `hdi/${template}`, { ...shared, root: `//${board.path}/${ROOT}`, ...data });
  return [
    ...versions.flatMap((version) => versionFiles(model, version, make)),
    make('BUILD.gn', 'BUILD.gn'),
    ...['service/driver.cpp', 'service/service.h', 'service/service.cpp', 'client/client.cpp', 'test/test.cpp'].map(
      (template) => make(template.replace('/', `/${stem}_`), template),
    ),
  ];
}

function versionFiles(model: Model, version: Model['versions'][number], make: Make): PlannedFile[] {
  const { title, importsOf } = model;
  const earlier = model.versions.slice(0, version.minor);
  const parent = earlier.map((each) => `${each.package}.I${title}`).at(-1);
  const idl = (name: string, template: string, imports: string[], data?: object) =>
    make(`${version.folder}/${name}.idl`, `idl/${template}.idl`, {
      version,
      imports: imports.filter((each) => each !== `${version.package}.${name}`),
      ...data,
    });
  const used = (methods: Model['methods']) => importsOf(methods.flatMap(({ parameters }) => parameters));
  const files = [
    idl(`I${title}`, 'interface', [...(parent ? [parent] : []), ...used(version.methods)], {
      head: `interface I${title}${parent ? ` extends ${parent}` : ''}`,
      brief: parent ? `What version ${version.number} adds to the ${title} service.` : `The ${title} service.`,
      calls: version.methods,
    }),
    ...version.callbacks.map(({ name, doc, methods }) =>
      idl(name, 'interface', used(methods), {
        head: `[callback] interface ${name}`,
        brief: doc ?? `What the ${title} service calls in a client.`,
        calls: methods,
      }),
    ),
    ...(version.types.length > 0
      ? [idl(`${title}Types`, 'types', importsOf(version.types.flatMap(({ members }) => members)))]
      : []),
  ];
  const sources = files.map(({ path }) => path.slice(path.lastIndexOf('/') + 1));
  return [...files, make(`${version.folder}/BUILD.gn`, 'idl/BUILD.gn', { version, earlier, sources })];
}
