import { byteString, bytesOf } from '../../runtime/bytes.ts';
import { STRING, tupleType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { refuseFixedString } from './arguments.ts';

const reverse: ScalarFunction = {
  name: 'reverse',
  anyCase: true,
  description: 'The bytes of a string, or the elements of an array or tuple, from last to first.',
  example: ["SELECT reverse('abc'), reverse([1, 2])", 'cba\t[2,1]'],
  arity: [1, 1],
  bind(args, context) {
    const given = expectKind(context, args, 0, 'String', 'FixedString', 'Array', 'Tuple');
    if (given.kind === 'String' || given.kind === 'FixedString') {
      return { type: given, run: (text: string) => byteString(bytesOf(text).reverse()) };
    }
    const type = given.kind === 'Tuple' ? tupleType(given.elements.toReversed(), given.names?.toReversed()) : given;
    return { type, run: (elements: readonly Value[]) => elements.toReversed() };
  },
};

/** A first byte takes as many as it announces, whatever they are; if the string ends first, it stands alone. */
const SEQUENCE = /[\xc0-\xdf].|[\xe0-\xef]..|[\xf0-\xff]...|./gs;

const reverseUTF8: ScalarFunction = {
  name: 'reverseUTF8',
  description: 'The characters of a UTF-8 string, from last to first.',
  example: ["SELECT reverseUTF8('café')", 'éfac'],
  arity: [1, 1],
  bind(args, context) {
    expectText(context, args, 0);
    refuseFixedString(context, args[0]);
    return { type: STRING, run: (text: string) => text.match(SEQUENCE)?.reverse().join('') ?? '' };
  },
};

export const REVERSE_FUNCTIONS = [reverse, reverseUTF8];
