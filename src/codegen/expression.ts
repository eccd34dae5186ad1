/** Expressions in a pipeline's loop. An expression is computed once in a scope, however often it is used. */

import { type Call, columnsIn, type Expr } from '../compiler/plan/expression.ts';
import { choose } from '../fragments/choose.ts';
import { type Code, join, js, some } from '../fragments/code.ts';
import { asBoxed, asTest, constantOperand, fromBoxed, hoisted, payloadOf, withNull } from '../fragments/forms.ts';
import type { Operand } from '../fragments/operand.ts';
import type { Stages, StrictBinding } from '../functions/definition.ts';
import { BATCH_ROWS } from '../runtime/pipeline.ts';
import { emitPerEntry } from './entry-memo.ts';
import { emitRoutineCall } from './routine-call.ts';
import type { Row } from './row.ts';

export function evaluate(row: Row, expr: Expr, memoise = true): Operand {
  const { g } = row;
  if (expr.kind === 'column') return row.read(expr);
  if (expr.kind === 'constant')
    return g.within(g.prologue, () => g.once(expr, () => constantOperand(g, expr.type, expr.constant)));
  if (expr.kind === 'lambda') {
    const { type, parameters, body } = expr;
    const apply = (args: readonly Operand[]) => evaluate(row.inLambda(parameters, args), body, memoise);
    return { type, form: 'lambda', parameters: parameters.map((parameter) => parameter.type), apply };
  }
  const { late, nondeterministic, canThrow } = expr.traits;
  if (late && !nondeterministic && !canThrow && columnsIn(expr).length === 0)
    return g.within(g.prologue, () => g.once(expr, () => hoisted(g, () => emitCall(row, expr, false))));
  return g.once(row.keyOf(expr), () => {
    const remembers = memoise && row.pipeline.techniques.compile_dictionary_memos;
    const remembered = remembers ? emitPerEntry(row, expr, () => emitCall(row, expr, false)) : undefined;
    return remembered ?? emitCall(row, expr, memoise);
  });
}

export function evaluateTest(row: Row, condition: Expr): Code {
  return asTest(row.g, evaluate(row, condition));
}

function emitCall(row: Row, call: Call, memoise: boolean): Operand {
  const { g } = row;
  const { definition, binding, skipsNulls } = call.function;
  if (definition.stateful) row.pipeline.serial = true;
  if (binding.constant !== undefined) return constantOperand(g, call.type, binding.constant);
  if (binding.lazy)
    return typed(
      binding.emit(
        g,
        call.args.map((arg) => () => evaluate(row, arg, memoise)),
      ),
      call,
    );

  // Within what is being remembered, few rows come this far.
  const stages = memoise && binding.emitStaged && stagesFor(row, call);
  if (stages && binding.emitStaged) return binding.emitStaged(g, stages);

  const args = call.args.map((arg) => evaluate(row, arg, memoise));
  const emit = row.pipeline.techniques.compile_inline_functions ? binding.emit : undefined;
  if (!skipsNulls) return typed(emit?.(g, args) ?? emitPlainCall(row, call, binding, args), call);

  const isNull = some(args.flatMap((arg) => arg.isNull ?? []));
  const payloads = args.map(payloadOf);
  // What cannot fail and costs little is computed without a branch, even on the filler under a NULL.
  const unguarded = binding.cheap && !binding.canThrow ? emit?.(g, payloads) : undefined;
  if (unguarded) return withNull(g, unguarded, call.type, isNull);
  const nullCase = { test: () => isNull, value: () => constantOperand(g, call.type, null) };
  return choose(g, call.type, [nullCase], () => emit?.(g, payloads) ?? emitPlainCall(row, call, binding, payloads));
}

/** Rows that would not have reached the call go through its stages too. */
function stagesFor(row: Row, call: Call): Stages | undefined {
  const { g, pipeline } = row;
  const isSafe = !call.traits.canThrow && !call.traits.nondeterministic && !call.function.skipsNulls;
  const batch = isSafe && pipeline.techniques.compile_inline_functions ? row.batchFor(call) : undefined;
  return (
    batch && {
      at: batch.at,
      cells: () => g.keep('cells', () => js`memory.allocate(Int32Array, ${BATCH_ROWS})`),
      loop: (emit) => batch.ahead((own, at) => emit(at, () => call.args.map((arg) => evaluate(own, arg)))),
    }
  );
}

function typed(operand: Operand, { type }: Call): Operand {
  return operand.type === type ? operand : { ...operand, type };
}

function emitPlainCall({ g, pipeline }: Row, call: Call, binding: StrictBinding, args: readonly Operand[]): Operand {
  if (binding.routine) return emitRoutineCall(g, call, binding.routine, args);
  const run = g.hoist('call', pipeline.link({ kind: 'function', signature: call.function.signature }));
  return fromBoxed(g, binding.type, js`${run}(${join(args.map((arg) => asBoxed(g, arg)))})`);
}
