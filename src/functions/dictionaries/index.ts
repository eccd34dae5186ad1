/** The `dictGet` family. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import {
  canBeNullable,
  INT8,
  NULL_TYPE,
  STRING,
  tupleType,
  UINT64,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import type { DerivedFunction, Documented } from '../definition.ts';
import type { Family } from '../family.ts';
import { JOIN_GETTERS } from './join-get.ts';
import { Request } from './request.ts';

type Reader = <Node>(request: Request<Node>) => Node;

const declaration = (name: string, columns: string, key: string, query: string, layout: string): string =>
  `CREATE DICTIONARY IF NOT EXISTS ${name} (${columns}) PRIMARY KEY ${key}\nSOURCE(CLICKHOUSE(QUERY $$${query}$$)) LAYOUT(${layout}) LIFETIME(0)`;

const PLACES = declaration(
  'places',
  'id UInt64, within UInt64 HIERARCHICAL, name String',
  'id',
  "SELECT * FROM values((1, 0, 'Earth'), (2, 1, 'Peru'), (3, 2, 'Lima'))",
  'FLAT',
);
const ANIMALS = declaration(
  'animals',
  'regexp String, kind String',
  'regexp',
  "SELECT number + 1, 0, ['cat', 'dog'][number + 1], ['kind'], ['a \\\\0'] FROM numbers(2)",
  'REGEXP_TREE',
);

function define(documented: Documented, read: Reader): DerivedFunction {
  return {
    setup: [PLACES],
    ...documented,
    namesDictionary: true,
    expand(args, expander) {
      const request = new Request(documented.name, args, expander);
      return request.result(read(request));
    },
  };
}

/** One value for each attribute, as a tuple if several were named. */
function gathered<Node>({ x, dictionary }: Request<Node>, positions: readonly number[], values: readonly Node[]): Node {
  if (values.length === 1) return values[0];
  const type = tupleType(
    values.map(x.typeOf),
    positions.map((position) => dictionary.shape.attributes[position].name),
  );
  return x.call('_CAST', [x.call('tuple', values), x.constant(STRING, encodeUtf8(type.name))]);
}

/** `expected` is the type in the function's name. */
function getter(otherwise: 'declared' | 'given' | 'null', expected?: string): Reader {
  return (request) => {
    const { x, dictionary } = request;
    const positions = request.attributes();
    const types = positions.map((position) => dictionary.shape.attributes[position].type);
    if (expected && (types.length > 1 || types[0].name.replace(/^DateTime\(.*/, 'DateTime') !== expected))
      fail('TYPE_MISMATCH', `The attribute is ${types.map(({ name }) => name).join(', ')}, not ${expected}`);
    const match = request.find();
    const given =
      otherwise === 'given'
        ? [request.next()].flatMap((node) => (types.length > 1 ? request.elementsOf(node) : [node]))
        : [];
    if (otherwise === 'given' && given.length !== types.length) fail('TYPE_MISMATCH', 'Each attribute needs a default');
    const values = positions.map((position, i) => {
      const value = match.attribute(position);
      if (otherwise === 'declared') return value;
      if (otherwise === 'null' && !canBeNullable(withoutNull(types[i])))
        fail('ILLEGAL_TYPE_OF_ARGUMENT', `${types[i].name} cannot be NULL`);
      return x.call('if', [
        match.has(position),
        value,
        otherwise === 'null' ? x.constant(NULL_TYPE, null) : request.converted(given[i], types[i]),
      ]);
    });
    return gathered(request, positions, values);
  };
}

const ancestors: Reader = (request) =>
  request.dictionary.ancestors?.(request.keyPart(request.next(), UINT64)) ?? request.unsupported();

function descendants(level?: bigint): Reader {
  return (request) => {
    const key = request.keyPart(request.next(), UINT64);
    const depth =
      level === undefined && request.hasMore
        ? request.converted(request.next(), UINT64)
        : request.x.constant(UINT64, level ?? 0n);
    return request.dictionary.descendants?.(key, depth) ?? request.unsupported();
  };
}

/** Each type that has functions of its own, with a value for their examples. */
const SAMPLES = [
  ...['8', '16', '32', '64'].flatMap((bits) => [
    [`UInt${bits}`, '7'],
    [`Int${bits}`, '-7'],
  ]),
  ['Float32', '0.5'],
  ['Float64', '0.5'],
  ['Date', '2024-02-29'],
  ['DateTime', '2024-02-29 12:00:00'],
  ['UUID', '00000000-0000-0000-0000-000000000007'],
  ['IPv4', '192.0.2.7'],
  ['IPv6', '2001:db8::7'],
  ['String', 'seven'],
];

const TYPED = SAMPLES.flatMap(([type, value]) => {
  const setup = [declaration(`of${type}`, `id UInt64, a ${type}`, 'id', `SELECT 1, '${value}'`, 'HASHED')];
  const [name, about] = [`dictGet${type}`, `for an attribute that has to be of type ${type}.`];
  return [
    define(
      {
        name,
        description: `dictGet, ${about}`,
        setup,
        example: [`SELECT ${name}('of${type}', 'a', 1)`, value],
        arity: [3, 4],
      },
      getter('declared', type),
    ),
    define(
      {
        name: `${name}OrDefault`,
        description: `dictGetOrDefault, ${about}`,
        setup,
        example: [`SELECT ${name}OrDefault('of${type}', 'a', 2, '${value}')`, value],
        arity: [4, 5],
      },
      getter('given', type),
    ),
  ];
});

export const DICTIONARIES_LIBRARY: Family = [
  define(
    {
      name: 'dictGet',
      description:
        'An attribute, or a tuple of them, for a key and any point in a range. For a key that is not there, the declared default.',
      example: ["SELECT dictGet('places', 'name', 3)", 'Lima'],
      arity: [3, 4],
    },
    getter('declared'),
  ),
  define(
    {
      name: 'dictGetOrDefault',
      description: 'dictGet, with its last argument for a key that is not there.',
      example: ["SELECT dictGetOrDefault('places', 'name', 9, 'nowhere')", 'nowhere'],
      arity: [4, 5],
    },
    getter('given'),
  ),
  define(
    {
      name: 'dictGetOrNull',
      description: 'dictGet, with NULL for a key that is not there.',
      example: ["SELECT dictGetOrNull('places', 'name', 9)", '\\N'],
      arity: [3, 4],
    },
    getter('null'),
  ),
  define(
    {
      name: 'dictHas',
      description: 'Whether a dictionary has a key.',
      example: ["SELECT dictHas('places', 2)", '1'],
      arity: [2, 3],
    },
    (request) => (request.dictionary.matches ? request.unsupported() : request.find().has(0)),
  ),
  define(
    {
      name: 'dictGetHierarchy',
      description: 'A key, its parent, and so on up.',
      example: ["SELECT dictGetHierarchy('places', 3)", '[3,2,1]'],
      arity: [2, 2],
    },
    ancestors,
  ),
  define(
    {
      name: 'dictGetRoot',
      description: "The last of a key's hierarchy, or 0.",
      example: ["SELECT dictGetRoot('places', 3)", '1'],
      arity: [2, 2],
    },
    (request) => request.x.call('arrayElement', [ancestors(request), request.x.constant(INT8, -1)]),
  ),
  define(
    {
      name: 'dictIsIn',
      description: 'Whether the second key is in the hierarchy of the first.',
      example: ["SELECT dictIsIn('places', 3, 1)", '1'],
      arity: [3, 3],
    },
    (request) => request.x.call('has', [ancestors(request), request.keyPart(request.next(), UINT64)]),
  ),
  define(
    {
      name: 'dictGetChildren',
      description: 'The keys whose parent a key is.',
      differs: 'They are in the order of the source.',
      example: ["SELECT dictGetChildren('places', 1)", '[2]'],
      arity: [2, 2],
    },
    descendants(1n),
  ),
  define(
    {
      name: 'dictGetDescendants',
      description: 'All the keys below a key, or those at one depth.',
      differs: 'Siblings are in the order of the source.',
      example: ["SELECT dictGetDescendants('places', 1)", '[2,3]'],
      arity: [2, 3],
    },
    descendants(),
  ),
  define(
    {
      name: 'dictGetKeys',
      description: 'The keys for which an attribute has a value.',
      example: ["SELECT dictGetKeys('places', 'name', 'Peru')", '[2]'],
      arity: [3, 3],
    },
    (request) => {
      const [position] = request.attributes();
      const { type } = request.dictionary.shape.attributes[position];
      const value = request.keyPart(request.next(), withoutNull(type));
      return request.dictionary.keysWith?.(position, value) ?? request.unsupported();
    },
  ),
  define(
    {
      name: 'dictGetAll',
      description: 'An attribute of every pattern of a regexp_tree that matches a text, up to any limit.',
      setup: [ANIMALS],
      example: ["SELECT dictGetAll('animals', 'kind', 'dog and cat')", "['a cat','a dog']"],
      arity: [3, 4],
    },
    (request) => {
      const positions = request.attributes();
      const text = request.keyPart(request.elementsOf(request.next())[0], STRING);
      const limit = request.hasMore ? request.converted(request.next(), UINT64) : request.x.constant(UINT64, 2n ** 32n);
      return gathered(
        request,
        positions,
        positions.map((position) => request.dictionary.matches?.(position, text, limit) ?? request.unsupported()),
      );
    },
  ),
  ...TYPED,
  ...JOIN_GETTERS,
];
