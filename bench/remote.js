/** Checks that ClickHouse's remote() reads and writes a Millrace table: node bench/remote.js */
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { openClickHouse } from '../scripts/clickhouse.js';

const CLI = fileURLToPath(new URL('../dist/bundle/cli.cjs', import.meta.url));
const TABLE = `CREATE TABLE t ENGINE = Memory AS SELECT number AS id, toLowCardinality(toString(number % 3)) AS s, [number, NULL] AS a,
  toDateTime64(number, 3, 'UTC') AS at FROM numbers(1000000)`;
const STATEMENTS = [
  'SELECT * FROM @ WHERE id < 3 ORDER BY id',
  'SELECT s, count(), sum(id) AS total, max(at) FROM @ WHERE id % 2 = 0 GROUP BY s ORDER BY s',
  "SELECT count() FROM @ WHERE s IN ('1', '2')",
  'SELECT sum(cityHash64(*)) FROM (SELECT id, s FROM @)',
  "INSERT INTO FUNCTION @ VALUES (1000000, 'new', [], 0)",
  'SELECT id + 1, s FROM @ ORDER BY id DESC LIMIT 2',
];

const server = spawn(process.execPath, [CLI, 'server', '--http_port=0', '--tcp_port=0'], {
  stdio: ['ignore', 'ignore', 'pipe'],
});
const clickhouse = openClickHouse();
try {
  let log = '';
  for await (const text of server.stderr.iterator({ destroyOnReturn: false })) {
    log += text;
    if (/tcp:\S+\n/.test(log)) break;
  }
  const [url, address] = [/http:\S+/.exec(log)[0], /tcp:\/\/(\S+)/.exec(log)[1]];
  await fetch(url, { method: 'POST', body: TABLE });
  clickhouse.run(TABLE);
  for (const sql of STATEMENTS) {
    const own = clickhouse.run(sql.replace(/(FUNCTION )?@/, 't'));
    const far = clickhouse.run(sql.replace('@', `remote('${address}', default.t)`));
    const isSame = !own.error && own.text === far.text;
    console.log(`${isSame ? 'ok   ' : 'WRONG'} ${sql}${isSame ? '' : `\n${far.message ?? far.text}`}`);
    if (!isSame) process.exitCode = 1;
  }
} finally {
  clickhouse.close();
  server.kill();
}
