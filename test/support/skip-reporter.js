import { relative } from 'node:path';

/** Ends a run by saying which tests were skipped, and what would let them run. Under CI any skip fails the run. */
export class SkipReporter {
  onInit(vitest) {
    this.vitest = vitest;
  }

  onTestRunEnd(modules) {
    const { logger, config } = this.vitest;
    const byCure = new Map();
    for (const test of modules.flatMap((module) => [...module.children.allTests('skipped')])) {
      // What a filter leaves out is reported as skipped too.
      const cure = test.meta().cure ?? (config.testNamePattern ? undefined : 'see the test for the reason');
      if (cure) byCure.set(cure, [...(byCure.get(cure) ?? []), test]);
    }
    for (const [cure, tests] of byCure) {
      logger.log(`Skipped: ${tests.length}. To run them, ${cure}.`);
      for (const module of new Set(tests.map((test) => test.module))) {
        const [first, ...more] = tests.filter((test) => test.module === module);
        const rest = more.length > 0 ? `, and ${more.length} more` : '';
        logger.log(`  ${relative(config.root, module.moduleId)}: ${first.fullName}${rest}`);
      }
    }
    if (byCure.size > 0 && process.env.CI) {
      logger.error('No test may be skipped under CI.');
      process.exitCode = 1;
    }
  }
}
