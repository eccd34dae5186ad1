import { js } from '../../fragments/code.ts';
import { fail } from '../../runtime/errors.ts';
import { bucketOf } from '../../runtime/kernels/frames.ts';
import { FLOAT64, UINT64 } from '../../runtime/types/data-type.ts';
import type { WindowFunction } from './definition.ts';

function example(call: string, output: string): WindowFunction['example'] {
  return [`SELECT groupArray(r) FROM (SELECT ${call} OVER (ORDER BY arrayJoin([1, 1, 2, 3, 3])) AS r)`, output];
}

export const RANKINGS: readonly WindowFunction[] = [
  {
    name: 'row_number',
    anyCase: true,
    description: 'The position of the row in its partition, from 1.',
    example: example('row_number()', '[1,2,3,4,5]'),
    arity: [0, Infinity],
    bind: () => ({ kind: 'ranking', type: UINT64, run: (at) => at.row + 1, emit: (_, at) => js`${at.row} + 1` }),
  },
  {
    name: 'rank',
    anyCase: true,
    description: 'The position of the first row that ties with this one, from 1.',
    example: example('rank()', '[1,1,3,4,4]'),
    arity: [0, 0],
    bind: () => ({
      kind: 'ranking',
      type: UINT64,
      run: (at) => at.peersFirst + 1,
      emit: (_, at) => js`${at.peersFirst} + 1`,
    }),
  },
  {
    name: 'denseRank',
    aliases: ['dense_rank'],
    description: 'The rank without gaps after ties.',
    example: example('dense_rank()', '[1,1,2,3,3]'),
    arity: [0, 0],
    bind: () => ({ kind: 'ranking', type: UINT64, run: (at) => at.peerGroups, emit: (_, at) => at.peerGroups }),
  },
  {
    name: 'percentRank',
    aliases: ['percent_rank'],
    description: "The share of the partition's other rows that come before this one and its ties.",
    example: example('percent_rank()', '[0,0,0.5,0.75,0.75]'),
    arity: [0, Infinity],
    wholePartition: ['RANGE'],
    bind: () => ({
      kind: 'ranking',
      type: FLOAT64,
      run: (at) => at.peersFirst / Math.max(at.size - 1, 1),
      emit: (_, at) => js`${at.peersFirst} / Math.max(${at.size} - 1, 1)`,
    }),
  },
  {
    name: 'cume_dist',
    description: "The share of the partition's rows that come before this one or tie with it.",
    example: example('cume_dist()', '[0.4,0.4,0.6,1,1]'),
    arity: [0, Infinity],
    wholePartition: ['RANGE'],
    bind: () => ({
      kind: 'ranking',
      type: FLOAT64,
      run: (at) => at.peersEnd / at.size,
      emit: (_, at) => js`${at.peersEnd} / ${at.size}`,
    }),
  },
  {
    name: 'ntile',
    anyCase: true,
    description: "The row's bucket, from 1, when the partition is cut into so many of nearly equal size.",
    example: example('ntile(2)', '[1,1,1,2,2]'),
    arity: [1, 1],
    wholePartition: ['ROWS', 'RANGE'],
    needsOrder: true,
    bind([{ type, constant }]) {
      const buckets = type.kind === 'Int' && !type.signed && type.bits <= 64 ? Number(constant ?? 0) : 0;
      if (buckets === 0) fail('BAD_ARGUMENTS', 'The argument of ntile must be an unsigned constant above zero');
      return {
        kind: 'ranking',
        type: UINT64,
        run: (at) => bucketOf(at.row, at.size, buckets),
        emit: (g, at) => js`${g.kernel('bucketOf')}(${at.row}, ${at.size}, ${g.bind(buckets)})`,
      };
    },
  },
];
