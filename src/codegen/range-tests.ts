/** The conditions that only ask whether a column's stored integer, or its code, lies in a range. */
import { evaluators } from '../compiler/plan/evaluate.ts';
import type { Column, Expr } from '../compiler/plan/expression.ts';
import { type Code, js } from '../fragments/code.ts';
import { isTrue } from '../functions/logic/connectives.ts';
import { byteString, bytesOf } from '../runtime/bytes.ts';
import type { Layout } from '../runtime/columns/layout.ts';
import { rankInDictionary } from '../runtime/kernels/compare.ts';
import { type DataType, hasBounds, withoutNull } from '../runtime/types/data-type.ts';
import type { Range } from '../runtime/types/integers.ts';
import { defaultValue, type Value } from '../runtime/types/value.ts';

/** A column of the morsel. */
export interface StoredColumn {
  readonly path: Code;
  readonly layout: Layout;
}

export interface RangeTest extends Range {
  readonly array: Code;
  readonly outside: boolean;
}

/** The integers that stand for a column's values, in the values' order. */
interface Domain extends Range {
  readonly array: Code;
  valueAt(stored: number): Value;
  /** The integer that might stand for a value. */
  guess(value: Value): number;
}

function domainOf({ path, layout }: StoredColumn, type: DataType): Domain | undefined {
  if (layout.kind === 'numbers' && layout.range && layout.array !== 'Float64Array') {
    const valueAt = typeof defaultValue(type) === 'bigint' ? BigInt : Number;
    return { ...layout.range, array: js`${path}.values`, valueAt, guess: Number };
  }
  if (layout.kind !== 'dictionary' || !layout.shared) return undefined;
  const { shared } = layout;
  const { bytes, offsets } = shared.entries;
  return {
    min: 0,
    max: shared.size - 1,
    array: js`${path}.codes`,
    valueAt: (code) => byteString(bytes, offsets[code], offsets[code + 1]),
    guess: (value) => (typeof value === 'string' ? rankInDictionary(shared, bytesOf(value)) / 2 : Number.NaN),
  };
}

/** The last of the range for which the test gives what it does for the first. */
function endOfFirstRun({ min, max }: Range, holds: (stored: number) => boolean): number {
  const first = holds(min);
  let [low, high] = [min, max];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (holds(middle) === first) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The bounds come from the plain implementation, so they follow its rules for any pair of types. */
export function rangeTestsOf(
  condition: Expr,
  stored: (column: Column) => StoredColumn | undefined,
): RangeTest[] | undefined {
  if (condition.kind !== 'call' || condition.traits.canThrow) return undefined;
  const { name } = condition.function.definition;
  const [column, { constant } = condition] =
    condition.args[0]?.constant === undefined ? condition.args : condition.args.toReversed();
  if (
    !/^((less|greater)(OrEquals)?|equals|notEquals)$/.test(name) ||
    column.kind !== 'column' ||
    constant === undefined ||
    constant === null
  )
    return undefined;
  // A FixedString is compared as if padded, so several strings can equal it.
  const whole = condition.args.every(({ type }) => hasBounds(type)) ? stored(column) : undefined;
  if (!whole) return undefined;
  const { path, layout } = whole;
  const domain = domainOf(
    layout.kind === 'nullable' ? { path: js`${path}.inner`, layout: layout.inner } : whole,
    withoutNull(column.type),
  );
  if (!domain || domain.max < domain.min) return undefined;
  const { array, min, max } = domain;
  const [evaluate] = evaluators([column], [condition]);
  const holds = (value: number) => isTrue(evaluate([domain.valueAt(value)]));
  const present = layout.kind === 'nullable' ? [{ array: js`${path}.nulls`, min: 0, max: 0, outside: false }] : [];
  if (!/^(equals|notEquals)$/.test(name))
    return [...present, { array, min, max: endOfFirstRun(domain, holds), outside: !holds(min) }];
  const only = domain.guess(constant);
  const isOnly = Number.isInteger(only) && only >= min && only <= max && holds(only) === (name === 'equals');
  return isOnly ? [...present, { array, min: only, max: only, outside: name === 'notEquals' }] : undefined;
}
