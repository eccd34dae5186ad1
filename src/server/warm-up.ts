import type { Catalog } from '../engine/catalog/catalog.ts';
import { Execution } from '../engine/execution.ts';
import { startPool } from '../engine/pool/pool.ts';
import { Session } from '../engine/session.ts';
import { execute } from '../engine/statements/execute.ts';
import { loadLibrary } from '../functions/catalogue.ts';
import { findOutputFormat } from '../storage/formats/index.ts';

/** It is large enough to be bundled, and has the commonest types. */
const QUERY =
  'SELECT number, toString(number), number / 7, toDateTime(number) FROM numbers(1000000) WHERE number % 1000 = 0';

/** Loads what a first query would otherwise load while every client waits: the functions, the compiler, time zones. */
export async function warmUp(catalog: Catalog): Promise<void> {
  await Promise.all([startPool(), loadLibrary()]);
  const execution = new Execution();
  try {
    const rows = await execute(new Session(catalog), { sql: QUERY, settings: [], parameters: new Map() }, execution);
    if (!rows) return;
    const formats = await Promise.all(['TabSeparated', 'JSONEachRow'].map(findOutputFormat));
    const encoders = formats.map((format) => format.createEncoder(rows.fields, rows.formatOptions));
    for await (const block of rows.blocks) for (const encoder of encoders) encoder.write(block);
  } finally {
    execution.end();
  }
}
