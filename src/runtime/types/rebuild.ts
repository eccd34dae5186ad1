import {
  arrayType,
  type DataType,
  lowCardinality,
  mapType,
  nullable,
  simpleStateType,
  stateType,
  tupleType,
  withoutLowCardinality,
} from './data-type.ts';

/** The type with `change` applied to it and to every type inside it, the innermost first. */
export function rebuiltType(type: DataType, change: (type: DataType) => DataType): DataType {
  const rebuild = (inner: DataType) => rebuiltType(inner, change);
  if (type.simpleAggregate)
    return change(simpleStateType(type.simpleAggregate.call, rebuild(type.simpleAggregate.stored)));
  if (type.lowCardinality) return change(lowCardinality(rebuild(withoutLowCardinality(type))));
  switch (type.kind) {
    case 'Nullable':
      return change(nullable(rebuild(type.inner)));
    case 'Array':
      return change(arrayType(rebuild(type.element)));
    case 'Tuple':
      return change(tupleType(type.elements.map(rebuild), type.names));
    case 'Map':
      return change(mapType(rebuild(type.key), rebuild(type.value)));
    case 'AggregateFunction':
      return change(stateType(type.call, type.args.map(rebuild), type.identity));
    default:
      return change(type);
  }
}

/** The type without LowCardinality or SimpleAggregateFunction, at any depth. */
export function fullType(type: DataType): DataType {
  return /LowCardinality|SimpleAggregateFunction/.test(type.name) ? rebuiltType(type, withoutLowCardinality) : type;
}
