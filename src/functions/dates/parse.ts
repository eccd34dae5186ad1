/** The functions that read a time from text, each failing, or giving NULL or zero. */
import { type Instant, parseBestEffort } from '../../runtime/text/best-effort.ts';
import { dateTime64Reader, dateTimeReader } from '../../runtime/text/read-time.ts';
import { MAX_DATETIME } from '../../runtime/time/calendar.ts';
import { type DataType, dateTime64Type, dateTimeType, nullable } from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { constantText, expectText } from '../arguments.ts';
import { scaleArgument } from '../conversion/targets.ts';
import { cannotParse, ignoringPadding } from '../conversion/text.ts';
import type { Argument, BindContext, Documented, ScalarFunction } from '../definition.ts';
import { zoneOf } from './clock.ts';
import { zoneArgument } from './date-arguments.ts';
import { jodaPieces } from './joda.ts';
import { jodaTokens, mysqlTokens, parseByTokens } from './patterns.ts';

interface Parser {
  readonly type: DataType;
  read(text: string): Value | undefined;
}

function inThreeForms(
  about: Documented,
  parserFor: (args: readonly Argument[], context: BindContext) => Parser,
  orNullAlias?: string,
): ScalarFunction[] {
  const [query, output] = about.example;
  return (['', 'OrNull', 'OrZero'] as const).map((suffix) => ({
    ...about,
    name: about.name + suffix,
    aliases: suffix === '' ? about.aliases : suffix === 'OrNull' && orNullAlias ? [orNullAlias] : [],
    description: suffix
      ? `Like ${about.name}, but gives ${suffix === 'OrNull' ? 'NULL' : 'the start of 1970'} for text that does not parse.`
      : about.description,
    example: [query.replace(about.name, about.name + suffix), output],
    bind(args, context) {
      expectText(context, args, 0);
      const { type, read } = parserFor(args, context);
      const otherwise = (text: string) =>
        suffix === '' ? cannotParse(dateTimeType(), text) : suffix === 'OrNull' ? null : defaultValue(type);
      return {
        type: suffix === 'OrNull' ? nullable(type) : type,
        canThrow: suffix === '',
        run: (text: string) => read(text) ?? otherwise(text),
      };
    },
  }));
}

function bestEffort(bits: '' | '32' | '64', order: '' | 'US'): ScalarFunction[] {
  const name = `parseDateTime${bits}BestEffort${order}`;
  const isWide = bits === '64';
  const about: Documented = {
    name,
    description: `Reads a time in any common spelling: ISO 8601, mail headers, ${order ? 'month' : 'day'} first, or a Unix timestamp. May take ${isWide ? 'a scale and ' : ''}a time zone.`,
    example: [
      `SELECT ${name}('03/02/2024 12:30 +0100')`,
      `2024-${order ? '03-02' : '02-03'} 11:30:00${isWide ? '.000' : ''}`,
    ],
    arity: [1, bits === '32' ? 2 : 3],
  };
  return inThreeForms(about, (args, context) => {
    const hasScale = args.length > 2 || (args.length > 1 && (isWide || (bits === '' && args[1].type.kind === 'Int')));
    const scale = hasScale ? scaleArgument(context, args, 1, 9) : isWide ? 3 : 0;
    const zoneName = zoneArgument(context, args, hasScale ? 2 : 1);
    const type = isWide || scale > 0 ? dateTime64Type(scale, zoneName) : dateTimeType(zoneName);
    const zone = zoneOf(type, context);
    const parse = (text: string) => parseBestEffort(text, zone, order === 'US');
    return {
      type,
      read: ignoringPadding(
        args[0].type,
        type.kind === 'DateTime64' ? dateTime64Reader(scale, zone, parse) : dateTimeReader(zone, parse),
      ),
    };
  });
}

/** The digits of the fraction that a format of Joda-Time's has. */
const jodaScale = (format: string): number =>
  Math.max(
    0,
    ...jodaPieces(format).map((piece) => (typeof piece !== 'string' && piece.letter === 'S' ? piece.count : 0)),
  );

function ticksOf(instant: Instant, scale: number | undefined): Value | undefined {
  const { seconds, fraction } = instant;
  if (scale === undefined) return seconds >= 0 && seconds <= MAX_DATETIME ? seconds : undefined;
  return BigInt(seconds) * 10n ** BigInt(scale) + BigInt(fraction.slice(0, scale).padEnd(scale, '0'));
}

function byFormat(bits: '' | '64', syntax: '' | 'InJodaSyntax'): ScalarFunction[] {
  const name = `parseDateTime${bits}${syntax}`;
  const tokensOf = syntax ? jodaTokens : mysqlTokens;
  const usual = syntax ? 'yyyy-MM-dd HH:mm:ss' : `%F %T${bits ? '.%f' : ''}`;
  const about: Documented = {
    name,
    aliases: name === 'parseDateTime' ? ['TO_UNIXTIME'] : [],
    description: `Reads a time in a format with ${syntax ? "Joda-Time's letters" : "MySQL's `%` specifiers"}. May take a time zone.`,
    example: [
      `SELECT ${name}('29.02.2024 13h', '${syntax ? "dd.MM.yyyy H''h''" : '%d.%m.%Y %Hh'}')`,
      `2024-02-29 13:00:00${bits && !syntax ? '.000000' : ''}`,
    ],
    arity: [1, 3],
  };
  const parserFor = (args: readonly Argument[], context: BindContext): Parser => {
    const format = args.length > 1 ? constantText(context, args, 1) : usual;
    const scale = bits ? (syntax ? Math.min(jodaScale(format), 9) : 6) : undefined;
    const zoneName = zoneArgument(context, args, 2) ?? context.timeZone;
    const type = scale === undefined ? dateTimeType(zoneName) : dateTime64Type(scale, zoneName);
    const [zone, tokens] = [zoneOf(type, context), tokensOf(format, context.settings)];
    return {
      type,
      read(text) {
        const instant = parseByTokens(text, tokens, zone);
        return instant && ticksOf(instant, scale);
      },
    };
  };
  return inThreeForms(about, parserFor, name === 'parseDateTime' ? 'str_to_date' : undefined);
}

export const PARSING_FUNCTIONS: readonly ScalarFunction[] = [
  ...bestEffort('', ''),
  ...bestEffort('', 'US'),
  ...bestEffort('32', ''),
  ...bestEffort('64', ''),
  ...bestEffort('64', 'US'),
  ...byFormat('', ''),
  ...byFormat('64', ''),
  ...byFormat('', 'InJodaSyntax'),
  ...byFormat('64', 'InJodaSyntax'),
];
