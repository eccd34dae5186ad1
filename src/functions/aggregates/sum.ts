import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import {
  asBoxed,
  asDouble,
  asWords,
  fromBoxed,
  numberOperand,
  TWO_TO_32,
  wordsOperand,
  wrappedOperand,
} from '../../fragments/forms.ts';
import type { Operand, WordsForm } from '../../fragments/operand.ts';
import type { Place, RecordLayout } from '../../fragments/record.ts';
import type { Packable } from '../../runtime/records/packing.ts';
import {
  type DataType,
  DECIMAL_DIGITS,
  decimalType,
  FLOAT64,
  INT32,
  type IntegerBits,
  intType,
  isTemporal,
  isTimeOfDay,
  UINT32,
} from '../../runtime/types/data-type.ts';
import { fitsInt32, integerShape, integerWrapper, safeRange } from '../../runtime/types/integers.ts';
import {
  type AggregateBinding,
  type AggregateContext,
  type AggregateFunction,
  aggregate,
  type InlineAggregate,
} from '../aggregate-definition.ts';
import { expectKind } from '../arguments.ts';
import { doubleReader, emitDouble, type Numeric } from '../arithmetic/numeric.ts';
import { ADDITION } from '../arithmetic/ring.ts';
import type { Argument } from '../definition.ts';
import { COUNT } from './count.ts';
import { RUNNING_SUM, STRIPED_SUM } from './float-sum.ts';

/** One number that holds every partial sum. */
function plainSum(
  layout: RecordLayout,
  narrow: boolean,
  result: (g: Emitter, total: Code) => Operand,
): InlineAggregate {
  const total = layout.add(narrow ? 'word' : 'double');
  const add = (g: Emitter, state: Place, value: Code) =>
    g.line(
      narrow ? js`${state.at(total)} = (${state.at(total)} + ${value}) | 0;` : js`${state.at(total)} += ${value};`,
    );
  return {
    add: (g, state, [x]) => add(g, state, asDouble(g, x)),
    merge: (g, into, from) => add(g, into, from.at(total)),
    result: (g, state) => result(g, state.at(total)),
  };
}

/** Two numbers up to this size have an exact sum. */
const EXACT_HALF = 2 ** 52;

/** A double that is emptied into a count of 2^32s before it can lose a digit. For values below EXACT_HALF. */
function carriedSum(layout: RecordLayout, type: DataType): InlineAggregate {
  const [low, high] = [layout.add('double'), layout.add('double')];
  const add = (g: Emitter, state: Place, value: Code) => {
    const total = g.const('total', js`${state.at(low)} + ${value}`);
    g.line(js`${state.at(low)} = ${total};`);
    g.if(js`Math.abs(${total}) > ${EXACT_HALF}`, () => {
      g.line(js`${state.at(high)} += Math.floor(${total} / ${TWO_TO_32});`);
      g.line(js`${state.at(low)} = ${total} >>> 0;`);
    });
  };
  return {
    add: (g, state, [x]) => add(g, state, asDouble(g, x)),
    merge(g, into, from) {
      g.line(js`${into.at(high)} += ${from.at(high)};`);
      add(g, into, from.at(low));
    },
    result(g, state) {
      if (integerShape(type)?.bits !== 64)
        return fromBoxed(g, type, js`(BigInt(${state.at(high)}) << 32n) + BigInt(${state.at(low)})`);
      return wordsOperand(
        g,
        type,
        js`${state.at(low)} | 0`,
        js`(${state.at(high)} + Math.floor(${state.at(low)} / ${TWO_TO_32})) | 0`,
      );
    },
  };
}

/** For signed 64-bit values whose total is wider: their low words and their high words are summed apart. */
function wideSum(layout: RecordLayout, type: DataType): InlineAggregate {
  const [lows, highs] = [carriedSum(layout, type), carriedSum(layout, type)];
  return {
    add(g, state, [x]) {
      const { low, high } = asWords(g, x);
      lows.add(g, state, [numberOperand(g, UINT32, js`${low} >>> 0`)]);
      highs.add(g, state, [numberOperand(g, INT32, high)]);
    },
    merge(g, into, from) {
      lows.merge(g, into, from);
      highs.merge(g, into, from);
    },
    result: (g, state) =>
      fromBoxed(g, type, js`(${asBoxed(g, highs.result(g, state))} << 32n) + ${asBoxed(g, lows.result(g, state))}`),
  };
}

function wrappingSum(layout: RecordLayout, type: DataType): InlineAggregate {
  const [low, high] = [layout.add('word'), layout.add('word')];
  const wordsAt = (state: Place): WordsForm => ({ form: 'words', low: state.at(low), high: state.at(high) });
  const add = (g: Emitter, state: Place, value: WordsForm) => {
    const [newLow, newHigh] = ADDITION.inWords(g, wordsAt(state), value);
    g.line(js`${state.at(high)} = ${newHigh};`);
    g.line(js`${state.at(low)} = ${newLow};`);
  };
  return {
    add: (g, state, [x]) => add(g, state, asWords(g, x)),
    merge: (g, into, from) => add(g, into, wordsAt(from)),
    result: (g, state) => wordsOperand(g, type, state.at(low), state.at(high)),
  };
}

function integerSum(type: DataType): AggregateBinding {
  const wrap = integerWrapper(type);
  return aggregate<bigint>({
    type,
    create: () => 0n,
    add: (total, [x]) => total + BigInt(x as Numeric),
    merge: (total, other) => total + other,
    result: wrap,
    inline({ layout, maxRows }, [x]) {
      if (x.form === 'number' && x.range) {
        const rows = Math.min(maxRows, Number.MAX_SAFE_INTEGER);
        const range = safeRange(Math.min(x.range.min, 0) * rows, Math.max(x.range.max, 0) * rows);
        if (range) return plainSum(layout, fitsInt32(range), (g, total) => wrappedOperand(g, type, total, range));
        if (Math.max(-x.range.min, x.range.max) < EXACT_HALF) return carriedSum(layout, type);
      }
      if (integerShape(type)?.bits === 64) return wrappingSum(layout, type);
      return x.type.kind === 'Decimal' && x.type.bits <= 64 ? wideSum(layout, type) : undefined;
    },
  });
}

export function bindSum(args: readonly Argument[], context: AggregateContext): AggregateBinding {
  const given = expectKind(context, args, 0, 'Int', 'Float', 'Decimal', 'Enum');
  if (given.kind === 'Float') return context.ungrouped ? STRIPED_SUM : RUNNING_SUM;
  if (given.kind === 'Decimal')
    return integerSum(decimalType(DECIMAL_DIGITS[given.bits === 256 ? 256 : 128], given.scale));
  return integerSum(intType(Math.max(given.bits, 64) as IntegerBits, given.kind === 'Enum' || given.signed));
}

/** The mean of dates or times is one too: the nearest, or of two the even one. */
function temporalAverage(type: DataType): AggregateBinding {
  const wrap = integerWrapper(type);
  return aggregate<[total: bigint, count: bigint]>({
    type,
    create: () => [0n, 0n],
    add: ([total, count], [x]) => [total + BigInt(x as Numeric), count + 1n],
    merge: (a, b) => [a[0] + b[0], a[1] + b[1]],
    result([total, count]) {
      if (count === 0n) return wrap(0);
      const rest = ((total % count) + count) % count;
      const below = (total - rest) / count;
      return wrap(2n * rest + (below & 1n) > count ? below + 1n : below);
    },
  });
}

function bindAverage(args: readonly Argument[], context: AggregateContext): AggregateBinding {
  if (isTemporal(args[0].type) || isTimeOfDay(args[0].type)) return temporalAverage(args[0].type);
  const sum = bindSum(args, context);
  const toDouble = doubleReader(sum.type);
  return aggregate<[Packable, number]>({
    type: FLOAT64,
    rounds: sum.rounds,
    create: () => [sum.create(), 0],
    skip: sum.skip && (([total, count]) => [sum.skip?.(total), count]),
    add: ([total, count], values) => [sum.add(total, values), count + 1],
    merge: (a, b) => [sum.merge(a[0], b[0]), a[1] + b[1]],
    result: ([total, count]) => toDouble(sum.result(total) as Numeric) / count,
    inline(plan, operands) {
      const total = sum.inline?.(plan, operands);
      const count = total && COUNT.inline?.(plan, []);
      if (!total || !count) return undefined;
      return {
        presence: count.presence,
        skip: total.skip,
        add(g, state, values) {
          total.add(g, state, values);
          count.add(g, state, []);
        },
        merge(g, into, from) {
          total.merge(g, into, from);
          count.merge(g, into, from);
        },
        result: (g, state) =>
          numberOperand(
            g,
            FLOAT64,
            js`${emitDouble(g, total.result(g, state))} / ${asDouble(g, count.result(g, state))}`,
          ),
      };
    },
  });
}

export const SUMS: readonly AggregateFunction[] = [
  {
    name: 'sum',
    anyCase: true,
    description: 'The total. Integers are added in 64 bits or more, and wrap.',
    example: ['SELECT sum(number) FROM numbers(5)', '10'],
    arity: [1, 1],
    bind: bindSum,
  },
  {
    name: 'avg',
    anyCase: true,
    description:
      'The arithmetic mean, as a Float64 that is NaN if there are no rows; of dates or times, the nearest one.',
    example: ['SELECT avg(number) FROM numbers(4)', '1.5'],
    arity: [1, 1],
    bind: bindAverage,
  },
];
