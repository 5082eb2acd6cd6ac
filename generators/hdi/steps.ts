import type { Step } from '../../lib/checklist.js';
import type { PortContext } from '../../lib/contribution.js';
import { snake } from '../../lib/names.js';
import { hostOf, methodsOf } from './model.js';
import type { Service } from './settings.js';

/** The checklist of one service, whose files are in `folder`. */
export function serviceSteps(service: Service, folder: string, { product }: PortContext): Step[] {
  const stem = snake(service.name);
  return [
    {
      stage: 'devices',
      title: `The service \`${stem}_service\` does its work`,
      file: `${folder}/service/${stem}_service.cpp`,
      edit: 'write each method that is marked `TODO(port)`',
      verify: `${stem}_client ${methodsOf(service)[0]?.name ?? ''}`,
      on: 'board',
      expect: `\`${stem}_service ${service.version}\`, then the method's outputs.`,
      failure: `\`not supported\` is a method that is still to be written. With \`is not running\`, look for \`${hostOf(service)}\` in \`ps -A\`: without it, its SELinux domain is missing. With it, \`hilog -x | grep -i ${stem}\` names a library that did not load.`,
    },
    {
      stage: 'devices',
      title: `The unit test of \`${stem}_service\` builds`,
      file: `${folder}/test/${stem}_test.cpp`,
      edit: 'make each case expect what its method now does',
      verify: `./build.sh --product-name ${product.name} --build-target ${stem}_test`,
      on: 'host',
      expect: `\`${stem}_test\` under the build's \`tests/unittest\`. Send it to the board with \`hdc file send\`, and run it there.`,
      failure: 'An unknown target means that the product lacks the test framework, or `googletest`.',
    },
  ];
}

/** Checking the numbers under which new hosts run. */
export function accountStep(ids: ReadonlyMap<string, number>, { product }: PortContext): Step {
  const etc = 'base/startup/init/services/etc';
  return {
    stage: 'prepare',
    title: 'Each new host has an account',
    file: `${product.path}/hdf_config/uhdf/device_info.hcs`,
    edit: "change a host's `uid` and `gid` only if your tree uses its number already",
    verify: `grep -E ':(${[...ids.values()].join('|')}):' ${etc}/passwd ${etc}/group`,
    on: 'host',
    expect: 'No line with the name of another account. init takes a number, so a host needs no line in these files.',
    failure: "Two services with one number can read each other's files.",
  };
}

/** Completing the policy in `folder`. */
export function policyStep(folder: string): Step {
  return {
    stage: 'devices',
    title: 'SELinux lets the HDI services run',
    file: `${folder}/vendor/hdi.te`,
    edit: 'allow each host its device files, and each client its service. Skip this if `product.selinux` is off',
    verify: "dmesg | grep 'avc:.*_host'; hilog -x | grep 'avc:.*hdf_devmgr_class'",
    on: 'board',
    expect:
      'No denial that names one of these hosts or services, but the normal two: a `search` of `/data`, and a read of `persist_param`.',
    failure: 'Each denial gives the source, target, class and permission of an `allow` rule that is missing.',
  };
}
