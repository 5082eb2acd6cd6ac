import { expect, test } from 'vitest';
import { check } from '../../generators/api.js';
import { BOARD, PRODUCT, samplePort, verdicts } from './sample.js';

const TOOL = `//${BOARD}/tool:tool`;
const tool = (keys, kind = 'ohos_executable') => [`${BOARD}/tool/BUILD.gn`, undefined, `${kind}("tool") { ${keys} }`];
const BOARDS = 'part_name = "device_w2"';
const listedByProduct = ['ohos.build', '"module_list": [', `"module_list": ["${TOOL}", `];
const boardHas = (code) => ['w2/BUILD.gn', '":kernel",\n  ]', `":kernel",\n  ]\n${code}`];

test('a program that the product lists and the board owns is reported where its owner is named', () => {
  expect(check(samplePort(tool(BOARDS), listedByProduct))).toMatchObject([
    {
      rule: 'not-installed',
      file: expect.stringContaining(`${BOARD}/tool/BUILD.gn`),
      message: expect.stringContaining('is listed by the part product_kiosk, but belongs to device_w2'),
      help: 'Write "product_kiosk" here, or list the target in device_w2.',
    },
  ]);
});

test.for([
  [
    'a library behind a group',
    tool(BOARDS, 'ohos_shared_library'),
    ['uhdf/BUILD.gn', 'hdf_hcb("hdf_config") {', `group("hdf_config") { deps = [ "${TOOL}" ] }\nhdf_hcb("other") {`],
  ],
  [
    'a prebuilt program that asks to be installed',
    tool(`${BOARDS} install_enable = true`, 'ohos_prebuilt_executable'),
    listedByProduct,
  ],
  [
    'a program of a part that config.json leaves out',
    tool('part_name = "tools"'),
    listedByProduct,
    [
      `${PRODUCT}/tools/bundle.json`,
      undefined,
      `{ "component": { "name": "tools", "subsystem": "product_kiosk", "build": { "sub_component": ["${TOOL}"] } } }`,
    ],
  ],
])('so is %s', ([, ...edits]) => {
  expect(verdicts(samplePort(...edits))).toEqual(['error not-installed']);
});

test.for([
  ['belongs to the part that lists it', tool('part_name = "product_kiosk"')],
  ['is listed by its owner too', tool(BOARDS), boardHas('deps += [ "tool" ]')],
  ['is listed by its owner in some builds', tool(BOARDS), boardHas('if (with_tool) { deps += [ "tool" ] }')],
  ['may be among labels that only a build knows', tool(BOARDS), boardHas('deps += more_deps')],
  ['is not to be installed', tool(`${BOARDS} install_enable = false`)],
  ['is never installed', tool(BOARDS, 'ohos_static_library')],
  ["belongs to a part of upstream's", tool('part_name = "init"')],
])('a target that %s is not reported', ([, ...edits]) => {
  expect(verdicts(samplePort(listedByProduct, ...edits))).toEqual([]);
});
