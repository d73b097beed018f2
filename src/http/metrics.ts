import { Counter, Gauge, Histogram, Registry } from 'prom-client';

/** A figure that is read whenever the metrics are. */
export interface Level {
  readonly name: string;
  readonly help: string;
  readonly read: () => number | Promise<number>;
}

/** Totals that only grow, one for each value of a label. */
export interface Totals {
  readonly name: string;
  readonly help: string;
  readonly label: string;
  readonly counts: () => ReadonlyMap<string, number>;
}

export type Reading = Level | Totals;

export interface Metrics {
  readonly registry: Registry;
  count(area: string, method: string, status: number, seconds: number): void;
}

// prom-client's default metrics would leave observers running after a server has closed.
const PROCESS: readonly Reading[] = [
  { name: 'process_resident_memory_bytes', help: 'Resident memory', read: () => process.memoryUsage.rss() },
  { name: 'process_start_time_seconds', help: 'When the process began', read: () => performance.timeOrigin / 1000 },
];

export function createMetrics(readings: readonly Reading[]): Metrics {
  const registry = new Registry();
  const registers = [registry];
  for (const reading of [...PROCESS, ...readings]) registry.registerMetric(metricOf(reading));
  const durations = new Histogram({
    name: 'xdms_http_request_duration_seconds',
    help: 'Time from the start of a request to the end of its answer',
    buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
    registers,
  });

  // Labels cost prom-client a tenth of a GET, so requests are tallied here and handed over at each scrape.
  const tallies = new Map<number, { area: string; method: string; count: number }[]>();
  const requests: Counter = new Counter({
    name: 'xdms_http_requests_total',
    help: 'Requests answered',
    labelNames: ['area', 'method', 'status'],
    registers,
    collect() {
      for (const [status, kinds] of tallies) {
        for (const { area, method, count } of kinds) requests.inc({ area, method, status }, count);
      }
      tallies.clear();
    },
  });

  return {
    registry,
    count(area, method, status, seconds) {
      durations.observe(seconds);
      const kinds = tallies.get(status) ?? [];
      const tally = kinds.find((kind) => kind.area === area && kind.method === method);
      if (tally) tally.count++;
      else tallies.set(status, [...kinds, { area, method, count: 1 }]);
    },
  };
}

function metricOf(reading: Reading): Gauge | Counter {
  const common = { name: reading.name, help: reading.help, registers: [] };
  if ('read' in reading) {
    const gauge: Gauge = new Gauge({ ...common, collect: async () => gauge.set(await reading.read()) });
    return gauge;
  }
  const counter: Counter = new Counter({
    ...common,
    labelNames: [reading.label],
    collect() {
      counter.reset();
      for (const [value, count] of reading.counts()) counter.inc({ [reading.label]: value }, count);
    },
  });
  return counter;
}
