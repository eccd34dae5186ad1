/** Date functions that stand for calls of others. */
import { fail } from '../../runtime/errors.ts';
import { STRING, UINT8 } from '../../runtime/types/data-type.ts';
import type { DerivedFunction, Expander } from '../definition.ts';
import type { Family } from '../family.ts';

const [DAY, TIME] = ["toDate('2024-02-29')", "toDateTime('2024-02-29 13:47:29')"];

function byIntervals(
  verb: 'add' | 'subtract',
  operator: string,
  ofDate: string,
  ofInterval: string,
): DerivedFunction[] {
  const what = verb === 'add' ? 'Adds' : 'Subtracts';
  return [
    {
      name: `${verb}TupleOfIntervals`,
      description: `${what} each of a tuple's intervals in turn.`,
      example: [`SELECT ${verb}TupleOfIntervals(${DAY}, (INTERVAL 1 DAY, INTERVAL 1 MONTH))`, ofDate],
      arity: [2, 2],
      expand: (args, { call }) => call(operator, args),
    },
    {
      name: `${verb}Interval`,
      description: `${what} an interval, and gives a tuple of intervals.`,
      example: [`SELECT ${verb}Interval(INTERVAL 3 DAY, INTERVAL 1 MONTH)`, ofInterval],
      arity: [2, 2],
      expand([first, second], { call, typeOf }) {
        const sum = call(operator, [first, second]);
        return typeOf(sum).kind === 'Interval' ? call('tuple', [sum]) : sum;
      },
    },
  ];
}

/** A window's start and end. With a hop, it is the latest that begins by the time. */
function windowBounds<Node>(args: readonly Node[], hops: boolean, { call, typeOf }: Expander<Node>): Node[] {
  const [time, step, size = step] = args.slice(0, hops ? 3 : 2);
  if (typeOf(step).name !== typeOf(size).name) fail('ILLEGAL_COLUMN', "A window's hop and size must have one unit");
  const end = call('plus', [call('toStartOfInterval', [time, step, ...args.slice(hops ? 3 : 2)]), step]);
  return [call('minus', [end, size]), end];
}

function windows(name: 'tumble' | 'hop', intervals: string, start: string): DerivedFunction[] {
  const hops = name === 'hop';
  const what = hops
    ? 'the window that ends with the hop that a time is in. Takes the hop and the size'
    : 'the window of a size that a time is in';
  const end = '2024-02-29 14:00:00';
  const forms = [
    ['', 'start and end', `('${start}','${end}')`],
    ['Start', 'start', start],
    ['End', 'end', end],
  ];
  return forms.map(([suffix, bound, output], form) => ({
    name: name + suffix,
    description: `The ${bound} of ${what}.`,
    example: [`SELECT ${name}${suffix}(${TIME}, ${intervals})`, output],
    arity: [form > 0 ? 1 : hops ? 3 : 2, hops ? 4 : 3],
    expand(args, expander) {
      const { call, constant } = expander;
      if (args.length === 1) return call('tupleElement', [args[0], constant(UINT8, form)]);
      const bounds = windowBounds(args, hops, expander);
      return form === 0 ? call('tuple', bounds) : bounds[form - 1];
    },
  }));
}

export const DATE_SHORTHANDS: Family = [
  ...byIntervals('add', 'plus', '2024-04-01', '(3,1)'),
  ...byIntervals('subtract', 'minus', '2024-01-28', '(3,-1)'),
  ...windows('tumble', 'INTERVAL 1 HOUR', '2024-02-29 13:00:00'),
  ...windows('hop', 'INTERVAL 1 HOUR, INTERVAL 3 HOUR', '2024-02-29 11:00:00'),
  {
    name: 'timeDiff',
    description: 'The seconds from one date or time to another.',
    example: [`SELECT timeDiff(${DAY}, ${TIME})`, '49649'],
    arity: [2, 2],
    expand: (args, { call, constant }) => call('dateDiff', [constant(STRING, 'second'), ...args]),
  },
  {
    name: 'UTCTimestamp',
    aliases: ['UTC_timestamp'],
    anyCase: true,
    description: 'The time at which the query started, in UTC.',
    example: ['SELECT timezoneOf(UTCTimestamp())', 'UTC'],
    arity: [0, 0],
    expand: (_, { call, constant }) => call('now', [constant(STRING, 'UTC')]),
  },
  {
    name: 'timestamp',
    anyCase: true,
    description:
      'Reads a text as a DateTime64(6), and adds a second text of hours, minutes and seconds if there is one.',
    example: ["SELECT timestamp('2024-02-29', '13:47:29.5')", '2024-02-29 13:47:29.500000'],
    arity: [1, 2],
    expand([text, clock], { call, constant }) {
      const read = (given: typeof text, ...zone: (typeof text)[]) =>
        call('toDateTime64', [given, constant(UINT8, 6), ...zone]);
      if (!clock) return read(text);
      const sinceMidnight = read(call('concat', [constant(STRING, '1970-01-01 '), clock]), constant(STRING, 'UTC'));
      return call('addMicroseconds', [read(text), call('toUnixTimestamp64Micro', [sinceMidnight])]);
    },
  },
];
