import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/support/skip-reporter.js';

// These need Debian packages or minutes of time, so each has an npm script of its own.
const SEPARATE = ['browser', 'faults', 'infrastructure', 'interop', 'package'];

const project = (name, options) => ({
  test: { name, testTimeout: 30_000, hookTimeout: 60_000, setupFiles: ['test/support/setup.js'], ...options },
});

export default defineConfig({
  test: {
    // Most tests wait for a socket or a timer, so there are more of them at once than cores.
    maxWorkers: Math.max(3, availableParallelism()),
    reporters: ['default', new SkipReporter()],
    projects: [
      project('main', {
        include: ['test/**/*.test.js'],
        exclude: SEPARATE.map((name) => `test/${name}/**`),
        // No test replaces a module, and loading the server again for each file costs about a second.
        isolate: false,
      }),
      ...SEPARATE.map((name) => project(name, { include: [`test/${name}/**/*.test.js`] })),
    ],
  },
});
