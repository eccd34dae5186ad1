/** Races twenty hot functions against ClickHouse, on columns whose values hardly repeat: node bench/functions.js [ROWS] */
import { cleanUp, geometricMean, measure, start } from './contestants.js';
import { oneOf, uniform } from './workloads/random.js';

const rows = Number(process.argv[2] ?? 3_000_000);
const REPEATS = 3;

const word = (salt) => `lower(hex(${uniform(salt, 2 ** 24)}))`;
const COLUMNS = {
  id: 'number',
  visitor: 'cityHash64(number)',
  seen: `toDateTime(1600000000 + ${uniform(1, 200_000_000)}, 'UTC')`,
  amount: `${uniform(2, 10_000_000)} / 100`,
  url: `concat('https://www.site', toString(${uniform(3, 50_000)}), '.example/', ${oneOf(4, ['news', 'shop', 'help'])}, '/', ${word(5)}, '?from=', ${word(6)}, '&page=', toString(number))`,
  line: `concat(${oneOf(7, ['Info', 'Warning', 'Error'])}, ' request ', ${word(8)}, ' from Node ', ${word(9)}, ${oneOf(10, [' was served', ' timed out', ' was refused'])}, ' after ', toString(${uniform(11, 9000)}), ' ms')`,
  event: `concat('{"kind":"', ${oneOf(12, ['view', 'click', 'order'])}, '","item":{"id":', toString(number), ',"name":"', ${word(13)}, '"},"price":', toString(${uniform(14, 1000)}), '}')`,
};

/** Each is reduced in a way that needs all of its result and costs little. */
const CALLS = {
  position: "sum(position(line, 'timed out'))",
  positionCaseInsensitive: "sum(positionCaseInsensitive(line, 'node a'))",
  hasToken: "sum(hasToken(line, 'refused'))",
  multiSearchAny: "sum(multiSearchAny(line, ['Error', 'timed', 'abc']))",
  substring: 'max(substring(url, 17, 12))',
  lower: 'max(lower(line))',
  replaceAll: "max(replaceAll(line, ' was ', ' got '))",
  toHour: 'sum(toHour(seen))',
  toYYYYMMDD: 'sum(toYYYYMMDD(seen))',
  toStartOfInterval: 'max(toStartOfInterval(seen, INTERVAL 15 MINUTE))',
  domain: 'max(domain(url))',
  path: 'max(path(url))',
  extractURLParameter: "max(extractURLParameter(url, 'page'))",
  JSONExtractString: "max(JSONExtractString(event, 'item', 'name'))",
  JSONExtractInt: "sum(JSONExtractInt(event, 'price'))",
  cityHash64: 'max(cityHash64(url))',
  sipHash64: 'max(sipHash64(url))',
  MD5: 'max(MD5(line))',
  uniqExact: 'uniqExact(visitor)',
  quantileExact: 'quantileExact(0.9)(amount)',
};

try {
  const engines = [await start('ClickHouse', 'clickhouse'), await start('compiled', 'millrace')];
  const list = Object.entries(COLUMNS).map(([name, value]) => `${value} AS ${name}`);
  await engines[0].run(`INSERT INTO FUNCTION @t.native SELECT ${list} FROM numbers(${rows})`);
  for (const { run } of engines) {
    await run('CREATE TABLE t ENGINE = MergeTree ORDER BY id AS SELECT * FROM @t.native');
    await run('OPTIMIZE TABLE t FINAL');
  }
  const table = {};
  for (const [name, call] of Object.entries(CALLS)) {
    const query = { name, sql: `SELECT ${call} FROM t`, ms: {}, firstMs: {} };
    for (const engine of engines) await measure(query, engine, REPEATS);
    table[name] = { ...query.ms, ratio: Number((query.ms.compiled / query.ms.ClickHouse).toFixed(2)) };
  }
  console.table(table);
  console.log(`Geometric mean: ${geometricMean(Object.values(table).map(({ ratio }) => ratio)).toFixed(2)}`);
} finally {
  await cleanUp();
}
