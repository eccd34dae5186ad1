/** Builders of the nodes that operators and special forms stand for. */
import type { Call, DerivedTable, Expression, Literal, Matcher, Query, Select, TableExpression } from './ast.ts';

export function call(name: string, args: readonly Expression[], at: number): Call {
  return { kind: 'call', name, args, at };
}

export function operatorCall(name: string, args: readonly Expression[], at: number): Call {
  return { kind: 'call', name, args, operator: true, at };
}

export function stringLiteral(bytes: string, at: number): Literal {
  return { kind: 'literal', value: { kind: 'string', value: bytes }, at };
}

export function integerLiteral(value: number, at: number): Literal {
  return { kind: 'literal', value: { kind: 'integer', value: BigInt(value) }, at };
}

export function boolLiteral(value: boolean, at: number): Literal {
  return { kind: 'literal', value: { kind: 'bool', value }, at };
}

export function nullLiteral(at: number): Literal {
  return { kind: 'literal', value: { kind: 'null' }, at };
}

export function asterisk(at: number): Matcher {
  return { kind: 'matcher', qualifier: [], transformers: [], at };
}

export function derivedTable(query: Query, at: number): DerivedTable {
  return { kind: 'derived', query, at };
}

export function selectFrom(column: Expression, from: TableExpression, at: number): Select {
  return {
    kind: 'select',
    with: [],
    commonTables: [],
    recursive: false,
    distinct: false,
    columns: [column],
    from,
    withTotals: false,
    windows: [],
    orderBy: [],
    withTies: false,
    settings: [],
    at,
  };
}

/** The name, if the expression is nothing but one. */
export function plainName(expression: Expression): string | undefined {
  const isPlain = expression.kind === 'identifier' && expression.parts.length === 1 && !expression.alias;
  return isPlain ? expression.parts[0] : undefined;
}
