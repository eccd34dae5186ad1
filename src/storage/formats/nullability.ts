import { arrayType, type DataType, mapType, nullable, tupleType, withoutNull } from '../../runtime/types/data-type.ts';

/** The type with every scalar in it Nullable, or none, or as they are. A map's keys never are. */
export function withNullability(type: DataType, isNullable: boolean | undefined): DataType {
  const inside = (inner: DataType) => withNullability(inner, isNullable);
  if (type.kind === 'Array') return arrayType(inside(type.element));
  if (type.kind === 'Map') return mapType(withNullability(type.key, false), inside(type.value));
  if (type.kind === 'Tuple') return tupleType(type.elements.map(inside), type.names);
  if (isNullable === undefined) return type;
  return isNullable ? nullable(type) : withoutNull(type);
}
