/** Aggregates of events: a time, and which of some conditions held then. */
import { join, js } from '../../../fragments/code.ts';
import { asDouble } from '../../../fragments/forms.ts';
import { fail } from '../../../runtime/errors.ts';
import type { DataType } from '../../../runtime/types/data-type.ts';
import type { Value } from '../../../runtime/types/value.ts';
import { type AggregateBinding, aggregate } from '../../aggregate-definition.ts';
import type { Argument, BindContext } from '../../definition.ts';
import { expectKinds, FLAGS, TIMESTAMPS } from '../argument-kinds.ts';
import { append, appendAll, appendPair, type DoubleList, emptyList } from '../double-list.ts';
import { fed, type Reading, withRemainder } from '../feeding.ts';

const MOST_CONDITIONS = 32;

/** In the order of time, and of arrival where times are equal. */
export interface Events {
  /** Since the first event, which keeps them exact unless they span over 2^53. */
  readonly times: readonly number[];
  /** A bit for each condition, the first lowest. */
  readonly conditions: readonly number[];
  timestampAt(index: number): bigint;
}

/** The arguments from `first` on, as the bits of one word. */
export function conditionBits({ name }: BindContext, args: readonly Argument[], first: number): Reading {
  if (args.length - first > MOST_CONDITIONS)
    fail('TOO_MANY_ARGUMENTS_FOR_FUNCTION', `${name} takes at most ${MOST_CONDITIONS} conditions`);
  return {
    run: (values) => [values.slice(first).reduce((bits: number, value, i) => bits | (Number(value !== 0) << i), 0)],
    emit: (g, operands) => [
      join(
        operands.slice(first).map((flag, i) => js`(+(${asDouble(g, flag)} !== 0) << ${i})`),
        js` | `,
      ),
    ],
  };
}

/** An event is three items of the list: the nearest double to its time, the remainder, and its conditions. */
const takeAny = (list: DoubleList, row: Float64Array): DoubleList => append(appendPair(list, row[0], row[1]), row[2]);

const takeMatching = (list: DoubleList, row: Float64Array): DoubleList => (row[2] === 0 ? list : takeAny(list, row));

function eventsOf(list: DoubleList): Events {
  const order: number[] = [];
  for (let at = 1; at < list[0]; at += 3) order.push(at);
  const between = (from: number, to: number) => list[to] - list[from] + (list[to + 1] - list[from + 1]);
  order.sort((a, b) => between(b, a));
  return {
    times: order.map((at) => between(order[0], at)),
    conditions: order.map((at) => list[at + 2]),
    timestampAt: (index) => BigInt(list[order[index]]) + BigInt(list[order[index] + 1]),
  };
}

/** Rows on which no condition holds are left out, unless `keepsAll`. */
export function overEvents(
  args: readonly Argument[],
  context: BindContext,
  type: DataType,
  finish: (events: Events) => Value,
  keepsAll = false,
): AggregateBinding {
  expectKinds(context, args, TIMESTAMPS, FLAGS);
  return aggregate<DoubleList>({
    type,
    create: emptyList,
    ...fed([withRemainder(0), conditionBits(context, args, 1)], keepsAll ? takeAny : takeMatching),
    merge: appendAll,
    result: (list) => finish(eventsOf(list)),
  });
}
