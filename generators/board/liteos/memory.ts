import type { KeyProblem } from '../../../lib/errors.js';
import { hex } from '../../../lib/names.js';
import type { Description } from '../settings.js';
import { SECTION } from './settings.js';

type LiteOs = Description['liteos'];

interface Range {
  base: number;
  size: number;
}

const ADDRESSES = 2 ** 32;
// From los_vm_zone.h: where the kernel's addresses start, and what it keeps for vmalloc.
const KERNEL_START = { secure: 0x40000000, nonSecure: 0x41000000 };
const VMALLOC = 0x8000000;

const holds = ({ base, size }: Range, address: number) => address >= base && address < base + size;

/** The whole sections that hold both halves of the GIC. It has a mapping of its own, as it is often far from the rest. */
export function gicWindow({ distributor, cpu }: NonNullable<LiteOs['gic']>): Range {
  const first = Math.floor(Math.min(distributor, cpu) / SECTION);
  const last = Math.floor(Math.max(distributor, cpu) / SECTION);
  return { base: first * SECTION, size: (last - first + 1) * SECTION };
}

function outsidePeripherals({ peripherals }: LiteOs, address: number, path: KeyProblem['path']): KeyProblem[] {
  if (!peripherals || holds(peripherals, address)) return [];
  const message = `${hex(address, 8)} is outside liteos.peripherals, and LiteOS-A maps no other registers`;
  return [{ path, message, help: 'Correct the address, or widen that range.' }];
}

/** What is wrong with the memory map. */
export function memoryProblems(liteos: LiteOs): KeyProblem[] {
  const { memory, peripherals, gic, console } = liteos;
  const problems = console ? outsidePeripherals(liteos, console.base, ['liteos', 'console', 'base']) : [];
  for (const [key, range] of Object.entries({ memory, peripherals })) {
    if (!range || range.base + range.size <= ADDRESSES) continue;
    problems.push({ path: ['liteos', key, 'size'], message: 'this range ends above 4 GiB', help: 'Make it smaller.' });
  }
  if (memory && peripherals && (holds(memory, peripherals.base) || holds(peripherals, memory.base))) {
    const help = 'Correct one of the two.';
    problems.push({ path: ['liteos', 'peripherals', 'size'], message: 'this range overlaps liteos.memory', help });
  }
  if (gic && gic.distributor === gic.cpu) {
    const help = 'Give the second `reg` of the GIC in the device tree.';
    problems.push({ path: ['liteos', 'gic', 'cpu'], message: 'this is the address of the distributor', help });
  }
  if (gic && console && console.irq >= gic.interrupts) {
    const help = 'Correct it, or liteos.gic.interrupts.';
    problems.push({ path: ['liteos', 'console', 'irq'], message: `the GIC has ${gic.interrupts} interrupts`, help });
  }
  return [...problems, ...overflow(liteos)];
}

function overflow({ memory, peripherals, gic, nonSecure }: LiteOs): KeyProblem[] {
  const needed = 2 * (memory?.size ?? 0) + 3 * (peripherals?.size ?? 0) + (gic ? gicWindow(gic).size : 0);
  const room = ADDRESSES - KERNEL_START[nonSecure ? 'nonSecure' : 'secure'] - VMALLOC - SECTION;
  if (needed <= room) return [];
  return [
    {
      path: [
        'liteos',
        peripherals ? 'peripherals' : memory ? 'memory' : 'gic',
        ...((peripherals ?? memory) ? ['size'] : []),
      ],
      message: `LiteOS-A maps the RAM twice and the peripherals three times, which takes ${needed / SECTION} MiB of addresses, and it has ${room / SECTION}`,
      help: 'Give it less RAM, or a narrower range of peripherals.',
    },
  ];
}
