import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { IDS } from '../../generators/hdi/hosts.js';
import { IDL_KEYWORDS } from '../../generators/hdi/names.js';
import { TOOLS } from '../../generators/hdi/releases.js';
import { PLAIN } from '../../generators/hdi/types.js';
import { UPSTREAM_HOSTS, UPSTREAM_NAMES } from '../../generators/hdi/upstream.js';
import { KEYWORDS } from '../../lib/keywords.js';
import { BOARD, filesOf, need, read, run, scratch } from '../helpers.js';
import { checkouts, idlHomeOf, needIdlCompiler } from './checkout.js';

const CORE = 'drivers/hdf_core';
const UTILS = 'commonlibrary/c_utils/base';
const INCLUDES = [
  ...['utils', 'osal/uhdf', 'osal/shared', 'hdi', 'ipc', 'core', 'host/shared', 'host/uhdf'].map(
    (folder) => `${CORE}/interfaces/inner_api/${folder}`,
  ),
  `${CORE}/adapter/uhdf2/ipc/include`,
  `${UTILS}/include`,
  'foundation/communication/ipc/interfaces/innerkits/ipc_core/include',
  'base/hiviewdfx/hilog/interfaces/native/innerkits/include',
  'third_party/bounds_checking_function/include',
];

// What a PC lacks: a kernel header, OpenHarmony's fork of googletest, and hilog's library.
const STAND_INS = {
  'pc/linux/ashmem.h': '',
  'pc/first.h': '#include <atomic>\n#include <cstdint>\n#include <functional>\n#include <memory>\n#include <mutex>\n',
  'pc/gtest/gtest.h': `#include <cstdio>
    namespace testing { struct Test {}; namespace ext { constexpr struct { int Level1; } TestSize {}; } inline void (*cases[99])(); inline int count; }
    #define EXPECT_EQ(a, b) if ((a) != (b)) std::puts("failed: " #a)
    #define ASSERT_EQ EXPECT_EQ
    #define HWTEST_F(suite, name, size) struct suite##_##name : suite { void Body(); }; \\
      auto suite##_##name##_ = testing::cases[testing::count++] = [] { (void)size; std::puts(#name); suite##_##name().Body(); }; \\
      void suite##_##name::Body()\n`,
  'pc/log.cpp': 'extern "C" int HiLogPrint(...) { return 0; }\n',
  'pc/cases.cpp': '#include <gtest/gtest.h>\nint main() { for (auto each : testing::cases) if (each) each(); }\n',
  // In place of the proxy: the client gets the service class itself, or one that says it is older.
  'pc/direct.cpp': `#include <cstdlib>
    #include "every_type_service.h"
    namespace OHOS::HDI::EveryType {
    struct Older : V2_0::IEveryType {
      int32_t Ping() override { return HDF_SUCCESS; }
      int32_t Listen(const sptr<V2_0::INewsCallback> &first, const sptr<V2_0::INewsCallback> &, Point &point) override;
    };
    int32_t Older::Listen(const sptr<V2_0::INewsCallback> &first, const sptr<V2_0::INewsCallback> &, Point &point) {
      point = {3, V2_0::MODE_FAST};
      return first->OnNews({point}, {{"on", true}});
    }
    sptr<V2_0::IEveryType> V2_0::IEveryType::Get(bool) {
      std::string server = std::getenv("SERVER");
      if (server == "older") return new Older();
      return server == "none" ? nullptr : new EveryTypeService();
    }
    sptr<V2_1::IEveryType> V2_1::IEveryType::CastFrom(const sptr<V2_0::IEveryType> &old) { return static_cast<IEveryType *>(old.GetRefPtr()); }
    sptr<V2_2::IEveryType> V2_2::IEveryType::CastFrom(const sptr<V2_1::IEveryType> &old) { return static_cast<IEveryType *>(old.GetRefPtr()); }
    }`.replaceAll('Point', 'V2_0::Point'),
};

const elements = [...PLAIN.keys(), 'Mode', 'Point', 'Note'].filter((type) => type !== 'FileDescriptor');
const fields = (prefix, types) => types.map((type, index) => ({ name: `${prefix}${index}`, type }));
const GROUPS = {
  Single: [...elements, 'FileDescriptor'],
  Array: elements.map((type) => `${type}[]`),
  List: elements.map((type) => `List<${type}>`),
  Key: elements.slice(0, -2).map((type) => `Map<${type}, int>`),
  Value: elements.map((type) => `Map<String, ${type}>`),
};
const doc = `Text stays text: 温度, "quotes", a \\ and %s ??/ ${'and it is long '.repeat(9)}\\`;

/** Every type in every place, over three minor versions. */
const EVERY_TYPE = {
  kind: 'hdi',
  name: 'every-type',
  version: '2.2',
  types: [
    { name: 'Mode', doc, values: [{ name: 'OFF' }, { name: 'MODE_FAST', value: 0x7fffffff, doc }] },
    { name: 'Point', members: fields('at', ['int', 'Mode']) },
    { name: 'Note', members: fields('part', ['String', 'Point', 'FileDescriptor']) },
    ...Object.entries(GROUPS).map(([name, types]) => ({
      name: `${name}Box`,
      since: '2.1',
      members: fields('a', name === 'Value' ? types.slice(0, -2) : types),
    })),
  ],
  callbacks: [
    {
      name: 'INewsCallback',
      methods: [{ name: 'OnNews', doc, oneway: true, inputs: fields('a', ['Point[]', 'Map<String, boolean>']) }],
    },
    { name: 'IAskCallback', since: '2.2', methods: [{ name: 'Ask', doc, outputs: fields('a', ['SingleBox']) }] },
  ],
  methods: [
    { name: 'Ping', doc, oneway: true },
    { name: 'Listen', doc, inputs: fields('a', ['INewsCallback', 'INewsCallback']), outputs: fields('b', ['Point']) },
    ...Object.entries(GROUPS).map(([name, types]) => ({
      name: `Pass${name}`,
      doc,
      since: '2.1',
      inputs: fields('a', types),
      outputs: fields('b', types),
    })),
    { name: 'Last', doc, since: '2.2', inputs: fields('a', ['IAskCallback', 'INewsCallback', 'KeyBox', 'Point']) },
  ],
};

describe.for(checkouts())('HDI services on OpenHarmony $release', { timeout: 300_000 }, ({ root, release }) => {
  const { gni, compiler } = TOOLS[release];

  function needCheckedOut(context, ...folders) {
    const absent = folders.find((folder) => !fs.existsSync(`${root}/${folder}`));
    if (absent) context.skip(`${absent} is not checked out`);
  }

  /** Runs the IDL compiler on each version, with the arguments that hdi.gni gives it. */
  function translate(context, device) {
    needCheckedOut(context, UTILS, ...INCLUDES.slice(-3));
    const idl = needIdlCompiler(context, root);
    const files = filesOf(`devices: [${JSON.stringify(device)}]`, `release=${release}`);
    const tree = scratch({ ...files, ...STAND_INS });
    const stem = device.name.replaceAll('-', '_');
    const folder = `${tree}/${BOARD}/hdi/${stem}`;
    for (const version of fs.readdirSync(folder).filter((name) => /^v\d/.test(name))) {
      const sources = read(folder, `${version}/BUILD.gn`).match(/\w+\.idl/g);
      const paths = sources.map((file) => `${folder}/${version}/${file}`);
      expect(idl(paths, `${tree}/${BOARD}/hdi`, `${tree}/gen`)).toMatchObject({ status: 0, output: '' });
    }
    const system = [...INCLUDES.map((each) => `${root}/${each}`), `${tree}/pc`, `${tree}/gen`, `${tree}/gen/${stem}`];
    const flags = ['-std=c++17', '-Wall', '-Wextra', '-Werror', '-include', 'first.h', `-I${folder}/service`];
    const compile = (...args) => {
      const all = [...flags, ...system.flatMap((each) => ['-isystem', each]), ...args];
      expect(run(need(context, 'clang++'), all, { cwd: tree })).toMatchObject({ status: 0, output: '' });
    };
    const ours = ['service/_driver', 'service/_service', 'client/_client', 'test/_test'];
    return { tree, compile, sources: ours.map((each) => `${folder}/${each.replace('/', `/${stem}`)}.cpp`) };
  }

  test('a name alone gives a service that compiles, and that the loader finds', (context) => {
    const { tree, compile, sources } = translate(context, { kind: 'hdi', name: 'imu2-x' });
    compile('-c', ...sources.slice(0, 2));
    expect(read(tree, 'gen/imu2_x/v1_0/imu2_x_proxy.cpp')).toContain('Get("imu2_x_service", isStub)');
    const { stdout } = run(need(context, 'nm'), ['imu2_x_driver.o', 'imu2_x_service.o'], { cwd: tree });
    expect(stdout).toMatch(/ D driverDesc\n.* T Imu2XImplGetInstance\n/s);
  });

  test('the driver and the service log under a domain that hilog keeps', (context) => {
    const { tree, compile, sources } = translate(context, EVERY_TYPE);
    for (const source of sources.slice(0, 2)) {
      compile('-E', '-o', 'expanded.ii', source);
      const domains = read(tree, 'expanded.ii').match(/\w+(?=, "every_type_(driver|service)", )/g);
      expect(new Set(domains)).toEqual(new Set(['0xD002510']));
    }
  });

  test('every type compiles, the unit test passes, and the client checks the version', (context) => {
    const { tree, compile, sources } = translate(context, EVERY_TYPE);
    const theirs = fs
      .readdirSync(`${tree}/gen`, { recursive: true })
      .filter((file) => /_(proxy|stub|types)\.cpp$/.test(file));
    expect(theirs).toHaveLength(12);
    compile('-fsyntax-only', '-w', ...theirs.map((file) => `gen/${file}`));
    compile('-fsyntax-only', sources[0]);
    compile('-c', ...sources.slice(1));
    compile('-c', '-w', `${root}/${UTILS}/src/refbase.cpp`, 'pc/log.cpp', 'pc/cases.cpp', 'pc/direct.cpp');
    const link = (...objects) =>
      run('clang++', ['-o', objects[0], ...[...objects, 'every_type_service', 'refbase', 'log'].map((o) => `${o}.o`)], {
        cwd: tree,
      }).output;
    expect([link('cases', 'every_type_test'), link('direct', 'every_type_client')]).toEqual(['', '']);

    const cases = ['GetVersion', ...EVERY_TYPE.methods.map(({ name }) => name), ''];
    expect(run(`${tree}/cases`, [])).toMatchObject({ status: 0, output: cases.join('\n') });
    const client = (SERVER, ...args) => {
      const { status, output } = run(`${tree}/direct`, args, { env: { SERVER } });
      return `${output}exit ${status}`;
    };
    expect(client('own', 'Last')).toBe('every_type_service 2.2\nLast is not supported: -2\nexit 1');
    expect(client('older', 'Last')).toBe('every_type_service 2.0\nLast needs version 2.2\nexit 1');
    expect(client('older', 'Ping')).toBe('every_type_service 2.0\nexit 0');
    expect(client('older', 'Listen')).toContain('a0 = [ { at0=3 at1=2147483647 } ]\na1 = { "on"=1 }\nb0 = { at0=3 ');
    expect(client('none', 'Ping')).toBe('every_type_service 2.x is not running\nexit 1');
    expect(client('own')).toMatch(/^usage: .* {4}Ping\nexit 1$/s);
  });

  test('the template and its compiler are those that the release uses', (context) => {
    needCheckedOut(context, 'drivers/interface', idlHomeOf(root));
    expect(read(root, 'drivers/interface/light/v1_0/BUILD.gn')).toContain(gni.split('/').slice(-3).join('/'));
    expect(read(root, gni.slice(2))).toContain(`"/${compiler}"`);
    const lexed = read(root, `${idlHomeOf(root)}/lexer/lexer.cpp`).match(/(?<=\{ *")[A-Za-z\d]+(?=", *TokenType)/g);
    expect([...IDL_KEYWORDS, ...KEYWORDS]).toEqual(expect.arrayContaining(lexed));
  });

  test("upstream's names and accounts are as listed", (context) => {
    const etc = 'base/startup/init/services/etc';
    needCheckedOut(context, 'drivers/interface', 'drivers/peripheral', etc);
    const pattern = String.raw`\bhdi\("\K\w+|ohos_shared_library\("(lib)?\K\w+(?=_driver"|_service_\d)`;
    const found = run('grep', ['-rhoP', '--include=BUILD.gn', pattern, 'interface', 'peripheral'], {
      cwd: `${root}/drivers`,
    });
    expect(UPSTREAM_NAMES).toEqual(expect.arrayContaining(found.stdout.match(/^\w{1,26}$/gm)));
    const [passwd, group] = ['passwd', 'group'].map((file) => read(root, `${etc}/${file}`));
    expect(new Set(passwd.match(/^\w+_host(?=:)/gm))).toEqual(new Set(UPSTREAM_HOSTS[release].accounts));
    const ids = (passwd + group).match(/(?<=:x:)\d+/g).map(Number);
    expect(ids.filter((id) => id >= IDS.first && id < IDS.first + IDS.count + 100)).toEqual([]);
  });
});
