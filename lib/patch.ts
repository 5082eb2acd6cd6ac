import { createTwoFilesPatch, OMIT_HEADERS } from 'diff';
import type { Change } from './changes.js';

/** The bytes of a change as a patch. It has git's headers, since only they carry run bits and empty files. */
export function asPatch({ path: file, before, after, encoding, executable, gainsRunBit }: Change): Buffer {
  const mode = executable ? '100755' : '100644';
  const lines = [`diff --git a/${file} b/${file}`];
  if (before === undefined) lines.push(`new file mode ${mode}`);
  else if (after === undefined) lines.push(`deleted file mode ${mode}`);
  else if (gainsRunBit) lines.push('old mode 100644', 'new mode 100755');
  if ((before ?? '') === (after ?? '')) return Buffer.from(`${lines.join('\n')}\n`);

  // A tab ends a name that has spaces.
  const name = (side: string, text?: string) =>
    text === undefined ? '/dev/null' : `${side}/${file}${file.includes(' ') ? '\t' : ''}`;
  lines.push(`--- ${name('a', before)}`, `+++ ${name('b', after)}`);
  const options = { context: 3, headerOptions: OMIT_HEADERS };
  const hunks = createTwoFilesPatch('', '', before ?? '', after ?? '', undefined, undefined, options);
  return Buffer.concat([Buffer.from(`${lines.join('\n')}\n`), Buffer.from(hunks, encoding)]);
}
