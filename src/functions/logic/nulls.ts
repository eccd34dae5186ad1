/** Testing for NULL, and replacing it. */
import { choose } from '../../fragments/choose.ts';
import { FALSE, not } from '../../fragments/code.ts';
import { constantOperand, payloadOf, testOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { NULL_TYPE, nullable, UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { commonType, keepsPadding } from '../common-type.ts';
import type { Argument, Binding, ScalarFunction } from '../definition.ts';
import { isOnlyNull, withoutNulls } from '../resolve.ts';

function nullTest(name: string, wanted: boolean): ScalarFunction {
  return {
    name,
    anyCase: wanted,
    description: `Whether a value is ${wanted ? '' : 'not '}NULL. The operator \`IS ${wanted ? '' : 'NOT '}NULL\`.`,
    example: [`SELECT ${name}(NULL)`, String(Number(wanted))],
    arity: [1, 1],
    nulls: 'own',
    exactType: true,
    bind: () => ({
      type: UINT8,
      cheap: true,
      run: (x: Value) => Number((x === null) === wanted),
      emit: (g, [{ isNull = FALSE }]) => testOperand(g, wanted ? isNull : not(isNull)),
    }),
  };
}

function bindCoalesce(args: readonly Argument[]): Binding {
  if (args.length === 0) return { type: NULL_TYPE, run: () => null, constant: null };
  // Arguments after one that cannot be NULL are never reached, and have no say in the type.
  const certain = args.findIndex(({ type }) => type.kind !== 'Nullable');
  const last = certain < 0 ? args.length - 1 : certain;
  const inner = commonType(args.slice(0, last + 1).map(withoutNulls));
  const type = certain < 0 ? nullable(inner) : inner;
  return {
    type,
    lazy: true,
    cheap: true,
    convert: args.map((arg, i) =>
      i > last || (i < last && isOnlyNull(arg.type)) || (last > 0 && keepsPadding(inner, arg))
        ? undefined
        : arg.type.kind === 'Nullable'
          ? nullable(inner)
          : inner,
    ),
    run(...operands) {
      let value: Value = null;
      for (let i = 0; i <= last && value === null; i++) value = operands[i]();
      return value;
    },
    emit(g, operands) {
      const cases = operands
        .filter((_, i) => i < last && !isOnlyNull(args[i].type))
        .map((operand) => {
          let value: Operand;
          const test = () => {
            value = operand();
            return not(value.isNull ?? FALSE);
          };
          return { test, value: () => payloadOf(value) };
        });
      return choose(g, type, cases, operands[last]);
    },
  };
}

export const NULL_FUNCTIONS: readonly ScalarFunction[] = [
  nullTest('isNull', true),
  nullTest('isNotNull', false),
  {
    name: 'coalesce',
    anyCase: true,
    description: 'The first argument that is not NULL.',
    example: ['SELECT coalesce(NULL, 2, 3)', '2'],
    arity: [0, Infinity],
    nulls: 'own',
    bind: bindCoalesce,
  },
  {
    name: 'ifNull',
    aliases: ['nvl'],
    anyCase: true,
    description: 'The first argument, or the second if that is NULL.',
    example: ["SELECT ifNull(NULL, 'none')", 'none'],
    arity: [2, 2],
    nulls: 'own',
    bind: bindCoalesce,
  },
  {
    name: 'assumeNotNull',
    description: "A Nullable value as its plain type. NULL becomes the type's default.",
    example: ['SELECT toTypeName(assumeNotNull(toNullable(1)))', 'UInt8'],
    arity: [1, 1],
    nulls: 'own',
    bind([arg]) {
      const type = withoutNull(arg.type);
      const filler = defaultValue(type);
      return {
        type,
        cheap: true,
        run: (x: Value) => x ?? filler,
        emit: (g, [x]) =>
          choose(g, type, [{ test: () => x.isNull ?? FALSE, value: () => constantOperand(g, type, filler) }], () =>
            payloadOf(x),
          ),
      };
    },
  },
];
