import { ExpressionBuilder } from '../../dist/compiler/plan/expression-builder.js';

/**
 * The arguments and parameters that a function is given in its own example, as expressions or as the binder's
 * arguments. They are a start for making up calls that it accepts.
 */
export async function exampleCall(db, definition, isAggregate) {
  for (const statement of definition.setup ?? []) await db.query(statement);
  let seen;
  const [owner, method] = isAggregate ? [definition, 'bind'] : [ExpressionBuilder.prototype, 'call'];
  const original = owner[method];
  owner[method] = function (...given) {
    if (isAggregate) seen ??= { args: given[0], parameters: given[2] };
    else if (given[0] === definition.name) seen ??= { args: given[1], parameters: [] };
    return original.apply(this, given);
  };
  try {
    await db.query(`EXPLAIN PLAN ${definition.example[0]}`);
  } finally {
    owner[method] = original;
  }
  return seen;
}
