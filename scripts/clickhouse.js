import { createRequire } from 'node:module';

/** An empty session of real ClickHouse. `run` gives { text } as TabSeparated, or { error } as the error's name. */
export function openClickHouse() {
  process.env.TZ = 'UTC';
  let chdb;
  try {
    chdb = createRequire(new URL('../bench/package.json', import.meta.url))('chdb');
  } catch (cause) {
    throw new Error('ClickHouse is not installed: run `npm install --prefix bench`', { cause });
  }
  const session = new chdb.Session();
  return {
    run(sql) {
      try {
        return { text: session.query(sql, 'TabSeparated') };
      } catch ({ message }) {
        const code = /Code: (\d+)/.exec(message)[1];
        return { error: session.query(`SELECT errorCodeToName(${code})`, 'TabSeparated').trim(), message };
      }
    },
    close: () => session.cleanup(),
  };
}
