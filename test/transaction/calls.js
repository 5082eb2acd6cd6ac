const WRITES = 'chmod close copyFile fsync link lutimes mkdir open rename rmdir unlink utimes writeFile'.split(' ');

/**
 * Passes each call of `fs` that writes to `handle`, with its number from 0, its name, and functions that make it in full or in
 * part. Returns the function that ends this.
 */
export function intercept(fs, handle) {
  const originals = Object.fromEntries([...WRITES, 'readFile'].map((name) => [`${name}Sync`, fs[`${name}Sync`]]));
  let count = 0;
  let isInside = false;
  for (const [name, real] of Object.entries(originals)) {
    fs[name] = (...args) => {
      // Node's own functions call each other.
      if (isInside) return real(...args);
      const [first, second, ...rest] = args;
      const half = () => {
        if (name === 'writeFileSync') real(first, second.slice(0, second.length / 2), ...rest);
        if (name === 'copyFileSync') originals.writeFileSync(second, '');
        if (name === 'closeSync') real(first);
      };
      isInside = true;
      try {
        if (name === 'readFileSync') return real(...args);
        return handle({ index: count++, name, args, whole: () => real(...args), half });
      } finally {
        isInside = false;
      }
    };
  }
  return () => Object.assign(fs, originals);
}
