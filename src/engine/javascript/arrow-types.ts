/** The SQL types of an Arrow table's columns. The table may be from another copy of the package, so only its data is used. */
import { DataType as Arrow, type Table, type Vector } from 'apache-arrow';
import { fail } from '../../runtime/errors.ts';
import * as types from '../../runtime/types/data-type.ts';

function scalarTypeOf(type: Arrow): types.DataType | undefined {
  if (Arrow.isDictionary(type)) return scalarTypeOf(type.dictionary);
  if (Arrow.isNull(type)) return types.NOTHING;
  if (Arrow.isBool(type)) return types.BOOL;
  if (Arrow.isInt(type)) return types.intType(type.bitWidth, type.isSigned);
  if (Arrow.isFloat(type)) return type.precision < 2 ? types.FLOAT32 : types.FLOAT64;
  if (Arrow.isDecimal(type)) return types.decimalType(type.precision, type.scale);
  if (Arrow.isDate(type)) return types.DATE32;
  if (Arrow.isTimestamp(type))
    return types.dateTime64Type(
      type.unit * 3,
      /^[A-Z]/.test(type.timezone ?? '') ? (type.timezone as string) : undefined,
    );
  if (Arrow.isFixedSizeBinary(type)) return types.fixedStringType(type.byteWidth);
  return /^(Large)?(Utf8|Binary)/.test(String(type)) ? types.STRING : undefined;
}

/** It is Nullable only if it holds a NULL. */
function typeOf(vector: Vector, name: string): types.DataType {
  const type: Arrow = vector.type;
  const within = (parent: Vector, i: number) => typeOf(parent.getChildAt(i) as Vector, name);
  if (Arrow.isList(type) || Arrow.isFixedSizeList(type)) return types.arrayType(within(vector, 0));
  if (Arrow.isMap(type)) {
    const entries = vector.getChildAt(0) as Vector;
    return types.mapType(within(entries, 0), within(entries, 1));
  }
  const bare = Arrow.isStruct(type)
    ? types.tupleType(
        type.children.map((_, i) => within(vector, i)),
        type.children.map((field) => field.name),
      )
    : (scalarTypeOf(type) ?? fail('UNKNOWN_TYPE', `Column ${name} has the Arrow type ${type}, which has no SQL type`));
  return vector.nullCount > 0 || bare === types.NOTHING ? types.nullable(bare) : bare;
}

export function arrowColumnType(given: object, name: string): types.DataType {
  const table = given as Table;
  const type = typeOf(table.getChild(name) as Vector, name);
  const extension = table.schema.fields.find((field) => field.name === name)?.metadata.get('ARROW:extension:name');
  if (extension !== 'arrow.uuid') return type;
  return type.kind === 'Nullable' ? types.nullable(types.UUID) : types.UUID;
}
