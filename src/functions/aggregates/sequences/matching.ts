/** Aggregates that look for a pattern in the events on which some condition holds. */
import { arrayType, type DataType, UINT8, UINT64 } from '../../../runtime/types/data-type.ts';
import { integerWrapper } from '../../../runtime/types/integers.ts';
import type { Value } from '../../../runtime/types/value.ts';
import type { AggregateFunction } from '../../aggregate-definition.ts';
import { textParameter } from '../parameter-values.ts';
import { type Events, overEvents } from './events.ts';
import { type Match, matcher, parsePattern } from './pattern.ts';

interface Outcome {
  readonly type: DataType;
  finish(matchFrom: (place: number) => Match, events: Events): Value;
}

function matching(
  name: string,
  description: string,
  answer: string,
  outcomeFor: (time: DataType) => Outcome,
): AggregateFunction {
  return {
    name,
    description,
    example: [`SELECT ${name}('(?1)(?t<=2)(?2)')(number, number % 5 = 1, number % 5 = 3) FROM numbers(10)`, answer],
    arity: [2, Infinity],
    parameters: 1,
    sharedState: () => ({ name, parameters: [] }),
    bind(args, context, parameters) {
      const pattern = parsePattern(textParameter(context, parameters, 0), args.length - 1);
      const { type, finish } = outcomeFor(args[0].type);
      return { ...overEvents(args, context, type, (events) => finish(matcher(pattern, events), events)), rounds: true };
    },
  };
}

const countMatches: Outcome['finish'] = (matchFrom, { times }) => {
  let count = 0;
  for (let place = 0; place < times.length; count++) {
    const { isWhole, end } = matchFrom(place);
    if (!isWhole) break;
    place = Math.max(end, place + 1);
  }
  return BigInt(count);
};

export const SEQUENCE_MATCHES = [
  matching(
    'sequenceMatch',
    'Whether the events, in the order of time, hold a pattern made of `(?N)` for a condition, `.`, `.*`, and gaps such as `(?t>5)`.',
    '1',
    () => ({ type: UINT8, finish: (matchFrom) => Number(matchFrom(0).isWhole) }),
  ),
  matching('sequenceCount', 'How many times a pattern of sequenceMatch occurs, without overlaps.', '2', () => ({
    type: UINT64,
    finish: countMatches,
  })),
  matching(
    'sequenceMatchEvents',
    'The times of the events in the first match of a pattern, or else in the longest start of one.',
    '[1,3]',
    (time) => {
      const wrap = integerWrapper(time);
      return {
        type: arrayType(time),
        finish: (matchFrom, events) => matchFrom(0).taken.map((place) => wrap(events.timestampAt(place))),
      };
    },
  ),
];
