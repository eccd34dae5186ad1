/** Values to and from the text of an SQL server. Arrays are written as PostgreSQL has them. */
import type { QueryContext } from '../../../functions/definition.ts';
import { bytesOf } from '../../../runtime/bytes.ts';
import { fail } from '../../../runtime/errors.ts';
import { plainWriter } from '../../../runtime/text/write.ts';
import { DATETIME, type DataType, dateTime64Type, isText, withoutNull } from '../../../runtime/types/data-type.ts';
import { fullType } from '../../../runtime/types/rebuild.ts';
import { defaultValue, type Value } from '../../../runtime/types/value.ts';
import { textReader } from '../cells.ts';
import type { Spelling } from './dialect.ts';

/** The type and the zone in which a column's text is meant. */
function meaningOf(declared: DataType, spelling: Spelling, context: QueryContext): readonly [DataType, QueryContext] {
  const type = withoutNull(fullType(declared));
  if (spelling !== 'instant') return [type, context];
  return [
    type.kind === 'DateTime' ? DATETIME : type.kind === 'DateTime64' ? dateTime64Type(type.scale) : type,
    { ...context, timeZone: 'UTC' },
  ];
}

type Nested = string | null | Nested[];

function parseArray(text: string): Nested {
  const open: Nested[][] = [[]];
  for (const [token, quoted] of text.replace(/^(\[.*?\])+=/, '').matchAll(/[{}]|"((?:[^"\\]+|\\.)*)"|[^{},"]+/gs)) {
    if (token === '{') open.push([]);
    else {
      const item = token === '}' ? open.pop() : token === 'NULL' ? null : (quoted?.replace(/\\(.)/gs, '$1') ?? token);
      open.at(-1)?.push(item ?? null);
    }
  }
  return open[0]?.[0] ?? null;
}

function scalarReader(declared: DataType, spelling: Spelling, outer: QueryContext): (text: string) => Value {
  const [type, context] = meaningOf(declared, spelling, outer);
  const read = textReader({ type }, context);
  if (isText(type)) return read;
  if (spelling === 'bool') return (text) => read(text === 't' ? '1' : '0');
  if (spelling === 'bits') return (text) => read(String(BigInt(`0x0${Buffer.from(bytesOf(text)).toString('hex')}`)));
  if (!type.kind.startsWith('Date')) return read;
  const surplus = type.kind === 'DateTime64' ? /\+00$/ : /(\.\d+)?(\+00)?$/;
  return (text) => (text.startsWith('0000-00-00') ? defaultValue(type) : read(text.replace(surplus, '')));
}

function nestedReader(type: DataType, spelling: Spelling, context: QueryContext): (item: Nested) => Value {
  const wrong = () => fail('TYPE_MISMATCH', `An array has other dimensions than ${type.name}`);
  const readElement = type.kind === 'Array' ? nestedReader(type.element, spelling, context) : undefined;
  const read = readElement ? undefined : scalarReader(type, spelling, context);
  return (item) => {
    if (item === null) return defaultValue(type);
    return typeof item === 'string' ? (read ?? wrong)(item) : item.map(readElement ?? wrong);
  };
}

export function valueParser(type: DataType, spelling: Spelling, context: QueryContext): (text: string) => Value {
  if (type.kind !== 'Array') return scalarReader(type, spelling, context);
  const [readNested, readOwn] = [nestedReader(type, spelling, context), textReader({ type }, context)];
  return (text) => (/^(\[.*\]=)?\{/.test(text) ? readNested(parseArray(text)) : readOwn(text));
}

/** Gives a byte string, for a value that is not NULL. */
export function valuePrinter(
  declared: DataType,
  spelling: Spelling,
  outer: QueryContext,
  hasArrays: boolean,
): (value: Value) => string {
  const [type, context] = meaningOf(declared, spelling, outer);
  if (type.kind === 'Array' && hasArrays) {
    const print = valuePrinter(type.element, spelling, outer, true);
    const element = (value: Value) =>
      value === null
        ? 'NULL'
        : type.element.kind === 'Array'
          ? print(value)
          : `"${print(value).replace(/["\\]/g, '\\$&')}"`;
    return (value) => `{${(value as readonly Value[]).map(element).join()}}`;
  }
  return type.name === 'Bool' ? String : plainWriter(type, context.timeZone);
}
