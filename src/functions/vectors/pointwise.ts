/** Arithmetic and comparison of two vectors, index by index. An index that one of them lacks counts as zero there. */
import { fail } from '../../runtime/errors.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKinds, NATIVE_NUMBERS, STATES } from '../aggregates/argument-kinds.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { aligned, expectVector, type Shape, type StoredVectors, type Vector, type Vectors } from './vector-type.ts';

/** On scaled numbers. Undefined leaves the index out. */
type Operation = (a: bigint, b: bigint, shape: Shape, vectors: Vectors) => bigint | undefined;

const FLAG_SHAPE: Shape = [2, 0];

/** Reads the second argument. A number stands for a vector that has it at each index of the first. */
function operandReader(args: readonly Argument[], context: BindContext, { vectors }: StoredVectors) {
  if (args[1].type.kind !== 'AggregateFunction') {
    expectKinds(context, args, STATES, NATIVE_NUMBERS);
    return (value: Value, [shape, numbers]: Vector): Vector => {
      const scaled = vectors.scaled(shape, value as Numeric);
      return [shape, new Map(Array.from(numbers.keys(), (index) => [index, scaled]))];
    };
  }
  const other = expectVector(context, args, 1);
  if (other.vectors.index.name !== vectors.index.name || other.vectors.value.name !== vectors.value.name)
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `The vectors given to ${context.name} must have the same types`);
  return (value: Value): Vector => other.decode(value as string);
}

function pointwise(word: string, what: string, answer: string, operate: Operation, shape?: Shape): ScalarFunction {
  const name = `numericIndexedVectorPointwise${word}`;
  return {
    name,
    description: `The vector of ${what}. The second argument is a vector or a number.`,
    example: [`SELECT numericIndexedVectorToMap(${name}(numericIndexedVectorBuild(map(1, 6, 2, 3)), 3))`, answer],
    arity: [2, 2],
    bind(args, context) {
      const stored = expectVector(context, args, 0);
      const { type, vectors, decode, encode } = stored;
      const readOperand = operandReader(args, context, stored);
      function run(first: string, second: Value): string {
        const vector = decode(first);
        const [[common, left], [, right]] = aligned(vector, readOperand(second, vector));
        const results = new Map<number, bigint>();
        for (const index of new Set([...left.keys(), ...right.keys()])) {
          const result = operate(left.get(index) ?? 0n, right.get(index) ?? 0n, common, vectors);
          if (result !== undefined) results.set(index, vectors.wrapped(shape ?? common, result));
        }
        return encode([shape ?? common, results]);
      }
      return { type, canThrow: true, run };
    },
  };
}

/** As in ClickHouse, a zero operand gives zero, but a result that comes to zero or falls below 64 bits is left out. */
function inDoubles(operate: (a: number, b: number) => number): Operation {
  return (a, b, shape, vectors) => {
    if (a === 0n || b === 0n) return 0n;
    const unit = 2 ** shape[1];
    const scaled = Math.trunc(operate(Number(a) / unit, Number(b) / unit) * unit);
    return scaled < -(2 ** 63) ? undefined : vectors.wrapped(shape, BigInt(scaled)) || undefined;
  };
}

function comparison(word: string, relation: string, answer: string, holds: (a: bigint, b: bigint) => boolean) {
  const what = `a 1 at each index where the first number is ${relation} the second`;
  return pointwise(word, what, answer, (a, b) => (holds(a, b) ? 1n : undefined), FLAG_SHAPE);
}

export const POINTWISE_FUNCTIONS: readonly ScalarFunction[] = [
  pointwise('Add', 'the sums at each index', '{1:9,2:6}', (a, b) => a + b),
  pointwise('Subtract', 'the differences at each index', '{1:3,2:0}', (a, b) => a - b),
  pointwise(
    'Multiply',
    'the products at each index',
    '{1:18,2:9}',
    inDoubles((a, b) => a * b),
  ),
  pointwise(
    'Divide',
    'the quotients at each index, with 0 for a division by zero',
    '{1:2,2:1}',
    inDoubles((a, b) => a / b),
  ),
  comparison('Equal', 'equal to', '{2:1}', (a, b) => a === b),
  comparison('NotEqual', 'not equal to', '{1:1}', (a, b) => a !== b),
  comparison('Less', 'less than', '{}', (a, b) => a < b),
  comparison('LessEqual', 'at most', '{2:1}', (a, b) => a <= b),
  comparison('Greater', 'greater than', '{1:1}', (a, b) => a > b),
  comparison('GreaterEqual', 'at least', '{1:1,2:1}', (a, b) => a >= b),
];
