/** What a query does not know while it is planned for an artefact: its tables' rows, and its parameters. */
import { isStored } from '../../compiler/analyzer/schema.ts';
import type { StoredRows } from '../../compiler/analyzer/stored-rows.ts';
import type { Expr } from '../../compiler/plan/expression.ts';
import { ExpressionBuilder } from '../../compiler/plan/expression-builder.ts';
import { type LateValue, lateFunction } from '../../compiler/plan/late.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { expressionsOf, stepsIn } from '../../compiler/plan/structure.ts';
import type { QueryContext } from '../../functions/definition.ts';
import { fail } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { PartsTable } from '../parts/table.ts';
import { ORIGINS } from '../subqueries/origins.ts';
import type { SubqueryRunner } from '../subqueries/runner.ts';

export class Unknowns {
  /** By slot. Analysis may ask for some that the plan does not keep. */
  readonly values: { readonly value: LateValue; readonly runner: SubqueryRunner }[] = [];
  readonly inputs = new Map<Table, TableEntry>();
  readonly #parameters = new Map<string, number>();

  /** Analysis may start several times. */
  restart(context: QueryContext): ExpressionBuilder {
    this.values.length = 0;
    this.inputs.clear();
    this.#parameters.clear();
    return ExpressionBuilder.aheadOfTime(context);
  }

  get parameters(): Field[] {
    return this.values.flatMap(({ value }) =>
      value.kind === 'parameter' ? { name: value.name, type: value.type } : [],
    );
  }

  /** Undefined for a table that only shows others. */
  input(entry: TableEntry): StoredRows | undefined {
    const { definition, name } = entry;
    const { columns, engine, indexes } = definition;
    if (/^(View|Merge|Proxy)$/.test(engine.name)) return undefined;
    const table: Table = {
      name,
      fields: columns.filter(isStored).map((column) => ({ name: column.name, type: column.type })),
      read: () => fail('NOT_IMPLEMENTED', `The rows of ${name} are not known until the artefact runs`),
    };
    this.inputs.set(table, entry);
    const parts = entry.instance instanceof PartsTable ? entry.instance.engine : undefined;
    const final = parts?.fold?.(definition, 'final');
    // The rows are as if inserted at once, so a later row is the newer.
    const aged = 'WITH source AS (SELECT *, 0 AS _part_index, rowNumberInAllBlocks() AS _part_offset FROM source)';
    return {
      table,
      columns,
      indexes,
      final: final && `${aged} ${final}`,
      sampleBy: engine.sampleBy,
      isAlwaysFinal: parts?.foldsOnRead,
    };
  }

  late(value: LateValue, build: ExpressionBuilder, runner: SubqueryRunner): Expr | undefined {
    if (value.kind !== 'parameter' && !this.#varies(value.plan)) return undefined;
    const name = value.kind === 'parameter' ? `{${value.name}:${value.type.name}}` : `subquery ${this.values.length}`;
    const slot = this.#parameters.get(name) ?? this.values.push({ value, runner }) - 1;
    this.#parameters.set(name, slot);
    return build.apply(lateFunction(name, value.type, slot), []);
  }

  /** Whether the plan could give other rows on another run. */
  #varies(plan: Step): boolean {
    return stepsIn(plan).some((step) => {
      if (step.kind !== 'scan') return expressionsOf(step).some(({ traits }) => traits.late || traits.nondeterministic);
      const origin = ORIGINS.get(step.table);
      if (origin?.kind === 'recursion') return this.#varies(origin.first) || this.#varies(origin.next);
      return origin?.kind === 'stored' ? this.#varies(origin.plan) : this.inputs.has(step.table);
    });
  }
}
