/** Functions of real numbers. They take any number, and give a Float64. */
import { type Code, join, js } from '../../fragments/code.ts';
import type { Emitter, KernelName } from '../../fragments/emitter.ts';
import { numberOperand } from '../../fragments/forms.ts';
import { exp2, exp10, hypotenuse, power } from '../../runtime/kernels/maths.ts';
import { FLOAT64 } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import { doubleReader, emitDouble, type Numeric } from '../arithmetic/numeric.ts';
import type { ScalarFunction } from '../definition.ts';

interface Formula {
  readonly arity: number;
  run(...values: number[]): number;
  /** Without it, generated code calls `run`. */
  code?(g: Emitter, values: Code): Code;
}

export const builtIn = (run: Formula['run'], callee: Code): Formula => ({
  arity: run.length,
  run,
  code: (_, values) => js`${callee}(${values})`,
});

const kernel = (name: KernelName, run: Formula['run']): Formula => ({
  arity: run.length,
  run,
  code: (g, values) => js`${g.kernel(name)}(${values})`,
});

const scaledBy = (factor: number): Formula => ({
  arity: 1,
  run: (value) => value * factor,
  code: (_, value) => js`${value} * ${factor}`,
});

const constant = (value: number): Formula => ({ arity: 0, run: () => value, code: () => js`${value}` });

/** These match only as written; the others in any case, as in standard SQL. */
const CASE_SENSITIVE = /^(cbrt|exp2|exp10|log1p|e|a?(sin|cos)h|atanh|erfc?|[lt]gamma)$/;

export function real(
  name: string,
  formula: Formula,
  description: string,
  sample: string,
  result: string,
): ScalarFunction {
  return {
    name,
    anyCase: !CASE_SENSITIVE.test(name),
    description,
    example: [`SELECT ${name}(${sample})`, result],
    arity: [formula.arity, formula.arity],
    bind(args, context) {
      const readers = args.map((_, i) => doubleReader(expectKind(context, args, i, 'Int', 'Float', 'Decimal')));
      const { code } = formula;
      return {
        type: FLOAT64,
        cheap: code !== undefined,
        run: (...values: Numeric[]) => formula.run(...readers.map((read, i) => read(values[i]))),
        emit: (g, operands) =>
          code && numberOperand(g, FLOAT64, code(g, join(operands.map((operand) => emitDouble(g, operand))))),
      };
    },
  };
}

export const REAL_FUNCTIONS: readonly ScalarFunction[] = [
  real('sqrt', builtIn(Math.sqrt, js`Math.sqrt`), 'The square root.', '6.25', '2.5'),
  real('cbrt', builtIn(Math.cbrt, js`Math.cbrt`), 'The cube root.', '-27', '-3'),
  real('exp', builtIn(Math.exp, js`Math.exp`), 'e to a power.', '2', '7.38905609893065'),
  real('exp2', kernel('exp2', exp2), '2 to a power.', '10', '1024'),
  real('exp10', kernel('exp10', exp10), '10 to a power.', '-2', '0.01'),
  {
    ...real('log', builtIn(Math.log, js`Math.log`), 'The natural logarithm.', '2', '0.6931471805599453'),
    aliases: ['ln'],
  },
  real('log2', builtIn(Math.log2, js`Math.log2`), 'The logarithm to base 2.', '1024', '10'),
  real('log10', builtIn(Math.log10, js`Math.log10`), 'The logarithm to base 10.', '1000', '3'),
  real('log1p', builtIn(Math.log1p, js`Math.log1p`), 'log(1 + x), precise for small x.', '1e-20', '1e-20'),
  { ...real('pow', kernel('power', power), 'A number to a power.', '3, 4', '81'), aliases: ['power'] },
  real('sin', builtIn(Math.sin, js`Math.sin`), 'The sine of an angle in radians.', 'pi() / 2', '1'),
  real('cos', builtIn(Math.cos, js`Math.cos`), 'The cosine of an angle in radians.', 'pi()', '-1'),
  real('tan', builtIn(Math.tan, js`Math.tan`), 'The tangent of an angle in radians.', '0.5', '0.5463024898437905'),
  real('asin', builtIn(Math.asin, js`Math.asin`), 'The angle with this sine.', '1', '1.5707963267948966'),
  real('acos', builtIn(Math.acos, js`Math.acos`), 'The angle with this cosine.', '-1', '3.141592653589793'),
  real('atan', builtIn(Math.atan, js`Math.atan`), 'The angle with this tangent.', '1', '0.7853981633974483'),
  real('atan2', builtIn(Math.atan2, js`Math.atan2`), 'The angle of the point (y, x).', '0, -1', '3.141592653589793'),
  real('hypot', kernel('hypotenuse', hypotenuse), 'The hypotenuse of a right triangle with these sides.', '3, 4', '5'),
  real('degrees', scaledBy(180 / Math.PI), 'Converts radians to degrees.', 'pi()', '180'),
  real('radians', scaledBy(Math.PI / 180), 'Converts degrees to radians.', '180', '3.141592653589793'),
  real('pi', constant(Math.PI), "A circle's circumference over its diameter.", '', '3.141592653589793'),
  real('e', constant(Math.E), 'The base of the natural logarithm.', '', '2.718281828459045'),
];
