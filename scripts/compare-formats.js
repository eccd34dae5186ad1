/**
 * Checks that ClickHouse reads the binary and compressed files that Millrace writes, and that Millrace reads its.
 * Given folders, it instead reads each of their Parquet and Arrow files with both, and compares the rows.
 *
 *   node scripts/compare-formats.js [FOLDER...]
 */
import { spawnSync } from 'node:child_process';
import { createReadStream, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compress } from '../dist/storage/compression/streams.js';
import { openClickHouse } from './clickhouse.js';

const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const TIME_LIMIT = 60_000;

/** Each column's type, and its value for the row numbered n. */
const COLUMNS = [
  ...[8, 16, 32, 64, 128, 256].flatMap((bits) => [
    [`UInt${bits}`, 'n * 2654435761 * 40503'],
    [`Int${bits}`, '(1000 - n) * 2654435761'],
  ]),
  ['Float32', 'if(n % 97 = 0, nan, n / 8)'],
  ['Float64', 'if(n % 89 = 0, -inf, n / 7)'],
  ['Bool', 'n % 3 = 0'],
  ...[9, 18, 38, 76].map((digits) => [`Decimal(${digits}, 2)`, '(1000 - n) / 4']),
  ['String', "repeat(concat('é', toString(n)), n % 40)"],
  ['FixedString(5)', 'toString(n)'],
  ["Enum8('a' = -1, 'b' = 2)", 'n % 2 * 3 - 1'],
  ['Date', 'n * 30'],
  ['Date32', 'toDate32(0) + (n - 1000)'],
  ['DateTime', 'n * 2000000'],
  ["DateTime('Asia/Tokyo')", 'n * 2000000'],
  ...[1, 3, 6, 9].map((scale) => [`DateTime64(${scale}, 'UTC')`, 'toDecimal64(n * 1000 - 70000, 1) / 4']),
  ['UUID', "concat('f123e567-e89b-12d3-a456-', leftPad(toString(n), 12, '0'))"],
  ['IPv4', 'toUInt32(n * 214013)'],
  ['IPv6', "concat('2001:db8::', toString(n % 9999))"],
  ['Nullable(Int64)', 'if(n % 4 = 0, NULL, n)'],
  ['Nullable(String)', 'if(n % 5 = 0, NULL, toString(n % 10))'],
  ['LowCardinality(String)', 'toString(n % 300)'],
  ['LowCardinality(Nullable(String))', "if(n % 5 = 0, NULL, repeat('x', n % 3))"],
  ['LowCardinality(Nullable(UInt32))', 'if(n % 5 = 0, NULL, n % 7)'],
  ['Array(Array(Nullable(UInt16)))', 'arrayMap(i -> arrayMap(j -> nullIf(j, 1), range(i)), range(n % 4))'],
  ['Array(LowCardinality(String))', 'arrayMap(i -> toString(i), range(n % 3))'],
  ['Map(LowCardinality(String), Array(UInt8))', "map('k', range(n % 3), toString(n), [])"],
  ['Tuple(a Nullable(Int8), b Array(Tuple(String, Date)))', "(nullIf(n % 3, 0), [('x', toDate(n))])"],
];
const STRUCTURE = COLUMNS.map(([type], i) => `c${i} ${type}`).join(', ');
const quoted = (text) => `'${text.replace(/['\\]/g, '\\$&')}'`;
const ROWS = `SELECT ${COLUMNS.map(([type, value], i) => `CAST(${value}, ${quoted(type)}) AS c${i}`).join(', ')}
  FROM (SELECT toInt64(number) AS n FROM numbers(2000))`;

const PARQUET_SIZES =
  'output_format_parquet_row_group_size = 1500, output_format_parquet_data_page_size = 1000, max_block_size = 400';
const CASES = [
  ...['Native', 'RowBinary', 'RowBinaryWithNames', 'RowBinaryWithNamesAndTypes'].map((format) => ({ format })),
  ...['none', 'snappy', 'lz4', 'zstd', 'gzip', 'brotli'].map((method) => ({
    format: 'Parquet',
    both: `output_format_parquet_compression_method = '${method}', ${PARQUET_SIZES}`,
  })),
  { format: 'Parquet', both: `output_format_parquet_max_dictionary_size = 2000, ${PARQUET_SIZES}` },
  { format: 'Arrow' },
  { format: 'ArrowStream', theirs: "output_format_arrow_compression_method = 'zstd'" },
  { format: 'ArrowStream', theirs: 'output_format_arrow_low_cardinality_as_dictionary = 1, max_block_size = 100' },
  // The embedded ClickHouse is built without bzip2.
  ...['gzip', 'deflate', 'brotli', 'xz', 'zstd', 'lz4', 'snappy'].map((compression) => ({
    format: 'Native',
    compression,
  })),
];

const clickHouse = openClickHouse();
clickHouse.run('SET allow_suspicious_low_cardinality_types = 1');
const folder = mkdtempSync(join(tmpdir(), 'millrace-formats-'));
const IN_ORDER = 'SETTINGS max_threads = 1, input_format_parquet_preserve_order = 1';

/** Like ClickHouse's `run`; `crashed` is set unless a failure is one of Millrace's own errors. */
function millrace(sql) {
  const options = { maxBuffer: 1 << 30, timeout: TIME_LIMIT, env: { ...process.env, TZ: 'UTC' } };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, '-q', sql], options);
  if (status === 0) return { bytes: stdout, text: String(stdout) };
  const message = String(stderr).split('\n')[0] || 'no answer';
  return { message, crashed: !/^Error \d+ /.test(message) || message.includes('LOGICAL_ERROR') };
}

function difference(expected, actual) {
  if (expected.text === undefined || actual.text === undefined)
    return (actual.message ?? expected.message).slice(0, 300);
  if (expected.text === actual.text) return undefined;
  const [want, got] = [expected, actual].map(({ text }) => text.split(/[\t\n]/));
  const cell = want.findIndex((text, i) => text !== got[i]);
  return `cell ${cell} is ${got[cell]?.slice(0, 80)}, not ${want[cell]?.slice(0, 80)}`;
}

async function compareWritten() {
  const expected = clickHouse.run(ROWS);
  const failures = [];
  for (const [i, { format, compression = 'none', both, theirs = both }] of CASES.entries()) {
    const [plain, ourPath, theirPath] = ['plain', 'ours', 'theirs'].map((name) => join(folder, `${name}${i}`));
    const table = (path) => `file(${quoted(path)}, '${format}', ${quoted(STRUCTURE)}, '${compression}')`;
    const ours = millrace(`${ROWS} ${both ? `SETTINGS ${both}` : ''} FORMAT ${format}`);
    writeFileSync(plain, ours.bytes ?? '');
    await writeFile(ourPath, compress(createReadStream(plain), compression));
    const wrote = clickHouse.run(
      `INSERT INTO FUNCTION ${table(theirPath)} ${theirs ? `SETTINGS ${theirs}` : ''} ${ROWS}`,
    );
    const outcomes = {
      'ClickHouse reads ours':
        ours.message ?? difference(expected, clickHouse.run(`SELECT * FROM ${table(ourPath)} ${IN_ORDER}`)),
      'Millrace reads its':
        wrote.message ?? difference(expected, millrace(`SELECT * FROM ${table(theirPath)} FORMAT TSV`)),
    };
    for (const [direction, problem] of Object.entries(outcomes)) {
      console.log(
        `${problem ? 'FAIL' : 'ok  '} ${direction}: ${format} ${compression} ${theirs?.split(',')[0] ?? ''} ${problem ?? ''}`,
      );
      if (problem) failures.push(problem);
    }
  }
  return failures.length === 0;
}

function readByClickHouse(query) {
  try {
    return clickHouse.run(query);
  } catch {
    // It has read the file, but JavaScript cannot take the answer. This counts against Millrace.
    return { message: "ClickHouse's answer is too long to compare" };
  }
}

function compareFolder(path) {
  const counts = { files: 0, readByClickHouse: 0, same: 0, crashed: 0 };
  for (const name of readdirSync(path, { recursive: true }).filter((file) => /\.(parquet|arrows?)$/.test(file))) {
    const query = `SELECT * FROM file(${quoted(join(path, name))})`;
    const [expected, actual] = [readByClickHouse(`${query} ${IN_ORDER}`), millrace(`${query} FORMAT TSV`)];
    const problem = difference(expected, actual);
    counts.files++;
    counts.readByClickHouse += Number(!expected.error);
    counts.same += Number(!problem);
    counts.crashed += Number(actual.crashed ?? false);
    if (expected.error)
      console.log(`${name}: ClickHouse gives ${expected.error}, and Millrace ${actual.message ?? 'rows'}`);
    else if (problem) console.log(`${name}: DIFFERS: ${problem}`);
  }
  console.log(path, counts);
  return counts.crashed === 0 && counts.same >= 0.9 * counts.readByClickHouse;
}

try {
  const folders = process.argv.slice(2);
  const passed = folders.length > 0 ? folders.map(compareFolder).every(Boolean) : await compareWritten();
  process.exitCode = passed ? 0 : 1;
} finally {
  clickHouse.close();
  rmSync(folder, { recursive: true });
}
