/** Functions that make a string of a given size. */
import { fail } from '../../runtime/errors.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { BindContext, ScalarFunction } from '../definition.ts';
import { constantString, expectCount, type Integer } from './arguments.ts';
import { BYTES, UNITS, type Unit } from './characters.ts';
import { checkStringSize } from './text-routine.ts';

/** ClickHouse's limit on a count of repeats, and on a padded length. */
const MAX_COUNT = 1_000_000;

function checkedCount({ name }: BindContext, count: Integer): number {
  if (count > MAX_COUNT) fail('TOO_LARGE_STRING_SIZE', `Function ${name} takes at most ${MAX_COUNT}, not ${count}`);
  return Math.max(Number(count), 0);
}

const repeat: ScalarFunction = {
  name: 'repeat',
  anyCase: true,
  description: 'A string so many times over.',
  example: ["SELECT repeat('ab', 3)", 'ababab'],
  arity: [2, 2],
  bind(args, context) {
    expectKind(context, args, 0, 'String');
    expectKind(context, args, 1, 'Int');
    return {
      type: STRING,
      canThrow: true,
      run(text: string, count: Integer) {
        const times = checkedCount(context, count);
        checkStringSize(text.length * times);
        return text.repeat(times);
      },
    };
  },
};

const space: ScalarFunction = {
  name: 'space',
  anyCase: true,
  description: 'So many spaces.',
  example: ["SELECT concat('a', space(2), 'b')", 'a  b'],
  arity: [1, 1],
  bind(args, context) {
    expectCount(context, args, 0);
    return { type: STRING, canThrow: true, run: (count: Integer) => ' '.repeat(checkedCount(context, count)) };
  },
};

function pad(side: 'left' | 'right', unit: Unit): ScalarFunction {
  const name = `${side}Pad${unit.suffix}`;
  return {
    name,
    aliases: unit === BYTES ? [`${side[0]}pad`] : [],
    description: `A string cut to so many ${unit.plural}, or filled to them on the ${side} with spaces or a third argument.`,
    example: [`SELECT ${name}('7', 3, '0')`, side === 'left' ? '007' : '700'],
    arity: [2, 3],
    bind(args, context) {
      expectText(context, args, 0);
      expectCount(context, args, 1);
      const given = args.length > 2 ? constantString(context, args, 2) : '';
      const filler = unit.count(given) > 0 ? given : ' ';
      const fillerSize = unit.count(filler);
      return {
        type: STRING,
        canThrow: true,
        run(text: string, count: Integer) {
          if (count < 0)
            fail('INDEX_OF_POSITIONAL_ARGUMENT_IS_OUT_OF_RANGE', `Function ${name} cannot pad to ${count}`);
          const size = checkedCount(context, count);
          const missing = size - unit.count(text);
          if (missing <= 0) return text.slice(0, unit.span(text, size));
          const rest = filler.slice(0, unit.span(filler, missing % fillerSize));
          const padding = filler.repeat(Math.floor(missing / fillerSize)) + rest;
          return side === 'left' ? padding + text : text + padding;
        },
      };
    },
  };
}

export const PAD_FUNCTIONS = [repeat, space, ...UNITS.flatMap((unit) => [pad('left', unit), pad('right', unit)])];
