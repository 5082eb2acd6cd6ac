import path from 'node:path';
import { assign, assignExpression } from './gn/layout.js';
import { hex, pascal, snake, upper } from './names.js';
import { compiled } from './templates.js';
import { NOTICE } from './tree.js';

/** A file of a port, still in memory. */
export interface PlannedFile {
  /** From the root of the OpenHarmony tree, with `/` between folders. */
  path: string;
  content: string;
  executable: boolean;
}

/** What the header of a generated file says. */
export interface Licence {
  holder: string;
  spdx: string;
  kernelSpdx: string;
}

interface FolderOptions {
  path: string;
  vendor: string;
  name: string;
  part: string;
  licence: Licence;
}

function render(template: string, data: object): string {
  const include = (name: string, more?: object) =>
    render(path.posix.join(template, '..', name.replace(/\.ejs$/, '')), { ...data, ...more });
  return compiled(template)({ assign, assignExpression, hex, pascal, snake, upper, ...data, include });
}

function comment(line: string, extension: string): string {
  // An XML comment cannot hold two hyphens in a row.
  if (extension === '.xml') return `<!-- ${line.replace(/-(?=-)/g, '- ')} -->`;
  return ['.c', '.cpp', '.h', '.hcs', '.idl'].includes(extension) ? `/* ${line} */` : `# ${line}`;
}

/** One of a port's three folders, and the maker of the files in it. */
export class Folder {
  /** From the root of the tree. */
  readonly path: string;
  readonly vendor: string;
  readonly name: string;
  /** The name of both its part and its subsystem. */
  readonly part: string;
  private readonly licence: Licence;

  constructor(options: FolderOptions) {
    this.path = options.path;
    this.vendor = options.vendor;
    this.name = options.name;
    this.part = options.part;
    this.licence = options.licence;
  }

  /** A file from `templates/<template>.ejs`, under a licence header if its language has comments. */
  file(name: string, template: string, data: object = {}): PlannedFile {
    return this.withHeader(name, render(template, { ...data, folder: this }), this.licence.spdx);
  }

  /** The same for a file that is built into the kernel, and so needs a licence that the GPL accepts. */
  kernelFile(name: string, template: string, data: object = {}): PlannedFile {
    return this.withHeader(name, render(template, { ...data, folder: this }), this.licence.kernelSpdx);
  }

  /** A JSON file. */
  json(name: string, value: object): PlannedFile {
    return this.text(name, `${JSON.stringify(value, null, 2)}\n`);
  }

  /** The folder's notice. Without one, the build looks for it again in every run, for each module. */
  notice(): PlannedFile {
    return this.text(NOTICE, `${this.headerLines(this.licence.spdx).join('\n')}\n`);
  }

  /** A file with exactly this content. */
  text(name: string, content: string): PlannedFile {
    return { path: `${this.path}/${name}`, content, executable: content.startsWith('#!') };
  }

  private headerLines(spdx: string): string[] {
    return [`SPDX-License-Identifier: ${spdx}`, `Copyright (c) ${this.licence.holder}`];
  }

  private withHeader(name: string, body: string, spdx: string): PlannedFile {
    const extension = path.extname(name);
    if (extension === '.md') return this.text(name, body);
    const header = this.headerLines(spdx).map((line) => `${comment(line, extension)}\n`);
    const shebang = /^#!.*\n/.exec(body)?.[0] ?? '';
    return this.text(name, `${shebang}${header.join('')}\n${body.slice(shebang.length)}`);
  }
}
