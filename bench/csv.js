/**
 * Aggregates a large CSV file with Millrace and with DuckDB, each in a process of its own.
 *
 *     node bench/csv.js [--megabytes 2048] [--threads N] [--keep] [--file PATH]
 *
 * `--keep` leaves the generated file in place, and `--file` reads one that was kept. Both engines infer the types.
 */
import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const MEGABYTE = 1 << 20;

const query = (table) => `
  SELECT country, status, count(*), sum(quantity), sum(quantity * price), avg(discount), max(ordered_at), count(note)
  FROM ${table}
  WHERE ship_date >= '2021-01-01'
  GROUP BY country, status
  ORDER BY country, status`;

/** Each is loaded first, and then gives a function that runs the query and returns rows of text. */
const ENGINES = {
  async Millrace(threads) {
    const database = await (await import('../dist/bundle/index.js')).open();
    return async (path) => {
      const result = await database.query(query(`file(${path})`), { settings: { max_threads: threads } });
      await database.close();
      return result
        .text()
        .trimEnd()
        .split('\n')
        .map((line) => line.split('\t'));
    };
  },
  async DuckDB(threads) {
    const { DuckDBInstance } = await import('@duckdb/node-api');
    const connection = await (await DuckDBInstance.create(':memory:', { threads: String(threads) })).connect();
    return async (path) => {
      const reader = await connection.runAndReadAll(query(`read_csv(${path})`));
      return reader.getRows().map((row) => row.map(String));
    };
  },
};

const COUNTRIES = ['Germany', 'France', 'United States', 'Brazil', 'Japan', 'India', 'Côte d’Ivoire', 'Norway'];
const STATUSES = ['delivered', 'delivered', 'delivered', 'shipped', 'returned', 'cancelled'];
const NAMES = ['Ada', 'Björn', 'Chen', 'Dolores', 'Emeka', 'Fatima', 'Giulia', 'Hiroshi', 'Inès', 'Jamal'];
const PRODUCTS = ['Green tea', '"Bolts, 40 mm"', 'Desk lamp', '"27"" monitor"', 'Notebook A5', 'Running shoes'];
const NOTES = [
  '',
  '',
  '',
  '',
  'gift',
  '"Leave at the door, please"',
  'Call before delivery',
  '"Two parcels:\nsee label"',
];
const HEADER = 'order_id,ordered_at,ship_date,customer,country,product,quantity,price,discount,status,express,note\n';

function generate(path, size) {
  let state = 1;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const oneOf = (values) => values[below(values.length)];
  const days = Array.from({ length: 1830 }, (_, i) => new Date(Date.UTC(2020, 0, 1 + i)).toISOString().slice(0, 10));
  const twoDigits = (limit) => String(below(limit)).padStart(2, '0');
  function row(id) {
    const day = below(days.length - 9);
    const times = `${days[day]} ${twoDigits(24)}:${twoDigits(60)}:${twoDigits(60)},${days[day + below(9)]}`;
    const buyer = `${oneOf(NAMES)}${below(100_000)}@example.com,${oneOf(COUNTRIES)}`;
    const item = `${oneOf(PRODUCTS)},${1 + below(20)},${below(2000)}.${twoDigits(100)},${below(3) ? '' : `0.${twoDigits(50)}`}`;
    return `${id},${times},${buyer},${item},${oneOf(STATUSES)},${below(5) === 0},${oneOf(NOTES)}\n`;
  }
  const file = openSync(path, 'w');
  writeFileSync(file, HEADER);
  for (let id = 1; statSync(path).size < size; ) {
    writeFileSync(file, Array.from({ length: 10_000 }, () => row(id++)).join(''));
  }
  closeSync(file);
}

async function measure(engine, path, threads) {
  const run = await ENGINES[engine](threads);
  const [startedAt, usedBefore] = [performance.now(), process.cpuUsage()];
  const rows = await run(`'${path.replaceAll("'", "''")}'`);
  const { user, system } = process.cpuUsage(usedBefore);
  const seconds = (performance.now() - startedAt) / 1000;
  return { rows, seconds, cpuSeconds: (user + system) / 1e6, peakMegabytes: process.resourceUsage().maxRSS / 1024 };
}

/** Sums of floats depend on the order in which they are added. */
function agree(rows, others) {
  const isClose = (a, b) => a === b || Math.abs(a - b) <= Math.abs(a) * 1e-9;
  const [cells, otherCells] = [rows.flat(), others.flat()];
  return (
    cells.length > 1 && cells.length === otherCells.length && cells.every((cell, i) => isClose(cell, otherCells[i]))
  );
}

function compare(path, threads) {
  console.log(`${(statSync(path).size / MEGABYTE).toFixed(0)} MB of CSV, ${threads} threads`);
  const [ours, theirs] = Object.keys(ENGINES).map((engine) => {
    const args = [fileURLToPath(import.meta.url), '--engine', engine, '--file', path, '--threads', threads];
    const result = JSON.parse(execFileSync(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] }));
    const times = `${result.seconds.toFixed(2)} s (${result.cpuSeconds.toFixed(2)} s of CPU)`;
    console.log(`${engine.padEnd(8)}  ${times}, peak resident memory ${result.peakMegabytes.toFixed(0)} MB`);
    return result;
  });
  if (!agree(ours.rows, theirs.rows))
    throw new Error(`The answers differ:\n${ours.rows.join('\n')}\n\n${theirs.rows.join('\n')}`);
  console.log(`The answers agree. Millrace takes ${(ours.seconds / theirs.seconds).toFixed(2)} times DuckDB's time.`);
}

const { values: options } = parseArgs({
  options: {
    megabytes: { type: 'string', default: '2048' },
    threads: { type: 'string', default: String(availableParallelism()) },
    keep: { type: 'boolean' },
    file: { type: 'string' },
    engine: { type: 'string' },
  },
});

if (options.engine) console.log(JSON.stringify(await measure(options.engine, options.file, Number(options.threads))));
else if (options.file) compare(options.file, options.threads);
else {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-csv-'));
  const path = join(folder, 'orders.csv');
  try {
    generate(path, Number(options.megabytes) * MEGABYTE);
    compare(path, options.threads);
  } finally {
    if (options.keep) console.log(`Kept ${path}`);
    else rmSync(folder, { recursive: true });
  }
}
