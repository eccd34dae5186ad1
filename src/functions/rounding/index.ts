import { fail } from '../../runtime/errors.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { BANKERS, DOWN, type Mode, NEAREST, TOWARDS_ZERO, UP } from './modes.ts';
import { type Rounder, rounder } from './rounder.ts';

function checkedDigits(value: Numeric): number {
  if (value < -32768 || value > 32767) fail('ARGUMENT_OUT_OF_BOUND', `Cannot round to ${value} digits`);
  return Number(value);
}

function bindRounding(args: readonly Argument[], context: BindContext, mode: Mode): StrictBinding {
  const type = expectKind(context, args, 0, 'Int', 'Float', 'Decimal');
  if (args.length > 1 && expectKind(context, args, 1, 'Int').bits > 64) {
    illegalArgument(context, args, 1, 'an integer of up to 64 bits');
  }
  const digits = args.length > 1 ? args[1].constant : 0;
  if (digits !== undefined) {
    const { run, emit } = rounder(type, mode, checkedDigits(digits as Numeric));
    return { type, cheap: true, run, emit: (g, [value]) => emit(g, value) };
  }
  const rounders = new Map<Numeric, Rounder>();
  return {
    type,
    canThrow: true,
    run(value: Numeric, count: Numeric) {
      const known = rounders.get(count) ?? rounder(type, mode, checkedDigits(count));
      rounders.set(count, known);
      return known.run(value);
    },
  };
}

const rounding = (mode: Mode): Pick<ScalarFunction, 'arity' | 'bind'> => ({
  arity: [1, 2],
  bind: (args, context) => bindRounding(args, context, mode),
});

export const ROUNDING_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'round',
    anyCase: true,
    description: 'Rounds to so many digits after the point. A half goes to even in a float, otherwise away from zero.',
    example: ['SELECT round(3.14159, 2), round(1250, -2)', '3.14\t1300'],
    ...rounding(NEAREST),
  },
  {
    name: 'roundBankers',
    description: 'Rounds to so many digits after the point, and a half to even.',
    example: ['SELECT roundBankers(1250, -2)', '1200'],
    ...rounding(BANKERS),
  },
  {
    name: 'floor',
    anyCase: true,
    description: 'Rounds down, to so many digits after the point.',
    example: ['SELECT floor(-1.25, 1)', '-1.3'],
    ...rounding(DOWN),
  },
  {
    name: 'ceil',
    anyCase: true,
    aliases: ['ceiling'],
    description: 'Rounds up, to so many digits after the point.',
    example: ['SELECT ceil(1.25, 1)', '1.3'],
    ...rounding(UP),
  },
  {
    name: 'trunc',
    anyCase: true,
    aliases: ['truncate'],
    description: 'Rounds towards zero, to so many digits after the point.',
    example: ['SELECT trunc(-1.25, 1)', '-1.2'],
    ...rounding(TOWARDS_ZERO),
  },
];
