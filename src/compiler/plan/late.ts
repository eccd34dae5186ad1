/** Values that are constants to the engine, but that an artefact learns only when it runs. */
import { fromBoxed, hoisted } from '../../fragments/forms.ts';
import type { ScalarFunction } from '../../functions/definition.ts';
import type { ResolvedFunction } from '../../functions/resolve.ts';
import { fail } from '../../runtime/errors.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import type { Step } from './step.ts';

export type LateValue = { readonly type: DataType } & (
  | { readonly kind: 'parameter'; readonly name: string }
  /** Of a plan's rows: the only one, how many there are, or all as an array. A row of several columns is a tuple. */
  | { readonly kind: 'row' | 'count' | 'rows'; readonly plan: Step }
);

const unknownYet = (name: string) => (): never =>
  fail('ILLEGAL_COLUMN', `A constant is needed here, and ${name} is not known until the artefact runs`);

/** A function without arguments that gives the value in one of an artefact's slots. */
export function lateFunction(name: string, type: DataType, slot: number): ScalarFunction {
  return {
    name,
    description: '',
    example: ['', ''],
    arity: [0, 0],
    late: true,
    bind: () => ({
      type,
      lazy: true,
      cheap: true,
      run: unknownYet(name),
      emit: (g) => hoisted(g, () => fromBoxed(g, type, g.link('late', { kind: 'late', slot }))),
    }),
  };
}

/** The call of a function that tells the time or the like, left to be bound again on each run. */
export function boundLater(resolved: ResolvedFunction): ResolvedFunction {
  const { definition, binding } = resolved;
  if (binding.lazy) return resolved;
  const { type, canThrow } = binding;
  return {
    ...resolved,
    definition: { ...definition, late: true },
    binding: { type, canThrow, run: unknownYet(`${definition.name}()`) },
  };
}
