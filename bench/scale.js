/** How time and generated code grow with the size of a query: node bench/scale.js [NAME_PATTERN] */
import { MillraceError, open } from '../dist/bundle/index.js';
import { LARGE_QUERIES } from '../tests/support/large-queries.js';

const db = await open({ settings: { max_query_size: 0, execution_mode: 'compiled' } });

async function measure(statementsOf, size) {
  const statements = [statementsOf(size)].flat();
  const startedAt = performance.now();
  try {
    for (const sql of statements) (await db.query(sql)).bytes();
    const ms = performance.now() - startedAt;
    return { ms, code: (await db.query(`EXPLAIN CODE ${statements.at(-1)}`)).bytes().length };
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    return { ms: performance.now() - startedAt, refusal: error.codeName };
  }
}

console.log(
  '| Query | Size | Milliseconds | Times a tenth of the size | kB of code | Times a tenth |\n|---|---|---|---|---|---|',
);
for (const [name, { size, statementsOf }] of Object.entries(LARGE_QUERIES)) {
  if (!new RegExp(process.argv[2] ?? '').test(name)) continue;
  await measure(statementsOf, size / 10 + 1);
  const [small, large] = [await measure(statementsOf, size / 10), await measure(statementsOf, size)];
  const code = large.refusal
    ? `${large.refusal} |`
    : `${Math.round(large.code / 1000)} | ${(large.code / small.code).toFixed(1)}`;
  console.log(`| ${name} | ${size} | ${Math.round(large.ms)} | ${(large.ms / small.ms).toFixed(1)} | ${code} |`);
}
await db.close();
