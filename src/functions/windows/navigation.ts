/** Functions that give a value from another row. */
import { fail } from '../../runtime/errors.ts';
import { sameType, withoutLowCardinality } from '../../runtime/types/data-type.ts';
import { findSupertype } from '../../runtime/types/supertype.ts';
import type { Navigation, WindowFunction } from './definition.ts';

function navigation(way: Omit<Navigation, 'kind' | 'type'>): WindowFunction['bind'] {
  return (args, { name }) => {
    const [type, offset, fallback] = args.map((arg) => withoutLowCardinality(arg.type));
    if (offset && (offset.kind !== 'Int' || offset.bits > 64)) {
      fail('BAD_ARGUMENTS', `The offset of ${name} must be an integer of up to 64 bits, not ${offset.name}`);
    }
    const common = fallback ? findSupertype([type, fallback]) : type;
    if (!common || !sameType(common, type)) {
      fail('BAD_ARGUMENTS', `The default of ${name} must fit ${type.name}, which ${fallback.name} does not`);
    }
    return { kind: 'navigation', type, ...way };
  };
}

function example(call: string, frame: string, output: string): WindowFunction['example'] {
  return [`SELECT groupArray(r) FROM (SELECT ${call} OVER (ORDER BY number${frame}) AS r FROM numbers(1, 4))`, output];
}

const BACK = navigation({ origin: 'row', direction: -1, leastOffset: 0 });
const AHEAD = navigation({ origin: 'row', direction: 1, leastOffset: 0 });

export const LAG: WindowFunction = {
  name: 'lag',
  anyCase: true,
  description: 'The value some rows earlier in the partition, one by default; past its start, the third argument.',
  example: example('lag(number, 2, 9)', '', '[9,9,1,2]'),
  arity: [1, 3],
  wholePartition: [],
  bind: BACK,
};

export const NAVIGATIONS: readonly WindowFunction[] = [
  LAG,
  {
    name: 'lead',
    anyCase: true,
    description: 'The value some rows later in the partition, one by default; past its end, the third argument.',
    example: example('lead(number)', '', '[2,3,4,0]'),
    arity: [1, 3],
    wholePartition: [],
    bind: AHEAD,
  },
  {
    name: 'lagInFrame',
    description: 'Like lag, within the frame.',
    example: example('lagInFrame(number)', '', '[0,1,2,3]'),
    arity: [1, 3],
    bind: BACK,
  },
  {
    name: 'leadInFrame',
    description: 'Like lead, within the frame.',
    example: example('leadInFrame(number)', ' ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING', '[2,3,4,0]'),
    arity: [1, 3],
    bind: AHEAD,
  },
  {
    name: 'nth_value',
    anyCase: true,
    description: "The value on a row of the frame, counted from 1; the type's default if there is no such row.",
    example: example('nth_value(number, 2)', '', '[0,2,2,2]'),
    arity: [2, 2],
    bind: navigation({ origin: 'frameFirst', direction: 1, leastOffset: 1 }),
  },
];
