/** The aggregate calls that rules make. */
import { findAggregate } from '../../functions/catalogue.ts';
import { resolveAggregate } from '../../functions/resolve-aggregate.ts';
import { fail } from '../../runtime/errors.ts';
import { describeExpression } from '../plan/explain.ts';
import type { Column, Expr } from '../plan/expression.ts';
import { argumentOf, type ExpressionBuilder } from '../plan/expression-builder.ts';
import type { AggregateCall } from '../plan/step.ts';

export const isPlainInteger = ({ type }: Expr): boolean => type.kind === 'Int' && type.bits <= 64;

export function resolvedAggregate(
  name: string,
  args: readonly Expr[],
  build: ExpressionBuilder,
  ungrouped: boolean,
): AggregateCall['function'] {
  const definition = findAggregate(name) ?? fail('LOGICAL_ERROR', `No aggregate ${name}`);
  return resolveAggregate(definition, args.map(argumentOf), [], build.context, ungrouped);
}

/** Gives each distinct aggregate one column. */
export class Calls {
  readonly all: AggregateCall[];
  readonly #build: ExpressionBuilder;
  readonly #ungrouped: boolean;

  constructor(kept: readonly AggregateCall[], build: ExpressionBuilder, ungrouped: boolean) {
    this.all = [...kept];
    this.#build = build;
    this.#ungrouped = ungrouped;
  }

  column(name: string, args: readonly Expr[]): Column {
    const known = this.all.find(
      (call) => call.function.signature.name === name && call.args.length === args.length && call.args[0] === args[0],
    );
    if (known) return known.column;
    const resolved = resolvedAggregate(name, args, this.#build, this.#ungrouped);
    const column = this.#build.column(`${name}(${args.map(describeExpression).join(', ')})`, resolved.binding.type);
    this.all.push({ column, function: resolved, args });
    return column;
  }
}
