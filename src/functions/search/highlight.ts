import { fail } from '../../runtime/errors.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { expectConstant, expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { constantString } from '../strings/arguments.ts';
import { lowerAscii } from '../strings/letter-case.ts';
import { checkStringSize } from '../strings/text-routine.ts';
import { expectStrings } from './arguments.ts';

const MAX_NEEDLES = 255;

type Span = [start: number, end: number];

function occurrences(text: string, needles: readonly string[], limit: number): Span[] {
  const spans: Span[] = [];
  for (const needle of needles) {
    for (let at = text.indexOf(needle); at >= 0; at = text.indexOf(needle, at + 1)) {
      if (spans.push([at, at + needle.length]) > limit)
        fail('LIMIT_EXCEEDED', `A row has more than ${limit} matches to highlight: see highlight_max_matches_per_row`);
    }
  }
  return spans;
}

/** Joins the spans that overlap or touch. */
function merged(spans: readonly Span[]): Span[] {
  const result: Span[] = [];
  for (const [start, end] of spans.toSorted((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else result.push([start, end]);
  }
  return result;
}

function tagged(text: string, spans: readonly Span[], opening: string, closing: string): string {
  checkStringSize(text.length + spans.length * (opening.length + closing.length));
  let result = '';
  let done = 0;
  for (const [start, end] of spans) {
    result += text.slice(done, start) + opening + text.slice(start, end) + closing;
    done = end;
  }
  return result + text.slice(done);
}

export const highlight: ScalarFunction = {
  name: 'highlight',
  description: 'A text with `<em>` and `</em>`, or two given tags, around any of some needles, ignoring ASCII case.',
  example: ["SELECT highlight('Mill and race', ['mill', 'ace'], '[', ']')", '[Mill] and r[ace]'],
  arity: [2, 4],
  bind(args, context) {
    if (args.length === 3) fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', 'Function highlight takes both tags or neither');
    expectText(context, args, 0);
    expectStrings(context, args, 1);
    const given = expectConstant(context, args, 1) as string[];
    if (given.length > MAX_NEEDLES)
      fail('TOO_MANY_ARGUMENTS_FOR_FUNCTION', `Function highlight takes at most ${MAX_NEEDLES} needles`);
    const needles = given.filter((needle) => needle !== '').map(lowerAscii);
    const [opening, closing] =
      args.length > 2 ? [2, 3].map((i) => constantString(context, args, i)) : ['<em>', '</em>'];
    const limit = context.settings.highlight_max_matches_per_row;
    return {
      type: STRING,
      canThrow: true,
      // The cast drops a FixedString's padding.
      convert: [STRING],
      run: (text: string) => tagged(text, merged(occurrences(lowerAscii(text), needles, limit)), opening, closing),
    };
  },
};
