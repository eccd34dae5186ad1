/** A table that is split among shards, and queries that must give the same over them as over the whole. */
export const COLUMNS = '(id UInt64, k UInt8, s String, x Float64, n Nullable(Int32), t DateTime, d Date)';

/** In SQL that ClickHouse 18.16 has too. */
export const rowsWhere = (condition) =>
  `SELECT number, number % 7, concat('s\\'\\\\é', toString(number % 5)), number / 4, if(number % 3 = 0, NULL, toInt32(number % 11) - 5),
    toDateTime(1600000000 + number * 60), toDate(18000 + number % 40) FROM numbers(60000) WHERE ${condition}`;

/** Few rows cross the network for these. */
export const REDUCED = [
  'SELECT count(), count(n), sum(id), min(s), max(t), avg(x), avg(n), countIf(k = 2), sumIf(n, k > 2), min(id + 5) FROM @',
  'SELECT count(), min(id), max(d), avg(id), sum(n) FROM @ WHERE id = 7',
  'SELECT count(), min(id), avg(id), max(n) FROM @ WHERE id > 1000000',
  "SELECT k, n, count(), sum(x) FROM @ WHERE s IN ('s\\'\\\\é1', 'z') AND NOT k = 3 GROUP BY k, n ORDER BY k, n",
  "SELECT toHour(t) AS h, count() FROM @ WHERE t >= '2020-09-20 05:00:00' AND d < '2019-05-01' GROUP BY h HAVING count() > 1 ORDER BY h",
  'SELECT toDate(t) AS day, max(length(s)) FROM @ WHERE n IS NULL GROUP BY day ORDER BY day LIMIT 3',
  "SELECT id, s FROM @ WHERE s LIKE '%3' ORDER BY n DESC, id LIMIT 4 OFFSET 2",
  'SELECT count() FROM (SELECT id FROM @ WHERE k = 1 LIMIT 5)',
  'SELECT k, count() FROM @ WHERE id IN (SELECT number * 3 FROM numbers(90)) AND (k, d) GLOBAL NOT IN (SELECT toUInt8(1), toDate(18015)) GROUP BY k ORDER BY k',
  "SELECT countIf(s IN (SELECT 's\\'\\\\é2') OR id IN (SELECT number FROM numbers(0))) FROM @",
  'SELECT id, k IN (SELECT toUInt8(3)) FROM @ WHERE cityHash64(id) % 2 = 0 AND id IN (SELECT number FROM numbers(20)) ORDER BY id',
  'SELECT * FROM @ WHERE id IN (1, 2, 59999) ORDER BY id',
];

/** For these the columns do. */
export const FETCHED = [
  'SELECT k, uniqExact(s), quantileExact(0.5)(id) FROM @ WHERE cityHash64(id) % 2 = 0 AND k < 3 GROUP BY k WITH TOTALS ORDER BY k',
  'SELECT sum(id) FROM @ WHERE n NOT IN (SELECT toInt32(1))',
  'SELECT count() FROM @ AS a JOIN @ AS b ON a.id = b.id + 1 WHERE b.id IN (SELECT number * 2 FROM numbers(50))',
];
