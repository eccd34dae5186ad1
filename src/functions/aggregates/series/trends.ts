/** Slopes, and averages that forget. */
import type { AggregateFunction } from '../../aggregate-definition.ts';
import { expectKinds, NUMBERS, NUMBERS_AND_TIMES } from '../argument-kinds.ts';
import { type Formula, fixed, given, ifLess } from '../formula.ts';
import { numberParameter } from '../parameter-values.ts';
import { bindRecurrence, type Cells, folding } from '../recurrence.ts';

/** The leftmost point, then the rightmost. Of two that tie, the earlier stays. */
const ENDS = folding(
  4,
  ([x, y]) => [x, y, x, y],
  (own, later) =>
    own.map((cell, i) => (i < 2 ? ifLess(later[0], own[0], later[i], cell) : ifLess(own[2], later[2], later[i], cell))),
);

const bindMovingAverage: AggregateFunction['bind'] = (args, context, parameters) => {
  expectKinds(context, args, NUMBERS);
  const halfLife = numberParameter(context, parameters, 0);
  const faded = (total: Formula, age: Formula) => total.times(fixed(2).power(age.over(given(-halfLife))));
  // The total is as of the latest time, to which the older side is brought forward.
  const join = ([total, time]: Cells, [other, otherTime]: Cells) => {
    const ifOlder = (then: Formula, otherwise: Formula) => ifLess(otherTime, time, then, otherwise);
    const [newer, older] = [ifOlder(total, other), ifOlder(other, total)];
    const latest = ifOlder(time, otherTime);
    return [newer.plus(faded(older, latest.minus(ifOlder(otherTime, time)))), latest];
  };
  const allWeights = given(1 / (1 - 2 ** (-1 / halfLife)));
  return bindRecurrence(
    folding(2, (row) => row, join),
    args,
    ([, total]) => total.over(allWeights),
  );
};

interface Decay {
  /** What a row brings, from its value. */
  terms(value: Formula): Cells;
  combine(faded: Formula, later: Formula): Formula;
  finish(cells: Cells, rows: Formula): Formula;
}

const plus = (a: Formula, b: Formula) => a.plus(b);

/** The first cell after the count is the time of the last row, as of which the others are kept. */
function decayed(word: string, subject: string, answer: string, { terms, combine, finish }: Decay): AggregateFunction {
  const name = `exponentialTimeDecayed${word}`;
  const count = word === 'Count' ? 1 : 2;
  return {
    name,
    description: `${subject}, where a row's weight falls by a factor of e each time its age at the last row grows by the parameter.`,
    differs: 'It also works without OVER.',
    example: [
      `SELECT round(${name}(4)(${count === 2 ? 'number + 5, ' : ''}number) OVER (), 4) FROM numbers(3) LIMIT 1`,
      answer,
    ],
    arity: [count, count],
    parameters: 1,
    bind(args, context, parameters) {
      expectKinds(context, args, NUMBERS_AND_TIMES);
      const length = given(numberParameter(context, parameters, 0));
      const join = ([time, ...cells]: Cells, [lastTime, ...later]: Cells) => {
        const weight = time.minus(lastTime).over(length).exp();
        return [lastTime, ...cells.map((cell, i) => combine(cell.times(weight), later[i]))];
      };
      const recurrence = folding(1 + terms(length).length, (row) => [row[count - 1], ...terms(row[0])], join);
      return { ...bindRecurrence(recurrence, args, ([rows, , ...cells]) => finish(cells, rows)), orderSensitive: true };
    },
  };
}

export const TRENDS: readonly AggregateFunction[] = [
  {
    name: 'boundingRatio',
    description: 'The slope from the point with the least x to the one with the greatest.',
    example: ['SELECT boundingRatio(number, number * number) FROM numbers(1, 4)', '5'],
    arity: [2, 2],
    bind(args, context) {
      expectKinds(context, args, NUMBERS_AND_TIMES);
      return bindRecurrence(ENDS, args, ([, leftX, leftY, rightX, rightY]) =>
        rightY.minus(leftY).over(rightX.minus(leftX)),
      );
    },
  },
  {
    name: 'exponentialMovingAverage',
    description:
      'The average of values at whole times, whose weights halve each time their age grows by the parameter.',
    example: ['SELECT exponentialMovingAverage(1)(number * 8, number) FROM numbers(3)', '10'],
    arity: [2, 2],
    parameters: 1,
    bind: bindMovingAverage,
  },
  decayed('Sum', 'The weighted total', '14.7055', { terms: (x) => [x], combine: plus, finish: ([total]) => total }),
  decayed('Count', 'The total of the weights', '2.3853', {
    terms: () => [fixed(1)],
    combine: plus,
    finish: ([total]) => total,
  }),
  decayed('Avg', 'The weighted mean', '6.165', {
    terms: (x) => [x, fixed(1)],
    combine: plus,
    finish: ([total, weight]) => total.over(weight),
  }),
  decayed('Max', 'The greatest weighted value', '7', {
    terms: (x) => [x],
    combine: (a, b) => ifLess(a, b, b, a),
    finish: ([most], rows) => ifLess(0, rows, most, Number.NaN),
  }),
];
