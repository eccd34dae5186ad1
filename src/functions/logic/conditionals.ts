import { choose } from '../../fragments/choose.ts';
import { asTest } from '../../fragments/forms.ts';
import { fail } from '../../runtime/errors.ts';
import { commonType, conversionTo, keepsPadding } from '../common-type.ts';
import type { Argument, BindContext, LazyBinding, ScalarFunction } from '../definition.ts';
import { expectCondition, isTrue } from './connectives.ts';

/** Conditions and results alternate, and the last argument is the result when none holds. */
function bindBranches(args: readonly Argument[], context: BindContext): LazyBinding {
  if (args.length % 2 === 0)
    fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${context.name} takes an odd number of arguments`);
  const last = args.length - 1;
  const isResult = (index: number) => index % 2 === 1 || index === last;
  const conditions = [...args.keys()].filter((index) => !isResult(index));
  for (const index of conditions) expectCondition(context, args, index);
  const type = commonType(args.filter((_, index) => isResult(index)));
  return {
    type,
    lazy: true,
    cheap: true,
    convert: args.map((arg, index) =>
      isResult(index) && !(context.name === 'if' && keepsPadding(type, arg)) ? conversionTo(type, arg) : undefined,
    ),
    run(...operands) {
      const taken = conditions.find((index) => isTrue(operands[index]()));
      return operands[taken === undefined ? last : taken + 1]();
    },
    emit(g, operands) {
      const cases = conditions.map((index) => ({
        test: () => asTest(g, operands[index]()),
        value: operands[index + 1],
      }));
      return choose(g, type, cases, operands[last]);
    },
  };
}

export const CONDITIONALS: readonly ScalarFunction[] = [
  {
    name: 'if',
    anyCase: true,
    description: 'The second argument if the first holds, otherwise the third. Only that one is computed.',
    example: ["SELECT if(2 > 1, 'yes', 'no')", 'yes'],
    arity: [3, 3],
    nulls: 'own',
    exactType: true,
    bind: bindBranches,
  },
  {
    name: 'multiIf',
    aliases: ['caseWithoutExpression', 'caseWithoutExpr'],
    description: 'The result after the first condition that holds, or the last argument. The form `CASE WHEN`.',
    example: ["SELECT multiIf(0, 'a', 1, 'b', 'c')", 'b'],
    arity: [3, Infinity],
    nulls: 'own',
    exactType: true,
    bind: bindBranches,
  },
];
