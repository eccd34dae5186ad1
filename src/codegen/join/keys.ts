/** A join's keys as record parts. The stored side decides their form, and the other side is converted to it. */
import type { JoinKey } from '../../compiler/plan/step.ts';
import { all, type Code, FALSE, js, not } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asDouble, numberOperand, payloadOf } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { hashParts, type Part, type RecordLayout } from '../../fragments/record.ts';
import { Slot, scalarOf } from '../../fragments/slot.ts';
import { nullable } from '../../runtime/types/data-type.ts';
import { fitsInt32, type Range } from '../../runtime/types/integers.ts';

export class KeySlot {
  readonly slot: Slot;
  /** Whether NULL is a value like any other, and not a key that matches nothing. */
  readonly #holdsNull: boolean;
  /** That of the stored keys, if they are numbers. */
  readonly range: Range | undefined;

  constructor(layout: RecordLayout, { left, right, nullSafe }: JoinKey, stored: Operand) {
    this.#holdsNull = Boolean(nullSafe) && left.type.kind === 'Nullable' && right.type.kind === 'Nullable';
    const { type } = payloadOf(stored);
    this.range = stored.form === 'number' && !this.#holdsNull ? stored.range : undefined;
    // The boxed form stands for a value in any form: the two sides have different dictionaries and ranges.
    const like: Operand = this.range
      ? { type, form: 'number', value: js`0`, range: this.range }
      : { type, form: 'boxed', value: js`0` };
    this.slot = new Slot(layout, this.#holdsNull ? { ...like, type: nullable(type), isNull: FALSE } : like);
  }

  /** The parts of a key, and the test of whether it could match at all. */
  split(g: Emitter, key: Operand): { readonly parts: Part[]; readonly possible: Code } {
    const { codec } = this.slot;
    if (this.#holdsNull) return { parts: codec.split(g, key), possible: all([]) };
    const [value, range] = [payloadOf(key), this.range];
    const present = not(key.isNull ?? FALSE);
    if (!range || (value.form === 'number' && value.range && fitsInt32(value.range) && fitsInt32(range))) {
      return { parts: codec.split(g, value), possible: present };
    }
    const number = asDouble(g, value);
    const within = js`(${number} >= ${g.bind(range.min)} && ${number} <= ${g.bind(range.max)})`;
    const narrowed = numberOperand(g, value.type, fitsInt32(range) ? js`${number} | 0` : number, range);
    return { parts: codec.split(g, narrowed), possible: all([present, within]) };
  }
}

export function splitKeys(
  g: Emitter,
  slots: readonly KeySlot[],
  keys: readonly Operand[],
): { readonly parts: Part[]; readonly possible: Code } {
  const split = slots.map((slot, i) => slot.split(g, keys[i]));
  return { parts: split.flatMap(({ parts }) => parts), possible: all(split.map(({ possible }) => possible)) };
}

export interface KeyHash {
  readonly leastBuckets: number;
  of(g: Emitter, parts: readonly Part[]): Code;
}

const MOST_SPREAD = 2 ** 25;
/** A bucket has a mark for this many keys. */
const KEYS_A_BUCKET = 16;

/**
 * One integer of a modest range is its own hash, moved to the top bits. Then the marks are exact, and keys
 * that come in order are stored and found in order. It needs buckets for the whole range, which the lookups must repay.
 */
export function hashFor(slots: readonly KeySlot[], lookups: number): KeyHash {
  const range = slots.length === 1 ? slots[0].range : undefined;
  const spread = range && fitsInt32(range) ? range.max - range.min + 1 : Infinity;
  if (!range || spread > Math.min(MOST_SPREAD, lookups * KEYS_A_BUCKET)) return { leastBuckets: 0, of: hashParts };
  const bits = Math.max(1, Math.ceil(Math.log2(spread)));
  return {
    leastBuckets: 2 ** bits / KEYS_A_BUCKET,
    of: (g, [key]) => g.const('hash', js`(${scalarOf(key)} - ${g.bind(range.min)}) << ${g.bind(32 - bits)}`),
  };
}
