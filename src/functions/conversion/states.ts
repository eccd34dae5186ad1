import { fail } from '../../runtime/errors.ts';
import type { DataType, StateType } from '../../runtime/types/data-type.ts';
import { stateChecker } from '../aggregates/stored-state.ts';
import { type Conversion, plainConversion, relabelling } from './conversion.ts';

/** From a state that is the same underneath, or from its bytes. What cannot be checked now is checked when it is used. */
export function toState(from: DataType, to: StateType): Conversion {
  const given = from.kind === 'AggregateFunction' ? from.identity : undefined;
  const isBytes = from.kind === 'AggregateFunction' || from.kind === 'String';
  if (!isBytes || (given && to.identity && given !== to.identity))
    fail('CANNOT_CONVERT_TYPE', `Cannot convert ${from.name} to ${to.name}`);
  if (given || !to.identity) return relabelling(to);
  const check = stateChecker(to.identity);
  return plainConversion((value: string) => {
    check(value);
    return value;
  }, true);
}
