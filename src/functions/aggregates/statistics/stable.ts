/** Variance and covariance by Welford's method, which keeps its digits where the mean is far larger than the spread. */
import type { AggregateFunction } from '../../aggregate-definition.ts';
import { expectKinds, NUMBERS_AND_TIMES } from '../argument-kinds.ts';
import { type Formula, ifLess } from '../formula.ts';
import { bindRecurrence, type Cells, type Recurrence } from '../recurrence.ts';
import { exampleOf } from './moments.ts';

/** The cells are the count, each column's mean, and for each pair of columns the total product of their deviations. */
function deviations(columns: number, pairs: readonly (readonly [number, number])[]): Recurrence {
  const split = ([count, ...rest]: Cells) => ({ count, means: rest.slice(0, columns), products: rest.slice(columns) });
  return {
    size: 1 + columns + pairs.length,
    add(cells, xs) {
      const { count, means, products } = split(cells);
      const total = count.plus(1);
      const deltas = xs.map((x, i) => x.minus(means[i]));
      const moved = means.map((mean, i) => mean.plus(deltas[i].over(total)));
      return [total, ...moved, ...pairs.map(([i, j], at) => products[at].plus(xs[i].minus(moved[i]).times(deltas[j])))];
    },
    merge(cells, others) {
      const [a, b] = [split(cells), split(others)];
      const total = a.count.plus(b.count);
      const weight = a.count.times(b.count).over(total);
      const deltas = a.means.map((mean, i) => mean.minus(b.means[i]));
      return [
        total,
        ...b.means.map((mean, i) => mean.plus(deltas[i].times(a.count.over(total)))),
        ...pairs.map(([i, j], at) =>
          a.products[at].plus(b.products[at].plus(deltas[i].times(deltas[j]).times(weight))),
        ),
      ];
    },
  };
}

/** The last cell over the degrees of freedom. With none, ClickHouse gives infinity. */
function perDegree(cells: Cells, lost: 0 | 1): Formula {
  const [count] = cells;
  const ofOneRow = lost === 0 ? ifLess(count, 1, Infinity, 0) : Infinity;
  return ifLess(count, 2, ofOneRow, cells[cells.length - 1].over(count.minus(lost)));
}

function stable(
  of: string,
  answer: string,
  columns: number,
  sums: Recurrence,
  finish: (cells: Cells) => Formula,
): AggregateFunction {
  const name = `${of}Stable`;
  return {
    name,
    description: `Like ${of}, by a slower method that loses fewer digits; inf if there are too few rows.`,
    example: exampleOf(name, columns, answer),
    arity: [columns, columns],
    bind(args, context) {
      expectKinds(context, args, NUMBERS_AND_TIMES);
      return bindRecurrence(sums, args, finish);
    },
  };
}

const SQUARES = deviations(1, [[0, 0]]);
const PRODUCTS = deviations(2, [[0, 1]]);
const ALL_PRODUCTS = deviations(2, [
  [0, 1],
  [0, 0],
  [1, 1],
]);

export const STABLE_MOMENTS = [
  stable('varPop', '17.5', 1, SQUARES, (cells) => perDegree(cells, 0)),
  stable('varSamp', '23.3333', 1, SQUARES, (cells) => perDegree(cells, 1)),
  stable('stddevPop', '4.1833', 1, SQUARES, (cells) => perDegree(cells, 0).root()),
  stable('stddevSamp', '4.8305', 1, SQUARES, (cells) => perDegree(cells, 1).root()),
  stable('covarPop', '9', 2, PRODUCTS, (cells) => perDegree(cells, 0)),
  stable('covarSamp', '12', 2, PRODUCTS, (cells) => perDegree(cells, 1)),
  stable('corr', '0.8104', 2, ALL_PRODUCTS, ([count, , , xy, xx, yy]) =>
    ifLess(count, 2, Infinity, xy.over(xx.times(yy).root())),
  ),
];
