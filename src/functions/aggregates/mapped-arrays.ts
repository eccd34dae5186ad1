/** Aggregates of an array of keys and arrays of their values, given apart or as one tuple. */

import { fail } from '../../runtime/errors.ts';
import {
  arrayType,
  type DataType,
  FLOAT64,
  type IntegerBits,
  intType,
  isNumber,
  tupleType,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { narrowerTo } from '../../runtime/types/floats.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { compareValues, defaultValue, identityKey, type Value } from '../../runtime/types/value.ts';
import { type AggregateBinding, aggregate } from '../aggregate-definition.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import { elementTypes, type List } from '../containers/aligned.ts';
import type { Argument, BindContext } from '../definition.ts';
import { isOnlyNull } from '../resolve.ts';

export type Fold = 'sum' | 'min' | 'max';

export const isFold = (name: string): name is Fold => name === 'sum' || name === 'min' || name === 'max';

export interface Folding {
  readonly fold: Fold;
  /** Sums keep the type of the values, and wrap in it. */
  readonly overflows?: boolean;
  /** Given the type of the keys, a test for those to keep. */
  filter?(key: DataType): (key: Value) => boolean;
}

/** How one array of values is folded. */
interface Folder {
  readonly type: DataType;
  combine(held: Value, value: Value): Value;
  finish(held: Value): Value;
}

function summing(given: DataType, overflows: boolean, { name }: BindContext): Folder {
  if (!isNumber(given)) return fail('ILLEGAL_TYPE_OF_ARGUMENT', `${name} cannot add values of type ${given.name}`);
  if (given.kind === 'Float') {
    const type = overflows ? given : FLOAT64;
    const finish = (total: Value) => narrowerTo(type)(total as number);
    return { type, combine: (total, x) => (total as number) + (x as number), finish };
  }
  const widens = given.kind === 'Int' && !overflows;
  const type = widens ? intType(Math.max(given.bits, 64) as IntegerBits, given.signed) : given;
  const wrap = integerWrapper(type);
  return {
    type,
    combine: (total, x) => BigInt(total as Numeric) + BigInt(x as Numeric),
    finish: (total) => wrap(total as Numeric),
  };
}

function extreme(type: DataType, sign: 1 | -1): Folder {
  return { type, combine: (held, x) => (sign * compareValues(x, held, sign) < 0 ? x : held), finish: (held) => held };
}

/** A key, then what is held for each array of values: null until one that is not NULL comes. */
type Entry = Value[];

export function bindMappedArrays(args: readonly Argument[], context: BindContext, folding: Folding): AggregateBinding {
  const { fold, overflows = false } = folding;
  const [{ type: first }] = args;
  const inTuple = first.kind === 'Tuple' && args.length === 1;
  const arrays = inTuple ? first.elements.map((type) => ({ type })) : args;
  if (arrays.length < 2)
    fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${context.name} takes an array of keys and at least one of values`);
  const [keyType, ...valueTypes] = elementTypes(context, arrays);
  if (valueTypes.some(isOnlyNull))
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `${context.name} cannot take values that are all NULL`);
  const folders = valueTypes
    .map(withoutNull)
    .map((type) => (fold === 'sum' ? summing(type, overflows, context) : extreme(type, fold === 'min' ? 1 : -1)));
  const keeps = folding.filter?.(keyType);

  function absorb(entries: Map<Value, Entry>, entry: Entry): void {
    const identity = identityKey(entry[0]);
    const held = entries.get(identity);
    if (!held) entries.set(identity, entry);
    for (let i = 1; held && i < entry.length; i++) {
      if (entry[i] !== null) held[i] = held[i] === null ? entry[i] : folders[i - 1].combine(held[i], entry[i]);
    }
  }

  const finished = ([key, ...held]: Entry): Entry => [
    key,
    ...folders.map(({ type, finish }, i) => (held[i] === null ? defaultValue(type) : finish(held[i]))),
  ];
  // Sums leave out the keys whose values are all the default, which in a Nullable type is NULL rather than zero.
  const isShown = ([, ...held]: Entry) =>
    fold !== 'sum' ||
    held.some(
      (total, i) => total !== null && (valueTypes[i].kind === 'Nullable' || Number(folders[i].finish(total)) !== 0),
    );

  return aggregate<Map<Value, Entry>>({
    type: tupleType([keyType, ...folders.map(({ type }) => type)].map(arrayType)),
    rounds: fold === 'sum' && folders.some(({ type }) => type.kind === 'Float'),
    create: () => new Map(),
    add(entries, values) {
      const lists = (inTuple ? values[0] : values) as readonly List[];
      const [keys] = lists;
      if (lists.some(({ length }) => length !== keys.length))
        fail('BAD_ARGUMENTS', `${context.name} needs as many values as keys`);
      for (let at = 0; at < keys.length; at++) {
        if (!keeps || keeps(keys[at]))
          absorb(
            entries,
            lists.map((list) => list[at]),
          );
      }
      return entries;
    },
    merge(entries, others) {
      for (const entry of others.values()) absorb(entries, entry);
      return entries;
    },
    result(entries) {
      const rows = [...entries.values()].filter(isShown).map(finished);
      rows.sort(([a], [b]) => (a === null || b === null ? compareValues(a, b, -1) : compareValues(a, b)));
      return arrays.map((_, i) => rows.map((row) => row[i]));
    },
  });
}
