/** The limits on the rows that one step holds, and what happens past them. */

import type { OverflowError } from '../../functions/introspection/overflow.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { STRING, UINT64 } from '../../runtime/types/data-type.ts';
import type { Expr } from '../plan/expression.ts';
import type { Step } from '../plan/step.ts';
import { inWholeBlocks } from '../settings.ts';
import type { Scope } from './scope.ts';

const LIMITS = {
  max_rows_to_sort: ['sort_overflow_mode', 'TOO_MANY_ROWS_OR_BYTES'],
  max_rows_to_group_by: ['group_by_overflow_mode', 'TOO_MANY_ROWS'],
  max_rows_in_distinct: ['distinct_overflow_mode', 'SET_SIZE_LIMIT_EXCEEDED'],
  max_rows_in_set: ['set_overflow_mode', 'SET_SIZE_LIMIT_EXCEEDED'],
  max_rows_in_join: ['join_overflow_mode', 'SET_SIZE_LIMIT_EXCEEDED'],
} as const;

/** A builder of its own keeps a counter apart from any other in the query. */
export const ownBuilder = ({ build }: Scope) => build.withContext({ ...build.context });

/** The input, whose different keys, or without those its rows, may be no more than the setting allows. */
export function within(
  scope: Scope,
  setting: keyof typeof LIMITS,
  input: Step,
  keys?: readonly Expr[],
  isExact = false,
): Step {
  const { settings } = scope.environment;
  const most = settings[setting];
  if (most === 0) return input;
  const [modeSetting, errorName] = LIMITS[setting];
  const mode = settings[modeSetting];
  if (mode === 'break' && !keys) return { kind: 'limit', input, limit: inWholeBlocks(most, settings), offset: 0 };
  const build = ownBuilder(scope);
  const count = (value: number) => build.constant(UINT64, BigInt(Math.floor(value)));
  const admits = (limit: number, blockRows: number) =>
    build.call('_admitsKey', [count(limit), count(blockRows), ...(keys ?? [])]);
  if (mode === 'any' && !isExact) return { kind: 'filter', input, condition: admits(most, settings.max_block_size) };
  const [name, message]: readonly [OverflowError, string] =
    mode === 'throw'
      ? [errorName, `The query needs more than ${setting}, which is ${most}`]
      : ['NOT_IMPLEMENTED', `Going past ${setting} with ${modeSetting} = '${mode}' is not supported here`];
  const isKept = keys ? admits(most - 1, 1) : build.call('less', [build.call('rowNumberInAllBlocks', []), count(most)]);
  const report = [name, message].map((text) => build.constant(STRING, encodeUtf8(text)));
  return { kind: 'filter', input, condition: build.call('_checkLimit', [isKept, ...report]) };
}

/** A join's stored side. For an algorithm that spills, ClickHouse takes the limits as the point at which it does. */
export function storedWithin(scope: Scope, input: Step, keys: readonly Expr[]): Step {
  const { join_algorithm: algorithm, max_bytes_in_join: bytes } = scope.environment.settings;
  if (/auto|merge|grace/.test(algorithm)) return input;
  if (bytes > 0) fail('NOT_IMPLEMENTED', 'max_bytes_in_join is not supported as a limit: use max_memory_usage');
  return within(scope, 'max_rows_in_join', input, keys.length > 0 ? keys : undefined);
}
