import { tableFromIPC } from 'apache-arrow';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sliceBlock } from '../../dist/runtime/columns/column.js';
import { formatFloat } from '../../dist/runtime/text/float.js';
import { parseStructure } from '../../dist/runtime/types/parse-type.js';
import { toArrowTable } from '../../dist/storage/formats/arrow/table.js';
import { fixture, optionsWith, read, write } from './harness.js';

const TEXT_FORMATS = [
  'TSVWithNames',
  'CSV',
  'JSON',
  'JSONCompact',
  'JSONEachRow',
  'Values',
  'PrettyCompact',
  'Vertical',
];
const allTypes = () => read('Parquet', fixture('parquet/types.parquet'));
const rowByRow = (blocks) =>
  blocks.flatMap((block) => [
    sliceBlock(block, 0, 0),
    ...Array.from({ length: block.rows }, (_, i) => sliceBlock(block, i, i + 1)),
  ]);

test.each(TEXT_FORMATS)('%s does not depend on how blocks are cut or encoded', async (format) => {
  const result = await allTypes();
  const plain = await read('TSVWithNamesAndTypes', fixture('parquet/types.tsv'));
  expect(String(await write(format, { ...result, blocks: rowByRow(result.blocks) }))).toBe(
    String(await write(format, plain)),
  );
});

test.each(['CSVWithNames', 'JSONEachRow', 'JSON'])('%s reads back', async (format) => {
  const result = await allTypes();
  const structure = result.fields.map(({ name, type }) => `\`${name}\` ${type.name}`).join();
  const again = await read(format, await write(format, result), { structure });
  expect(String(await write('TSVWithNamesAndTypes', again))).toBe(String(fixture('parquet/types.tsv')));
});

test('the fast path for doubles agrees with the general one', async () => {
  const short = fc
    .tuple(fc.maxSafeInteger(), fc.nat(15), fc.nat(8))
    .map(([n, cut, scale]) => Math.trunc(n / 10 ** cut) / 10 ** scale);
  const values = Float64Array.from(fc.sample(fc.oneof(fc.double(), short), { numRuns: 10000, seed: 1 }));
  const blocks = [{ rows: values.length, columns: [{ kind: 'numbers', values }] }];
  const text = await write('TSV', { fields: parseStructure('x Float64'), blocks, options: optionsWith() });
  expect(String(text).trimEnd().split('\n')).toEqual(Array.from(values, (value) => formatFloat(value, 64)));
});

describe('totals and extremes, as ClickHouse prints them', () => {
  async function print(format) {
    const result = await read('CSV', '0,3\n0,5\n0,2\n1,3', { structure: 'k UInt8, c UInt64' });
    const rows = (from, to) => sliceBlock(result.blocks[0], from, to);
    return String(
      await write(format, { ...result, blocks: [rows(0, 1)] }, { totals: rows(1, 2), extremes: rows(2, 4) }),
    );
  }

  test.each([
    ['CSV', '0,3\n\n0,5\n\n0,2\n1,3\n'],
    [
      'JSONCompact',
      '\t],\n\n\t"totals": [0, 5],\n\n\t"extremes":\n\t{\n\t\t"min": [0, 2],\n\t\t"max": [1, 3]\n\t},\n\n\t"rows": 1,',
    ],
    [
      'JSON',
      '\t"totals":\n\t{\n\t\t"k": 0,\n\t\t"c": 5\n\t},\n\n\t"extremes":\n\t{\n\t\t"min":\n\t\t{\n\t\t\t"k": 0,\n',
    ],
    ['Vertical', 'c: 3\n\n\nTotals:\n───────\nk: 0\nc: 5\n\nMin:\n────\nk: 0\nc: 2\n\nMax:\n────\nk: 1\nc: 3\n'],
    [
      'PrettyCompact',
      '┘\n\nTotals:\n   ┌─k─┬─c─┐\n1. │ 0 │ 5 │\n   └───┴───┘\n\nExtremes:\n   ┌─k─┬─c─┐\n1. │ 0 │ 2 │\n2. │ 1 │ 3 │\n',
    ],
  ])('%s', async (format, text) => expect(await print(format)).toContain(text));
});

describe('Arrow', () => {
  const structure = 'n Nullable(Int64), s String, d Date, t DateTime, u DateTime64(1), a Array(Bool), p Decimal(5, 1)';
  const text =
    '\\N\tx\t1970-01-02\t1970-01-01 00:00:01\t1970-01-01 00:00:01.5\t[]\t1\n-2\té\t1970-01-03\t0\t0\t[true,false]\t-1.5';
  const plain = (table, name) => [...table.getChild(name)].map((value) => value?.toJSON?.() ?? value);

  test('a table has dates and times, and shares memory where it can', async () => {
    const { fields, blocks, options } = await read('TSV', text, { structure });
    const table = toArrowTable(fields, rowByRow(blocks), options);
    const columns = ['n', 's', 'd', 't', 'u', 'a'].map((name) => plain(table, name));
    expect(columns).toEqual([
      [null, -2n],
      ['x', 'é'],
      [86400000, 172800000],
      [1000, 0],
      [1500, 0],
      [[], [true, false]],
    ]);
    expect(String(table.getChild('p').get(1))).toBe('-15');
    expect(table.getChild('n').data[0].values.buffer).toBe(blocks[0].columns[0].inner.words.buffer);
    expect(toArrowTable(fields, [], options).schema.fields.map(String)).toEqual(table.schema.fields.map(String));
  });

  test('narrow columns are widened', () => {
    const columns = [
      { kind: 'numbers', values: Int8Array.of(-3, 4) },
      { kind: 'numbers', values: Uint8Array.of(1, 200) },
    ];
    const table = toArrowTable(parseStructure('a Int64, b Int32'), [{ rows: 2, columns }], optionsWith());
    expect([plain(table, 'a'), plain(table, 'b')]).toEqual([
      [-3n, 4n],
      [1, 200],
    ]);
  });

  test.each(['Arrow', 'ArrowStream'])('%s reads back with apache-arrow', async (format) => {
    const result = await read('TSV', text, { structure });
    const table = tableFromIPC(await write(format, { ...result, blocks: rowByRow(result.blocks) }));
    expect(['s', 't', 'a'].map((name) => plain(table, name))).toEqual([
      ['x', 'é'],
      [1, 0],
      [[], [true, false]],
    ]);
  });
});
