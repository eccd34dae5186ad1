/** Statistics of values that are only the same or different. */
import { arrayType, FLOAT64 } from '../../../runtime/types/data-type.ts';
import { identityKey, type Value } from '../../../runtime/types/value.ts';
import { type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import { expectKinds, FLAGS } from '../argument-kinds.ts';
import { count, mergeTallies, type Tally } from '../tally.ts';

/** Adds the least first, so that the total does not depend on the order in which rows came. */
const totalOf = (terms: Iterable<number>): number =>
  Float64Array.from(terms)
    .sort()
    .reduce((sum, term) => sum + term, 0);

function entropyOf(tally: Tally, logarithm: (x: number) => number): number {
  const rows = totalOf(tally.values());
  return totalOf(Array.from(tally.values(), (times) => -(times / rows) * logarithm(times / rows)));
}

/** For each value of the first column, a tally of the second. */
type CrossTable = Map<Value, Tally>;

interface Margins {
  readonly rows: number;
  readonly firsts: Tally;
  readonly seconds: Tally;
  /** The total of a term for each pair that occurs, given its count and those of its two values. */
  overPairs(term: (both: number, first: number, second: number) => number): number;
}

function marginsOf(table: CrossTable): Margins {
  const firsts: Tally = new Map(Array.from(table, ([key, tally]) => [key, totalOf(tally.values())]));
  const seconds = [...table.values()].reduce(mergeTallies, new Map());
  const overPairs: Margins['overPairs'] = (term) =>
    totalOf(
      [...table].flatMap(([a, tally]) =>
        Array.from(tally, ([b, both]) => term(both, firsts.get(a) as number, seconds.get(b) as number)),
      ),
    );
  return { rows: totalOf(firsts.values()), firsts, seconds, overPairs };
}

/** Chi squared over the count of rows. */
const phiSquared = ({ overPairs }: Margins): number =>
  Math.max(0, overPairs((both, first, second) => (both * both) / (first * second)) - 1);

function cramersV(margins: Margins): number {
  return Math.sqrt(phiSquared(margins) / (Math.min(margins.firsts.size, margins.seconds.size) - 1));
}

/** Bergsma's correction. */
function correctedCramersV(margins: Margins): number {
  const { rows, firsts, seconds } = margins;
  const phi = Math.max(0, phiSquared(margins) - ((firsts.size - 1) * (seconds.size - 1)) / (rows - 1));
  const [a, b] = [firsts, seconds].map(({ size }) => size - (size - 1) ** 2 / (rows - 1));
  return Math.sqrt(phi / (Math.min(a, b) - 1));
}

function contingency(margins: Margins): number {
  const phi = phiSquared(margins);
  return Math.sqrt(phi / (phi + 1));
}

function theilsU({ rows, firsts, overPairs }: Margins): number {
  const whole = entropyOf(firsts, Math.log);
  const left = overPairs((both, _, second) => -(both / rows) * Math.log(both / second));
  return whole === 0 ? 0 : Math.max(0, 1 - left / whole);
}

const differs = 'Terms are added in another order, so the last digits may differ.';

function association(
  name: string,
  description: string,
  answer: string,
  measure: (margins: Margins) => number,
): AggregateFunction {
  const rowOf = (table: CrossTable, key: Value) => table.get(key) ?? (table.set(key, new Map()).get(key) as Tally);
  const binding = aggregate<CrossTable>({
    type: FLOAT64,
    create: () => new Map(),
    add(table, [a, b]) {
      count(rowOf(table, identityKey(a)), identityKey(b));
      return table;
    },
    merge(table, other) {
      for (const [key, tally] of other) mergeTallies(rowOf(table, key), tally);
      return table;
    },
    result(table) {
      const margins = marginsOf(table);
      return margins.rows < 2 ? Number.NaN : measure(margins);
    },
  });
  const example = [`SELECT round(${name}(number % 3, number % 6 < 2), 4) FROM numbers(40)`, answer] as const;
  return { name, description, differs, example, arity: [2, 2], bind: () => binding };
}

/** For each column, the last included, how many rows have it set: first where the last is 0, then where it is not. */
const bindInformationValue: AggregateFunction['bind'] = (args, context) => {
  expectKinds(context, args, FLAGS);
  const last = args.length - 1;
  return aggregate<number[]>({
    type: arrayType(FLOAT64),
    create: () => new Array(2 * args.length).fill(0),
    add(counts, values) {
      const side = values[last] === 0 ? 0 : 1;
      for (let i = 0; i <= last; i++) if (i === last || values[i] !== 0) counts[2 * i + side]++;
      return counts;
    },
    merge: (counts, others) => counts.map((own, i) => own + others[i]),
    result: (counts) =>
      Array.from({ length: last }, (_, i) => {
        const [without, within] = [0, 1].map((side) => counts[2 * i + side] / counts[2 * last + side]);
        return (without - within) * Math.log(without / within);
      }),
  });
};

export const CATEGORY_STATISTICS: readonly AggregateFunction[] = [
  {
    name: 'entropy',
    description: "Shannon's entropy of the values, or of their combinations, in bits.",
    differs,
    example: ['SELECT entropy(number % 4) FROM numbers(8)', '2'],
    arity: [1, Infinity],
    bind: () =>
      aggregate<Tally>({
        type: FLOAT64,
        create: () => new Map(),
        add: (tally, values) => count(tally, identityKey(values.length === 1 ? values[0] : values)),
        merge: mergeTallies,
        result: (tally) => entropyOf(tally, Math.log2),
      }),
  },
  association('cramersV', "Cramér's V: how strongly two columns are associated, from 0 to 1.", '0.5102', cramersV),
  association(
    'cramersVBiasCorrected',
    "Cramér's V, less what chance alone would give a sample of this size.",
    '0.4632',
    correctedCramersV,
  ),
  association('contingency', "Pearson's contingency coefficient of two columns.", '0.4545', contingency),
  association(
    'theilsU',
    "Theil's U: the share of the first column's entropy that knowing the second removes.",
    '0.1644',
    theilsU,
  ),
  {
    name: 'categoricalInformationValue',
    description: 'For each flag but the last, its information value in predicting the last.',
    example: ['SELECT round(categoricalInformationValue(number % 3 = 0, number < 4)[1], 4) FROM numbers(12)', '0.1733'],
    arity: [2, Infinity],
    bind: bindInformationValue,
  },
];
