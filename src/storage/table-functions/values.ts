import type { TypedValue } from '../../compiler/analyzer/environment.ts';
import { commonType } from '../../functions/common-type.ts';
import { conversion, exactConversion } from '../../functions/conversion/convert.ts';
import type { QueryContext } from '../../functions/definition.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import { quotedWriter } from '../../runtime/text/write.ts';
import { type DataType, type Field, isText, withoutNull } from '../../runtime/types/data-type.ts';
import { parseStructure } from '../../runtime/types/parse-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { rowsTable } from '../tables/rows.ts';
import type { TableFunction } from './definition.ts';

/** A first argument that reads as a list of columns is one; any other string is a row. */
function declaredFields([first, ...rest]: readonly TypedValue[]): Field[] | undefined {
  if (typeof first.value !== 'string' || rest.length === 0) return undefined;
  try {
    return parseStructure(decodeUtf8(first.value));
  } catch (error) {
    if (error instanceof MillraceError && rest.every(({ type }) => isText(type))) return undefined;
    throw error;
  }
}

function cellsOf({ type, value }: TypedValue, width: number): readonly TypedValue[] {
  if (width === 1) return [{ type, value }];
  if (type.kind !== 'Tuple' || type.elements.length !== width)
    fail('BAD_ARGUMENTS', `Each row of values must be a tuple of ${width}`);
  return type.elements.map((element, i) => ({ type: element, value: (value as readonly Value[])[i] }));
}

const innermost = (type: DataType): DataType => (type.kind === 'Array' ? innermost(type.element) : withoutNull(type));

/** A column of integers, or of arrays of them, takes only what it holds exactly; the others convert as CAST does. */
function convertCell({ type, value }: TypedValue, to: DataType, context: QueryContext): Value {
  if (value === null || innermost(to).kind !== 'Int' || isText(innermost(type)))
    return conversion(type, to, context).run(value);
  const exact = exactConversion(type, to, context)(value);
  return (
    exact ?? fail('ARGUMENT_OUT_OF_BOUND', `${quotedWriter(type, context.timeZone)(value)} does not fit ${to.name}`)
  );
}

/** values('a Int32, b String', (1, 'x'), ...), or without the structure, with columns c1, c2 and so on. */
export const values: TableFunction = {
  name: 'values',
  arity: [1, Infinity],
  open(args, { query }) {
    const declared = declaredFields(args);
    const given = declared ? args.slice(1) : args;
    const width = declared?.length ?? (given[0].type.kind === 'Tuple' ? given[0].type.elements.length : 1);
    const rows = given.map((row) => cellsOf(row, width));
    const inferred = (i: number) => commonType(rows.map((row) => ({ type: row[i].type, constant: row[i].value })));
    const fields = declared ?? Array.from({ length: width }, (_, i) => ({ name: `c${i + 1}`, type: inferred(i) }));
    return rowsTable(
      'values',
      fields,
      rows.map((row) => row.map((cell, i) => convertCell(cell, fields[i].type, query))),
    );
  },
};
