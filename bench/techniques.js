/** What each optimiser rule and each technique of code generation is worth: node bench/techniques.js [ROWS] */
import { TECHNIQUES } from '../dist/codegen/techniques.js';
import { RULES } from '../dist/compiler/optimizer/optimize.js';
import { cleanUp, geometricMean, measure, start } from './contestants.js';
import { generate, load } from './data.js';
import { joins } from './workloads/joins.js';
import { web } from './workloads/web.js';

const rows = Number(process.argv[2] ?? 2_000_000);
const REPEATS = 4;
/** A query that takes this many seconds without a rule is stopped, and counted as if it had ended. */
const PATIENCE = 3;

/** Shapes that the two workloads lack, for the rules and techniques that those never reach. */
const MORE = {
  'constant condition': "SELECT count(*) FROM views WHERE 1 = 0 OR load_ms > 60 * 60 + length('ms')",
  'whole table': 'SELECT count(*), min(load_ms), max(bytes) FROM views',
  rollup: 'SELECT country, status, sum(bytes) FROM views GROUP BY ROLLUP (country, status) ORDER BY 1, 2, 3',
  'derived keys':
    'SELECT visitor, visitor + 1, sum(bytes + 1) AS total FROM views GROUP BY 1, 2 ORDER BY total DESC, 1 LIMIT 3',
  distinct: 'SELECT count(*) FROM (SELECT DISTINCT visitor, site FROM views)',
  'array join': 'SELECT sum(round(sqrt(bytes) * log(load_ms)) + x) FROM views ARRAY JOIN [1, 2, 3, 4, 5, 6] AS x',
  'copy of columns': 'SELECT url, bytes FROM views FORMAT Null',
  'full sort': 'SELECT bytes FROM views ORDER BY bytes, load_ms FORMAT Null',
  'one aisle': `SELECT count(*) FROM products JOIN (SELECT product AS item, uniqExact(customer) AS buyers FROM sales GROUP BY product) AS bought
    ON product_id = item WHERE aisle = 'aisle 7' AND buyers > 20`,
  'file by string': 'SELECT url, count(*) AS n FROM @views.parquet GROUP BY url ORDER BY n DESC, url LIMIT 3',
};

const workloads = [web(rows), joins(rows)];
const tables = workloads.flatMap((workload) => Object.entries(workload.tables));
const queries = Object.entries(Object.assign({}, ...workloads.map((workload) => workload.queries), MORE));

try {
  const engine = await start('compiled', 'millrace');
  await generate(engine, tables);
  await load(engine, tables);
  await engine.run(`SET max_execution_time = ${PATIENCE}`);
  const settings = [...RULES.map(({ setting }) => setting), ...Object.keys(TECHNIQUES)];
  const ratios = new Map(settings.map((setting) => [setting, []]));
  for (const [name, sql] of queries) {
    const query = { name, sql, ms: {}, firstMs: {} };
    await measure(query, engine, 2 * REPEATS);
    const explained = async (what) => (await engine.run(`EXPLAIN ${what} ${sql.replace(/ FORMAT Null$/, '')}`)).text;
    const [usual, code, plan] = [query.ms.compiled, await explained('CODE'), await explained('PLAN')];
    for (const setting of settings) {
      await engine.run(`SET ${setting} = 0`);
      const isSame = (await explained('CODE')) === code && (await explained('PLAN')) === plan;
      if (!isSame || setting === 'compile_private_kernels') {
        const stopped = await measure(query, engine, REPEATS).catch((error) => {
          if (/max_execution_time|max_memory_usage/.test(error.message)) return true;
          throw error;
        });
        ratios.get(setting).push({ name, stopped, ratio: (stopped ? PATIENCE * 1000 : query.ms.compiled) / usual });
      }
      await engine.run(`SET ${setting} = 1`);
    }
  }
  console.log(
    `Time without it over time with it, on those of ${queries.length} queries whose plan or code it changes.\n`,
  );
  console.log('| Setting | Queries | Geometric mean | Most | On |\n|---|---|---|---|---|');
  for (const [setting, changed] of ratios) {
    const [most] = changed.toSorted((a, b) => b.ratio - a.ratio);
    const shown = (ratio) => Number(ratio.toPrecision(2));
    const cells = most
      ? [
          shown(geometricMean(changed.map(({ ratio }) => ratio))),
          `${most.stopped ? 'over ' : ''}${shown(most.ratio)}`,
          most.name,
        ]
      : ['', '', ''];
    console.log(`| \`${setting}\` | ${changed.length} | ${cells.join(' | ')} |`);
  }
} finally {
  await cleanUp();
}
