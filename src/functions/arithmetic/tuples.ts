/** Operations on each field of tuples, by name. */
import type { DataType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { applyTo, fieldWise } from './composite.ts';
import { operationNamed } from './variants.ts';

/** `second` is what follows the first tuple. */
function onFields(
  operation: string,
  second: 'tuple' | 'number' | 'nothing',
  output: string,
  alias?: string,
): ScalarFunction {
  const name = `tuple${operation[0].toUpperCase()}${operation.slice(1)}${second === 'number' ? 'ByNumber' : ''}`;
  const [others, sample] = {
    tuple: [' and the same field of another', ', (2, 4)'],
    number: [' and a number', ', 4'],
    nothing: ['', ''],
  }[second];
  const count = second === 'nothing' ? 1 : 2;
  const takesMany = second === 'tuple' && /^(plus|minus|multiply|divide|modulo|intDiv(OrZero)?)$/.test(operation);
  return {
    name,
    aliases: alias ? [alias] : [],
    description: `Applies ${operation} to each field of a tuple${others}.`,
    example: [`SELECT ${name}((9, 6)${sample})`, output],
    arity: [count, takesMany ? Infinity : count],
    bind(args, context) {
      for (const i of args.keys()) {
        if (i > 0 && second === 'number') expectKind(context, args, i, 'Int', 'Float', 'Decimal');
        else expectKind(context, args, i, 'Tuple');
      }
      const step = (...types: DataType[]) =>
        fieldWise(types, (...fields) => applyTo(operationNamed(operation), fields, context), context);
      const steps = [step(...args.slice(0, 2).map(({ type }) => type))];
      for (const { type } of args.slice(2)) steps.push(step(steps[steps.length - 1].type, type));
      return {
        type: steps[steps.length - 1].type,
        canThrow: true,
        run: (first: Value, ...rest: Value[]) =>
          steps.reduce((sum, { run }, i) => run(sum, ...rest.slice(i, i + 1)), first),
      };
    },
  };
}

export const TUPLE_OPERATIONS: readonly ScalarFunction[] = [
  onFields('plus', 'tuple', '(11,10)', 'vectorSum'),
  onFields('minus', 'tuple', '(7,2)', 'vectorDifference'),
  onFields('multiply', 'tuple', '(18,24)'),
  onFields('divide', 'tuple', '(4.5,1.5)'),
  onFields('modulo', 'tuple', '(1,2)'),
  onFields('intDiv', 'tuple', '(4,1)'),
  onFields('intDivOrZero', 'tuple', '(4,1)'),
  onFields('negate', 'nothing', '(-9,-6)'),
  onFields('multiply', 'number', '(36,24)'),
  onFields('divide', 'number', '(2.25,1.5)'),
  onFields('modulo', 'number', '(1,2)'),
  onFields('positiveModulo', 'number', '(1,2)'),
  onFields('intDiv', 'number', '(2,1)'),
  onFields('intDivOrZero', 'number', '(2,1)'),
];
