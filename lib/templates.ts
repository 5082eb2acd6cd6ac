import fs from 'node:fs';
import ejs from 'ejs';
import { remembering } from './memory.js';
import { packagePath } from './package.js';

// The command has all templates compiled by the build, in place of this module.

/** The function that fills `templates/<template>.ejs`. */
export const compiled = remembering((template: string): ((data: ejs.Data) => string) => {
  const filename = packagePath('templates', `${template}.ejs`);
  // Nothing here is HTML. Users' text is validated for its language before it gets this far.
  return ejs.compile(fs.readFileSync(filename, 'utf8'), { filename, escape: String });
});
