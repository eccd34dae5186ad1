import { expect, test } from 'vitest';
import { startPool } from '../../dist/engine/pool/pool.js';
import { openForTest } from '../support/folders.js';

test("a worker's death fails only the query that it was running", async () => {
  const { db, run } = await openForTest();
  const { piscina } = await startPool();
  const sql =
    'SELECT number % 3 AS k, uniqExact(intHash32(number) % 1000), count() FROM numbers(30000000) GROUP BY k ORDER BY k';
  const started = new Set();
  const outcomes = [0, 1, 2, 3].map((i) => {
    const onProgress = () => {
      if (!started.has(i) && started.add(i).size === 4) void piscina.threads[0].terminate();
    };
    return db.query(sql, { onProgress }).then(
      (result) => result.text(),
      (error) => error.codeName,
    );
  });
  const expected = '0\t1000\t10000000\n1\t1000\t10000000\n2\t1000\t10000000\n';
  const others = (await Promise.all(outcomes)).filter((outcome) => outcome !== expected);
  expect([[], ['ABORTED']]).toContainEqual(others);
  expect(started.size).toBe(4);
  expect(await run('SELECT count() FROM numbers(1000000) WHERE number % 2')).toBe('500000');
});
