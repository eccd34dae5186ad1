import type { Expression, OrderItem, Transformer, WindowSpecification } from './ast.ts';

function orderItemExpressions({ expression, fill }: OrderItem): Expression[] {
  return [expression, fill?.from, fill?.to, fill?.step, fill?.staleness].filter((part) => part !== undefined);
}

function windowExpressions({ partitionBy, orderBy, frame }: WindowSpecification): Expression[] {
  const offsets = [frame?.start.offset, frame?.end.offset].filter((offset) => offset !== undefined);
  return [...partitionBy, ...orderBy.flatMap(orderItemExpressions), ...offsets];
}

function transformerExpressions(transformer: Transformer): readonly Expression[] {
  switch (transformer.kind) {
    case 'except':
      return [];
    case 'replace':
      return transformer.replacements;
    case 'apply':
      return [transformer.function];
  }
}

/** The direct sub-expressions, in the order written. A subquery is not entered. */
export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'call': {
      const { parameters, args, window } = expression;
      if (!parameters && !window) return args;
      return [...(parameters ?? []), ...args, ...(window ? windowExpressions(window) : [])];
    }
    case 'lambda':
      return [expression.body];
    case 'matcher':
      return [...(expression.columns ?? []), ...expression.transformers.flatMap(transformerExpressions)];
    case 'literal':
    case 'identifier':
    case 'parameter':
    case 'subquery':
      return [];
  }
}
