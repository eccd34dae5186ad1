import { analyseValue } from '../../compiler/analyzer/expressions.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { conversion } from '../../functions/conversion/convert.ts';
import type { Table } from '../../runtime/table.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import { quotedReader } from '../../runtime/text/read.ts';
import { DECIMAL_SYNTAX } from '../../runtime/text/read-number.ts';
import {
  arrayType,
  canBeNullable,
  type DataType,
  type Field,
  isText,
  mapType,
  nullable,
  tupleType,
  UINT8,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import type { FormatSettings } from '../../storage/formats/settings.ts';
import { rowsTable } from '../../storage/tables/rows.ts';

const BRACKETS = new Map([
  ['array', '[]'],
  ['tuple', '()'],
  ['map', '{}'],
]);
const NUMBER = /[-+]?[\w.]+(?:(?<=e)[-+]\d+)?/iy;

/** A literal, or brackets around literals, with its numbers as they were written. Undefined for other expressions. */
function literalText(sql: string, cell: ast.Expression): string | undefined {
  if (cell.kind === 'literal') {
    const { value } = cell;
    if (value.kind === 'string') return quoteString(value.value);
    if (value.kind !== 'float') return value.kind === 'null' ? 'NULL' : String(value.value);
    NUMBER.lastIndex = cell.at;
    return NUMBER.exec(sql)?.[0];
  }
  const brackets = cell.kind === 'call' && BRACKETS.get(cell.name);
  if (!brackets || sql[cell.at] !== brackets[0]) return undefined;
  const items = cell.args.map((item) => literalText(sql, item));
  if (items.includes(undefined)) return undefined;
  const marked = items.map((item, i) => (i === 0 ? item : (cell.name === 'map' && i % 2 ? ':' : ',') + item));
  return brackets[0] + marked.join('') + brackets[1];
}

/** The types that read a literal otherwise than CAST converts its value: with every digit, or as ticks. */
const READS_OWN_TEXT = /Decimal|Time64|Int(128|256)/;

/** Reads the cells of one column. A cell that asks for the default gives undefined. */
function cellReader(
  scope: Scope,
  type: DataType,
  settings: FormatSettings,
): (cell: ast.Expression | undefined) => Value | undefined {
  const { context } = scope.build;
  const conversions = new Map<string, (value: Value) => Value>();
  const inner = withoutNull(type);
  const readText = READS_OWN_TEXT.test(type.name) ? quotedReader(type, context.timeZone) : undefined;
  const takesNull = settings.input_format_null_as_default;
  const takesExpressions =
    settings.input_format_values_interpret_expressions || settings.input_format_values_deduce_templates_of_expressions;
  return (cell) => {
    if (!cell) return undefined;
    const text = readText || !takesExpressions ? literalText(scope.sql, cell) : undefined;
    if (text === undefined && !takesExpressions)
      scope.fail(cell.at, 'SUPPORT_IS_DISABLED', 'Expressions in VALUES are switched off');
    if (text !== undefined && !(text.includes('NULL') && (text === 'NULL' || !takesNull))) {
      const read = readText?.(text);
      if (read !== undefined) return read;
      if (inner.kind === 'Decimal' && DECIMAL_SYNTAX.test(text))
        scope.fail(cell.at, 'ARGUMENT_OUT_OF_BOUND', `${text} has too many digits for ${inner.name}`);
    }
    const given = analyseValue(scope, cell);
    if (given.value === null && type.kind !== 'Nullable') {
      return takesNull ? undefined : scope.fail(cell.at, 'TYPE_MISMATCH', `The type ${type.name} cannot hold NULL`);
    }
    return scope.at(cell.at, () => {
      const convert =
        conversions.get(given.type.name) ??
        conversion(given.type, takesNull ? holdingNulls(type, given.type) : type, context).run;
      conversions.set(given.type.name, convert);
      return takesNull && /\(.*Nullable/.test(given.type.name)
        ? withDefaults(convert(given.value), type)
        : convert(given.value);
    });
  };
}

/** The type, with Nullable inside its containers wherever the given type has that. */
function holdingNulls(type: DataType, given: DataType): DataType {
  const inside = (part: DataType, from: DataType) =>
    from.kind === 'Nullable' && canBeNullable(part) && !(isText(from.inner) && !isText(part))
      ? nullable(part)
      : holdingNulls(part, from);
  if (type.kind === 'Array' && given.kind === 'Array') return arrayType(inside(type.element, given.element));
  if (type.kind === 'Map' && given.kind === 'Map') return mapType(type.key, inside(type.value, given.value));
  if (type.kind !== 'Tuple' || given.kind !== 'Tuple' || type.elements.length !== given.elements.length) return type;
  return tupleType(
    type.elements.map((element, i) => inside(element, given.elements[i])),
    type.names,
  );
}

function withDefaults(value: Value, type: DataType): Value {
  if (value === null) return defaultValue(type);
  if ('element' in type) return (value as Value[]).map((item) => withDefaults(item, type.element));
  return type.kind === 'Tuple' ? (value as Value[]).map((item, i) => withDefaults(item, type.elements[i])) : value;
}

/** The rows after VALUES: the given columns, then a flag for each that says where it is to have its default. */
export function valuesTable(
  scope: Scope,
  rows: readonly (readonly (ast.Expression | undefined)[])[],
  fields: readonly Field[],
  settings: FormatSettings,
): Table {
  const readers = fields.map(({ type }) => cellReader(scope, type, settings));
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
