import type { Call } from '../compiler/plan/expression.ts';
import { type Code, join, js } from '../fragments/code.ts';
import type { Emitter } from '../fragments/emitter.ts';
import { asBytes, asDouble, asWords, bytesOperand, numberOperand, wordsOperand } from '../fragments/forms.ts';
import type { Operand } from '../fragments/operand.ts';
import { type DrivenRoutine, passingOf, type RoutineUse } from '../functions/routine.ts';
import { withoutNull } from '../runtime/types/data-type.ts';

function partsOf(g: Emitter, arg: Operand): Code[] {
  const passing = passingOf(arg.type);
  if (passing === 'number') return [asDouble(g, arg)];
  if (passing === 'words') {
    const { low, high } = asWords(g, arg);
    return [low, high];
  }
  const { bytes, start, end } = asBytes(g, arg);
  return [bytes, start, end];
}

export function emitRoutineCall(
  g: Emitter,
  call: Call,
  use: RoutineUse | DrivenRoutine,
  args: readonly Operand[],
): Operand {
  const { signature, binding } = call.function;
  const routine = g.link('routine', { kind: 'routine', signature });
  if ('drive' in use) return use.drive(g, routine, args);
  const { takes, range } = use;
  const parts = (takes?.map((at) => args[at]) ?? args).flatMap((arg) => partsOf(g, arg));
  const run = js`${routine}.run(${join(parts)})`;
  const type = withoutNull(binding.type);
  const passing = passingOf(type);
  if (passing === 'bytes') g.line(js`${run};`);
  const result =
    passing === 'bytes'
      ? bytesOperand(g, type, js`${routine}.bytes`, js`${routine}.start`, js`${routine}.end`)
      : passing === 'words' && !range
        ? wordsOperand(g, type, js`${run} | 0`, js`${routine}.high | 0`)
        : numberOperand(g, type, run, range);
  return type === binding.type
    ? result
    : { ...result, type: binding.type, isNull: g.const('isNull', js`${routine}.isNull`) };
}
