import type { Bus, Contribution } from '../../../lib/contribution.js';
import { enable } from '../../../lib/kconfig.js';
import { busLabel, managerNode, PLATFORM_BUSES, PLATFORM_HOST, platformSymbol } from '../../../lib/platform.js';
import type { Port } from '../port.js';

/** The buses that the SoC's own HDF drivers run. The port gives each its core and its manager. */
export function socBuses(port: Port): Contribution[] {
  const own = port.buses.filter(({ isNative }) => !isNative);
  const names = [...new Set(own.map(({ name }) => name))];
  return names.map((name) =>
    declare(
      port,
      name,
      own.filter((bus) => bus.name === name),
    ),
  );
}

function declare({ soc, product }: Port, name: Bus['name'], controllers: Bus[]): Contribution {
  const labels = controllers.map(({ id }) => busLabel(name, name === 'gpio' ? undefined : id));
  const { mode, priority } = PLATFORM_BUSES[name];
  const nodes = mode === 'unified' ? [managerNode(name)] : [];
  return {
    nodes,
    symbols: enable('buses', ['buses', name], platformSymbol(name)),
    resources: labels.map((label) => ({ name: label, use: "The SoC's own driver" })),
    steps: [
      {
        stage: 'buses',
        title: `The SoC's driver runs ${labels.join(', ')}`,
        file: `${soc.path}/liteos_a/BUILD.gn`,
        edit: `add the driver, and give it nodes in \`${PLATFORM_HOST.name}\` of \`${product.path}/hdf_config/device_info/device_info.hcs\`${nodes.length > 0 ? `, with a priority above ${priority}` : ''}. If the SoC has none, a device of kind \`controller\` starts one`,
        verify: 'dmesg',
        on: 'board',
        expect: "The driver's lines, and no error from `platform_host`.",
        failure: 'Until the driver is there, every driver that uses the bus fails its Init.',
      },
    ],
  };
}
