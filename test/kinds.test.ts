import { describe, expect, test } from 'vitest';
import { KERNEL_HOOKS } from '../generators/hck/upstream.js';
import {
  BOARD,
  contents,
  filesOf,
  flat,
  planOf,
  planPreset,
  planText,
  problemsOf,
  PRODUCT,
  settings,
} from './helpers.js';

describe('hck', () => {
  const hck = (keys) => `devices: [{ kind: hck, name: mmc, ${keys} }]`;

  test('hooks get _lhck names, the registration that was asked for, and a line for the call site', () => {
    const files = filesOf(
      hck('hooks: [{ name: a_lhck, parameters: [struct card*c, int n] }, { name: b, data: true }]'),
    );
    const folder = `${BOARD}/drivers/hck_mmc`;
    const header = flat(files[`${folder}/include/linux/hck/lite_hck_mmc.h`]);
    expect(header).toContain('DECLARE_HCK_LITE_HOOK(a_lhck, TP_PROTO(struct card *c, int n), TP_ARGS(c, n));');
    expect(files[`${folder}/mmc_handlers.c`]).toContain('REGISTER_HCK_LITE_HOOK(a_lhck, AHandler);');
    expect(files[`${folder}/mmc_handlers.c`]).toContain('REGISTER_HCK_LITE_DATA_HOOK(b_lhck, BHandler, &g_bState);');
    expect(files[`${PRODUCT}/PORTING.md`]).toContain('`CALL_HCK_LITE_HOOK(a_lhck, c, n);`');
    expect(settings(files[`${PRODUCT}/kernel/configs/hck.config`])).toEqual([
      'CONFIG_HCK=y',
      'CONFIG_HCK_VENDOR_HOOKS=y',
      'CONFIG_BOARD_HCK_MMC=y',
    ]);
  });

  test.for([
    '[]',
    '[void]',
    '[void v]',
    '[unsigned int]',
    '[float f]',
    '[int funcs]',
    '[int a, long a]',
    '["int a); evil("]',
    '[struct s]',
  ])('the parameters %s would not compile', (parameters) => {
    expect(problemsOf(() => planOf(hck(`hooks: [{ name: a, parameters: ${parameters} }]`)))).toMatchObject([
      { key: expect.stringContaining('devices.0.hooks.0.parameters') },
    ]);
  });

  test("each of the kernel's own hooks is warned of, and the description still opens", () => {
    // One of the 26 is longer than a name of ours may be.
    const names = KERNEL_HOOKS.filter((name) => name.length <= 32);
    const hooks = [...names, 'get_boot_config_too'].map((name) => ({ name }));
    const { warnings } = planOf(hck(`hooks: ${JSON.stringify(hooks)}`));
    expect(warnings.map(({ key }) => key)).toEqual(Array.from({ length: 25 }, (_, at) => `devices.0.hooks.${at}.name`));
    expect(planOf(hck('hooks: [{ name: get_boot_config_lhck }]')).warnings).toMatchObject([
      { message: "OpenHarmony's own kernel has a hook get_boot_config_lhck, and a second one does not link" },
    ]);
  });

  test("a module whose header is one of the kernel's own is warned of", () => {
    expect(planOf('devices: [{ kind: hck, name: xpm }]').warnings).toMatchObject([{ key: 'devices.0.name' }]);
  });

  test("showcase's hooks are not the kernel's", () => {
    expect(planPreset('showcase').warnings).toEqual([]);
  });

  test('two modules cannot define one hook', () => {
    const devices = 'devices: [{ kind: hck, name: a }, { kind: hck, name: b, hooks: [{ name: a_lhck }] }]';
    expect(problemsOf(() => planOf(devices))).toMatchObject([{ key: 'devices.1.hooks.0.name' }]);
  });
});

describe('led', () => {
  test('a pin in the spelling of the SoC reaches the HCS and the checklist', () => {
    const files = contents(
      planText(`format: 1
release: "6.1"
system: standard
product: { vendor: acme, name: widget }
board: { vendor: acme, name: falcon }
soc: { vendor: rockchip, name: rk3399 }
devices:
  - { kind: led, name: status, gpio: GPIO0_B5 }`),
    );
    expect(files['vendor/acme/widget/hdf_config/khdf/led/status_config.hcs']).toContain('gpio = 13;');
    expect(files['vendor/acme/widget/PORTING.md']).toContain('| GPIO0_B5 | `gpio-13` | LED `status` |');
  });

  test.for([
    ['gpio: 13', [], 'GPIO0_B5 is taken by devices.0.gpio'],
    ['gpio: 1, service: hdf_led_a', [], 'the service hdf_led_a is taken by devices.0.name'],
    ['gpio: 1, service: hdf_input_host', [], '"hdf_input_host" is not allowed'],
    ['gpio: 1, service: dev_mgr', [], '"dev_mgr" is not allowed'],
    ['gpio: 1', ['devices.a=', 'buses.gpio=false'], 'needs GPIO, which is switched off'],
  ])('a second LED with %s %j is refused', ([keys, set, message]) => {
    const devices = `devices: [{ kind: led, name: a, gpio: GPIO0_B5 }, { kind: led, name: b, ${keys} }]`;
    expect(problemsOf(() => planOf(devices, ...set))).toMatchObject([{ message }]);
  });
});
