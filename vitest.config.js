import { defineConfig } from 'vitest/config';

const timeouts = { testTimeout: 120_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    // The default leaves one core free, which doubles the time on a machine with two.
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/*.test.ts', 'test/{check,devicetree,handwritten,hcs}/*.test.ts'],
          ...timeouts,
        },
      },
      { test: { name: 'upstream', include: ['test/upstream/*.test.ts'], ...timeouts } },
    ],
  },
});
