/** A bitwise operation over all the values. */
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asWords, wordsOperand, wrappedOperand } from '../../fragments/forms.ts';
import type { Place } from '../../fragments/record.ts';
import { intType } from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { type AggregateFunction, aggregate } from '../aggregate-definition.ts';
import { expectKind } from '../arguments.ts';
import { INT32_RANGE, type Numeric } from '../arithmetic/numeric.ts';

interface Operation {
  run(a: bigint, b: bigint): bigint;
  readonly assign: Code;
  /** It is done on the complements, so that the state can start at zero. */
  readonly inverts?: true;
}

const OR: Operation = { run: (a, b) => a | b, assign: js`|=` };
const XOR: Operation = { run: (a, b) => a ^ b, assign: js`^=` };
const AND: Operation = { ...OR, inverts: true };

function bitwise(
  word: string,
  { run, assign, inverts }: Operation,
  description: string,
  answer: string,
): AggregateFunction {
  const name = `groupBit${word}`;
  const flipped = (value: bigint) => (inverts ? ~value : value);
  const flip = (value: Code) => (inverts ? js`~(${value})` : value);
  return {
    name,
    aliases: [`BIT_${word.toUpperCase()}`],
    description,
    example: [`SELECT ${name}(number) FROM numbers(5, 3)`, answer],
    arity: [1, 1],
    bind(args, context) {
      const { bits, signed } = expectKind(context, args, 0, 'Int');
      const type = intType(bits, signed);
      const wrap = integerWrapper(type);
      return aggregate<bigint>({
        type,
        create: () => 0n,
        add: (held, [x]) => run(held, flipped(BigInt(x as Numeric))),
        merge: run,
        result: (held) => wrap(flipped(held)),
        inline({ layout }) {
          if (bits > 64) return undefined;
          const fields = Array.from({ length: bits === 64 ? 2 : 1 }, () => layout.add('word'));
          const apply = (g: Emitter, state: Place, words: readonly Code[]) => {
            for (const [i, field] of fields.entries()) g.line(js`${state.at(field)} ${assign} ${words[i]};`);
          };
          return {
            add(g, state, [x]) {
              const { low, high } = asWords(g, x);
              apply(g, state, [flip(low), flip(high)]);
            },
            merge: (g, into, from) =>
              apply(
                g,
                into,
                fields.map((field) => from.at(field)),
              ),
            result(g, state) {
              const [low, high] = fields.map((field) => g.copy('word', flip(state.at(field))));
              return bits === 64 ? wordsOperand(g, type, low, high) : wrappedOperand(g, type, low, INT32_RANGE);
            },
          };
        },
      });
    },
  };
}

export const BITWISE_AGGREGATES = [
  bitwise('And', AND, 'The bits that every value has set.', '4'),
  bitwise('Or', OR, 'The bits that some value has set.', '7'),
  bitwise('Xor', XOR, 'The bits that an odd count of the values have set.', '4'),
];
