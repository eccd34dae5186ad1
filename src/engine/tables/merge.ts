/** The Merge engine and merge(): the tables whose names match a pattern, read as one. */
import type { ComposedRows, TableArgument } from '../../compiler/analyzer/environment.ts';
import { patternArgument } from '../../compiler/analyzer/from.ts';
import { fitted, planReading, planTable, united } from '../../compiler/analyzer/readings.ts';
import type { ColumnSchema } from '../../compiler/analyzer/schema.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { checkArity } from '../../functions/resolve.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { compileRegex } from '../../runtime/regex/engines.ts';
import { lowCardinality, STRING } from '../../runtime/types/data-type.ts';
import { findSupertype } from '../../runtime/types/supertype.ts';
import { textArgument } from '../../storage/table-functions/definition.ts';
import { rowsTable } from '../../storage/tables/rows.ts';
import { SYSTEM } from '../catalog/catalog.ts';
import type { EngineDefinition, QualifiedName } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
import { openSystemTables } from '../system/index.ts';
import { argumentText, type TableEngine } from './engine.ts';

interface Choice {
  /** A name, where nothing stands for the current one, or else a pattern. */
  readonly database: string;
  readonly isPattern: boolean;
  readonly tables: string;
}

const LABELS = ['_table', '_database'].map((name) => ({ name, type: lowCardinality(STRING), hidden: true }));

function choiceOf({ args: [database, tables] }: EngineDefinition): Choice {
  const pattern = patternArgument(parseExpression(database));
  return {
    database: argumentText(pattern ? formatExpression(pattern) : database),
    isPattern: pattern !== undefined,
    tables: argumentText(tables),
  };
}

function matcher(pattern: string): (name: string) => boolean {
  const regex = compileRegex(encodeUtf8(pattern));
  return (name) => regex.test(encodeUtf8(name));
}

function membersOf(environment: SessionEnvironment, choice: Choice, itself?: TableEntry): QualifiedName[] {
  const { catalog } = environment.state.session;
  const named = choice.database || environment.context.database;
  if (!choice.isPattern) catalog.checkDatabase(named);
  const [isIn, isMember] = [
    choice.isPattern ? matcher(choice.database) : (name: string) => name === named,
    matcher(choice.tables),
  ];
  const listed = catalog.entries.filter((entry) => entry !== itself && environment.sees(entry.database, entry.name));
  return [
    ...listed.map(({ database, name }): QualifiedName => [database, name]),
    ...openSystemTables().map((name): QualifiedName => [SYSTEM, name]),
  ]
    .filter(([database, name]) => isIn(database) && isMember(name))
    .sort((a, b) => (a.join('\0') < b.join('\0') ? -1 : 1));
}

function declaredIn(environment: SessionEnvironment, member: QualifiedName): readonly ColumnSchema[] {
  if (member[0] !== SYSTEM) return environment.entry(member).definition.columns;
  const table = environment.table(...member);
  return 'columns' in table ? table.columns : table.fields;
}

/** Every column that some member has, each after the one that it follows there. */
function columnsIn(environment: SessionEnvironment, choice: Choice): ColumnSchema[] {
  const members = membersOf(environment, choice);
  if (members.length === 0) fail('CANNOT_EXTRACT_TABLE_STRUCTURE', `No table's name matches ${choice.tables}`);
  const columns: ColumnSchema[] = [];
  for (const member of members) {
    let next = 0;
    for (const column of declaredIn(environment, member)) {
      const known = columns.findIndex(({ name }) => name === column.name);
      const first = columns[known] ?? { ...column, ttl: undefined };
      const place = known >= 0 ? known : next === 0 ? columns.length : next;
      columns.splice(place, Number(known >= 0), {
        ...first,
        type: findSupertype([first.type, column.type]) ?? first.type,
      });
      next = place + 1;
    }
  }
  return columns;
}

function mergedRows(members: readonly QualifiedName[], columns: readonly ColumnSchema[]): ComposedRows {
  return {
    fields: columns,
    plan(scope, { final, sample }) {
      const plans = members.map((member) => planTable(scope, ...member, { final: final && 'if possible', sample }));
      const virtual = plans.flatMap(({ root, names, hidden }) =>
        columnsOf(root).flatMap(({ type }, i) =>
          hidden?.has(names[i]) && names[i][0] === '_' ? [{ name: names[i], type, hidden: true }] : [],
        ),
      );
      const all: ColumnSchema[] = [...columns, ...(plans.length > 0 ? virtual : LABELS)];
      const declared = all.filter(({ name }, i) => all.findIndex((other) => other.name === name) === i);
      const inputs = (plans.length > 0 ? plans : [planReading(scope, rowsTable('no table', LABELS, []))]).map((plan) =>
        fitted(
          scope,
          plan,
          declared.map((column) => (column.kind === 'ALIAS' ? column : { ...column, default: undefined })),
        ),
      );
      const fields = declared.flatMap(({ name, type, kind }) =>
        kind === 'EPHEMERAL' ? [] : [{ name, type, hidden: inputs[0].hidden?.has(name) }],
      );
      return united(scope, inputs, fields);
    },
  };
}

/** merge([database,] pattern) */
export function mergeFunction(args: readonly TableArgument[], environment: SessionEnvironment): ComposedRows {
  checkArity({ name: 'merge', arity: [1, 2] }, args.length);
  const [tables, database = ''] = args.map((arg) => textArgument('merge', arg)).reverse();
  const choice = { database, isPattern: args.length > 1 && args[0].key === 'REGEXP', tables };
  return mergedRows(membersOf(environment, choice), columnsIn(environment, choice));
}

export const mergeEngine: TableEngine = {
  name: 'Merge',
  arity: [2, 2],
  inferFields: (engine, environment) => columnsIn(environment, choiceOf(engine)),
  open: (entry) => ({
    holdsNoRows: true,
    readable(environment) {
      const { engine, columns } = entry.definition;
      return mergedRows(membersOf(environment.inDatabase(entry.database), choiceOf(engine), entry), columns);
    },
  }),
};
