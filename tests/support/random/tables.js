/**
 * Random tables. A kind is a family of types whose values can be compared and united. Floats are
 * multiples of a quarter, so that their sums do not depend on the order of addition.
 */
export const KINDS = {
  int: { types: ['Int8', 'Int16', 'Int32'], values: ['0', '1', '2', '3', '-1', '-2', '7', '100', '-128'] },
  big: {
    types: ['Int64'],
    values: [
      '0',
      '1',
      '-1',
      '4294967297',
      '9007199254740992',
      '9007199254740993',
      '-9007199254740993',
      '9223372036854775807',
    ],
  },
  float: { types: ['Float64', 'Float32'], values: ['0', '-0.', '1', '0.25', '-2.5', '3', 'nan', 'inf'] },
  text: {
    types: ['String', 'String', 'LowCardinality(String)'],
    values: ["''", "'a'", "'b'", "'ab'", "'B'", "'abc'", "'é'"],
  },
  date: { types: ['Date'], values: ["'2024-02-29'", "'2024-03-01'", "'2023-12-31'", "'1999-01-01'"] },
  money: { types: ['Decimal(18, 2)'], values: ['0', '1', '1.25', '-0.01', '99999.99'] },
  list: { types: ['Array(Int16)'], values: ['[]', '[]', '[1]', '[1, 2]', '[3, 3, -1]', '[0]'] },
};

const ROW_COUNTS = [0, 1, 4, 9, 9, 16, 25];

function randomColumn(dice, name, kind) {
  const type = dice.pick(KINDS[kind].types);
  const nullable = !type.includes('(S') && kind !== 'list' && dice.chance(0.35);
  // Few values make keys repeat, and let a table narrow the column.
  const values = dice.times(2, 7, () => dice.pick(KINDS[kind].values));
  return { name, kind, type: nullable ? `Nullable(${type})` : type, values: nullable ? [...values, 'NULL'] : values };
}

/** Tables, and the statements that make them. */
export function randomTables(dice) {
  const tables = ['t', 'u', 'v'].map((name) => {
    const kinds = ['int', 'int', 'text', ...dice.times(2, 4, () => dice.pick(Object.keys(KINDS)))];
    return { name, columns: kinds.map((kind, i) => randomColumn(dice, `${name}${i}`, kind)) };
  });
  const statements = tables.flatMap(({ name, columns }) => {
    const row = () => `(${columns.map(({ values }) => dice.pick(values)).join(', ')})`;
    const inserts = dice.times(1, 2, (i) => Array.from({ length: dice.pick(ROW_COUNTS) >> (i * 2) }, row));
    return [
      `CREATE OR REPLACE TABLE ${name} (${columns.map((column) => `${column.name} ${column.type}`).join(', ')}) ENGINE = Memory`,
      ...inserts.filter((rows) => rows.length > 0).map((rows) => `INSERT INTO ${name} VALUES ${rows.join(', ')}`),
    ];
  });
  return { tables, statements };
}
