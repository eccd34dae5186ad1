/** AND, OR, NOT and XOR, in three-valued logic. */

import { all, FALSE, js, not, some, TRUE } from '../../fragments/code.ts';
import { asTest, payloadOf, testOperand } from '../../fragments/forms.ts';
import { BOOL, type DataType, nullable, UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { illegalArgument } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { isOnlyNull } from '../resolve.ts';

/** Whether a condition holds: it is neither zero nor NULL. */
export const isTrue = (value: Value): boolean => value !== null && value !== 0 && value !== 0n;

export function isCondition(type: DataType): boolean {
  const inner = withoutNull(type);
  return inner.kind === 'Nothing' || inner.kind === 'Float' || (inner.kind === 'Int' && inner.bits <= 64);
}

export function expectCondition(context: Pick<BindContext, 'name'>, args: readonly Argument[], index: number): void {
  if (!isCondition(args[index].type)) illegalArgument(context, args, index, 'a number');
}

function logicalType(args: readonly Argument[], context: BindContext): DataType {
  for (const index of args.keys()) expectCondition(context, args, index);
  const type = args.some(({ type }) => withoutNull(type).name === BOOL.name) ? BOOL : UINT8;
  return args.some(({ type }) => type.kind === 'Nullable') ? nullable(type) : type;
}

/** `decisive` is the truth value that settles the result, and spares the arguments after it. */
function connective(name: string, decisive: boolean, description: string): ScalarFunction {
  return {
    name,
    description,
    example: [`SELECT 1 ${name.toUpperCase()} 0`, String(Number(decisive))],
    arity: [2, Infinity],
    nulls: 'own',
    exactType: true,
    bind(args, context) {
      const type = logicalType(args, context);
      const others = args.filter((arg) => !isOnlyNull(arg.type));
      const settlesNever = others.every(({ constant }) => constant !== undefined && isTrue(constant) !== decisive);
      return {
        type,
        constant: settlesNever && others.length < args.length ? null : undefined,
        lazy: true,
        cheap: true,
        run(...operands) {
          let result: Value = Number(!decisive);
          for (const operand of operands) {
            const value = operand();
            if (value === null) result = null;
            else if (isTrue(value) === decisive) return Number(decisive);
          }
          return result;
        },
        emit(g, operands) {
          const result = g.let('test', decisive ? TRUE : FALSE);
          const isNull = type.kind === 'Nullable' ? g.let('isNull', FALSE) : undefined;
          const label = g.name('settled');
          g.block(js`${label}:`, () => {
            const nulls = operands.flatMap((operand) => {
              const value = operand();
              const truth = asTest(g, payloadOf(value));
              const settles = all([not(value.isNull ?? FALSE), decisive ? truth : not(truth)]);
              if (settles !== FALSE) g.line(js`if (${settles}) break ${label};`);
              return value.isNull ?? [];
            });
            g.line(js`${result} = ${decisive ? FALSE : TRUE};`);
            if (isNull) g.line(js`${isNull} = ${some(nulls)};`);
          });
          return { ...testOperand(g, result), type, isNull };
        },
      };
    },
  };
}

const negation: ScalarFunction = {
  name: 'not',
  anyCase: true,
  description: 'Whether a condition is false. The operator `NOT`.',
  example: ['SELECT NOT 5', '0'],
  arity: [1, 1],
  bind(args, context) {
    const type = logicalType(args, context);
    return {
      type,
      cheap: true,
      run: (x: Value) => Number(!isTrue(x)),
      emit: (g, [x]) => testOperand(g, not(asTest(g, x)), type),
    };
  },
};

const xor: ScalarFunction = {
  name: 'xor',
  description: 'Whether an odd number of conditions hold.',
  example: ['SELECT xor(1, 0, 1)', '0'],
  arity: [2, Infinity],
  exactType: true,
  bind(args, context) {
    const type = logicalType(args, context);
    return {
      type,
      cheap: true,
      run: (...values: Value[]) => values.filter(isTrue).length % 2,
      emit: (g, operands) =>
        testOperand(
          g,
          operands.map((x) => asTest(g, x)).reduce((a, b) => js`(${a} !== ${b})`),
          type,
        ),
    };
  },
};

export const CONNECTIVES = [
  connective('and', false, 'Whether every condition holds. The operator `AND`.'),
  connective('or', true, 'Whether any condition holds. The operator `OR`.'),
  negation,
  xor,
];
