import { decodeUtf8 } from '../bytes.ts';
import { formatFloat } from '../text/float.ts';
import { quoteString } from '../text/quote.ts';
import type { Value } from './value.ts';

/** An aggregate as a type names it: `sumIf`, `groupArray(3)`. */
export interface AggregateCallName {
  readonly name: string;
  /** As literals: every integer is a bigint, and every number a float. */
  readonly parameters: readonly Value[];
}

function formatLiteral(value: Value): string {
  if (value === null) return 'NULL';
  if (typeof value === 'object') return `[${value.map(formatLiteral).join(', ')}]`;
  if (typeof value === 'string') return decodeUtf8(quoteString(value));
  return typeof value === 'bigint' ? String(value) : formatFloat(value, 64).replace(/^-?\d+$/, '$&.');
}

export function formatAggregateCall({ name, parameters }: AggregateCallName): string {
  return parameters.length === 0 ? name : `${name}(${parameters.map(formatLiteral).join(', ')})`;
}
