/** A sort's keys as the levels of an Ordering's `rank`. */
import type { SortKey } from '../compiler/plan/step.ts';
import { type Code, js } from '../fragments/code.ts';
import type { Emitter } from '../fragments/emitter.ts';
import { asBytes, payloadOf } from '../fragments/forms.ts';
import type { Operand } from '../fragments/operand.ts';
import { isText } from '../runtime/types/data-type.ts';
import { integerShape } from '../runtime/types/integers.ts';

/** How many times a string is ranked, each by its next few bytes. */
const STRING_LEVELS = 12;
/** A bound for ranks that keeps their differences finite. */
const FAR = 8e307;

interface Level {
  /** How many levels in a row it stands for. Its rank is given the number of one among them. */
  readonly repeats?: number;
  rank(repeat: Code): Code;
}

interface Levels {
  readonly levels: readonly Level[];
  /** Whether equal ranks mean equal keys, so that the next key's levels may follow. */
  readonly exact: boolean;
}

const levelOf = (rank: Code): Level => ({ rank: () => rank });

/** In ascending order, with NULL and NaN at the end if `special` is 1, and at the start if it is -1. */
function ascending(g: Emitter, value: Operand, special: number): Levels {
  const { isNull } = value;
  if (isNull) {
    const { levels, exact } = ascending(g, payloadOf(value), special);
    const masked = levels.map(({ repeats, rank }) => ({
      repeats,
      rank: (repeat: Code) => js`${isNull} ? 0 : ${rank(repeat)}`,
    }));
    return { levels: [levelOf(js`${isNull} ? ${special} : 0`), ...masked], exact };
  }
  if (value.form === 'number' && value.range) return { levels: [levelOf(value.value)], exact: true };
  if (value.form === 'number') {
    const rank = js`${value.value} === ${value.value} ? Math.max(Math.min(${value.value}, ${FAR}), ${-FAR}) : ${special * FAR}`;
    return { levels: [levelOf(rank)], exact: false };
  }
  if (value.form === 'code' && value.dictionary.shared) return { levels: [levelOf(value.code)], exact: true };
  if (value.form === 'words') {
    const high = integerShape(value.type)?.signed ? value.high : js`${value.high} >>> 0`;
    return { levels: [levelOf(high), levelOf(js`${value.low} >>> 0`)], exact: true };
  }
  if (!isText(value.type) || value.form === 'boxed') return { levels: [], exact: false };
  const { bytes, start, end } = asBytes(g, value);
  const rank = (repeat: Code) => js`${g.kernel('rankOfBytes')}(${bytes}, ${start}, ${end}, ${repeat})`;
  return { levels: [{ repeats: STRING_LEVELS, rank }], exact: false };
}

/** Emits the body of a function of `level`, and returns how many levels there are. */
export function emitRanks(
  g: Emitter,
  keys: readonly SortKey[],
  load: (key: SortKey) => Operand,
  sequence: Code,
): number {
  let count = 0;
  for (const key of keys) {
    const { levels, exact } = key.collation
      ? { levels: [], exact: false }
      : ascending(g, load(key), key.descending === key.nullsFirst ? 1 : -1);
    for (const { repeats = 1, rank } of levels) {
      const value = rank(js`level - ${count}`);
      count += repeats;
      g.line(js`if (level < ${count}) return ${key.descending ? js`0 - (${value})` : value};`);
    }
    if (!exact) {
      g.line(js`return 0;`);
      return count;
    }
  }
  g.line(js`return ${sequence};`);
  return count + 1;
}
