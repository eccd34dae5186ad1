import { js } from '../../fragments/code.ts';
import { asBytes, testOperand } from '../../fragments/forms.ts';
import { UINT8 } from '../../runtime/types/data-type.ts';
import { compareValues, type Value } from '../../runtime/types/value.ts';
import { expectText } from '../arguments.ts';
import { commonType, conversionTo } from '../common-type.ts';
import type { Argument, ScalarFunction, StrictBinding } from '../definition.ts';
import { stretchOf } from './stretch.ts';

export function bindArrayAffix(atStart: boolean, args: readonly Argument[]): StrictBinding {
  const type = commonType(args);
  const convert = args.map((arg) => conversionTo(type, arg));
  return {
    type: UINT8,
    convert: convert.some(Boolean) ? convert : undefined,
    run(whole: readonly Value[], part: readonly Value[]) {
      const from = atStart ? 0 : whole.length - part.length;
      return Number(from >= 0 && compareValues(whole.slice(from, from + part.length), part) === 0);
    },
  };
}

function affix(name: 'startsWith' | 'endsWith', example: string): ScalarFunction {
  const atStart = name === 'startsWith';
  return {
    name,
    description: `Whether a string or an array ${atStart ? 'begins' : 'ends'} with another.`,
    example: [`SELECT ${name}('millrace', '${example}')`, '1'],
    arity: [2, 2],
    bind(args, context) {
      if (args.every(({ type }) => type.kind === 'Array')) return bindArrayAffix(atStart, args);
      expectText(context, args, 0);
      expectText(context, args, 1);
      return {
        type: UINT8,
        run: (whole: string, part: string) => Number(whole[name](part)),
        emit(g, operands) {
          const whole = stretchOf(g, operands[0]);
          if (!whole) return undefined;
          const part = asBytes(g, operands[1]);
          const size = g.const('size', js`${part.end} - ${part.start}`);
          const place = atStart
            ? js`${whole.start}, ${whole.start} + ${size}`
            : js`${whole.end} - ${size}, ${whole.end}`;
          const equal = js`${g.kernel('equalBytes')}(${whole.bytes}, ${place}, ${part.bytes}, ${part.start}, ${part.end})`;
          return testOperand(g, js`${size} <= ${whole.end} - ${whole.start} && ${equal}`);
        },
      };
    },
  };
}

export const AFFIX_FUNCTIONS = [affix('startsWith', 'mill'), affix('endsWith', 'race')];
