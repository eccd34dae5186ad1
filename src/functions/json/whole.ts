/** Functions of whole documents. */
import { fail } from '../../runtime/errors.ts';
import { Scratch } from '../../runtime/kernels/scratch.ts';
import { nullable, STRING, UINT64 } from '../../runtime/types/data-type.ts';
import { constantInteger, expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { ARRAY, JsonDocument, OBJECT } from './document.ts';
import { jsonWriter, nodeText, quoted } from './text.ts';

/** A document, and a function that fills it from a byte string and gives its root. */
export function parser(): { document: JsonDocument; parse(json: string): number } {
  const [document, scratch] = [new JsonDocument(), new Scratch()];
  return { document, parse: (json) => document.parse(scratch.hold(json), 0, json.length) };
}

/** An object's members: other objects, or the text of any other value. */
type Members = Map<string, Members | string>;

function mergeInto(members: Members, document: JsonDocument, node: number): Members {
  for (const child of document.children(node)) {
    const key = document.string(document.keyOf(child));
    const known = members.get(key);
    const isObject = document.kindOf(child) === OBJECT;
    members.set(
      key,
      isObject ? mergeInto(known instanceof Map ? known : new Map(), document, child) : nodeText(document, child),
    );
  }
  return members;
}

function membersText(members: Members | string): string {
  if (typeof members === 'string') return members;
  return `{${[...members].map(([key, value]) => `${quoted(key)}:${membersText(value)}`)}}`;
}

const WIDEST_INDENT = 32;
const REWRITES_NUMBERS = 'A fraction of zero is dropped from a number, as in `1.0`.';

export const DOCUMENT_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'JSONArrayLength',
    aliases: ['JSON_ARRAY_LENGTH'],
    description: 'How many elements a JSON array has. NULL for any other text.',
    example: ["SELECT JSONArrayLength('[1, [2, 3]]')", '2'],
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      const { document, parse } = parser();
      return {
        type: nullable(UINT64),
        run(json: string) {
          const root = parse(json);
          return document.kindOf(root) === ARRAY ? BigInt(document.children(root).length) : null;
        },
      };
    },
  },
  {
    name: 'JSONMergePatch',
    aliases: ['jsonMergePatch'],
    description: "Merges JSON objects, at every depth. A later one's value replaces an earlier one's.",
    differs: REWRITES_NUMBERS,
    example: [`SELECT JSONMergePatch('{"size": {"w": 8}}', '{"size": {"h": 6}}')`, '{"size":{"w":8,"h":6}}'],
    arity: [1, Infinity],
    bind(args, context) {
      for (const i of args.keys()) expectKind(context, args, i, 'String');
      const { document, parse } = parser();
      const merge = (members: Members, json: string) => {
        const root = parse(json);
        if (document.kindOf(root) !== OBJECT)
          fail('BAD_ARGUMENTS', `Each argument of ${context.name} must be a JSON object`);
        return mergeInto(members, document, root);
      };
      return { type: STRING, canThrow: true, run: (...texts: string[]) => membersText(texts.reduce(merge, new Map())) };
    },
  },
  {
    name: 'prettyPrintJSON',
    description: 'Lays JSON out over lines, with four spaces or the given number for each level.',
    differs: REWRITES_NUMBERS,
    example: ["SELECT prettyPrintJSON('[1,2]', 1)", '[\\n 1,\\n 2\\n]'],
    arity: [1, 2],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      const spaces = args.length > 1 ? constantInteger(context, args, 1) : 4;
      if (spaces < 0 || spaces > WIDEST_INDENT) fail('BAD_ARGUMENTS', `The indent must be from 0 to ${WIDEST_INDENT}`);
      const { document, parse } = parser();
      return {
        type: STRING,
        canThrow: true,
        run(json: string) {
          const root = parse(json);
          if (root < 0) fail('BAD_ARGUMENTS', `The argument of ${context.name} is not JSON`);
          return nodeText(document, root, ' '.repeat(spaces));
        },
      };
    },
  },
  {
    name: 'toJSONString',
    description: 'Any value as JSON.',
    differs: 'The settings of the JSON formats do not apply.',
    example: ["SELECT toJSONString(map('wheels', [3, NULL]))", '{"wheels":[3,null]}'],
    arity: [1, 1],
    bind: ([{ type }], { timeZone }) => ({ type: STRING, run: jsonWriter(type, timeZone) }),
  },
];
