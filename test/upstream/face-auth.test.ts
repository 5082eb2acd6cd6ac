import os from 'node:os';
import path from 'node:path';
import fs from 'fs-extra';
import { afterAll, describe, expect, test } from 'vitest';
import { INTERFACES } from '../../generators/face-auth/interfaces.js';
import { BOARD, CHECKOUT, contents, need, planOf, PRODUCT, put, read, run } from '../helpers.js';
import { bundlesOf, checkouts, findHcGen, needIdlCompiler } from './checkout.js';

const FOLDER = `${BOARD}/face_auth`;
const IDL = 'drivers/interface/face_auth';
const PLACEHOLDER = 'drivers/peripheral/face_auth';
const CORE = 'drivers/hdf_core';
const SURFACE = 'foundation/graphic/graphic_surface';
const IPC = 'foundation/communication/ipc';
const UTILS = 'commonlibrary/c_utils/base';
const DEVICE = 'devices: [{ kind: face-auth, name: face, sensorId: 65535, matcherId: 4000000000 }]';

// What the external_deps export.
const EXPORTED = [
  'base/hiviewdfx/hilog/interfaces/native/innerkits/include',
  `${UTILS}/include`,
  ...['utils', 'osal/shared', 'osal/uhdf', 'hdi', 'core', 'ipc', 'host/shared', 'host/uhdf'].map(
    (folder) => `${CORE}/interfaces/inner_api/${folder}`,
  ),
  'drivers/interface/camera/sequenceable/buffer_producer',
  `${IPC}/interfaces/innerkits/ipc_core/include`,
  ...['surface', 'common', 'utils', 'buffer_handle', 'sync_fence'].map(
    (folder) => `${SURFACE}/interfaces/inner_api/${folder}`,
  ),
];
const HCS_PARSER = ['device_resource_if', 'hcs_blob_if', 'hcs_generate_tree', 'hcs_parser', 'hcs_tree_if'];
// Upstream counts on what libc++'s headers bring in, and libstdc++'s do not.
const IMPLIED = ['atomic', 'cstdint', 'functional', 'memory', 'mutex'].map((name) => `-include${name}`);
// Traps need no runtime library.
const SANITIZE = ['-fsanitize=undefined', '-fsanitize-trap=undefined', '-fno-sanitize=vptr,function'];
const SLOW = { timeout: 600_000 };

describe.for(checkouts())('OpenHarmony $release', ({ root, release }) => {
  const hdi = INTERFACES[release];
  const files = contents(planOf(DEVICE, `release=${release}`));
  const needFolders = (context, ...folders) => {
    const absent = folders.find((folder) => !fs.existsSync(`${root}/${folder}`));
    if (absent) context.skip(`${absent} is not checked out`);
  };

  test('the libraries have the names and the guard of those that they replace, which nothing needs', (context) => {
    needFolders(context, PLACEHOLDER);
    const libraries = (gn) => gn.match(/ohos_shared_library\(".*"\)/g).sort();
    const theirs = read(root, `${PLACEHOLDER}/hdi_service/BUILD.gn`);
    expect(libraries(files[`${FOLDER}/BUILD.gn`])).toEqual(libraries(theirs));
    expect(theirs).toContain(hdi.returnGuard);
    const { name } = fs.readJsonSync(`${root}/${PLACEHOLDER}/bundle.json`).component;
    expect(JSON.parse(files[`${PRODUCT}/config.json`]).subsystems.flatMap((each) => each.components)).toContainEqual({
      component: name,
      exclude: 'true',
    });
    expect(bundlesOf(root).filter(({ component }) => component.deps?.components?.includes(name))).toEqual([]);
  });

  test("the matcher's codes and key size are the framework's", (context) => {
    needFolders(context, PLACEHOLDER, IDL);
    const theirs = [
      `${PLACEHOLDER}/hdi_service/include/face_auth_defines.h`,
      `${IDL}/${hdi.package}/FaceAuthTypes.idl`,
    ].flatMap((file) => read(root, file).match(/\w+ = \d+(?=,)/g));
    const header = files[`${FOLDER}/face_matcher.h`];
    expect(theirs).toEqual(expect.arrayContaining(header.match(/[A-Z_]+ = \d+(?=,)/g)));
    const pool = read(root, 'drivers/peripheral/user_auth/hdi_service/coauth/inc/pool.h');
    expect(header).toContain(`PUBLIC_KEY_SIZE = ${/PUBLIC_KEY_LEN (\d+)/.exec(pool)[1]};`);
  });

  describe('built for this machine', () => {
    const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'hdf-face-'));
    afterAll(() => fs.removeSync(cwd));
    const quietly = (tool, ...args) => expect(run(tool, args.flat(), { cwd })).toMatchObject({ status: 0, output: '' });
    let isBuilt = false;

    function build(context) {
      if (isBuilt) return;
      needFolders(context, IDL, CORE, SURFACE, IPC, UTILS);
      const idl = needIdlCompiler(context, root);
      const hcGen = findHcGen(root) ?? context.skip('hc-gen is neither built in the checkout nor on the PATH');
      const cxx = need(context, 'clang++');
      // Android's header, of which c_utils needs nothing here.
      put(cwd, { ...files, 'gen/linux/ashmem.h': '', 'empty.hcs': 'root { module = "empty"; }' });
      for (const folder of new Set([hdi.basePackage, hdi.package])) {
        const sources = fs.readdirSync(`${root}/${IDL}/${folder}`).filter((file) => file.endsWith('.idl'));
        const paths = sources.map((file) => `${root}/${IDL}/${folder}/${file}`);
        expect(idl(paths, `${root}/drivers/interface`, `${cwd}/gen`)).toMatchObject({ status: 0, output: '' });
      }
      quietly(hcGen, '-o', 'product', `${PRODUCT}/hdf_config/uhdf/hdf.hcs`);
      quietly(hcGen, '-o', 'empty', 'empty.hcs');

      const includes = ['gen', 'gen/face_auth', ...EXPORTED.map((folder) => `${root}/${folder}`)];
      const common = ['-c', '-ffunction-sections', ...SANITIZE, ...includes.map((folder) => `-isystem${folder}`)];
      const cpp = [...common, '-std=c++17', '-fno-rtti', ...IMPLIED, `-I${FOLDER}`];
      const ours = files[`${FOLDER}/BUILD.gn`].match(/\w+\.cpp/g).map((file) => `${FOLDER}/${file}`);
      quietly(cxx, cpp, '-Wall', '-Wextra', '-Werror', ours);

      const parser = [`-I${root}/${CORE}/framework/utils/include`];
      const own = ['framework', 'opens', 'careless'].map((name) => `${CHECKOUT}/test/face-auth/${name}.cpp`);
      quietly(cxx, cpp, parser, `-DMAJOR=${hdi.version[0]}`, own);
      const theirs = HCS_PARSER.map((name) => `${root}/${CORE}/framework/utils/src/hcs_parser/${name}.c`);
      quietly(cxx, common, parser, '-fno-sanitize=all', '-w', '-xc', theirs);
      quietly(cxx, cpp, '-w', `${root}/${UTILS}/src/refbase.cpp`);

      const service = ours.map((file) => path.basename(file, '.cpp')).filter((name) => name !== 'face_driver');
      // What is written comes first, and so wins. Unused code goes, and with it the need for the camera's libraries.
      const link = (name, ...written) =>
        quietly(
          cxx,
          ['-pthread', '-Wl,--allow-multiple-definition,--gc-sections', '-o', name],
          [...written, ...service, 'framework', 'refbase', ...HCS_PARSER].map((object) => `${object}.o`),
        );
      link('generated');
      link('opens', 'opens');
      link('careless', 'opens', 'careless');
      isBuilt = true;
    }

    function answers(context, program, env = {}) {
      build(context);
      const { status, stdout, stderr } = run(`./${program}`, ['product.hcb'], { cwd, env });
      expect(status, stderr).toBe(0);
      return stdout;
    }
    const statuses = (stdout) => [...new Set(stdout.match(/(?<=^(?!screen|info|no )\w+: ).*/gm))];
    const NOTHING = 'sensor 0 matcher 0 role 0 type 0 esl 0 key 0';

    test('as generated, it refuses every request, calls nothing back, and claims nothing', SLOW, (context) => {
      const stdout = answers(context, 'generated');
      expect(stdout).toContain('info: -2\n');
      expect(stdout).toContain(NOTHING);
      expect(stdout).toContain('enroll: -2\nauthenticate: -2\nidentify: -2\n');
      expect(statuses(stdout)).toEqual(['-2']);
      expect(stdout).not.toMatch(/result|closed|acl [^0]/);
      expect(stdout).toContain('no callback: -3\nno template: -3\n');
    });

    test("with only Open written, it describes itself from the product's HCS, and still refuses", SLOW, (context) => {
      const stdout = answers(context, 'opens');
      expect(stdout).toContain(
        `info: 0\n${hdi.allInOne ? '  acl 2\n' : ''}  sensor 65535 matcher 4000000000 role 3 type 2 esl 1 key 32\n`,
      );
      expect(statuses(stdout)).toEqual(['-2']);
      expect(stdout.match(/result|closed/g)).toEqual(['closed']);
    });

    test.for(['zero key', 'short key', 'esl', 'acl'])(
      'no request reaches a matcher with a bad %s',
      SLOW,
      (FAULT, context) => {
        const stdout = answers(context, 'careless', { FAULT });
        expect(stdout).toContain(NOTHING);
        expect(statuses(stdout)).toEqual(['-1']);
        expect(stdout).not.toMatch(/result|tip/);
      },
    );

    test('a request that starts has one result, and success needs proof', SLOW, (context) => {
      expect(answers(context, 'careless')).toContain(
        [
          ['  result 2 with 0 bytes', 'enroll: 0'],
          ['  screen 1', '  tip 4 with 0 bytes', 'authenticate: 0'],
          ['identify: -1'],
          ['  result 2 with 0 bytes', 'unlock: 0'],
          ['  result 0 with 3 bytes', 'cancel: 0', 'delete: -2'],
        ]
          .flat()
          .join('\n'),
      );
    });

    test('each library has the symbol that its loader looks up', SLOW, (context) => {
      build(context);
      const symbols = (object) => run(need(context, 'nm'), ['-g', '--defined-only', object], { cwd }).stdout;
      expect(symbols('face_driver.o')).toMatch(/ driverDesc$/m);
      expect(symbols('face_service.o')).toMatch(/ FaceAuthInterfaceImplGetInstance$/m);
    });

    test('without its HCS there is no service, and the log says so under its tag', SLOW, (context) => {
      build(context);
      const { status, stderr } = run('./generated', ['empty.hcb'], { cwd });
      expect(status).toBe(1);
      expect(stderr).toContain('BoardFaceAuth: no valid configuration');
    });
  });
});
