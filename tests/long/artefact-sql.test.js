// The queries of tests/sql/, as artefacts that are given the tables as JavaScript values.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { afterAll, expect, test } from 'vitest';
import { Planner } from '../../dist/engine/artefacts/planner.js';
import { execute } from '../../dist/engine/statements/execute.js';
import { open } from '../../dist/index.js';
import { bundleArtefact } from '../../dist/packaging/bundling.js';
import { linksOf, queriesModule } from '../../dist/packaging/queries-module.js';
import { bytesOf } from '../../dist/runtime/bytes.js';
import { blockToRows } from '../../dist/runtime/columns/reader.js';
import { presenterOf } from '../../dist/runtime/javascript/convert.js';
import { quoteName } from '../../dist/runtime/text/quote.js';
import { plainWriter } from '../../dist/runtime/text/write.js';
import { temporaryFolder } from '../support/folders.js';
import { comparableLines, parseSqlFile } from '../support/sql-file.js';

const folder = new URL('../sql/', import.meta.url);
const keeper = await open();
afterAll(() => keeper.close());

/** These ask about a database or how it keeps its rows, and an artefact has none. */
const ABOUT_STORAGE =
  /system\.(tables|columns|parts|databases|detached_parts)|\b_(part|partition|path|file|size)|serverUUID|OUTFILE/;
/** An artefact cannot use a dictionary, joinGet or a TimeSeries table, or be given all the rows of an endless one. */
const LEFT_OUT = ['dictionaries.sql', 'time-series.sql', 'table-engines.sql'];
/** The rows of a table cannot decide what an artefact's plan is. */
const SHAPED_BY_DATA = /numbers\(\w+\(\(SELECT/;
/** An artefact has no formats. */
const WRITES_FORMAT = /formatRow/;

/** Like what `rows()` gives, but with every byte of a string and every digit of a time. */
function exact(value, type) {
  if (value === null) return null;
  if (type.kind === 'Nullable') return exact(value, type.inner);
  if (type.element) return value.map((item) => exact(item, type.element));
  if (type.elements) return value.map((item, i) => exact(item, type.elements[i]));
  if (type.kind === 'DateTime64') return `${plainWriter({ ...type, timeZone: 'UTC' }, 'UTC')(value)}Z`;
  return typeof value === 'string' && /[^ -~]/.test(value) ? bytesOf(value) : presenterOf(type, 'bigint')(value);
}

const nameOf = ({ database, name }) => [database, name].filter(Boolean).map(quoteName).join('.');

async function dataOf(db, table) {
  const sql = `SELECT ${[...table.columns.map(({ name }) => quoteName(name)), '0'].join(', ')} FROM ${nameOf(table)}`;
  const data = [];
  await db.whole(
    async (session, request, execution) => {
      const { fields, blocks } = await execute(session, { ...request, sql }, execution);
      const types = fields.map(({ type }) => type);
      for await (const block of blocks) {
        for (const row of blockToRows(block, types))
          data.push(Object.fromEntries(table.columns.map(({ name }, i) => [name, exact(row[i], types[i])])));
      }
    },
    { settings: { engine_file_empty_if_not_exists: 1 } },
  );
  return [table.key, data];
}

/** Statements that declare what the database has now. */
async function schemaOf(db, settled) {
  const { catalog, temporary, database } = db.session;
  const entries = [...catalog.entries, ...temporary.values()].toSorted(
    (a, b) => !!a.definition.view - !!b.definition.view,
  );
  const tables = [];
  for (const entry of entries) tables.push((await db.query(`SHOW CREATE TABLE ${nameOf(entry)}`)).rows()[0].statement);
  const databases = [...catalog.names.databases.keys()].map(
    (name) => `CREATE DATABASE IF NOT EXISTS ${quoteName(name)}`,
  );
  return [...settled, ...databases, ...tables, `USE ${quoteName(database)}`];
}

function linesOf(sql, rows) {
  const shown = (row) =>
    `${inspect(row, { depth: null, breakLength: Infinity, maxArrayLength: null, compact: true })}\n`;
  return comparableLines(sql.replace(/\bFORMAT \w+/, '').replace(/FROM \w+,/, 'JOIN'), rows.map(shown).join(''));
}

/** Runs a file's statements, and plans each query on the schema of its moment. */
async function planCases(db, cases, file) {
  const [planned, settled] = [[], []];
  const isQuery = ({ sql }) => /^(\(|SELECT|WITH(?!.* INSERT INTO ))/.test(sql);
  for (let at = 0; at < cases.length; ) {
    for (; at < cases.length && !isQuery(cases[at]); at++) {
      const { sql, error } = cases[at];
      if (error) await db.query(sql).catch(() => {});
      else await db.query(sql);
      if (!error && /^(SET |(CREATE|DROP) (OR REPLACE )?FUNCTION)/.test(sql)) settled.push(sql);
    }
    const statements = await schemaOf(db, settled);
    await Planner.use(async (planner) => {
      // A view may have outlived its table.
      for (const statement of statements) await planner.define(statement).catch(() => {});
      for (; at < cases.length && isQuery(cases[at]); at++) {
        const { sql, line, error } = cases[at];
        if (error || ABOUT_STORAGE.test(sql) || SHAPED_BY_DATA.test(sql) || WRITES_FORMAT.test(sql)) continue;
        const place = `${file}:${line}: ${sql}`;
        const source = { statements: [], before: 0, sql };
        const query = await planner
          .plan('query', source, 'bigint')
          .catch((thrown) => void expect.soft(thrown.message, place).toBe(''));
        if (!query) continue;
        const tables = Object.fromEntries(await Promise.all(query.tables.map((table) => dataOf(db, table))));
        planned.push({ query, tables, place, expected: linesOf(sql, (await db.query(sql)).rows()) });
      }
    });
  }
  return planned;
}

test.each(readdirSync(folder).filter((name) => name.endsWith('.sql') && !LEFT_OUT.includes(name)))(
  '%s',
  async (file) => {
    const db = await open({ settings: { execution_mode: 'interpreted' } });
    const planned = await planCases(db, parseSqlFile(readFileSync(new URL(file, folder), 'utf8')), file);
    await db.close();
    const queries = planned.map(({ query }) => query);
    const sources = {
      index: "export * from './queries.js';",
      queries: queriesModule(queries),
      links: queries.flatMap(linksOf),
    };
    const path = join(temporaryFolder(), 'queries.mjs');
    writeFileSync(path, await bundleArtefact(sources, false));
    const module = await import(pathToFileURL(path).href);
    expect(planned.length).toBeGreaterThan(0);
    for (const [i, { query, tables, place, expected }] of planned.entries()) {
      let actual;
      try {
        actual = linesOf(query.source.sql, module[`query${i}`](tables));
      } catch (error) {
        actual = error.cause?.stack ?? error.message;
      }
      expect.soft(actual, place).toEqual(expected);
    }
  },
);
