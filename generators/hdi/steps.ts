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
      failure: `\`not supported\` is a method that is still to be written. With \`is not running\`, look for \`${hostOf(service)}\` in \`ps -A\`: without it, its account or SELinux domain is missing. With it, \`hilog -x | grep -i ${stem}\` names a library that did not load.`,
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

const ETC = 'base/startup/init/services/etc';

/** Adding the accounts in `folder` to the system's. */
export function accountStep(folder: string, hosts: string[]): Step {
  return {
    stage: 'prepare',
    title: 'Each new host has an account',
    file: `${folder}/passwd`,
    edit: `append its lines to \`${ETC}/passwd\`, and those of \`group\` beside it to \`${ETC}/group\`. Change a number that is taken there`,
    verify: `grep -cE '^(${hosts.join('|')}):' ${ETC}/passwd ${ETC}/group`,
    on: 'host',
    expect: `\`${hosts.length}\` for both files.`,
    failure: 'init runs a host as the user and group of its name, and cannot start it without them.',
  };
}

/** Adding the policy in `folder` to the system's. */
export function policyStep(folder: string, { product }: PortContext): Step {
  return {
    stage: 'devices',
    title: 'SELinux lets the HDI services run',
    file: `${folder}/vendor/hdi.te`,
    edit: `allow each host its device files, and each client its service. Then copy \`${folder}\` to \`base/security/selinux_adapter/sepolicy/ohos_policy/drivers/${product.name}\`. Skip this if \`product.selinux\` is off`,
    verify: "dmesg | grep 'avc:.*_host'; hilog -x | grep 'avc:.*hdf_devmgr_class'",
    on: 'board',
    expect: 'No denial that names one of these hosts or services.',
    failure: 'Each denial gives the source, target, class and permission of an `allow` rule that is missing.',
  };
}
