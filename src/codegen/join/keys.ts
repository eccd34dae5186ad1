/** A join's keys as record parts. The stored side decides their form, and the other side is converted to it. */
import type { JoinKey } from '../../compiler/plan/step.ts';
import { all, type Code, FALSE, js, not } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asDouble, numberOperand, payloadOf } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import type { Part, RecordLayout } from '../../fragments/record.ts';
import { Slot } from '../../fragments/slot.ts';
import { nullable } from '../../runtime/types/data-type.ts';
import { fitsInt32, type Range } from '../../runtime/types/integers.ts';

export class KeySlot {
  readonly slot: Slot;
  /** Whether NULL is a value like any other, and not a key that matches nothing. */
  readonly #holdsNull: boolean;
  readonly #range: Range | undefined;

  constructor(layout: RecordLayout, { left, right, nullSafe }: JoinKey, stored: Operand) {
    this.#holdsNull = Boolean(nullSafe) && left.type.kind === 'Nullable' && right.type.kind === 'Nullable';
    const { type } = payloadOf(stored);
    this.#range = stored.form === 'number' && !this.#holdsNull ? stored.range : undefined;
    // The boxed form stands for a value in any form: the two sides have different dictionaries and ranges.
    const like: Operand = this.#range
      ? { type, form: 'number', value: js`0`, range: this.#range }
      : { type, form: 'boxed', value: js`0` };
    this.slot = new Slot(layout, this.#holdsNull ? { ...like, type: nullable(type), isNull: FALSE } : like);
  }

  /** The parts of a key, and the test of whether it could match at all. */
  split(g: Emitter, key: Operand): { readonly parts: Part[]; readonly possible: Code } {
    const { codec } = this.slot;
    if (this.#holdsNull) return { parts: codec.split(g, key), possible: all([]) };
    const [value, range] = [payloadOf(key), this.#range];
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
