/** What kind of number a value is. */
import { type Code, js } from '../../fragments/code.ts';
import { asDouble, numberOperand, testOperand } from '../../fragments/forms.ts';
import { INT8, UINT8 } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { ScalarFunction } from '../definition.ts';

const sign: ScalarFunction = {
  name: 'sign',
  anyCase: true,
  description: '-1 for a negative number, 0 for zero, and otherwise 1.',
  example: ['SELECT sign(-2.5)', '-1'],
  arity: [1, 1],
  bind(args, context) {
    expectKind(context, args, 0, 'Int', 'Float', 'Decimal');
    return {
      type: INT8,
      cheap: true,
      run: (value: Numeric) => (value < 0 ? -1 : Number(Number(value) !== 0)),
      emit(g, [operand]) {
        const value = asDouble(g, operand);
        return numberOperand(g, INT8, js`${value} < 0 ? -1 : +(${value} !== 0)`, { min: -1, max: 1 });
      },
    };
  },
};

function floatTest(
  holds: (value: number) => boolean,
  code: (value: Code) => Code,
): Pick<ScalarFunction, 'arity' | 'bind'> {
  return {
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'Int', 'Float');
      return {
        type: UINT8,
        cheap: true,
        run: (value: Numeric) => Number(holds(Number(value))),
        emit: (g, [operand]) => testOperand(g, code(asDouble(g, operand))),
      };
    },
  };
}

export const CLASSIFYING_FUNCTIONS: readonly ScalarFunction[] = [
  sign,
  {
    name: 'isNaN',
    description: 'Whether a number is nan.',
    example: ['SELECT isNaN(0 / 0)', '1'],
    ...floatTest(Number.isNaN, (value) => js`Number.isNaN(${value})`),
  },
  {
    name: 'isFinite',
    description: 'Whether a number is neither infinite nor nan.',
    example: ['SELECT isFinite(1 / 0)', '0'],
    ...floatTest(Number.isFinite, (value) => js`Number.isFinite(${value})`),
  },
  {
    name: 'isInfinite',
    description: 'Whether a number is inf or -inf.',
    example: ['SELECT isInfinite(-1 / 0)', '1'],
    ...floatTest(
      (value) => Math.abs(value) === Infinity,
      (value) => js`Math.abs(${value}) === Infinity`,
    ),
  },
];
