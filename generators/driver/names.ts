import { KEYWORDS, words } from '../../lib/keywords.js';
import { pascal, snake, upper } from '../../lib/names.js';
import type { Driver } from './settings.js';

/** What a driver's files and C names start with. The prefix keeps them apart from upstream's and other kinds'. */
export function namesOf(device: string) {
  const stem = `misc_${snake(device)}`;
  return { stem, prefix: pascal(stem), macro: upper(stem) };
}

/** The name under which a driver is published. */
export function serviceOf({ name, service }: Driver): string {
  return service ?? `${snake(name)}_service`;
}

/** `set-speed`, `set_speed` or `setSpeed` as a member, as part of a function's name, and as part of a constant's. */
export function spell(name: string) {
  const parts = snake(name.replace(/([a-z\d])([A-Z])/g, '$1_$2')).toLowerCase();
  const title = pascal(parts);
  return { name, member: title.replace(/^./, (letter) => letter.toLowerCase()), title, constant: upper(parts) };
}

// A name in C has no "_", so only such words are listed. Programs in C++ include the messages too.
const RESERVED: Record<string, string[]> = {
  'a keyword of C or C++': KEYWORDS,
  'a macro of a kernel, a C library or a compiler': words(`
    alloca asmlinkage complex creat64 current errno fallthrough fgetpos64 flock64 freopen64 fseeko64 fsetpos64
    fstatat64 fstatfs64 fstatvfs64 ftello64 hashdist jiffies linux lockf64 lstat64 mkostemp64 mkostemps64 mkstemp64
    mkstemps64 mmap64 noinline noinstr noreturn notrace openat64 osWaitForever panic printk stat64 statfs64
    statvfs64 stderr stdin stdout tmpfile64 unix vmemmap`),
};

/** Why a member of a struct cannot have this name, if it cannot. */
export function reservation(member: string): string | undefined {
  return Object.keys(RESERVED).find((reason) => RESERVED[reason]?.includes(member));
}
