import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { descriptionShape } from '../generators/board/shape.js';
import { editorSchema } from '../lib/description/editor.js';
import { CHECKOUT, hdf, planPreset, PRESETS, run, scratch, snapshot, written } from './helpers.js';

test.for(PRESETS)('the command writes %s as the sources do', (name) => {
  const out = scratch();
  expect(hdf(out, 'generate', '--preset', name)).toMatchObject({ status: 0 });
  expect(snapshot(out)).toEqual(snapshot(written(planPreset(name))));
});

test("the command's schema is that of the sources", () => {
  expect(JSON.parse(hdf(scratch(), 'schema').stdout)).toEqual(
    JSON.parse(JSON.stringify(editorSchema(descriptionShape))),
  );
});

test('the command names a full-width mark, though its bundles are ASCII', () => {
  const cwd = scratch({ 'board.yaml': 'product：{ vendor: acme }\nboard: { vendor: acme， name: falcon }\n' });
  expect(hdf(cwd, 'generate', '--from', 'board.yaml').stderr).toMatch(/：.*full-width[^]*，.*full-width/);
});

describe('bytecode', () => {
  function install() {
    const home = scratch();
    for (const part of ['package.json', 'presets', 'dist/cli']) fs.copySync(`${CHECKOUT}/${part}`, `${home}/${part}`);
    const bytecode = `${home}/dist/cli/program.js.${process.version}-${process.arch}.bytecode`;
    return { bytecode, start: (...words) => run(process.execPath, [`${home}/dist/cli/hdf.js`, ...words]) };
  }
  const HELP = { status: 0, stdout: expect.stringContaining('Usage: hdf'), stderr: '' };

  test('is stored by the first run that succeeds, and then left alone', () => {
    const { bytecode, start } = install();
    fs.unlinkSync(bytecode);
    expect(start('nonsense').status).toBe(2);
    expect(fs.existsSync(bytecode)).toBe(false);
    expect(start('--help')).toMatchObject(HELP);
    const { ino } = fs.statSync(bytecode);
    expect(start('--help')).toMatchObject(HELP);
    expect(fs.statSync(bytecode).ino).toBe(ino);
  });

  test.for([0, 1000])('that is cut to %d bytes is made again', (length) => {
    const { bytecode, start } = install();
    fs.truncateSync(bytecode, length);
    expect(start('--help')).toMatchObject(HELP);
    expect(fs.statSync(bytecode).size).toBeGreaterThan(length);
  });

  test('that can be neither read nor replaced is done without', () => {
    const { bytecode, start } = install();
    fs.unlinkSync(bytecode);
    fs.mkdirSync(bytecode);
    expect(start('--help')).toMatchObject(HELP);
  });
});
