/** A table function whose structure has more than names and types, such as defaults. */
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { MillraceError } from '../../runtime/errors.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import { type Field, UINT8 } from '../../runtime/types/data-type.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import type { Column } from '../plan/expression.ts';
import { passedOn, type QueryPlan } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { parseColumnDefinitions } from '../syntax/parse.ts';
import type { TableArgument } from './environment.ts';
import { scanOf } from './from.ts';
import { analyseColumns, analyseStored, byName, type ColumnSchema } from './schema.ts';
import { Scope } from './scope.ts';

const READS_ROWS = /^(file|url|s3|format|values)$/i;
const MODIFIER = /\s(DEFAULT|MATERIALIZED|ALIAS|EPHEMERAL|NULL|COMMENT|CODEC|Nested)\b/i;

function definitionsIn(text: string): ast.ColumnDefinition[] | undefined {
  try {
    return MODIFIER.test(text) ? parseColumnDefinitions(text) : undefined;
  } catch (error) {
    if (error instanceof MillraceError && error.codeName === 'SYNTAX_ERROR') return undefined;
    throw error;
  }
}

/** The positions at which the function may have its structure. */
function candidates(name: string, count: number): number[] {
  const all = [...Array(count).keys()];
  if (name === 'values') return count > 1 ? [0] : [];
  return name === 'format' ? all.slice(0, -1) : all.slice(1);
}

/** Undefined if the call has no such structure. */
export function planStructured(scope: Scope, name: string, args: readonly TableArgument[]): QueryPlan | undefined {
  for (const position of READS_ROWS.test(name) ? candidates(name.toLowerCase(), args.length) : []) {
    const { value } = args[position];
    const text = typeof value === 'string' ? decodeUtf8(value) : '';
    const definitions = definitionsIn(text);
    if (!definitions) continue;
    const columns = analyseColumns(new Scope(text, scope.environment, scope.build), definitions);
    const read = columns
      .filter(({ kind = 'DEFAULT' }) => kind === 'DEFAULT')
      .map(({ name, type }): Field => ({ name, type }));
    const flags = read.flatMap((field, omissionOf) =>
      columns.some((column) => column.name === field.name && column.default !== undefined)
        ? [{ name: `${field.name} is omitted`, type: UINT8, omissionOf }]
        : [],
    );
    const plain = encodeUtf8(read.map((field) => `${quoteName(field.name)} ${field.type.name}`).join(', '));
    const given = scanOf(
      scope,
      scope.environment.rowsOfFunction(name, args.with(position, { ...args[position], value: plain }), [
        ...read,
        ...flags,
      ]),
    );
    return completed(scope, given, columns);
  }
  return undefined;
}

/** The columns of a scan, with defaults where it flags a value as omitted or has no such column. */
function completed(scope: Scope, given: QueryPlan, columns: readonly ColumnSchema[]): QueryPlan {
  const { build } = scope;
  const scanned = (name: string): Column | undefined => columnsOf(given.root)[given.names.indexOf(name)];
  const names = columns.map(({ name }) => name);
  const values = byName(names, (index, valueFor) => {
    const { name, type, default: sql } = columns[index];
    const [value, omitted] = [scanned(name), scanned(`${name} is omitted`)];
    if (value && !omitted) return value;
    const fallback =
      sql === undefined
        ? build.constant(type, defaultValue(type))
        : build.cast(analyseStored(scope, sql, names, valueFor), type);
    return value && omitted ? build.cast(build.call('if', [omitted, fallback, value]), type) : fallback;
  });
  const virtual = [...(given.hidden ?? [])];
  const definitions = [
    ...values.map((expr, i) => ({ column: build.column(names[i], columns[i].type), expr })),
    ...virtual.flatMap((name) => scanned(name) ?? []).map(passedOn),
  ];
  const computed = columns.filter(({ kind = 'DEFAULT' }) => kind !== 'DEFAULT').map(({ name }) => name);
  return {
    root: { kind: 'project', input: given.root, definitions },
    names: [...names, ...virtual],
    hidden: new Set([...virtual, ...computed]),
  };
}
