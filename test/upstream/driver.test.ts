import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { largestSize } from '../../generators/driver/messages.js';
import { INTEGERS } from '../../generators/driver/types.js';
import { planOf, problemsOf, read } from '../helpers.js';
import { checkouts } from './checkout.js';

describe.for(checkouts())('OpenHarmony $release', ({ root }) => {
  const core = `${root}/drivers/hdf_core`;
  const source = (context, file) =>
    fs.existsSync(`${core}/${file}`) ? read(core, file) : context.skip('drivers/hdf_core is not checked out');
  const define = (text, name) => new RegExp(`#define ${name} +(.*?)( *//.*)?$`, 'm').exec(text)[1];

  test('an sbuf has each type, and pads as the sizes of messages assume', (context) => {
    const header = source(context, 'interfaces/inner_api/utils/hdf_sbuf.h');
    for (const type of INTEGERS) {
      const name = type.replace(/^./, (letter) => letter.toUpperCase());
      expect(header).toContain(`bool HdfSbufRead${name}(struct HdfSBuf *sbuf, ${type}_t *value);`);
      expect(header).toContain(`bool HdfSbufWrite${name}(struct HdfSBuf *sbuf, ${type}_t value);`);
    }
    const align = define(source(context, 'framework/utils/src/hdf_sbuf_impl_raw.c'), 'HDF_SBUF_ALIGN');
    expect(largestSize([{ name: 'a', type: 'uint8' }])).toBe(Number(align));
  });

  test('an event that a listener could not take is refused', (context) => {
    const adapter = source(context, 'framework/core/adapter/syscall/src/hdf_syscall_adapter.c');
    const [kib, unit] = define(adapter, 'EVENT_READ_BUFF_MAX').match(/\d+/g);
    const fields = `[{ name: a, maxLength: ${(kib * unit) / 4} }]`;
    const plan = () => planOf(`devices: [{ kind: driver, name: a, events: [{ name: e, fields: ${fields} }] }]`);
    expect(problemsOf(plan)).toMatchObject([{ key: 'devices.0.events.0.fields' }]);
  });

  test('an event needs data, and a subscription is kept by the host', (context) => {
    expect(source(context, 'framework/core/adapter/vnode/src/hdf_vnode_adapter.c')).toMatch(
      /HdfSbufGetDataSize\(data\) == 0\) \{\s*return HDF_ERR_INVALID_PARAM;/,
    );
    expect(source(context, 'framework/core/host/src/hdf_device_object.c')).toContain(
      'HdfServiceObserverSubscribeService(&hostService->observer',
    );
  });

  test('neither kernel switches the quick start on', (context) => {
    source(context, 'framework/core/common/src/devmgr_service_start.c');
    const files = [`${core}/adapter/khdf/linux`, `${core}/adapter/khdf/liteos`, `${root}/kernel/liteos_a/kernel`]
      .filter((folder) => fs.existsSync(folder))
      .flatMap((folder) => fs.readdirSync(folder, { recursive: true }).map((file) => [folder, file]))
      .filter(([, file]) => file.endsWith('.c'));
    expect(files).not.toEqual([]);
    expect(files.filter((file) => read(...file).includes('DeviceManagerSetQuickLoad'))).toEqual([]);
  });
});
