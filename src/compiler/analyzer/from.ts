/** The FROM clause: a plan for its rows, and the names that it brings into the scope. */

import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import { type Field, mapType, STRING } from '../../runtime/types/data-type.ts';
import type { QueryPlan, Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { formatArguments } from '../syntax/format-expression.ts';
import { withAdditionalFilter } from './additional-filters.ts';
import { analyseArrayJoin } from './array-join.ts';
import { attempt } from './branches.ts';
import type { Modifiers, TableArgument } from './environment.ts';
import { analyseCondition, analyseValue, nameOf } from './expressions.ts';
import { findIdentifier } from './identifiers.ts';
import type { JoinTable } from './join-tables.ts';
import { analyseJoin } from './joins.ts';
import { PlanBuilder } from './plan-builder.ts';
import { analyseQuery, renamed } from './query.ts';
import { planReading, planTable } from './readings.ts';
import { restricted } from './restrictions.ts';
import type { Scope, Source } from './scope.ts';
import { planStructured } from './structures.ts';
import { withTextIndexes } from './text-indexes.ts';

export interface Relation {
  readonly step: Step;
  readonly sources: readonly Source[];
  /** How many tables are joined in it. */
  readonly tables: number;
  /** The totals of its subqueries, in the same columns. */
  readonly totals?: Step;
  /** Set for a table with the engine Join. */
  readonly joinTable?: JoinTable;
}

export function namesOf(fields: readonly Field[]): Pick<QueryPlan, 'names' | 'hidden'> {
  return {
    names: fields.map(({ name }) => name),
    hidden: new Set(fields.flatMap(({ name, hidden }) => (hidden ? [name] : []))),
  };
}

export function scanOf(scope: Pick<Scope, 'build'>, table: Table): QueryPlan {
  const reads = table.fields.map(({ name, type }, field) => ({ column: scope.build.column(name, type), field }));
  return { root: { kind: 'scan', table, reads }, ...namesOf(table.fields) };
}

function relationOf({ root, names, hidden, totals }: QueryPlan, qualifiers: Source['qualifiers']): Relation {
  const columns = columnsOf(root);
  const definitions = totals && columnsOf(totals).map((expr, i) => ({ column: columns[i], expr }));
  return {
    step: root,
    sources: columns.map((value, i) => ({ name: names[i], qualifiers, value, hidden: hidden?.has(names[i]) })),
    tables: 1,
    totals: totals && definitions && { kind: 'project', input: totals, definitions },
  };
}

/** The names and values, if the node is `headers('name' = 'value', ...)`. */
export function headerEntries(node: ast.Expression): (readonly ast.Expression[])[] | undefined {
  if (node.kind !== 'call' || node.name !== 'headers') return undefined;
  return node.args.map((entry) =>
    entry.kind === 'call' && entry.name === 'equals' && entry.args.length === 2
      ? entry.args
      : fail('BAD_ARGUMENTS', "A header is written as 'name' = 'value'"),
  );
}

/** The two sides, if the node is `key = value`. */
export function keyedArgument(node: ast.Expression): readonly [key: string, value: ast.Expression] | undefined {
  const [left, right] = node.kind === 'call' && node.name === 'equals' ? node.args : [];
  return left?.kind === 'identifier' ? [left.parts.join('.'), right] : undefined;
}

/** The pattern, if the node is `REGEXP(pattern)`. */
export const patternArgument = (node: ast.Expression): ast.Expression | undefined =>
  node.kind === 'call' && node.name.toUpperCase() === 'REGEXP' && node.args.length === 1 ? node.args[0] : undefined;

/** A bare word that names nothing, as the format in `file('a.txt', CSV)`, is a string. Headers are a map. */
export function tableArgument(scope: Scope, node: ast.Expression): TableArgument {
  const keyed = keyedArgument(node);
  if (keyed && !findIdentifier(scope, [keyed[0]])) return { ...tableArgument(scope, keyed[1]), key: keyed[0] };
  const pattern = patternArgument(node);
  if (pattern) return { ...analyseValue(scope, pattern), key: 'REGEXP' };
  const text = (part: ast.Expression) => {
    const { value } = analyseValue(scope, part);
    return typeof value === 'string' ? value : fail('BAD_ARGUMENTS', "A header's name and value are strings");
  };
  const headers = headerEntries(node)?.map((entry) => entry.map(text));
  if (headers) return { type: mapType(STRING, STRING), value: headers };
  if (node.kind !== 'identifier' || findIdentifier(scope, node.parts)) return analyseValue(scope, node);
  return { type: STRING, value: encodeUtf8(node.parts.join('.')), isBare: true };
}

function commonTable(scope: Scope, name: string): QueryPlan | undefined {
  const owner = scope.visible().find(({ commonTables }) => commonTables.has(name));
  return owner?.commonTables.get(name)?.(scope);
}

function modifiersOf(
  { environment }: Scope,
  { final, sample }: Pick<ast.TableReference, 'final' | 'sample'>,
): Modifiers {
  return { final: final ? 'required' : environment.settings.final ? 'if possible' : undefined, sample };
}

function analyseTable(scope: Scope, node: ast.TableReference, aliased: Source['qualifiers']): Relation {
  const name = nameOf(scope, node.name.table);
  const database = node.name.database && nameOf(scope, node.name.database);
  const common = database ? undefined : commonTable(scope, name);
  if (common && node.final) fail('ILLEGAL_FINAL', 'A common table does not support FINAL');
  if (common && node.sample) fail('UNSUPPORTED_METHOD', 'A common table does not support SAMPLE');
  if (common) return relationOf(common, [...aliased, [name]]);
  const qualifiers = [...aliased, [name], [database ?? scope.build.context.database, name]];
  const beforeFinal =
    scope.prewhere && !scope.environment.settings.apply_prewhere_after_final
      ? (rows: QueryPlan) => withPrewhere(scope, node, relationOf(rows, qualifiers)).step
      : undefined;
  const plan = planTable(scope, database, name, { ...modifiersOf(scope, node), beforeFinal });
  return { ...relationOf(withAdditionalFilter(scope, plan, qualifiers), qualifiers), joinTable: plan.joinTable };
}

function analyseTableFunction(scope: Scope, node: ast.TableFunction): QueryPlan {
  const { database, name, args } = node;
  const [first] = args;
  if (name.toLowerCase() === 'view' && first?.kind === 'subquery') return analyseQuery(scope, first.query);
  const values = args.map((arg, i) =>
    i === 1 && arg.kind === 'call' && scope.environment.carriesCall(name, arg.name)
      ? { type: STRING, value: encodeUtf8(`${arg.name}(${formatArguments(arg.args)})`), isCall: true }
      : tableArgument(scope, arg),
  );
  const modifiers = modifiersOf(scope, node);
  const structured = node.final || node.sample ? undefined : planStructured(scope, name, values);
  if (structured) return structured;
  const found = scope.environment.tableFunction(name, values, database);
  if (!('whole' in found)) return planReading(scope, found, modifiers);
  const whole = planReading(scope, found.whole, modifiers);
  return found.restriction ? restricted(scope, whole, found.restriction) : whole;
}

/** PREWHERE filters the first table that has all its columns, before an outer join can pad that. */
function withPrewhere(scope: Scope, node: ast.TableExpression, table: Relation): Relation {
  const { prewhere } = scope;
  if (!prewhere || node.kind !== 'table') return table;
  scope.sources = table.sources;
  const condition = attempt(() => analyseCondition(scope, prewhere, 'PREWHERE'));
  if (condition instanceof MillraceError) return table;
  scope.prewhere = undefined;
  const plan = new PlanBuilder(scope, table.step);
  plan.filter(withTextIndexes(scope, condition), 'PREWHERE', prewhere.at);
  return { ...table, step: plan.top };
}

export function analyseFrom(scope: Scope, node: ast.TableExpression | undefined): Relation {
  if (!node)
    return analyseTable(scope, { kind: 'table', name: { database: 'system', table: 'one', at: 0 }, at: 0 }, []);
  if (node.kind === 'arrayJoin') return analyseArrayJoin(scope, analyseFrom(scope, node.input), node);
  if (node.kind === 'join') {
    const left = withPrewhere(scope, node.left, analyseFrom(scope, node.left));
    scope.sources = [];
    const right = withPrewhere(scope, node.right, analyseFrom(scope, node.right));
    return scope.at(node.at, () => analyseJoin(scope, node, left, right));
  }
  if (node.final && node.kind === 'derived') scope.fail(node.at, 'ILLEGAL_FINAL', 'A subquery does not support FINAL');
  if (node.sample && node.kind === 'derived')
    scope.fail(node.at, 'UNSUPPORTED_METHOD', 'A subquery does not support SAMPLE');
  const aliased = node.alias === undefined ? [] : [[node.alias]];
  return scope.at(node.at, () => {
    if (node.kind === 'table') return analyseTable(scope, node, aliased);
    if (node.kind === 'tableFunction') return relationOf(analyseTableFunction(scope, node), aliased);
    return relationOf(renamed(analyseQuery(scope, node.query), node.columnNames), aliased);
  });
}

export function oneRow(scope: Scope): Step {
  return planReading(scope, scope.environment.table('system', 'one')).root;
}
