#!/usr/bin/env node
// Holds functions against real ClickHouse on random and edge arguments, compiled and interpreted.
// compare-functions.js [NAMES_REGEX] [--trials 12] [--seed 1] [--strict]
// With --strict, it is a difference too if we answer where ClickHouse refuses, or refuse with another code.
import { parseArgs } from 'node:util';
import { AGGREGATES, loadLibrary, SCALARS } from '../dist/functions/catalogue.js';
import { open } from '../dist/index.js';
import { exampleCall } from '../tests/support/example-calls.js';
import { openClickHouse } from './clickhouse.js';
import { Trials } from './function-trials.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    trials: { type: 'string', default: '12' },
    seed: { type: 'string', default: '1' },
    strict: { type: 'boolean' },
  },
});
const wanted = new RegExp(positionals[0] ?? '');
const SHOWN_EACH = 2;

await loadLibrary();
const clickhouse = openClickHouse();
clickhouse.run(
  'SET max_execution_time = 3, max_memory_usage = 1000000000, max_threads = 1, use_variant_as_common_type = 0',
);
const db = await open({ settings: { max_execution_time: 3, max_memory_usage: 1e9 } });

const ours = (sql, mode) =>
  db.query(sql, { settings: { execution_mode: mode } }).then(
    (result) => ({ text: result.text() }),
    ({ codeName, message }) => ({ error: codeName, message }),
  );

/** Floats may differ in their last digits. The last cell of a row is its value in hexadecimal. */
function isSame(a, b) {
  if (a === b) return true;
  // The bytes of states are Millrace's own.
  if (a.startsWith('AggregateFunction(')) return a.split('\t')[0] === b.split('\t')[0];
  if (!/Float/.test(a.split('\t')[0])) return false;
  const tolerance = /Float32/.test(a) ? 1e-5 : 1e-11;
  const [left, right] = [a, b].map((text) => text.replace(/\t[^\t\n]*$/gm, '').split(/[\t\n,()[\]:{}]/));
  const isClose = (x, y) => x === y || Math.abs(x - y) <= tolerance * Math.abs(x);
  return left.length === right.length && left.every((cell, i) => isClose(cell, right[i]));
}

function verdictOf(expected, actual) {
  if (actual.error === 'LOGICAL_ERROR') return 'different';
  if (!expected.error) return !actual.error && isSame(expected.text, actual.text) ? 'same' : 'different';
  return expected.error === actual.error ? 'same error' : actual.error ? 'other error' : 'lenient';
}

async function attempt({ call, from }) {
  const sql = `SELECT toTypeName(${call} AS x), x, hex(toString(x))${from}`;
  const expected = clickhouse.run(sql);
  const interpreted = await ours(sql, 'interpreted');
  const compiled = interpreted.error ? interpreted : await ours(sql, 'compiled');
  const actual = verdictOf(expected, interpreted) === 'same' ? compiled : interpreted;
  return { sql: `SELECT ${call}${from}`, expected, actual, verdict: verdictOf(expected, actual) };
}

const counts = { same: 0, 'same error': 0, lenient: 0, 'other error': 0, different: 0 };
const shown = ({ text, error, message }) =>
  (error ? `${error} ${message.split('\n')[0]}` : text.replace(/\t[^\t\n]*\n/g, ' ¶ ')).slice(0, 200);
const isFault = (verdict) => verdict === 'different' || (options.strict && !verdict.startsWith('same'));

async function compare(definition) {
  const isAggregate = AGGREGATES.includes(definition);
  const example = await exampleCall(db, definition, isAggregate);
  // A column of states cannot be written as literals.
  if (!example || (isAggregate && example.args.some(({ type }) => type.kind === 'AggregateFunction'))) return;
  const trials = new Trials(
    [...definition.name].reduce((seed, letter) => (seed * 31 + letter.charCodeAt(0)) | 0, +options.seed),
  );
  let faults = 0;
  for (let trial = 0; trial < (definition.arity[1] === 0 ? 1 : Number(options.trials)); trial++) {
    const [whole, ...rows] = trials.next(definition, example, isAggregate);
    let outcome = await attempt(whole);
    if (/^UNKNOWN_(AGGREGATE_)?FUNCTION$/.test(outcome.expected.error)) return;
    // One bad value hides the other rows, and a difference is plainer in one row.
    if (
      outcome.verdict === 'different' ||
      /^(CANNOT|BAD|INCORRECT|ARGUMENT|TOO|SIZES|VALUE)/.test(outcome.expected.error)
    ) {
      for (const row of rows) {
        const alone = await attempt(row);
        if (!isFault(alone.verdict)) continue;
        outcome = alone;
        break;
      }
    }
    counts[outcome.verdict]++;
    if (isFault(outcome.verdict) && ++faults <= SHOWN_EACH) {
      const known = definition.differs ? '   (differs on purpose)' : '';
      console.log(
        `${outcome.sql.slice(0, 500)}${known}\n  ClickHouse: ${shown(outcome.expected)}\n  Millrace:   ${shown(outcome.actual)}`,
      );
    }
  }
}

for (const definition of [...SCALARS, ...AGGREGATES]) {
  if (wanted.test(definition.name) && !definition.nondeterministic && !definition.namesDictionary)
    await compare(definition);
}
console.log(
  Object.entries(counts)
    .map(([verdict, count]) => `${count} ${verdict}`)
    .join(', '),
);
clickhouse.close();
await db.close();
process.exitCode = counts.different > 0 ? 1 : 0;
