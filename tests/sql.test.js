import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { MillraceError, open } from '../dist/index.js';
import { MODES } from './support/modes.js';
import { comparableLines, parseSqlFile } from './support/sql-file.js';

const folder = new URL('sql/', import.meta.url);

// While one database stays open, the files share a pool.
const keeper = await open();
afterAll(() => keeper.close());

async function answer(db, sql) {
  try {
    return { output: comparableLines(sql, (await db.query(sql)).text()) };
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    return { error: error.codeName, message: error.message };
  }
}

for (const file of readdirSync(folder).filter((name) => name.endsWith('.sql'))) {
  const cases = parseSqlFile(readFileSync(new URL(file, folder), 'utf8'));
  describe(file, () => {
    test.each(Object.keys(MODES))('%s', async (mode) => {
      const db = await open({ settings: MODES[mode] });
      for (const { sql, line, output, error } of cases) {
        const { message = '', ...actual } = await answer(db, sql);
        expect.soft(actual, `${file}:${line}: ${sql}\n${message}`).toEqual(error ? { error } : { output });
        // The second time, a query runs from its kept plan.
        if (!error && /^(SELECT|WITH) /.test(sql) && !/OUTFILE/.test(sql) && /\bFROM \w+\b(?!\()/.test(sql))
          expect.soft(await answer(db, sql), `${file}:${line}, repeated: ${sql}`).toEqual({ output });
      }
      await db.close();
    });
  });
}
