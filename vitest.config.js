import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/support/skip-reporter.js';

// These need Debian packages or minutes of time, so each has an npm script of its own.
const SEPARATE = ['browser', 'faults', 'infrastructure', 'interop', 'package'];

const project = (name, include, exclude = []) => ({
  test: { name, include, exclude, testTimeout: 30_000, hookTimeout: 60_000, setupFiles: ['test/support/setup.js'] },
});

export default defineConfig({
  test: {
    // Most tests wait for a socket or a timer, so there are more of them at once than cores.
    maxWorkers: Math.max(3, availableParallelism()),
    reporters: ['default', new SkipReporter()],
    projects: [
      project(
        'main',
        ['test/**/*.test.js'],
        SEPARATE.map((name) => `test/${name}/**`),
      ),
      ...SEPARATE.map((name) => project(name, [`test/${name}/**/*.test.js`])),
    ],
  },
});
