/** A plan for each kind of thing that can be read as a table. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { FLOAT64, lowCardinality, STRING, UINT8 } from '../../runtime/types/data-type.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import type { Expr } from '../plan/expression.ts';
import { passedOn, type QueryPlan, type Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type { Environment, Modifiers, Readable, View } from './environment.ts';
import { namesOf, scanOf } from './from.ts';
import type { JoinTable } from './join-tables.ts';
import { analyseQuery, converted } from './query.ts';
import { restricted } from './restrictions.ts';
import { samplingOf } from './sampling.ts';
import { analyseStored, byName, type ColumnSchema, isStored } from './schema.ts';
import { Scope } from './scope.ts';
import { planStored } from './stored-rows.ts';

/** Tables that are made of one another this deep are taken to be in a circle. */
const DEEPEST = 64;
const LABEL = lowCardinality(STRING);

const expanding = new Set<View>();
let depth = 0;

/** A plan's rows as the declared columns, matched by name. One that it lacks has its default, and its hidden ones stay. */
export function fitted(scope: Scope, plan: QueryPlan, declared: readonly ColumnSchema[]): QueryPlan {
  const { build } = scope;
  const given = columnsOf(plan.root);
  const virtual = given.flatMap(({ type }, i): ColumnSchema[] => {
    const name = plan.names[i];
    return plan.hidden?.has(name) && !declared.some((column) => column.name === name)
      ? [{ name, type, hidden: true }]
      : [];
  });
  const fields = [...declared.filter(({ kind }) => kind !== 'EPHEMERAL'), ...virtual].map((column) => ({
    ...column,
    hidden: column.hidden || column.kind === 'ALIAS' || column.kind === 'MATERIALIZED',
  }));
  const names = fields.map(({ name }) => name);
  const values = byName(names, (index, valueFor) => {
    const { name, type, default: sql } = fields[index];
    const value = given[plan.names.indexOf(name)] ?? (sql && analyseStored(scope, sql, names, valueFor));
    return value ? build.cast(value, type) : build.constant(type, defaultValue(type));
  });
  return { root: converted(scope, plan.root, fields, values), ...namesOf(fields) };
}

/** The rows of each plan in turn. All must have the fields, and may have more. */
export function united(scope: Scope, plans: readonly QueryPlan[], fields: readonly ColumnSchema[]): QueryPlan {
  const inputs = plans.map(({ root, names }) =>
    converted(
      scope,
      root,
      fields,
      fields.map(({ name }) => columnsOf(root)[names.indexOf(name)]),
    ),
  );
  const columns = fields.map(({ name, type }) => scope.build.column(name, type));
  return { root: inputs.length === 1 ? inputs[0] : { kind: 'union', inputs, columns }, ...namesOf(fields) };
}

/** A view sees nothing of the query that uses it, and keeps the columns that it was made with. */
export function expandView(scope: Scope, view: View, outer: Environment = scope.environment): QueryPlan {
  if (expanding.has(view)) return fail('TOO_DEEP_RECURSION', 'A view reads from itself');
  const environment = outer.inDatabase(view.database);
  const inner = new Scope(view.sql, environment, scope.build.withContext(environment.context));
  expanding.add(view);
  try {
    const { root, names, totals } = analyseQuery(inner, view.query);
    if (view.fields.length === 0) return { root, names, totals };
    const fields = view.fields.filter(isStored);
    const isRenamed = names.length === fields.length && fields.some(({ name }) => !names.includes(name));
    const declared = (step: Step) => {
      const picked = fields.map(
        ({ name }, i) => columnsOf(step)[names.includes(name) && !isRenamed ? names.indexOf(name) : i],
      );
      if (picked.some((column) => !column)) fail('UNKNOWN_IDENTIFIER', "The view's query no longer has its columns");
      return converted(scope, step, fields, picked);
    };
    const plan = { root: declared(root), totals: totals && declared(totals), ...namesOf(fields) };
    return view.fields.some(({ kind }) => kind) ? fitted(scope, plan, view.fields) : plan;
  } finally {
    expanding.delete(view);
  }
}

const mentions = ({ sql }: Scope, name: string): boolean => sql.includes(name) && new RegExp(`\\b${name}\\b`).test(sql);

/** With constants as hidden columns. Only those are added that the statement mentions, so that other plans stay short. */
function labelled(scope: Scope, plan: QueryPlan, labels: Readonly<Record<string, () => Expr>>): QueryPlan {
  const names = Object.keys(labels).filter((name) => mentions(scope, name) && !plan.names.includes(name));
  if (names.length === 0 || plan.totals) return plan;
  const added = names.map((name) => {
    const expr = labels[name]();
    return { column: scope.build.column(name, expr.type), expr };
  });
  return {
    root: { kind: 'project', input: plan.root, definitions: [...columnsOf(plan.root).map(passedOn), ...added] },
    names: [...plan.names, ...names],
    hidden: new Set([...(plan.hidden ?? []), ...names]),
  };
}

export function planReading(scope: Scope, found: Readable, modifiers: Modifiers = {}): QueryPlan {
  const { final, sample } = modifiers;
  if ('plan' in found) {
    try {
      return ++depth > DEEPEST
        ? fail('TOO_DEEP_RECURSION', 'A table reads from itself')
        : found.plan(scope, { final, sample });
    } finally {
      depth--;
    }
  }
  // As in ClickHouse, the modifiers of a view have no effect.
  if ('query' in found) return expandView(scope, found);
  const stored = 'columns' in found ? found : undefined;
  if (sample && !stored?.sampleBy) fail('SAMPLING_NOT_SUPPORTED', 'This table has no SAMPLE BY');
  if (final === 'required' && (!stored?.final || stored.isAlwaysFinal))
    fail('ILLEGAL_FINAL', 'This table does not support FINAL');
  if (!('columns' in found)) return scanOf(scope, found);
  const whole = planStored(
    scope,
    found,
    found.final !== undefined && (final !== undefined || found.isAlwaysFinal === true),
    found.isAlwaysFinal ? undefined : modifiers.beforeFinal,
  );
  const { plan, factor } = sample ? samplingOf(scope, whole, found, sample) : { plan: whole, factor: 1 };
  const { build } = scope;
  const valueFor = (name: string) => columnsOf(plan.root)[plan.names.indexOf(name)];
  const partition = () =>
    build.call(
      'tuple',
      (found.partitionBy ?? []).map((sql) => analyseStored(scope, sql, plan.names, valueFor)),
    );
  return labelled(scope, plan, {
    _sample_factor: () => build.constant(FLOAT64, factor),
    _row_exists: () => build.constant(UINT8, 1),
    ...(found.partitionBy && { _partition_value: partition }),
  });
}

/** What the user may read of a table that has a name. */
export function planTable(
  scope: Scope,
  database: string | undefined,
  name: string,
  modifiers: Modifiers,
): QueryPlan & { readonly joinTable?: JoinTable } {
  const { environment, build } = scope;
  const found = environment.table(database, name);
  const restriction = environment.restriction(database, name);
  // A user's condition must not see what a restriction hides.
  const whole = planReading(scope, found, restriction ? { ...modifiers, beforeFinal: undefined } : modifiers);
  const label = (text: string) => () => build.constant(LABEL, encodeUtf8(text));
  const plan = labelled(scope, restriction ? restricted(scope, whole, restriction) : whole, {
    _table: label(name),
    _database: label(database ?? build.context.database),
  });
  return { ...plan, joinTable: 'columns' in found ? found.joinTable : undefined };
}
