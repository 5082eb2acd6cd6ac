import fs from 'node:fs';
import ejs from 'ejs';
import { packagePath } from './package.js';

// The command has all templates compiled by the build, in place of this module.

const known = new Map<string, ejs.TemplateFunction>();

/** The function that fills `templates/<template>.ejs`. */
export function compiled(template: string): (data: ejs.Data) => string {
  let fill = known.get(template);
  if (!fill) {
    const filename = packagePath('templates', `${template}.ejs`);
    // Nothing here is HTML. Users' text is validated for its language before it gets this far.
    fill = ejs.compile(fs.readFileSync(filename, 'utf8'), { filename, escape: String });
    known.set(template, fill);
  }
  return fill;
}
