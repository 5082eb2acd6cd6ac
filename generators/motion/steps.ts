import type { Step } from '../../lib/checklist.js';
import type { Gesture } from './gestures.js';

const LOG = 'hilog -x | grep board_motion';

/** The checklist: the service first, then each detector. `library` is the library's folder. */
export function motionSteps(gestures: Gesture[], library: string, product: string): Step[] {
  const common = { stage: 'devices', on: 'board' } as const;
  return [
    {
      ...common,
      title: 'The motion service loads its library',
      file: `${product}/hdf_config/uhdf/device_info.hcs`,
      edit: 'give `motion_host` a `gid` list with the groups of the device files that the detectors open',
      verify: LOG,
      expect: `\`ready with ${gestures.length} gesture(s)\`.`,
      failure:
        'With no line at all, `hilog -x | grep -i -e motion -e load_vdi` says why `motion_host` did not load `libhdi_motion_impl.z.so`.',
    },
    ...gestures.map(({ name, type, source }) => ({
      ...common,
      title: `The gesture \`${name}\` is detected`,
      file: `${library}/${source}`,
      edit: 'write `Start` and `Stop`, and call `Report` for each gesture',
      verify: `${LOG} | grep ' ${name}:'`,
      expect: `\`${name}: enabled\` once a client has called \`EnableMotion(${type})\`, and an event in its callback for each gesture.`,
      failure:
        '`cannot start: -2` is a detector that is not written yet. If the detector cannot open its sensor, check the groups of `motion_host`, and `dmesg | grep avc` for what SELinux denied.',
    })),
  ];
}

/** Completing the policy in `folder`. */
export function policyStep(folder: string): Step {
  return {
    stage: 'devices',
    title: 'SELinux lets the motion service run',
    file: `${folder}/vendor/motion.te`,
    edit: 'allow the host its device files, and each client the service. Skip this if `product.selinux` is off',
    verify: "ps -A | grep motion_host; dmesg | grep 'avc:.*motion_host'",
    on: 'board',
    expect: 'The process, and no denial but the normal two: a `search` of `/data`, and a read of `persist_param`.',
    failure:
      "A denied `transition` means that this policy is not in the image: `config.json` must name its folder. Upstream's lets nothing start the host.",
  };
}
