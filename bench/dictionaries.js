/** Races dictGet against ClickHouse's: node bench/dictionaries.js [ROWS] */
import { cleanUp, geometricMean, measure, start } from './contestants.js';
import { uniform } from './workloads/random.js';

const rows = Number(process.argv[2] ?? 10_000_000);
const REPEATS = 5;

/** For each dictionary: its layout, its number of keys, and the key that a number stands for. */
const DICTIONARIES = {
  'hashed, 10,000 sparse keys': ['HASHED()', 10_000, (n) => `intHash64(${n})`],
  'hashed, 1,000,000 sparse keys': ['HASHED()', 1_000_000, (n) => `intHash64(${n})`],
  'hashed, 1,000,000 dense keys': ['HASHED()', 1_000_000, (n) => `toInt32(${n})`],
  'flat, 400,000 keys': ['FLAT()', 400_000, (n) => `toUInt64(${n})`],
  'complex_key_hashed, 100,000 strings': ['COMPLEX_KEY_HASHED()', 100_000, (n) => `hex(intHash64(${n}))`, 'String'],
};

const QUERIES = {
  'sum of a number': (name, key) => `SELECT sum(dictGet('${name}', 'n', ${key})) FROM facts`,
  'group by a string': (name, key) =>
    `SELECT dictGet('${name}', 's', ${key}) AS s, count() FROM facts GROUP BY s ORDER BY s`,
};

try {
  const engines = [await start('ClickHouse', 'clickhouse'), await start('compiled', 'millrace')];
  const entries = Object.entries(DICTIONARIES);
  // A tenth of the keys are not there.
  const keys = entries.map(([, [, count, keyOf]], i) => `${keyOf(uniform(i + 1, Math.round(count / 0.9)))} AS k${i}`);
  await engines[0].run(`INSERT INTO FUNCTION @facts.native SELECT ${keys} FROM numbers(${rows})`);
  for (const { run } of engines) await run('CREATE TABLE facts ENGINE = Memory AS SELECT * FROM @facts.native');
  const table = {};
  for (const [i, [title, [layout, count, keyOf, type = 'UInt64']]] of entries.entries()) {
    const source = `SELECT ${keyOf('number')} AS id, number % 1000 AS n, concat(''name '', toString(number % 200)) AS s FROM numbers(${count})`;
    for (const { run } of engines)
      await run(
        `CREATE DICTIONARY d${i} (id ${type}, n UInt32, s String) PRIMARY KEY id SOURCE(CLICKHOUSE(QUERY '${source}')) LAYOUT(${layout}) LIFETIME(0)`,
      );
    for (const [name, sqlOf] of Object.entries(QUERIES)) {
      const query = { name, sql: sqlOf(`d${i}`, `k${i}`), ms: {}, firstMs: {} };
      for (const engine of engines) await measure(query, engine, REPEATS);
      table[`${title}: ${name}`] = {
        ...query.ms,
        ratio: Number((query.ms.compiled / query.ms.ClickHouse).toFixed(2)),
      };
    }
  }
  console.table(table);
  const hashed = Object.entries(table).flatMap(([name, { ratio }]) => (name.startsWith('hashed') ? [ratio] : []));
  console.log(`Hashed: a geometric mean of ${geometricMean(hashed).toFixed(2)}, and at worst ${Math.max(...hashed)}`);
} finally {
  await cleanUp();
}
