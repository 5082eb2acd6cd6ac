import { type Contribution, type DeviceNode, gather, type Host, type Mode } from '../../lib/contribution.js';
import type { Port } from './port.js';

/** A host with what runs in it. */
export interface HostTree {
  host: Host;
  devices: [name: string, nodes: DeviceNode[]][];
}

/** Sorts nodes under their hosts and devices, hosts in the order in which they start. */
export function byHost(nodes: readonly DeviceNode[], mode: Mode): HostTree[] {
  const own = nodes.filter(({ host }) => host.mode === mode);
  const devices = new Map<string, Map<string, DeviceNode[]>>();
  for (const node of own) {
    const inHost = devices.get(node.host.name) ?? new Map<string, DeviceNode[]>();
    devices.set(node.host.name, inHost.set(node.device, [...(inHost.get(node.device) ?? []), node]));
  }
  const hosts = new Map<string, Host>();
  for (const { host } of own) if (!host.isFallback || !hosts.has(host.name)) hosts.set(host.name, host);
  return [...hosts.values()]
    .sort((a, b) => a.priority - b.priority)
    .map((host) => ({ host, devices: [...(devices.get(host.name) ?? [])] }));
}

/** The HCS trees, with the files that compile them. A small system has only the kernel's. */
export function hcsTrees(port: Port, parts: Contribution[]): Contribution {
  const { product, kernelConfig, system } = port;
  const [nodes, includes] = [gather(parts, 'nodes'), gather(parts, 'includes')];
  const tree = (mode: Mode, folder: string, deviceInfo: string) => [
    product.file(`${folder}/hdf.hcs`, 'product/hdf_config/hdf.hcs', {
      includes: [deviceInfo, ...includes.filter((include) => include.mode === mode).map(({ file }) => file)],
    }),
    product.file(`${folder}/${deviceInfo}`, 'product/hdf_config/device_info.hcs', {
      mode,
      hosts: byHost(nodes, mode),
    }),
  ];
  const published = nodes.flatMap(({ host, policy, preload, serviceName }) =>
    host.mode === 'khdf' && policy === 2 && preload !== 2 && serviceName ? [`\`${serviceName}\``] : [],
  );
  const modules = [...new Set(gather(parts, 'modules'))];
  return {
    files: [
      ...tree('khdf', kernelConfig, 'device_info/device_info.hcs'),
      ...(system === 'small'
        ? [product.kernelFile('hdf_config/BUILD.gn', 'liteos/product/hdf_config/BUILD.gn', { modules })]
        : [
            product.kernelFile('hdf_config/khdf/Makefile', 'product/hdf_config/khdf/Makefile'),
            ...tree('uhdf', 'hdf_config/uhdf', 'device_info.hcs'),
            product.file('hdf_config/uhdf/BUILD.gn', 'product/hdf_config/uhdf/BUILD.gn'),
          ]),
    ],
    steps: [
      {
        stage: 'boot',
        title: 'HDF starts in the kernel',
        file: `${product.path}/${kernelConfig}/device_info/device_info.hcs`,
        edit: 'add any kernel driver that the description does not cover',
        verify: system === 'small' ? 'ls /dev/hdf' : 'ls /sys/class/hdf',
        on: 'board',
        expect: `${['`dev_mgr`', ...published].join(', ')}.${system === 'small' ? '' : ' The device file of each is `/dev/<service>`, with no `hdf` folder.'}`,
        failure:
          'In `dmesg`, -207 is a `moduleName` that no driver in this kernel has, and -204 a driver whose Init failed, often for a `deviceMatchAttr` that matches nothing.',
      },
    ],
  };
}
