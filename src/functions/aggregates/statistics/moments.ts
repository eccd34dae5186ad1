/** Statistics from the totals of powers and products. */
import { fail } from '../../../runtime/errors.ts';
import { arrayType, type DataType, FLOAT32, FLOAT64, tupleType } from '../../../runtime/types/data-type.ts';
import type { AggregateFunction } from '../../aggregate-definition.ts';
import type { Argument } from '../../definition.ts';
import { expectKinds, INTEGERS_AND_FLOATS, NATIVE_NUMBERS, NUMBERS, NUMBERS_AND_ENUMS } from '../argument-kinds.ts';
import { type Formula, ifLess } from '../formula.ts';
import { bindRecurrence, type Cells, type Recurrence, totals } from '../recurrence.ts';

type About = Pick<AggregateFunction, 'name' | 'aliases' | 'anyCase' | 'description'>;
type Statistic = (cells: Cells) => Formula;

const NAN = Number.NaN;
const differs =
  'Float32 values are added up as Float64s, so the result is more precise; a variance of values that hold NaN or inf is NaN, not 0.';
/** The state and the result grow with the square of this. */
const MOST_MATRIX_COLUMNS = 256;

function powers(highest: number): Recurrence {
  return totals(1, ([x]) => {
    const terms = [x];
    while (terms.length < highest) terms.push(terms[terms.length - 1].times(x));
    return terms;
  });
}

/** Rounding can make the sum of squared deviations negative. */
function variance([n, x, xx]: Cells, lost: 0 | 1): Formula {
  const quotient = xx.minus(x.squared().over(n)).over(n.minus(lost));
  return ifLess(lost, n, ifLess(quotient, 0, 0, quotient), NAN);
}

function skewness(cells: Cells, lost: 0 | 1): Formula {
  const [n, x, xx, xxx] = cells;
  const inner = xx.times(3).minus(x.times(2).times(x).over(n));
  const third = xxx.minus(inner.times(x).over(n)).over(n);
  const spread = variance(cells, lost);
  return ifLess(0, spread, third.over(spread.power(1.5)), NAN);
}

function kurtosis(cells: Cells, lost: 0 | 1): Formula {
  const [n, x, xx, xxx, xxxx] = cells;
  const innermost = xx.times(6).minus(x.times(3).times(x).over(n));
  const inner = xxx.times(4).minus(innermost.times(x).over(n));
  const fourth = xxxx.minus(inner.times(x).over(n)).over(n);
  const spread = variance(cells, lost);
  return ifLess(0, spread, fourth.over(spread.squared()), NAN);
}

const covariance = ([n, x, y, xy]: Cells, lost: 0 | 1): Formula =>
  ifLess(0, n, xy.minus(x.times(y).over(n)).over(n.minus(lost)), NAN);

function correlation([n, x, y, xy, xx, yy]: Cells): Formula {
  const spreads = n.times(xx).minus(x.squared()).times(n.times(yy).minus(y.squared()));
  return n.times(xy).minus(x.times(y)).over(spreads.root());
}

const typeFor = (args: readonly Argument[]): DataType =>
  args.every(({ type }) => type.name === 'Float32') ? FLOAT32 : FLOAT64;
const inType = (type: DataType, value: Formula): Formula => (type === FLOAT32 ? value.single() : value);

/** The example that the statistics of one or two columns share. */
export const exampleOf = (name: string, columns: number, answer: string): AggregateFunction['example'] => [
  `SELECT round(${name}(${columns === 1 ? 'x' : 'x, y'}), 4) FROM values('x Int32, y Float64', (1, 2), (3, 2.5), (4, 7), (12, 8))`,
  answer,
];

function ofColumns(
  about: About,
  answer: string,
  columns: number,
  sums: Recurrence,
  statistic: Statistic,
): AggregateFunction {
  return {
    ...about,
    differs,
    example: exampleOf(about.name, columns, answer),
    arity: [columns, columns],
    bind(args, context) {
      expectKinds(context, args, columns === 1 ? NUMBERS_AND_ENUMS : NATIVE_NUMBERS);
      const type = typeFor(args);
      return bindRecurrence(sums, args, (cells) => inType(type, statistic(cells)), type);
    },
  };
}

/** The cells are the count, each column's total, and the products of each column with itself and those before. */
function matrixOf(name: string, of: string, answer: string, statistic: Statistic): AggregateFunction {
  return {
    name,
    description: `What ${of} gives for every pair of the arguments, as an array of rows.`,
    differs,
    example: [`SELECT ${name}(number, 8 - 2 * number) FROM numbers(3)`, answer],
    arity: [1, Infinity],
    bind(args, context) {
      expectKinds(context, args, NATIVE_NUMBERS);
      if (args.length > MOST_MATRIX_COLUMNS)
        fail('TOO_MANY_ARGUMENTS_FOR_FUNCTION', `${name} takes at most ${MOST_MATRIX_COLUMNS} arguments`);
      const type = typeFor(args);
      const sums = totals(args.length, (xs) => [
        ...xs,
        ...xs.flatMap((x, i) => xs.slice(0, i + 1).map((y) => x.times(y))),
      ]);
      const matrix = (cells: Cells) => {
        const product = (i: number, j: number) => cells[1 + args.length + (i * (i + 1)) / 2 + j];
        const entry = (i: number, j: number) =>
          statistic([cells[0], cells[1 + i], cells[1 + j], product(i, j), product(i, i), product(j, j)]);
        return args.map((_, i) => args.map((_, j) => inType(type, entry(Math.max(i, j), Math.min(i, j)))));
      };
      return bindRecurrence(sums, args, matrix, arrayType(arrayType(type)));
    },
  };
}

const SQUARES = powers(2);
const PRODUCTS = totals(2, ([x, y]) => [x, y, x.times(y)]);
const ALL_PRODUCTS = totals(2, ([x, y]) => [x, y, x.times(y), x.squared(), y.squared()]);

function fitLine([n, x, y, xy, xx]: Cells): Cells {
  const slope = xy.times(n).minus(x.times(y)).over(xx.times(n).minus(x.squared()));
  return [slope, y.minus(slope.times(x)).over(n)];
}

export const MOMENTS: readonly AggregateFunction[] = [
  ofColumns(
    { name: 'varPop', aliases: ['VAR_POP'], description: 'The variance of a whole population.' },
    '17.5',
    1,
    SQUARES,
    (cells) => variance(cells, 0),
  ),
  ofColumns(
    { name: 'varSamp', aliases: ['VAR_SAMP'], description: 'The variance, as estimated from a sample.' },
    '23.3333',
    1,
    SQUARES,
    (cells) => variance(cells, 1),
  ),
  ofColumns(
    { name: 'stddevPop', aliases: ['STD', 'STDDEV_POP'], description: 'The square root of varPop.' },
    '4.1833',
    1,
    SQUARES,
    (cells) => variance(cells, 0).root(),
  ),
  ofColumns(
    { name: 'stddevSamp', aliases: ['STDDEV', 'STDDEV_SAMP'], description: 'The square root of varSamp.' },
    '4.8305',
    1,
    SQUARES,
    (cells) => variance(cells, 1).root(),
  ),
  ofColumns(
    { name: 'skewPop', description: 'The third central moment over the cube of stddevPop.' },
    '0.922',
    1,
    powers(3),
    (cells) => skewness(cells, 0),
  ),
  ofColumns(
    { name: 'skewSamp', description: 'The third central moment over the cube of stddevSamp.' },
    '0.5989',
    1,
    powers(3),
    (cells) => skewness(cells, 1),
  ),
  ofColumns(
    { name: 'kurtPop', description: 'The fourth central moment over the square of varPop.' },
    '2.1829',
    1,
    powers(4),
    (cells) => kurtosis(cells, 0),
  ),
  ofColumns(
    { name: 'kurtSamp', description: 'The fourth central moment over the square of varSamp.' },
    '1.2279',
    1,
    powers(4),
    (cells) => kurtosis(cells, 1),
  ),
  ofColumns(
    { name: 'covarPop', aliases: ['COVAR_POP'], description: 'The covariance of a whole population.' },
    '9',
    2,
    PRODUCTS,
    (cells) => covariance(cells, 0),
  ),
  ofColumns(
    { name: 'covarSamp', aliases: ['COVAR_SAMP'], description: 'The covariance, as estimated from a sample.' },
    '12',
    2,
    PRODUCTS,
    (cells) => covariance(cells, 1),
  ),
  ofColumns(
    { name: 'corr', anyCase: true, description: "Pearson's coefficient of correlation." },
    '0.8104',
    2,
    ALL_PRODUCTS,
    correlation,
  ),
  matrixOf(
    'covarPopMatrix',
    'covarPop',
    '[[0.6666666666666666,-1.3333333333333333],[-1.3333333333333333,2.6666666666666665]]',
    (cells) => covariance(cells, 0),
  ),
  matrixOf('covarSampMatrix', 'covarSamp', '[[1,-2],[-2,4]]', (cells) => covariance(cells, 1)),
  matrixOf('corrMatrix', 'corr', '[[1,-1],[-1,1]]', correlation),
  {
    name: 'avgWeighted',
    description: 'The mean of the first argument, weighted by the second.',
    differs:
      'It always computes in Float64, so a large total rounds and does not wrap, and integer weights cut off no fractions.',
    example: exampleOf('avgWeighted', 2, '6.8462'),
    arity: [2, 2],
    bind(args, context) {
      expectKinds(context, args, INTEGERS_AND_FLOATS);
      const sums = totals(2, ([x, weight]) => [x.times(weight), weight]);
      return bindRecurrence(sums, args, ([, total, weight]) => total.over(weight));
    },
  },
  {
    name: 'simpleLinearRegression',
    description: 'The slope k and intercept b of the line y = kx + b with the least squared error.',
    example: ['SELECT simpleLinearRegression(number, 2 * number + 5) FROM numbers(4)', '(2,5)'],
    arity: [2, 2],
    bind(args, context) {
      expectKinds(context, args, NUMBERS);
      return bindRecurrence(ALL_PRODUCTS, args, fitLine, tupleType([FLOAT64, FLOAT64], ['k', 'b']));
    },
  },
];
