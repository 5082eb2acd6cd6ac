import path from 'node:path';
import type { Arch } from '../../../lib/contribution.js';
import { asName, type Fact, rowFor, stated, unknown } from '../../../lib/devicetree/facts.js';
import { CORES, CPU_SIGNS, CPUS, FAMILY_NAMES, NO_NEON, VENDORS } from '../../../lib/devicetree/families.js';
import type { DeviceTree, DtNode } from '../../../lib/devicetree/tree.js';
import { InputError } from '../../../lib/errors.js';
import { commonest } from '../../../lib/lists.js';
import type { Soc } from '../../../lib/pins.js';

/** What a board is. */
export interface Identity {
  soc: Soc;
  facts: Fact[];
  nodes: DtNode[];
}

const prefixOf = (compatible: string) => (compatible.includes(',') ? compatible.replace(/,.*/s, '') : undefined);

function named(compatible: string): Soc {
  const prefix = prefixOf(compatible) ?? 'unknown';
  const folder = (text: string) => asName(text, { isFolder: true });
  return {
    vendor: folder(VENDORS[prefix]?.name ?? prefix),
    name: folder(compatible.slice(compatible.indexOf(',') + 1)),
  };
}

/** The names, the CPU and the blob. Throws if it is no board, or one whose CPU cannot run the system. */
export function identify(tree: DeviceTree, file: string): Identity {
  const { root } = tree;
  if (root.children.some((each) => each.child('__overlay__'))) {
    const help = "Apply it to its board's .dtb with fdtoverlay, and import the result.";
    throw new InputError({ file, message: 'this is an overlay, and describes no whole board', help });
  }
  const [board, ...rest] = root.compatible;
  if (!board)
    throw new InputError({
      file,
      message: 'its root has no compatible, and so names no board',
      help: "Import a whole board's tree.",
    });
  const chip = rest.findLast((each) => !FAMILY_NAMES.test(each)) ?? rest[0] ?? board;
  const soc = named(chip);
  const prefixes = tree.enabled.flatMap(({ compatible: [first = ''] }) => prefixOf(first) ?? []);
  const isSure = chip !== board && prefixes.filter((each) => each === prefixOf(chip)).length > 1;
  const question = isSure
    ? undefined
    : `The root names no SoC for certain: check \`soc\`, which is taken from \`${chip}\`.`;
  const pair = (key: string, { vendor, name }: Soc, compatible: string): Fact[] =>
    Object.entries({ vendor, name }).map(([part, value]) =>
      stated(`${key}.${part}`, value, root, `compatible ${compatible}`),
    );
  const cpus = tree.enabled.filter(
    (node) => node.parent?.name === 'cpus' && (node.stem === 'cpu' || node.string('device_type') === 'cpu'),
  );
  const { arch, facts } = cpuOf(tree, cpus, file);
  const folder = prefixOf(chip) ?? commonest(prefixes) ?? '';
  return {
    soc,
    nodes: [root, ...cpus],
    facts: [
      ...pair('product', named(board), board),
      ...pair('board', named(board), board),
      ...pair('soc', soc, chip).map((fact) => ({ ...fact, question })),
      ...facts,
      blobOf(file, arch, VENDORS[folder]?.folder ?? folder),
    ],
  };
}

/** The architecture's folder that a file is in, and its path from that folder's `boot/dts`. */
function placeInKernel(file: string): [arch: string, name: string] | [] {
  const [, arch, name] = /\/arch\/(\w+)\/boot\/dts\/(.+)$/.exec(path.resolve(file).split(path.sep).join('/')) ?? [];
  return arch && name ? [arch, name] : [];
}

function verdictOn(node: DtNode) {
  const isa = node.string('riscv,isa');
  if (isa?.startsWith('rv32')) return { cannot: 'is a 32-bit RISC-V, and OpenHarmony needs 64 bits' };
  if (isa && !node.string('mmu-type')?.startsWith('riscv,sv'))
    return { cannot: 'has no MMU, which Linux needs for OpenHarmony' };
  return rowFor(CPUS, node)?.[1];
}

function cpuOf(tree: DeviceTree, cpus: DtNode[], file: string): { arch: Arch; facts: Fact[] } {
  const judged = [
    cpus.map((node) => [node, verdictOn(node)] as const),
    tree.nodes.map((node) => [node, rowFor(CPU_SIGNS, node)?.[1]] as const),
  ]
    .map((all) => all.filter(([, verdict]) => verdict !== undefined))
    .find((all) => all.length > 0);
  // A SoC may have a small core beside those that run Linux.
  const [node, verdict] = judged?.find(([, each]) => typeof each === 'string') ?? judged?.[0] ?? [];
  if (node && typeof verdict === 'object') {
    const sign = node.compatible.find((each) => CPU_SIGNS.some(([pattern]) => pattern.test(each)));
    const subject = sign ? `the CPU of a tree with ${sign}` : (node.compatible[0] ?? node.path);
    const message = `the board cannot run the system: ${subject} ${verdict.cannot}`;
    throw new InputError({ file, message, help: 'A standard system needs ARMv7-A, ARMv8-A or RV64 with an MMU.' });
  }
  const [folder] = placeInKernel(file);
  if (!node || typeof verdict !== 'string') {
    const arch =
      folder === 'riscv' ? 'riscv64' : folder === 'arm' || tree.root.cell('#address-cells') === 1 ? 'arm' : 'arm64';
    const question = `The tree names no CPU that is known: check that it runs \`${arch}\`, and set \`cpu.arch\`.`;
    return { arch, facts: [{ key: 'cpu.arch', value: arch, from: 'assumed', question }] };
  }
  // A 64-bit core has a tree under arch/arm to run a 32-bit kernel.
  const arch = verdict === 'arm64' && folder === 'arm' ? 'arm' : verdict;
  const lacksNeon = [tree.root, ...cpus].some((each) => each.is(NO_NEON));
  const question = lacksNeon
    ? 'This CPU has no NEON, which the build assumes: build with `--gn-args arm_use_neon=false`, and expect to port components that need it.'
    : undefined;
  const [core] = CORES.flatMap((name) =>
    cpus
      .filter(({ compatible }) => compatible.includes(`arm,${name}`))
      .map((cpu) => stated('cpu.core', name, cpu, 'compatible')),
  );
  const untuned = {
    key: 'cpu.core',
    omitted: cpus.includes(node)
      ? `the compiler is not known to take ${node.compatible[0] ?? ''}`
      : 'the tree names no core',
  };
  return { arch, facts: [{ ...stated('cpu.arch', arch, node, 'compatible'), question }, core ?? untuned] };
}

function blobOf(file: string, arch: Arch, vendor: string): Fact {
  const key = 'kernel.dtb';
  const [, known] = placeInKernel(file);
  const name = (known ?? path.basename(file)).replace(/\.dt[sb]$/i, '.dtb');
  if (!/^(\w[\w.+-]*\/)*\w[\w.+-]*\.dtb$/.test(name))
    return unknown(
      key,
      'the input is not named as a blob is',
      "Name it, unless the boot loader's own device tree is to be used.",
    );
  const value = known !== undefined || arch === 'arm' || !/^\w[\w-]*$/.test(vendor) ? name : `${vendor}/${name}`;
  // Linux 6.5 moved arm's trees into folders.
  const isSure = known !== undefined && arch !== 'arm';
  const question = isSure
    ? undefined
    : `Check that \`${key}\`, \`${value}\`, is its path from \`boot/dts\` in the kernel that the port builds.`;
  return { key, value, from: "the file's name", question };
}
