/** Applies a definition to arguments, with what is common to all functions: arity, NULLs and LowCardinality. */
import { fail } from '../runtime/errors.ts';
import {
  canBeNullable,
  type DataType,
  isNumber,
  isText,
  lowCardinality,
  NOTHING,
  NULL_TYPE,
  nullable,
  withoutNull,
} from '../runtime/types/data-type.ts';
import { fullType } from '../runtime/types/rebuild.ts';
import { defaultValue, type Value } from '../runtime/types/value.ts';
import type {
  Argument,
  Binding,
  Documented,
  Hosted,
  QueryContext,
  ScalarFunction,
  StrictBinding,
} from './definition.ts';

/** All that another thread needs to resolve the same function. Plain data. */
export interface Signature {
  readonly name: string;
  readonly args: readonly Argument[];
  readonly context: QueryContext;
  readonly hosted?: Hosted;
  readonly lookup?: ScalarFunction['lookup'];
}

export interface ResolvedFunction {
  readonly definition: ScalarFunction;
  readonly signature: Signature;
  /** Its type lacks the Nullable and LowCardinality that `type` adds. */
  readonly binding: Binding;
  readonly type: DataType;
  /** Whether the caller must give NULL for a NULL argument, without calling the binding. */
  readonly skipsNulls: boolean;
  /** Whether the binding holds for this statement only, because it has looked at the moment. */
  readonly momentary?: boolean;
}

export function checkArity({ name, arity: [min, max] }: Pick<Documented, 'name' | 'arity'>, count: number): void {
  if (count >= min && count <= max) return;
  const expected = min === max ? `${min}` : max === Infinity ? `at least ${min}` : `${min} to ${max}`;
  const noun = (max === Infinity ? min : max) === 1 ? 'argument' : 'arguments';
  fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `Function ${name} takes ${expected} ${noun}, not ${count}`);
}

export const isOnlyNull = (type: DataType): boolean => type.kind === 'Nullable' && type.inner.kind === 'Nothing';

/** The argument as a function sees it that is never given NULL. */
export function withoutNulls(arg: Argument): Argument {
  if (arg.lambda) return arg;
  const { type, constant } = arg;
  return { type: withoutNull(type), constant: constant === null ? defaultValue(withoutNull(type)) : constant };
}

export function resolveFunction(
  definition: ScalarFunction,
  given: readonly Argument[],
  context: QueryContext,
): ResolvedFunction {
  // As in ClickHouse, a NULL settles the result before optional arguments are counted.
  const isSettled = !definition.nulls && given.some(({ type }) => isOnlyNull(type));
  if (!isSettled || definition.arity[0] === definition.arity[1]) checkArity(definition, given.length);
  const signature = {
    name: definition.name,
    args: given,
    context,
    hosted: definition.hosted,
    lookup: definition.lookup,
  };
  const args = given.map((arg) => ({ ...arg, type: fullType(arg.type), declared: arg.type }));
  const strict = definition.nulls !== 'own';
  const values = args.filter(({ lambda }) => !lambda);

  if (strict && values.some(({ type }) => withoutNull(type).kind === 'Nothing')) {
    const isNull = values.some(({ type }) => isOnlyNull(type));
    const type = isNull ? NULL_TYPE : NOTHING;
    const binding = { type, run: () => defaultValue(type), constant: isNull ? null : undefined };
    return { definition, signature, binding, type, skipsNulls: false };
  }

  const hidesNulls = strict && values.some(({ type }) => type.kind === 'Nullable');
  let momentary = false;
  const moment = new Proxy(context.moment, {
    get(target, key) {
      momentary = true;
      return Reflect.get(target, key);
    },
  });
  const inner = definition.bind(hidesNulls ? args.map(withoutNulls) : args, {
    ...context,
    name: definition.name,
    moment,
  });
  if (hidesNulls && inner.type.lowCardinality)
    fail(
      'ILLEGAL_TYPE_OF_ARGUMENT',
      `${definition.name} has an argument that can be NULL, but ${inner.type.name} cannot be inside Nullable`,
    );
  const skipsNulls = hidesNulls && canBeNullable(inner.type);
  const binding =
    !hidesNulls || inner.lazy ? inner : skipsNulls ? { ...inner, constant: undefined } : onDefaults(inner, args);
  const type = skipsNulls ? nullable(binding.type) : binding.type;
  const keepsMark = !definition.exactType && keepsLowCardinality(given, type);
  return { definition, signature, binding, type: keepsMark ? lowCardinality(type) : type, skipsNulls, momentary };
}

/** A result that cannot be NULL, such as an array, is computed from the default value in place of a NULL. */
function onDefaults(binding: StrictBinding, args: readonly Argument[]): StrictBinding {
  const defaults = args.map(({ type }) => defaultValue(withoutNull(type)));
  const run = binding.run as (...args: Value[]) => Value;
  return {
    ...binding,
    emit: undefined,
    emitStaged: undefined,
    routine: undefined,
    convert: binding.convert?.map((type, i) => type && (args[i].type.kind === 'Nullable' ? nullable(type) : type)),
    run: (...values: Value[]) => run(...values.map((value, i) => value ?? defaults[i])),
  };
}

/** A function of one LowCardinality column and constants is LowCardinality too. */
function keepsLowCardinality(args: readonly Argument[], result: DataType): boolean {
  const columns = args.filter(({ constant }) => constant === undefined);
  if (columns.length > 1 || !args.some(({ type }) => type.lowCardinality)) return false;
  const inner = withoutNull(result);
  const allowed =
    isText(inner) || (isNumber(inner) && inner.kind !== 'Decimal') || /^(Date(32|Time)?|UUID|IPv.)$/.test(inner.kind);
  return allowed && columns.every(({ type }) => type.lowCardinality);
}

/** The plain implementation of a strict function, on values that may be NULL. */
export function plainImplementation({ binding, skipsNulls }: ResolvedFunction): (...args: Value[]) => Value {
  const run = binding.run as (...args: Value[]) => Value;
  return skipsNulls ? (...args) => (args.includes(null) ? null : run(...args)) : run;
}
