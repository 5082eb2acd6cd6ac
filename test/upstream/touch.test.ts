import { describe, expect, test } from 'vitest';
import { CHIPS, NXP_TOUCH } from '../../generators/touch/chips.js';
import { read } from '../helpers.js';
import { checkouts } from './checkout.js';

describe.for(checkouts())('OpenHarmony $release', ({ root, release }) => {
  const core = (file) => read(root, `drivers/hdf_core/${file}`);
  const model = (file) => core(`framework/model/input/driver/${file}`);

  test.for([...CHIPS])(
    "%s has upstream's module and symbol, and runs only where it is built",
    ([chip, { upstream }]) => {
      const source = model(`touchscreen/touch_${chip}.c`);
      expect(source).toContain(`.moduleName = "${upstream.module}"`);
      expect(core('adapter/khdf/linux/model/input/Makefile')).toMatch(
        new RegExp(`CONFIG_${upstream.symbol}\\) \\+= \\\\\\s+\\S+/touch_${chip}\\.o`),
      );
      const runsOn = (platform) => typeof upstream.variants(platform, release) !== 'string';
      expect(runsOn('linux')).toBe(source.includes('.SetAbility'));
      expect(runsOn('liteos')).toBe(
        runsOn('linux') && core('adapter/khdf/liteos/model/input/BUILD.gn').includes(`touch_${chip}.c`),
      );
    },
  );

  test("the GT911's Y is shifted on Rockchip in the releases that we say", () => {
    const [{ flaw }] = CHIPS.get('gt911').upstream.variants('rockchip', release);
    expect(flaw === undefined).toBe(model('touchscreen/touch_gt911.c').includes('if (g_isGT5688)'));
  });

  test('the core skips its pin-mux writes under the symbols that we rely on', () => {
    const [, condition] = /InputPinMuxCfg\([^)]*\)\s*\{\s*#if (.*?)return HDF_SUCCESS/s.exec(model('hdf_touch.c'));
    expect(condition.match(/(?<=defined\()\w+/g).sort()).toEqual(
      ['ARCH_MESON', NXP_TOUCH, 'ARCH_ROCKCHIP', 'ARCH_SPRD']
        .map((symbol) => `CONFIG_${symbol}`)
        .concat('LOSCFG_PLATFORM_STM32MP157'),
    );
    expect(core('adapter/khdf/linux/model/input/Kconfig')).toMatch(
      new RegExp(`config ${NXP_TOUCH}\\s+bool ".*"\\s+default n\\s+depends on DRIVERS_HDF_INPUT\\s`),
    );
  });

  test('every panel has the id 1', () => {
    expect(model('hdf_input_device_manager.c')).toMatch(/== INDEV_TYPE_TOUCH\) \{\s+inputDev->devId = 1;/);
  });
});
