import type { Contribution, DeviceNode, Host } from '../../lib/contribution.js';
import type { Port } from './port.js';
import { hasChipsetComponent } from './product.js';

const userHost = (name: string, priority: number, attributes?: Host['attributes']): Host => ({
  mode: 'uhdf',
  name,
  priority,
  attributes,
});

const power = userHost('power_host', 50, { gid: ['power_host', 'system', 'log'], caps: ['BLOCK_SUSPEND'] });
const composer = userHost('composer_host', 40, {
  gid: ['composer_host', 'graphics'],
  caps: ['SYS_NICE'],
  processPriority: -8,
  threadPriority: 1,
});

const service = (host: Host, device: string): DeviceNode => ({
  host,
  device,
  policy: 2,
  priority: 100,
  moduleName: `lib${device}_driver.z.so`,
  serviceName: `${device}_interface_service`,
});

const displayService = (host: Host, device: string): DeviceNode => ({
  ...service(host, device),
  moduleName: `lib${device}_driver_1.0.z.so`,
  serviceName: `${device}_service`,
});

const DISPLAY = 'drivers_peripheral_display';
const USB = 'drivers_peripheral_usb';

// By the component that builds them. The system's own services wait for them.
const SERVICES: Record<string, DeviceNode[]> = {
  [DISPLAY]: [
    displayService(composer, 'display_composer'),
    displayService(userHost('allocator_host', 40), 'allocator'),
  ],
  drivers_peripheral_power: [service(power, 'power')],
  drivers_peripheral_battery: [service(power, 'battery')],
  drivers_peripheral_thermal: [service(power, 'thermal')],
  drivers_peripheral_user_auth: [service(userHost('user_auth_host', 50), 'user_auth')],
  drivers_peripheral_pin_auth: [service(userHost('pin_auth_host', 50), 'pin_auth')],
};

/** Upstream's user-mode drivers that every board runs, as far as the product has them. */
export function systemHosts(port: Port): Contribution[] {
  const usb = hasChipsetComponent(port, USB) ? usbHost(port) : {};
  const nodes = [
    ...Object.entries(SERVICES).flatMap(([name, own]) => (hasChipsetComponent(port, name) ? own : [])),
    ...(usb.nodes ?? []),
  ];
  if (nodes.length === 0) return [];
  const hosts: Contribution = {
    ...usb,
    nodes,
    steps: [
      {
        stage: 'system',
        title: 'The user-mode hosts run',
        file: `${port.product.path}/hdf_config/uhdf/device_info.hcs`,
        edit: 'add a host for each further upstream service that the product needs',
        verify: 'ps -A | grep _host',
        on: 'board',
        expect: `A process for each of ${[...new Set(nodes.map(({ host }) => `\`${host.name}\``))].join(', ')}.`,
        failure:
          'A host runs in the SELinux domain of its own name, and as that user unless it has a `uid`, so both must exist. `hilog -x | grep -i devhost` names a library that did not load.',
      },
    ],
  };
  return hasChipsetComponent(port, DISPLAY) ? [hosts, display(port)] : [hosts];
}

// Applications reach USB devices through it, and the settings change the gadget's functions.
function usbHost({ product, release }: Port): Contribution {
  const host = userHost('usb_host', 50, { caps: ['DAC_OVERRIDE'] });
  const match = 'usb_config';
  const file = `${match}.hcs`;
  const drivers = ['usb', ...(release.hasSplitUsbService ? ['usb_device', 'usb_port'] : [])];
  const hotPlug = { priority: 70, moduleName: 'libusb_pnp_manager.z.so', serviceName: 'usb_pnp_manager' };
  return {
    nodes: [
      { ...service(host, 'usb_pnp'), ...hotPlug },
      ...drivers.map((name) => ({ ...service(host, name), deviceMatchAttr: match })),
    ],
    files: [product.file(`hdf_config/uhdf/${file}`, `product/hdf_config/uhdf/${file}`, { match })],
    includes: [{ mode: 'uhdf', file }],
  };
}

function display({ soc }: Port): Contribution {
  // Without this feature the services expect a commercial product's extensions.
  const features = { [`${DISPLAY}_community`]: true };
  return {
    components: [{ subsystem: 'hdf', name: DISPLAY, features }],
    steps: [
      {
        stage: 'system',
        title: 'The display shows the boot animation',
        file: `${soc.path}/BUILD.gn`,
        edit: "add the SoC's `libdisplay_composer_vdi_impl.z.so` and `libdisplay_buffer_vdi_impl.z.so`, and its GPU libraries. For a DRM device, start from the two `vdi_base` folders in `drivers/peripheral/display`",
        verify: 'cat /sys/class/drm/card*-*/status',
        on: 'board',
        expect: '`connected` for the panel, and the animation on it.',
        failure:
          "With no connector, the SoC's DRM driver or the panel's is not built in, or not in the device tree. With one, `hilog -x | grep -i vdi` names a library that did not load.",
      },
    ],
  };
}
