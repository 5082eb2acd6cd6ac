import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { WITH_DOMAIN_BASELINE } from '../../generators/hdi/releases.js';
import { UPSTREAM_HOSTS, UPSTREAM_NAMES } from '../../generators/hdi/upstream.js';
import { RELEASES } from '../../lib/releases.js';
import { filesOf, findTool, need, PRODUCT, read, run, scratch } from '../helpers.js';
import { checkouts } from './checkout.js';

// Upstream's own steps, without the wrapper that needs the build's Python packages.
const BUILD = `
import argparse, json, sys
import build_policy_api
build_policy_api.compile_sepolicy(argparse.Namespace(**json.loads(sys.argv[1])))`;

// A new host, one with only an account, one with only a domain, and one with both.
const HOSTS = ['fan_host', 'nfc_host', 'partitionslot_host', 'power_host'];
const DEVICES = [
  ...HOSTS.map((host, index) => ({ kind: 'hdi', name: `fan${index}`, host })),
  { kind: 'motion', name: 'gestures' },
];

describe.for(checkouts())('SELinux on OpenHarmony $release', { timeout: 300_000 }, ({ root, release }) => {
  const adapter = `${root}/base/security/selinux_adapter`;
  const domainCheck = `${adapter}/scripts/selinux_check/check_domain.py`;
  const needAdapter = (context) => fs.existsSync(adapter) || context.skip('selinux_adapter is not checked out');

  test("upstream's domains, services and baseline are as listed", (context) => {
    needAdapter(context);
    const types = (pattern) =>
      run('grep', ['-rhoP', String.raw`^\s*type\s+${pattern}`, `${adapter}/sepolicy`]).stdout.match(/\w+/g);
    expect(new Set(types(String.raw`\K\w+_host\b`))).toEqual(new Set(UPSTREAM_HOSTS[release].domains));
    expect(UPSTREAM_NAMES).toEqual(expect.arrayContaining(types(String.raw`hdf_\K\w{1,26}(?=_service\b)`)));
    expect(WITH_DOMAIN_BASELINE.includes(release)).toBe(fs.existsSync(domainCheck));
  });

  test("the policy of hdi and motion compiles with upstream's, and lets init start each host", (context) => {
    needAdapter(context);
    const cwd = scratch(filesOf(`devices: ${JSON.stringify(DEVICES)}`, `release=${release}`));
    // The older scripts take the folder three above the tools for the current one.
    const tools = `${cwd}/host/security/selinux`;
    for (const tool of ['checkpolicy', 'secilc', 'm4'])
      fs.ensureSymlinkSync(findTool(tool) ?? context.skip(`${tool} is not installed`), `${tools}/${tool}`);
    const python = (...args) => {
      const env = { ...process.env, PYTHONPATH: `${adapter}/scripts` };
      const { status, output } = run(need(context, 'python3'), ['-B', ...args], { cwd, env });
      expect(status, output).toBe(0);
    };
    const { feature } = RELEASES[release].policyPath;
    expect(read(adapter, 'selinux.gni')).toMatch(new RegExp(`^ +${feature} =`, 'm'));
    const folders = new RegExp(`${feature} = (.*)"`).exec(read(cwd, `${PRODUCT}/config.json`))[1].split(':');
    const ours = folders.filter((folder) => folder.startsWith(PRODUCT)).map((folder) => `${cwd}/${folder}`);
    const upstreams = folders.filter((folder) => !folder.startsWith(PRODUCT)).map((folder) => `${root}/${folder}`);
    fs.ensureDirSync(`${cwd}/out/developer`);
    const options = {
      dst_file: `${cwd}/out/policy.31`,
      tool_path: tools,
      source_root_dir: root,
      policy_dir_list: [...upstreams, ...ours].join(':'),
      debug_version: 'disable',
      updater_version: 'disable',
      components: 'default',
    };
    python('-c', BUILD, JSON.stringify(options));
    const started = read(cwd, 'out/vendor.cil').match(/(?<=^\(allow chipset_init )\w+(?= \(process \(transition)/gm);
    expect(started).toEqual(expect.arrayContaining([...HOSTS, 'motion_host']));

    if (!fs.existsSync(domainCheck)) return;
    const [user, developer] = ['policy.31', 'developer/policy.31'].map((policy) => {
      const cil = `${cwd}/out/${policy}.cil`;
      expect(
        run(`${tools}/checkpolicy`, ['-b', `${cwd}/out/${policy}`, '-M', '-C', '-S', '-O', '-o', cil]).status,
      ).toBe(0);
      return cil;
    });
    python(
      domainCheck,
      ...['--cil_file', user, '--developer_cil_file', developer],
      ...['--policy-dir-list', [`${adapter}/sepolicy`, ...ours].join(':')],
      ...['--config', 'scripts/selinux_check/config/flex/type_group.json'],
    );
  });
});
