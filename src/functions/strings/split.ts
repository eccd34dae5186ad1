/** Cutting a string at its separators. */
import { js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { bytesOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { compileRegex } from '../../runtime/regex/engines.ts';
import { arrayType, STRING } from '../../runtime/types/data-type.ts';
import { constantInteger, expectKind } from '../arguments.ts';
import type { Argument, BindContext, Documented, ScalarFunction, StrictBinding } from '../definition.ts';
import { checkSingle, constantString } from './arguments.ts';
import { BYTES } from './characters.ts';
import { nonEmptyMatches } from './match.ts';
import { stretchOf } from './stretch.ts';

/** Hands over where each piece lies, for as long as `take` returns true. */
export type Splitter = (text: string, take: (start: number, end: number) => boolean) => void;

export interface PieceLimit {
  readonly most: number;
  /** Whether the last piece that is allowed runs to the end of the text. */
  readonly keepsRest: boolean;
}

export const PIECES = arrayType(STRING);

/** More pieces than any string has, and still a small integer. */
const NO_LIMIT = 2 ** 30 - 1;

/** From the optional argument at `index`. */
export function pieceLimit(context: BindContext, args: readonly Argument[], index: number): PieceLimit {
  const most = args.length > index ? constantInteger(context, args, index) : 0;
  const keepsRest = context.settings.splitby_max_substrings_includes_remaining_string;
  return { most: most > 0 ? Math.min(most, NO_LIMIT) : NO_LIMIT, keepsRest };
}

export function piecesOf(text: string, splitter: Splitter, { most, keepsRest }: PieceLimit): string[] {
  const pieces: string[] = [];
  splitter(text, (start, end) => {
    const isLast = pieces.length + 1 === most;
    pieces.push(text.slice(start, isLast && keepsRest ? text.length : end));
    return !isLast;
  });
  return pieces;
}

const intoBytes: Splitter = (text, take) => {
  for (let at = 0; at < text.length && take(at, at + 1); ) at++;
};

function byString(separator: string): Splitter {
  if (separator === '') return intoBytes;
  return (text, take) => {
    let start = 0;
    for (let found = text.indexOf(separator); found >= 0; found = text.indexOf(separator, start)) {
      if (!take(start, found)) return;
      start = found + separator.length;
    }
    take(start, text.length);
  };
}

function byRegex(pattern: string): Splitter {
  if (pattern === '') return intoBytes;
  const regex = compileRegex(pattern);
  return (text, take) => {
    let start = 0;
    for (const found of nonEmptyMatches(regex, text)) {
      if (!take(start, found.index)) return;
      start = found.index + found[0].length;
    }
    take(start, text.length);
  };
}

/** Notes only where the separators lie: piece i is the stretch between cuts i and i + 1. */
function emitSplit(g: Emitter, operand: Operand, separator: string, limit: PieceLimit): Operand | undefined {
  const text = separator === '' ? undefined : stretchOf(g, operand);
  if (!text) return undefined;
  const { bytes, start, end } = text;
  const [width, mostCuts] = [g.bind(separator.length), g.bind(limit.most - Number(limit.keepsRest))];
  const cuts = g.keep('cuts', () => js`[]`);
  const [count, at] = [g.let('count', js`0`), g.name('at')];
  g.line(js`${cuts}[0] = ${start} - ${width};`);
  if (separator.length === 1) {
    const byte = g.bind(separator.charCodeAt(0));
    g.block(js`for (let ${at} = ${start}; ${at} < ${end}; ${at}++)`, () => {
      g.line(js`if (${bytes}[${at}] !== ${byte}) continue;`);
      g.line(js`if (${count} === ${mostCuts}) break;`);
      g.line(js`${cuts}[++${count}] = ${at};`);
    });
  } else {
    const needle = g.keep('needle', (bind) => js`new ${g.kernel('Needle')}(${bind(separator)}, false)`);
    g.block(js`while (${count} < ${mostCuts})`, () => {
      g.line(js`const ${at} = ${needle}.find(${bytes}, ${cuts}[${count}] + ${width}, ${end});`);
      g.line(js`if (${at} < 0) break;`);
      g.line(js`${cuts}[++${count}] = ${at};`);
    });
  }
  g.line(js`if (${count} < ${g.bind(limit.most)}) ${cuts}[++${count}] = ${end};`);
  return {
    type: PIECES,
    form: 'list',
    start: js`0`,
    end: count,
    element: (i) => bytesOperand(g, STRING, bytes, js`${cuts}[${i}] + ${width}`, js`${cuts}[${i} + 1]`),
  };
}

function splitBinding(splitter: Splitter, limit: PieceLimit): StrictBinding {
  return { type: PIECES, run: (_: string, text: string) => piecesOf(text, splitter, limit) };
}

function bindByString(separator: string, limit: PieceLimit): StrictBinding {
  return { ...splitBinding(byString(separator), limit), emit: (g, [, text]) => emitSplit(g, text, separator, limit) };
}

function split(
  documented: Omit<Documented, 'arity'>,
  bindTo: (separator: string, limit: PieceLimit, context: BindContext) => StrictBinding,
): ScalarFunction {
  return {
    ...documented,
    arity: [2, 3],
    bind(args, context) {
      expectKind(context, args, 1, 'String');
      return bindTo(constantString(context, args, 0), pieceLimit(context, args, 2), context);
    },
  };
}

const splitByChar = split(
  {
    name: 'splitByChar',
    description: 'The pieces of a string between a separator of one byte; at most so many, if a third argument says.',
    example: ["SELECT splitByChar(',', 'a,b,,c')", "['a','b','','c']"],
  },
  (separator, limit, context) => {
    checkSingle(separator, BYTES, context);
    return bindByString(separator, limit);
  },
);

const splitByString = split(
  {
    name: 'splitByString',
    description: 'Like `splitByChar`, with a separator of any length. An empty one gives single bytes.',
    example: ["SELECT splitByString(', ', 'a, b, c', 2)", "['a','b']"],
  },
  bindByString,
);

const splitByRegexp = split(
  {
    name: 'splitByRegexp',
    description: 'Like `splitByString`, where the separators are the matches of a regular expression.',
    example: ["SELECT splitByRegexp('[0-9]+', 'a1b22c')", "['a','b','c']"],
  },
  (pattern, limit) => splitBinding(byRegex(pattern), limit),
);

export const SPLIT_FUNCTIONS = [splitByChar, splitByString, splitByRegexp];
