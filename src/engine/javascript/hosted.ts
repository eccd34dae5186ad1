/** A program's own functions, as definitions like those of the catalogue. */
import { deserialize, serialize } from 'node:v8';
import { evaluateFunction } from '../../codegen/link.ts';
import { type AggregateFunction, aggregate } from '../../functions/aggregate-definition.ts';
import { conversion } from '../../functions/conversion/convert.ts';
import type { BindContext, Documented, Hosted, Implementation, ScalarFunction } from '../../functions/definition.ts';
import { MillraceError } from '../../runtime/errors.ts';
import { acceptorOf, presenterOf } from '../../runtime/javascript/convert.ts';
import { shown } from '../../runtime/javascript/tables.ts';
import type { SelfPacking } from '../../runtime/records/packing.ts';
import type { Value } from '../../runtime/types/value.ts';

function failure({ name, local }: Hosted, error: unknown): MillraceError {
  const hint =
    !local && error instanceof ReferenceError
      ? '. With `parallel`, a function may use only its arguments and globals'
      : '';
  const message = `Function ${name} failed: ${error instanceof Error ? error.message : shown(error)}${hint}`;
  return new MillraceError('UDF_EXECUTION_FAILED', message, { cause: error });
}

/** The part, with whatever it throws as a MillraceError. */
function partOf(hosted: Hosted, name: string): (...args: unknown[]) => unknown {
  const given = hosted.parts[name];
  const part = typeof given === 'string' ? evaluateFunction(given) : given;
  return (...args) => {
    try {
      return part(...args);
    } catch (error) {
      throw failure(hosted, error);
    }
  };
}

function resultChecker(hosted: Hosted, { timeZone }: BindContext): (returned: unknown) => Value {
  const accept = acceptorOf(hosted.returns, timeZone);
  return (returned) => {
    const value = accept(returned);
    if (value !== undefined) return value;
    throw new MillraceError(
      'TYPE_MISMATCH',
      `Function ${hosted.name} returned ${shown(returned)}, which does not fit ${hosted.returns.name}`,
    );
  };
}

function documented(hosted: Hosted): Documented & { readonly nulls?: 'own' } {
  const { name, args } = hosted;
  const nulls = args.some(({ kind }) => kind === 'Nullable') ? 'own' : undefined;
  return { name, description: '', example: ['', ''], arity: [args.length, args.length], nulls, hosted };
}

export function hostedScalar(hosted: Hosted): ScalarFunction {
  return {
    ...documented(hosted),
    nondeterministic: !hosted.deterministic || undefined,
    exactType: true,
    bind(_, context) {
      if (hosted.isPlain) return { type: hosted.returns, canThrow: true, run: hosted.parts.run as Implementation };
      const [call, checked] = [partOf(hosted, 'run'), resultChecker(hosted, context)];
      const presenters = hosted.args.map((type) => presenterOf(type, 'bigint'));
      const [first, second] = presenters;
      // The commonest counts of arguments make no array for each row.
      const run =
        presenters.length === 1
          ? (a: Value) => checked(call(first(a)))
          : presenters.length === 2
            ? (a: Value, b: Value) => checked(call(first(a), second(b)))
            : (...values: Value[]) => checked(call(...values.map((value, i) => presenters[i](value))));
      return { type: hosted.returns, convert: hosted.args, canThrow: true, run };
    },
  };
}

/** A state of the program's own. It travels as V8 serialises it. */
class Holder implements SelfPacking {
  value: unknown;
  readonly #hosted: Hosted;

  constructor(hosted: Hosted, value: unknown) {
    [this.#hosted, this.value] = [hosted, value];
  }

  packed(): Uint8Array {
    try {
      return serialize(this.value);
    } catch (error) {
      throw failure(this.#hosted, error);
    }
  }
}

export function hostedAggregate(hosted: Hosted): AggregateFunction {
  return {
    ...documented(hosted),
    bind(args, context) {
      const [create, add, merge] = ['create', 'add', 'merge'].map((name) => partOf(hosted, name));
      const [result, checked] = [
        hosted.parts.result ? partOf(hosted, 'result') : (state: unknown) => state,
        resultChecker(hosted, context),
      ];
      const presenters = hosted.args.map((type, i) => {
        const [convert, present] = [conversion(args[i].type, type, context).run, presenterOf(type, 'bigint')];
        return (value: Value) => present(convert(value as never));
      });
      const held = (state: Holder | Uint8Array) =>
        state instanceof Holder ? state : new Holder(hosted, deserialize(state));
      /** A part that returns nothing has changed the state in place. */
      const updated = (holder: Holder, returned: unknown) => {
        if (returned !== undefined) holder.value = returned;
        return holder;
      };
      return aggregate<Holder | Uint8Array>({
        type: hosted.returns,
        create: () => new Holder(hosted, create()),
        add(state, values) {
          const holder = held(state);
          return updated(holder, add(holder.value, ...values.map((value, i) => presenters[i](value))));
        },
        merge(state, other) {
          const holder = held(state);
          return updated(holder, merge(holder.value, held(other).value));
        },
        result: (state) => checked(result(held(state).value)),
      });
    },
  };
}
