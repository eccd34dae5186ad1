/** `format`, and the other names under which strings are joined. */
import { constantOperand } from '../../fragments/forms.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { plainWriter } from '../../runtime/text/write.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { ScalarFunction } from '../definition.ts';
import { constantString } from './arguments.ts';
import { bindJoinedText, concatWithSeparator, emitJoined, integersAsText } from './concat.ts';

/** Bytes to copy, and the positions among the values of those to insert. */
function readPattern(pattern: string, valueCount: number): (string | number)[] {
  const refuse = (reason: string) => fail('BAD_ARGUMENTS', `The pattern '${decodeUtf8(pattern)}' ${reason}`);
  let unnumbered = 0;
  let isNumbered = false;
  return [...pattern.matchAll(/\{\{|\}\}|\{(\d*)\}|[^{}]+|./g)].map(([piece, number]) => {
    if (piece === '{' || piece === '}') refuse(`has a ${piece} that is neither doubled nor part of {} or {number}`);
    if (number === undefined) return piece === '{{' || piece === '}}' ? piece[0] : piece;
    const position = number === '' ? unnumbered++ : Number(number);
    isNumbered ||= number !== '';
    if (isNumbered && unnumbered > 0) refuse('has places both with and without numbers');
    return position < valueCount ? position : refuse(`needs more values than the ${valueCount} given`);
  });
}

const format: ScalarFunction = {
  name: 'format',
  description: 'A pattern with values in place of each `{}`, or of `{0}`, `{1}` and so on. `{{` and `}}` are braces.',
  differs: 'It takes a doubled brace straight after a place, as in `{{{}}}`, which ClickHouse refuses.',
  example: ["SELECT format('{} has {} wheels', 'mill', 2)", 'mill has 2 wheels'],
  arity: [2, Infinity],
  bind(args, context) {
    const pieces = readPattern(constantString(context, args, 0), args.length - 1);
    const writers = args.slice(1).map(({ type }) => plainWriter(type, context.timeZone));
    return {
      type: STRING,
      convert: integersAsText(args),
      run: (_: string, ...values: Value[]) =>
        pieces.map((piece) => (typeof piece === 'string' ? piece : writers[piece](values[piece]))).join(''),
      emit(g, [, ...values]) {
        const parts = pieces.map((piece) =>
          typeof piece === 'string' ? constantOperand(g, STRING, piece) : values[piece],
        );
        return emitJoined(g, parts);
      },
    };
  },
};

const concatAssumeInjective: ScalarFunction = {
  name: 'concatAssumeInjective',
  description: 'Joins the text of any values. The promise that different values give different results is not used.',
  example: ["SELECT concatAssumeInjective('row ', 7)", 'row 7'],
  arity: [0, Infinity],
  bind(args, context) {
    if (args.length === 1) fail('TOO_FEW_ARGUMENTS_FOR_FUNCTION', `Function ${context.name} cannot take one argument`);
    return bindJoinedText(args, context);
  },
};

function withSeparator(name: string, differs?: string): ScalarFunction {
  const { arity, bind } = concatWithSeparator;
  const example = [`SELECT ${name}('-', 'a', 1, 'b')`, 'a-1-b'] as const;
  return { name, description: 'The same as `concatWithSeparator`.', differs, example, arity, bind };
}

const FORMER_NAME = 'ClickHouse no longer has this name.';

export const JOINING_FUNCTIONS = [
  format,
  concatAssumeInjective,
  withSeparator('concatWithSeparatorAssumeInjective'),
  withSeparator('concatWs', FORMER_NAME),
  withSeparator('concatWsAssumeInjective', FORMER_NAME),
];
