import { CHECKLIST, STAGES } from '../../lib/checklist.js';
import { type Contribution, type DeviceNode, gather } from '../../lib/contribution.js';
import type { PlannedFile } from '../../lib/folder.js';
import type { Instruction } from '../../lib/graft/regraft.js';
import { DESCRIPTION } from '../../lib/tree.js';
import { byHost } from './hcs.js';
import type { Port } from './port.js';

/** The first steps of every port. */
export function firstSteps({ product, description, kernelConfig }: Port): Contribution {
  return {
    steps: [
      {
        stage: 'build',
        title: 'The port has no mistake that shows without a build',
        file: `${product.path}/${kernelConfig}/device_info/device_info.hcs`,
        edit: 'mend what is reported, here or in any other file, after each hand edit',
        verify: `hdf check ${product.path}`,
        on: 'host',
        expect: '`0 errors, 0 warnings`.',
        failure: 'Each finding says what would fail, and the remedy.',
      },
      {
        stage: 'build',
        title: 'The build accepts the product',
        file: `${product.path}/${DESCRIPTION}`,
        edit: 'choose the components under `product`',
        verify: `./build.sh --product-name ${product.name} --build-only-gn`,
        on: 'host',
        expect: '`build success`. A remark that `device_company` has no effect is harmless.',
        failure: `\`find component X failed\` means that the checkout lacks X's repository, or is not OpenHarmony ${description.release}.`,
      },
    ],
  };
}

/** `PORTING.md`, from everything else in the port. `instructions` are what could not be done in a hand-written one. */
export function checklist(port: Port, all: Contribution[], instructions: Instruction[] = []): PlannedFile {
  // Devices that share a driver each bring its step.
  const steps = [...new Map(gather(all, 'steps').map((step) => [step.title, step])).values()];
  const stages = Object.entries(STAGES)
    .map(([stage, heading]) => ({ heading, steps: steps.filter((step) => step.stage === stage) }))
    .filter((stage) => stage.steps.length > 0);
  return port.product.file(CHECKLIST, 'product/PORTING.md', {
    port,
    stages,
    instructions,
    resources: gather(all, 'resources'),
    ...diagram(gather(all, 'nodes')),
  });
}

// Mermaid reserves some words, so names appear only in quoted labels and the ids are numbered.
function diagram(nodes: DeviceNode[]) {
  const buses = [...new Set(nodes.flatMap((node) => node.buses ?? []))];
  const places = new Map(nodes.map((node, index) => [node, index]));
  const id = (node: DeviceNode) => `d${places.get(node) ?? 0}`;
  const hosts = (['khdf', 'uhdf'] as const).flatMap((mode) => byHost(nodes, mode));
  return {
    hosts: hosts.map(({ host, devices }) => ({
      label: `${host.name} (${host.mode === 'khdf' ? 'kernel' : 'user mode'})`,
      drivers: devices
        .flatMap(([, own]) => own)
        .map((node) => ({ id: id(node), label: node.serviceName ?? node.moduleName })),
    })),
    buses,
    links: nodes.flatMap((node) => (node.buses ?? []).map((bus) => [id(node), `b${buses.indexOf(bus)}`])),
  };
}
