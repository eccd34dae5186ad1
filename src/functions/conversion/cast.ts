/** The functions that take a type by its name, and those that only change the type. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import {
  canBeNullable,
  type DataType,
  lowCardinality,
  nullable,
  withoutLowCardinality,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { canBeLowCardinality, declarable, parseDataType } from '../../runtime/types/parse-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { illegalArgument } from '../arguments.ts';
import { inZone, ownZone } from '../dates/clock.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { checkedType } from '../states/state-type.ts';
import { accurateAttempt, accurateConversion } from './accurate.ts';
import { type Attempt, bindingOf } from './conversion.ts';
import { conversion, orNull } from './convert.ts';

function namedType(args: readonly Argument[], context: BindContext): DataType {
  const { type, constant } = args[1];
  if (type.kind !== 'String' || typeof constant !== 'string') illegalArgument(context, args, 1, 'a constant type name');
  return checkedType(parseDataType(decodeUtf8(constant)), context);
}

/** The named type, with what a user's cast carries over from the value: its time zone, and by a setting its NULLs. */
function targetType(args: readonly Argument[], context: BindContext): DataType {
  const [from, named] = [args[0].type, declarable(namedType(args, context))];
  const zone = ownZone(withoutNull(from));
  const type = zone && !named.lowCardinality && !ownZone(withoutNull(named)) ? inZone(withoutNull(named), zone) : named;
  const keepsNull = context.settings.cast_keep_nullable && from.kind === 'Nullable' && canBeNullable(type);
  return keepsNull || named.kind === 'Nullable' ? nullable(type) : type;
}

export function bindCast(args: readonly Argument[], type: DataType, context: BindContext): StrictBinding {
  return bindingOf(type, conversion(args[0].type, type, context));
}

/** Where the attempt fails, gives the argument at `index` if there is one, and otherwise `fallback`. */
export function bindOrDefault(
  args: readonly Argument[],
  index: number,
  type: DataType,
  attempt: Attempt,
  fallback: Value,
): StrictBinding {
  if (index < args.length && args[index].type.name !== withoutLowCardinality(type).name) {
    fail('BAD_ARGUMENTS', `The default must be of type ${type.name}, not ${args[index].type.name}`);
  }
  return { type, run: (...values: Value[]) => attempt(values[0]) ?? (index < args.length ? values[index] : fallback) };
}

const CASTING = { arity: [2, 2], nulls: 'own', exactType: true } as const;

export const CAST_FUNCTIONS: readonly ScalarFunction[] = [
  {
    ...CASTING,
    name: 'CAST',
    anyCase: true,
    description: 'Converts a value to a type, wrapping integers that do not fit. Also `CAST(x AS T)` and `x::T`.',
    example: ["SELECT CAST(300, 'UInt8')", '44'],
    bind: (args, context) => bindCast(args, targetType(args, context), context),
  },
  {
    ...CASTING,
    name: '_CAST',
    anyCase: true,
    description: 'Like CAST, but gives exactly the named type, whatever `cast_keep_nullable` says.',
    example: ["SELECT _CAST('7', 'Float64') / 2", '3.5'],
    bind: (args, context) => bindCast(args, namedType(args, context), context),
  },
  {
    ...CASTING,
    name: 'accurateCast',
    description: 'Like CAST, but fails on a number that the type cannot hold.',
    example: ["SELECT accurateCast(200, 'Int16')", '200'],
    bind(args, context) {
      const type = targetType(args, context);
      return bindingOf(type, accurateConversion(args[0].type, type, context));
    },
  },
  {
    ...CASTING,
    name: 'accurateCastOrNull',
    description: 'Like accurateCast, but gives NULL in place of an error.',
    example: ["SELECT accurateCastOrNull(300, 'UInt8')", '\\N'],
    bind(args, context) {
      const type = targetType(args, context);
      if (!canBeNullable(type)) illegalArgument(context, args, 1, 'a type that can be Nullable');
      return bindingOf(nullable(type), orNull(accurateAttempt(args[0].type, type, context)));
    },
  },
  {
    ...CASTING,
    name: 'accurateCastOrDefault',
    arity: [2, 3],
    description: "Like accurateCast, but gives the third argument, or the type's default, in place of an error.",
    example: ["SELECT accurateCastOrDefault(300, 'UInt8', 7)", '7'],
    bind(args, context) {
      const type = targetType(args, context);
      return bindOrDefault(args, 2, type, accurateAttempt(args[0].type, type, context), defaultValue(type));
    },
  },
  {
    name: 'toNullable',
    arity: [1, 1],
    nulls: 'own',
    description: 'The same value, in a type that also has NULL.',
    example: ['SELECT toTypeName(toNullable(1))', 'Nullable(UInt8)'],
    bind(args, context) {
      if (!canBeNullable(args[0].type)) illegalArgument(context, args, 0, 'of a type that can be Nullable');
      return bindCast(args, nullable(args[0].type), context);
    },
  },
  {
    ...CASTING,
    name: 'toLowCardinality',
    arity: [1, 1],
    description: 'The same value, in a LowCardinality type.',
    example: ["SELECT toTypeName(toLowCardinality('a'))", 'LowCardinality(String)'],
    bind(args, context) {
      if (!canBeLowCardinality(args[0].type)) illegalArgument(context, args, 0, 'a number, string, date or address');
      return bindCast(args, lowCardinality(args[0].type), context);
    },
  },
];
