import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { load, plan, write } from '../generators/api.js';
import { scratch } from './helpers.js';

test("a change has readable texts, and none of the writer's own members", () => {
  const root = scratch();
  const withModel = (model) =>
    plan(load({ preset: 'minimal', set: [`product.params={ const.product.model: ${model} }`] }));
  write(withModel('A'), root);
  const file = 'vendor/acme/falcon/etc/param/product_falcon.para';
  const edited = fs.readFileSync(`${root}/${file}`, 'latin1').replace('model=A', 'model=\xc9\xe8\xb1\xb8');
  fs.writeFileSync(`${root}/${file}`, edited, 'latin1');

  const change = write(withModel('B'), root).changes.find(({ path }) => path === file);
  expect(change).toMatchObject({ status: 'conflict', before: expect.stringContaining('model=设备') });
  expect(Object.keys(change)).toEqual(['path', 'status', 'before', 'after', 'executable', 'note']);
});
