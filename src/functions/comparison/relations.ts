import { testOperand } from '../../fragments/forms.ts';
import type { Relation } from '../../fragments/order.ts';
import { type DataType, isText, NOTHING, nullable, UINT8 } from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { withoutNulls } from '../resolve.ts';
import { comparerFor, selfConverting } from './comparer.ts';

function relation(name: string, symbol: Relation, meaning: string, holds: (order: number) => boolean): ScalarFunction {
  return {
    name,
    description: `Whether the first value is ${meaning} the second. The operator \`${symbol}\`.`,
    example: [`SELECT 1 ${symbol} 2, 'a' ${symbol} 'a'`, `${Number(holds(-1))}\t${Number(holds(0))}`],
    arity: [2, 2],
    bind(args, context) {
      const { convert, order, emit, nullable: mayBeNull } = comparerFor(args, context);
      return {
        type: mayBeNull ? nullable(UINT8) : UINT8,
        convert,
        cheap: emit !== undefined || !isText(args[0].type),
        run(a: Value, b: Value) {
          const result = order(a, b);
          return result === null ? null : Number(holds(result));
        },
        emit(g, [a, b]) {
          const test = emit?.(g, symbol, a, b);
          return test && testOperand(g, test);
        },
      };
    },
  };
}

/** Equality where NULL is the same as NULL, in tuples too. */
function sameness(args: readonly Argument[], context: BindContext): (a: Value, b: Value) => boolean {
  const present = args.map(withoutNulls);
  const [{ type: left }, { type: right }] = present;
  const { order } = selfConverting(present, context);
  const fields =
    left.kind === 'Tuple' && right.kind === 'Tuple'
      ? left.elements.map((_, i) =>
          sameness(
            [left, right].map(({ elements }, side) => ({
              type: elements[i],
              constant: (args[side].constant as readonly Value[] | undefined)?.[i],
            })),
            context,
          ),
        )
      : undefined;
  return (a, b) => {
    if (a === null || b === null) return a === b;
    return fields?.every((same, i) => same((a as Value[])[i], (b as Value[])[i])) ?? order(a, b) === 0;
  };
}

const hasNoValue = (type: DataType): boolean =>
  type.kind === 'Nothing' || (type.kind === 'Tuple' && type.elements.some(hasNoValue));

function distinction(name: string, distinct: boolean, example: ScalarFunction['example']): ScalarFunction {
  return {
    name,
    description: `Whether two values are ${distinct ? 'different' : 'the same'}, with NULL the same as NULL.`,
    example,
    arity: [2, 2],
    nulls: 'own',
    bind(args, context) {
      if (args.some(({ type }) => hasNoValue(type))) return { type: NOTHING, run: () => defaultValue(NOTHING) };
      const same = sameness(args, context);
      return { type: UINT8, run: (a: Value, b: Value) => Number(same(a, b) !== distinct) };
    },
  };
}

export const RELATIONS = [
  relation('equals', '=', 'equal to', (order) => order === 0),
  relation('notEquals', '!=', 'different from', (order) => order !== 0),
  relation('less', '<', 'less than', (order) => order < 0),
  relation('lessOrEquals', '<=', 'at most', (order) => order <= 0),
  relation('greater', '>', 'greater than', (order) => order > 0),
  relation('greaterOrEquals', '>=', 'at least', (order) => order >= 0),
  distinction('isNotDistinctFrom', false, ['SELECT isNotDistinctFrom(NULL, NULL)', '1']),
  distinction('isDistinctFrom', true, ['SELECT isDistinctFrom(1, NULL)', '1']),
];
