/** The functions that take a JSON text and then a path of keys and positions. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { Scratch } from '../../runtime/kernels/scratch.ts';
import * as types from '../../runtime/types/data-type.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { constantText, expectKind } from '../arguments.ts';
import type { Argument, BindContext, Documented, ScalarFunction, StrictBinding } from '../definition.ts';
import { type Routine, type RoutineUse, routineBinding } from '../routine.ts';
import { ARRAY, BOOL, DOUBLE, INT64, type JsonDocument, NULL, OBJECT, STRING, UINT64 } from './document.ts';
import { Locator, pathOf } from './locator.ts';
import { Describing, floatOf, IntegerExtraction, StringExtraction } from './scalars.ts';
import { nodeText } from './text.ts';
import { membersOf, nodeReader } from './values.ts';

/** What a function makes of the node that its path leads to. */
type Taking = { readonly type: types.DataType } & (
  | { routine(locator: Locator): Routine; readonly range?: RoutineUse['range'] }
  | { read(document: JsonDocument, node: number, parent: number): Value | undefined }
);

function bindPath(args: readonly Argument[], context: BindContext, taking: Taking): StrictBinding {
  expectKind(context, args, 0, 'String');
  const steps = args.slice(1).map((arg, i) => expectKind(context, args, i + 1, 'String', 'Int') && arg.constant);
  const isConstant = !steps.includes(undefined);
  const path = pathOf(steps.map((step) => step ?? 0));
  const newLocator = () => new Locator(path, context.name.endsWith('CaseInsensitive'));
  const binding =
    'routine' in taking
      ? routineBinding(taking.type, args, {
          create: () => taking.routine(newLocator()),
          takes: [0],
          range: taking.range,
        })
      : readingBinding(taking, newLocator());
  if (isConstant) return binding;
  return {
    type: taking.type,
    run(json: never, ...given: Value[]) {
      path.splice(0, path.length, ...pathOf(given.slice(0, steps.length)));
      return binding.run(json);
    },
  };
}

function readingBinding({ type, read }: Extract<Taking, { read: unknown }>, locator: Locator): StrictBinding {
  const scratch = new Scratch();
  return {
    type,
    run(json: string) {
      const node = locator.find(scratch.hold(json), 0, json.length);
      return (node < 0 ? undefined : read(locator.document, node, locator.parent)) ?? defaultValue(type);
    },
  };
}

const described = (type: types.DataType, describe: (document: JsonDocument, node: number) => number): Taking => ({
  type,
  routine: (locator) => new Describing(locator, describe),
});

const SAMPLE = `'{"mill": "Upper", "open": true, "wheels": [3, 4.5], "size": {"w": 8, "h": 6}}'`;

type About = readonly [name: string, description: string, path: string, output: string];

function documented([name, description, path, output]: About): Omit<Documented, 'arity'> {
  return { name, description, example: [`SELECT ${name}(${SAMPLE}, ${path})`, output] };
}

function byPath(about: About, taking: Taking): ScalarFunction {
  return {
    ...documented(about),
    arity: [1, Infinity],
    exactType: true,
    bind: (args, context) => bindPath(args, context, taking),
  };
}

/** The last argument names a type. */
function byPathAndType(about: About, takingFor: (type: types.DataType, timeZone: string) => Taking): ScalarFunction {
  return {
    ...documented(about),
    arity: [2, Infinity],
    exactType: true,
    bind(args, context) {
      const type = parseDataType(decodeUtf8(constantText(context, args, args.length - 1)));
      return bindPath(args.slice(0, -1), context, takingFor(type, context.timeZone));
    },
  };
}

function inAnyCase(definition: ScalarFunction): ScalarFunction {
  const name = `${definition.name}CaseInsensitive`;
  const [query, output] = definition.example;
  return {
    ...definition,
    name,
    description: `Like ${definition.name}, but the path's keys match whatever the case of their ASCII letters.`,
    example: [query.replace(definition.name, name).replace(/', '(\w+)'/, (key) => key.toUpperCase()), output],
  };
}

const integer = (type: types.IntType): Taking => ({ type, routine: (locator) => new IntegerExtraction(locator, type) });
const TEXT: Taking = { type: types.STRING, routine: (locator) => new StringExtraction(locator) };
const pairsOf = (type: types.DataType) => types.arrayType(types.tupleType([types.STRING, type]));

function isTrue(document: JsonDocument, node: number): number {
  const kind = document.kindOf(node);
  return Number(
    kind === BOOL ? document.isTrue(node) : (kind === INT64 || kind === UINT64) && document.number(node) !== 0,
  );
}

const EXTRACTIONS = [
  byPath(['JSONExtractInt', 'The value at a path as an Int64, or 0.', "'size', 'w'", '8'], integer(types.INT64)),
  byPath(['JSONExtractUInt', 'The value at a path as a UInt64, or 0.', "'wheels', 1", '3'], integer(types.UINT64)),
  byPath(
    ['JSONExtractFloat', 'The value at a path as a Float64, or 0.', "'wheels', -1", '4.5'],
    described(types.FLOAT64, floatOf),
  ),
  byPath(['JSONExtractBool', 'Whether the value at a path is true.', "'open'", '1'], described(types.UINT8, isTrue)),
  byPath(
    [
      'JSONExtractString',
      'The string at a path, or the JSON of another value. Empty if there is none.',
      "'mill'",
      'Upper',
    ],
    TEXT,
  ),
  byPath(['JSONExtractRaw', 'The JSON of the value at a path, without spaces.', "'size'", '{"w":8,"h":6}'], {
    type: types.STRING,
    read: (document, node) => nodeText(document, node),
  }),
  byPath(['JSONExtractArrayRaw', 'The JSON of each element of the array at a path.', "'wheels'", "['3','4.5']"], {
    type: types.arrayType(types.STRING),
    read: (document, node) =>
      document.kindOf(node) === ARRAY ? document.children(node).map((child) => nodeText(document, child)) : [],
  }),
  byPath(['JSONExtractKeys', 'The keys of the object at a path.', "'size'", "['w','h']"], {
    type: types.arrayType(types.STRING),
    read: (document, node) => membersOf(document, node, () => 0)?.map(([key]) => key),
  }),
  byPath(
    [
      'JSONExtractKeysAndValuesRaw',
      'Each key of the object at a path, with the JSON of its value.',
      "'size'",
      "[('w','8'),('h','6')]",
    ],
    {
      type: pairsOf(types.STRING),
      read: (document, node) => membersOf(document, node, (child) => nodeText(document, child)),
    },
  ),
  byPathAndType(
    [
      'JSONExtract',
      "The value at a path as the type that is named last, or that type's default.",
      "'size', 'Tuple(h Int8, w Int8)'",
      '(6,8)',
    ],
    (type, timeZone) => (type.name === 'String' ? TEXT : { type, read: nodeReader(type, timeZone) }),
  ),
  byPathAndType(
    [
      'JSONExtractKeysAndValues',
      'The members of the object at a path whose values fit the type that is named last.',
      "'size', 'Int8'",
      "[('w',8),('h',6)]",
    ],
    (type, timeZone) => {
      const read = nodeReader(type, timeZone);
      return {
        type: pairsOf(type),
        read: (document, node) => membersOf(document, node, (child) => read(document, child)),
      };
    },
  ),
];

const KINDS = {
  Null: NULL,
  String: STRING,
  Array: ARRAY,
  Bool: BOOL,
  Double: DOUBLE,
  Int64: INT64,
  UInt64: UINT64,
  Object: OBJECT,
};
const EXISTS = described(types.UINT8, (_, node) => Number(node >= 0));

export const EXTRACTING_FUNCTIONS: readonly ScalarFunction[] = [
  ...EXTRACTIONS,
  ...EXTRACTIONS.map(inAnyCase),
  byPath(
    [
      'JSONHas',
      'Whether a path leads to a value. A path is keys, and positions from 1 or, if negative, from the end.',
      "'wheels', 3",
      '0',
    ],
    EXISTS,
  ),
  {
    name: 'isValidJSON',
    description: 'Whether a string is JSON.',
    example: ["SELECT isValidJSON('[1, 2,]')", '0'],
    arity: [1, 1],
    bind: (args, context) => bindPath(args, context, EXISTS),
  },
  byPath(['JSONLength', 'How many elements or members the value at a path has.', "'size'", '2'], {
    ...described(types.UINT64, (document, node) => document.children(node).length),
    range: { min: 0, max: 2 ** 31 - 1 },
  }),
  byPath(
    ['JSONType', 'What kind of value a path leads to.', "'wheels', 2", 'Double'],
    described(types.enumType(8, Object.entries(KINDS)), (document, node) => document.kindOf(node)),
  ),
  byPath(['JSONKey', 'The key of the member that a path leads to.', '2', 'open'], {
    type: types.STRING,
    read: (document, node, parent) => (document.kindOf(parent) === OBJECT ? document.string(document.keyOf(node)) : ''),
  }),
];
