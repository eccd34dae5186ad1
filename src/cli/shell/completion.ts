import { quoteName } from '../../runtime/text/quote.ts';
import type { Connection } from '../statements.ts';

const KEYWORDS =
  `ALL ALTER AND ANTI ANY ARRAY AS ASC ASOF BETWEEN BY CASE CAST COLUMN CREATE CROSS CUBE DATABASE DATABASES DEFAULT
  DELETE DESC DESCRIBE DISTINCT DROP ELSE END ENGINE EXCEPT EXISTS EXPLAIN FILL FINAL FORMAT FROM FULL FUNCTION GROUP HAVING ILIKE
  IN INNER INSERT INTERSECT INTERVAL INTO IS JOIN LEFT LIKE LIMIT MATERIALIZED NOT NULL OFFSET ON OPTIMIZE OR ORDER OUTFILE OVER
  PARTITION PIPELINE PREWHERE QUALIFY RECURSIVE RENAME RIGHT ROLLUP SELECT SEMI SET SETTINGS SHOW TABLE TABLES TEMPORARY THEN
  TOTALS TRUNCATE UNION UPDATE USE USING VALUES VIEW WHEN WHERE WINDOW WITH`.split(/\s+/);

const TABLES =
  "SELECT name FROM system.tables WHERE database IN (currentDatabase(), '') UNION ALL SELECT concat(database, '.', name) FROM system.tables WHERE database != ''";
const COLUMNS = "SELECT DISTINCT name FROM system.columns WHERE database IN (currentDatabase(), '')";
const FUNCTIONS = 'SELECT name FROM system.functions';
const SETTINGS = 'SELECT name FROM system.settings';

const BEFORE_TABLE = /\b(FROM|JOIN|INTO|TABLE|DESCRIBE|UPDATE|TRUNCATE)\s+$/i;
const BEFORE_SETTING = /\b(SET|SETTINGS)\s+(\w+\s*=\s*\S+,\s*)*$/i;
const FILE_CALL = /\bfile\('(?:[^'\\]|\\.)*'\)/gi;

/** Names for the word before the cursor. They are asked of the database, so they are its present ones. */
export class Completion {
  readonly #connection: Connection;
  readonly #known = new Map<string, Promise<string[]>>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** After a statement, which may have changed any name. */
  forget(): void {
    this.#known.clear();
  }

  /** `before` is the entry up to the cursor, and `whole` all of it. Gives the candidates and the word. */
  async complete(before: string, whole: string): Promise<[string[], string]> {
    const word = /[\w.]*$/.exec(before)?.[0] ?? '';
    const context = before.slice(0, before.length - word.length);
    if (BEFORE_TABLE.test(context)) return [matching(await this.#names(TABLES), word), word];
    if (word === '') return [[], word];
    if (BEFORE_SETTING.test(context)) return [matching(await this.#names(SETTINGS), word), word];
    const last = word.slice(word.lastIndexOf('.') + 1);
    const files = [...whole.matchAll(FILE_CALL)].map(([call]) => `DESCRIBE ${call}`);
    const columns = (await Promise.all([COLUMNS, ...files].map((sql) => this.#names(sql)))).flat().map(quoteName);
    if (last !== word) return [matching(columns, last), last];
    const keywords = word === word.toLowerCase() ? KEYWORDS.map((keyword) => keyword.toLowerCase()) : KEYWORDS;
    const startsStatement = /(^|;)\s*$/.test(context);
    const names = startsStatement
      ? []
      : [...columns, ...(await this.#names(TABLES)), ...(await this.#names(FUNCTIONS))];
    return [matching([...keywords, ...names], word), word];
  }

  /** The first column of a query's rows. A failure only means that there is nothing to offer. */
  #names(sql: string): Promise<string[]> {
    const ask = async () => {
      const chunks: Uint8Array[] = [];
      for await (const batch of this.#connection(sql, { format: 'TabSeparated' })) chunks.push(batch.bytes());
      return (
        Buffer.concat(chunks)
          .toString()
          .match(/^[^\t\n]+/gm) ?? []
      );
    };
    const names = this.#known.get(sql) ?? ask().catch(() => []);
    this.#known.set(sql, names);
    return names;
  }
}

const matching = (names: readonly string[], word: string): string[] =>
  [...new Set(names.filter((name) => name.startsWith(word)))].sort();
