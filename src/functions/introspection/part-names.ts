/** What the name of a MergeTree part says. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { INT64, STRING, tupleType, UINT8 } from '../../runtime/types/data-type.ts';
import { expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';

const PART_NAME = /^(?:([^_]+)_)??([^_]+)_(\d+)_(\d+)_(\d+)(?:_(\d+))?(?:_(try\d+))?\0*$/;

function partNamed(name: string) {
  const [, prefix = '', partition, first, last, level, mutation = '0', suffix = ''] =
    PART_NAME.exec(name) ?? fail('BAD_ARGUMENTS', `'${decodeUtf8(name)}' is not the name of a part`);
  return { texts: [partition, prefix, suffix], numbers: [first, last, level, mutation].map(BigInt) };
}

function isCovered(inner: string, outer: string): number {
  const [part, cover] = [partNamed(inner), partNamed(outer)];
  const [[first, last, level, mutation], [from, to, height, version]] = [part.numbers, cover.numbers];
  // Only a merge widens a part, and that raises its level.
  const isAbove = from === first && to === last ? height >= level : height > level;
  return Number(part.texts[0] === cover.texts[0] && from <= first && to >= last && version >= mutation && isAbove);
}

export const PART_NAME_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'mergeTreePartInfo',
    description: "The fields of a part's name, as a named tuple.",
    example: ["SELECT mergeTreePartInfo('all_3_8_1').max_block", '8'],
    arity: [1, 1],
    bind(args, context) {
      expectText(context, args, 0);
      return {
        type: tupleType(
          [STRING, STRING, STRING, INT64, INT64, INT64, INT64],
          ['partition_id', 'prefix', 'suffix', 'min_block', 'max_block', 'level', 'mutation'],
        ),
        canThrow: true,
        run: (name: string) => Object.values(partNamed(name)).flat(),
      };
    },
  },
  {
    name: 'isMergeTreePartCoveredBy',
    description: 'Whether the second part, by its name, replaces the first.',
    example: ["SELECT isMergeTreePartCoveredBy('all_4_4_0', 'all_3_8_1')", '1'],
    arity: [2, 2],
    bind(args, context) {
      for (const index of args.keys()) expectText(context, args, index);
      return { type: UINT8, canThrow: true, run: isCovered };
    },
  },
];
