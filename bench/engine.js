/** One engine in a process of its own: engine.js NAME FOLDER. It answers each message of SQL with its rows and its time. */
const [name, path] = process.argv.slice(2);

async function millrace(mode) {
  const db = await (await import('../dist/bundle/index.js')).open({ path, settings: { execution_mode: mode } });
  return async (sql) => (await db.query(sql)).text();
}

const ENGINES = {
  compiled: () => millrace('compiled'),
  interpreted: () => millrace('interpreted'),
  async ClickHouse() {
    const session = new (await import('chdb')).Session(path);
    session.query('SET use_query_condition_cache = 0');
    return async (sql) => session.query(sql, 'TabSeparated');
  },
  async DuckDB() {
    const { DuckDBInstance } = await import('@duckdb/node-api');
    const connection = await (await DuckDBInstance.create(path)).connect();
    return async (sql) =>
      (await connection.runAndReadAll(sql))
        .getRows()
        .map((row) => `${row.join('\t')}\n`)
        .join('');
  },
};

const run = await ENGINES[name]();
process.on('message', async (sql) => {
  const startedAt = performance.now();
  const outcome = await run(sql).then(
    (text) => ({ text }),
    ({ message }) => ({ error: message }),
  );
  process.send({ ...outcome, ms: performance.now() - startedAt });
});
process.on('disconnect', () => process.exit());
process.send({});
