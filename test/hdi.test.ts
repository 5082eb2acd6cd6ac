import { describe, expect, test } from 'vitest';
import { init } from '../generators/board/command.js';
import { BOARD, filesOf, flat, hdf, NAMES, planOf, problemsOf, PRODUCT, read, scratch } from './helpers.js';

const devices = (...each) => `devices:\n${each.map((keys) => `  - { kind: hdi, ${keys} }\n`).join('')}`;
const fan = (keys = '') => devices(`name: fan, ${keys}`);
const method = (keys, name = 'Go') => `methods: [{ name: ${name}, doc: Goes., ${keys} }]`;
const input = (name, type = 'int') => method(`inputs: [{ name: ${name}, type: '${type}' }]`);
const CALLBACK = 'callbacks: [{ name: IAlarmCallback, methods: [{ name: OnAlarm, doc: Rings. }] }]';
const POINT = 'types: [{ name: Point, members: [{ name: x }] }]';
const FOLDER = `${BOARD}/hdi/fan`;
const under = (files, folder) =>
  Object.fromEntries(
    Object.entries(files).flatMap(([file, text]) =>
      file.startsWith(`${folder}/`) ? [[file.slice(folder.length + 1), text]] : [],
    ),
  );
const own = (keys, ...set) => under(filesOf(fan(keys), ...set), FOLDER);
const accountOf = (host, files) =>
  new RegExp(String.raw`hostName = "${host}"; priority = 50; uid = "(\d+)"; gid = \["\1"\];`).exec(
    flat(files[`${PRODUCT}/hdf_config/uhdf/device_info.hcs`]),
  )?.[1];
// It must never change: the host's files on a device have this owner.
const FAN_ID = '4875';
const refusals = (text) =>
  problemsOf(() => planOf(text)).map(
    ({ key, message, help }) => `${key.slice('devices.0.'.length)}: ${message}. ${help}`,
  );

const TWO_VERSIONS = `version: 1.1, ${CALLBACK},
    types: [{ name: Mode, values: [{ name: SLOW }, { name: FAST, value: 8 }, { name: TURBO }] }, { name: Load, since: 1.1, members: [{ name: mode, type: Mode }] }],
    methods: [{ name: Watch, doc: Watches., oneway: true, inputs: [{ name: alarm, type: IAlarmCallback }] },
      { name: Read, doc: Reads., since: 1.1, outputs: [{ name: loads, type: 'Load[]' }], inputs: [{ name: id, doc: Which. }] }]`;

describe('what a service brings', () => {
  test('a name is enough', () => {
    const files = filesOf(fan());
    expect(Object.keys(under(files, FOLDER)).sort()).toEqual([
      ...['BUILD.gn', 'bundle.json', 'client/fan_client.cpp', 'service/fan_driver.cpp', 'service/fan_service.cpp'],
      ...['service/fan_service.h', 'test/fan_test.cpp', 'v1_0/BUILD.gn', 'v1_0/IFan.idl'],
    ]);
    expect(files[`${FOLDER}/v1_0/IFan.idl`]).toMatch(/^\/\* SPDX.*GetStatus\(\[out\] int status\);/s);
    expect(flat(files[`${PRODUCT}/hdf_config/uhdf/device_info.hcs`])).toMatch(
      /hostName = "fan_host";[^}]*policy = 2;[^}]*moduleName = "libfan_driver.z.so"; serviceName = "fan_service";/,
    );
  });

  test('the part keeps its proxy, offers it to others, and has the library that the loader looks for', () => {
    const files = own(TWO_VERSIONS);
    const { name, build } = JSON.parse(files['bundle.json']).component;
    expect(name).toBe('drivers_hdi_w2_fan');
    expect(build.inner_kits.map((kit) => kit.name)).toEqual([
      `//${FOLDER}/v1_0:libfan_proxy_1.0`,
      `//${FOLDER}/v1_1:libfan_proxy_1.1`,
    ]);
    expect(build.test).toEqual([`//${FOLDER}:fan_test`]);
    expect(files['BUILD.gn']).toContain('ohos_shared_library("libfan_service_1.1")');
    expect(files['v1_1/BUILD.gn']).toContain(`root = "ohos.hdi://${BOARD}/hdi"`);
  });

  test('a new host gets an account and a domain once, and a host of upstream gets neither', () => {
    const files = filesOf(devices('name: fan', 'name: pump, host: fan_host', 'name: lid, host: power_host'));
    const access = under(files, `${PRODUCT}/hdi`);
    expect([accountOf('fan_host', files), accountOf('power_host', files)]).toEqual([FAN_ID, undefined]);
    expect(access['sepolicy/public/type.te'].match(/(?<=^type )\w+/gm).join(' ')).toBe(
      'fan_host hdf_fan_service hdf_pump_service hdf_lid_service',
    );
    expect(access['sepolicy/vendor/hdi.te']).toContain('allow power_host hdf_lid_service:hdf_devmgr_class add;');
    expect(files[`${PRODUCT}/PORTING.md`]).toMatch(/Each new host has an account.*SELinux lets the HDI services run/s);
    expect(accountOf('fan_host', filesOf(devices('name: first', 'name: fan')))).toBe(FAN_ID);
    expect(filesOf(fan('host: sample_host'))[`${PRODUCT}/PORTING.md`]).not.toContain('has an account');
  });

  test.for([
    ['nfc_host', { hasAccount: false, hasDomain: true }],
    ['ethernet_host', { hasAccount: true, hasDomain: false }],
  ])('%s gets only the half that upstream lacks', ([host, expected]) => {
    const files = filesOf(fan(`host: ${host}`));
    const access = under(files, `${PRODUCT}/hdi`);
    const hasDomain = access['sepolicy/public/type.te'].includes(`type ${host},`);
    expect({ hasAccount: accountOf(host, files) !== undefined, hasDomain }).toEqual(expected);
    expect(access['sepolicy/vendor/hdi.te']).toMatch(new RegExp(`chipset_init } ${host}:process {.* transition }`));
  });

  test.for([
    ['4.1', `selinux_build_path = ${PRODUCT}/hdi/sepolicy`],
    ['6.1', `selinux_adapter_build_path = base/security/selinux_adapter/sepolicy/ohos_product:${PRODUCT}/hdi/sepolicy`],
  ])("on %s the build compiles the port's policy where it lies", ([release, feature]) => {
    const { subsystems } = JSON.parse(filesOf(fan(), `release=${release}`)[`${PRODUCT}/config.json`]);
    const listed = subsystems.flatMap(({ components }) => components);
    expect(listed.filter(({ component }) => component === 'selinux_adapter')).toEqual([
      { component: 'selinux_adapter', features: [feature] },
    ]);
  });

  test("a list of policy folders in the description that lacks the port's is warned of", () => {
    const warnings = (folders) =>
      planOf(
        fan(),
        `product.components=[{ subsystem: security, name: selinux_adapter, features: { selinux_adapter_build_path: "${folders}" } }]`,
      ).warnings;
    expect(warnings('vendor/own')).toMatchObject([{ help: `Add ":${PRODUCT}/hdi/sepolicy" to it.` }]);
    expect(warnings(`vendor/own:${PRODUCT}/hdi/sepolicy`)).toEqual([]);
  });

  test("the unit test's output path does not start with a part's name, which the build looks up from 5.1", () => {
    expect(own()['BUILD.gn']).toContain('module_out_path = "hdi/fan"');
  });

  test('a new domain is in a baseline, where the release checks one', () => {
    const baseline = (keys, ...set) => filesOf(fan(keys), ...set)[`${PRODUCT}/hdi/sepolicy/domain_baseline.json`];
    expect(JSON.parse(baseline('')).user.hdfdomain).toEqual(['fan_host']);
    expect([baseline('host: sample_host'), baseline('', 'release=6.0')]).toEqual([undefined, undefined]);
  });

  test('the driver and the service name their log domain, which from 5.1 no header does', () => {
    const files = own();
    for (const file of ['driver', 'service'])
      expect(files[`service/fan_${file}.cpp`]).toContain('#define LOG_DOMAIN 0xD002510');
  });

  test('a method that is not written closes the file that it was given, and no other', () => {
    const files = own(
      method('inputs: [{ name: a, type: FileDescriptor }], outputs: [{ name: b, type: FileDescriptor }]'),
    );
    expect(files['service/fan_service.cpp'].match(/unistd|close\(\w+\)/g)).toEqual(['unistd', 'close(a)']);
  });

  test("the board's files do not depend on the host or the product", () => {
    expect(own('host: other_host', 'product.name=till')).toEqual(own());
  });

  test('long names and docs stay within 120 columns', () => {
    const long = (start) => start.padEnd(40, 'x');
    const inputs = ['a', 'b', 'c'].map((each) => `{ name: ${long(each)}, type: List<String> }`);
    const files = own(`methods: [{ name: ${long('Go')}, doc: ${'word '.repeat(90)}, inputs: [${inputs}] }]`);
    const lines = Object.values(files).flatMap((text) => text.split('\n'));
    expect(lines.filter((line) => line.length > 120)).toEqual([]);
  });

  test('the interview can describe a service of two versions', async () => {
    const script = `What next?=Change the devices|Devices=Add hdi|Name=fan|Version=1.1
      |Types=Add one|Name=Mode|The version=1.1|Values=Add one|Name=SLOW
      |Callbacks=Add one|Name=IAlarmCallback|Methods=Add one|Name=OnAlarm|What it does=Rings.|Methods=Continue
      |Methods=Add one|Name=Stop|What it does=Stops.
      |Methods=Add one|Name=Start|The version=1.1|What it does=Starts.|Inputs=Add one|Name=mode|Type=Mode`
      .split(/\s*\|/)
      .map((step) => step.split('='));
    const ask = async ({ type, message, choices, validate, default: fallback }) => {
      const answer = script[0] && message.startsWith(script[0][0]) ? script.shift()[1] : undefined;
      if (type === 'confirm') return fallback;
      if (type === 'select') return answer ? choices.find(({ name }) => name.startsWith(answer)).value : fallback;
      expect(validate(answer ?? fallback ?? ''), message).toBe(true);
      return answer ?? fallback ?? '';
    };
    const out = scratch({ 'board.yaml': NAMES });
    const terminal = { interactive: true, colour: false, ask, print() {}, say() {} };
    await init(terminal, { from: `${out}/board.yaml`, out });
    expect(script).toEqual([]);
    expect(read(out, `${FOLDER}/v1_1/IFan.idl`)).toContain('Start([in] enum Mode mode);');
  });
});

describe('hdf check', () => {
  const findings = (edit = (files) => files) => {
    const tree = scratch(edit(filesOf(fan(TWO_VERSIONS))));
    return JSON.parse(hdf(tree, 'check', '.', '--format', 'json').stdout)
      .findings.filter(({ file }) => file.includes('/hdi/'))
      .map(({ rule, message, help }) => `${rule}: ${message}. ${help}`);
  };
  const replacing = (file, from, to) => (files) => ({
    ...files,
    [`${FOLDER}/${file}`]: files[`${FOLDER}/${file}`].replace(from, to),
  });

  test('knows the targets that hdi() declares', () => {
    expect(findings()).toEqual([]);
  });

  test.for([
    [
      'a wrong version',
      ['BUILD.gn', 'v1_1:libfan_stub_1.1', 'v1_1:libfan_stub_1.2'],
      /^missing-label.*"libfan_stub_1.1"\?/,
    ],
    ['a missing IDL file', ['v1_0/BUILD.gn', 'FanTypes.idl', 'Types.idl'], /^missing-file.*v1_0\/Types.idl: gn stops/],
    ['an unknown template', ['v1_0/BUILD.gn', 'hdi("', 'own_hdi("'], /^not-checked.*BUILD.gn. Only a build knows/],
  ])('finds %s', ([, edit, finding]) => {
    expect(findings(replacing(...edit))).toEqual([expect.stringMatching(finding)]);
  });
});

describe('design rules that hold by construction', () => {
  const files = own(TWO_VERSIONS);
  const idl = Object.entries(files).filter(([file]) => file.endsWith('.idl'));

  test('each file has one interface of its name, or the types, in the package of its folder', () => {
    const summary = ([file, text]) =>
      [file, ...text.match(/^package .*|(?<=^|\] )(interface|struct|enum) \w+/gm)].join(' ');
    expect(idl.map(summary).sort()).toEqual([
      'v1_0/FanTypes.idl package ohos.hdi.fan.v1_0; enum Mode',
      'v1_0/IAlarmCallback.idl package ohos.hdi.fan.v1_0; interface IAlarmCallback',
      'v1_0/IFan.idl package ohos.hdi.fan.v1_0; interface IFan',
      'v1_1/FanTypes.idl package ohos.hdi.fan.v1_1; struct Load',
      'v1_1/IFan.idl package ohos.hdi.fan.v1_1; interface IFan struct Load',
    ]);
    expect(files['v1_0/FanTypes.idl']).toContain('SLOW = 0,\n    FAST = 8,\n    TURBO = 9,');
  });

  test('a minor version extends the one before, and leaves its files as they were', () => {
    expect(files['v1_1/IFan.idl']).toContain('interface IFan extends ohos.hdi.fan.v1_0.IFan {');
    const before = own(method(''));
    const after = own('version: 1.1, methods: [{ name: Go, doc: Goes. }, { name: Halt, doc: Halts., since: 1.1 }]');
    expect(under(after, 'v1_0')).toEqual(under(before, 'v1_0'));
  });

  test('every parameter has a direction, every method a comment, and a callback its attribute', () => {
    expect(flat(files['v1_1/IFan.idl'])).toMatch(
      /@brief Reads\..*@param\[in\] id Which\..*@since 1\.1 \*\/ Read\(\[in\] int id, \[out\] struct Load\[\] loads\);/,
    );
    expect(files['v1_0/IFan.idl']).toContain('[oneway] Watch([in] IAlarmCallback alarm);');
    expect(files['v1_0/IAlarmCallback.idl']).toContain('[callback] interface IAlarmCallback {');
  });

  test("the client checks the server's version before it calls", () => {
    expect(files['client/fan_client.cpp']).toMatch(
      /\{"Read", \{1, CallRead\}\}.*V1_0::IFan::Get\(\).*GetVersion.*minorVersion < command.*EXIT_FAILURE.*\.call\(/s,
    );
  });
});

test.for([
  ['a minor of two digits', 'version: 1.10', /^version: .*a one-digit minor/],
  ['a version without a minor', 'version: 2', /^version: .*<major>\.<minor>/],
  ['a minor version that adds nothing', 'version: 1.1', /^methods: version 1.1 adds no method.*extends the one before/],
  ['a minor version with none before', `version: 1.1, ${method('since: 1.1')}`, /^methods: version 1.0 adds no method/],
  ['a method from the future', method('since: 1.1'), /^methods.0.since: 1.1 is not among the versions up to 1.0/],
  ['a method of another major', `version: 2.0, ${method('since: 1.0')}`, /since: 1.0 is not among.*starts afresh/],
  [
    'an old method with a new type',
    `version: 1.1, types: [{ name: Point, since: 1.1, members: [{ name: x }] }],
    methods: [{ name: Go, doc: a, inputs: [{ name: at, type: Point }] }, { name: Halt, doc: b, since: 1.1 }]`,
    /^methods.0.inputs.0.type: Point comes in a later version/,
  ],
  [
    'two interfaces for one file',
    `${CALLBACK.slice(0, -1)}, ${CALLBACK.slice(12)}`,
    /^callbacks.1.name: .*name of a callback/,
  ],
  ['an interface without its I', CALLBACK.replace('IAlarm', 'Alarm'), /^callbacks.0.name: .*I<Name>Callback/],
  ["a type with the interface's name", POINT.replace('Point', 'IFan'), /^types.0.name: IFan is .*service's classes/],
  ['a type in lower case', POINT.replace('Point', 'point'), /^types.0.name: .*UpperCamelCase/],
  ['a method in snake case', method('', 'Set_speed'), /^methods.0.name: .*UpperCamelCase/],
  ['a method in capitals', method('', 'STOP'), /^methods.0.name: .*UpperCamelCase/],
  ['a parameter in upper case', input('Speed'), /^methods.0.inputs.0.name: .*lowerCamelCase/],
  ['a member in snake case', POINT.replace('x', 'at_x'), /^types.0.members.0.name: .*lowerCamelCase/],
  ['an enum value in camel case', 'types: [{ name: Mode, values: [{ name: Slow }] }]', /values.0.name: .*UPPER_CASE/],
  [
    'a parameter with no direction',
    method('parameters: [{ name: speed }]'),
    /^methods.0.parameters: .*inputs, outputs/,
  ],
  [
    'a parameter in both directions',
    method('inputs: [{ name: x }], outputs: [{ name: x }]'),
    /outputs.0.name: x is an input too/,
  ],
  [
    'a one-way method with an output',
    method('oneway: true, outputs: [{ name: x }]'),
    /^methods.0.outputs: a one-way method has no/,
  ],
  [
    'the same in a callback',
    CALLBACK.replace('Rings.', 'a, oneway: true, outputs: [{ name: x }]'),
    /^callbacks.0.methods.0.outputs: a one-way method has no/,
  ],
  ['a function as a callback', input('done', 'void (*)(int)'), /type: "void \(\*\)\(int\)" is not a type of the IDL/],
  ['a plain interface as a callback', input('done', 'IFan'), /type: "IFan" is not a type of the IDL/],
  [
    'a callback as an output',
    `${CALLBACK}, ${method('outputs: [{ name: x, type: IAlarmCallback }]')}`,
    /is a callback interface/,
  ],
  [
    'a list of callbacks',
    `${CALLBACK}, ${input('all', 'List<IAlarmCallback>')}`,
    /is a callback interface. Pass it by itself/,
  ],
  ['an empty callback', 'callbacks: [{ name: IAlarmCallback }]', /^callbacks.0.methods: this callback has no method/],
  ['a type of C', input('x', 'uint32_t'), /"uint32_t" is not a type of the IDL.*Did you mean "unsigned int"/],
  ['a type of C++', input('x', 'List<std::string>'), /is not a type of the IDL.*List<T>/],
  ['nested containers', input('x', 'List<int[]>'), /Containers do not nest/],
  ['a list of files', input('x', 'FileDescriptor[]'), /FileDescriptor cannot be in a container/],
  ['a struct as a key', `${POINT}, ${input('x', 'Map<Point, int>')}`, /cannot be a map's key/],
  [
    'a map of structs in a struct',
    `${POINT.slice(0, -1)}, { name: Path, members: [{ name: all, type: 'Map<int, Point>' }] }]`,
    /^types.1.members.0.type: for a map of structs inside a struct/,
  ],
  ['a struct in itself', POINT.replace('x', 'x, type: Point'), /Point is not declared before this struct/],
  ['an empty type', 'types: [{ name: Point }]', /^types.0: .*neither members nor values/],
  [
    'an enum beyond int',
    'types: [{ name: Mode, values: [{ name: A, value: 0x7fffffff }, { name: B }] }]',
    /too large for an int/,
  ],
  ['a method without a doc comment', 'methods: [{ name: Go }]', /^methods.0.doc: a value is required/],
  ['a doc that ends its comment', 'methods: [{ name: Go, doc: a */ b }]', /^methods.0.doc: .*without "\/\*" or "\*\/"/],
  [
    'an overload',
    'methods: [{ name: Go, doc: a }, { name: Go, doc: b, inputs: [{ name: x }] }]',
    /^methods.1.name: .*no overloads/,
  ],
  ['GetVersion', method('', 'GetVersion'), /^methods.0.name: GetVersion is a method that every HDI interface/],
  [
    'GetVersion in a callback',
    CALLBACK.replace('OnAlarm', 'GetVersion'),
    /^callbacks.0.methods.0.name: GetVersion is a/,
  ],
  ["a method with a type's name", `${POINT}, ${method('', 'Point')}`, /^methods.0.name: Point is the name of a type/],
  ['a keyword as a parameter', input('class'), /^methods.0.inputs.0.name: class is a keyword of C or C\+\+/],
  ['a keyword as a member', POINT.replace('x', 'delete'), /^types.0.members.0.name: delete is a keyword of C or C\+\+/],
  ["the IDL's keyword", input('callback'), /callback is a keyword of the IDL/],
  ["the proxy's variable", input('fanData'), /fanData is a variable of the generated C\+\+/],
  ["the stub's variable", method("inputs: [{ name: ids, type: 'int[]' }, { name: idsSize }]"), /idsSize is a variable/],
  [
    'a macro as an enum value',
    'types: [{ name: Mode, values: [{ name: EOF }] }]',
    /EOF is kept for the system's macros/,
  ],
  [
    'an error number as an enum value',
    'types: [{ name: Fault, values: [{ name: ENETDOWN }] }]',
    /ENETDOWN is kept for/,
  ],
  [
    'two methods with one constant',
    `${CALLBACK.replace('IAlarm', 'IFan').replace('OnAlarm', 'Done')}, ${method('', 'CallbackDone')}`,
    /^callbacks.0.methods.0.name: Done is CMD_FAN_CALLBACK_DONE in the generated C\+\+, and so is IFan.CallbackDone/,
  ],
  [
    "a method with the constant of a callback's GetVersion",
    `${CALLBACK.replace('IAlarm', 'IFan')}, ${method('', 'CallbackGetVersion')}`,
    /^methods.0.name: .*and so is IFanCallback.GetVersion/,
  ],
  [
    'two callbacks with one header guard',
    `${CALLBACK.slice(0, -1)}, ${CALLBACK.slice(12).replace('IAlarm', 'IALarm')}`,
    /^callbacks.1.name: IALarmCallback is IALARMCALLBACK in the generated C\+\+, and so is IAlarmCallback/,
  ],
  [
    'one value in two enums',
    'types: [{ name: Mode, values: [{ name: SLOW }] }, { name: Pace, values: [{ name: SLOW }] }]',
    /^types.1.values.0.name: SLOW is a value of Mode/,
  ],
])('%s is refused', ([, keys, message]) => {
  expect(refusals(fan(keys))).toEqual([expect.stringMatching(message)]);
});

test.for([
  ['x-ray', /^name: the package ohos.hdi.x_ray would not give the file names/],
  ['fan-2', /^name: the package ohos.hdi.fan_2 would not give the file names/],
  ['usbd', /^name: OpenHarmony has .* service named for usbd/],
  ['message-parcel', /^name: MessageParcel is a name that the generated C\+\+ uses/],
  ['thermal', /^name: OpenHarmony has a package, interface, library or service named for thermal/],
])('the name %s is refused', ([name, message]) => {
  expect(refusals(devices(`name: ${name}`))).toEqual([expect.stringMatching(message)]);
});
