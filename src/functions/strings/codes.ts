/** Between bytes and their numbers. */
import { js } from '../../fragments/code.ts';
import { asBytes, numberOperand } from '../../fragments/forms.ts';
import { byteString } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { INT32, STRING } from '../../runtime/types/data-type.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import type { Integer } from './arguments.ts';

const ascii: ScalarFunction = {
  name: 'ascii',
  anyCase: true,
  description: "The number of a string's first byte; 0 if it is empty.",
  example: ["SELECT ascii('A')", '65'],
  arity: [1, 1],
  bind(args, context) {
    expectText(context, args, 0);
    return {
      type: INT32,
      cheap: true,
      run: (text: string) => text.charCodeAt(0) || 0,
      emit(g, [text]) {
        const { bytes, start, end } = asBytes(g, text);
        return numberOperand(g, INT32, js`${start} < ${end} ? ${bytes}[${start}] : 0`, { min: 0, max: 255 });
      },
    };
  },
};

const lowByte = (code: Integer): number => (typeof code === 'bigint' ? Number(code & 255n) : code & 255);

const char: ScalarFunction = {
  name: 'char',
  anyCase: true,
  description: 'A string with one byte for each number, which wraps at 256.',
  example: ['SELECT char(104, 105)', 'hi'],
  arity: [0, Infinity],
  bind(args, context) {
    if (args.length === 0) fail('TOO_FEW_ARGUMENTS_FOR_FUNCTION', 'Function char takes at least 1 argument');
    for (const index of args.keys()) expectKind(context, args, index, 'Int', 'Float');
    return { type: STRING, run: (...codes: Integer[]) => byteString(Uint8Array.from(codes, lowByte)) };
  },
};

export const CODE_FUNCTIONS = [ascii, char];
