#!/usr/bin/env node
// Runs random queries on Millrace and on real ClickHouse: compare-random.js [QUERIES] [FIRST_SEED]
// Prints each difference that has no explanation, and exits 1 if there is one.
import { open } from '../dist/index.js';
import { MODES } from '../tests/support/modes.js';
import { comparable, randomScript } from '../tests/support/random/queries.js';
import { openClickHouse } from './clickhouse.js';

const [total = 5000, firstSeed = 1000] = process.argv.slice(2).map(Number);
const PER_SEED = 25;

const clickhouse = openClickHouse();
const db = await open();

/** Ways to ask ClickHouse the same question. If one gives Millrace's answer, ClickHouse disagrees with itself. */
const REPHRASINGS = [
  'query_plan_enable_optimizations = 0',
  'query_plan_filter_push_down = 0',
  'correlated_subqueries_substitute_equivalent_expressions = 0',
];

async function millraceAnswers({ sql, sorted }) {
  const answers = new Set();
  for (const settings of Object.values(MODES)) {
    const answer = await db.query(sql, { settings }).then(
      (result) => comparable(result.text(), sorted),
      (error) => `${error.codeName}: ${error.message.split('\n')[0]}`,
    );
    answers.add(answer);
  }
  return [...answers];
}

function clickHouseAnswer({ sql, sorted }, settings) {
  if (settings) clickhouse.run(`SET ${settings}`);
  const { text, error } = clickhouse.run(sql);
  if (settings) clickhouse.run(`SET ${settings.replace(/= \w+/g, '= DEFAULT')}`);
  return error ? { error } : { text: comparable(text, sorted) };
}

function verdictOn(query, answers) {
  if (answers.length > 1) return undefined;
  const { text, error } = clickHouseAnswer(query);
  if (text === answers[0]) return 'the same';
  if (error)
    return /^[A-Z_]+: /.test(answers[0]) ? undefined : `answered here, and refused by ClickHouse with ${error}`;
  const settings = REPHRASINGS.find((choice) => clickHouseAnswer(query, choice).text === answers[0]);
  return settings && `the same once ClickHouse has ${settings}`;
}

const verdicts = new Map();
for (let seed = firstSeed; seed < firstSeed + total / PER_SEED; seed++) {
  const { statements, queries } = randomScript(seed, PER_SEED);
  for (const query of queries) {
    for (const sql of [...(query === queries[0] ? statements : []), `SET ${query.settings}`]) {
      clickhouse.run(sql);
      await db.query(sql);
    }
    const answers = await millraceAnswers(query);
    const verdict = verdictOn(query, answers) ?? 'UNEXPLAINED';
    verdicts.set(verdict, (verdicts.get(verdict) ?? 0) + 1);
    if (verdict !== 'UNEXPLAINED') continue;
    const { text, error } = clickHouseAnswer(query);
    console.log(JSON.stringify({ seed, ...query, clickhouse: text ?? error, millrace: answers }));
  }
}
await db.close();
clickhouse.close();
for (const [verdict, count] of [...verdicts].sort((a, b) => b[1] - a[1]))
  console.error(`${String(count).padStart(6)}  ${verdict}`);
process.exit(verdicts.has('UNEXPLAINED') ? 1 : 0);
