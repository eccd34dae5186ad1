/** The functions that look for `"name":` anywhere in a text, and read what follows without parsing the rest. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { type DataType, FLOAT64, INT64, STRING, UINT8, UINT64 } from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { constantText, expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';

/** Reads from a position of the text. */
type Reading = (text: string, at: number) => Value | undefined;

function matching(pattern: RegExp, read: (text: string) => Value): Reading {
  return (text, at) => {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    return found ? read(found[1]) : undefined;
  };
}

/** Where the string that opens at a position ends, or -1. */
function endOfString(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '"') return at + 1;
    if (text[at] === '\\') at++;
  }
  return -1;
}

const ESCAPE = /(?:\\u[\da-f]{4})+|\\./gis;
const ESCAPED = new Map(Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }));

const readString: Reading = (text, at) => {
  const end = text[at] === '"' ? endOfString(text, at) : -1;
  let isSound = end >= 0;
  const contents = text.slice(at + 1, Math.max(end - 1, 0)).replace(ESCAPE, (found) => {
    if (found[1] !== 'u') return ESCAPED.get(found[1]) ?? found.slice(1);
    const decoded: string = found.length > 2 ? JSON.parse(`"${found.toLowerCase()}"`) : '\ud800';
    isSound &&= !/\p{Surrogate}/u.test(decoded);
    return encodeUtf8(decoded);
  });
  return isSound ? contents : undefined;
};

const readRaw: Reading = (text, start) => {
  const closers: string[] = [];
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === '"') at = endOfString(text, at) - 1;
    else if (character === '[' || character === '{') closers.push(character === '[' ? ']' : '}');
    else if (character === closers.at(-1)) closers.pop();
    else if (closers.length === 0 && (character === ',' || character === '}')) return text.slice(start, at);
    if (at < 0) break;
  }
  return undefined;
};

function simple(
  suffix: string,
  description: string,
  type: DataType,
  read: Reading,
  key: string,
  output: string,
): ScalarFunction {
  return {
    name: `simpleJSON${suffix}`,
    aliases: [`visitParam${suffix}`],
    description,
    example: [`SELECT simpleJSON${suffix}('{"mill":"Upper","open":true,"size":{"w":8.5}}', '${key}')`, output],
    arity: [2, 2],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      const needle = `"${constantText(context, args, 1)}":`;
      return {
        type,
        run(text: string) {
          const found = text.indexOf(needle);
          return (found < 0 ? undefined : read(text, found + needle.length)) ?? defaultValue(type);
        },
      };
    },
  };
}

const first = (what: string) => `${what} after the first \`"name":\` in a text, at any depth.`;

export const SIMPLE_FUNCTIONS: readonly ScalarFunction[] = [
  simple('Has', 'Whether a text has `"name":`, at any depth.', UINT8, () => 1, 'w', '1'),
  simple(
    'ExtractUInt',
    first('The UInt64'),
    UINT64,
    matching(/"?\+?(\d{1,400})/y, (text) => BigInt.asUintN(64, BigInt(text))),
    'w',
    '8',
  ),
  simple(
    'ExtractInt',
    first('The Int64'),
    INT64,
    matching(/"?([+-]?\d{1,400})/y, (text) => BigInt.asIntN(64, BigInt(text))),
    'w',
    '8',
  ),
  simple(
    'ExtractFloat',
    first('The Float64'),
    FLOAT64,
    matching(/"?([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)/iy, Number),
    'w',
    '8.5',
  ),
  simple(
    'ExtractBool',
    first('Whether `true` comes'),
    UINT8,
    (text, at) => Number(text.startsWith('true', at)),
    'open',
    '1',
  ),
  simple('ExtractString', first('The string'), STRING, readString, 'mill', 'Upper'),
  simple('ExtractRaw', first('The text of the value'), STRING, readRaw, 'size', '{"w":8.5}'),
];
