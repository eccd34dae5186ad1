/** An aggregate's parameters, to and from the literals that a type's name holds. */
import { plainWriter } from '../../runtime/text/write.ts';
import {
  arrayType,
  type DataType,
  FLOAT64,
  INT64,
  NULL_TYPE,
  STRING,
  UINT64,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { supertype } from '../../runtime/types/supertype.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { Argument } from '../definition.ts';

export function literalOf({ type: given, constant = null }: Argument): Value {
  const type = withoutNull(given);
  if (constant === null || type.kind === 'Float') return constant;
  if (type.kind === 'Int') return BigInt(constant as number | bigint);
  if (type.kind === 'Array')
    return (constant as readonly Value[]).map((item) => literalOf({ type: type.element, constant: item }));
  const text = plainWriter(type, 'UTC')(constant);
  return type.kind === 'Decimal' ? Number(text) : text;
}

function typeOf(literal: Value): DataType {
  if (literal === null) return NULL_TYPE;
  if (typeof literal === 'bigint') return literal < 2n ** 63n ? INT64 : UINT64;
  if (typeof literal !== 'object') return typeof literal === 'string' ? STRING : FLOAT64;
  return arrayType(supertype(literal.map(typeOf)));
}

export function parameterOf(literal: Value): Argument {
  const hasFloat = Array.isArray(literal) && literal.some((item) => typeof item === 'number');
  const constant = hasFloat ? literal.map((item) => (typeof item === 'bigint' ? Number(item) : item)) : literal;
  return { type: typeOf(constant), constant };
}
