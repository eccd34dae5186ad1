import { js } from '../../fragments/code.ts';
import { fail } from '../../runtime/errors.ts';
import { intType } from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import { type Numeric, nextWidth } from '../arithmetic/numeric.ts';
import type { ScalarFunction } from '../definition.ts';
import type { Family } from '../family.ts';
import { COLOUR_FUNCTIONS } from './colours.ts';
import { EXPERIMENT_FUNCTIONS } from './experiments.ts';
import { FINANCE_FUNCTIONS } from './finance.ts';
import { builtIn, real } from './real.ts';
import { erf, erfc, gamma, logGamma } from './special.ts';

const widthBucket: ScalarFunction = {
  name: 'widthBucket',
  aliases: ['width_bucket'],
  anyCase: true,
  description:
    'In which of so many equal buckets between two bounds a number lies: from 1, with 0 and one more for outside.',
  example: ['SELECT widthBucket(7.5, 0, 10, 4)', '4'],
  arity: [4, 4],
  bind(args, context) {
    for (const i of [0, 1, 2]) expectKind(context, args, i, 'Int', 'Float');
    const { bits, signed } = expectKind(context, args, 3, 'Int');
    if (signed || bits > 64) illegalArgument(context, args, 3, 'an unsigned integer');
    const type = intType(nextWidth(bits), false);
    const wrap = integerWrapper(type);
    return {
      type,
      canThrow: true,
      run(...values: Numeric[]) {
        const [value, low, high, count] = values.map(Number);
        if (count === 0 || Number.isNaN(value) || !Number.isFinite(low + high))
          fail('BAD_ARGUMENTS', 'widthBucket needs a number, finite bounds and at least one bucket');
        if (value < low || low >= high) return wrap(0);
        return wrap(value >= high ? BigInt(values[3]) + 1n : Math.floor(count * ((value - low) / (high - low)) + 1));
      },
    };
  },
};

const sigmoid = (x: number): number => 1 / (1 + Math.exp(-x));

export const MATHS_LIBRARY: Family = [
  ...FINANCE_FUNCTIONS,
  ...COLOUR_FUNCTIONS,
  real('sinh', builtIn(Math.sinh, js`Math.sinh`), 'The hyperbolic sine.', '1', '1.1752011936438014'),
  real('cosh', builtIn(Math.cosh, js`Math.cosh`), 'The hyperbolic cosine.', '1', '1.5430806348152437'),
  real('tanh', builtIn(Math.tanh, js`Math.tanh`), 'The hyperbolic tangent.', '1', '0.7615941559557649'),
  real('asinh', builtIn(Math.asinh, js`Math.asinh`), 'The inverse of sinh.', '1', '0.881373587019543'),
  real('acosh', builtIn(Math.acosh, js`Math.acosh`), 'The inverse of cosh.', '2', '1.3169578969248166'),
  real('atanh', builtIn(Math.atanh, js`Math.atanh`), 'The inverse of tanh.', '0.5', '0.5493061443340548'),
  real('sigmoid', { arity: 1, run: sigmoid }, 'The logistic function, 1 / (1 + exp(-x)).', '0', '0.5'),
  real('erf', { arity: 1, run: erf }, 'The error function.', '7', '1'),
  real('erfc', { arity: 1, run: erfc }, '1 - erf(x), precise for large x.', '-7', '2'),
  real('tgamma', { arity: 1, run: gamma }, 'The gamma function.', '6', '120'),
  real('lgamma', { arity: 1, run: logGamma }, "The logarithm of the gamma function's magnitude.", '2', '0'),
  widthBucket,
  ...EXPERIMENT_FUNCTIONS,
];
