import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { REPLACED, SHIMMED } from '../../generators/board/adapters.js';
import { read } from '../helpers.js';
import { checkouts } from './checkout.js';

describe.for(checkouts())('OpenHarmony $release', ({ root }) => {
  const source = (context, file) =>
    fs.existsSync(`${root}/drivers/hdf_core`)
      ? read(root, `drivers/hdf_core/${file}`)
      : context.skip('drivers/hdf_core is not checked out');
  const functions = (context, file) => source(context, file).split(/^\}$/m);

  test.for([...REPLACED, ...SHIMMED])(
    '$folder/Makefile spells $object as hdf.mk does',
    ({ folder, object }, context) => {
      expect(source(context, `adapter/khdf/linux/${folder}/Makefile`).split(/\s+/)).toContain(`${object}.o`);
    },
  );

  // The board's adapters let go of that lock while they sleep, so it must be held exactly there.
  test.for([
    ['watchdog', 'OsalSpinLockIrqSave', ['getStatus', 'start', 'stop', 'setTimeout', 'getTimeout', 'feed']],
    ['pwm', 'OsalSpinLock', ['open']],
  ])('the %s core calls %s before %j, and before no other method', ([bus, lock, methods], context) => {
    const locked = functions(context, `framework/support/platform/src/${bus}/${bus}_core.c`).flatMap(
      (body) => new RegExp(String.raw`${lock}\([^]*->(?:ops|method)->(\w+)\(`).exec(body)?.[1] ?? [],
    );
    expect(locked).toEqual(methods);
  });

  test("the network adapter copies only where the shim finds Linux's interface in dev", (context) => {
    const copying = functions(context, 'adapter/khdf/linux/network/src/net_device_adapter.c').filter((body) =>
      body.includes('memcpy_s('),
    );
    expect(copying).not.toEqual([]);
    expect(copying.filter((body) => !body.includes('struct net_device *dev '))).toEqual([]);
  });
});
