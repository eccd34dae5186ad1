#!/usr/bin/env node
// The server under load, on loopback: node bench/server.js [seconds] [distinct queries]. It exits with 1 if a check fails.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { send, startServer } from '../tests/support/server.js';

const [SECONDS = 60, DISTINCT = 20_000] = process.argv.slice(2).map(Number);
const CLIENTS = 64;
const FIXED_ROWS = 1_000_000;
const BATCH = 100;
/** Memory has levelled off if the peak of a run's last quarter is within this of the peak before it. */
const LEVEL = 1.1;
const PING_MS = 50;

const server = await startServer({ args: ['--path', 'db'] });
const agent = new Agent({ keepAlive: true });

async function ask(body, fields = {}) {
  const { code, text } = await send(`${server.url}/?${new URLSearchParams(fields)}`, { method: 'POST', body, agent });
  if (code !== 0) throw new Error(text);
  return text.trimEnd();
}

function report(isGood, line) {
  console.log(`${isGood ? 'ok    ' : 'FAILED'} ${line}`);
  if (!isGood) process.exitCode = 1;
}

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

/** Has each client take steps while there are any. A step gives a query's answer and the right one. */
async function load(title, clients, hasMore, step) {
  const [times, samples, wrong] = [[], [], []];
  const startedAt = performance.now();
  const sample = async () =>
    samples.push(Number(await ask("SELECT value FROM system.asynchronous_metrics WHERE metric = 'MemoryResident'")));
  const sampler = setInterval(sample, 500);
  const client = async (id) => {
    for (let turn = 0; hasMore(); turn++) {
      const begun = performance.now();
      const [given, expected] = await step(id, turn).catch((error) => [error.message]);
      if (given !== expected) wrong.push(`${given}, not ${expected}`);
      times.push(performance.now() - begun);
    }
  };
  await Promise.all(Array.from({ length: clients }, (_, id) => client(id)));
  clearInterval(sampler);
  const rate = Math.round((times.length * 1000) / (performance.now() - startedAt));
  const latency = `median ${quantile(times, 0.5).toFixed(0)} ms, 99% within ${quantile(times, 0.99).toFixed(0)} ms`;
  report(
    wrong.length === 0,
    `${title}: ${times.length} requests, ${rate} a second, ${latency}, ${wrong.length} wrong ${wrong[0] ?? ''}`,
  );
  const peaks = [0, 1, 2, 3].map((i) =>
    Math.round(Math.max(...samples.slice((i * samples.length) / 4, ((i + 1) * samples.length) / 4)) / 2 ** 20),
  );
  report(peaks[3] <= Math.max(...peaks.slice(0, 3)) * LEVEL, `  peak memory in each quarter: ${peaks.join(', ')} MiB`);
}

/** Each client checks that it reads exactly the rows that it has had acknowledged. */
async function mixed() {
  await ask('CREATE TABLE events (client UInt8, n UInt32, note String) ORDER BY (client, n)');
  const written = Array.from({ length: CLIENTS }, () => 0);
  const endsAt = performance.now() + SECONDS * 1000;
  await load(
    `${CLIENTS} clients, mixed`,
    CLIENTS,
    () => performance.now() < endsAt,
    async (client, turn) => {
      const rows = written[client];
      switch ((client + turn) % 4) {
        case 0: {
          const lines = Array.from({ length: BATCH }, (_, i) => `${client},${rows + i},note ${i}\n`);
          const answer = await ask(lines.join(''), { query: 'INSERT INTO events FORMAT CSV' });
          written[client] += BATCH;
          return [answer, ''];
        }
        case 1: {
          const sql = 'SELECT count(), sum(n) FROM events WHERE client = {client:UInt8}';
          return [await ask(sql, { param_client: client }), `${rows}\t${(rows * (rows - 1)) / 2 || 0}`];
        }
        case 2: {
          const id = (client * 7919 + turn * 104_729) % FIXED_ROWS;
          return [await ask(`SELECT kind, name FROM fixed WHERE id = ${id}`), `${id % 100}\tname ${id % 1000}`];
        }
        default: {
          const sql = 'SELECT kind, count() FROM fixed WHERE kind >= {least:UInt8} GROUP BY kind ORDER BY kind LIMIT 1';
          return [await ask(sql, { param_least: turn % 100 }), `${turn % 100}\t${FIXED_ROWS / 100}`];
        }
      }
    },
  );
  const total = written.reduce((sum, rows) => sum + rows);
  const stored = await ask('SELECT count(), uniqExact(client, n) FROM events');
  report(
    stored === `${total}\t${total}`,
    `  ${total} rows acknowledged; stored, and distinct: ${stored.replace('\t', ', ')}`,
  );
}

/** The operators spell the query's number, so that each has generated code of its own. */
async function distinct() {
  const operators = [
    ['plus', (a, b) => a + b],
    ['bitXor', (a, b) => a ^ b],
    ['bitOr', (a, b) => a | b],
    ['greatest', Math.max],
    ['least', Math.min],
  ];
  const compiled = async () => Number(await ask("SELECT value FROM system.events WHERE event = 'CompiledQueries'"));
  const before = await compiled();
  let next = 0;
  await load(
    `${DISTINCT} distinct queries`,
    8,
    () => next < DISTINCT,
    async () => {
      const chosen = [...(next++).toString(operators.length)].map((digit) => operators[digit]);
      // One in eight is large enough for the workers, which have a cache of their own.
      const rows = next % 8 === 0 ? 20_000 : 1000;
      const expression = chosen.reduce((inner, [name], i) => `${name}(${inner}, ${100 + 37 * i})`, 'toUInt16(number)');
      let sum = 0;
      for (let row = 0; row < rows; row++)
        sum += chosen.reduce((value, [, apply], i) => apply(value, 100 + 37 * i), row) % 97;
      return [await ask(`SELECT sum(${expression} % 97) FROM numbers(${rows})`), String(sum)];
    },
  );
  console.log(`         ${(await compiled()) - before} were compiled`);
}

/** The heavy query's client is another process, so that its work is not timed as the server's. */
const READER = `http.request(process.argv[1], { method: 'POST', agent: false }, (response) => {
  process.exitCode = Number(response.resume().statusCode !== 200);
}).end(process.argv[2])`;

async function pingDuring(title, sql) {
  const times = [];
  let isRunning = true;
  const heavy = once(spawn(process.execPath, ['-e', READER, server.url, sql], { stdio: 'inherit' }), 'exit').then(
    ([code]) => {
      isRunning = false;
      return code === 0;
    },
  );
  while (isRunning) {
    const begun = performance.now();
    await send(`${server.url}/ping`, { agent });
    times.push(performance.now() - begun);
    await sleep(5);
  }
  const [median, worst] = [0.5, 1].map((share) => quantile(times, share));
  report(
    (await heavy) && worst <= PING_MS,
    `/ping during ${title}: median ${median.toFixed(1)} ms, worst of ${times.length} ${worst.toFixed(1)} ms`,
  );
}

try {
  await ask(
    `CREATE TABLE fixed ORDER BY id AS SELECT toUInt32(number) AS id, toUInt8(number % 100) AS kind, concat('name ', toString(number % 1000)) AS name FROM numbers(${FIXED_ROWS})`,
  );
  if (SECONDS > 0) await mixed();
  if (DISTINCT > 0) await distinct();
  await pingDuring(
    'a grouping',
    'SELECT intHash32(number) % 10000000 AS k, count() AS n FROM numbers(100000000) GROUP BY k ORDER BY n DESC LIMIT 5',
  );
  await pingDuring('a sort', 'SELECT number FROM numbers(20000000) ORDER BY intHash32(number) FORMAT Null');
  await pingDuring(
    'a large result',
    'SELECT number, toString(number) AS s, number / 7 AS f, toDateTime(number) AS t FROM numbers(5000000) FORMAT JSONEachRow',
  );
} finally {
  agent.destroy();
  await server.stop();
}
