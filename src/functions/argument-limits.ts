/**
 * Arguments that an implementation could take, but ClickHouse rejects. They hold for the calls that a query spells out,
 * and not for those that functions and the planner make.
 */
import { type DataType, withoutNull } from '../runtime/types/data-type.ts';
import { fullType } from '../runtime/types/rebuild.ts';
import { FLAGS, type Kinds, UNSIGNED } from './aggregates/argument-kinds.ts';
import { expectConstant, illegalArgument } from './arguments.ts';
import type { Argument } from './definition.ts';

const elementOf = (type: DataType): DataType => (type.kind === 'Array' ? withoutNull(type.element) : type);
const not = (phrase: string, kinds: RegExp): Kinds => ({ phrase, has: ({ kind }) => !kinds.test(kind) });

const NARROW: Kinds = {
  phrase: 'at most 64 bits wide',
  has: (type) => !/Int(128|256)\)*$/.test(elementOf(type).name),
};
const NOT_FIXED = not('a String', /^FixedString$/);
const NOT_DECIMAL = not('an integer or a float', /^Decimal$/);
const TYPED_ELEMENTS: Kinds = { phrase: 'an array of a known type', has: (type) => elementOf(type).kind !== 'Nothing' };
const FLOATS: Kinds = { phrase: 'a float', has: ({ kind }) => kind === 'Float' };
const BOOLS: Kinds = { phrase: 'a Bool', has: ({ name }) => name === 'Bool' };
const SHORT: Kinds = { phrase: 'a UInt8 or a UInt16', has: (type) => /^UInt(8|16)$/.test(type.name) };
const INTERVALS: Kinds = {
  phrase: 'an interval or a tuple',
  has: ({ kind }) => kind === 'Interval' || kind === 'Tuple',
};

/** What is asked of the arguments at some positions, or at all, in the functions whose names match. */
type Limit = readonly [asked: Kinds | 'constant' | 'typed', positions: readonly number[] | 'all', names: string];

const LIMITS: readonly Limit[] = [
  [
    NARROW,
    'all',
    `range isNaN isFinite isInfinite factorial pow atan2 hypot char max2 min2 intExp(2|10) roundToExp2 roundDown
    bitRotate.+ bitTest.* bitSlice bitmaskTo.+ isZeroOrNull widthBucket fromDaysSinceYearZero.* fromUnixTimestamp.+
    iceberg(Hash|Bucket) L(1|2|2Squared|inf|p)(Norm|Distance) arrayDotProduct arrayROCAUC arrayAUCPR arrayNormalizedGini
    minSampleSize.+ quantiles?Exact(Low|High) deltaSumTimestamp`,
  ],
  [NARROW, [0], 'arrayWithConstant array(Top|Bottom)K'],
  [
    NARROW,
    [1, 2],
    `arrayElement(OrNull)? tupleElement bitShift.+ array(Rotate|Shift).+ (add|subtract)[A-Z][a-z]+s change[A-Z].+
    (jump|kostik)ConsistentHash bitmapContains bitmapSubset.+ subBitmap toDecimal.+ toDateTime64.* splitByString`,
  ],
  [NOT_FIXED, [0], 'toDayOfWeek toWeek toYearWeek (add|subtract)[A-Z][a-z]+s (add|sub)Date'],
  [NOT_FIXED, [1], 'formatDateTime.* fromUnixTimestampInJodaSyntax simpleJSON.+ throwIf'],
  [NOT_DECIMAL, 'all', '(divide|intDiv|modulo|positiveModulo)OrNull'],
  [not('a Date', /^Date32$/), [0], 'monthName'],
  [not('a Date or a DateTime', /^DateTime64$/), [0], '(tumble|hop)(Start|End)?'],
  [not('a date or a time', /String$/), [0], 'toLastDayOfWeek'],
  [not('a number or a string', /^(Date32|Enum|IPv6|Interval)$/), [0], 'reinterpretAs(U?Int|Float|Date|UUID).*'],
  [not('a number', /^Enum$/), [0], 'avg'],
  [not('a string', /^(Int|Float|Date.*)$/), 'all', 'timestamp'],
  [INTERVALS, 'all', '(add|subtract)Interval'],
  [not('a tuple', /^(Int|Float|Date)$/), [1], '(add|subtract)TupleOfIntervals'],
  [TYPED_ELEMENTS, [0, 1], 'arrayROCAUC arrayAUCPR arrayNormalizedGini L(1|2|2Squared|inf|p)Norm'],
  [FLOATS, 'all', 'minSampleSizeConversion'],
  [UNSIGNED, [0, 1, 2, 3], 'proportionsZTest'],
  [UNSIGNED, [1, 2, 3], 'bitTest(All|Any)'],
  [FLAGS, [1], 'toDecimalString toYearWeek isDecimalOverflow'],
  [BOOLS, [2], 'arrayROCAUC'],
  [BOOLS, [0], 'currentSchemas'],
  [SHORT, [2], '(multiply|divide)Decimal'],
  [{ phrase: 'a UInt64', has: ({ name }) => name === 'UInt64' }, [0], 'MACNumToString'],
  [
    'typed',
    'all',
    'quantiles(?!BFloat16W).* categoricalInformationValue deltaSum.* tupleNames flattenTuple tupleToNameValuePairs',
  ],
  ['constant', [0], 'HMAC'],
  ['constant', [1], 'LpNormalize toDecimalString'],
  ['constant', [2, 3], 'minSampleSize.+ hop(Start|End)?'],
];

const limitsByName = new Map<string, readonly Limit[]>();

function limitsOf(name: string): readonly Limit[] {
  const limits =
    limitsByName.get(name) ??
    LIMITS.filter(([, , names]) => new RegExp(`^(${names.replace(/\s+/g, '|')})$`).test(name));
  limitsByName.set(name, limits);
  return limits;
}

export function checkLimits(name: string, args: readonly Argument[]): void {
  // Most functions give NULL for a bare NULL, and then look at no other argument.
  const untyped = args.findIndex(({ type }) => withoutNull(type).kind === 'Nothing');
  for (const [asked, positions] of limitsOf(name)) {
    if (asked === 'typed' && untyped >= 0) illegalArgument({ name }, args, untyped, 'of a known type');
    if (asked === 'typed' || untyped >= 0) continue;
    for (const [index, { type }] of args.entries()) {
      if (positions !== 'all' && !positions.includes(index)) continue;
      if (asked === 'constant') expectConstant({ name }, args, index);
      else if (!asked.has(fullType(withoutNull(type)))) illegalArgument({ name }, args, index, asked.phrase);
    }
  }
}
