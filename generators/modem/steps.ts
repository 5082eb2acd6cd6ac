import type { Step } from '../../lib/checklist.js';
import type { PortContext } from '../../lib/contribution.js';
import { DESCRIPTION } from '../../lib/tree.js';

const LOG = 'hilog -x | grep BoardModem';

/** The checklist of one modem. */
export function modemSteps(modem: { name: string; tty: string; interface: string }, { product }: PortContext): Step[] {
  const common = { stage: 'devices', file: `${product.path}/${DESCRIPTION}`, on: 'board' } as const;
  return [
    {
      ...common,
      title: `The modem \`${modem.name}\` answers`,
      edit: "check its `tty` against the modem's manual. Have the device tree or the init cfg switch the modem on",
      verify: LOG,
      expect: `\`${modem.tty}: the modem is up\`.`,
      failure:
        'With no line at all, `hilog -x | grep -i ril` says why `riladapter_host` did not load the library. `No such file` means that the modem is off, or that no Linux driver knows its USB id. `Permission denied` is SELinux, whose policy must allow `riladapter_host` to `ioctl` the tty. `does not answer` is the wrong port or baud rate.',
    },
    {
      ...common,
      title: `The modem \`${modem.name}\` carries data`,
      edit: "set its `interface`, and take `connect` and `disconnect` from the modem's manual",
      verify: `ifconfig ${modem.interface}`,
      expect: 'An address once mobile data is on, and a growing count of received packets.',
      failure: `\`${LOG}\` names a missing interface or a command that failed. An address without traffic means that the context is not joined to the interface, or that the modem is a router and expects DHCP.`,
    },
  ];
}

/** What the library leaves to the porter, for every modem alike. */
export function simStep(library: string): Step {
  return {
    stage: 'devices',
    title: "The telephony service reads the SIM's files",
    file: `${library}/ril_sim.c`,
    edit: 'add `GetSimIO` with `AT+CRSM`, and `UnlockPin` with `AT+CPIN` for SIMs that have a PIN',
    verify: 'hidumper -s 4010',
    on: 'board',
    expect: 'A SIM state of `SIM_STATE_LOADED`.',
    failure:
      'With no such service, the product lacks `core_service`, which the list `rich` has. A SIM that stays at `SIM_STATE_READY` has files that were not read.',
  };
}
