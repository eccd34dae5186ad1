import { join, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asBytes, bytesOperand, scratch } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { plainWriter, type Writer } from '../../runtime/text/write.ts';
import { type DataType, isText, STRING, tupleType, withoutNull } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind, expectText } from '../arguments.ts';
import { commonType, conversionTo } from '../common-type.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { constantString, refuseFixedString } from './arguments.ts';

type List = readonly Value[];

export function emitJoined(g: Emitter, parts: readonly Operand[]): Operand | undefined {
  if (parts.length === 0 || !parts.every(({ type }) => isText(type))) return undefined;
  const stretches = parts.map((part) => asBytes(g, part));
  const sizes = stretches.map(({ start, end }) => g.const('size', js`${end} - ${start}`));
  const total = g.const('size', join(sizes, js` + `));
  const into = g.const('joined', js`${scratch(g)}.reserve(${total})`);
  let at = js`0`;
  for (const [i, { bytes, start, end }] of stretches.entries()) {
    if (i > 0) at = g.const('at', js`${at} + ${sizes[i - 1]}`);
    g.line(js`${g.kernel('copyBytes')}(${bytes}, ${start}, ${end}, ${into}, ${at});`);
  }
  return bytesOperand(g, STRING, into, js`0`, total);
}

/** Integers are cast to text first, so that the other parts stay bytes in generated code. */
export function integersAsText(args: readonly Argument[]): StrictBinding['convert'] {
  const convert = args.map(({ type }) => (type.kind === 'Int' ? STRING : undefined));
  return convert.some(Boolean) ? convert : undefined;
}

function joiner(
  args: readonly Argument[],
  separator: string,
  { timeZone }: BindContext,
): (...values: Value[]) => string {
  const writers = args.map(({ type }) => plainWriter(type, timeZone));
  return (...values) => values.map((value, i) => writers[i](value)).join(separator);
}

/** As toString writes a value: a FixedString loses its padding. */
function unpaddedWriter(type: DataType, { timeZone }: BindContext): Writer {
  if (type.kind !== 'FixedString') return plainWriter(type, timeZone);
  return (value) => {
    const text = value as string;
    let end = text.length;
    while (text[end - 1] === '\0') end--;
    return text.slice(0, end);
  };
}

export function bindJoinedText(args: readonly Argument[], context: BindContext): StrictBinding {
  return { type: STRING, convert: integersAsText(args), run: joiner(args, '', context), emit: emitJoined };
}

function bindContainers(args: readonly Argument[]): StrictBinding {
  const run = (...lists: List[]) => ([] as Value[]).concat(...lists);
  const elements = args.flatMap(({ type }) => (type.kind === 'Tuple' ? type.elements : []));
  if (args[0].type.kind === 'Tuple') return { type: tupleType(elements), run };
  const type = commonType(args);
  const convert = args.map((arg) => conversionTo(type, arg));
  return { type, run, convert: convert.some(Boolean) ? convert : undefined };
}

const concat: ScalarFunction = {
  name: 'concat',
  anyCase: true,
  description: 'Joins the text of any values; or joins arrays, maps or tuples into one. The operator `||`.',
  example: ["SELECT concat('row ', 7), concat([1], [2, 3])", 'row 7\t[1,2,3]'],
  arity: [0, Infinity],
  bind(args, context) {
    if (args.length === 1) return { type: STRING, run: unpaddedWriter(args[0].type, context) };
    const kind = args[0]?.type.kind;
    const isContainer = kind === 'Array' || kind === 'Map' || kind === 'Tuple';
    if (isContainer && args.every(({ type }) => type.kind === kind)) return bindContainers(args);
    return bindJoinedText(args, context);
  },
};

export const concatWithSeparator: ScalarFunction = {
  name: 'concatWithSeparator',
  aliases: ['concat_ws'],
  description: 'Joins the text of any values, with the first argument between them.',
  example: ["SELECT concatWithSeparator('-', 'a', 1, 'b')", 'a-1-b'],
  arity: [1, Infinity],
  bind(args, context) {
    expectText(context, args, 0);
    refuseFixedString(context, args[0]);
    const joinValues = joiner(args.slice(1), constantString(context, args, 0), context);
    return {
      type: STRING,
      convert: integersAsText(args),
      run: (_: string, ...values: Value[]) => joinValues(...values),
      emit: (g, [separator, ...parts]) => emitJoined(g, parts.flatMap((part) => [separator, part]).slice(1)),
    };
  },
};

const arrayStringConcat: ScalarFunction = {
  name: 'arrayStringConcat',
  aliases: ['array_to_string'],
  description: "Joins the text of an array's elements, with an optional separator. NULLs are left out.",
  example: ["SELECT arrayStringConcat([1, NULL, 2], '+')", '1+2'],
  arity: [1, 2],
  bind(args, context) {
    const write = unpaddedWriter(withoutNull(expectKind(context, args, 0, 'Array').element), context);
    const separator = args.length > 1 ? constantString(context, args, 1) : '';
    const textsOf = (elements: List) => elements.filter((element) => element !== null).map((element) => write(element));
    return { type: STRING, run: (elements: List) => textsOf(elements).join(separator) };
  },
};

export const CONCAT_FUNCTIONS = [concat, concatWithSeparator, arrayStringConcat];
