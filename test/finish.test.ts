import { expect, test } from 'vitest';
import { finish, init } from '../generators/board/command.js';
import { guarded } from '../generators/board/exit.js';
import { planOf, PRODUCT, put, read, scratch, snapshot, written } from './helpers.js';
import { DESCRIPTION, edit } from './regenerating.js';

async function runWith(command, ask = undefined) {
  const said = [];
  const say = (text) => said.push(String(text));
  const terminal = { interactive: true, colour: false, ask, print: say, say };
  return { status: await guarded(terminal, {}, () => command(terminal)), said: said.join('\n') };
}

test('further changes and steps join the write, the report, the patch and the JSON', async () => {
  const file = `${PRODUCT}/a b`;
  const root = scratch({ [file]: 'old\n' });
  const change = { path: file, status: 'update', before: 'old\n', after: 'new\n' };
  const work = { plan: { ...planOf(), files: [], schema: undefined }, changes: [change], steps: ['Do this.'] };
  const said = async (options) => (await runWith((terminal) => finish(terminal, root, options, () => work))).said;
  expect(await said({ dryRun: true })).toContain('/a b\t\n@@ -1,1 +1,1 @@\n-old\n+new');
  expect(JSON.parse(await said({ check: true, json: true }))).toMatchObject({
    files: [{ path: file }],
    steps: work.steps,
  });
  expect(await said({})).toMatch(/update {2}\S+a b\n[^]*Left to do by hand:\n {2}1\. Do this\.$/);
  expect(snapshot(`${root}/${PRODUCT}`)).toEqual({ 'a b': '- new\n' });
});

test.for([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s gives status %i', async ([signal, status]) => {
  const error = Object.assign(new Error(), { name: 'Interrupted', signal });
  expect(await runWith(() => Promise.reject(error))).toEqual({ status, said: 'Nothing was written.' });
});

test('a description that changes during the interview is not overwritten', async () => {
  const out = written(planOf());
  const before = read(out, DESCRIPTION);
  const ask = async (question) => {
    put(out, { [DESCRIPTION]: before });
    edit(out, DESCRIPTION);
    return question.default ?? '';
  };
  const options = { out, from: `${out}/${DESCRIPTION}`, set: ['release=7.0'] };
  expect(await runWith((terminal) => init(terminal, options), ask)).toMatchObject({
    status: 2,
    said: expect.stringContaining('was changed during the interview'),
  });
  expect(read(out, DESCRIPTION)).toBe(`# mine\n${before}`);
});
