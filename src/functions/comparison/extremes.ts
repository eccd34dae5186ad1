import { join, js } from '../../fragments/code.ts';
import { numberOperand } from '../../fragments/forms.ts';
import {
  type DataType,
  FLOAT64,
  INT64,
  type IntegerBits,
  intType,
  isNumber,
  nullable,
  UINT8,
  UINT64,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { compareValues, type Value } from '../../runtime/types/value.ts';
import { commonType, conversionTo } from '../common-type.ts';
import type { Argument, ScalarFunction } from '../definition.ts';

/** Int64 and UInt64 have no supertype, yet the lesser of the two is an Int64 and the greater a UInt64. */
function mixedSigns(args: readonly Argument[], greatest: boolean): DataType | undefined {
  const names = args.map(({ type }) => withoutNull(type).name).sort();
  if (names.join() !== 'Int64,UInt64') return undefined;
  const type = greatest ? UINT64 : INT64;
  return args.some(({ type }) => type.kind === 'Nullable') ? nullable(type) : type;
}

/** Two numbers that cannot be NULL have a type by the rules of arithmetic, where that differs from their supertype. */
function pairType(args: readonly Argument[]): DataType | undefined {
  const [first, second] = args.map(({ type }) => type);
  if (args.length !== 2 || !isNumber(first) || !isNumber(second)) return undefined;
  if (first.kind !== 'Int' || second.kind !== 'Int')
    return [first.kind, second.kind].sort().join() === 'Decimal,Float' ? FLOAT64 : undefined;
  const [signed, unsigned] = first.signed ? [first, second] : [second, first];
  if (signed.signed && !unsigned.signed && unsigned.bits >= signed.bits && unsigned.bits < 256)
    return intType((unsigned.bits * 2) as IntegerBits, true);
  return first.bool && second.bits === 8 && !second.signed ? UINT8 : undefined;
}

function extreme(name: string, greatest: boolean): ScalarFunction {
  return {
    name,
    anyCase: true,
    description: `The ${name} of its arguments that are not NULL.`,
    example: [`SELECT ${name}(3, NULL, 1, 2)`, greatest ? '3' : '1'],
    arity: [1, Infinity],
    nulls: 'own',
    bind(args, { settings }) {
      const mixed = mixedSigns(args, greatest);
      const type = mixed ?? pairType(args) ?? commonType(args);
      const sign = greatest ? 1 : -1;
      // NaN loses, except that between just two floats ClickHouse gives the second.
      const isFloatPair = args.length === 2 && type.kind === 'Float';
      function better(a: Value, b: Value): Value {
        if (a === null || b === null) return settings.least_greatest_legacy_null_behavior ? null : (a ?? b);
        if (isFloatPair) return (greatest ? a > b : a < b) ? a : b;
        return compareValues(b, a, greatest ? -1 : 1) === sign ? b : a;
      }
      return {
        type,
        cheap: true,
        convert: mixed ? undefined : args.map((arg) => conversionTo(type, arg)),
        run: (...values: Value[]) => values.reduce(better),
        emit(g, operands) {
          const integers = operands.flatMap((x) =>
            x.form === 'number' && x.range && !x.isNull ? [{ value: x.value, ...x.range }] : [],
          );
          if (integers.length < operands.length) return undefined;
          const pick = greatest ? Math.max : Math.min;
          const range = { min: pick(...integers.map(({ min }) => min)), max: pick(...integers.map(({ max }) => max)) };
          return numberOperand(
            g,
            type,
            js`Math.${greatest ? js`max` : js`min`}(${join(integers.map(({ value }) => value))})`,
            range,
          );
        },
      };
    },
  };
}

export const EXTREMES = [extreme('least', false), extreme('greatest', true)];
