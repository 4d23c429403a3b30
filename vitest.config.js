import { defineConfig } from 'vitest/config';

const timeouts = { testTimeout: 120_000, hookTimeout: 180_000 };

// A broker starts only when a test of test/kafka/ is among those run.
export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...timeouts,
          name: 'unit',
          include: ['test/**/*.test.{ts,js}'],
          exclude: ['test/kafka/**', 'test/browser/**'],
        },
      },
      {
        test: {
          ...timeouts,
          name: 'browser',
          include: ['test/browser/**/*.test.{ts,js}'],
          globalSetup: 'test/support/global-chromium.js',
        },
      },
      {
        test: {
          ...timeouts,
          name: 'kafka',
          include: ['test/kafka/**/*.test.{ts,js}'],
          globalSetup: 'test/support/global-broker.js',
        },
      },
    ],
  },
});
