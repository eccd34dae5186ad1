/** toInt32, toDate and the like, with their OrZero, OrNull and OrDefault forms. */
import { basicDateTime64Reader, basicDateTimeReader } from '../../runtime/text/read-time.ts';
import { MIN_DATE32 } from '../../runtime/time/calendar.ts';
import { BOOL, type DataType, isText, NULL_TYPE, nullable, withoutNull } from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { illegalArgument } from '../arguments.ts';
import { inZone, ownZone, zoneOf } from '../dates/clock.ts';
import { zoneArgument } from '../dates/date-arguments.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { isOnlyNull, withoutNulls } from '../resolve.ts';
import { accurateAttempt } from './accurate.ts';
import { bindCast, bindOrDefault } from './cast.ts';
import { type Attempt, bindingOf } from './conversion.ts';
import { conversion, orNull } from './convert.ts';
import { BOOL_TARGET, scaleArgument, TARGETS, type Target } from './targets.ts';
import { ignoringPadding } from './text.ts';

/** A conversion as the arguments complete it. */
interface Request {
  readonly from: DataType;
  readonly to: DataType;
  /** With the time zone that an argument names in place of the session's. */
  readonly context: BindContext;
  /** How many arguments were read. */
  readonly count: number;
}

function readRequest(target: Target, given: readonly Argument[], context: BindContext): Request {
  const args = given.map(withoutNulls);
  const hasScale = target.scale !== undefined && args.length > 1;
  const scale = hasScale ? scaleArgument(context, args, 1, target.scale.max) : undefined;
  const zoneIndex = hasScale ? 2 : 1;
  const zone = target.zoned && zoneArgument(context, args, zoneIndex);
  const from = zone ? inZone(args[0].type, zone) : args[0].type;
  return {
    from,
    to: target.type(scale, zone ?? ownZone(from)),
    context: { ...context, timeZone: zone ?? context.timeZone },
    count: zoneIndex + (target.zoned ? 1 : 0),
  };
}

function arityOf({ scale, zoned }: Target, extra = 0): readonly [number, number] {
  return [scale && !scale.isOptional ? 2 : 1, 1 + (scale ? 1 : 0) + (zoned ? 1 : 0) + extra];
}

function exampleOf({ name, scale }: Target, suffix: string, text: string): string {
  return `SELECT to${name}${suffix}('${text}'${scale ? ', 3' : ''})`;
}

/** Sees NULLs, because Nullable text that does not parse gives NULL rather than an error. */
function bindPlain(target: Target, args: readonly Argument[], given: BindContext): StrictBinding {
  if (args.some(({ type, constant }, i) => isOnlyNull(type) || (i > 0 && constant === null))) {
    return { type: NULL_TYPE, run: () => null, constant: null };
  }
  const { from, to, context, count } = readRequest(target, args, given);
  if (args.length > count) illegalArgument(context, args, count - 1, 'a scale');
  const source = args[0].type.kind === 'Nullable' ? nullable(from) : from;
  const type = args.some((arg) => arg.type.kind === 'Nullable') ? nullable(to) : to;
  return bindingOf(type, conversion(source, type, context));
}

function plainForm(target: Target): ScalarFunction {
  const definition: ScalarFunction = {
    name: `to${target.name}`,
    description: `Converts a value to ${target.name}${target.scale ? ' with the given scale' : ''}, as CAST does.`,
    example: [exampleOf(target, '', target.sample[0]), target.sample[1]],
    arity: [target.scale ? 2 : 1, arityOf(target)[1]],
    nulls: 'own',
    bind: (args, context) => bindPlain(target, args, context),
  };
  if (target.name === 'Date') return { ...definition, aliases: ['DATE'] };
  if (target.name !== 'DateTime') return definition;
  // With a scale, toDateTime is toDateTime64.
  const scaled = { ...target, scale: { max: 9 } };
  return {
    ...definition,
    aliases: ['toDateTime32'],
    arity: [1, 3],
    bind: (args, context) =>
      bindPlain(args[1] && withoutNull(args[1].type).kind === 'Int' ? scaled : target, args, context),
  };
}

/** The forms that do not throw read only the basic spellings of a time, whatever CAST reads. */
function lenientAttempt({ from, to, context }: Request): Attempt {
  if (isText(from) && (to.kind === 'DateTime' || to.kind === 'DateTime64')) {
    const zone = zoneOf(to, context);
    const read = to.kind === 'DateTime' ? basicDateTimeReader(zone) : basicDateTime64Reader(to.scale, zone);
    return ignoringPadding(from, read);
  }
  return accurateAttempt(from, to, context);
}

const zeroOf = (type: DataType): Value => (type.kind === 'Date32' ? MIN_DATE32 : defaultValue(type));

function lenientForms(target: Target): ScalarFunction[] {
  const { name, sample } = target;
  const defaulting = name.startsWith('DateTime') ? target : { ...target, zoned: undefined };
  const readText = (args: readonly Argument[], context: BindContext, takesIntegers = false) => {
    const request = readRequest(target, args, context);
    const isAllowed = isText(request.from) || (takesIntegers && request.from.kind === 'Int');
    return isAllowed ? request : illegalArgument(context, args, 0, 'a string');
  };
  return [
    {
      name: `to${name}OrZero`,
      description: `Reads text as ${name}, or gives ${sample[2]} if it does not parse.`,
      example: [exampleOf(target, 'OrZero', 'x'), sample[2]],
      arity: arityOf(target),
      bind(args, context) {
        const request = readText(args, context);
        return bindOrDefault(args, args.length, request.to, lenientAttempt(request), zeroOf(request.to));
      },
    },
    {
      name: `to${name}OrNull`,
      description: `Reads text as ${name}, or gives NULL if it does not parse.`,
      example: [exampleOf(target, 'OrNull', 'x'), '\\N'],
      arity: arityOf(target),
      bind(args, context) {
        const request = readText(args, context, name.startsWith('Date') && name !== 'Date32');
        return bindingOf(nullable(request.to), orNull(lenientAttempt(request)));
      },
    },
    {
      name: `to${name}OrDefault`,
      description: `Converts a value to ${name} as accurateCast does, or gives a last argument in place of an error.`,
      example: [exampleOf(target, 'OrDefault', 'x'), sample[2]],
      arity: arityOf(defaulting, 1),
      nulls: 'own',
      bind(args, context) {
        // This form alone does not inherit the value's time zone.
        const zoneless = name.startsWith('DateTime') ? inZone(withoutNull(args[0].type), undefined) : args[0].type;
        const request = readRequest(defaulting, args.with(0, { type: zoneless }), context);
        const attempt = lenientAttempt(request);
        const present: Attempt = (value) => (value === null ? undefined : attempt(value));
        return bindOrDefault(args, request.count, request.to, present, zeroOf(request.to));
      },
    },
  ];
}

export const TO_TYPE_FUNCTIONS: readonly ScalarFunction[] = [
  ...TARGETS.flatMap((target) => [plainForm(target), ...lenientForms(target)]),
  {
    ...plainForm(BOOL_TARGET),
    bind(args, context) {
      return bindCast(args, args[0].type.kind === 'Nullable' ? nullable(BOOL) : BOOL, context);
    },
  },
];
