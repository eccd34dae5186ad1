/** Norms and distances. Those of tuples are spelled out field by field, and have the types that this gives. */
import { js } from '../../fragments/code.ts';
import { fail } from '../../runtime/errors.ts';
import { power as raised } from '../../runtime/kernels/maths.ts';
import { arrayType, FLOAT64, intType, UINT8, UINT32 } from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { expectConstant, expectKind } from '../arguments.ts';
import { type Numeric, nextWidth, widest } from '../arithmetic/numeric.ts';
import { elementTypes, mapAligned } from '../containers/aligned.ts';
import type { Argument, BindContext, DerivedFunction, Expander, ScalarFunction, StrictBinding } from '../definition.ts';
import type { Family } from '../family.ts';
import { bindFold, FOLDS } from './arrays.ts';

function fieldsOf<Node>(tuple: Node, { call, constant, typeOf }: Expander<Node>): Node[] {
  const type = typeOf(tuple);
  if (type.kind !== 'Tuple' || type.elements.length === 0)
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `Expected an array or a tuple of numbers, not ${type.name}`);
  return type.elements.map((_, i) => call('tupleElement', [tuple, constant(UINT32, i + 1)]));
}

const total = <Node>(terms: readonly Node[], { call }: Expander<Node>, by = 'plus'): Node =>
  terms.reduce((sum, term) => call(by, [sum, term]));

type Order = 'L1' | 'L2' | 'L2Squared' | 'Linf' | 'Lp';

function tupleNorm<Node>(order: Order, tuple: Node, power: Node, expander: Expander<Node>): Node {
  const { call, constant } = expander;
  const fields = fieldsOf(tuple, expander);
  if (order === 'L2') return call('sqrt', [tupleNorm('L2Squared', tuple, power, expander)]);
  if (order === 'L2Squared')
    return total(
      fields.map((field) => call('multiply', [field, field])),
      expander,
    );
  const sizes = fields.map((field) => call('abs', [field]));
  if (order !== 'Lp') return total(sizes, expander, order === 'L1' ? 'plus' : 'max2');
  return call('pow', [
    total(
      sizes.map((size) => call('pow', [size, power])),
      expander,
    ),
    call('divide', [constant(UINT8, 1), power]),
  ]);
}

function bindPower(args: readonly Argument[], context: BindContext): StrictBinding {
  const last = args.length - 1;
  expectKind(context, args, last, 'Int', 'Float');
  const power = Number(expectConstant(context, args, last));
  if (!(power >= 1 && power < Infinity))
    fail('ARGUMENT_OUT_OF_BOUND', 'The power of a norm must be finite, and at least 1');
  return bindFold(args.slice(0, last), context, {
    totals: [
      [
        (sum, x, y) => sum + raised(Math.abs(x - y), power),
        (sum, x, y, g) => js`${sum} + ${g.kernel('power')}(Math.abs(${x} - ${y}), ${g.bind(power)})`,
      ],
    ],
    result: [([sum]) => raised(sum, 1 / power), ([sum], g) => js`${g.kernel('power')}(${sum}, ${g.bind(1 / power)})`],
  });
}

const ORDERS: readonly (readonly [Order, what: string, norm: string, distance: string])[] = [
  ['L1', 'sum of the magnitudes', '7', '3'],
  ['L2', 'Euclidean length', '5', '3'],
  ['L2Squared', 'sum of the squares', '25', '9'],
  ['Linf', 'greatest magnitude', '4', '3'],
  ['Lp', 'p-norm, for the power that comes last,', '5', '3'],
];

function ofOrder([order, what, norm, distance]: (typeof ORDERS)[number]): Family {
  const [extra, power] = order === 'Lp' ? [1, ', 2'] : [0, ''];
  const measures = (['Norm', 'Distance'] as const).flatMap((kind): Family => {
    const [name, count] = [order + kind, (kind === 'Norm' ? 1 : 2) + extra];
    const [of, sample, output] =
      kind === 'Norm' ? ['', '[3, -4]', norm] : ['the difference of ', '[3, -4], [0, -4]', distance];
    const about = (own: string, subject: string) => ({
      name: own,
      description: `The ${what} of ${of}${subject}.`,
      example: [`SELECT ${own}(${sample}${power})`, output] as const,
      arity: [count, count] as const,
    });
    const ofArrays: ScalarFunction = {
      ...about(`array${name}`, kind === 'Norm' ? 'an array' : 'two arrays'),
      bind: (args, context) => (order === 'Lp' ? bindPower(args, context) : bindFold(args, context, FOLDS[order])),
    };
    const ofEither: DerivedFunction = {
      ...about(name, kind === 'Norm' ? 'an array or a tuple' : 'two arrays or tuples'),
      aliases: [kind.toLowerCase() + order],
      expand(args, expander) {
        if (expander.typeOf(args[0]).kind === 'Array') return expander.call(ofArrays.name, args);
        const vector = kind === 'Norm' ? args[0] : expander.call('tupleMinus', args.slice(0, 2));
        return tupleNorm(order, vector, args[count - 1], expander);
      },
    };
    return [ofArrays, ofEither];
  });
  const normalize: DerivedFunction = {
    name: `${order}Normalize`,
    aliases: [`normalize${order}`],
    description: `A tuple divided by its ${order}Norm.`,
    example: [`SELECT ${order}Normalize((0, -4)${power})`, '(0,-1)'],
    arity: [1 + extra, 1 + extra],
    expand: (args, { call }) => call('tupleDivideByNumber', [args[0], call(`${order}Norm`, args)]),
  };
  return order === 'L2Squared' ? measures : [...measures, normalize];
}

function bindDotProduct(args: readonly Argument[], context: BindContext): StrictBinding {
  const [left, right] = elementTypes(context, args);
  if (left.kind !== 'Int' || right.kind !== 'Int') {
    const binding = bindFold(args, context, FOLDS.dot);
    return left.name === right.name ? binding : { ...binding, convert: args.map(() => arrayType(FLOAT64)) };
  }
  const type = intType(nextWidth(widest(left, right)), left.signed || right.signed);
  const wrap = integerWrapper(type);
  const products = (lists: Numeric[][]) =>
    mapAligned(context.name, lists, (x, y) => BigInt(x as Numeric) * BigInt(y as Numeric));
  return {
    type,
    canThrow: true,
    run: (...lists: Numeric[][]) => wrap(products(lists).reduce((sum, term) => sum + term, 0n)),
  };
}

export const NORM_FUNCTIONS: Family = [
  ...ORDERS.flatMap(ofOrder),
  {
    name: 'arrayDotProduct',
    description: "The sum of the products of two arrays' elements.",
    example: ['SELECT arrayDotProduct([1.5, 2], [4., 3])', '12'],
    arity: [2, 2],
    bind: bindDotProduct,
  },
  {
    name: 'dotProduct',
    aliases: ['scalarProduct'],
    description: "The sum of the products of two arrays' or tuples' elements.",
    example: ['SELECT dotProduct((1, 2), (4, 3))', '10'],
    arity: [2, 2],
    expand: (args, expander) =>
      expander.typeOf(args[0]).kind === 'Array'
        ? expander.call('arrayDotProduct', args)
        : total(fieldsOf(expander.call('tupleMultiply', args), expander), expander),
  },
  {
    name: 'arrayCosineDistance',
    description: '1 less the cosine of the angle between two arrays.',
    example: ['SELECT arrayCosineDistance([1, 0], [0, 5])', '1'],
    arity: [2, 2],
    bind: (args, context) => bindFold(args, context, FOLDS.cosine),
  },
  {
    name: 'cosineDistance',
    aliases: ['distanceCosine'],
    description: '1 less the cosine of the angle between two arrays or tuples.',
    example: ['SELECT cosineDistance((1, 0), (-5, 0))', '2'],
    arity: [2, 2],
    expand(args, { call, constant, typeOf }) {
      if (typeOf(args[0]).kind === 'Array') return call('arrayCosineDistance', args);
      const lengths = call(
        'multiply',
        args.map((arg) => call('L2Norm', [arg])),
      );
      return call('minus', [constant(UINT8, 1), call('divide', [call('dotProduct', args), lengths])]);
    },
  },
  {
    name: 'tupleHammingDistance',
    description: 'In how many fields two tuples differ.',
    example: ["SELECT tupleHammingDistance((1, 'a'), (1, 'b'))", '1'],
    arity: [2, 2],
    expand(args, expander) {
      const [left, right] = args.map((arg) => fieldsOf(arg, expander));
      if (left.length !== right.length) fail('ILLEGAL_TYPE_OF_ARGUMENT', 'The tuples have different sizes');
      return total(
        left.map((field, i) => expander.call('notEquals', [field, right[i]])),
        expander,
      );
    },
  },
];
