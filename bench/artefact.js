/** Races an artefact over row objects against a hand-written loop, Arquero and AlaSQL: node bench/artefact.js [ROWS] */
import { deepStrictEqual } from 'node:assert';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import alasql from 'alasql';
import { desc, from } from 'arquero';
import { compile } from '../dist/bundle/index.js';

const count = Number(process.argv[2] ?? 1_000_000);
const [PASSES, ROUNDS] = [6, 3];

const SQL = `CREATE TABLE flights (origin String, carrier String, delay Int32, distance Int32) ENGINE = Memory;
-- name: lateByOrigin
SELECT origin, count() AS n, sum(delay) AS minutes FROM flights WHERE delay > {late:Int32} GROUP BY origin ORDER BY n DESC, origin;`;

/** Parsed from JSON, as a program's rows usually are. */
function makeFlights() {
  let state = 1;
  const random = () => {
    state = (Math.imul(state, 1_103_515_245) + 12_345) >>> 0;
    return state / 2 ** 32;
  };
  const code = (number, letters) => (number * 37 + 26 ** letters).toString(26).slice(-letters).toUpperCase();
  const flight = () => ({
    origin: code(Math.floor(random() ** 2 * 300), 3),
    carrier: code(Math.floor(random() * 20), 2),
    delay: Math.floor(random() * 100) - 20,
    distance: Math.floor(random() * 3000),
  });
  return JSON.parse(JSON.stringify(Array.from({ length: count }, flight)));
}

function byHand(flights, late) {
  const groups = new Map();
  for (let i = 0; i < flights.length; i++) {
    const { origin, delay } = flights[i];
    if (delay <= late) continue;
    const group = groups.get(origin);
    if (group === undefined) groups.set(origin, { origin, n: 1, minutes: delay });
    else {
      group.n++;
      group.minutes += delay;
    }
  }
  return [...groups.values()].sort((a, b) => b.n - a.n || (a.origin < b.origin ? -1 : 1));
}

const folder = mkdtempSync(join(tmpdir(), 'millrace-bench-'));
writeFileSync(join(folder, 'flights.sql'), SQL);
const { module, files } = await compile(join(folder, 'flights.sql'), { out: folder, int64: 'number' });
const { lateByOrigin } = await import(pathToFileURL(files[0]));
rmSync(folder, { recursive: true });

const CONTESTANTS = {
  artefact: (flights, late) => lateByOrigin({ flights }, { late }),
  'hand-written': byHand,
  Arquero: (flights, late) =>
    from(flights, ['origin', 'delay'])
      .params({ late })
      .filter('(d, $) => d.delay > $.late')
      .groupby('origin')
      .rollup({ n: 'd => op.count()', minutes: 'd => op.sum(d.delay)' })
      .orderby(desc('n'), 'origin')
      .objects(),
  AlaSQL: (flights, late) =>
    alasql(
      'SELECT origin, COUNT(*) AS n, SUM(delay) AS minutes FROM ? WHERE delay > ? GROUP BY origin ORDER BY n DESC, origin',
      [flights, late],
    ),
};

const flights = makeFlights();
console.log(`${count} rows; the artefact has ${module.length} bytes. Best milliseconds of ${PASSES * ROUNDS}:`);
const table = {};
for (const late of [-30, 15, 69]) {
  const expected = byHand(flights, late);
  const best = {};
  // They take turns, as the machine's speed drifts. A turn has several rounds, since the first collects another's garbage.
  for (const [name, run] of Array(PASSES).fill(Object.entries(CONTESTANTS)).flat()) {
    for (let round = 0; round < ROUNDS; round++) {
      const startedAt = performance.now();
      const rows = run(flights, late);
      best[name] = Math.min(best[name] ?? Infinity, Number((performance.now() - startedAt).toFixed(1)));
      deepStrictEqual(
        rows.map((row) => ({ ...row })),
        expected,
        name,
      );
    }
  }
  const passing = Math.round((100 * expected.reduce((sum, { n }) => sum + n, 0)) / count);
  table[`${passing}% of rows pass`] = {
    ...best,
    'artefact / hand-written': Number((best.artefact / best['hand-written']).toFixed(2)),
  };
}
console.table(table);
