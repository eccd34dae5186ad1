/** IN, against a constant set. */
import { type Code, FALSE, js, not, some } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asBytes, asWords, constantOperand, payloadOf, testOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { emitRelation } from '../../fragments/order.ts';
import { fail } from '../../runtime/errors.ts';
import { type DataType, isText, nullable, UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import { expectConstant } from '../arguments.ts';
import { exactConversion } from '../conversion/convert.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { isOnlyNull } from '../resolve.ts';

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
function membersOf(args: readonly Argument[], context: BindContext): Value[] {
  const left = withoutNull(args[0].type);
  const converters = new Map<string, (value: Value) => Value | undefined>();
  return candidatesOf(left, args[1].type, expectConstant(context, args, 1)).flatMap(([given, value]): Value[] => {
    if (value === null) return [null];
    const type = withoutNull(given);
    if (left.kind === 'Tuple' && (type.kind !== 'Tuple' || type.elements.length !== left.elements.length)) {
      fail('TYPE_MISMATCH', `Cannot look for ${left.name} among values of ${type.name}`);
    }
    const convert = converters.get(type.name) ?? exactConversion(type, left, context);
    converters.set(type.name, convert);
    const member = convert(value);
    return member === undefined ? [] : [member];
  });
}

/** Up to this many members, comparing with each beats a table. */
const FEW = 4;

function emitMembership(g: Emitter, x: Operand, members: readonly Value[]): Code | undefined {
  if (members.length === 0) return FALSE;
  const integer = (integerShape(x.type)?.bits ?? Infinity) <= 64;
  if (!integer && !isText(x.type)) return undefined;
  if (members.length <= FEW)
    return some(members.map((member) => emitRelation(g, '=', x, constantOperand(g, x.type, member))));
  if (integer) {
    const set = g.keep('set', (bind) => js`new ${g.kernel('IntegerSet')}(${bind(members)})`);
    const { low, high } = asWords(g, x);
    return js`${set}.has(${low}, ${high})`;
  }
  const set = g.keep('set', (bind) => js`new ${g.kernel('StringSet')}(${bind(members)})`);
  const { bytes, start, end } = asBytes(g, x);
  return js`${set}.has(${bytes}, ${start}, ${end})`;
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
    description: `Whether a value is ${negated ? 'not ' : ''}among the members of a set${matchesNull ? ', where NULL matches NULL' : ''}.`,
    example,
    arity: [2, 2],
    nulls: 'own',
    bind(args, context) {
      const [{ type: left }] = args;
      const nullMatches = matchesNull || context.settings.transform_null_in;
      if (isOnlyNull(left) && !nullMatches) return { type: left, run: () => null, constant: null };
      const all = withoutNull(left).kind === 'Nothing' ? [] : membersOf(args, context);
      const members = nullMatches || left.kind === 'Array' ? all : all.filter((member) => !holdsNull(member));
      const keys = new Set(members.map(identityKey));
      const givesNull = left.kind === 'Nullable' && !nullMatches;
      const type = givesNull ? nullable(UINT8) : UINT8;
      return {
        type,
        cheap: members.length <= FEW || !isText(withoutNull(left)),
        run: (x: Value) => (x === null && givesNull ? null : Number(keys.has(identityKey(x)) !== negated)),
        emit(g, [x]) {
          if (x.isNull && nullMatches) return undefined;
          const test = emitMembership(
            g,
            payloadOf(x),
            members.filter((member) => member !== null),
          );
          return test && { ...testOperand(g, negated ? not(test) : test), type, isNull: x.isNull };
        },
      };
    },
  };
}

export const MEMBERSHIP = [
  membership('in', false, false, ['SELECT 2 IN (1, 2)', '1']),
  membership('notIn', true, false, ['SELECT 2 NOT IN (1, 2)', '0']),
  membership('nullIn', false, true, ['SELECT nullIn(nullIf(1, 1), (2, NULL))', '1']),
  membership('notNullIn', true, true, ['SELECT notNullIn(nullIf(1, 1), (2, 3))', '1']),
];
