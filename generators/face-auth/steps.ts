import type { Step } from '../../lib/checklist.js';

const LOG = 'hilog -x | grep BoardFaceAuth';

/** The checklist of face authentication. `folder` has the sources, and `config` is the product's HCS. */
export function faceSteps(folder: string, config: string): Step[] {
  const common = { stage: 'devices', file: `${folder}/face_matcher.cpp`, verify: LOG, on: 'board' } as const;
  return [
    {
      ...common,
      title: 'The face authentication service starts',
      file: config,
      edit: 'check the two numbers, which must not change once faces are enrolled',
      expect: '`the service is up`.',
      failure:
        'With no line at all, `hilog -x | grep -i devhost` names the library that `face_auth_host` did not load. `no valid configuration` means that `hdf.hcs` does not include this file.',
    },
    {
      ...common,
      title: 'The face matcher registers with its own key',
      edit: 'write `Open`, `Close` and `Reconcile`. State only the security levels that the hardware has',
      expect: '`the matcher is registered`.',
      failure:
        "`the matcher did not open: -2` is `Open` as generated. If nothing calls it, the product lacks `face_auth`, which the list `rich` has. If it opens and is not registered, look for `user_auth_host`. The host's user and SELinux domain must be allowed the camera and the trusted environment.",
    },
    {
      ...common,
      title: 'An enrolled face is accepted, and no other',
      edit: 'write the other functions. Then set a PIN, enrol a face, and try it, another face and a photograph',
      expect: '`authenticate ended with 0` for the enrolled face only, and `9` after too many failures.',
      failure:
        '`did not start: -2` is a function that is not written yet. If the log has 0 and the system still refuses, `user_auth_host` did not accept the signed result, or the stated levels are too low for the request.',
    },
  ];
}
