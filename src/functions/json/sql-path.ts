/** The SQL/JSON functions, whose path is a text such as `$.wheels[0 to 2].size`. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import * as types from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectConstant, expectKind, illegalArgument } from '../arguments.ts';
import type { BindContext, Documented, ScalarFunction } from '../definition.ts';
import { ARRAY, type JsonDocument, OBJECT, STRING } from './document.ts';
import { nodeText } from './text.ts';
import { parser } from './whole.ts';

/** A key, or ranges of positions from 0, each without its end. */
type Selector = string | readonly (readonly [from: number, to: number])[];

const SELECTOR =
  /\s*(?:\.\s*(?:([\w\x80-\xff]+)|"([^"]*)")|\[\s*(?:"([^"]*)"|'([^']*)'|([A-Za-z_]\w*)|([^\]"']+))\s*\])/y;

function parsePath(text: string): Selector[] {
  const refuse = () => fail('BAD_ARGUMENTS', `Cannot read the JSON path ${decodeUtf8(text)}`);
  const rangeOf = (part: string) => {
    const [, from, to = Number(from) + 1] = /^(\d+)(?:\s+to\s+(\d+))?$/i.exec(part.trim()) ?? refuse();
    return Number(from) < Number(to) ? ([Number(from), Number(to)] as const) : refuse();
  };
  const path = text.trim();
  if (!path.startsWith('$')) refuse();
  const selectors: Selector[] = [];
  for (SELECTOR.lastIndex = 1; SELECTOR.lastIndex < path.length; ) {
    const [, ...groups] = SELECTOR.exec(path) ?? refuse();
    const key = groups.slice(0, 5).find((group) => group !== undefined);
    selectors.push(key ?? (groups[5].trim() === '*' ? [[0, Infinity]] : groups[5].split(',').map(rangeOf)));
  }
  return selectors;
}

function select(document: JsonDocument, node: number, selector: Selector): number[] {
  const isKey = typeof selector === 'string';
  const children = document.kindOf(node) === (isKey ? OBJECT : ARRAY) ? document.children(node) : [];
  if (isKey) return children.filter((child) => document.string(document.keyOf(child)) === selector).slice(0, 1);
  return selector.flatMap(([from, to]) => children.slice(from, to));
}

type Answering = (context: BindContext) => {
  readonly type: types.DataType;
  answer(document: JsonDocument, nodes: readonly number[]): Value;
};

function bySqlPath(about: Omit<Documented, 'arity'>, answering: Answering): ScalarFunction {
  return {
    ...about,
    arity: [2, 2],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      const { type, answer } = answering(context);
      const { document, parse } = parser();

      // Paths in tuples and arrays give answers in the same shape.
      function resultType(paths: types.DataType): types.DataType {
        if (paths.kind === 'Array') return types.arrayType(resultType(paths.element));
        if (paths.kind === 'Tuple') return types.tupleType(paths.elements.map(resultType), paths.names);
        return paths.kind === 'String'
          ? type
          : illegalArgument(context, args, 1, 'a path, or a tuple or array of them');
      }
      function readerOf(paths: Value): (root: number) => Value {
        if (typeof paths !== 'string') {
          const readers = (paths as readonly Value[]).map(readerOf);
          return (root) => readers.map((read) => read(root));
        }
        const selectors = parsePath(paths);
        return (root) => {
          let nodes = root >= 0 ? [root] : [];
          for (const selector of selectors) nodes = nodes.flatMap((node) => select(document, node, selector));
          return answer(document, nodes);
        };
      }

      const [result, read] = [resultType(args[1].type), readerOf(expectConstant(context, args, 1))];
      return { type: result, run: (json: string) => read(parse(json)) };
    },
  };
}

export const SQL_PATH_FUNCTIONS: readonly ScalarFunction[] = [
  bySqlPath(
    {
      name: 'JSON_EXISTS',
      description: 'Whether a path such as `$.a[0]` leads to a value.',
      example: [`SELECT JSON_EXISTS('{"wheels": [3]}', '$.wheels[1]')`, '0'],
    },
    () => ({ type: types.UINT8, answer: (_, nodes) => Number(nodes.length > 0) }),
  ),
  bySqlPath(
    {
      name: 'JSON_QUERY',
      description: 'A JSON array of all the values that a path selects, or an empty string.',
      example: [`SELECT JSON_QUERY('[{"w": 8}, {"w": 5}]', '$[*].w')`, '[8, 5]'],
    },
    () => ({
      type: types.STRING,
      answer: (document, nodes) =>
        nodes.length > 0 ? `[${nodes.map((node) => nodeText(document, node)).join(', ')}]` : '',
    }),
  ),
  bySqlPath(
    {
      name: 'JSON_VALUE',
      description: 'The first scalar that a path selects, as a string.',
      example: [`SELECT JSON_VALUE('{"mill": {"name": "Upper"}}', '$.mill.name')`, 'Upper'],
    },
    ({ settings }) => ({
      type: settings.function_json_value_return_type_allow_nullable ? types.nullable(types.STRING) : types.STRING,
      answer(document, nodes) {
        const isScalar = (node: number) => document.kindOf(node) !== ARRAY && document.kindOf(node) !== OBJECT;
        const node = settings.function_json_value_return_type_allow_complex ? nodes[0] : nodes.find(isScalar);
        if (node === undefined) return settings.function_json_value_return_type_allow_nullable ? null : '';
        return document.kindOf(node) === STRING ? document.string(node) : nodeText(document, node);
      },
    }),
  ),
];
