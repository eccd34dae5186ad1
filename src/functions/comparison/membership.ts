/** IN, against a set that is the same for every row. */

import { type Code, FALSE, js, not, some } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asBytes, asWords, constantOperand, payloadOf, testOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { emitRelation } from '../../fragments/order.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { type DataType, isText, nullable, sameType, UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import { exactConversion } from '../conversion/convert.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { isOnlyNull } from '../resolve.ts';
import { absentMember } from './comparer.ts';

const depthOf = (type: DataType): number =>
  type.kind === 'Array'
    ? 1 + depthOf(type.element)
    : type.kind === 'Tuple' && type.elements.length
      ? 1 + depthOf(type.elements[0])
      : 0;

/** The right side is a tuple or array of candidates if it is nested deeper than the left; otherwise it is the only one. */
function candidatesOf(left: DataType, right: DataType, value: Value): (readonly [DataType, Value])[] {
  if (
    right.kind === 'Tuple' &&
    (left.kind !== 'Tuple' || right.elements.every((type) => depthOf(type) >= depthOf(left) || isOnlyNull(type)))
  ) {
    return right.elements.map((type, i) => [type, (value as readonly Value[])[i]]);
  }
  if (right.kind === 'Array' && (depthOf(right) > depthOf(left) || left.kind !== 'Array')) {
    return (value as readonly Value[]).map((element) => [right.element, element]);
  }
  return [[right, value]];
}

const holdsNull = (value: Value): boolean => value === null || (typeof value === 'object' && value.includes(null));

/** The candidates as values of the left side's type. One that the type cannot hold matches nothing. */
function membersOf(args: readonly Argument[], set: Value, context: BindContext): Value[] {
  const left = withoutNull(args[0].type);
  const converters = new Map<string, (value: Value) => Value | undefined>();
  return candidatesOf(left, args[1].type, set).flatMap(([given, value]): Value[] => {
    if (value === null) return [null];
    if (left.kind === 'Nothing' || (left.kind === 'Tuple' && left.elements.some(({ kind }) => kind === 'Nothing')))
      return [];
    const type = withoutNull(given);
    if (left.kind === 'Tuple' && (type.kind !== 'Tuple' || type.elements.length !== left.elements.length)) {
      fail('TYPE_MISMATCH', `Cannot look for ${left.name} among values of ${type.name}`);
    }
    const convert = converters.get(type.name) ?? exactConversion(type, left, context);
    converters.set(type.name, convert);
    const member = convert(value);
    if (member === undefined && left.kind === 'Enum') absentMember(left, value, context);
    const isListedWord = type.kind === 'String' && args[1].type.kind !== 'Array' && Number.isNaN(Number(value));
    if (member === undefined && isListedWord && /^(Int|Float)$/.test(left.kind))
      fail('TYPE_MISMATCH', `Cannot convert the string '${decodeUtf8(value as string)}' to ${left.name}`);
    return member === undefined ? [] : [member];
  });
}

/** Up to this many members, comparing with each beats a table. */
const FEW = 4;

/** The kernel that holds a set of the type's values, if there is one. */
function setKernel(type: DataType): 'IntegerSet' | 'StringSet' | undefined {
  return (integerShape(type)?.bits ?? Infinity) <= 64 ? 'IntegerSet' : isText(type) ? 'StringSet' : undefined;
}

function emitLookup(g: Emitter, set: Code, x: Operand): Code {
  if (!isText(x.type)) {
    const { low, high } = asWords(g, x);
    return js`${set}.has(${low}, ${high})`;
  }
  const { bytes, start, end } = asBytes(g, x);
  return js`${set}.has(${bytes}, ${start}, ${end})`;
}

function emitMembership(g: Emitter, x: Operand, members: readonly Value[]): Code | undefined {
  if (members.length === 0) return FALSE;
  const kernel = setKernel(x.type);
  if (!kernel) return undefined;
  if (members.length <= FEW)
    return some(members.map((member) => emitRelation(g, '=', x, constantOperand(g, x.type, member))));
  const set = g.keep('set', (bind) => js`new ${g.kernel(kernel)}(${bind(members)})`);
  return emitLookup(g, set, x);
}

/** For an array that is not a constant but stays the same object, and whose elements need no conversion. */
function emitLateMembership(g: Emitter, x: Operand, array: Operand): Code | undefined {
  const kernel = setKernel(x.type);
  if (!kernel || array.form !== 'boxed' || array.type.kind !== 'Array') return undefined;
  if (!sameType(fullType(array.type.element), fullType(x.type))) return undefined;
  const last = g.keep('last', () => js`{ array: undefined, set: undefined }`);
  g.if(js`${last}.array !== ${array.value}`, () => {
    g.line(js`${last}.array = ${array.value};`);
    g.line(js`${last}.set = new ${g.kernel(kernel)}(${array.value});`);
  });
  return emitLookup(g, js`${last}.set`, x);
}

function membership(
  name: string,
  negated: boolean,
  matchesNull: boolean,
  example: ScalarFunction['example'],
): ScalarFunction {
  return {
    name,
    aliases: [`global${name[0].toUpperCase()}${name.slice(1)}`],
    description: `Whether a value is ${negated ? 'not ' : ''}among the members of a set${matchesNull ? '. It never gives NULL, and with `transform_null_in` NULL matches NULL' : ''}.`,
    example,
    arity: [2, 2],
    nulls: 'own',
    bind(args, context) {
      const [{ type: left }] = args;
      const nullMatches = matchesNull || context.settings.transform_null_in;
      if (isOnlyNull(left) && !nullMatches) return { type: left, run: () => null, constant: null };
      const givesNull = left.kind === 'Nullable' && !nullMatches;
      const type = givesNull ? nullable(UINT8) : UINT8;
      const membersIn = (set: Value) => {
        const all = membersOf(args, set, context);
        return context.settings.transform_null_in || left.kind === 'Array'
          ? all
          : all.filter((member) => !holdsNull(member));
      };
      const known = args[1].constant;
      const members = known === undefined ? undefined : membersIn(known);
      let [lastSet, keys] = [known, new Set(members?.map(identityKey))];
      return {
        type,
        cheap: (members?.length ?? Infinity) <= FEW || !isText(withoutNull(left)),
        run(x: Value, set: Value) {
          if (!members && set !== lastSet) [lastSet, keys] = [set, new Set(membersIn(set).map(identityKey))];
          return x === null && givesNull ? null : Number(keys.has(identityKey(x)) !== negated);
        },
        emit(g, [x, set]) {
          if (x.isNull && nullMatches) return undefined;
          const present = members?.filter((member) => member !== null);
          const test = present ? emitMembership(g, payloadOf(x), present) : emitLateMembership(g, payloadOf(x), set);
          return test && { ...testOperand(g, negated ? not(test) : test), type, isNull: x.isNull };
        },
      };
    },
  };
}

export const MEMBERSHIP = [
  membership('in', false, false, ['SELECT 2 IN (1, 2)', '1']),
  membership('notIn', true, false, ['SELECT 2 NOT IN (1, 2)', '0']),
  membership('nullIn', false, true, ['SELECT nullIn(nullIf(1, 1), (2, NULL)) SETTINGS transform_null_in = 1', '1']),
  membership('notNullIn', true, true, ['SELECT notNullIn(nullIf(1, 1), (2, 3))', '1']),
];
