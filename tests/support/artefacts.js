import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compile } from '../../dist/index.js';

export const FLIGHTS = `CREATE TABLE flights (origin String, delay Int32) ENGINE = Memory;

-- name: lateByOrigin
SELECT origin, count() AS n FROM flights WHERE delay > {late:Int32} GROUP BY origin ORDER BY n DESC;
`;

/** Compiles the text as `queries.sql` in the folder. `exported` is what the module exports. */
export async function compileIn(folder, sql, options = {}) {
  const file = join(folder, 'queries.sql');
  writeFileSync(file, sql);
  const artefact = await compile(file, { out: folder, ...options });
  return { ...artefact, file, exported: await import(pathToFileURL(artefact.files[0]).href) };
}
