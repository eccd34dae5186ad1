import { decodeUtf8 } from '../../runtime/bytes.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import type { Call, Expression, FrameBound, Matcher, OrderItem, Transformer, WindowSpecification } from './ast.ts';
import { formatQueryInline } from './format-query.ts';
import { formatFunctionName, formatLiteral, formatName, formatNames } from './format-tokens.ts';
import { OPERATORS } from './operators.ts';

/** Operators whose brackets or tight binding keep them whole as an operand. */
const ENCLOSED = new Set(['array', 'tuple', 'arrayElement', 'tupleElement']);

/** Joins the pieces that are present with spaces. */
export function phrase(...pieces: (string | false | undefined)[]): string {
  return pieces.filter(Boolean).join(' ');
}

/** A keyword and its expression; nothing if the expression is absent. */
export function clause(keyword: string, expression: Expression | undefined): string | undefined {
  return expression && `${keyword} ${formatExpression(expression)}`;
}

/** One line, with its alias. Nested operators are always parenthesised, as ClickHouse prints them. */
export function formatExpression(expression: Expression): string {
  if (expression.alias === undefined) return formatBody(expression);
  const body = formatBody(expression);
  return `${expression.kind === 'lambda' ? `(${body})` : body} AS ${formatName(expression.alias)}`;
}

/** For places where a bare AS would mean something else. */
export function formatUnaliased(expression: Expression): string {
  return expression.alias === undefined ? formatBody(expression) : `(${formatExpression(expression)})`;
}

export const formatList = (expressions: readonly Expression[]): string => expressions.map(formatExpression).join(', ');

/** A lambda after the first argument has parentheses, or it would take the names before it for parameters. */
export function formatArguments(args: readonly Expression[]): string {
  const texts = args.map((argument, i) =>
    i > 0 && argument.kind === 'lambda' ? formatOperand(argument) : formatExpression(argument),
  );
  return `(${texts.join(', ')})`;
}

export function formatOperand(operand: Expression): string {
  const isOperator = operand.kind === 'call' && operand.operator && !ENCLOSED.has(operand.name);
  const isLoose = isOperator || operand.kind === 'lambda' || operand.kind === 'matcher' || operand.alias !== undefined;
  return isLoose ? `(${formatExpression(operand)})` : formatBody(operand);
}

function formatBody(expression: Expression): string {
  switch (expression.kind) {
    case 'literal':
      return formatLiteral(expression.value);
    case 'identifier':
      return expression.parts.map(formatName).join('.');
    case 'call':
      return (expression.operator && formatOperator(expression)) || formatCall(expression);
    case 'lambda': {
      const names = formatNames(expression.parameters);
      return `${expression.parameters.length === 1 ? names : `(${names})`} -> ${formatOperand(expression.body)}`;
    }
    case 'subquery':
      return `(${formatQueryInline(expression.query)})`;
    case 'parameter':
      return `{${formatName(expression.name)}:${expression.type}}`;
    case 'matcher':
      return phrase(formatMatcher(expression), ...expression.transformers.map(formatTransformer));
  }
}

/** A minus sign before a number would join it, and before another would begin a comment. */
function formatNegation(operand: Expression): string {
  const text = formatOperand(operand);
  return /^([-\d]|inf\b|nan\b)/.test(text) ? `-(${text})` : `-${text}`;
}

function formatMember(owner: Expression, member: Expression): string {
  const text = formatOperand(owner);
  const name = member.kind === 'literal' && member.value.kind === 'string' ? member.value.value : undefined;
  const wouldJoin = owner.kind === 'literal' || (owner.kind === 'identifier' && name !== undefined);
  return `${wouldJoin ? `(${text})` : text}.${name === undefined ? formatBody(member) : formatName(decodeUtf8(name))}`;
}

function formatOperator({ name, args }: Call): string | undefined {
  switch (name) {
    case 'array':
      return `[${formatList(args)}]`;
    case 'tuple':
      return `(${formatList(args)}${args.length === 1 ? ',' : ''})`;
    case 'not':
      return `NOT ${formatOperand(args[0])}`;
    case 'negate':
      return formatNegation(args[0]);
    case 'arrayElement':
      return `${formatOperand(args[0])}[${formatExpression(args[1])}]`;
    case 'tupleElement':
      return formatMember(args[0], args[1]);
  }
  const operator = OPERATORS.find((candidate) => candidate.name === name);
  if (!operator) return undefined;
  const spelling = operator.keys.join(' ');
  const operands = args.map(formatOperand);
  if (operator.form === 'suffix') return `${operands[0]} ${spelling}`;
  const isLoneMember = operator.keys.includes('IN') && args[1].kind === 'literal' && args[1].alias === undefined;
  return (isLoneMember ? operands.with(1, `(${operands[1]})`) : operands).join(` ${spelling} `);
}

function formatCall({ name, parameters, args, nulls, window }: Call): string {
  const head = formatFunctionName(name) + (parameters ? formatArguments(parameters) : '') + formatArguments(args);
  return phrase(head, nulls && `${nulls.toUpperCase()} NULLS`, window && `OVER (${formatWindow(window)})`);
}

function formatMatcher({ qualifier, pattern, columns }: Matcher): string {
  const chosen = pattern === undefined ? columns && formatList(columns) : quoteString(pattern);
  return [...qualifier.map(formatName), chosen === undefined ? '*' : `COLUMNS(${chosen})`].join('.');
}

function formatTransformer(transformer: Transformer): string {
  switch (transformer.kind) {
    case 'except': {
      const { strict, names, pattern } = transformer;
      return phrase(
        'EXCEPT',
        strict && 'STRICT',
        `(${pattern === undefined ? formatNames(names) : quoteString(pattern)})`,
      );
    }
    case 'replace':
      return phrase('REPLACE', transformer.strict && 'STRICT', `(${formatList(transformer.replacements)})`);
    case 'apply': {
      const applied = transformer.function;
      if (applied.kind === 'lambda') return `APPLY (${formatBody(applied)})`;
      return `APPLY (${formatFunctionName(applied.name)}${applied.parameters ? formatArguments(applied.parameters) : ''})`;
    }
  }
}

export function formatOrderItem({ expression, descending, nullsFirst, collation, fill }: OrderItem): string {
  return phrase(
    formatExpression(expression),
    descending ? 'DESC' : 'ASC',
    nullsFirst && 'NULLS FIRST',
    collation !== undefined && `COLLATE ${quoteString(collation)}`,
    fill && 'WITH FILL',
    clause('FROM', fill?.from),
    clause('TO', fill?.to),
    clause('STEP', fill?.step),
    clause('STALENESS', fill?.staleness),
  );
}

function formatBound({ side, offset }: FrameBound): string {
  return side === 'CURRENT' ? 'CURRENT ROW' : `${offset ? formatUnaliased(offset) : 'UNBOUNDED'} ${side}`;
}

export function formatWindow({ base, partitionBy, orderBy, frame }: WindowSpecification): string {
  return phrase(
    base && formatName(base),
    partitionBy.length > 0 && `PARTITION BY ${formatList(partitionBy)}`,
    orderBy.length > 0 && `ORDER BY ${orderBy.map(formatOrderItem).join(', ')}`,
    frame && `${frame.unit} BETWEEN ${formatBound(frame.start)} AND ${formatBound(frame.end)}`,
  );
}
