import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { check } from '../../generators/api.js';
import { RULE_NAMES, RULES } from '../../lib/check/rules.js';
import { CHECKOUT, read } from '../helpers.js';
import { BOARD, KHDF, PRODUCT, sampleFile, samplePort, verdicts } from './sample.js';

const SECTIONS = [
  ...read(CHECKOUT, 'docs/rules.md').matchAll(/^### (\S+)\n\n_(\w+)\._.*?^```diff\n--- (\S+)\n(.*?)^```/gms),
];

test('the sample, which holds every passing example, has no finding', () => {
  expect(check(samplePort())).toEqual([]);
});

test('the manual has every rule, with its severity', () => {
  expect(SECTIONS.map(([, rule, severity]) => [rule, severity.toLowerCase()])).toEqual(
    RULE_NAMES.map((rule) => [rule, RULES[rule][0]]),
  );
});

test.for(SECTIONS.map((section) => section.slice(1)))(
  'the failing example of %s gives that finding alone',
  ([rule, severity, file, diff]) => {
    const side = (mark) =>
      diff.split('\n').flatMap((line) => (line[0] === mark || line[0] === ' ' ? line.slice(1).trim() : []));
    const passing = new RegExp(
      side('+')
        .map((line) => line.replace(/\W/g, '\\$&'))
        .join('\\s+'),
    );
    const failing = side('-')
      .join('\n')
      .replace('<BOM>', '\ufeff')
      .replace('<63 levels>', 'a {'.repeat(63) + '}'.repeat(63));
    const isMode = failing.startsWith('mode ');
    const root = isMode ? samplePort() : samplePort([file, passing, failing]);
    if (isMode) fs.chmodSync(`${root}/${sampleFile(file)}`, failing.slice(5));
    expect(verdicts(root)).toEqual([`${severity.toLowerCase()} ${rule}`]);
  },
);

describe('beyond the examples', () => {
  const LAMP = 'status :: deviceNode {';
  const onRequest = ['device_info.hcs', 'priority = 140;', 'preload = 2;'];

  test.for([
    ['error device-range', 'takes 0', ['device_info.hcs', LAMP, `${LAMP} preload = "2";`]],
    ['error device-range', 'drops the node', ['device_info.hcs', LAMP, `${LAMP} priority = 201;`]],
    ['error device-range', 'skips the host', ['device_info.hcs', '"lamp_host";', '"lamp_host"; priority = 300;']],
    ['warning device-permission', 'mode 0674', ['device_info.hcs', '0644', '444']],
    ['error module-name', 'loads no library', ['device_info.hcs', 'WREN_LAMP', 'liblamp.z.so']],
    [
      'warning unknown-module',
      'Did you mean "HDF_PLATFORM_SPI"',
      ['device_info.hcs', '"HDF_PLATFORM_SPI"', '"HDF_PLATFROM_SPI"'],
    ],
    ['warning unmatched-config', 'HDF_WIFI', ['device_info.hcs', '"wlan";', '"";']],
    ['warning misspelt-attribute', '"brightness"', ['lamp.hcs', 'delay', 'brigthness']],
    ['warning misspelt-attribute', '"match_attr"', ['lamp.hcs', 'match_attr = "night', 'matchAttr = "night']],
    ['warning host-setting', 'no capabilities', ['uhdf/hdf.hcs', 'uid = "light"', 'caps = "NET_RAW"']],
    ['warning host-name', 'ids', ['uhdf/hdf.hcs', 'lights :: host', 'spare :: host { }\nlights :: host']],
    [
      'error bus-manager',
      'there is no HDF_PLATFORM_I2C_MANAGER',
      ['device_info.hcs', /manager :: deviceNode \{.*?\}/s, ''],
    ],
    ['error bus-service', 'publishes nothing', ['device_info.hcs', /(spi0 :: deviceNode \{\s+policy =) 1/, '$1 0']],
    ['warning bus-service', 'opens number 2', ['lamp.hcs', 'busNum = 0', 'busNum = 2']],
    [
      'warning bus-service',
      'user space',
      ['device_info.hcs', 'serviceName = "HDF_PLATFORM_I2C_MANAGER"', 'serviceName = "i2c"'],
    ],
    ['error audio-link', 'starts before', ['device_info.hcs', 'priority = 42', 'priority = 62']],
    ['error audio-link', 'registers its DAI', ['models.hcs', '"codec_dai";\n    cpu', '"dai";\n    cpu']],
    ['error audio-config', '"hwInfo"', ['models.hcs', 'hwInfo', 'ports']],
    ['error audio-config', '"regConfig"', ['models.hcs', 'regConfig', 'registers']],
    ['warning audio-config', 'rows of 2', ['models.hcs', '[0x01, 0x7f]', '[1, 2, 3]']],
    ['error wlan-config', '"power1"', ['models.hcs', 'power1', 'spare']],
    ['warning wlan-config', 'serviceName "w9"', ['models.hcs', '"w8"', '"w9"']],
    ['error touch-config', '"deviceAddr"', ['models.hcs', 'deviceAddr', 'address']],
    ['error touch-config', 'finds no board', ['models.hcs', /chipConfig \{ (chip0 \{.*?\n {4}\}) \}/s, '$1']],
    ['error sensor-config', 'no register group', ['models.hcs', 'sensorRegConfig { init', 'sensorRegConfig { start']],
    ['error wlan-config', 'is "总线é"', ['models.hcs', 'busIdx = 2', 'busIdx = "总线é"']],
    ['error sensor-config', 'longer than 31', ['models.hcs', 'accelerometer', 'a'.repeat(32)]],
    ['warning sensor-config', 'stay zero', ['models.hcs', 'sensorIdAttr', 'accelAttr']],
    ['warning sensor-config', 'once the node is requested', onRequest, ['models.hcs', 'accuracy', 'precision']],
    ['warning duplicate-pin', 'GPIO 13', ['models.hcs', 'powerType = 0', 'powerType = 1']],
    ['warning kernel-symbol', 'CONFIG_WREN_LAMP is not set', ['w2_defconfig', 'CONFIG_WREN_LAMP=y', '']],
    ['error json-syntax', 'comma is missing', ['bundle.json', '"device_w2",', '"device_w2"']],
    ['error json-syntax', 'no comments', ['ohos.build', '{', '{ // mine']],
    ['error json-syntax', 'no comments', ['compile_standard_whitelist.json', '[]', '[] /* none */']],
    ['error json-syntax', 'BOM', ['bundle.json', '{', '\ufeff{']],
    ['warning json-syntax', 'init passes over this', ['init.f1.cfg', /$/, '}']],
    ['warning json-syntax', 'no GN file', [`${BOARD}/old.cfg`, undefined, '{ "jobs": [,] }']],
    ['error product-key', '"device_company"', ['config.json', 'device_company', 'company']],
    ['error product-key', '"type"', ['config.json', '"type"', '"kind"']],
    ['error product-key', 'aarch64', ['config.json', 'arm64', 'aarch64']],
    ['error product-key', 'substring', ['config.json', ' = false', '']],
    ['error part-name', 'no part "device_w2"', ['bundle.json', '"name": "device_w2"', '"name": "wren_products"']],
    ['error part-key', '"module_list"', ['ohos.build', 'module_list', 'modules']],
    ['error release-component', 'hc-gen', ['config.json', '{ "component": "drivers_tools" },', '']],
    ['warning release-component', 'selinux_adapter', ['config.json', 'selinux_adapter', 'selinux']],
    ['error missing-file', 'poor.json', ['config.json', 'rich', 'poor']],
    ['error missing-file', 'gn stops', ['w2/BUILD.gn', /^/, 'import("device.gni")\n']],
    ['error missing-label', 'no device/board/wren/w2/cfg/BUILD.gn', ['w2/BUILD.gn', '":init_config",', '"cfg:init",']],
    [
      'error missing-file',
      'w2/kiosk/a.cfg',
      ['w2/BUILD.gn', 'source = "init.f1.cfg"', 'd = "$product_name"\nif (d == "kiosk") {\nsource = d + "/a.cfg"\n}'],
    ],
    ['error json-syntax', 'close brace', ['init.f1.cfg', /\}\n$/, '']],
    ['warning kernel-symbol', 'CONFIG_DRIVERS_HDF is off', ['w2_defconfig', /^/, '# CONFIG_DRIVERS_HDF is not set\n']],
    ['warning duplicate-pin', 'GPIO 14', ['models.hcs', 'intGpio = 15', 'intGpio = 14']],
    [
      'warning no-manager',
      'to devices',
      ['device_info.hcs', 'device_info {\nmatch_attr = "hdf_manager";', 'devices {'],
    ],
    ['error product-key', '"components"', ['config.json', '"security", "components"', '"security", "component"']],
    ['error part-key', 'in [ ]', ['ohos.build', /\[(.*)\]/, '$1']],
    [
      'error missing-file',
      'w2/a.c',
      ['w2/BUILD.gn', /ohos_prebuilt_etc(.*)\n.*/, 'hdf_driver$1 sources = [ "a.c", "a.h" ]'],
    ],
    ['note not-checked', 'gn format', ['w2/BUILD.gn', '  ]', '']],
    ['note not-checked', 'template', ['w2/BUILD.gn', /^(.*)":kernel",/s, 'hdi("a") {}\n$1":liba_stub",']],
    ['error hcs-syntax', '";" is missing', ['lamp.hcs', 'busNum = 0;', 'busNum = 0']],
    ['error script-mode', 'CR LF', ['build_kernel.sh', '\n', '\r\n']],
    ['warning hcs-syntax', 'if this file is ever compiled', [`${KHDF}/old.hcs`, undefined, 'root { a = ; }']],
    [
      'warning hcs-open-comment',
      'line 2',
      ['lamp.hcs', '/** The status lamp. */', '/** The lamp. **/ /* Its defaults. */'],
    ],
  ])('%s: %s', ([verdict, words, ...edits]) => {
    const findings = check(samplePort(...edits));
    expect(findings.map(({ severity, rule }) => `${severity} ${rule}`)).toEqual([verdict]);
    expect(`${findings[0].message} ${findings[0].help}`).toContain(words);
  });

  test('a whitelist that is not UTF-8 is reported, even where GBK would swallow a backslash', () => {
    const root = samplePort();
    fs.writeFileSync(`${root}/build/compile_standard_whitelist.json`, '{ "caf\xe9\\"x": [] }', 'latin1');
    expect(verdicts(root)).toEqual(['error json-syntax']);
  });

  test.for([
    ['a converted decimal mode', ['device_info.hcs', '0644', '420']],
    [
      'a node that is switched off',
      ['device_info.hcs', LAMP, `off :: deviceNode { preload = 2; moduleName = "NONE"; }\n${LAMP}`],
    ],
    ['an empty kernel host', ['device_info.hcs', 'lamps :: host', 'spare :: host { }\nlamps :: host']],
    ['a uid that repeats the default', ['uhdf/hdf.hcs', '"light"', '["light_host"]']],
    [
      'a label in a branch that a build argument decides',
      ['w2/BUILD.gn', '  ]', '  ]\nif (is_asan) { deps += [ ":none" ] }'],
    ],
    ['a label that a branch may take out', ['w2/BUILD.gn', '  ]', '":none" ]\nif (is_asan) { deps -= [ ":none" ] }']],
    ['a source of a target that is not built', ['w2/BUILD.gn', /$/, 'copy("old") { sources = [ "gone" ] }']],
    [
      'a name in JSON that has escapes',
      ['config.json', 'rich.json', '\\u4e2d文\\u00e9.json'],
      ['productdefine/common/inherit/中文é.json', undefined, '{}'],
    ],
    ['a BOM that hb skips', ['config.json', '{', '\ufeff{']],
    ['a .cfg that is not for init', [`${BOARD}/boot.cfg`, undefined, '[BOOT]\nmode=1']],
    ["an app's config.json", [`${PRODUCT}/app/config.json`, undefined, '{ "app": {} }']],
    [
      'a subsystem on the whitelist',
      ['ohos.build', '"subsystem": "product_kiosk"', '"subsystem": "product_lark"'],
      ['compile_standard_whitelist.json', '[]', `["${PRODUCT}/ohos.build"]`],
    ],
  ])('no alarm for %s', ([, ...edits]) => {
    expect(check(samplePort(...edits))).toEqual([]);
  });
});
