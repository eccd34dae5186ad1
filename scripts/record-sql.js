#!/usr/bin/env node
// Fills in the expected answers of SQL test files from real ClickHouse: record-sql.js tests/sql/FILE.sql ...
import { readFileSync, writeFileSync } from 'node:fs';
import { comparableLines, parseSqlFile, printSqlFile } from '../tests/support/sql-file.js';
import { openClickHouse } from './clickhouse.js';

for (const path of process.argv.slice(2)) {
  const clickhouse = openClickHouse();
  const cases = parseSqlFile(readFileSync(path, 'utf8')).map((test) => {
    if (test.differs) return test;
    const { text = '', error } = clickhouse.run(test.sql);
    return { ...test, output: comparableLines(test.sql, text), error };
  });
  clickhouse.close();
  writeFileSync(path, printSqlFile(cases));
}
