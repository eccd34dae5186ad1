import type { Emitter } from '../../fragments/emitter.ts';
import { asBytes } from '../../fragments/forms.ts';
import type { BytesForm, Operand } from '../../fragments/operand.ts';

/** The bytes of a string. Undefined for one that is already a JavaScript string, where the plain way is quicker. */
export function stretchOf(g: Emitter, operand: Operand): BytesForm | undefined {
  return operand.form === 'boxed' && operand.constant === undefined ? undefined : asBytes(g, operand);
}
