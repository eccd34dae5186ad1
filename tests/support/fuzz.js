/** Seeded, damaged SQL and files. Every one must give a result, or an error that is not an internal one. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MillraceError, open } from '../../dist/index.js';
import { BINARY_FORMATS } from '../../dist/storage/formats/binary-formats.js';
import { TEXT_FORMATS } from '../../dist/storage/formats/text-formats.js';
import { Dice } from './random/dice.js';
import { parseSqlFile } from './sql-file.js';

const CAPS = { max_execution_time: 3, max_memory_usage: 400_000_000, max_result_rows: 1_000_000, query_plan_check: 1 };

/** Undefined for a proper outcome. */
async function faultOf(db, sql, settings) {
  try {
    (await db.query(sql, { settings: { ...CAPS, ...settings } })).bytes();
  } catch (error) {
    if (!(error instanceof MillraceError) || error.codeName === 'LOGICAL_ERROR') return (error.cause ?? error).stack;
  }
  return undefined;
}

const SQL_FOLDER = new URL('../sql/', import.meta.url);
const TOKEN = /'(?:\\.|[^'\\])*'|[\w.]+|\S/gs;
/** Damage must not aim a statement at a file or another machine, or lift the caps. */
const REACHES_OUT =
  /\b(file|outfile|infile|url|s3\w*|gcs|remote\w*|cluster|mysql|postgresql|redis|kafka|http|source|max_\w+)\b/i;
const ODD_VALUES = [
  ...[
    'NULL',
    '0',
    '-1',
    '1',
    '256',
    '65536',
    '2147483648',
    '-9223372036854775808',
    '18446744073709551615',
    '1e300',
    '0.5',
  ],
  ...['nan', '-inf', "''", "'\\0'", "'\\xff%('", '[]', '[NULL]', '[[1], []]', '()', '(1, NULL)', 'map()', 'true', '*'],
  ...[
    'toInt256(-1)',
    "toDecimal32('1.5', 2)",
    'toDate(0)',
    'toDateTime64(-1, 9)',
    "toFixedString('a', 3)",
    '(SELECT 1)',
  ],
];
const WRAPPERS = ['materialize', 'toNullable', 'toLowCardinality', 'array', 'tuple', 'arrayJoin', 'max', 'toString'];

function damagedSql(dice, sql, other) {
  const [tokens, others] = [sql.match(TOKEN), other.match(TOKEN)];
  for (let edits = 1 + dice.below(2); edits > 0; edits--) {
    const values = [...tokens.keys()].filter((at) => /^['\d]|^[a-z]\w?$/.test(tokens[at]));
    const [at, value, choice] = [dice.below(tokens.length), dice.pick(values) ?? 0, dice.below(10)];
    if (choice < 4) tokens[value] = dice.pick(ODD_VALUES);
    else if (choice < 6) tokens[value] = `${dice.pick(WRAPPERS)}(${tokens[value]})`;
    else if (choice < 7) tokens[at] = dice.pick(others);
    else if (choice < 8) tokens.splice(at, 1 + dice.below(3));
    else if (choice < 9) tokens.splice(at, dice.below(2) * tokens.length, ...others.slice(dice.below(others.length)));
    else tokens[at] = String.fromCharCode(dice.below(256));
  }
  return tokens.join(' ').replace(/([<>!=:|-]) (?=[=>:|])/g, '$1');
}

/** Follows a SQL test file, and tries `count` damaged forms of its statements on the way. */
export async function* fuzzSql(seed, count) {
  const dice = new Dice(seed);
  const files = readdirSync(SQL_FOLDER).sort();
  const statements = parseSqlFile(readFileSync(new URL(files[seed % files.length], SQL_FOLDER), 'utf8'))
    .map(({ sql }) => sql)
    .filter((sql) => !REACHES_OUT.test(sql));
  const chosen = Array.from({ length: count }, () => dice.below(statements.length));
  const db = await open();
  try {
    for (const [i, original] of statements.entries()) {
      for (const _ of chosen.filter((at) => at === i)) {
        const sql = damagedSql(dice, original, dice.pick(statements));
        const settings = { execution_mode: dice.pick(['compiled', 'interpreted']) };
        if (!REACHES_OUT.test(sql))
          yield { input: `${sql} -- ${settings.execution_mode}`, fault: () => faultOf(db, sql, settings) };
      }
      if (!/^(SELECT|WITH|EXPLAIN|DESC|SHOW)/.test(original)) await faultOf(db, original);
    }
  } finally {
    await db.close();
  }
}

const ROWS = `SELECT number AS n, toInt8(-number) AS small, number / 3 AS x, repeat('é"', number % 4) AS s, toLowCardinality(toString(number % 2)) AS low,
  if(number % 3 = 0, NULL, toDecimal64(number, 2)) AS d, toDate(number) AS day, toDateTime64(number, 3, 'UTC') AS at, number % 2 = 0 AND true AS b,
  range(number % 3) AS a, CAST((number, [s]), 'Tuple(k UInt64, v Array(String))') AS t, map(s, number) AS m FROM numbers(12)`;

/** What writes a sample for a format that cannot write these rows. */
const STAND_INS = { RawBLOB: 'CSV', JSONAsString: 'JSONEachRow', RowBinaryWithDefaults: 'RowBinary' };

/** Each a format, or a compression, with the SQL that writes a sample of it. */
export const READERS = [
  ...[...TEXT_FORMATS, ...BINARY_FORMATS]
    .filter(({ input }) => input)
    .map(({ names: [format] }) => ({
      format,
      sample: STAND_INS[format] ?? format,
    })),
  ...['none', 'snappy', 'zstd', 'lz4', 'gzip'].map((codec) => ({
    format: 'Parquet',
    settings: `output_format_parquet_compression_method = '${codec}'`,
  })),
  ...['gz', 'deflate', 'br', 'xz', 'zst', 'lz4', 'snappy', 'bz2'].map((suffix) => ({ format: 'CSV', suffix })),
];

const ODD_BYTES = [
  '\0',
  '\xff',
  '\x80',
  '\xff\xff\xff\x7f',
  '\xff\xff\xff\xff\x0f',
  '\0\0\0\x80',
  '\xff'.repeat(9),
  '\xff\xfe',
  ...'"\'\\\n\r\t,[]{}():-9e',
];

function damagedBytes(dice, sample) {
  let text = sample.toString('latin1');
  for (let edits = 1 + dice.below(3); edits > 0; edits--) {
    const [at, choice, odd] = [dice.below(text.length), dice.below(10), dice.pick(ODD_BYTES)];
    const replace = (count, put) => text.slice(0, at) + put + text.slice(at + count);
    if (choice < 3) text = replace(1, String.fromCharCode(text.charCodeAt(at) ^ (1 << dice.below(8))));
    else if (choice < 7) text = replace(odd.length, odd);
    else if (choice < 8) text = replace(0, odd.repeat(dice.pick([1, 1, 3, 20_000])));
    else if (choice < 9) text = replace(dice.below(20), text.substr(dice.below(text.length), dice.below(20)));
    else text = text.slice(0, at);
  }
  return Buffer.from(text, 'latin1');
}

/** Reads `count` damaged copies of one reader's sample, with its structure and without. */
export async function* fuzzReader(seed, count, folder) {
  const dice = new Dice(seed);
  const { format, sample = format, settings, suffix = 'data' } = READERS[seed % READERS.length];
  const path = join(folder, `sample.${suffix}`);
  const db = await open();
  try {
    await db.query(
      `${ROWS} INTO OUTFILE '${path}' TRUNCATE FORMAT ${sample} ${settings ? `SETTINGS ${settings}` : ''}`,
    );
    const structure = (await db.query(ROWS)).columns.map(({ name, type }) => `${name} ${type.replaceAll("'", "''")}`);
    const bytes = readFileSync(path);
    for (let i = 0; i < count; i++) {
      writeFileSync(path, damagedBytes(dice, bytes));
      const sql = `SELECT * FROM file('${path}', ${dice.pick([`'${format}'`, `'${format}', '${structure}'`, "'auto'"])})`;
      yield { input: `${format} ${settings ?? suffix}: ${sql}`, fault: () => faultOf(db, sql) };
    }
  } finally {
    await db.close();
  }
}
