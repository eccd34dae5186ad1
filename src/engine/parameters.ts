import { inspect } from 'node:util';
import type { TypedValue } from '../compiler/analyzer/environment.ts';
import type { QueryContext } from '../functions/definition.ts';
import { encodeUtf8 } from '../runtime/bytes.ts';
import { fail } from '../runtime/errors.ts';
import { type Acceptor, acceptWide } from '../runtime/javascript/acceptors.ts';
import { acceptorOf } from '../runtime/javascript/convert.ts';
import { suggestion } from '../runtime/suggest.ts';
import { plainReader, quotedReader } from '../runtime/text/read.ts';
import { plainWriter } from '../runtime/text/write.ts';
import { type DataType, isText, STRING, withoutNull } from '../runtime/types/data-type.ts';
import { integerLimits, integerShape, integerWrapper } from '../runtime/types/integers.ts';
import type { Value } from '../runtime/types/value.ts';

/** A parameter in ClickHouse's escaped form, as a request gives it. */
export class EscapedText {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** Reads ClickHouse's escaped form, in which the command line and SET give parameters. */
function readEscaped(text: string, type: DataType, timeZone: string): Value | undefined {
  if (type.kind === 'Nullable' && text === '\\N') return null;
  const bytes = encodeUtf8(text);
  if (!isText(withoutNull(type))) return plainReader(type, timeZone)(bytes);
  const unescaped = quotedReader(
    STRING,
    timeZone,
  )(`'${bytes.replace(/\\.|'/gs, (match) => (match === "'" ? "\\'" : match))}'`);
  return typeof unescaped === 'string' ? plainReader(withoutNull(type), timeZone)(unescaped) : undefined;
}

/** A parameter takes more than data does: a string is read as the type's text, and a number as what the type stores. */
function lenient(timeZone: string): (strict: Acceptor, type: DataType) => Acceptor {
  return (strict, type) => (given) => {
    const value = strict(given);
    if (value !== undefined || type.kind === 'Nullable') return value;
    const isNumber = typeof given === 'number' || typeof given === 'bigint';
    if (type.kind === 'Enum' && isNumber) return strict(Number(given));
    const shape = integerShape(type);
    const asText = isNumber
      ? type.kind === 'Decimal' || type.kind === 'DateTime64'
      : typeof given === 'string' && !(type.kind === 'Int' && /^[+-]?\d+$/.test(given));
    if (asText) return plainReader(type, timeZone)(encodeUtf8(String(given)));
    const whole =
      shape && (isNumber || typeof given === 'string') ? acceptWide(...integerLimits(shape))(given) : undefined;
    return whole === undefined ? undefined : integerWrapper(type)(whole as bigint);
  };
}

/** The value of `{name:Type}`, from those given with the statement or else those set in the session. */
export function parameterValue(
  name: string,
  type: DataType,
  given: ReadonlyMap<string, unknown>,
  set: ReadonlyMap<string, string>,
  { timeZone }: QueryContext,
): Value {
  const source = given.get(name);
  const text = source instanceof EscapedText ? source.text : source === undefined ? set.get(name) : undefined;
  if (source === undefined && text === undefined) {
    fail(
      'UNKNOWN_QUERY_PARAMETER',
      `Parameter ${name} has no value${suggestion(name, [...given.keys(), ...set.keys()])}`,
    );
  }
  const value =
    text === undefined ? acceptorOf(type, timeZone, lenient(timeZone))(source) : readEscaped(text, type, timeZone);
  if (value !== undefined) return value;
  const shown = inspect(text ?? source, { breakLength: Infinity, maxStringLength: 80, maxArrayLength: 10 });
  return fail('BAD_QUERY_PARAMETER', `Parameter ${name} is ${shown}, which is not a value of ${type.name}`);
}

/** The value of a view's parameter. As in ClickHouse, its argument is taken through its text. */
export function argumentValue(
  name: string,
  type: DataType,
  given: TypedValue | undefined,
  { timeZone }: QueryContext,
): Value {
  if (!given) return fail('UNKNOWN_QUERY_PARAMETER', `The view needs an argument ${name}`);
  if (given.value === null && type.kind === 'Nullable') return null;
  const text = given.value === null ? undefined : plainWriter(given.type, timeZone)(given.value);
  const value = text === undefined ? undefined : plainReader(withoutNull(type), timeZone)(text);
  return value ?? fail('BAD_QUERY_PARAMETER', `Argument ${name} is not a value of ${type.name}`);
}
