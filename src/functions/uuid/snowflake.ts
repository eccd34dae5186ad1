/** A Snowflake ID is milliseconds since some epoch, then 10 bits for a machine and 12 for a counter. */
import { js } from '../../fragments/code.ts';
import { asWords, wrappedOperand } from '../../fragments/forms.ts';
import { fail } from '../../runtime/errors.ts';
import { dateTime64Type, dateTimeType, INT64, type IntType, UINT64 } from '../../runtime/types/data-type.ts';
import { integerWrapper, safeRange } from '../../runtime/types/integers.ts';
import { expectConstant, expectKind, illegalArgument } from '../arguments.ts';
import { zoneArgument } from '../dates/date-arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { GENERATOR } from './generate.ts';
import { clockSequence, SNOWFLAKES } from './sequences.ts';

const COUNTER_BITS = 12n;
const MACHINE_BITS = 10;
const TIME_SHIFT = 22n;
const TWITTER_EPOCH = 1288834974657n;

/** An optional constant, which is 0 by default. */
function unsignedConstant(context: BindContext, args: readonly Argument[], index: number): bigint {
  if (index >= args.length) return 0n;
  const { signed, bits } = expectKind(context, args, index, 'Int');
  if (signed || bits > 64) illegalArgument(context, args, index, 'an unsigned integer of up to 64 bits');
  return BigInt(expectConstant(context, args, index) as number | bigint);
}

const generateSnowflakeID: ScalarFunction = {
  ...GENERATOR,
  name: 'generateSnowflakeID',
  description:
    "A Snowflake ID that rises across all threads and queries. May take an ignored argument, then a machine's number.",
  example: ["SELECT bitAnd(bitShiftRight(generateSnowflakeID('order', 5), 12), 1023)", '5'],
  arity: [0, 2],
  bind(args, context) {
    const machine = BigInt.asUintN(MACHINE_BITS, unsignedConstant(context, args, 1)) << COUNTER_BITS;
    const next = clockSequence(context, SNOWFLAKES, COUNTER_BITS);
    return {
      type: UINT64,
      run() {
        const tick = next();
        return ((tick >> COUNTER_BITS) << TIME_SHIFT) | machine | BigInt.asUintN(Number(COUNTER_BITS), tick);
      },
    };
  },
};

/** One of the two sets of conversions. */
interface Dialect {
  readonly suffix: string;
  readonly id: IntType;
  /** How many arguments give the epoch, after the first. */
  readonly epochArguments: number;
  readonly remark: string;
  readonly differs?: string;
  /** The ID of the examples' time, and what ends their queries. */
  readonly sample: string;
  readonly settings: string;
  epochOf(context: BindContext, args: readonly Argument[]): bigint;
}

const CURRENT: Dialect = {
  suffix: 'ID',
  id: UINT64,
  epochArguments: 1,
  remark: 'May take the epoch, in milliseconds since 1970.',
  sample: '7169300339097600000',
  settings: '',
  epochOf: (context, args) => unsignedConstant(context, args, 1),
};

const DEPRECATED: Dialect = {
  suffix: '',
  id: INT64,
  epochArguments: 0,
  remark: "Has Twitter's epoch, and needs `allow_deprecated_snowflake_conversion_functions`.",
  differs: 'ClickHouse 26.7 no longer has this function.',
  sample: '1763534649553846272',
  settings: ' SETTINGS allow_deprecated_snowflake_conversion_functions = 1',
  epochOf({ name, settings }) {
    if (settings.allow_deprecated_snowflake_conversion_functions) return TWITTER_EPOCH;
    const advice = `use ${name.replace('nowflake', 'nowflakeID')}, or set allow_deprecated_snowflake_conversion_functions`;
    return fail('DEPRECATED_FUNCTION', `Function ${name} is deprecated: ${advice}`);
  },
};

type TimeKind = 'DateTime' | 'DateTime64';
const SAMPLE_TIMES = { DateTime: '2024-03-01 12:00:00', DateTime64: '2024-03-01 12:00:00.000' };

function toTime(dialect: Dialect, kind: TimeKind): ScalarFunction {
  const { id, epochArguments } = dialect;
  const name = `snowflake${dialect.suffix}To${kind}`;
  const sampleArguments = `to${id.name}(${dialect.sample}), ${'0, '.repeat(epochArguments)}'UTC'`;
  return {
    name,
    description: `The time in a Snowflake ID, as a ${kind}. ${dialect.remark} A time zone may come last.`,
    differs: dialect.differs,
    example: [`SELECT ${name}(${sampleArguments})${dialect.settings}`, SAMPLE_TIMES[kind]],
    arity: [1, 2 + epochArguments],
    bind(args, context) {
      const epoch = dialect.epochOf(context, args);
      if (args[0].type.name !== id.name) illegalArgument(context, args, 0, id.name);
      const zone = zoneArgument(context, args, 1 + epochArguments);
      const type = kind === 'DateTime' ? dateTimeType(zone) : dateTime64Type(3, zone);
      const perTick = kind === 'DateTime' ? 1000n : 1n;
      const wrap = integerWrapper(type);
      return {
        type,
        cheap: true,
        run: (value: bigint) => wrap(((value >> TIME_SHIFT) + epoch) / perTick),
        emit(g, [operand]) {
          // The time has 42 bits, so with any sensible epoch it is exact in a double.
          const range = safeRange(-(2 ** 41), 2 ** 42 + Number(epoch));
          if (!range) return undefined;
          const { low, high } = asWords(g, operand);
          const top = id.signed ? high : js`(${high} >>> 0)`;
          const milliseconds = js`${top} * 1024 + (${low} >>> 22) + ${g.bind(Number(epoch))}`;
          return wrappedOperand(g, type, kind === 'DateTime' ? js`(${milliseconds}) / 1000` : milliseconds, range);
        },
      };
    },
  };
}

/** To the nearest, and a half away from zero. */
function roundedQuotient(dividend: bigint, divisor: bigint): bigint {
  return (dividend + (dividend < 0n ? -divisor : divisor) / 2n) / divisor;
}

function fromTime(dialect: Dialect, kind: TimeKind): ScalarFunction {
  const name = `d${kind.slice(1)}ToSnowflake${dialect.suffix}`;
  const sampleTime = `to${kind}('${SAMPLE_TIMES[kind]}', ${kind === 'DateTime' ? '' : '3, '}'UTC')`;
  return {
    name,
    description: `The first Snowflake ID at a ${kind}. ${dialect.remark}`,
    differs: dialect.differs,
    example: [`SELECT ${name}(${sampleTime})${dialect.settings}`, dialect.sample],
    arity: [1, 1 + dialect.epochArguments],
    bind(args, context) {
      const epoch = dialect.epochOf(context, args);
      const type = expectKind(context, args, 0, kind);
      const perSecond = 10n ** BigInt(type.kind === 'DateTime64' ? type.scale : 0);
      const wrap = integerWrapper(dialect.id);
      return {
        type: dialect.id,
        run: (time: number | bigint) => wrap((roundedQuotient(BigInt(time) * 1000n, perSecond) - epoch) << TIME_SHIFT),
      };
    },
  };
}

export const SNOWFLAKE_FUNCTIONS: readonly ScalarFunction[] = [
  generateSnowflakeID,
  ...[CURRENT, DEPRECATED].flatMap((dialect) =>
    (['DateTime', 'DateTime64'] as const).flatMap((kind) => [toTime(dialect, kind), fromTime(dialect, kind)]),
  ),
];
