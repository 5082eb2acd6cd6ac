import { atLeast } from './releases.js';

/** A SoC, as a description names it. */
export interface Soc {
  vendor: string;
  name: string;
}

/** How one family of SoCs names its GPIO lines. */
interface Spelling {
  vendors: string[];
  /** For SoCs that differ from the rest of their vendor's. */
  socs?: RegExp;
  example: string;
  pattern: RegExp;
  /** Takes the groups of `pattern`. */
  toNumber: (parts: string[]) => number;
  toName: (line: number) => string;
  /** Linux's number for the first line, where that is not 0. */
  base?: (kernel: string) => number;
}

const letterIndex = (letter = 'A') => letter.charCodeAt(0) - 65;
const letterAt = (index: number) => String.fromCharCode(65 + Math.floor(index));

const lettered = (width: number): Omit<Spelling, 'vendors' | 'example'> => ({
  pattern: /^P([A-Y])(\d{1,2})$/,
  toNumber: ([bank, line]) => (Number(line) < width ? letterIndex(bank) * width + Number(line) : NaN),
  toName: (line) => `P${letterAt(line / width)}${line % width}`,
});

// Linux numbers the banks without a gap, so a short first one shifts all the others.
const rockchip = (firstBank: number): Spelling => ({
  vendors: ['rockchip'],
  example: 'GPIO1_C4',
  pattern: /^GPIO(\d)_([A-D])([0-7])$/,
  toNumber([bank, group, line]) {
    const place = Number(bank) * 32 + letterIndex(group) * 8 + Number(line);
    return place < firstBank ? place : place < 32 ? NaN : place - 32 + firstBank;
  },
  toName(line) {
    const place = line < firstBank ? line : line + 32 - firstBank;
    return `GPIO${Math.floor(place / 32)}_${letterAt((place % 32) / 8)}${place % 8}`;
  },
});

const SPELLINGS: Spelling[] = [
  { socs: /^rk3288/, ...rockchip(24) },
  rockchip(32),
  { vendors: ['allwinner', 'sunxi'], example: 'PH4', ...lettered(32) },
  {
    vendors: ['nxp', 'freescale', 'fsl'],
    example: 'GPIO1_IO09',
    pattern: /^GPIO([1-9])_IO([0-2]?\d|3[01])$/,
    toNumber: ([bank, line]) => (Number(bank) - 1) * 32 + Number(line),
    toName: (line) => `GPIO${Math.floor(line / 32) + 1}_IO${String(line % 32).padStart(2, '0')}`,
  },
  { vendors: ['st', 'stm', 'stmicroelectronics'], example: 'PA13', ...lettered(16) },
  {
    vendors: ['qemu'],
    example: 'PL061_2',
    pattern: /^PL061_([0-7])$/,
    toNumber: ([line]) => Number(line),
    toName: (line) => `PL061_${line}`,
    // Linux chooses the numbers: down from 512 at first, and up from 512 since 6.2.
    base: (kernel) => (atLeast(kernel, '6.2') ? 512 : 504),
  },
];

const spellingOf = ({ vendor, name }: Soc) =>
  SPELLINGS.find(({ vendors, socs }) => vendors.includes(vendor) && (socs?.test(name) ?? true));

const baseOf = (soc: Soc, kernel?: string) => (kernel ? spellingOf(soc)?.base?.(kernel) : 0) ?? 0;

/** The number of a pin, or undefined if the SoC has no such name. `kernel` is the version of Linux. */
export function pinNumber(soc: Soc, pin: string | number, kernel?: string): number | undefined {
  if (typeof pin === 'number') return pin;
  const spelling = spellingOf(soc);
  const match = spelling?.pattern.exec(pin.toUpperCase());
  const line = match ? spelling?.toNumber(match.slice(1)) : undefined;
  return line === undefined || Number.isNaN(line) ? undefined : line + baseOf(soc, kernel);
}

/** The name of a line in the SoC's manual, where it has one. */
export function pinName(soc: Soc, line: number, kernel?: string): string | undefined {
  const name = spellingOf(soc)?.toName(line - baseOf(soc, kernel));
  return name !== undefined && pinNumber(soc, name, kernel) === line ? name : undefined;
}

/** The remedy for a pin that `pinNumber` did not understand. */
export function pinHelp(soc: Soc): string {
  const spelling = spellingOf(soc);
  if (spelling) return `Use a name such as ${spelling.example}, or the line's Linux number.`;
  const known = [...new Set(SPELLINGS.map(({ vendors }) => vendors[0]))].join(', ');
  return `Use the line's Linux number. Pin names are understood when soc.vendor is one of: ${known}.`;
}
