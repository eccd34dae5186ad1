import { type Code, js } from '../../fragments/code.ts';
import { asWords, wordsOperand, wrappedOperand } from '../../fragments/forms.ts';
import { byteString, bytesOf } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { type IntType, intType, isText } from '../../runtime/types/data-type.ts';
import { fitsInt32, integerWrapper, rangeFits, safeRange } from '../../runtime/types/integers.ts';
import { expectKind } from '../arguments.ts';
import type { Argument, BindContext, Documented, ScalarFunction } from '../definition.ts';
import { integerOperation, type Numeric, widest } from './numeric.ts';

function resultType(args: readonly Argument[], context: BindContext): IntType {
  const [left, right] = [0, 1].map((i) => expectKind(context, args, i, 'Int'));
  return intType(widest(left, right), left.signed || right.signed);
}

type Description = Pick<Documented, 'name' | 'description' | 'example'>;

function bitwise(
  about: Description,
  operator: Code,
  exact: (a: bigint, b: bigint) => bigint,
  masks = false,
): ScalarFunction {
  return {
    ...about,
    arity: [2, 2],
    bind(args, context) {
      const type = resultType(args, context);
      return integerOperation(type, type.bits, {
        operator,
        exact,
        inDoubles(a, b, x, y) {
          // JavaScript's operators see the low 32 bits, which is enough when the rest cannot matter.
          const small = [x, y].filter((range) => range.min >= 0 && fitsInt32(range)).map(({ max }) => max);
          const value = js`${a} ${operator} ${b}`;
          if (masks && small.length > 0) return [value, { min: 0, max: Math.min(...small) }];
          if (small.length === 2) return [value, { min: 0, max: 2 ** (32 - Math.clz32(Math.max(...small))) - 1 }];
          return fitsInt32(x) && fitsInt32(y) ? [value, { min: -0x80000000, max: 0x7fffffff }] : undefined;
        },
        inWords: (_, a, b) => [js`${a.low} ${operator} ${b.low}`, js`${a.high} ${operator} ${b.high}`],
      });
    },
  };
}

function shift(about: Description, left: boolean): ScalarFunction {
  return {
    ...about,
    arity: [2, 2],
    bind(args, context) {
      const type = resultType(args, context);
      const { bits } = expectKind(context, args, 0, 'Int');
      const wrap = integerWrapper(type);
      const count = Number(args[1].constant ?? -1);
      return {
        type,
        cheap: true,
        canThrow: count < 0,
        run(x: Numeric, by: Numeric) {
          if (by < 0) fail('ARGUMENT_OUT_OF_BOUND', `${context.name} cannot shift by a negative number`);
          if (by >= bits) return wrap(0);
          return wrap(left ? BigInt(wrap(x)) << BigInt(by) : BigInt(wrap(x)) >> BigInt(by));
        },
        emit(g, [x]) {
          if (count < 0 || count >= bits) return undefined;
          if (x.form === 'number' && x.range && rangeFits(x.range, type)) {
            const factor = 2 ** (left ? count : -count);
            const range = safeRange(Math.floor(x.range.min * factor), Math.floor(x.range.max * factor));
            if (range) return wrappedOperand(g, type, js`Math.floor(${x.value} * ${g.bind(factor)})`, range);
          }
          if (type.bits !== 64 || count === 0) return undefined;
          const { low, high } = asWords(g, x);
          const [by, rest] = [g.bind(count % 32), g.bind(32 - count)];
          if (left) {
            if (count >= 32) return wordsOperand(g, type, js`0`, js`${low} << ${by}`);
            return wordsOperand(g, type, js`${low} << ${by}`, js`(${high} << ${by}) | (${low} >>> ${rest})`);
          }
          const top = type.signed ? js`${high} >> ${by}` : js`(${high} >>> ${by}) | 0`;
          if (count >= 32) return wordsOperand(g, type, top, type.signed ? js`${high} >> 31` : js`0`);
          return wordsOperand(g, type, js`(${low} >>> ${by}) | (${high} << ${rest})`, top);
        },
      };
    },
  };
}

const bitNot: ScalarFunction = {
  name: 'bitNot',
  description: 'Flips every bit of an integer or a string.',
  example: ['SELECT bitNot(1)', '254'],
  arity: [1, 1],
  bind(args, context) {
    if (isText(args[0].type))
      return { type: args[0].type, run: (text: string) => byteString(bytesOf(text).map((byte) => ~byte)) };
    const { bits, signed } = expectKind(context, args, 0, 'Int');
    const type = intType(bits, signed);
    const wrap = integerWrapper(type);
    return {
      type,
      cheap: true,
      run: (x: Numeric) => wrap(~x),
      emit(g, [x]) {
        if (bits > 64) return undefined;
        const { low, high } = asWords(g, x);
        if (bits === 64) return wordsOperand(g, type, js`~${low}`, js`~${high}`);
        return wrappedOperand(g, type, js`~${low}`, { min: -0x80000000, max: 0x7fffffff });
      },
    };
  },
};

export const BIT_FUNCTIONS = [
  bitwise(
    { name: 'bitAnd', description: 'The bits set in both integers.', example: ['SELECT bitAnd(12, 10)', '8'] },
    js`&`,
    (a, b) => a & b,
    true,
  ),
  bitwise(
    { name: 'bitOr', description: 'The bits set in either integer.', example: ['SELECT bitOr(12, 10)', '14'] },
    js`|`,
    (a, b) => a | b,
  ),
  bitwise(
    {
      name: 'bitXor',
      description: 'The bits set in just one of two integers.',
      example: ['SELECT bitXor(12, 10)', '6'],
    },
    js`^`,
    (a, b) => a ^ b,
  ),
  bitNot,
  shift(
    { name: 'bitShiftLeft', description: "Moves an integer's bits up.", example: ['SELECT bitShiftLeft(3, 2)', '12'] },
    true,
  ),
  shift(
    {
      name: 'bitShiftRight',
      description: "Moves an integer's bits down, keeping its sign.",
      example: ['SELECT bitShiftRight(12, 2)', '3'],
    },
    false,
  ),
];
