// Inserts, merges and mutates until it is killed. It prints the number of each batch that is acknowledged.
import { writeSync } from 'node:fs';
import { open } from '../../dist/index.js';

const [path, first] = process.argv.slice(2);
const db = await open({ path });
await db.query(
  'CREATE TABLE IF NOT EXISTS t (batch UInt32, i UInt32, size UInt32, s String, round UInt32) PARTITION BY i % 2 ORDER BY (i, batch)',
);
for (let batch = Number(first); ; batch++) {
  const size = batch % 7 === 0 ? 20_000 : 2 + (batch % 50);
  await db.query(
    `INSERT INTO t SELECT ${batch}, number, ${size}, toString(number * ${batch}), 0 FROM numbers(${size})`,
  );
  writeSync(1, `${batch}\n`);
  if (batch % 11 === 0) await db.query('OPTIMIZE TABLE t FINAL');
  if (batch % 5 === 0) await db.query(`ALTER TABLE t UPDATE round = round + 1 WHERE batch >= ${batch - 3}`);
}
