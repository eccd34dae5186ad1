import { analyseValue } from '../../compiler/analyzer/expressions.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { conversion } from '../../functions/conversion/convert.ts';
import type { Table } from '../../runtime/table.ts';
import { plainReader } from '../../runtime/text/read.ts';
import { type DataType, type Field, UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { rowsTable } from '../../storage/tables/rows.ts';

/** Reads the cells of one column. A cell that asks for the default gives undefined. */
function cellReader(scope: Scope, type: DataType): (cell: ast.Expression | undefined) => Value | undefined {
  const { context } = scope.build;
  const conversions = new Map<string, (value: Value) => Value>();
  const readDecimal = withoutNull(type).kind === 'Decimal' ? plainReader(type, context.timeZone) : undefined;
  return (cell) => {
    if (!cell) return undefined;
    // A Decimal takes the digits as written, which the nearest float may lack.
    const written =
      cell.kind === 'literal' && cell.value.kind === 'float'
        ? /^[-+\d.eE]+/.exec(scope.sql.slice(cell.at, cell.at + 200))
        : null;
    const exact = written && readDecimal?.(written[0]);
    if (typeof exact === 'bigint') return exact;
    const given = analyseValue(scope, cell);
    if (given.value === null && type.kind !== 'Nullable') return undefined;
    return scope.at(cell.at, () => {
      const convert = conversions.get(given.type.name) ?? conversion(given.type, type, context).run;
      conversions.set(given.type.name, convert);
      return convert(given.value);
    });
  };
}

/** The rows after VALUES: the given columns, then a flag for each that says where it is to have its default. */
export function valuesTable(
  scope: Scope,
  rows: readonly (readonly (ast.Expression | undefined)[])[],
  fields: readonly Field[],
): Table {
  const readers = fields.map(({ type }) => cellReader(scope, type));
  const fillers = fields.map(({ type }) => defaultValue(type));
  const converted = rows.map((cells, index) => {
    if (cells.length !== fields.length) {
      const at = cells.find((cell) => cell)?.at ?? 0;
      scope.fail(
        at,
        'NUMBER_OF_COLUMNS_DOESNT_MATCH',
        `Row ${index + 1} has ${cells.length} values for ${fields.length} columns`,
      );
    }
    const values = cells.map((cell, i) => readers[i](cell));
    return [
      ...values.map((value, i) => (value === undefined ? fillers[i] : value)),
      ...values.map((value) => Number(value === undefined)),
    ];
  });
  const flags = fields.map(({ name }) => ({ name: `${name} is omitted`, type: UINT8 }));
  return rowsTable('VALUES', [...fields, ...flags], converted);
}
