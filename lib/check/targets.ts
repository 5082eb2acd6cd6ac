import fs from 'node:fs';
import path from 'node:path';
import { nearest } from '../errors.js';
import {
  DEPS,
  evaluateGn,
  type GnFile,
  interpolate,
  stringsOf,
  type Target,
  type Variables,
  type Written,
} from '../gn/evaluate.js';
import type { Place } from '../text.js';
import type { Context } from './product.js';
import { readSource } from './disk.js';
import { repositoryOf } from './workspace.js';

// Kinds of target that use their sources and deps as written, and declare no other name that a port would use.
const PLAIN =
  /^(group|lite_component|copy|config|action(_foreach)?|generated_file|(ohos_)?(executable|s\w+_library|source_set)|ohos_(prebuilt_\w+|copy|\w+test)|hdf_(hcb|cfg)|hc_gen\w*)$/;
const IDL_PACKAGE = /^\s*package\s+[\w.]+\.[vV](\d+)_(\d+)\s*;/m;
const IN_PORT = /^(vendor|device)\//;
const DEEPEST_IMPORT = 50;

/** A target that a part leads to, and the label by which it does. */
export interface Reached {
  target: Target;
  label: Written;
}

/** Follows labels through a port's GN files. It judges only what every build would reach. */
export class TargetWalk {
  private readonly context: Context;
  private readonly given: Variables;
  private readonly files = new Map<string, GnFile | undefined>();
  private readonly checked = new Set<Target>();
  private depth = 0;

  /** `given` holds the variables that the build defines everywhere. */
  constructor(context: Context, given: Variables) {
    this.context = context;
    this.given = given;
  }

  /** Starts from the labels of a part, and returns what it leads to in every build. */
  follow(labels: Written[]): Reached[] {
    const reached = new Map<Target, Reached>();
    const queue: { label: Written; from: string }[] = [];
    for (const written of labels) {
      const label = interpolate(written, this.given);
      if (label) queue.push({ label, from: '' });
      else this.unjudged(written.place, 'a product that sets their variables');
    }
    for (const { label, from } of queue) {
      const found = this.target(label, from);
      if (!found || reached.has(found.target) || !isUsedAsWritten(found.target)) continue;
      const { target, folder } = found;
      reached.set(target, { target, label });
      if (!this.checked.has(target)) this.checkFiles(target, folder);
      this.checked.add(target);
      for (const key of [...DEPS, ...(target.kind === 'lite_component' ? ['features'] : [])])
        for (const each of stringsOf(target.variables.get(key))) queue.push({ label: each, from: folder });
    }
    return [...reached.values()];
  }

  /** The port's targets that these labels lead to in any build. Undefined if only a build knows them. */
  mayReach(labels: Written[]): Set<Target> | undefined {
    const reached = new Set<Target>();
    const queue = labels.map((written) => ({ label: interpolate(written, this.given), from: '' }));
    for (const { label, from } of queue) {
      if (!label) return undefined;
      const { folder, name } = splitLabel(label.text, from);
      if (folder === undefined || !IN_PORT.test(folder)) continue;
      const file = this.load(`${folder}/BUILD.gn`);
      const target = file?.targets.get(name);
      // Any other name is missing, or is one that upstream's templates declare.
      if (!target && file && !file.hasUnknownTargets) continue;
      if (!target?.possibleDeps) return undefined;
      if (!reached.has(target)) queue.push(...target.possibleDeps.map((each) => ({ label: each, from: folder })));
      reached.add(target);
    }
    return reached;
  }

  private target({ text, place }: Written, from: string): { target: Target; folder: string } | undefined {
    const { folder, name } = splitLabel(text, from);
    const onDisk = this.locate({ text, place }, folder);
    if (folder === undefined || onDisk === undefined) return undefined;
    const missing = (cause: string, help: string) => {
      this.context.report.add('missing-label', place, `${cause}: gn stops the build`, help);
    };
    if (!fs.existsSync(path.join(onDisk, 'BUILD.gn'))) {
      missing(`there is no ${folder}/BUILD.gn`, 'Correct the label, or remove it.');
      return undefined;
    }
    const file = IN_PORT.test(folder) ? this.load(`${folder}/BUILD.gn`) : undefined;
    const target = file?.targets.get(name);
    if (target) return { target, folder };
    if (!file || name.includes('__')) return undefined;
    const declared = [...file.targets].map(([own, each]) => this.namesOf(own, each, folder));
    const names = declared.flatMap((each) => each ?? []);
    if (names.includes(name)) return undefined;
    if (file.hasUnknownTargets || declared.includes(undefined)) {
      const help = file.hasUnknownTargets
        ? 'Run "gn format" on that file to find a syntax error. Only a build knows a name that is computed.'
        : 'Only a build knows what a template declares.';
      this.context.report.unjudged('targets', place, `the names in ${folder}/BUILD.gn`, help);
    } else {
      const meant = nearest(name, names);
      missing(
        `${folder}/BUILD.gn has no target "${name}"`,
        meant ? `Did you mean "${meant}"?` : 'Correct the label, or add the target.',
      );
    }
    return undefined;
  }

  /** The names that a target declares. Undefined if only a build knows them. */
  private namesOf(name: string, { kind, variables }: Target, folder: string): string[] | undefined {
    if (kind !== 'hdi') return PLAIN.test(kind) ? [name] : undefined;
    // gn itself has the IDL read, for the version in its package.
    const version = stringsOf(variables.get('sources'))
      .map((written) => this.existing(written, folder, 'gn'))
      .map((idl) =>
        IDL_PACKAGE.exec((idl && readSource(idl)?.raw) ?? '')
          ?.slice(1)
          .join('.'),
      )
      .findLast(Boolean);
    if (version === undefined) return undefined;
    const sides = stringsOf(variables.get('mode'))[0]?.text === 'passthrough' ? ['proxy'] : ['proxy', 'stub'];
    return [
      ...sides.map((side) => `lib${name}_${side}_${version}`),
      ...['target', 'headers', `headers_${version}`].map((end) => `${name}_idl_${end}`),
      // The action that runs the compiler, as one release or another calls it.
      ...['hdi_gen', 'idl_gen'],
    ];
  }

  private unjudged(place: Place, lacking: string): void {
    this.context.report.unjudged('labels and sources', place, lacking);
  }

  private load(name: string): GnFile | undefined {
    if (this.files.has(name) || this.depth > DEEPEST_IMPORT) return this.files.get(name);
    // Set first, so that a circle of imports ends.
    this.files.set(name, undefined);
    const { workspace } = this.context;
    const text = workspace.read(workspace.locate(name));
    this.depth++;
    const file = text && evaluateGn(text, this.given, (written) => this.import(written, path.posix.dirname(name)));
    this.depth--;
    this.files.set(name, file);
    return file;
  }

  private import(written: Written, from: string): Variables {
    const name = treePath(written.text, from);
    // Upstream's own files hold the templates, which are known by name.
    const isOurs = name !== undefined && IN_PORT.test(name) && this.existing(written, from, 'gn');
    return (isOurs ? this.load(name)?.variables : undefined) ?? new Map<string, undefined>();
  }

  private checkFiles({ kind, variables }: Target, folder: string): void {
    const isCompiled = /executable|library|source_set|test|hdf_driver/.test(kind) && !kind.includes('prebuilt');
    const keys = kind === 'group' ? [] : isCompiled ? ['sources'] : ['source', 'sources', 'inputs'];
    for (const written of keys.flatMap((key) => stringsOf(variables.get(key)))) {
      // A header is listed only for gn's own checks.
      if (!(isCompiled && /\.(h|hpp|inc)$/.test(written.text))) this.existing(written, folder, 'ninja');
    }
    for (const written of kind.startsWith('action') ? stringsOf(variables.get('script')) : []) {
      const script = this.existing(written, folder, 'ninja');
      if (script !== undefined) this.checkScript(script, written);
    }
  }

  private checkScript(script: string, { text, place }: Written): void {
    const { report, workspace } = this.context;
    if ((fs.statSync(script).mode & 0o100) === 0) {
      const help = `Run "chmod +x ${workspace.treePath(script) ?? text}", and commit the mode.`;
      report.add('script-mode', place, `${text} has no run bit: ninja stops with "Permission denied"`, help);
    }
    if (/^#!.*\r\n/.test(readSource(script)?.raw ?? '')) {
      const message = `the first line of ${text} ends in CR LF: its interpreter is not found, and ninja stops`;
      report.add('script-mode', place, message, 'Save it with LF line endings.');
    }
  }

  /** The file on the disk. If it is missing, that is reported. */
  private existing(written: Written, from: string, tool: 'gn' | 'ninja'): string | undefined {
    const name = treePath(written.text, from);
    const file = this.locate(written, name);
    if (name === undefined || file === undefined || fs.existsSync(file)) return file;
    const { place } = written;
    const message = `there is no ${name}: ${tool} stops the build`;
    const before = place.file.raw.slice(Math.max(place.start - 300, 0), place.start);
    // Such a file is known to be missing, and "hdf status" lists it.
    if (/TODO\(port\).*\n\s*(\w+ =\s*)?$/.test(before))
      this.context.report.add('missing-file', place, message, 'Put it there.', 'note');
    else this.context.report.add('missing-file', place, message, 'Add the file, or correct the path.');
    return undefined;
  }

  private locate({ place }: Written, name: string | undefined): string | undefined {
    if (name === undefined) return undefined;
    const found = this.context.workspace.locate(name);
    if (found === undefined && !name.startsWith('out/')) this.unjudged(place, repositoryOf(name));
    return found;
  }
}

function isUsedAsWritten({ kind, variables }: Target): boolean {
  // A LiteOS driver is an empty group while its switch is off.
  return (
    PLAIN.test(kind) ||
    (kind === 'hdf_driver' && (!variables.has('module_switch') || variables.get('module_switch') === true))
  );
}

function splitLabel(label: string, from: string): { folder: string | undefined; name: string } {
  const [written = '', name] = label.replace(/\(.*\)$/, '').split(':');
  const folder = treePath(written, from);
  return { folder, name: name ?? path.posix.basename(folder ?? '') };
}

/** A path of a GN file as a path of the tree. Undefined if it leads outside. */
function treePath(written: string, from: string): string | undefined {
  if (!written.startsWith('//') && (written.startsWith('/') || from === '')) return undefined;
  const joined = path.posix.join(written.startsWith('//') ? '.' : from, written).replace(/\/$/, '');
  return joined.startsWith('.') ? undefined : joined;
}
