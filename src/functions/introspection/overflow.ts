/** What the analyzer makes the limits on one step of. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { UINT8 } from '../../runtime/types/data-type.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import { constantText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';

/** Spelled out, since an artefact holds only the errors that its code names. */
const ERRORS = ['TOO_MANY_ROWS', 'TOO_MANY_ROWS_OR_BYTES', 'SET_SIZE_LIMIT_EXCEEDED', 'NOT_IMPLEMENTED'] as const;

export type OverflowError = (typeof ERRORS)[number];

export const OVERFLOW_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: '_admitsKey',
    description:
      "Whether a row's keys find room in a table that takes no new ones once a block of rows has left it with too many. The limits on `GROUP BY`, `DISTINCT`, sets and joins are made of it.",
    example: ['SELECT _admitsKey(1, 1, number % 3) FROM numbers(4)', '1\n1\n0\n1'],
    arity: [2, Infinity],
    stateful: true,
    nulls: 'own',
    exactType: true,
    bind() {
      const seen = new Set<unknown>();
      let [rows, isFull] = [0, false];
      return {
        type: UINT8,
        run(most: Value, blockRows: Value, ...keys: Value[]) {
          const key = identityKey(keys);
          if (!isFull) seen.add(key);
          if (++rows % Number(blockRows) === 0) isFull = seen.size > Number(most);
          return Number(seen.has(key));
        },
      };
    },
  },
  {
    name: '_checkLimit',
    description: 'Gives 1 if a limit is kept, and otherwise fails with the named error and the message.',
    example: ["SELECT _checkLimit(1, 'TOO_MANY_ROWS', 'Too many')", '1'],
    arity: [3, 3],
    opaque: true,
    bind(args, context) {
      const [given, message] = [1, 2].map((i) => decodeUtf8(constantText(context, args, i)));
      const name =
        ERRORS.find((known) => known === given) ?? fail('BAD_ARGUMENTS', `${given} is not the error of a limit`);
      return { type: UINT8, canThrow: true, run: (isKept: Value) => (isKept ? 1 : fail(name, message)) };
    },
  },
];
