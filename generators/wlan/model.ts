import { compileWarning } from '../../lib/adapters.js';
import type { Step } from '../../lib/checklist.js';
import type { Contribution, Host, PortContext } from '../../lib/contribution.js';
import { type KeyPath, type KeyProblem, REQUIRED } from '../../lib/errors.js';
import { enable } from '../../lib/kconfig.js';
import { snake, upper } from '../../lib/names.js';
import { DESCRIPTION } from '../../lib/tree.js';
import { OP_TABLES } from './ops.js';
import type { Wlan } from './settings.js';

type Chip = NonNullable<Wlan['hdf']>;

const HOST: Host = { mode: 'khdf', name: 'network_host', priority: 100 };
const CORE_SERVICE = 'hdfwifi';
const CORE_MATCH = 'hdf_wlan_driver';

// MAX_WIFI_COMPONENT_NAME_LEN, less the final NUL.
const LONGEST_NAME = 9;

const INCLUDES = [
  'framework/include',
  'framework/include/net',
  'framework/include/wifi',
  'framework/model/network/wifi/core',
  'framework/model/network/wifi/core/components/eapol',
  'framework/model/network/wifi/include',
  'framework/model/network/wifi/platform/include',
  'khdf/network/include',
];

/** A chip driver for HDF's WLAN model, and the model's configuration. */
export function modelDriver(device: Wlan, hdf: Chip, port: PortContext, path: KeyPath): Contribution[] {
  const { board, soc } = port;
  const chip = snake(hdf.chip ?? device.name);
  const namePath = hdf.chip === undefined ? [...path, 'name'] : [...path, 'hdf', 'chip'];
  const folder = `drivers/wlan_${chip}`;
  const module = `BOARD_WLAN_${upper(chip)}`;
  const match = `hdf_wlan_chips_${chip}`;

  const claimPin = <Pin extends { gpio: string | number }>(pin: Pin, key: KeyPath, use: string) => ({
    ...pin,
    ...port.claimPin(pin.gpio, [...path, 'hdf', ...key, 'gpio'], `the ${use} of \`${device.name}\``),
  });
  const power = hdf.power.map((pin, index) => claimPin(pin, ['power', index], 'power'));
  const reset = hdf.reset && claimPin(hdf.reset, ['reset'], 'reset');
  const pins = [...power, ...(reset ? [reset] : [])];

  const sources = ['wlan_driver.c', 'wlan_netdev.c', `wlan_${hdf.bus}.c`, 'wlan_chip.c', 'wlan_ops.c'];
  const code = { chip, module, bus: hdf.bus, tables: OP_TABLES };
  const config = { ...hdf, chip, match, power, reset, coreMatch: CORE_MATCH, host: soc.name };
  const hcs = { 'wifi/wlan_platform.hcs': 'wlan_platform.hcs', [`wifi/wlan_chip_${chip}.hcs`]: 'wlan_chip.hcs' };
  const node = { host: HOST, device: 'wlan', priority: 100 };
  const remedy = 'Use the nl80211 route, choose Linux 5.10, or take that adapter from OpenHarmony 7.0.';
  return [
    ...pins.map(({ claim }) => claim),
    ...Object.entries(hcs).map(([file, from]) => port.kernelHcs(file, `wlan/${from}`, config).hcs),
    { symbols: enable('wlan', path, 'DRIVERS_HDF_PLATFORM_GPIO') },
    port.kernelDriver(
      {
        owner: board,
        name: `wlan_${chip}`,
        symbol: `DRIVERS_HDF_${module}`,
        concern: 'wlan',
        prompt: `HDF driver for the ${chip} WLAN chip`,
        needs: ['DRIVERS_HDF_WIFI', `DRIVERS_HDF_WLAN_${upper(hdf.bus)}`],
        condition: hdf.bus === 'sdio' ? 'MMC=y' : 'USB=y',
        sources,
        includes: INCLUDES,
      },
      path,
    ),
    {
      files: ['board_wlan.h', ...sources].map((name) => board.kernelFile(`${folder}/${name}`, `wlan/${name}`, code)),
      nodes: [
        { ...node, policy: 2, moduleName: 'HDF_WIFI', serviceName: CORE_SERVICE, deviceMatchAttr: CORE_MATCH },
        // The core loads it, by the driverName in its HCS, once the chip has power.
        {
          ...node,
          policy: 0,
          preload: 2,
          moduleName: module,
          serviceName: chip,
          deviceMatchAttr: match,
          buses: [hdf.sdio ? `SDIO ${hdf.sdio.host}` : 'USB', ...(pins.length > 0 ? ['GPIO'] : [])],
        },
      ],
      claims: [
        { what: `the service ${CORE_SERVICE}`, path: [...path, 'route'] },
        { what: `the service ${chip}`, path: namePath },
      ],
      problems: [...busProblems(hdf, port, [...path, 'hdf', 'sdio']), ...nameProblems(chip, namePath)],
      warnings: [
        ...compileWarning('network', port, [...path, 'route'], remedy),
        ...(hdf.bus === 'sdio' ? compileWarning('sdio', port, [...path, 'hdf', 'bus'], remedy) : []),
      ],
      steps: steps(device.name, chip, hdf, port, `${board.path}/${folder}`),
    },
  ];
}

function busProblems({ bus, sdio }: Chip, { buses }: PortContext, path: KeyPath): KeyProblem[] {
  const native = buses.find(({ name, id, isNative }) => name === 'sdio' && id === sdio?.host && isNative);
  if (bus === 'sdio' && native) {
    const message = `SDIO ${native.id} is run by ${native.path.join('.')}, and the WLAN driver needs a host of Linux's`;
    return [{ path: [...path, 'host'], message, help: 'Give the N of an mmcN, or remove that controller.' }];
  }
  if (bus === 'usb' && sdio) return [{ path, message: 'the chip is on USB', help: 'Remove this, or set bus to sdio.' }];
  const missing = { path: [...path, 'host'], message: REQUIRED, help: 'Give the N of its mmcN.' };
  return bus === 'sdio' && !sdio ? [missing] : [];
}

function nameProblems(chip: string, path: KeyPath): KeyProblem[] {
  const message = `the model keeps ${LONGEST_NAME} characters of a chip's name, and "${chip}" has ${chip.length}`;
  return chip.length > LONGEST_NAME ? [{ path, message, help: 'Set hdf.chip to a shorter name.' }] : [];
}

function steps(name: string, chip: string, { bus }: Chip, { product }: PortContext, folder: string): Step[] {
  const sdio = " An SDIO host needs its `mmcN` alias in the device tree, and no `mmc-pwrseq` on the chip's pins.";
  return [
    {
      stage: 'devices',
      title: `The WLAN chip \`${name}\` answers on its bus`,
      file: `${product.path}/${DESCRIPTION}`,
      edit: 'check the ids, pins and delays under `hdf`. The model waits 15 seconds after boot before it uses them',
      verify: `dmesg | grep board_wlan; ls /sys/bus/${bus}/devices`,
      on: 'board',
      expect: `\`${chip}: registered\`, then \`${chip}: found\`.`,
      failure: `A chip that is not listed lacks power or its clock. One that is listed has other ids, or a Linux driver.${bus === 'sdio' ? sdio : ''}`,
    },
    {
      stage: 'devices',
      title: `The WLAN chip \`${name}\` has an interface`,
      file: `${folder}/wlan_chip.c`,
      edit: 'write each `TODO(port)`, then those in `wlan_ops.c`',
      verify: 'ifconfig -a',
      on: 'board',
      expect: "`wlan0`, with the chip's address.",
      failure: '`not written yet` in `dmesg` names the next function to write.',
    },
  ];
}
