import { decodeUtf8 } from '../bytes.ts';
import { compareValues, type Value } from '../types/value.ts';

/** Like `compareValues`, with the strings in a value ordered as the locale has it. */
export function collatedOrder(locale: string): typeof compareValues {
  const collator = new Intl.Collator(locale);
  const compare = (a: Value, b: Value, special: 1 | -1 = 1): number => {
    if (typeof a === 'string' && typeof b === 'string') return collator.compare(decodeUtf8(a), decodeUtf8(b));
    if (!Array.isArray(a) || !Array.isArray(b)) return compareValues(a, b, special);
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = compare(a[i], b[i], special);
      if (order !== 0) return order;
    }
    return Math.sign(a.length - b.length);
  };
  return compare;
}
