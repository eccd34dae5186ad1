import { type Code, js, not } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asBytes, numberOperand, testOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { UINT8, UINT64 } from '../../runtime/types/data-type.ts';
import type { Range } from '../../runtime/types/integers.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { CHARACTERS } from './characters.ts';
import { stretchOf } from './stretch.ts';

type Sized = string | readonly Value[];

/** Offsets are signed 32-bit integers. */
export const LENGTH_RANGE: Range = { min: 0, max: 2 ** 31 - 1 };

function lengthOf(g: Emitter, operand: Operand): Code {
  if (operand.form === 'boxed') return js`${operand.value}.length`;
  const { start, end } = operand.form === 'list' ? operand : asBytes(g, operand);
  return js`${end} - ${start}`;
}

const length: ScalarFunction = {
  name: 'length',
  aliases: ['OCTET_LENGTH', 'CARDINALITY'],
  anyCase: true,
  description: 'The number of bytes in a string, or of elements in an array or map.',
  example: ["SELECT length('café'), length([1, 2])", '5\t2'],
  arity: [1, 1],
  bind(args, context) {
    const given = expectKind(context, args, 0, 'String', 'FixedString', 'Array', 'Map');
    const range = given.kind === 'FixedString' ? { min: given.length, max: given.length } : LENGTH_RANGE;
    return {
      type: UINT64,
      cheap: true,
      run: (value: Sized) => BigInt(value.length),
      emit: (g, [value]) => numberOperand(g, UINT64, lengthOf(g, value), range),
    };
  },
};

const lengthUTF8: ScalarFunction = {
  name: 'lengthUTF8',
  aliases: ['CHAR_LENGTH', 'CHARACTER_LENGTH'],
  description: 'The number of characters in a UTF-8 string.',
  example: ["SELECT lengthUTF8('café')", '4'],
  arity: [1, 1],
  bind(args, context) {
    expectText(context, args, 0);
    return {
      type: UINT64,
      run: (text: string) => BigInt(CHARACTERS.count(text)),
      emit(g, [operand]) {
        const text = stretchOf(g, operand);
        const count = text && js`${g.kernel('countCharacters')}(${text.bytes}, ${text.start}, ${text.end})`;
        return count && numberOperand(g, UINT64, count, LENGTH_RANGE);
      },
    };
  },
};

function isEmpty(g: Emitter, operand: Operand): Code {
  if (operand.form !== 'code' || !operand.dictionary.shared) return js`${lengthOf(g, operand)} === 0`;
  // In a sorted dictionary the empty string can only be the first entry.
  const { entries, size } = operand.dictionary.shared;
  return js`${operand.code} === ${g.bind(size > 0 && entries.offsets[1] === entries.offsets[0] ? 0 : -1)}`;
}

function emptiness(name: string, wanted: boolean, description: string): ScalarFunction {
  return {
    name,
    description,
    example: [`SELECT ${name}(''), ${name}([1])`, wanted ? '1\t0' : '0\t1'],
    arity: [1, 1],
    bind(args, context) {
      const given = expectKind(context, args, 0, 'String', 'FixedString', 'Array', 'Map', 'UUID', 'IPv4', 'IPv6');
      if (given.kind !== 'String' && given.kind !== 'Array' && given.kind !== 'Map') {
        const zeros = defaultValue(given);
        return { type: UINT8, run: (value: Value) => Number((value === zeros) === wanted) };
      }
      return {
        type: UINT8,
        cheap: true,
        run: (value: Sized) => Number((value.length === 0) === wanted),
        emit: (g, [value]) => testOperand(g, wanted ? isEmpty(g, value) : not(isEmpty(g, value))),
      };
    },
  };
}

export const LENGTH_FUNCTIONS = [
  length,
  lengthUTF8,
  emptiness('empty', true, 'Whether a string, array or map has nothing in it, or a value of fixed size only zeros.'),
  emptiness('notEmpty', false, 'The opposite of `empty`.'),
];
