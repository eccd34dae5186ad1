/**
 * Races Millrace, compiled and interpreted, against ClickHouse and DuckDB on generated data, and checks every answer.
 *
 *     node bench/run.js [--rows 4000000] [--out FOLDER]
 *
 * It writes results.json and results.svg, by default to docs/performance/.
 */
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { chart } from './chart.js';
import { cleanUp, geometricMean, measure, start } from './contestants.js';
import { generate, load } from './data.js';
import { files } from './workloads/files.js';
import { joins } from './workloads/joins.js';
import { web } from './workloads/web.js';

/** Runs after the first, of which the best counts. The interpreter has none. */
const REPEATS = 4;

const { values: options } = parseArgs({
  options: {
    rows: { type: 'string', default: '4000000' },
    out: { type: 'string', default: fileURLToPath(new URL('../docs/performance', import.meta.url)) },
  },
});
const rows = Number(options.rows);
if (!(rows > 0 && rows % 40 === 0)) throw new Error('--rows must be a multiple of 40');
const workloads = { web: web(rows), joins: joins(rows), files: files() };
const tables = Object.values(workloads).flatMap((workload) => Object.entries(workload.tables));

/** The geometric mean of the compiled time over each other engine's. */
function ratios(queries) {
  const mean = (other) => geometricMean(queries.map(({ ms }) => ms.compiled / ms[other]));
  return Object.fromEntries(
    ['ClickHouse', 'DuckDB', 'interpreted'].map((other) => [other, Number(mean(other).toPrecision(2))]),
  );
}

try {
  const engines = [
    await start('ClickHouse', 'clickhouse'),
    await start('DuckDB', 'duckdb'),
    await start('compiled', 'millrace'),
  ];
  await generate(engines[0], tables);
  const loadMs = {};
  for (const engine of engines) loadMs[engine.name] = await load(engine, tables);
  const queries = Object.entries(workloads).flatMap(([workload, { queries: all }]) => {
    return Object.entries(all).map(([name, sql]) => ({ workload, name, sql, ms: {}, firstMs: {} }));
  });
  for (const query of queries) for (const engine of engines) await measure(query, engine, REPEATS);
  await engines[2].stop();
  const interpreter = await start('interpreted', 'millrace');
  for (const query of queries) await measure(query, interpreter, 0);

  const results = {
    machine: { processor: cpus()[0].model, threads: availableParallelism(), node: process.version },
    rows,
    loadMs,
    ratios: Object.fromEntries(
      Object.keys(workloads).map((name) => [name, ratios(queries.filter(({ workload }) => workload === name))]),
    ),
    queries: queries.map(({ workload, name, ms, firstMs }) => ({ workload, name, ms, firstMs })),
  };
  mkdirSync(options.out, { recursive: true });
  writeFileSync(join(options.out, 'results.json'), `${JSON.stringify(results, null, 2)}\n`);
  writeFileSync(join(options.out, 'results.svg'), chart(results));
  console.table(Object.fromEntries(queries.map(({ name, ms }) => [name, ms])));
  console.table({ 'load, ms': loadMs, ...results.ratios });
} finally {
  await cleanUp();
}
