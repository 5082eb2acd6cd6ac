import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { BUSES } from '../../generators/controller/buses.js';
import { CORES } from '../../generators/controller/cores.js';
import { signature } from '../../generators/controller/functions.js';
import { busService, PLATFORM_BUSES, platformSymbol } from '../../lib/platform.js';
import { read } from '../helpers.js';
import { checkouts } from './checkout.js';

const PLATFORM = 'framework/support/platform';
const MMC = 'framework/model/storage/src/mmc';

describe.for(checkouts())('OpenHarmony $release', ({ root }) => {
  const source = (context, file) =>
    fs.existsSync(`${root}/drivers/hdf_core`)
      ? read(root, `drivers/hdf_core/${file}`).replace(/\/\*.*?\*\/|(?<!["\w])\/\/[^\n]*/gs, '')
      : context.skip('drivers/hdf_core is not checked out');

  test.for(Object.entries(BUSES))('the %s table has every method, as declared', ([, { header, table }], context) => {
    const body = new RegExp(`struct ${table.type} \\{(.*?)\\};`, 's').exec(source(context, header))[1];
    const ours = table.methods.map((method) => {
      const { result, member, parameters } = signature(method, table);
      return `${result}(*${member})(${parameters.join()});`;
    });
    expect(ours.join('').replace(/\s/g, '')).toBe(body.replace(/\s/g, ''));
  });

  test.for([
    ['i2c', 'I2C_BUS_MAX'],
    ['i3c', 'I3C_CNTLR_MAX'],
    ['adc', 'ADC_DEVICES_MAX'],
    ['dac', 'DAC_DEVICES_MAX'],
    ['sdio', 'MMC_CNTLR_NR_MAX'],
    ['mipi-csi', 'MAX_CNTLR_CNT'],
    ['watchdog', 'WATCHDOG_ID_MAX', `${PLATFORM}/src/watchdog/watchdog_if.c`],
  ])('%s numbers end below %s', ([bus, macro, file = BUSES[bus].header], context) => {
    expect(source(context, file)).toMatch(new RegExp(`#define ${macro} +${PLATFORM_BUSES[bus].lastId + 1}\\b`));
  });

  test.for(['spi', 'uart', 'pwm', 'rtc', 'watchdog', 'hdmi', 'sdio'])('%s is opened by our service', (bus, context) => {
    const opener = source(context, bus === 'sdio' ? `${MMC}/mmc_if.c` : `${PLATFORM}/src/${bus}/${bus}_if.c`);
    expect(opener.replace(/_%[ud]"/g, '_1"')).toContain(`"${busService(bus, 1)}"`);
  });

  test.for([
    ['sdio', `${MMC}/mmc_core.c`],
    ['hdmi', `${PLATFORM}/src/hdmi/hdmi_core.c`],
  ])('a node of %s has what the core reads', ([bus, file], context) => {
    const theirs = source(context, file).match(/(?<=GetUint\d+\(node, ")\w+/g);
    expect(BUSES[bus].attributes.map(([name]) => name).sort()).toEqual(theirs.sort());
  });

  test('LiteOS-A has a symbol for every bus but UART, which it leaves to the board', (context) => {
    const defined = source(context, 'adapter/khdf/liteos/Kconfig').match(/(?<=^config )\w+/gm);
    expect(Object.keys(BUSES).filter((bus) => !defined.includes(platformSymbol(bus)))).toEqual(['uart']);
  });

  test.for(Object.entries(CORES))('the port builds all of the %s core', ([bus, { sources }], context) => {
    const build = source(context, `adapter/khdf/liteos/${bus === 'sdio' ? 'model/storage' : 'platform'}/BUILD.gn`);
    const symbols = bus === 'sdio' ? 'DRIVERS_HDF_PLATFORM_(?:MMC|SDIO)' : platformSymbol(bus);
    const lists = build.match(new RegExp(`LOSCFG_${symbols}\\)\\) \\{.*?\\}`, 'gs')).join('');
    const names = (files) => files.map((file) => file.replace(/.*\//, '')).sort();
    expect(names(sources.filter((file) => file.startsWith('framework/')))).toEqual(names(lists.match(/\$[\w/]+\.c/g)));
    for (const file of sources) expect(source(context, file.replace(/^khdf/, 'adapter/khdf/linux'))).not.toBe('');
  });
});
