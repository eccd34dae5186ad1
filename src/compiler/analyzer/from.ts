/** The FROM clause: a plan for its rows, and the names that it brings into the scope. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import type { Table } from '../../runtime/table.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import type { Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { analyseArrayJoin } from './array-join.ts';
import type { TypedValue } from './environment.ts';
import { analyseValue, nameOf } from './expressions.ts';
import { findIdentifier } from './identifiers.ts';
import { analyseQuery } from './query.ts';
import type { Scope, Source } from './scope.ts';

export interface Relation {
  readonly step: Step;
  readonly sources: readonly Source[];
}

type Qualifiers = Source['qualifiers'];

export function scanOf(scope: Scope, table: Table, qualifiers: Qualifiers = []): Relation {
  const reads = table.fields.map(({ name, type }, field) => ({ column: scope.build.column(name, type), field }));
  const sources = reads.map(({ column }) => ({ name: column.name, qualifiers, value: column }));
  return { step: { kind: 'scan', table, reads }, sources };
}

function derived(
  scope: Scope,
  outer: Scope,
  node: Pick<ast.CommonTable, 'query' | 'columnNames' | 'at'>,
  qualifiers: Qualifiers,
): Relation {
  const { root, names } = analyseQuery(outer, node.query);
  if (node.columnNames && node.columnNames.length !== names.length) {
    scope.fail(
      node.at,
      'BAD_ARGUMENTS',
      `The query has ${names.length} columns, but ${node.columnNames.length} are named`,
    );
  }
  const sources = columnsOf(root).map((value, i) => ({ name: (node.columnNames ?? names)[i], qualifiers, value }));
  return { step: root, sources };
}

/** A bare word that names nothing, as the format in `file('a.txt', CSV)`, is a string. */
function tableArgument(scope: Scope, node: ast.Expression): TypedValue {
  if (node.kind !== 'identifier' || findIdentifier(scope, node.parts)) return analyseValue(scope, node);
  return { type: STRING, value: encodeUtf8(node.parts.join('.')) };
}

export function tableOf(scope: Scope, node: ast.TableReference | ast.TableFunction): Table {
  return scope.at(node.at, () => {
    if (node.kind === 'tableFunction') {
      return scope.environment.tableFunction(
        node.name,
        node.args.map((arg) => tableArgument(scope, arg)),
      );
    }
    const { database, table } = node.name;
    return scope.environment.table(database && nameOf(scope, database), nameOf(scope, table));
  });
}

/** A common table sees the names around its definition, but not itself. */
function commonTable(scope: Scope, name: string, qualifiers: Qualifiers): Relation | undefined {
  for (let owner: Scope | undefined = scope; owner; owner = owner.parent) {
    const table = owner.commonTables.get(name);
    if (!table) continue;
    owner.commonTables.delete(name);
    try {
      return derived(scope, owner, table, qualifiers);
    } finally {
      owner.commonTables.set(name, table);
    }
  }
  return undefined;
}

export function analyseFrom(scope: Scope, node: ast.TableExpression | undefined): Relation {
  if (!node) return scanOf(scope, scope.environment.table('system', 'one'));
  if (node.kind === 'arrayJoin') return analyseArrayJoin(scope, analyseFrom(scope, node.input), node);
  if (node.kind === 'join') return scope.fail(node.at, 'NOT_IMPLEMENTED', 'Joins are not supported');
  if (node.final) scope.fail(node.at, 'ILLEGAL_FINAL', 'This table does not support FINAL');
  if (node.sample) scope.fail(node.at, 'NOT_IMPLEMENTED', 'SAMPLE is not supported');
  const aliased = node.alias === undefined ? [] : [[node.alias]];
  if (node.kind === 'derived') return derived(scope, scope, node, aliased);
  if (node.kind === 'tableFunction') return scanOf(scope, tableOf(scope, node), aliased);

  const name = nameOf(scope, node.name.table);
  const database = node.name.database ? nameOf(scope, node.name.database) : scope.build.context.database;
  const common = node.name.database ? undefined : commonTable(scope, name, [...aliased, [name]]);
  return common ?? scanOf(scope, tableOf(scope, node), [...aliased, [name], [database, name]]);
}
