import fs from 'fs-extra';

const WRITES = 'chmod close copyFile fsync link lutimes mkdir open rename rmdir unlink utimes writeFile'.split(' ');

/**
 * Passes each call that writes to `handle`, with its number from 0, its name, and functions that make it in full or in
 * part. Returns the function that ends this.
 */
export function intercept(handle) {
  const originals = Object.fromEntries(WRITES.map((name) => [`${name}Sync`, fs[`${name}Sync`]]));
  let count = 0;
  for (const [name, real] of Object.entries(originals)) {
    fs[name] = (...args) => {
      const [first, second, ...rest] = args;
      const half = () => {
        if (name === 'writeFileSync') real(first, second.slice(0, second.length / 2), ...rest);
        if (name === 'copyFileSync') originals.writeFileSync(second, '');
        if (name === 'closeSync') real(first);
      };
      return handle({ index: count++, name, args, whole: () => real(...args), half });
    };
  }
  return () => Object.assign(fs, originals);
}
