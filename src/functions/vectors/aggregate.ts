import { fail } from '../../runtime/errors.ts';
import { FLOAT64 } from '../../runtime/types/data-type.ts';
import { type AggregateFunction, aggregate } from '../aggregate-definition.ts';
import { expectParameters, integerParameter, wordParameter } from '../aggregates/parameter-values.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext } from '../definition.ts';
import { aligned, type Shape, totalOf, VECTOR_AGGREGATE, type Vector, Vectors } from './vector-type.ts';

function shapeFrom(parameters: readonly Argument[], vectors: Vectors, context: BindContext): Shape {
  if (parameters.length === 0) return vectors.defaultShape;
  expectParameters(context, parameters, 3);
  wordParameter(context, parameters, 0, ['BSI']);
  const [integerBits, fractionBits] = [1, 2].map((i) => integerParameter(context, parameters, i, { least: 0 }));
  if (vectors.value.kind === 'Int' && fractionBits > 0) fail('BAD_ARGUMENTS', 'A vector of integers has no fraction');
  if (integerBits + fractionBits > 64) fail('BAD_ARGUMENTS', "A vector's numbers have at most 64 bits");
  return [integerBits, fractionBits];
}

export const GROUP_VECTOR: AggregateFunction = {
  name: VECTOR_AGGREGATE,
  description:
    "The total of values with indexes. With -State, the vector of each index's total. The parameters `('BSI', 40, 24)` give a value's bits before and after its point.",
  example: [`SELECT ${VECTOR_AGGREGATE}(toUInt8(number % 2), number) FROM numbers(5)`, '10'],
  arity: [2, 2],
  parameters: 3,
  bind(args, context, parameters) {
    const vectors = new Vectors(args.map(({ type }) => type));
    const shape = shapeFrom(parameters, vectors, context);
    return aggregate<Vector>({
      type: FLOAT64,
      create: () => [shape, new Map()],
      add(vector, [index, value]) {
        vectors.add(vector, index as number, vectors.scaled(vector[0], value as Numeric));
        return vector;
      },
      merge(vector, other) {
        const [into, [, added]] = `${vector[0]}` === `${other[0]}` ? [vector, other] : aligned(vector, other);
        for (const [index, scaled] of added) vectors.add(into, index, scaled);
        return into;
      },
      result: totalOf,
    });
  },
};
