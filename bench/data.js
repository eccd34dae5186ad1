/** The workloads' tables: making their files, and loading those. */
import { pathOf } from './contestants.js';

export async function generate({ run }, tables) {
  for (const [name, { columns, rows: count, key }] of tables) {
    const list = Object.entries(columns).map(([column, value]) => `${value} AS ${column}`);
    await run(
      `INSERT INTO FUNCTION @${name}.parquet SELECT ${list} FROM numbers(${count}) ORDER BY ${key} SETTINGS output_format_parquet_compression_method = 'snappy', output_format_parquet_row_group_size = 131072`,
    );
  }
  await run(`INSERT INTO FUNCTION file(${pathOf('sales.csv')}, CSVWithNames) SELECT * FROM @sales.parquet`);
}

export async function load({ name: engine, run }, tables) {
  const statements = tables.flatMap(([name, { key }]) => {
    const rowsOfFile = `AS SELECT * FROM @${name}.parquet`;
    if (engine === 'DuckDB') return [`CREATE TABLE ${name} ${rowsOfFile}`, 'CHECKPOINT'];
    return [
      `CREATE TABLE ${name} ENGINE = MergeTree ORDER BY (${key}) ${rowsOfFile} SETTINGS schema_inference_make_columns_nullable = 0`,
      `OPTIMIZE TABLE ${name} FINAL`,
    ];
  });
  let ms = 0;
  for (const sql of statements) ms += (await run(sql)).ms;
  return Math.round(ms);
}
