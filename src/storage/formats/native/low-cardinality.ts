/**
 * A LowCardinality column is flags, a count of keys, the keys, a count of rows and a key's index for each row. The
 * first key of a Nullable one stands for NULL. With no rows there is nothing at all. The column that it is part of
 * starts with a version for each such type within it.
 */
import type { DataType } from '../../../runtime/types/data-type.ts';
import { withoutLowCardinality, withoutNull } from '../../../runtime/types/data-type.ts';

export const KEYS_VERSION = 1;
/** The lowest byte of the flags is the power of two of an index's size. */
export const SHARED_DICTIONARY = 1 << 8;
export const HAS_KEYS = 1 << 9;
export const NEW_DICTIONARY = 1 << 10;

export const keyTypeOf = (type: DataType) => withoutNull(withoutLowCardinality(type));

export function countDictionaries(type: DataType): number {
  if (type.lowCardinality) return 1;
  if (type.kind === 'Nullable') return countDictionaries(type.inner);
  if (type.kind === 'Array' || type.kind === 'Map') return countDictionaries(type.element);
  return type.kind === 'Tuple' ? type.elements.reduce((sum, element) => sum + countDictionaries(element), 0) : 0;
}
