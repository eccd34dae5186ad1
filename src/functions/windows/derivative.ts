import { fail } from '../../runtime/errors.ts';
import { FLOAT64, isNumber } from '../../runtime/types/data-type.ts';
import { UNIT_SIZES } from '../dates/units.ts';
import type { DerivedWindowFunction } from './definition.ts';

export const NON_NEGATIVE_DERIVATIVE: DerivedWindowFunction = {
  name: 'nonNegativeDerivative',
  description:
    'How fast a number has risen since the row before, given its time: by the second, or by an interval. A fall gives 0.',
  example: [
    'SELECT groupArray(r) FROM (SELECT nonNegativeDerivative(number * number, toDateTime(number * 2)) OVER (ORDER BY number) AS r FROM numbers(3))',
    '[0,0.5,1.5]',
  ],
  arity: [2, 3],
  expand([metric, time, interval], { call, constant, typeOf }, previous) {
    if (!isNumber(typeOf(metric)) || !typeOf(time).kind.startsWith('DateTime'))
      fail('BAD_ARGUMENTS', 'nonNegativeDerivative takes a number and a time');
    const number = (value: number) => constant(FLOAT64, value);
    const [value, zero] = [call('toFloat64', [metric]), number(0)];
    let period = number(1);
    if (interval) {
      const type = typeOf(interval);
      const size = type.kind === 'Interval' ? UNIT_SIZES[type.unit] : undefined;
      if (!size || size.of === 'months')
        fail('BAD_ARGUMENTS', 'nonNegativeDerivative takes an interval of a fixed length');
      const seconds = size.of === 'digits' ? Number(`1e-${size.count}`) : size.count * (size.of === 'days' ? 86400 : 1);
      period = call('multiply', [call('toFloat64', [interval]), number(seconds)]);
    }
    // On the first row no time has passed.
    const elapsed = call('toFloat64', [call('minus', [time, previous(time)])]);
    const slope = call('divide', [call('minus', [value, previous(value)]), elapsed]);
    return call('if', [
      call('greater', [elapsed, zero]),
      call('greatest', [call('multiply', [slope, period]), zero]),
      zero,
    ]);
  },
};
