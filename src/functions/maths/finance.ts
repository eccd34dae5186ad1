/** The present value of cash flows, and the rate at which it is zero. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { FLOAT64 } from '../../runtime/types/data-type.ts';
import { constantText, expectConstant, expectKind, illegalArgument } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import { mapAligned } from '../containers/aligned.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';

type Flow = readonly [amount: number, period: number];

const DAYS_IN_YEAR = new Map([
  ['ACT_365F', 365],
  ['ACT_365_25', 365.25],
]);
const [LEAST_RATE, GREATEST_RATE] = [-0.999999, 100];
const MOST_STEPS = 100;

function presentValue(rate: number, flows: readonly Flow[]): number {
  if (rate <= -1) return Infinity;
  return flows.reduce((total, [amount, period]) => total + amount / (1 + rate) ** period, 0);
}

function byNewton(flows: readonly Flow[], guess: number): number | undefined {
  const slopes = flows.map(([amount, period]): Flow => [-period * amount, period + 1]);
  let rate = guess;
  for (let i = 0; i < MOST_STEPS && rate > LEAST_RATE && rate < GREATEST_RATE; i++) {
    const step = presentValue(rate, flows) / presentValue(rate, slopes);
    rate -= step;
    if (Math.abs(step) < 1e-12) return rate;
  }
  return undefined;
}

function byHalving(flows: readonly Flow[]): number {
  let [low, high] = [LEAST_RATE, GREATEST_RATE];
  const sign = Math.sign(presentValue(low, flows));
  if (sign === Math.sign(presentValue(high, flows))) return Number.NaN;
  for (let i = 0; i < MOST_STEPS; i++) {
    const middle = (low + high) / 2;
    if (Math.sign(presentValue(middle, flows)) === sign) low = middle;
    else high = middle;
  }
  return low;
}

function rateOfReturn(flows: readonly Flow[], guess = 0.1): number {
  const hasBothSigns = flows.some(([amount]) => amount < 0) && flows.some(([amount]) => amount > 0);
  const isInOrder = flows.every(([, period], i) => i === 0 || period > flows[i - 1][1]);
  return hasBothSigns && isInOrder ? (byNewton(flows, guess) ?? byHalving(flows)) : Number.NaN;
}

function expectAmounts(context: BindContext, args: readonly Argument[], index: number): void {
  const { element } = expectKind(context, args, index, 'Array');
  if (element.kind !== 'Float' && !(element.kind === 'Int' && element.signed && element.bits <= 64))
    illegalArgument(context, args, index, 'an array of floats or of signed integers');
}

function expectGuess(context: BindContext, args: readonly Argument[], index: number): void {
  if (index >= args.length) return;
  expectKind(context, args, index, 'Float');
  expectConstant(context, args, index);
}

const periodic = (amounts: readonly Numeric[], first: number): Flow[] =>
  amounts.map((amount, i) => [Number(amount), first + i]);

/** For amounts at `index` and their dates after them. A fourth argument says how long a year is. */
function datedFlows(context: BindContext, args: readonly Argument[], index: number) {
  expectAmounts(context, args, index);
  if (!/^Date(32)?$/.test(expectKind(context, args, index + 1, 'Array').element.kind))
    illegalArgument(context, args, index + 1, 'an array of dates');
  const convention = args.length > 3 ? constantText(context, args, 3) : 'ACT_365F';
  const year = DAYS_IN_YEAR.get(convention) ?? fail('BAD_ARGUMENTS', `'${decodeUtf8(convention)}' is not a day count`);
  return (amounts: readonly Numeric[], days: readonly number[]) =>
    mapAligned(context.name, [amounts, days], (amount, day): Flow => [Number(amount), (Number(day) - days[0]) / year]);
}

const DATED = "[-100, 121], [toDate('2021-01-01'), toDate('2023-01-01')]";

export const FINANCE_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'financialNetPresentValue',
    description:
      'Cash flows a period apart, discounted at a rate. If a third argument is false, the first is discounted too.',
    example: ['SELECT financialNetPresentValue(0.25, [-100, 150])', '20'],
    arity: [2, 3],
    bind(args, context) {
      expectKind(context, args, 0, 'Float');
      expectAmounts(context, args, 1);
      if (args.length > 2) expectKind(context, args, 2, 'Int');
      const first = args.length > 2 && Number(expectConstant(context, args, 2)) === 0 ? 1 : 0;
      return { type: FLOAT64, run: (rate: number, amounts: Numeric[]) => presentValue(rate, periodic(amounts, first)) };
    },
  },
  {
    name: 'financialNetPresentValueExtended',
    description: 'Cash flows on given dates, discounted at a yearly rate. A year is `ACT_365F` or `ACT_365_25`.',
    example: [`SELECT round(financialNetPresentValueExtended(0.05, ${DATED}), 2)`, '9.75'],
    arity: [3, 4],
    bind(args, context) {
      expectKind(context, args, 0, 'Float');
      const flows = datedFlows(context, args, 1);
      const run = (rate: number, amounts: Numeric[], days: number[]) => presentValue(rate, flows(amounts, days));
      return { type: FLOAT64, canThrow: true, run };
    },
  },
  {
    name: 'financialInternalRateOfReturn',
    description:
      'The rate at which cash flows a period apart are worth nothing, sought from a guess; NaN if there is none.',
    example: ['SELECT round(financialInternalRateOfReturn([-100, 150]), 6)', '0.5'],
    arity: [1, 2],
    bind(args, context) {
      expectAmounts(context, args, 0);
      expectGuess(context, args, 1);
      return { type: FLOAT64, run: (amounts: Numeric[], guess?: number) => rateOfReturn(periodic(amounts, 0), guess) };
    },
  },
  {
    name: 'financialInternalRateOfReturnExtended',
    description: 'The yearly rate at which cash flows on rising dates are worth nothing; NaN if there is none.',
    example: [`SELECT round(financialInternalRateOfReturnExtended(${DATED}), 6)`, '0.1'],
    arity: [2, 4],
    bind(args, context) {
      const flows = datedFlows(context, args, 0);
      expectGuess(context, args, 2);
      const run = (amounts: Numeric[], days: number[], guess?: number) => rateOfReturn(flows(amounts, days), guess);
      return { type: FLOAT64, canThrow: true, run };
    },
  },
];
