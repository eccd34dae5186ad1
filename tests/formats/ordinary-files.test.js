import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { streamSource } from '../../dist/storage/sources/stream.js';
import { describeAndRead, read, textOf } from './harness.js';

const COLUMNS = {
  id: ['1', '2', '3'],
  café: ['Tea', 'Crème brûlée', 'Rye at 2 €'],
  price: ['2.5', '1234.5', '-0.75'],
  count: ['1200', '-5', '45000'],
  sold: ['2024-01-13', '2024-02-01', '2024-12-31'],
  at: ['2024-01-13 10:00:00', '2024-02-01 15:30:00', '2024-12-31 00:00:01'],
  paid: ['true', 'false', 'true'],
  zip: ['01234', '98765', '00501'],
};
const STRUCTURE =
  'id Int64?, café String?, price Float64?, count Int64?, sold Date?, at DateTime?, paid Bool?, zip String?';

function table({ delimiter = ',', cell = (text) => text, ...changed } = {}) {
  const columns = Object.entries({ ...COLUMNS, ...changed }).map(([name, values]) => [name, ...values]);
  const quoted = (text) => (text.includes(delimiter) ? `"${text}"` : text);
  return columns[0]
    .map((_, row) => `${columns.map((column) => cell(quoted(column[row]), row)).join(delimiter)}\n`)
    .join('');
}

const CLEAN = table();
const ROWS = table({ delimiter: '\t' }).replace(/.*\n/, '');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');
const semicolons = (changed) => table({ delimiter: ';', ...changed });
const EUROPEAN = { price: ['2,5', '1.234,5', '-0,75'], count: ['1.200', '-5', '45.000'] };

const FORMS = {
  'the clean form': CLEAN,
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16': utf16(`\ufeff${CLEAN}`),
  'UTF-16, big-endian': utf16(`\ufeff${CLEAN}`).swap16(),
  'UTF-16 without a mark': utf16(CLEAN),
  'Windows-1252': windows1252(CLEAN),
  'one letter of Windows-1252 among UTF-8': Buffer.from(
    Buffer.from(CLEAN).toString('latin1').replace('\xc3\xa8', 'è'),
    'latin1',
  ),
  CRLF: CLEAN.replaceAll('\n', '\r\n'),
  CR: CLEAN.replaceAll('\n', '\r'),
  semicolons: semicolons(),
  tabs: table({ delimiter: '\t' }),
  bars: table({ delimiter: '|' }),
  'decimal commas': semicolons({ price: ['2,5', '1234,5', '-0,75'] }),
  'decimal commas in quotes': table({ price: ['2,5', '1234,5', '-0,75'] }),
  'a sep= line': `sep=~\r\n${table({ delimiter: '~' })}`,
  'a title': `Sales\n${CLEAN}`,
  'a title with commas': `Sales, all shops\n\n${semicolons()}`,
  'a title from a spreadsheet': `Sales,,,,,,,\n,,,,,,,\n${CLEAN}`,
  'the details of an export': `Exported,2024-05-01\nRows,3\n\n${CLEAN}`,
  'empty lines': `\n${CLEAN.replaceAll('\n', '\n \n')}\n`,
  'rows of bare delimiters': CLEAN.replaceAll('\n', '\n,,,,,,,\n'),
  'delimiters at the end of each line': CLEAN.replaceAll('\n', ',,\n'),
  'spaces around names': table({ cell: (text, row) => (row === 0 ? `" ${text} "` : text) }),
  'spaces around everything': table({ cell: (text) => ` ${text} ` }),
  'quotes around everything': table({ cell: (text) => `"${text}"` }),
  'the day first': table({ sold: ['13/01/2024', '01/02/2024', '31/12/2024'] }),
  'the month first': table({ sold: ['1/13/24', '2/1/24', '12/31/24'] }),
  'dates with dots': table({ sold: ['13.01.2024', '1.2.2024', '31.12.2024'] }),
  'dates with slashes': table({ sold: ['2024/01/13', '2024/2/1', '2024/12/31'] }),
  'names of months': table({ sold: ['13 Jan 2024', 'February 1st, 2024', '31-DEC-24'] }),
  'American times': table({ at: ['1/13/2024 10:00 AM', '2/1/2024 3:30 PM', '12/31/2024 12:00:01 AM'] }),
  'times with a T': table({ at: COLUMNS.at.map((text) => text.replace(' ', 'T')) }),
  'commas between thousands': table({ price: ['2.5', '1,234.5', '-0.75'], count: ['1,200', '-5', '45,000'] }),
  'quotes around a formatted column': table({ price: ['"2.5"', '1,234.5', '"-0.75"'] }),
  'points between thousands': semicolons(EUROPEAN),
  'spaces between thousands': semicolons({ price: ['2,5', '1\u00a0234,5', '-0,75'], count: ['1 200', '-5', '45 000'] }),
  exponents: table({ price: ['2.5E+00', '1.2345E+03', '-75e-2'] }),
  'other minus signs': table({ price: ['+2.5', '1234.5', '−0.75'], count: ['1200', '(5)', '45000'] }),
  'truth values in capitals': table({ paid: ['TRUE', 'False', 'True'] }),
  'yes and no': table({ paid: ['Yes', 'no', 'YES'] }),
  'many at once': utf16(`\ufeffsep=;\nSales\n\n${semicolons(EUROPEAN)};;;;;;;\n`.replaceAll('\n', '\r\n')),
};

describe.each(Object.keys(FORMS))('CSV with %s', (form) => {
  test('reads as the clean form', async () => {
    expect(await describeAndRead('CSV', FORMS[form])).toEqual([STRUCTURE, ROWS]);
    expect(await describeAndRead('CSVWithNames', FORMS[form])).toEqual([STRUCTURE, ROWS]);
  });
});

test.each(['UTF-16', 'CR', 'a title with commas', 'the month first', 'points between thousands'])(
  'CSV with %s reads into a structure, and from a stream',
  async (form) => {
    const structure = STRUCTURE.replaceAll('?', '').replace('café', '`café`').replace('Float64', 'Decimal(9, 2)');
    expect(await textOf('CSV', FORMS[form], { structure })).toBe(ROWS);
    async function* byteByByte() {
      for (const byte of Buffer.from(FORMS[form])) yield Uint8Array.of(byte);
    }
    expect(await textOf('CSV', streamSource('input', byteByByte()))).toBe(ROWS);
  },
);

const tabs = (changed) => table({ delimiter: '\t', ...changed });

test.each(
  Object.entries({
    'UTF-16 and CRLF': utf16(`\ufeff${tabs().replaceAll('\n', '\r\n')}`),
    'a title and empty rows': `Sales\n\n${tabs()}\t\t\t\t\t\t\t\n`,
    spaces: tabs({ cell: (text) => (/^[TCR]|^\d{5}/.test(text) ? text : ` ${text} `) }),
    quotes: tabs({ cell: (text) => `"${text}"` }),
    commas: CLEAN,
    'decimal commas': tabs(EUROPEAN),
  }),
)('TSV with %s reads as the clean form', async (_, data) => {
  expect(await describeAndRead('TSV', data)).toEqual([STRUCTURE, ROWS]);
});

test.each([
  ['JSONEachRow', '{"é":"€","d":"2024-01-13"}\n{"é":"ü","d":"2024-02-01"}\n'],
  ['JSON', '{"meta":[{"name":"é","type":"String"}],\n"data":[{"é":"€"},{"é":"ü"}]}'],
  ['JSONCompactEachRowWithNames', '["é"]\n["€"]\n["ü"]\n'],
  ['JSONColumns', '{"é":["€","ü"],\n"d":["2024-01-13","2024-02-01"]}\n'],
  ['JSONCompactEachRow', '["€","2024-01-13"]\n["ü","2024-02-01"]\n'],
  ['Values', "('€','2024-01-13'),\n('ü','2024-02-01')\n"],
  ['TSKV', 'é=€\td=2024-01-13\né=ü\td=2024-02-01\n'],
  ['LineAsString', '€\nü\n'],
])('%s reads in any encoding, with any line ends and dates', async (format, text) => {
  const dayFirst = text.replace(/(\d{4})-(\d\d)-(\d\d)/g, '$3/$2/$1');
  const ends = ['\r\n', '\r'].map((end) => text.replaceAll('\n', end));
  const clean = await describeAndRead(format, text);
  expect(clean[1]).toMatch(/^€.*\nü.*\n$/);
  for (const data of [`\ufeff${text}`, utf16(`\ufeff${text}`), windows1252(text), dayFirst, ...ends]) {
    expect(await describeAndRead(format, data)).toEqual(clean);
  }
});

test('an extension may be in capitals', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-'));
  const database = await open();
  try {
    // By its content alone, one column would be taken for TSV.
    const path = join(folder, 'SALES.CSV');
    writeFileSync(path, 'C:\\new\n');
    expect((await database.query(`SELECT * FROM file('${path}')`)).rows()).toEqual([{ c1: 'C:\\new' }]);
  } finally {
    await database.close();
    rmSync(folder, { recursive: true });
  }
});

const column = (values) =>
  `n,x\n${values.map((value, i) => `${i},${value.includes(',') ? `"${value}"` : value}\n`).join('')}`;

test.each([
  ['007', '12'],
  ['-01', '00.5'],
  ['03/04/2024', '05/06/2024'],
  ['13/04/2024', '04/13/2024'],
  ['24-01-13', '24-02-01'],
  ['1.2.24', '1.3.24'],
  ['1,200', '45,000'],
  ['1,5', '2.5'],
  ['12e4', '7e1'],
  ['555 123 456', '555 654 321'],
  ['192.168.100.200', '192.168.100.201'],
  ['1234567890123456789012', '1'],
  ['9007199254740993', '0.5'],
  ['NO', 'NO'],
])('%s and %s stay text', async (...values) => {
  const rows = `0\t${values[0]}\n1\t${values[1]}\n`;
  expect(await describeAndRead('CSV', column(values))).toEqual(['n Int64?, x String?', rows]);
});

test.each([
  ['lists in the last column', '1,a;b\n2,c;d\n', '1\ta;b\n2\tc;d\n'],
  ['one column of lists', 'tags\na|b\nc|d\n', 'tags\na|b\nc|d\n'],
  ['a short first row', 'a,\nb,c\nd,e\n', 'a\t\\N\nb\tc\nd\te\n'],
  ['a list beside decimal points', 'a,b\n1.234,"1,2"\n', '1.234\t1,2\n'],
  ['one column of decimal commas', 'price\n1,5\n2\n', '1.5\n2\n'],
])('nothing is misread in %s', async (_, text, rows) => expect(await textOf('CSV', text)).toBe(rows));

describe('beyond the sample', () => {
  const settings = { input_format_max_rows_to_read_for_schema_inference: 2 };
  const late = (early, value) => textOf('CSV', column([early, early, value]), { settings });

  test.each([
    ['1', '1.5'],
    ['1', '007'],
    ['1', 'n/a'],
    ['1', '1,200'],
    ['1', '9223372036854775808'],
    ['1.5', '01.5'],
    ['1.5', '9007199254740993'],
    ['1,5', '1.5'],
    ['true', '1'],
    ['2024-01-13', '12345'],
    ['2024-01-13', '0000-00-00'],
    ['2024-01-13', '2024-01-13 10:00:00'],
    ['2024-01-13', '03/04/2024'],
    ['13/01/2024', '01/13/2024'],
    ['2024-01-13 10:00:00', '2024-01-13 10:00:00.5'],
    ['2024-01-13 10:00:00', '2024'],
  ])('after %s, %s is an error that names it', async (early, value) => {
    await expect(late(early, value)).rejects.toThrow(`row 3 (line 4), column x: '${value}' does not fit`);
  });

  test.each([
    ['01/13/2024', '03/04/2024', '2024-03-04'],
    ['1,5', '1.200', '1200'],
    ['true', 'FALSE', 'false'],
  ])('after %s, %s is %s', async (early, value, text) => expect(await late(early, value)).toContain(`\n2\t${text}\n`));

  test('a new key or a value in a nameless column is not dropped', async () => {
    await expect(read('JSONEachRow', '{"a":1}{"a":2}{"b":3}', { settings })).rejects.toThrow('key b was not in');
    await expect(read('JSONEachRow', '{"t":{"a":1}}{}{"t":{"b":3}}', { settings })).rejects.toThrow('key b was not in');
    await expect(read('CSV', 'a,\n1,\n2,\n3,x\n', { settings })).rejects.toThrow("'x' is in column 2");
  });

  test('the first letter of Windows-1252 may come anywhere', async () => {
    const text = `n,s\n${'1,a\n'.repeat(30_000)}2,é\n`;
    expect((await textOf('CSV', windows1252(text), { settings })).slice(-4)).toBe('2\té\n');
  });
});

describe('explicit settings win', () => {
  const atDefault = (name) => ({ explicit: [name] });

  test.each([
    [atDefault('format_csv_delimiter'), 'a;b\n1;2\n', 'a;b\n1;2\n'],
    [{ format_csv_delimiter: '|' }, 'a;b\n1;2\n', 'a;b\n1;2\n'],
    [{ input_format_csv_detect_header: false }, 'Sales,\na,b\n1,2\n', 'Sales\t\\N\na\tb\n1\t2\n'],
    [atDefault('input_format_csv_empty_as_default'), 'a,b\n1,2\n,\n', '1\t2\n\\N\t\\N\n'],
    [atDefault('input_format_try_infer_exponent_floats'), '1.5e+3\n', '1.5e+3\n'],
    [atDefault('input_format_csv_try_infer_numbers_from_strings'), '"a"\n"1.50"\n', 'a\n1.50\n'],
    [{ input_format_date_order: 'dmy' }, '03/04/2024\n', '2024-04-03\n'],
    [{ input_format_date_order: 'mdy' }, '03/04/2024\n', '2024-03-04\n'],
    [{ input_format_date_order: 'mdy' }, '13/04/2024\n', '13/04/2024\n'],
    [{ input_format_decimal_separator: ',' }, 'a;b\n1,200;1.200\n', '1.2\t1200\n'],
    [{ input_format_decimal_separator: '.' }, 'a;b\n1,200;1,5\n', '1200\t1,5\n'],
    [{ input_format_text_encoding: 'windows-1251' }, Buffer.from('\xe4\xe0\n', 'latin1'), 'да\n'],
    [{ input_format_text_encoding: 'windows-1252' }, windows1252('€\n'), '€\n'],
    [{ input_format_text_encoding: 'utf-8' }, windows1252('é\n'), '\ufffd\n'],
    [{ schema_inference_hints: 'a UInt8' }, 'a,b\n007,1\n', '7\t1\n'],
  ])('%j', async (settings, data, rows) => expect(await textOf('CSV', data, { settings })).toBe(rows));

  test('a title is not skipped', async () => {
    const settings = atDefault('input_format_csv_skip_first_lines');
    await expect(read('CSV', 'Sales\na,b\n1,2\n', { settings })).rejects.toThrow('has 2 values, not 1');
  });

  test('a new key is skipped', async () => {
    const settings = {
      ...atDefault('input_format_skip_unknown_fields'),
      input_format_max_rows_to_read_for_schema_inference: 1,
    };
    expect(await textOf('JSONEachRow', '{"a":1}{"a":2,"b":3}', { settings })).toBe('1\n2\n');
  });

  test.each([
    ['x Date', '03/04/2024', 'input_format_date_order'],
    ['x DateTime', '03/04/2024 10:00', 'input_format_date_order'],
    ['x Float64', '"1,200"', 'input_format_decimal_separator'],
  ])('%s from %s names the setting that decides', async (structure, text, setting) => {
    await expect(read('CSV', text, { structure })).rejects.toThrow(setting);
  });
});
