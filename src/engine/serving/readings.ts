/** The figures of a server at work, which the system tables and Prometheus are shown. */
import { loadavg } from 'node:os';
import type { Catalog } from '../catalog/catalog.ts';
import { scriptCounts } from '../compiled/scripts.ts';
import { GAUGES, type Gauge, type Host } from './host.ts';
import { EVENTS } from './monitor.ts';

type Reading = readonly [name: string, value: number, description: string];
export type Readings = (host: Host, catalog: Catalog) => Reading[];

export const metricsOf: Readings = (host) => [
  ['Query', host.monitor.processes.size, 'Statements that are running.'],
  [
    'MemoryTracking',
    [...host.monitor.processes.values()].reduce((sum, { memory }) => sum + memory, 0),
    'Bytes that they are charged for.',
  ],
  ...Object.entries(GAUGES).map(([name, description]): Reading => [name, host.gauge(name as Gauge), description]),
];

export const eventsOf: Readings = ({ monitor }) => [
  ...Object.entries(EVENTS).map(
    ([name, description]): Reading => [name, monitor.events.get(name as keyof typeof EVENTS) ?? 0, description],
  ),
  ['CompiledQueries', scriptCounts.made, 'Times that generated code was not in the cache, and was compiled.'],
  ['CompiledQueryCacheHits', scriptCounts.asked - scriptCounts.made, 'Times that it was there.'],
];

export const asynchronousMetricsOf: Readings = ({ monitor: { startedAt } }, catalog) => {
  const { rss, heapUsed, arrayBuffers } = process.memoryUsage();
  return [
    ['Uptime', (Date.now() - startedAt) / 1000, 'Seconds since the server started.'],
    ['MemoryResident', rss, 'Bytes of memory that the process has.'],
    ['HeapUsed', heapUsed, "Bytes in use in the main thread's JavaScript heap."],
    ['ArrayBuffers', arrayBuffers, 'Bytes of the array buffers that the main thread has made.'],
    ['LoadAverage1', loadavg()[0], "The machine's load over the last minute."],
    ['NumberOfDatabases', catalog.names.databases.size, 'Databases, without system.'],
    ['NumberOfTables', catalog.entries.length, 'Tables and views in them.'],
  ];
};
